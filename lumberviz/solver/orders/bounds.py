"""What no plan can beat, by Lagrange: any duals and the solver's bounds at them give a limit."""

from __future__ import annotations

import math

import numpy as np

from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Duals, densities
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.orders.master import Programme

_NODES = 200
_LAST_ROUNDS = 12


class Bounds:
    """Rounds of duals, each with the most that one log of each kind earns at them."""

    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._rounds: list[tuple[Duals, Floats]] = []
        nothing = np.zeros(len(deck.products))
        self.listed = Duals(nothing, nothing)
        #: The most that one log of each kind is worth at the list's prices.
        self.ceilings = self.by_volume(self.listed)
        self.add(self.listed, self.ceilings)

    def by_volume(self, duals: Duals) -> Floats:
        """What each kind would earn if all its wood became what pays best."""
        deck, rules = self._deck, self._deck.rules
        wanes = [(rules.wane if p.wane is None else p.wane) / 100 for p in deck.products]
        each = zip(densities(deck.products, duals), wanes, strict=True)
        richest = max((density / (1 - 2 * wane**2) for density, wane in each), default=0.0)
        return deck.volumes * max(richest * MM3_PER_M3 + rules.chips, rules.roundwood)

    def add(self, duals: Duals, most: Floats) -> None:
        """Keep a round."""
        self._rounds.append((duals, most))

    def _owed(self, duals: Duals, missing: int) -> float:
        """The least that the pieces still needed come to at the duals, if so many may be missed."""
        needed, dearest = self._deck.needed, np.argsort(-duals.plus)
        made = np.clip(np.cumsum(needed[dearest]) - missing, 0, needed[dearest])
        return float(made @ duals.plus[dearest])

    def of_round(self, duals: Duals, most: Floats, missing: int) -> float:
        """The most that can be earned, or less the least laid out, by one round alone."""
        deck, owed = self._deck, self._owed(duals, missing)
        if duals.less is None:
            return float(deck.counts @ np.maximum(most - deck.outlays, 0)) - owed
        less, limited = duals.less, np.isfinite(deck.most)
        given = sum(count * min(each, less[at]) for (at, each), count in deck.pieces.items())
        allowed = less[limited] @ deck.most[limited]
        return float(deck.counts @ most + deck.sawn_value - given + allowed - owed)

    def value(self, missing: int) -> float:
        """The most that a plan can earn if it misses no more pieces."""
        rounds = (each for each in self._rounds if each[0].less is not None)
        return min(self.of_round(*each, missing) for each in rounds)

    def outlay(self, missing: int, whole: bool = False) -> float:
        """The least that it can lay out on the logs still to saw, in parts of logs or `whole`."""
        deck, rounds = self._deck, [each for each in self._rounds if each[0].less is None]
        least = max([0.0, *(-self.of_round(*each, missing) for each in rounds)])
        if not whole or not rounds or not (unit := deck.outlays.max()):
            return least
        programme = Programme()
        logs = [
            programme.column(-outlay / unit, count, {})
            for outlay, count in zip(deck.outlays, deck.counts, strict=True)
        ]
        for duals, most in rounds[-_LAST_ROUNDS:]:
            if (owed := self._owed(duals, missing)) > 0:
                programme.row(1 - 1e-7, math.inf, dict(enumerate(np.minimum(most / owed, 1))))
        if programme.whole(logs, _NODES, {}) is None:
            return least
        return max(least, -programme.highs.getInfo().mip_dual_bound * float(unit))
