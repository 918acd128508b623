"""The ways to cut each kind of log that have been found, and the search for more."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lumberviz.model.errors import Cancelled
from lumberviz.model.orders.order_plan import Settings, settings
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.steps import count_cuts
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.log.narrowing import Sawyer
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.planner import best_plan, plan_of
from lumberviz.solver.stem.cache import Cache
from lumberviz.solver.stem.mill_check import needs_an_order

_FIELDS = [each.name for each in fields(Product)]
# A pinned board that is worth nothing is given this share of the dearest price, to keep it listed.
_TOKEN = 1e-7


class Duals(NamedTuple):
    """Each piece earns `less` than its price, but not under nothing, and `plus` on top.

    Where `less` is None only `plus` counts: no price, chips or cost of a cut.
    """

    plus: Floats
    less: Floats | None

    def towards(self, other: Duals, share: float) -> Duals:
        """A blend with other duals of the same sort."""
        plus = self.plus + share * (other.plus - self.plus)
        if self.less is None or other.less is None:
            return Duals(plus, None)
        return Duals(plus, self.less + share * (other.less - self.less))


@dataclass(frozen=True, kw_only=True)
class _Priced(Product):
    """The product at the place `at` in the list, at the price that the duals give it."""

    at: int
    real: Product = field(compare=False)
    less: float
    plus: float
    least: float

    def __post_init__(self) -> None:
        """The real product has been checked."""

    def piece_value(self, width: float | None = None) -> float:
        value = max(self.real.piece_value(width) - self.less, 0.0) + self.plus
        if self.least:
            return max(value, self.least * self.thickness * (width or self.width) * self.length)
        return value


class Cutting:
    """Logs, and their boards counted by a product's place `at` and the value of `each` piece."""

    def __init__(self, logs: tuple[Log, ...], pieces: Counter[tuple[int, float]]) -> None:
        self.logs, self.pieces = logs, dict(sorted(pieces.items()))
        self.at = np.array([at for at, _ in self.pieces], dtype=np.int64)
        self.each = np.array([value for _, value in self.pieces])
        self.counts = np.array(list(self.pieces.values()), dtype=float)

    @cached_property
    def patterns(self) -> frozenset[Settings]:
        """The saw settings of its logs."""
        return frozenset(map(settings, self.logs))

    @cached_property
    def key(self) -> Hashable:
        """Equal where neither the order nor the sawyer could tell two apart."""
        return tuple(self.pieces.items()), self.patterns

    def worth(self, value: float, duals: Duals) -> float:
        """What it earns at the duals, if it earns `value` at the list's prices."""
        if duals.less is None:
            return float(self.counts @ duals.plus[self.at])
        change = duals.plus[self.at] - np.minimum(self.each, duals.less[self.at])
        return value + float(self.counts @ change)


class Column(NamedTuple):
    """A way to cut one log of a kind, and its value if every board sells."""

    kind: int
    cutting: Cutting
    value: float

    def worth(self, duals: Duals) -> float:
        """What it earns at the duals."""
        return self.cutting.worth(self.value, duals)


