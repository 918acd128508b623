"""Prices that move only as far as pays, and the kinds of log that are most worth solving at them.

The duals of a large deck swing widely, and most of its kinds keep one pattern through it all.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Duals
from lumberviz.solver.orders.master import Master, Relaxed

# To move a dual further than each share of its scale, a quantity must be out by a further share.
_STEPS = ((0.0, 0.2), (0.02, 1.0), (0.1, 3.0))
# A kind that gains nothing still has this share of the mean claim to a solve.
_LEAST_CLAIM = 0.1


class SteadyMaster(Master):
    """A programme that may buy and sell some pieces near given duals, so that its own stay near.

    Only its duals are of use. Its `objective` is the most that known columns could reach at them.
    """

    def __init__(self, master: Master, scales: Floats) -> None:
        super().__init__(master.pool, master.aim, master.unit)
        deck, wanted, most = self.pool.deck, list(self._wanted), list(self._most)
        rows = [*self._wanted.values(), *self._most.values()]
        quantities = np.maximum(np.r_[deck.needed[wanted], deck.most[most]], 1)
        sides = [(sign, *step) for step in _STEPS for sign in (1.0, -1.0)]
        self._trades = [self.column(0.0, 0.0, {row: sign}) for sign, *_ in sides for row in rows]
        signs, moves, shares = np.array(sides).T
        self._signs, self._limits = signs, np.outer(shares, quantities).ravel()
        self._margins = np.outer(moves, scales[wanted + most]).ravel()

    def hold(self, duals: Duals, firmness: float) -> None:
        """Keep near these duals. With no `firmness` it is the plain programme."""
        less = np.zeros(0) if duals.less is None else duals.less[list(self._most)]
        centre, count = np.r_[-duals.plus[list(self._wanted)], less], len(self._trades)
        gains = np.outer(self._signs, centre).ravel() - self._margins
        self.highs.changeColsCost(count, self._trades, gains / self.unit)
        self.highs.changeColsBounds(count, self._trades, np.zeros(count), firmness * self._limits)

    def relaxed(self) -> Relaxed:
        """The answer, without what the trades gain at its own duals."""
        relaxed, found = super().relaxed(), self.highs.getSolution()
        traded = np.array(found.col_value)[self._trades] @ np.array(found.col_dual)[self._trades]
        return relaxed._replace(objective=relaxed.objective - float(traded) * self.unit)


class Rota:
    """Whose turn it is to be priced: the more a kind has lately gained, the sooner."""

    def __init__(self, kinds: Sequence[int]) -> None:
        self._waited = dict.fromkeys(kinds, 1)
        self._last: dict[int, float] = {}
        self._lately: dict[int, float] = {}

    @property
    def hoped(self) -> float:
        """What all the kinds would gain, to judge by the last solve of each."""
        return sum(self._last.values()) * len(self._waited) / max(len(self._last), 1)

    def note(self, kind: int, gain: float) -> None:
        """A solve gained so much on the known columns, over all the logs of a kind."""
        self._last[kind] = gain = max(gain, 0.0)
        self._lately[kind] = (self._lately.get(kind, gain) + gain) / 2

    def take(self, count: int) -> list[int]:
        """The next kinds. One that has not been priced is taken to gain the mean."""
        mean = sum(self._lately.values()) / max(len(self._lately), 1) or 1.0
        claims = {
            kind: waited * (self._lately.get(kind, mean) + _LEAST_CLAIM * mean)
            for kind, waited in self._waited.items()
        }
        taken = sorted(claims, key=lambda kind: -claims[kind])[:count]
        self._waited = {k: 1 if k in taken else n + 1 for k, n in self._waited.items()}
        return taken
