"""A pattern book: the best pattern for each of a range of top diameters."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lumberviz.model import limits
from lumberviz.model.costs import LogPrice, Margin, margin_of
from lumberviz.model.errors import InputError
from lumberviz.model.limit_costs import CostedPlan, Costs, summed
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.plan import FORMAT, Plan, tally
from lumberviz.model.products import Product
from lumberviz.model.stem import Stem
from lumberviz.model.units import INCH

MOST_TAPER = 200.0
MOST_BINS = 40


def checked_taper(taper: float) -> float:
    """Millimetres of diameter gained in each metre."""
    if not 0 <= limits.number(taper, "taper") <= MOST_TAPER:
        cause = f"taper {taper:g} is not from 0 to {MOST_TAPER:g} mm in each metre"
        raise InputError(cause, field="taper")
    return float(taper) + 0.0


def checked_bins(bins: int, least: int) -> int:
    """A number of diameter classes."""
    if bins not in range(least, MOST_BINS + 1):
        raise InputError(f"the number of classes must be from 1 to {MOST_BINS}", field="classes")
    return int(bins)


def tapered_log(top: float, length: float, taper: float, species: str = "") -> Stem:
    """A straight log that gains `taper` millimetres in each metre from its top."""
    return Stem((0, length), (top + taper * length / 1000, top), species=species)


@dataclass(frozen=True)
class BookRange:
    """Logs of one `length`, with tops from `first` to `last` in steps of `by`.

    They gain `taper` millimetres in each metre. With `classes`, they are sorted into so many
    bins; or with `own_logs` too, the project's logs are.
    """

    length: float
    first: float
    last: float
    by: float
    taper: float = 0.0
    classes: int = 0
    own_logs: bool = False

    def __post_init__(self) -> None:
        for name, field, most, least in [
            ("length", "length", limits.LENGTH, limits.SHORTEST_STEM),
            ("first", "the first diameter", limits.DIAMETER, limits.THINNEST_STEM),
            ("last", "the last diameter", limits.DIAMETER, limits.THINNEST_STEM),
            ("by", "the step", limits.DIAMETER, 0.01),
        ]:
            object.__setattr__(self, name, limits.length(getattr(self, name), field, most, least))
        object.__setattr__(self, "taper", checked_taper(self.taper))
        checked_bins(self.classes, 0)
        limits.length(self.last + self.taper * self.length / 1000, "the butt", limits.DIAMETER)
        if self.last < self.first:
            first, last = limits.worded(self.first), limits.worded(self.last)
            raise InputError(f"the last diameter, {last}, is below the first, {first}")
        if self._count > limits.BOOK_PAGES:
            raise InputError(
                f"{self._count:,} diameters are above the limit of {limits.BOOK_PAGES}; "
                "use a wider step"
            )

    @classmethod
    def suiting(
        cls, products: Sequence[Product], trim: float, widest: float, imperial: bool
    ) -> "BookRange":
        """Logs for the most usual length of product, up to the `widest` or to 400 mm."""
        lengths = Counter(product.length for product in products if product.enabled)
        length = max(lengths, key=lengths.__getitem__, default=3000.0) + trim
        widest = max(widest or 400, 200)
        by = (INCH / 2 if imperial else 10) * (1 + widest // 600)
        length = min(max(length, 100), limits.LENGTH)
        return cls(length, by * round(120 / by), by * (widest // by), by)

    def log(self, top: float, species: str = "") -> Stem:
        """One of its logs."""
        return tapered_log(top, self.length, self.taper, species)

    def to_dict(self) -> dict[str, Any]:
        """What JSON says of the logs."""
        return {"length_mm": self.length, "taper_mm_per_m": self.taper}

    @property
    def _count(self) -> int:
        return int((self.last - self.first) / self.by + 1e-6) + 1

    @property
    def diameters(self) -> list[float]:
        """From the smallest up."""
        return [round(self.first + index * self.by, 6) for index in range(self._count)]


@dataclass(frozen=True)
class Book:
    """One plan for each diameter. Its logs may have a `price`."""

    range: BookRange
    plans: tuple[Plan, ...]
    price: LogPrice | None = None

    @property
    def margins(self) -> list[Margin | None]:
        """One for each diameter."""
        return [margin_of(plan, self.price) for plan in self.plans]

    @property
    def entries(self) -> list[tuple[float, Plan]]:
        """Each diameter with its plan."""
        return list(zip(self.range.diameters, self.plans, strict=True))

    @property
    def pattern(self) -> str:
        """The name of the user's own pattern, if the logs are sawn to one."""
        return self.plans[0].pattern

    @property
    def best_values(self) -> list[float]:
        """What each diameter is worth in its best pattern."""
        return [plan.best if isinstance(plan, OwnPlan) else plan.value for plan in self.plans]

    @property
    def costs(self) -> Costs | None:
        """What the mill's limits cost one log of each diameter, if all are costed."""
        each = [(1, plan.costs) for plan in self.plans if isinstance(plan, CostedPlan)]
        return summed(each) if len(each) == len(self.plans) else None

    @property
    def changes(self) -> list[bool]:
        """For each diameter, whether it gives other boards than the one before."""
        yields = [
            {(line.product, line.pieces, line.volume) for line in tally(plan.boards)}
            for plan in self.plans
        ]
        return [True, *(one != other for one, other in pairwise(yields))]

    def to_dict(self) -> dict[str, Any]:
        """The book as plain data, ready for `json.dumps`."""
        patterns = [
            {
                "diameter_mm": diameter,
                "value": plan.value,
                "recovery": round(plan.recovery, 6),
                **(margin.to_dict() if margin else {}),
                **(plan.costs.amounts() if isinstance(plan, CostedPlan) else {}),
                "boards": [board.to_dict() for board in plan.boards],
            }
            for (diameter, plan), margin in zip(self.entries, self.margins, strict=True)
        ]
        result = {"format": FORMAT, **self.range.to_dict(), "patterns": patterns}
        if costs := self.costs:
            result |= costs.amounts()
        if self.pattern:
            result["pattern"] = self.pattern
            for entry, plan in zip(patterns, self.plans, strict=True):
                entry |= {k: v for k, v in plan.to_dict().items() if k in ("best_value", "faults")}
        return result