class Pool:
    """All the `columns`, and their numbers for each kind. `solves` counts the work done."""

    def __init__(self, deck: Deck, cancelled: Callable[[], bool] | None) -> None:
        self.deck, self.cancelled, self.solves = deck, cancelled, 0
        self.columns: list[Column] = []
        self.of_kind: list[list[int]] = [[] for _ in deck.kinds]
        self._numbers: dict[Hashable, int] = {}
        self._cache = Cache()
        self._places = {id(product): at for at, product in enumerate(deck.products)}
        self._bare = replace(deck.rules, chips=0.0, roundwood=0.0, cut_cost=0.0)
        self._fields = [{name: getattr(p, name) for name in _FIELDS} for p in deck.products]
        self._listed: tuple[Duals, frozenset[str], tuple[Product, ...]] | None = None

    def place(self, product: Product) -> int:
        """Where the product of a column's board stands in the list."""
        return self._places[id(product)]

    def add(self, kind: int, cutting: Cutting) -> int:
        """The number of the column that cuts a kind so."""
        rules = self.deck.rules
        if rules.chips or rules.roundwood:
            value = plan_of(self.deck.kinds[kind].empty, cutting.logs, math.inf).value
        else:
            value = sum(log.value for log in cutting.logs)
        key = kind, cutting.key, round(value, 7)
        if key not in self._numbers:
            self._numbers[key] = len(self.columns)
            self.of_kind[kind].append(len(self.columns))
            self.columns.append(Column(kind, cutting, value))
        return self._numbers[key]

    def cutting(self, kind: int, logs: Iterable[Log], place: Callable[[Product], int]) -> Cutting:
        """These logs, with the list's own products and prices, and the cost of their cuts."""
        products, rules, real = self.deck.products, self.deck.rules, []
        pieces: Counter[tuple[int, float]] = Counter()
        for log in logs:
            flitches = []
            for flitch in log.flitches:
                boards = []
                for board in flitch.boards:
                    at = place(board.product)
                    value = products[at].piece_value(board.width)
                    pieces[at, value] += 1
                    boards.append(board._replace(product=products[at], value=value))
                flitches.append(flitch._replace(boards=tuple(boards)))
            cost = rules.cut_cost and rules.cut_cost * count_cuts(flitches, rules)
            real.append(replace(log, flitches=tuple(flitches), cost=cost))
        if rules.cut_cost and needs_an_order(rules):
            sawyer = Sawyer(self.deck.kinds[kind].empty.stem, rules)
            real = [sawyer.costed(log) for log in real]
        return Cutting(tuple(real), pieces)

    def price(
        self, kind: int, duals: Duals, pins: Pins | None = None, prove: bool = False
    ) -> tuple[int, float]:
        """The best column for a kind at the duals, and a bound on what any earns at them."""
        own = self.deck.kinds[kind]
        held = own.pins if pins is None else pins
        plan = best_plan(
            self.priced(kind, duals, held), held, self._cache, self.cancelled, None, prove
        )
        self.solves += 1
        if plan.note and held is own.pins:
            self.deck.notes.append(f"{self.deck.trees[next(iter(own.rows))].name}: {plan.note}")
        return self.add(kind, self.cutting(kind, plan.logs, listed_place)), plan.bound

    def priced(self, kind: int, duals: Duals, pins: Pins = NO_PINS) -> Plan:
        """A plan with no logs yet, whose products and rules have the prices of the duals."""
        empty = self.deck.kinds[kind].empty
        pinned = frozenset(board.product for log in pins.logs for board in log.boards)
        rules = self._bare if duals.less is None else self.deck.rules
        return replace(empty, products=self._products(duals, pinned), rules=rules)

    def check(self) -> None:
        """Raise `Cancelled` if the caller has asked to stop."""
        if self.cancelled and self.cancelled():
            raise Cancelled

    def _products(self, duals: Duals, pinned: frozenset[str]) -> tuple[Product, ...]:
        if self._listed and self._listed[0] is duals and self._listed[1] == pinned:
            return self._listed[2]
        deck, products = self.deck, []
        plus = duals.plus.tolist()
        less = [math.inf] * len(plus) if duals.less is None else duals.less.tolist()
        least = 0.0
        if pinned:
            chips = 0.0 if duals.less is None else deck.rules.chips / MM3_PER_M3
            least = chips + _TOKEN * (max(densities(deck.products, duals)) or 1 / MM3_PER_M3)
        for at, real in enumerate(deck.products):
            if duals.less is not None or plus[at] or deck.needed[at] or real.name in pinned:
                terms: dict[str, Any] = {
                    "less": less[at],
                    "plus": plus[at],
                    "least": least * (real.name in pinned),
                }
                listed: dict[str, Any] = self._fields[at] | {"value": real.value or 1.0}
                products.append(_Priced(**listed, **terms, at=at, real=real))
        self._listed = duals, pinned, tuple(products)
        return self._listed[2]


def listed_place(product: Product) -> int:
    """Where the product that a priced one stands for is in the list."""
    assert isinstance(product, _Priced)
    return product.at


def densities(products: Sequence[Product], duals: Duals) -> list[float]:
    """The most that a cubic millimetre of each product earns at the duals."""
    each = []
    for at, p in enumerate(products):
        value = 0.0 if duals.less is None else p.piece_value(p.width)
        each.append((value + duals.plus[at]) / (p.thickness * p.width * p.length))
    return each
