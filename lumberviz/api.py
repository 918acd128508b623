"""The functions that scripts and notebooks call."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from lumberviz.files.disk import FilePath
from lumberviz.model import limits
from lumberviz.model.book import checked_taper, tapered_log
from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import check_end
from lumberviz.model.mills import contradictions, on_mill
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.patterns.pattern_text import typed_pattern
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product, in_inches, price_list
from lumberviz.model.project import Project
from lumberviz.model.remarks import listening, remark
from lumberviz.model.rules import RULES, Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.books import about_trim
from lumberviz.reports.summaries import about_quantities
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.lending import borrowed_cache
from lumberviz.studies.limits import costs_of
from lumberviz.studies.patterns import on_every_log
from lumberviz.studies.shortfalls import with_shortfalls
from lumberviz.studies.study import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _PicturedPlan(Plan):
    """A plan that a notebook shows as its picture."""

    def _repr_png_(self) -> bytes:
        from lumberviz.figures.pictures import sheet_picture
        from lumberviz.figures.scene.rendering import rendered
        from lumberviz.figures.scene.style import Style

        return rendered([sheet_picture(self).scene(Style())], "png", dpi=100)


class _PicturedOwnPlan(OwnPlan, _PicturedPlan):
    """The same, sawn to the user's own pattern."""


def solve(
    stem: Stem,
    products: Iterable[Product],
    *,
    mill: FilePath | None = None,
    species: str | None = None,
    pattern: str | None = None,
    **rules: Any,
) -> Plan:
    """The most valuable way to buck and saw `stem`.

    The keywords are the command line's options, such as `kerf=2.2`, `wane=25` or `method="cant"`.
    Lengths are millimetres, or text with a unit: `kerf="1/8in"`. `species` replaces the stem's.
    With a `pattern`, such as `"25, 150(3*50), 25"`, every log is sawn to that.
    `mill` is the name of a saved or built-in mill, or a file of one. Other keywords override it.

    What one call learns makes the next faster, and never changes its plan. It is thread-safe.
    """
    chosen, products = _rules("solve", mill, rules), list(products)
    stem = stem if species is None else replace(stem, species=species)
    if said := about_quantities(products):
        remark("unused", f"{said}; fill_order fills an order")
    own = None if pattern is None else typed_pattern(pattern, chosen, Units())
    with borrowed_cache() as cache:
        plan = make_plan(check_end(stem), products, chosen, cache=cache)
    plan = on_every_log(own, plan) if own else plan
    pictured = _PicturedOwnPlan if own else _PicturedPlan
    return pictured(**{item.name: getattr(plan, item.name) for item in fields(plan)})


def _rules(caller: str, mill: FilePath | None, rules: dict[str, Any]) -> Rules:
    for name, value in rules.items():
        if name not in RULES:
            raise TypeError(f"{caller}() has no rule '{name}'; the rules are {', '.join(RULES)}")
        if isinstance(value, str) and RULES[name].kind != "switch":
            rules[name] = RULES[name].parse(name, value)
    chosen = Rules()
    if mill is not None:
        from lumberviz.files.mills import find_mill

        chosen = on_mill(chosen, find_mill(mill))
    chosen = replace(chosen, **rules)
    for text in contradictions(chosen):
        remark("doubt", text)
    return chosen


def fill_order(
    logs: Iterable[Tree | Stem],
    products: Iterable[Product],
    *,
    goal: str = "value",
    patterns: int | None = None,
    log_cost: float | None = None,
    log_cost_per: str = "piece",
    mill: FilePath | None = None,
    species: str | None = None,
    **rules: Any,
) -> OrderPlan:
    """Which log to saw to which pattern, to make the products' `wanted` pieces.

    `logs` are what `read_logs` gives, or stems. The goal `value` earns most from them all, and
    `wood` saws the least wood, or the cheapest logs. `patterns` caps how many different ones are
    sawn. The other keywords are the command line's options, as for `solve`.
    """
    # Loaded here, so that other work need not wait for HiGHS.
    from lumberviz.solver import orders

    listed = price_list(products)
    project = Project(
        tuple(_tree(log, number, species) for number, log in enumerate(logs, 1)),
        listed,
        _rules("fill_order", mill, rules),
        Units(in_inches(listed)),
        log_price=None if log_cost is None else LogPrice(log_cost, log_cost_per),
        job=Job(goal, patterns),
    )
    plan = orders.fill_order(project.trees, listed, project.rules, project.job, project.log_price)
    for tree in plan.skipped:
        remark("unused", f"log {tree.name} is left out: {tree.note}")
    with borrowed_cache() as cache:
        return with_shortfalls(Study(cache=cache), plan, project)


