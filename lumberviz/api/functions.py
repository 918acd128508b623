"""The jobs that need no project."""

import os
from collections.abc import Iterable, Mapping, Sequence, Sized
from datetime import date
from typing import Any

from lumberviz.api import solving
from lumberviz.api.results import Origin, origin_of, with_origin
from lumberviz.api.settings import (
    OF_A_PLAN,
    OF_AN_ORDER,
    Stems,
    check_keywords,
    millimetres,
    new_project,
    with_settings,
)
from lumberviz.files.disk import FilePath
from lumberviz.model import limits
from lumberviz.model.book import checked_taper
from lumberviz.model.classes import Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.orders.bill import BILLED_PER, COVERS, Bill, Terms, bill_of
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.panel import Blank, Cutting, Panel, rectangle
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.solver.stem.lending import borrowed_cache
from lumberviz.studies.limits import costs_of
from lumberviz.studies.study import Study


def solve(
    stem: Stem | Tree, products: Iterable[Product], *, pattern: str | None = None, **rules: Any
) -> Plan:
    """The most valuable way to buck and saw `stem`.

    The keywords are the command line's options, such as `kerf=2.2`, `wane=25` or `method="cant"`.
    Lengths are millimetres, or text with a unit: `kerf="1/8in"`. `species` replaces the stem's.
    With a `pattern`, such as `"25, 150(3*50), 25"`, every log is sawn to that.
    `mill` is the name of a saved or built-in mill, or a file of one. Other keywords override it.

    What one call learns makes the next faster, and never changes its plan. It is thread-safe.
    """
    check_keywords("solve", rules, ("pattern", *OF_A_PLAN))
    if not isinstance(stem, Stem | Tree):
        raise TypeError(
            "solve() takes one Stem, as read_stem() gives; for many, see Project.solve_all()"
        )
    return solving.plan_of(with_settings(new_project(stem, products), rules), pattern)


def fill_order(
    logs: Stems,
    products: Iterable[Product],
    *,
    goal: str = "value",
    patterns: int | None = None,
    **rules: Any,
) -> OrderPlan:
    """Which log to saw to which pattern, to make the products' `wanted` pieces.

    `logs` are what `read_logs` gives, or stems. The goal `value` earns most from them all, and
    `wood` saws the least wood, or the cheapest logs. `patterns` caps how many different ones are
    sawn. The other keywords are as for `solve`.
    """
    check_keywords("fill_order", rules, OF_AN_ORDER)
    rules |= {"goal": goal, "patterns": patterns}
    return solving.order_of(with_settings(new_project(logs, products), rules))


def bill(
    order: OrderPlan,
    *,
    customer: str = "",
    bill_by: str = "piece",
    rate: float | None = None,
    hours: float | None = None,
    bill_for: str = "order",
) -> Bill:
    """The customer's bill for an order's plan, dated today."""
    if not isinstance(order, OrderPlan):
        raise TypeError("bill() takes what fill_order() gives")
    for name, value, known in (("bill_by", bill_by, BILLED_PER), ("bill_for", bill_for, COVERS)):
        if value not in known:
            raise InputError(f'{name} "{value}" is not one of {", ".join(known)}')
    terms = Terms(customer, bill_by, rate, hours, bill_for, date.today())
    return with_origin(bill_of(order, terms), origin_of(order))


def limit_costs(plan: Plan) -> dict[str, Any]:
    """What each of the mill's limits costs a plan, and the wood that they leave, as plain data.

    The stem is solved again with each limit lifted, and with the same pins.
    """
    if plan.pattern:
        raise InputError("limits are costed for the best plan, so solve without a pattern")
    with borrowed_cache() as cache:
        return costs_of(Study(cache=cache), plan, origin_of(plan).pins).to_dict()


def pattern_book(
    products: Iterable[Product],
    *,
    length: float | str,
    diameters: Iterable[float | str],
    taper: float = 0.0,
    pattern: str | None = None,
    **rules: Any,
) -> list[Plan]:
    """The best plan for one log of each top diameter, sawn whole. Keywords are as for `solve`.

    The logs gain `taper` millimetres of diameter in each metre; with none they are cylinders.
    """
    check_keywords("pattern_book", rules, ("taper", "pattern", *OF_A_PLAN))
    taper, length = checked_taper(taper), millimetres(length, "length")
    length = limits.length(length, "length", limits.LENGTH, limits.SHORTEST_STEM)
    sizes = [millimetres(size, "diameter") for size in diameters]
    tops = [limits.length(d, "diameter", limits.DIAMETER, limits.THINNEST_STEM) for d in sizes]
    project = with_settings(new_project((), products), rules)
    return solving.book_of(project, tops, length, taper, rules.get("species") or "", pattern)


def diameter_classes(
    logs: Stems, products: Iterable[Product], *, classes: int, **rules: Any
) -> Sorting:
    """Sort logs by their tops into at most so many `classes`, with one pattern for each."""
    check_keywords("diameter_classes", rules, OF_A_PLAN)
    return solving.classes_of(with_settings(new_project(logs, products), rules), classes)


def cut_plate(
    pieces: FilePath | Iterable[tuple[str, float, float, float]],
    *,
    size: Sequence[float | str] | None = None,
    outline: FilePath | Iterable[tuple[float, float]] | None = None,
    kerf: float | str = 0.0,
    method: str = "parallel",
    rotate: bool = True,
    columns: Mapping[str, str] | None = None,
) -> Cutting:
    """The most valuable way to cut a plate of `size=(length, width)`, or any simple `outline`.

    `pieces` is a table's file, or rows of name, length, width and value. `outline` is a table's
    file, or corners. `method="guillotine"` allows general guillotine cuts in a plate.
    """
    from lumberviz.files.tables.panels import read_outline, read_pieces

    if size is not None and outline is None:
        if isinstance(size, str) or not isinstance(size, Sized) or len(size) != 2:
            raise InputError("size is a length and a width, such as size=(2440, 1220)")
        corners = rectangle(*(millimetres(side, "size") for side in size))
    elif size is not None or outline is None:
        raise InputError("give either size=(length, width) or outline=corners")
    elif isinstance(outline, str | os.PathLike):
        corners = read_outline(outline, columns)
    else:
        corners = tuple(outline)
    if isinstance(pieces, str | os.PathLike):
        blanks = read_pieces(pieces, columns)
    else:
        blanks = [_blank(row, number) for number, row in enumerate(pieces, 1)]
    panel = Panel(corners, tuple(blanks), millimetres(kerf, "kerf"), rotate, method)
    return with_origin(cut_panel(panel), Origin(Units()))


def _blank(row: tuple[str, float, float, float], number: int) -> Blank:
    try:
        if isinstance(row, str) or not isinstance(row, Sized) or len(row) != 4:
            raise InputError("a piece is (name, length, width, value)")
        name, length, width, value = row
        return Blank(str(name), millimetres(length, "length"), millimetres(width, "width"), value)
    except InputError as error:
        raise error.at("pieces", number) from None
