"""Questions that take many solves: pattern books, batches, comparisons and what-ifs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from lumberviz.model import limits
from lumberviz.model.book import Book, BookRange
from lumberviz.model.errors import InputError
from lumberviz.model.methods import METHODS
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.project import Tree
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache

_Task = TypeVar("_Task")
_HAIR = 1e-5


class TreeResult(NamedTuple):
    """One line of a batch. A tree that could not be solved has only its `error`."""

    name: str
    length: float = 0.0
    logs: int = 0
    boards: int = 0
    stem_volume: float = 0.0
    lumber_volume: float = 0.0
    value: float = 0.0
    error: str = ""


@dataclass
class Study:
    """Solves that share a cache, a way to be cancelled, and a `progress` from 0 to 1."""

    cancelled: Callable[[], bool] | None = None
    progress: Callable[[float], None] = lambda done: None
    cache: Cache = field(default_factory=Cache)

    def solve(
        self,
        stem: Stem,
        products: Iterable[Product],
        rules: Rules,
        pins: Pins = NO_PINS,
        prove: bool = False,
    ) -> Plan:
        """One plan."""
        return make_plan(
            stem,
            products,
            rules,
            pins=pins,
            cache=self.cache,
            cancelled=self.cancelled,
            prove=prove,
        )

    def each(self, tasks: Sequence[_Task]) -> Iterator[_Task]:
        """The tasks in turn, with progress."""
        for index, task in enumerate(tasks):
            self.progress(index / len(tasks))
            yield task
        self.progress(1.0)

    def book(self, sizes: BookRange, products: Sequence[Product], rules: Rules) -> Book:
        """The best pattern for each diameter."""
        rules = replace(rules, single_log=True)
        stems = [Stem((0, sizes.length), (diameter, diameter)) for diameter in sizes.diameters]
        return Book(sizes, tuple(self.solve(stem, products, rules) for stem in self.each(stems)))

    def batch(
        self, trees: Sequence[Tree], products: Sequence[Product], rules: Rules, prove: bool = False
    ) -> Iterator[tuple[TreeResult, Plan | None]]:
        """Every tree in turn. One that is faulty does not stop the rest."""
        for tree in self.each(trees):
            try:
                plan = self.solve(tree.sound_stem(), products, rules, tree.pins, prove)
            except InputError as error:
                yield TreeResult(tree.name, error=str(error)), None
            else:
                counts = len(plan.logs), len(plan.boards)
                totals = plan.stem_volume, plan.lumber_volume, plan.value
                yield TreeResult(tree.name, plan.stem.length, *counts, *totals), plan

    def methods(self, plan: Plan) -> dict[str, Plan]:
        """A plan's stem by each sawing method, and with one fixed flitch spacing.

        That is how Faaland and Briggs (1984) saw. They get the spacing that suits this stem best.
        """
        thicknesses = sorted({p.thickness for p in plan.products if p.enabled})
        plans, fixed = {}, []
        for way in self.each([*METHODS, *thicknesses]):
            if isinstance(way, str):
                plans[way] = self.solve(plan.stem, plan.products, replace(plan.rules, method=way))
            else:
                alike = [product for product in plan.products if product.thickness == way]
                fixed.append(self.solve(plan.stem, alike, replace(plan.rules, method="live")))
        if fixed:
            plans["fixed"] = replace(max(fixed, key=lambda p: p.value), products=plan.products)
        return plans

    def against_rule(self, plan: Plan, name: str, sizes: Sequence[float | None]) -> list[float]:
        """The best value with a rule such as `kerf` at each of `sizes`."""
        varied = [replace(plan.rules, **{name: size}) for size in sizes]  # type: ignore[arg-type]
        return [self.solve(plan.stem, plan.products, rules).value for rules in self.each(varied)]

    def against_price(self, plan: Plan, index: int, prices: Sequence[float]) -> list[Plan]:
        """The best plan with one product at each of `prices`."""
        return [self._priced(plan, index, price) for price in self.each(prices)]

    def entry(self, plan: Plan, index: int) -> tuple[float, Plan] | None:
        """The price above which a product comes in, and the plan then. None if it fits nowhere.

        A plan's value is a line in that price. Each solve finds a line that breaks even sooner.
        """
        product = plan.products[index]
        without = self._priced(plan, index, 0.0).value
        price = min(4 * (without + 1) / replace(product, value=1).piece_value(), limits.PRICE)
        found = None
        for _ in range(30):
            trial = self._priced(plan, index, price)
            takings = sum(b.value for b in trial.boards if b.product == trial.products[index])
            if not takings:
                break
            even = max(price * (without - trial.value + takings) / takings, 0.0)
            if found and even >= found[0] * (1 - _HAIR):
                break
            found, price = (even, trial), even * (1 + _HAIR) + 1e-9
        return found

    def place_for(self, plan: Plan, log: Log, index: int) -> tuple[Log, Board] | None:
        """Where in a log one board of a product costs least, and the log as it is then turned."""
        product = plan.products[index]
        length = max(board.product.length for board in log.boards)
        fitting = [p for p in plan.products if p.length <= length and p is not product]
        if not plan.rules.short_boards:
            fitting = [other for other in fitting if other.length == length]
        stem = replace(plan.stem.reshaped(plan.stem.between(log.start, log.end)), culls=())
        rules = replace(plan.rules, single_log=True, roundwood=0)
        found = self.entry(Plan(stem, (product, *fitting), rules, ()), 0)
        if found is None:
            return None
        sawn = found[1].logs[0]
        boards = [board for board in sawn.boards if board.product == found[1].products[0]]
        first = min(boards, key=lambda b: abs(2 * b.x + b.dx) + abs(2 * b.y + b.dy))
        if len(boards) == 1:
            return sawn, first
        # Several came in at once, so one alone may well lie better somewhere else.
        places = [first]
        for dx, dy in dict.fromkeys([(first.dx, first.dy), (first.dy, first.dx)]):
            for shift in (round(stem.widest * step / 24) for step in range(10)):
                places.append(first._replace(x=shift - dx / 2, y=-dy / 2, dx=dx, dy=dy))
                places.append(first._replace(x=-dx / 2, y=shift - dy / 2, dx=dx, dy=dy))

        def worth(board: Board) -> float:
            pinned = self.solve(stem, (product, *fitting), rules, Pins().with_boards(sawn, [board]))
            return -1.0 if pinned.note else pinned.value

        return sawn, max(self.each(places), key=worth)

    def _priced(self, plan: Plan, index: int, price: float) -> Plan:
        products = list(plan.products)
        products[index] = replace(products[index], value=price, enabled=True)
        return self.solve(plan.stem, products, plan.rules)
