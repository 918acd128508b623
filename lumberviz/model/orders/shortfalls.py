"""What an order lacks, why, and the further logs that would fill it."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.products import Product

#: No log is of the `species`, or all are too `short` or `thin`; the `mill`'s limits or the `pins`
#: forbid it; no log at all could give it under the `rules`; the logs are too `few`; or logs that
#: would give it are left over, by the cap on `patterns` or since the search was `stopped`.
Cause = Literal["species", "short", "thin", "mill", "pins", "rules", "few", "patterns", "stopped"]


class FurtherLogs(NamedTuple):
    """So many straight, sound logs. The `top` is over any bark, and the `length` has its trim."""

    logs: int
    length: float
    top: float


class Shortfall(NamedTuple):
    """The `missing` pieces of a product. `limits` are the mill's that are to blame.

    `further` is None where no log would give it on this mill.
    """

    product: Product
    missing: int
    cause: Cause
    further: FurtherLogs | None
    limits: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """As it stands in an order's JSON."""
        further = self.further and {
            "count": self.further.logs,
            "length_mm": self.further.length,
            "top_mm": self.further.top,
        }
        own = {"product": self.product.name, "missing": self.missing, "cause": self.cause}
        return own | ({"limits": list(self.limits)} if self.limits else {}) | {"further": further}


@dataclass(frozen=True, repr=False)
class ShortOrder(OrderPlan):
    """The plan of an order that is not filled, with a shortfall for each product that lacks."""

    shortfalls: tuple[Shortfall, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The plan as plain data, ready for `json.dumps`."""
        return super().to_dict() | {"shortfalls": [short.to_dict() for short in self.shortfalls]}
