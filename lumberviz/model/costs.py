"""What a log costs, the margin on sawing it, and the price at which it breaks even."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Plan
from lumberviz.model.rules import Rules
from lumberviz.model.scales import scale
from lumberviz.model.stem import Stem
from lumberviz.model.units import FOOT

_SCALES = {"doyle": "Doyle", "scribner": "Scribner", "international": "International 1/4"}
COST_UNITS = {
    "piece": "piece",
    "m3": "m³",
    **{key: f"1,000 bd ft {key.capitalize()}" for key in _SCALES},
}
_LONGEST_SCALED_FEET = 20


@dataclass(frozen=True)
class LogPrice:
    """Logs are bought at `amount` for one `per`, which is a key of `COST_UNITS`."""

    amount: float
    per: str = "piece"

    def __post_init__(self) -> None:
        object.__setattr__(self, "amount", limits.price(self.amount, "log cost"))
        if self.per not in COST_UNITS:
            raise InputError(f'a log cost per "{self.per}" is not one of {", ".join(COST_UNITS)}')


def measure(stem: Stem, rules: Rules, per: str) -> float:
    """How many of `per` a log is bought as, under its bark, however it is then cut.

    A scale takes its whole feet without the trim. Over 20 ft, it is scaled in even parts.
    """
    if per == "piece":
        return 1.0
    wood = stem.under_bark(rules.bark, rules.bark_share / 100)
    if per == "m3":
        return wood.volume()
    feet = max(math.floor((wood.length - rules.trim) / FOOT + 1e-6), 0)
    parts, start, scaled = math.ceil(feet / _LONGEST_SCALED_FEET), wood.start, 0
    for part in range(parts):
        length = (feet // parts + (part < feet % parts)) * FOOT
        end = wood.end if part == parts - 1 else start + length
        top = float(wood.at([start, end]).mean_diameters.min())
        scaled, start = scaled + scale(top, length)[_SCALES[per]], end
    return scaled / 1000


def log_cost(
    stem: Stem, rules: Rules, price: LogPrice | None, own: float | None = None
) -> float | None:
    """What one log costs: its `own` cost, or else what it comes to at `price`, if there is one."""
    if own is not None or price is None:
        return own
    return round(price.amount * measure(stem, rules, price.per), 9)


class Margin(NamedTuple):
    """Wood that is worth `value` sawn, and was bought for `cost` as a `measure` of `per`."""

    value: float
    cost: float
    measure: float
    per: str

    @property
    def amount(self) -> float:
        """What is left of the value."""
        return round(self.value - self.cost, 9) + 0.0

    @property
    def break_even(self) -> float | None:
        """The price for one `per` that leaves nothing. A log that scales nothing has none."""
        return round(self.value / self.measure, 6) if self.measure else None

    def to_dict(self) -> dict[str, Any]:
        """The keys that it adds to JSON, and the columns that it adds to a table."""
        return {
            "log_cost": self.cost,
            "margin": self.amount,
            "break_even": self.break_even,
            "break_even_per": self.per,
        }


def margin_of(plan: Plan, price: LogPrice | None, own: float | None = None) -> Margin | None:
    """The margin on a plan, if its stem has a cost."""
    cost, per = log_cost(plan.stem, plan.rules, price, own), price.per if price else "piece"
    if cost is None:
        return None
    return Margin(plan.value, cost, measure(plan.stem, plan.rules, per), per)
