"""Column generation, and the way from its shares of logs to whole ones."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.bounds import Bounds
from lumberviz.solver.orders.columns import Duals, Pool
from lumberviz.solver.orders.lending import Lender
from lumberviz.solver.orders.master import Aim, Choice, Master, Relaxed
from lumberviz.solver.orders.tallying import tally

# The linear programme is solved again after so many kinds have been priced.
_BATCH = 13
_SWEEPS = 40
#: A plan that is within this share of the bound is searched no further, unless the deck is small.
NEAR = 4e-4
#: A deck of so many logs is small.
FEW = 40
_DUST = 1e-6


class Search:
    """Holds the `best` choice so far, and tells `improved` of each better one."""

    def __init__(self, pool: Pool, improved: Callable[[], None]) -> None:
        self.pool, self.deck, self._improved = pool, pool.deck, improved
        self.lender, self.bounds = Lender(pool), Bounds(pool.deck)
        self.saving = self.deck.job.goal == "wood"
        self.small = self.deck.counts.sum() <= FEW
        self.best: Choice = Counter()
        self.total = tally(pool, self.best)
        self._turn = 0
        # Any run of this order is spread over the whole range of sizes.
        ranks = np.argsort(np.argsort(-self.deck.volumes, kind="stable"))
        self._order: list[int] = np.argsort(ranks * 0.6180339887 % 1).tolist()

    def offer(self, choice: Choice) -> bool:
        """Keep a choice if it is the best so far."""
        total = tally(self.pool, choice)
        if better := total.beats(self.total, self.saving):
            self.best, self.total = +choice, total
            self._improved()
        return better

    def master(self, aim: Aim, only: Sequence[int] | None = None) -> Master:
        """The programme for an aim."""
        unit = self.bounds.by_volume(self.bounds.listed) if aim.earn else self.deck.outlays
        return Master(self.pool, aim, float(unit.max()) or 1.0, only)

    def open_kinds(self, left: Floats) -> list[int]:
        """The kinds of which logs are left."""
        return [kind for kind in self._order if left[kind] > 0]

    def step(self, master: Master, kinds: list[int], relaxed: Relaxed) -> Relaxed:
        """Price the next few of some kinds, and solve the programme again."""
        batch = [kinds[(self._turn + n) % len(kinds)] for n in range(min(_BATCH, len(kinds)))]
        self._turn += len(batch)
        duals = self._tamed(master, relaxed)
        self.lender.spread([self.pool.price(kind, duals)[0] for kind in batch], relaxed, kinds)
        return master.relaxed()

    def _tamed(self, master: Master, relaxed: Relaxed) -> Duals:
        """While pieces are short their duals are all the same penalty, which favours small ones."""
        plus = relaxed.duals.plus
        if relaxed.short < _DUST or self._turn > 3 * _BATCH:
            return relaxed.duals
        sizes = np.array([p.thickness * p.width * p.length for p in self.deck.products]) / 1e9
        fair = 3 * master.unit / self.deck.volumes.max() * sizes
        return relaxed.duals._replace(plus=np.minimum(plus, fair))

    def relax(self, master: Master, first: bool = False) -> Relaxed:
        """Price until the programme is near its bound. With `first`, make plans on the way."""
        kinds, relaxed = self.open_kinds(master.aim.counts), master.relaxed()
        steps, bound = min(math.ceil(len(kinds) / _BATCH), 6), math.inf
        near = 1e-7 if self.small else NEAR
        for _ in range(_SWEEPS if kinds else 0):
            before = relaxed.objective
            for _ in range(steps if steps > 1 or relaxed.short > _DUST else 0):
                relaxed = self.step(master, kinds, relaxed)
                if first and (self.total.missing or not self.best):
                    self.offer(self.dive(master, 0))
                    first = relaxed.short > _DUST
            size = max(abs(relaxed.objective - master.penalty(relaxed)), master.unit * _DUST)
            if relaxed.objective - before > near * size:
                continue
            most, found = self.bounds.by_volume(relaxed.duals), []
            for kind in kinds:
                number, proved = self.pool.price(kind, relaxed.duals, prove=True)
                most[kind] = min(most[kind], proved)
                found.append(number)
            self.bounds.add(relaxed.duals, most)
            worths = np.array([self.pool.columns[n].worth(relaxed.duals) for n in found])
            gains = np.maximum(worths - relaxed.rents[kinds], 0) @ master.aim.counts[kinds]
            bound = min(bound, relaxed.objective + gains)
            self.lender.spread(found, relaxed, kinds)
            relaxed = master.relaxed()
            if bound - relaxed.objective <= near * size:
                break
            if not self.small:
                self.offer(self.dive(master, 0))
        return relaxed

    def dive(self, master: Master, steps: int, skip: int = 0) -> Choice:
        """Fix the whole logs of the programme, or else its largest share, until none is left.

        After each, up to `steps` batches are priced. It begins with the share after `skip` larger.
        """
        fixed: Choice = Counter()
        deck, columns, aim = self.deck, self.pool.columns, master.aim
        left, relaxed = aim.counts.astype(float), master.relaxed()
        while True:
            shares = relaxed.shares.copy()
            shares[list(fixed)] -= list(fixed.values())
            spare = aim.budget * (1 + 1e-9) - (aim.counts - left) @ deck.outlays
            live = np.flatnonzero(shares > _DUST).tolist()
            live = [n for n in live if deck.outlays[columns[n].kind] <= spare]
            live = [n for n in live if left[columns[n].kind]]
            if not live:
                break
            live.sort(key=lambda number: -round(shares[number], 6))
            taken = {n: int(shares[n] + _DUST) for n in live if shares[n] > 1 - _DUST}
            if skip or not taken:
                taken, skip = {live[skip % len(live)]: 1}, 0
            for number, count in taken.items():
                fixed[number] += count
                left[columns[number].kind] -= count
                master.between(number, fixed[number])
            before, relaxed = relaxed, master.relaxed()
            kinds = self.open_kinds(left)
            short = relaxed.short > before.short + _DUST
            for _ in range(steps if kinds and (self.small or short) else 0):
                if relaxed.objective >= before.objective - _DUST * master.unit:
                    break
                last, relaxed = relaxed, self.step(master, kinds, relaxed)
                if relaxed.objective <= last.objective + _DUST * master.unit:
                    break
        for number in fixed:
            master.between(number, 0)
        return fixed
