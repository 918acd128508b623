"""What a mill's limits cost one plan, and the wood that they leave unsawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lumberviz.model.plan import Plan


class Cost(NamedTuple):
    """What a plan gains when limits are lifted. It is `proved` if both plans are the best."""

    cost: float
    proved: bool


class Left(NamedTuple):
    """A stretch of the stem that would be sawn but for some `limits`."""

    start: float
    end: float
    limits: tuple[str, ...]


class Costs(NamedTuple):
    """The cost of `each` limit that is on, and of all of them `together`."""

    each: tuple[tuple[str, Cost], ...] = ()
    together: Cost = Cost(0.0, True)
    left: tuple[Left, ...] = ()

    def amounts(self) -> dict[str, Any]:
        """The costs as they stand in the JSON of many logs."""
        return {
            "limit_costs": {name: cost._asdict() for name, cost in self.each},
            "all_limits": self.together._asdict(),
        }

    def to_dict(self) -> dict[str, Any]:
        """The same in a plan's JSON, with the wood that is left."""
        left = [
            {"start_mm": start, "end_mm": end, "limits": list(names)}
            for start, end, names in self.left
        ]
        return self.amounts() | {"left": left}


def summed(counted: Sequence[tuple[int, Costs]]) -> Costs:
    """What the limits of one mill cost several plans, each as often as its count."""

    def added(costs: Sequence[Cost]) -> Cost:
        lost = sum(count * own.cost for (count, _), own in zip(counted, costs, strict=True))
        return Cost(round(lost, 6) + 0.0, all(own.proved for own in costs))

    each = [dict(own.each) for _, own in counted]
    return Costs(
        tuple((name, added([own[name] for own in each])) for name in each[0]),
        added([own.together for _, own in counted]),
    )


@dataclass(frozen=True, repr=False)
class CostedPlan(Plan):
    """A plan, with what its mill's limits cost."""

    costs: Costs = field(default_factory=Costs)

    def to_dict(self) -> dict[str, Any]:
        """The plan and the costs as plain data."""
        return super().to_dict() | self.costs.to_dict()
