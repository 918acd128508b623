"""The logs that are left to saw, and what is still asked of them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lumberviz.model.costs import LogPrice, log_cost
from lumberviz.model.errors import InputError
from lumberviz.model.orders.order import Job, Tick, place_in
from lumberviz.model.orders.order_plan import TickedLog
from lumberviz.model.pins import Pins
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.species import listed, products_of_species
from lumberviz.model.tree import Tree
from lumberviz.solver.planner import plan_of


@dataclass
class Kind:
    """Logs that are alike in all but name. `rows` has how many are left in each row of the deck."""

    empty: Plan
    pins: Pins
    cost: float | None
    rows: dict[int, int] = field(default_factory=dict)


class Deck:
    """An order's inputs, with the ticked logs taken off.

    `pieces` counts what those gave, by a product's place in the list and the value of one piece.
    `outlays` is what one log of each kind adds to the cost, or else to the wood.
    """

    def __init__(
        self,
        trees: Sequence[Tree],
        products: tuple[Product, ...],
        rules: Rules,
        job: Job,
        log_price: LogPrice | None,
    ) -> None:
        if len(set(map(id, products))) < len(products):
            # A board's product is told by its place, so no object may stand in two.
            products = tuple(map(replace, products))
        self.trees, self.products, self.rules, self.job = trees, products, rules, job
        self.notes: list[str] = []
        self.skipped: list[Tree] = []
        self.kind_of: dict[int, int] = {}
        self.kinds: list[Kind] = []
        self._sort(log_price)
        self.costed = all(kind.cost is not None for kind in self.kinds)
        self.measure = "value" if job.goal == "value" else "cost" if self.costed else "wood"
        if self.measure == "wood" and any(kind.cost is not None for kind in self.kinds):
            self.notes.append("Some logs have no cost, so the plan saves wood and not money.")
        self.volumes = np.array([kind.empty.stem_volume for kind in self.kinds])
        self.costs = np.array([kind.cost or 0.0 for kind in self.kinds])
        self.outlays = self.costs if self.measure == "cost" else self.volumes

        self.pieces: Counter[tuple[int, float]] = Counter()
        self.sawn_value = 0.0
        self.sawn_logs = np.zeros(len(self.kinds))
        self.sawn = self._tick_off()
        self.counts = np.array([sum(kind.rows.values()) for kind in self.kinds])
        self.given = np.zeros(len(products))
        for (at, _), pieces in self.pieces.items():
            self.given[at] += pieces
        self.wanted = np.array([(p.wanted or 0) * p.enabled for p in products], dtype=float)
        self.most = np.array([math.inf if p.most is None else p.most for p in products], float)
        self.needed = np.maximum(self.wanted - self.given, 0)
        if off := [p.name for p in products if p.wanted and not p.enabled]:
            self.notes.append(f"Switched off, and so left out of the order: {listed(off)}.")

    def _sort(self, log_price: LogPrice | None) -> None:
        known: dict[object, int] = {}
        for row, tree in enumerate(self.trees):
            try:
                stem = tree.sound_stem()
                products_of_species(self.products, stem.species)
                key = replace(stem, name="", photo=None), tree.pins, tree.cost
                if key not in known:
                    empty = Plan(stem, self.products, self.rules, ())
                    cost = log_cost(stem, self.rules, log_price, tree.cost)
                    known[key] = len(self.kinds)
                    self.kinds.append(Kind(empty, tree.pins, cost))
            except InputError as error:
                self.skipped.append(replace(tree, note=error.cause))
                continue
            self.kind_of[row] = known[key]
            self.kinds[known[key]].rows[row] = tree.count
        if not self.kinds:
            raise InputError(self.skipped[0].note if self.skipped else "there are no logs to saw")
        if self.skipped:
            names = listed([tree.name for tree in self.skipped])
            self.notes.append(f"Left out of the deck: {names}. The first: {self.skipped[0].note}.")

    def _tick_off(self) -> tuple[TickedLog, ...]:
        rows: dict[str, list[int]] = defaultdict(list)
        for row in self.kind_of:
            rows[self.trees[row].name].append(row)
        sawn, strays, unlisted = [], [], []
        places: dict[Product, int | None] = {}
        for at, tick in enumerate(self.job.ticks):
            for product, pieces in tick.gave:
                if product not in places:
                    places[product] = place_in(self.products, product)
                if (place := places[product]) is None:
                    unlisted.append(product.name)
                else:
                    self._count(tick, product, pieces, place)
            left = (row for row in rows[tick.tree] if self.kinds[self.kind_of[row]].rows[row])
            if (found := next(left, None)) is None:
                strays.append(tick.tree)
                sawn.append(TickedLog(tick, at, None, None, None))
                continue
            kind, tree = self.kinds[self.kind_of[found]], self.trees[found]
            kind.rows[found] -= 1
            self.sawn_logs[self.kind_of[found]] += 1
            # The list may have changed since the log was sawn.
            gave = (board.product for log in tick.logs for board in log.boards)
            products = tuple(dict.fromkeys((*kind.empty.products, *gave)))
            empty = replace(kind.empty, stem=tree.sound_stem(), products=products)
            plan = plan_of(empty, tick.logs, math.inf)
            self.sawn_value += plan.value - sum(board.value for board in plan.boards)
            sawn.append(TickedLog(tick, at, tree, plan, found))
        if strays:
            names = listed(list(dict.fromkeys(strays)))
            self.notes.append(f"Sawn, but no longer on the deck: {names}. Only the boards count.")
        if unlisted:
            names = listed(list(dict.fromkeys(unlisted)))
            self.notes.append(f"Sawn, but no longer on the list, and so not counted: {names}.")
        return tuple(sawn)

    def _count(self, tick: Tick, product: Product, pieces: int, place: int) -> None:
        """Random widths are the widest that were planned, and any more are of the least width."""
        boards = (board for log in tick.logs for board in log.boards)
        widths = [b.width for b in boards if b.product.identity == product.identity]
        counts = Counter(sorted(widths, reverse=True)[:pieces])
        counts[product.width] += pieces - counts.total()
        for width, count in (+counts).items():
            value = self.products[place].piece_value(width)
            self.pieces[place, value] += count
            self.sawn_value += count * value
