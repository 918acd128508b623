"""Column generation, and the way from its shares of logs to whole ones."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from lumberviz.model.orders.order_plan import Settings
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.assumptions import STRAIGHT
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.bounds import Bounds
from lumberviz.solver.orders.columns import Duals, Pool
from lumberviz.solver.orders.known_patterns import KnownPatterns
from lumberviz.solver.orders.lending import Lender
from lumberviz.solver.orders.master import Aim, Choice, Master, Relaxed
from lumberviz.solver.orders.steadying import Rota, SteadyMaster
from lumberviz.solver.orders.tallying import tally

# The linear programme is solved again after so many kinds have been priced.
_BATCH = 7
# Progress is judged after each round, which prices every kind or else this many.
_ROUND = 78
_ROUNDS = 40
_ROUNDS_OF_KNOWN = 2
_STEADY_ROUNDS = 4
_DIVING_SOLVES = 600
# On a large deck, prices move only this share of the way to the duals, which swing widely.
_SMOOTHING = 0.3
# Pricing stops within this share of the bound, unless the deck is small.
_NEAR = 5e-4
# A deck of so many logs is small.
_FEW = 40
_DUST = 1e-6


class OrderSearch:
    """Holds the `best` choice so far, with its `total`, and the best that the cap has `allowed`.

    It tells `improved` when that changes. A solve takes some `dearness` times as long as usual.
    """

    def __init__(self, pool: Pool, improved: Callable[[], None]) -> None:
        self.pool, self.deck, self._improved = pool, pool.deck, improved
        self.lender, self.bounds = Lender(pool), Bounds(pool.deck)
        self.saving = self.deck.job.goal == "wood"
        self.small = self.deck.counts.sum() <= _FEW
        self.best: Choice = Counter()
        self.total = tally(pool, self.best)
        self.allowed: Choice = Counter()
        woods = [kind.empty.wood for kind in self.deck.kinds]
        shaped = any(wood.oval or wood.sweep > STRAIGHT or wood.outline for wood in woods)
        self.dearness = 4 if shaped or self.deck.rules.short_boards else 1
        self._values = self.bounds.ceilings.copy()
        sizes = [p.thickness * p.width * p.length for p in self.deck.products]
        self._sizes = np.array(sizes) / MM3_PER_M3
        self._turn = 0
        self._known = KnownPatterns(pool, self.lender)
        # Any run of this order is spread over the whole range of sizes.
        ranks = np.argsort(np.argsort(-self.deck.volumes, kind="stable"))
        self._order: list[int] = np.argsort(ranks * 0.6180339887 % 1).tolist()

    def offer(self, choice: Choice) -> bool:
        """Keep a choice if it is the best so far, and say whether it was."""
        columns = self.pool.columns
        choice = Counter(
            {n: c for n, c in choice.items() if columns[n].cutting.logs or columns[n].value}
        )
        total = tally(self.pool, choice)
        if better := total.beats(self.total, self.saving):
            self.best, self.total = choice, total
        if not self.within_cap(choice):
            common = {p for p, _ in self.patterns(choice).most_common(self.deck.job.patterns)}
            choice = Counter(
                {n: c for n, c in choice.items() if columns[n].cutting.patterns <= common}
            )
            total = tally(self.pool, choice)
        if total.beats(tally(self.pool, self.allowed), self.saving):
            self.allowed = choice
            self._improved()
        return better

    def patterns(self, choice: Mapping[int, float]) -> Counter[Settings]:
        """How many of a choice's logs take each pattern."""
        uses: Counter[Settings] = Counter()
        for number, count in choice.items():
            if count:
                uses.update(
                    dict.fromkeys(sorted(self.pool.columns[number].cutting.patterns), count)
                )
        return uses

    def within_cap(self, choice: Choice) -> bool:
        """Whether a choice has no more patterns than the user allows."""
        cap = self.deck.job.patterns
        return cap is None or len(self.patterns(choice)) <= cap

    def unit(self, earn: bool) -> float:
        """The most that a log could earn, or else the largest outlay on one."""
        each = self._values if earn else self.deck.outlays
        return float(each.max()) or 1.0

    def fair(self, earn: bool) -> Floats:
        """What the wood of one piece of each product comes to, at the rate of the dearest log."""
        return self._sizes * self.unit(earn) / float(self.deck.volumes.max() or 1.0)

    def master(self, aim: Aim, only: Sequence[int] | None = None) -> Master:
        """The programme for an aim."""
        return Master(self.pool, aim, self.unit(aim.earn), only)

    def open_kinds(self, left: Floats) -> list[int]:
        """The kinds of which logs are left."""
        return [kind for kind in self._order if left[kind] > 0]

    def _with_known(self, master: Master, kinds: list[int], rounds: int) -> Relaxed:
        """The programme's answer, after so many rounds of patterns that are already known."""
        relaxed = master.relaxed()
        for _ in range(rounds):
            if not self._known.spread(relaxed, kinds):
                break
            relaxed = master.relaxed()
        return relaxed

    def _suited(self, kinds: list[int], relaxed: Relaxed) -> list[int]:
        """In a large deck, the kinds that are long enough for the longest piece that is short."""
        if self.small or relaxed.short <= _DUST:
            return kinds
        deck, plus = self.deck, relaxed.duals.plus
        lengths = {kind: deck.kinds[kind].empty.wood.length - deck.rules.trim for kind in kinds}
        short = (deck.products[at].length for at in np.flatnonzero(plus > 0.99 * plus.max()))
        longest = max((n for n in short if n <= max(lengths.values()) + _DUST), default=0.0)
        return [kind for kind in kinds if lengths[kind] + _DUST >= longest]

    def _step(self, master: Master, kinds: list[int], duals: Duals, some: list[int]) -> Relaxed:
        """Price the next few of `some` of the kinds, and solve the programme again."""
        for _ in range(min(_BATCH, len(some))):
            self.pool.price(some[self._turn % len(some)], duals)
            self._turn += 1
        return self._with_known(master, kinds, _ROUNDS_OF_KNOWN)

    def _gain(self, aim: Aim, number: int, at: Relaxed) -> float:
        """What all the logs of a column's kind would earn by it, over their rents."""
        column = self.pool.columns[number]
        unsawn = 0.0 if aim.earn else self.deck.outlays[column.kind]
        worth = max(column.worth(at.duals), unsawn)
        return float((worth - at.rents[column.kind]) * aim.counts[column.kind])

    def _sweep(
        self, master: Master, kinds: list[int], at: Relaxed, rota: Rota | None = None
    ) -> float:
        """Price every kind, which gives a bound. It returns the most that pricing could reach."""
        most, reach = self.bounds.by_volume(at.duals), at.objective
        for kind in kinds:
            number, proved = self.pool.price(kind, at.duals, prove=True)
            most[kind] = min(most[kind], proved)
            reach += (gain := self._gain(master.aim, number, at))
            if rota:
                rota.note(kind, gain)
        self.bounds.add(at.duals, most)
        return reach

    def relax(self, master: Master, mend: Callable[[Choice], Choice] | None = None) -> Relaxed:
        """Price until the programme is near its bound.

        With a way to `mend` plans, it makes one after each batch until the order is filled.
        """
        kinds, relaxed = self.open_kinds(master.aim.counts), master.relaxed()
        steps, reach = math.ceil(min(len(kinds), _ROUND) / _BATCH), math.inf
        near = 1e-7 if self.small and self.dearness == 1 else _NEAR
        share, centre = 1.0 if self.small else _SMOOTHING, relaxed
        for turn in range(_ROUNDS if kinds else 0):
            before = relaxed.objective
            for _ in range(steps if steps > 1 or relaxed.short > _DUST else 0):
                duals = centre.duals
                if relaxed.short > _DUST and self._turn <= _ROUND / 2:
                    # While pieces are short their duals are one penalty, which favours small ones.
                    tamed = np.minimum(duals.plus, 3 * self.fair(master.aim.earn))
                    duals = duals._replace(plus=tamed)
                relaxed = self._step(master, kinds, duals, self._suited(kinds, relaxed))
                centre = centre.towards(relaxed, 1.0 if centre.short > _DUST else share)
                if mend:
                    choice, can_fill = self.dive(master, 0), relaxed.short <= _DUST
                    self.offer(mend(choice) if can_fill and not self.small else choice)
                    mend = mend if self.total.missing and self._turn < 2 * _ROUND else None
            size = master.size(relaxed)
            if relaxed.objective - before <= near * size / 2:
                reach = min(reach, self._sweep(master, kinds, centre))
                relaxed = self._with_known(master, kinds, _ROUNDS_OF_KNOWN)
                centre = centre.towards(relaxed, share)
                if reach - relaxed.objective <= near * size:
                    break
            if (not self.small or self.dearness > 1) and turn.bit_count() <= 1:
                self.offer(self.dive(master, 0))
            if not self.small and steps > 1 and not mend and relaxed.short <= _DUST:
                return self._settle(master, kinds, centre, steps, range(turn + 1, _ROUNDS))
        return relaxed

    def _settle(
        self, master: Master, kinds: list[int], centre: Relaxed, steps: int, turns: range
    ) -> Relaxed:
        """Price a large deck that can fill its order, at steadied duals, until near its bound."""
        steady, rota = SteadyMaster(master, self.fair(master.aim.earn)), Rota(kinds)
        relaxed, firmness, reach = master.relaxed(), 1.0, math.inf
        for turn in turns:
            before, near = relaxed.objective, _NEAR * master.size(relaxed)
            for _ in range(steps):
                steady.hold(centre.duals, firmness)
                centre = self._with_known(steady, kinds, _STEADY_ROUNDS)
                for kind in rota.take(_BATCH):
                    number, _ = self.pool.price(kind, centre.duals)
                    rota.note(kind, self._gain(master.aim, number, centre))
                relaxed = master.relaxed()
                held_back = centre.objective - relaxed.objective
                firmness = firmness / 2 if held_back > rota.hoped else min(2 * firmness, 1.0)
                if promising := held_back + rota.hoped <= near:
                    break
            if promising or relaxed.objective - before <= near / 2 or turn == turns[-1]:
                steady.hold(centre.duals, firmness)
                centre = self._with_known(steady, kinds, _STEADY_ROUNDS)
                reach = min(reach, self._sweep(master, kinds, centre, rota))
                relaxed = self._with_known(master, kinds, _ROUNDS_OF_KNOWN)
                if reach - relaxed.objective <= near:
                    break
            if turn.bit_count() <= 1:
                self.offer(self.dive(master, 0))
        return relaxed

    def dive(self, master: Master, steps: int) -> Choice:
        """Fix the whole logs of the programme, or else its largest share, until none is left.

        After each, up to `steps` batches are priced.
        """
        fixed: Choice = Counter()
        deck, columns, aim = self.deck, self.pool.columns, master.aim
        left, relaxed = aim.counts.astype(float), master.relaxed()
        enough = relaxed.objective - _NEAR * abs(relaxed.objective)
        end = self.pool.solves + _DIVING_SOLVES
        while True:
            shares = relaxed.shares.copy()
            shares[list(fixed)] -= list(fixed.values())
            spare = aim.budget * (1 + 1e-9) - (aim.counts - left) @ deck.outlays
            live = np.flatnonzero(shares > _DUST).tolist()
            live = [n for n in live if deck.outlays[columns[n].kind] <= spare]
            live = [n for n in live if left[columns[n].kind]]
            if not live:
                break
            live.sort(key=lambda number: -round(float(shares[number]), 6))
            taken = {n: int(shares[n] + _DUST) for n in live if shares[n] > 1 - _DUST}
            for number, count in (taken or {live[0]: 1}).items():
                fixed[number] += count
                left[columns[number].kind] -= count
                master.between(number, fixed[number])
            kinds = self.open_kinds(left)
            before, relaxed = relaxed, self._with_known(master, kinds, min(steps, 1))
            short = relaxed.short > before.short + _DUST
            losing = self.small or relaxed.objective < enough
            cheap = self.dearness == 1 and self.pool.solves < end
            for _ in range(steps if kinds and (short or (losing and cheap)) else 0):
                if relaxed.objective >= before.objective - _DUST * master.unit:
                    break
                last, relaxed = relaxed, self._step(master, kinds, relaxed.duals, kinds)
                if relaxed.objective <= last.objective + _DUST * master.unit:
                    break
        for number in fixed:
            master.between(number, 0)
        return fixed
