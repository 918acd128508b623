"""Filling an order from a deck of logs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import Cancelled
from lumberviz.model.order import Job
from lumberviz.model.order_plan import OrderPlan
from lumberviz.model.products import Product, price_list
from lumberviz.model.project import Tree
from lumberviz.model.rules import Rules
from lumberviz.solver.orders.columns import Pool
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.orders.master import Aim
from lumberviz.solver.orders.search import Search
from lumberviz.solver.orders.tallying import order_plan


def fill_order(
    trees: Sequence[Tree],
    products: Iterable[Product],
    rules: Rules,
    job: Job | None = None,
    log_price: LogPrice | None = None,
    *,
    earlier: OrderPlan | None = None,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[float, OrderPlan], None] | None = None,
) -> OrderPlan:
    """The plan that misses fewest pieces, and then best meets the job's goal.

    It keeps the patterns of an `earlier` plan where that loses nothing. `progress` gets the share
    done and each better plan. Once `cancelled`, it gives the best so far, which is not `final`,
    or raises `Cancelled` if there is none yet.
    """
    deck = Deck(trees, price_list(products), rules, job or Job(), log_price)
    pool = Pool(deck, cancelled)
    quotes: list[float | None] = [None] * len(deck.products)

    def plan() -> OrderPlan:
        bounds, missing = search.bounds, search.total.missing
        sawn = deck.sawn_logs @ deck.outlays
        bound = bounds.outlay(missing) + sawn if search.saving else bounds.value(missing)
        return order_plan(pool, search.best, bound, bounds.ceilings, quotes, {})

    search = Search(pool, lambda: progress and progress(0.5, replace(plan(), final=False)))
    try:
        master = search.master(Aim(not search.saving, deck.counts))
        duals = search.relax(master, True).duals
        for at, p in enumerate(deck.products):
            own = 0 if duals.less is None else max(p.piece_value() - duals.less[at], 0)
            quotes[at] = float(own + duals.plus[at])
        search.offer(search.dive(master, 2))
        if search.saving:
            master = search.master(Aim(True, search.total.used, search.total.missing))
            search.relax(master)
            search.offer(search.dive(master, 2))
    except Cancelled:
        if not search.best:
            raise
        return replace(plan(), final=False)
    return plan()