def _tree(log: Tree | Stem, number: int, species: str | None) -> Tree:
    if not isinstance(log, Tree | Stem):
        raise TypeError(f"log {number} is no Stem, and not from read_logs()")
    tree = log if isinstance(log, Tree) else Tree(log.name or str(number), log)
    if tree.stem is None:
        return tree
    stem = tree.stem if species is None else replace(tree.stem, species=species)
    return replace(tree, stem=check_end(stem))


def limit_costs(plan: Plan) -> dict[str, Any]:
    """What each of the mill's limits costs a plan, and the wood that they leave, as plain data.

    The stem is solved again with each limit lifted.
    """
    if plan.pattern:
        raise InputError("limits are costed for the best plan, so solve without a pattern")
    with borrowed_cache() as cache:
        return costs_of(Study(cache=cache), plan).to_dict()


def pattern_book(
    products: Iterable[Product],
    *,
    length: float,
    diameters: Iterable[float],
    taper: float = 0.0,
    **rules: Any,
) -> list[Plan]:
    """The best plan for one log of each top diameter, sawn whole. Keywords are as for `solve`.

    The logs gain `taper` millimetres of diameter in each metre; with none they are cylinders.
    """
    products, taper = list(products), checked_taper(taper)
    length = limits.length(length, "length", limits.LENGTH, limits.SHORTEST_STEM)
    tops = [limits.length(d, "diameter", limits.DIAMETER, limits.THINNEST_STEM) for d in diameters]
    rules["single_log"] = True
    with listening() as heard:
        plans = [solve(tapered_log(top, length, taper), products, **rules) for top in tops]
    for once in heard:
        remark(*once)
    if said := about_trim(plans[:1], Units()):
        remark("doubt", said)
    return plans


def draw_section(plan: Plan, log: int | Log, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw one of a plan's logs end-on, in millimetres of its saw frame. Logs count from 0."""
    from lumberviz.figures import section
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.style import Style

    chosen = log if isinstance(log, Log) else plan.logs[log]
    style = Style(Units(imperial))
    draw_in_data(ax, style, lambda scene, box: section.draw_section(scene, box, plan, chosen))
    ax.set_aspect("equal")
    return ax


def draw_bucking(plan: Plan, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw a plan's stem from the side, in millimetres, with its logs."""
    from lumberviz.figures import bucking
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.style import Style

    draw_in_data(
        ax, Style(Units(imperial)), lambda scene, box: bucking.draw_bucking(scene, box, plan)
    )
    return ax


def draw_exploded(
    plan: Plan,
    log: int | Log | None,
    ax: Axes,
    *,
    opening: float = 1.0,
    turn: float | None = None,
    tilt: float | None = None,
    imperial: bool = False,
) -> Axes:
    """Draw a log in perspective, or with None the whole stem, opened from 0 to 1.

    It is seen from `turn` degrees round from its top end, and `tilt` degrees above.
    """
    from lumberviz.figures import exploded
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.style import Style
    from lumberviz.figures.solids import Solids

    chosen = log if log is None or isinstance(log, Log) else plan.logs[log]
    usual = exploded.LOG_POSE if chosen else exploded.STEM_POSE
    pose = exploded.Pose(
        opening, usual.turn if turn is None else turn, usual.tilt if tilt is None else tilt
    )
    solids, style = Solids(plan, chosen), Style(Units(imperial))
    draw_in_data(
        ax, style, lambda scene, box: exploded.draw_exploded(scene, box, plan, solids, pose)
    )
    ax.set_aspect("equal")
    return ax


def draw_lengthwise(
    plan: Plan, log: int | Log, ax: Axes, *, flitch: int | None = None, imperial: bool = False
) -> Axes:
    """Draw a log from the side and from above, and a flitch laid flat. Both count from 0."""
    from lumberviz.figures import lengthwise
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.shapes import Box, Frame, Scene
    from lumberviz.figures.scene.style import Style

    chosen = log if isinstance(log, Log) else plan.logs[log]

    def draw(scene: Scene, box: Box) -> Frame:
        lengthwise.draw_lengthwise(scene, box, plan, chosen, flitch)
        return Frame(0, scene.height, 1, 1)

    draw_in_data(ax, Style(Units(imperial)), draw)
    return ax
