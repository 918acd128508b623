"""Results as a script gets them: they remember what their exports need of their project."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from lumberviz.figures.result_files import Written
from lumberviz.model.book import Book, BookRange, tapered_log
from lumberviz.model.costs import LogPrice, Margin
from lumberviz.model.errors import InputError
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Plan
from lumberviz.model.products import in_inches
from lumberviz.model.units import Units
from lumberviz.reports.batches import batch_sums, tree_data

_Result = TypeVar("_Result")


class Origin(NamedTuple):
    """A project's units and price of logs, and the margin and the pins of a plan's tree."""

    units: Units
    price: LogPrice | None = None
    margin: Margin | None = None
    pins: Pins = NO_PINS


def with_origin(result: _Result, origin: Origin) -> _Result:
    """A new result, marked. The mark is no field, so it makes no two results differ."""
    vars(result)["_origin"] = origin
    return result


def origin_of(result: object) -> Origin:
    """A result's mark. A plan that has none is in the units of its price list."""
    unmarked = Origin(Units(isinstance(result, Plan) and in_inches(result.products)))
    return getattr(result, "_origin", unmarked)


class _PicturedPlan(Plan):
    """A plan that a notebook shows as its picture."""

    def _repr_png_(self) -> bytes:
        from lumberviz.figures.pictures import sheet_picture
        from lumberviz.figures.scene.rendering import rendered
        from lumberviz.figures.scene.style import Style

        return rendered([sheet_picture(self).scene(Style(origin_of(self).units))], "png", dpi=100)


class _PicturedOwnPlan(OwnPlan, _PicturedPlan):
    """The same, sawn to the user's own pattern."""


def handed_out(plan: Plan, origin: Origin) -> Plan:
    """A copy of a plan for a script."""
    pictured = _PicturedOwnPlan if isinstance(plan, OwnPlan) else _PicturedPlan
    copy = pictured(**{item.name: getattr(plan, item.name) for item in fields(plan)})
    return with_origin(copy, origin)


@dataclass(frozen=True, repr=False)
class Batch:
    """A plan for each tree, in their order. A tree that could not be solved has None."""

    plans: tuple[Plan | None, ...]
    lines: tuple[TreeResult, ...]
    pattern: str = ""

    def __repr__(self) -> str:
        return f"<Batch worth {self.value:.2f}: {len(self.plans)} trees>"

    @property
    def value(self) -> float:
        """All the trees, each as often as its count."""
        return total(self.lines).value

    def to_dict(self) -> dict[str, Any]:
        """The plans and their sums as plain data, ready for `json.dumps`."""
        trees = list(map(tree_data, self.lines, self.plans))
        return {**batch_sums(self.lines, self.pattern), "trees": trees}


@dataclass(frozen=True)
class _Tops(BookRange):
    """A book's logs, whose tops need not be evenly spread."""

    tops: tuple[float, ...] = field(default=(), kw_only=True)

    @property
    def _count(self) -> int:
        return len(self.tops)

    @property
    def diameters(self) -> list[float]:
        return list(self.tops)


def whole(result: object) -> Written | Batch:
    """A result as one value: the plans of `pattern_book` are bound into a book."""
    if isinstance(result, Written | Batch):
        return result
    if isinstance(result, list | tuple) and result and all(isinstance(p, Plan) for p in result):
        return _book(result)
    raise TypeError(
        f"this {type(result).__name__} is no result; pass what solve() or the like gives"
    )


def _book(plans: Sequence[Plan]) -> Book:
    by_top = dict(sorted({plan.stem.diameters[-1]: plan for plan in plans}.items()))
    first, tops = plans[0], tuple(by_top)
    length, (butt, *_, top) = first.stem.length, first.stem.diameters
    taper = round((butt - top) / length * 1000, 4)

    def terms(plan: Plan) -> tuple[object, ...]:
        return plan.rules, plan.products, plan.pattern, plan.stem.species

    def belongs(plan: Plan) -> bool:
        stem = plan.stem
        usual = tapered_log(stem.diameters[-1], length, taper)
        alike = stem.heights == usual.heights and abs(stem.diameters[0] - usual.diameters[0]) < 0.01
        return alike and plan.rules.single_log and terms(plan) == terms(first)

    if not all(map(belongs, plans)):
        raise InputError("these plans are not those of one pattern_book(); pass them one by one")
    step = max(min((high - low for low, high in pairwise(tops)), default=10.0), 0.01)
    sizes, origin = _Tops(length, tops[0], tops[-1], step, taper, tops=tops), origin_of(first)
    book = Book(sizes, tuple(by_top.values()), origin.price)
    return with_origin(book, Origin(origin.units))
