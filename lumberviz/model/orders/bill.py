"""A customer's bill for an order: by the piece, by volume or by the hour."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.order_tally import Stack, stacks
from lumberviz.model.plan import FORMAT
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3

BILLED_PER = {"piece": "piece", "bf": "board foot", "m3": "m³", "hour": "hour"}
COVERS = {
    "order": "The pieces ordered",
    "all": "All that is sawn",
    "ticked": "Only the logs ticked off",
}
#: The decimals of a quantity. An amount is that quantity, as printed, times its price.
PLACES = {"piece": 0, "bf": 2, "m3": 4, "hour": 2}
LONGEST_CUSTOMER, MOST_HOURS = 200, 100_000
_EXACT = Context(60, ROUND_HALF_UP)


@dataclass(frozen=True)
class Terms:
    """`rate` is for one `per`. By the piece it may be None, for the prices on the list.

    `per` is a key of `BILLED_PER`, and `covers` one of `COVERS`.
    """

    customer: str = ""
    per: str = "piece"
    rate: float | None = None
    hours: float | None = None
    covers: str = "order"
    day: date | None = None

    def __post_init__(self) -> None:
        for field, choices in (("per", BILLED_PER), ("covers", COVERS)):
            if (value := getattr(self, field)) not in choices:
                raise InputError(f'{field} "{value}" is not one of {", ".join(choices)}')
        if len(self.customer) > LONGEST_CUSTOMER:
            raise InputError(f"a customer's name has at most {LONGEST_CUSTOMER} characters")
        if self.rate is not None:
            limits.price(self.rate, "rate")
        elif self.per != "piece":
            raise InputError(f"a bill by the {BILLED_PER[self.per]} needs a rate")
        if self.per != "hour":
            if self.hours is not None:
                raise InputError("hours belong only on a bill by the hour")
        elif self.hours is None:
            raise InputError("a bill by the hour needs the hours")
        elif not 0.01 <= limits.number(self.hours, "hours") <= MOST_HOURS:
            raise InputError(f"hours {self.hours:g} is not between 0.01 and {MOST_HOURS:,}")


class Charge(NamedTuple):
    """A `quantity` at a `price` for each, which comes to `amount` in whole cents."""

    quantity: Decimal
    price: Decimal
    amount: Decimal


class BillLine(NamedTuple):
    """So many pieces of a product in one `width`. By the hour, they have no `charge`."""

    product: Product
    width: float
    pieces: int
    charge: Charge | None


@dataclass(frozen=True)
class Bill:
    """`time` is the charge by the hour.

    Of its pieces, `planned` are still to be sawn. `missing` were ordered and are not on it.
    """

    terms: Terms
    lines: tuple[BillLine, ...]
    time: Charge | None
    planned: int
    missing: int

    @property
    def charges(self) -> list[Charge]:
        """All that is charged."""
        return [*filter(None, (*(line.charge for line in self.lines), self.time))]

    @property
    def pieces(self) -> int:
        """How many it lists."""
        return sum(line.pieces for line in self.lines)

    @property
    def total(self) -> Decimal:
        """The sum of its amounts."""
        return sum((charge.amount for charge in self.charges), Decimal(0))

    def to_dict(self) -> dict[str, Any]:
        """The bill as plain data, ready for `json.dumps`."""

        def figures(charge: Charge | None) -> dict[str, float]:
            return {k: float(v) for k, v in charge._asdict().items()} if charge else {}

        lines = [
            {"product": product.name, "width_mm": width, "pieces": pieces, **figures(charge)}
            for product, width, pieces, charge in self.lines
        ]
        return {
            "format": FORMAT,
            **{name: getattr(self.terms, name) for name in ("customer", "per", "covers")},
            **({"date": self.terms.day.isoformat()} if self.terms.day else {}),
            "lines": lines,
            **({"time": figures(self.time)} if self.time else {}),
            "planned": self.planned,
            "missing": self.missing,
            "amount": float(self.total),
        }


def bill_of(order: OrderPlan, terms: Terms) -> Bill:
    """Logs that are ticked off count with what they really gave, and the others as planned."""
    lines, planned, missing = [], 0, 0
    for stack in stacks(order):
        billed, product = _billed(stack, terms.covers), stack.product
        planned += max(billed.total() - stack.sawn.total(), 0)
        missing += max((product.wanted or 0) * product.enabled - billed.total(), 0)
        for width, pieces in sorted(billed.items()):
            lines.append(BillLine(product, width, pieces, _for(product, width, pieces, terms)))
    if not lines:
        why = {"order": "no piece that is wanted is made", "ticked": "no ticked log gave a piece"}
        raise InputError(f"there is nothing to bill, as {why.get(terms.covers, 'nothing is sawn')}")
    time = _charge(terms.hours, terms.rate or 0, "hour") if terms.hours else None
    return Bill(terms, tuple(lines), time, planned, missing)


def _billed(stack: Stack, covers: str) -> Counter[float]:
    if covers != "order":
        return stack.widths if covers == "all" else stack.sawn
    billed: Counter[float] = Counter()
    for width, pieces in (*stack.sawn.items(), *stack.planned.items()):
        billed[width] += min(pieces, (stack.product.wanted or 0) - billed.total())
    return +billed


def _for(product: Product, width: float, pieces: int, terms: Terms) -> Charge | None:
    if terms.per == "hour":
        return None
    each = {"bf": product.board_feet(width), "m3": product.sold_volume(width) / MM3_PER_M3}
    price = round(product.piece_value(width), 4) if terms.rate is None else terms.rate
    return _charge(pieces * each.get(terms.per, 1), price, terms.per)


def _charge(quantity: float, price: float, per: str) -> Charge:
    count, each = _rounded(Decimal(f"{quantity:.9f}"), PLACES[per]), Decimal(f"{price:.6f}")
    return Charge(count, each, _rounded(_EXACT.multiply(count, each), 2))


def _rounded(number: Decimal, places: int) -> Decimal:
    return _EXACT.quantize(number, Decimal(10) ** -places)
