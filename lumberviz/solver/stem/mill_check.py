"""The logs that win on bounds, put to the mill."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lumberviz.model.plan import Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log import sawline
from lumberviz.solver.log.aiming import axis_of
from lumberviz.solver.log.fences import saw_within
from lumberviz.solver.log.narrowing import Sawyer
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.terms import Terms
from lumberviz.solver.stem.appraisal import Appraisal
from lumberviz.solver.stem.problem import Problem

# Once so many logs have lost by the limits, others are taken to lose as their neighbours did.
_LOSSES_TO_GUESS = 8
# After so many, only the logs that have been put to the mill are left to choose from.
_MOST_LOSSES = 48


def needs_an_order(rules: Rules) -> bool:
    """Whether a pattern that the search finds may have no order of cuts."""
    return bool(rules.max_cut or rules.min_set or rules.min_face or rules.max_edge or rules.blades)


def gain_of(log: Log, rules: Rules) -> float:
    """What a log fetches, less what its boards would as chips."""
    return log.value - rules.chips * log.lumber_volume


class MillCheck:
    """Saws the logs of one `stem`, which has its bark on."""

    def __init__(self, problem: Problem, stem: Stem) -> None:
        self.problem, self._stem = problem, stem
        self._sawn: dict[Log, Log | None] = {}

    def can_saw(self, log: Log) -> bool:
        """Whether any order of cuts keeps the limits."""
        return Sawyer(self._stem, self.problem.rules).can_saw(log)

    def costed(self, log: Log) -> Log | None:
        """A log with the cost of the mill's order of cuts, if it has one."""
        sawyer = Sawyer(self._stem, self.problem.rules)
        return sawyer.costed(log) if sawyer.can_saw(log) else None

    def sawn(
        self,
        logs: Sequence[Log],
        prices: Sequence[Prices],
        bonus: Callable[[Log], float] = lambda _: 0.0,
    ) -> list[Log | None]:
        """Each log as it is, or else with the best pattern found that the mill can saw."""
        problem, tasks = self.problem, {}
        for log, own in zip(logs, prices, strict=True):
            if log in self._sawn:
                continue
            problem.threads.check()
            sawyer = Sawyer(self._stem, problem.rules)
            if sawyer.can_saw(log):
                self._sawn[log] = sawyer.costed(log)
            else:
                whole = log.start, log.end
                line = sawline.fit(problem.wood, whole, own, problem.threads.check, axis_of(log))
                tasks[log] = partial(self._again, sawyer, log, line, own, bonus)
        found = problem.threads.map(lambda task: task(), list(tasks.values()))
        self._sawn.update(zip(tasks, found, strict=True))
        return [self._sawn[log] for log in logs]

    def _again(
        self,
        sawyer: Sawyer,
        refused: Log,
        line: sawline.SawLine,
        prices: Prices,
        bonus: Callable[[Log], float],
    ) -> Log | None:
        rules, wood, halt = self.problem.rules, self.problem.wood, self.problem.threads.halt

        def worth(log: Log) -> float:
            return gain_of(log, rules) + bonus(log)

        def saw(terms: Terms, best: Log | None) -> Log:
            angle = (refused.rotation + 90) % 180 if terms.turned else refused.rotation
            whole = line.section(angle, rules.core, rules.symmetric)
            if terms.turned and prices.pins:
                return replace(refused, flitches=())
            floor = max(int(gain_of(best, rules) / prices.quantum), 0) if best else 0
            pattern = saw_within(line.berths.prices, whole, terms, 2 * wood.widest, halt, floor)
            if pattern is None:
                return replace(refused, flitches=())
            return line.log(prices, line.berths.sawn(pattern), angle)

        found = sawyer.narrowed(refused, saw, worth) or sawyer.pared(refused)
        return found if found and worth(found) > 0 else None


class Trials:
    """The share of its gain that each of an appraisal's candidates keeps on the mill.

    With no `mill`, each keeps all of it.
    """

    def __init__(self, appraisal: Appraisal, mill: MillCheck | None) -> None:
        self._appraisal, self._mill = appraisal, mill
        self._logs: dict[int, Log | None] = {}
        self._kept: dict[int, float] = {}
        self._shares: Floats | None = None

    @property
    def gains(self) -> Floats:
        """The appraisal's gains, less what the mill is known or thought to lose of them."""
        gains = self._appraisal.gains
        return gains if self._shares is None else gains * self._shares

    def hold(self, path: Sequence[int]) -> bool:
        """Put some candidates, whose gains are known, to the mill. Whether no gain changed."""
        appraisal, fresh = self._appraisal, [c for c in path if c not in self._logs]
        if self._mill is None or not fresh:
            return True
        problem, candidates, before = appraisal.problem, appraisal.candidates, self.gains[fresh]
        prices = [problem.curves[length].prices for length in candidates.lengths[fresh]]
        logs = appraisal.logs(fresh)
        for candidate, log, sawn in zip(fresh, logs, self._mill.sawn(logs, prices), strict=True):
            gain = gain_of(sawn, problem.rules) if sawn else 0.0
            self._logs[candidate] = sawn
            self._kept[candidate] = 1.0 if sawn is log else gain / appraisal.gains[candidate]
        self._spread()
        return bool(np.allclose(before, self.gains[fresh], rtol=1e-9, atol=0))

    def _spread(self) -> None:
        starts = self._appraisal.candidates.starts
        tried: Ints = np.array(sorted(self._kept))
        kept = np.array([self._kept[candidate] for candidate in tried.tolist()])
        losses = int((kept < 1 - 1e-9).sum())
        if self._shares is None and (kept == 1).all():
            return
        self._shares = np.full(len(starts), float(losses < _MOST_LOSSES))
        if _LOSSES_TO_GUESS <= losses < _MOST_LOSSES:
            self._shares = np.interp(starts, starts[tried], kept)
        self._shares[tried] = kept

    def logs(self, path: Sequence[int]) -> list[Log]:
        """These candidates as the mill saws them. Of those not yet tried, only any that it can."""
        if self._mill is None:
            return self._appraisal.logs(path)
        untried = self._appraisal.logs([c for c in path if c not in self._logs])
        tried = (self._logs.get(candidate) for candidate in path)
        return [*filter(None, tried), *filter(self._mill.can_saw, untried)]
