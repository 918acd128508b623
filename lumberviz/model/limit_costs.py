"""What a mill's limits cost one plan, and the wood that they leave unsawn."""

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

    def to_dict(self) -> dict[str, Any]:
        """The costs as they stand in a plan's JSON."""
        return {
            "limit_costs": {name: cost._asdict() for name, cost in self.each},
            "all_limits": self.together._asdict(),
            "left": [
                {"start_mm": start, "end_mm": end, "limits": list(names)}
                for start, end, names in self.left
            ],
        }


@dataclass(frozen=True, repr=False)
class CostedPlan(Plan):
    """A plan, with what its mill's limits cost."""

    costs: Costs = field(default_factory=Costs)

    def to_dict(self) -> dict[str, Any]:
        """The plan and the costs as plain data."""
        return super().to_dict() | self.costs.to_dict()
