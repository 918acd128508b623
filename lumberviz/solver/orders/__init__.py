"""Filling an order from a deck of logs. docs/algorithm.md explains the steps."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import Cancelled
from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.outdated import with_outdated
from lumberviz.model.products import Product, price_list
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import counted
from lumberviz.solver.orders import capping, keeping
from lumberviz.solver.orders.columns import Duals, Pool
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.orders.master import Aim, Choice, Relaxed
from lumberviz.solver.orders.quotes import quotes
from lumberviz.solver.orders.reworking import improve, mended
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import order_plan, tally

Progress = Callable[[float, OrderPlan], None]


def fill_order(
    trees: Sequence[Tree],
    products: Iterable[Product],
    rules: Rules,
    job: Job | None = None,
    log_price: LogPrice | None = None,
    *,
    earlier: OrderPlan | PlanInHand | None = None,
    cancelled: Callable[[], bool] | None = None,
    progress: Progress | None = None,
) -> OrderPlan:
    """The plan that misses fewest pieces, and then best meets the job's goal.

    It keeps the patterns of an `earlier` plan where that loses nothing, or else those that the job
    had before any log was sawn. `progress` gets the share done and each better plan. Once
    `cancelled` it gives the best so far, which is not `final`. With none, it raises `Cancelled`.
    The plan that it returns names the earlier sheets that are out of date.
    """
    job, products = job or Job(), price_list(products)
    run = _Run(Deck(trees, products, rules, job, log_price), cancelled, progress)
    held = PlanInHand.of(earlier) if isinstance(earlier, OrderPlan) else earlier
    try:
        if held:
            run.search.offer(run.recall(held))
            run.begun = bool(job.ticks) or held.saved
        relaxed = run.solve()
        if job.ticks and not earlier and run.deck.counts.any():
            unsawn = replace(job, ticks=())
            earlier = fill_order(trees, products, rules, unsawn, log_price, cancelled=cancelled)
        plan = run.finish(relaxed, earlier)
    except Cancelled:
        if not run.search.allowed:
            raise
        plan = run.plan(final=False)
    return with_outdated(plan, held)


class _Run:
    """One search, from the first plan to the last."""

    def __init__(
        self, deck: Deck, cancelled: Callable[[], bool] | None, progress: Progress | None
    ) -> None:
        self.deck, self._progress, self._done = deck, progress, 0.0
        self.pool = Pool(deck, cancelled)
        self.search = OrderSearch(self.pool, self._report)
        self._chance = random.Random(0)
        self._quotes: list[float | None] = [None] * len(deck.products)
        self._recalled: keeping.Recalled | None = None
        self._least_missing = 0
        #: Whether the sawyer is already working to the earlier plan.
        self.begun = False

    def _report(self) -> None:
        self._done += (1 - self._done) / 8
        if self._progress:
            self._progress(self._done, self.plan(final=False))

    def plan(self, final: bool) -> OrderPlan:
        """The best plan so far."""
        search, bounds = self.search, self.search.bounds
        missing = tally(self.pool, search.allowed).missing
        if search.saving:
            bound = bounds.outlay(missing, final) + self.deck.sawn_logs @ self.deck.outlays
        else:
            bound = bounds.value(missing)
        quoted, kept = self._quotes, self._recalled.kept if self._recalled else {}
        plan = order_plan(self.pool, search.allowed, bound, bounds.ceilings, quoted, kept)
        plan = replace(plan, final=final, least_missing=self._least_missing)
        return self._recalled.followed_by(plan) if self._recalled else plan

    def recall(self, earlier: OrderPlan | PlanInHand) -> Choice:
        """What is left to saw of an earlier plan."""
        if self._recalled is None:
            held = PlanInHand.of(earlier) if isinstance(earlier, OrderPlan) else earlier
            self._recalled = keeping.Recalled(self.pool, held)
        return keeping.choice_of(self._recalled.kept)

    def _mended(self, choice: Choice, missing: int = 0) -> Choice:
        return mended(self.search, choice, missing, self._chance)

    def _pursue(self, aim: Aim, first: bool = False) -> Relaxed:
        search = self.search
        master = search.master(aim)
        relaxed = search.relax(master, self._mended if first else None)
        choice = search.dive(master, 2)
        if not search.small and not (search.saving and aim.earn):
            choice = self._mended(choice, search.total.missing)
        search.offer(choice)
        improve(search, aim, relaxed, self._chance)
        return relaxed

    def solve(self) -> Relaxed:
        """Miss least, then meet the goal, then earn most. It gives the duals of the goal."""
        search, deck = self.search, self.deck
        aim = Aim(not search.saving, deck.counts)
        relaxed = self._pursue(aim, first=True)
        if search.total.missing:
            self._prove_missing(relaxed)
            relaxed = self._pursue(aim._replace(missing=search.total.missing))
        if search.saving:
            total = search.total
            alike = len(set(deck.outlays.round(9).tolist())) < len(deck.kinds)
            if alike or deck.measure == "cost" or len(deck.kinds) <= 4:
                self._pursue(Aim(True, deck.counts, total.missing, total.outlay))
            else:
                self._pursue(Aim(True, total.used, total.missing))
        return relaxed

    def _prove_missing(self, relaxed: Relaxed) -> None:
        search, plus = self.search, relaxed.duals.plus
        if relaxed.short > 1e-6:
            duals, most = Duals(plus / plus.max(), None), np.zeros(len(self.deck.kinds))
            for kind in search.open_kinds(self.deck.counts):
                most[kind] = self.pool.price(kind, duals, prove=True)[1]
            short = duals.plus @ self.deck.needed - most @ self.deck.counts
            self._least_missing = max(math.ceil(short - 1e-4), 0)

    def finish(self, relaxed: Relaxed, earlier: OrderPlan | PlanInHand | None) -> OrderPlan:
        """Keep to few patterns and to the earlier ones, and work out what the plan still lacks."""
        search, deck, cap = self.search, self.deck, self.deck.job.patterns
        keeping.simplify(search)
        free, patterns = search.total, len(search.patterns(search.best))
        if cap and patterns > cap:
            capping.cap(search, relaxed.duals, cap)
            keeping.simplify(search)
        if earlier and not (self.begun and keeping.stand_by(search, self.recall(earlier))):
            missing = tally(self.pool, search.allowed).missing
            keeping.go_back(search, self._mended(self.recall(earlier), missing))
        keeping.saw_pinned(search)
        total = tally(self.pool, search.allowed)
        if cap and total.missing > free.missing:
            deck.notes.append(
                f"With at most {counted(cap, 'pattern')}, the best plan found is "
                f"{counted(total.missing - free.missing, 'piece')} shorter than with {patterns}."
            )
        elif total.missing > self._least_missing:
            deck.notes.append(
                "No plan was found that misses fewer pieces, but one has not been ruled out."
            )
        self._quotes = quotes(search, relaxed, total)
        bounds = search.bounds
        for kind in np.flatnonzero(total.used + deck.sawn_logs).tolist():
            proved = self.pool.price(kind, bounds.listed, prove=True)[1]
            bounds.ceilings[kind] = min(bounds.ceilings[kind], proved)
        return self.plan(final=True)
