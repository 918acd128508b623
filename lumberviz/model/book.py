"""A pattern book: the best pattern for each of a range of top diameters."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.own_plan import OwnPlan
from lumberviz.model.plan import FORMAT, Plan, tally


@dataclass(frozen=True)
class BookRange:
    """Logs of one `length`, with diameters from `first` to `last` in steps of `by`."""

    length: float
    first: float
    last: float
    by: float

    def __post_init__(self) -> None:
        for name, field, most, least in [
            ("length", "length", limits.LENGTH, limits.SHORTEST_STEM),
            ("first", "the first diameter", limits.DIAMETER, limits.THINNEST_STEM),
            ("last", "the last diameter", limits.DIAMETER, limits.THINNEST_STEM),
            ("by", "the step", limits.DIAMETER, 0.01),
        ]:
            object.__setattr__(self, name, limits.length(getattr(self, name), field, most, least))
        if self.last < self.first:
            first, last = limits.worded(self.first), limits.worded(self.last)
            raise InputError(f"the last diameter, {last}, is below the first, {first}")
        if self._count > limits.BOOK_PAGES:
            raise InputError(
                f"{self._count:,} diameters are above the limit of {limits.BOOK_PAGES}; "
                "use a wider step"
            )

    @property
    def _count(self) -> int:
        return int((self.last - self.first) / self.by + 1e-6) + 1

    @property
    def diameters(self) -> list[float]:
        """From the smallest up."""
        return [round(self.first + index * self.by, 6) for index in range(self._count)]


@dataclass(frozen=True)
class Book:
    """One plan for each diameter. The stem of each is a cylinder."""

    range: BookRange
    plans: tuple[Plan, ...]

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
                "boards": [board.to_dict() for board in plan.boards],
            }
            for diameter, plan in self.entries
        ]
        result = {"format": FORMAT, "length_mm": self.range.length, "patterns": patterns}
        if self.pattern:
            result["pattern"] = self.pattern
            for entry, plan in zip(patterns, self.plans, strict=True):
                entry |= {k: v for k, v in plan.to_dict().items() if k in ("best_value", "faults")}
        return result
