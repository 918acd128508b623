"""What one more piece of each product would take from the rest of a plan."""

from __future__ import annotations

import math

import numpy as np

from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.master import Relaxed
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import Tally

_MOST_SOLVES = 80
_MOST_KINDS = 8
# Products that no column holds are priced at these multiples of the going rate, to draw them out.
_LURES = (1.2, 30.0)
# A piece that costs this many of the dearest logs can be had only by missing another.
_OUT_OF_REACH = 20.0


def quotes(search: OrderSearch, relaxed: Relaxed, total: Tally) -> list[float | None]:
    """A piece's price at the duals, and its share of what the best column that holds it loses.

    A piece that the plan has to spare costs nothing.
    """
    deck, duals = search.deck, relaxed.duals
    costs = np.full(len(deck.products), math.inf)

    def note(number: int) -> None:
        column = search.pool.columns[number]
        cutting, kind = column.cutting, column.kind
        if deck.counts[kind]:
            loss = max(relaxed.rents[kind] - column.worth(duals), 0.0)
            own = (
                0.0 if duals.less is None else np.maximum(cutting.each - duals.less[cutting.at], 0)
            )
            pieces = np.bincount(cutting.at, cutting.counts)[cutting.at]
            np.minimum.at(costs, cutting.at, own + duals.plus[cutting.at] + loss / pieces)

    for number in range(len(search.pool.columns)):
        note(number)
    end = search.pool.solves + _MOST_SOLVES // search.dearness
    enabled = np.array([product.enabled for product in deck.products], dtype=bool)
    for lure in _LURES:
        for kind in _largest(search):
            room = deck.kinds[kind].empty.wood.length - deck.rules.trim + 1e-6
            short = enabled & (np.array([product.length for product in deck.products]) <= room)
            while (unseen := np.isinf(costs) & short).any() and search.pool.solves < end:
                plus = duals.plus + unseen * lure * _rates(search, relaxed, lure)
                note(search.pool.price(kind, duals._replace(plus=plus))[0])
                if np.isinf(costs[unseen]).all():
                    break
    costs[total.made > (deck.wanted if search.saving else deck.most)] = 0.0
    limit = _OUT_OF_REACH * search.unit(not search.saving)
    return [round(cost, 6) + 0.0 if cost < limit else None for cost in costs.tolist()]


def _rates(search: OrderSearch, relaxed: Relaxed, lure: float) -> Floats:
    """The going rate for each product's wood, less what it earns already if that would suffice."""
    fair, less = search.fair(not search.saving), relaxed.duals.less
    if less is None:
        return 2 * fair
    own = np.array([product.piece_value() for product in search.deck.products])
    return np.maximum(fair - np.maximum(own - less, 0) / lure, 0.0)


def _largest(search: OrderSearch) -> list[int]:
    """The kinds that no other of their species beats in both thickness and length."""
    woods = {k: search.deck.kinds[k].empty.wood for k in search.open_kinds(search.deck.counts)}
    kinds: list[int] = []
    for kind, wood in sorted(woods.items(), key=lambda each: (-each[1].widest, -each[1].length)):
        if all(woods[k].species != wood.species or woods[k].length < wood.length for k in kinds):
            kinds.append(kind)
    return kinds[:_MOST_KINDS]
