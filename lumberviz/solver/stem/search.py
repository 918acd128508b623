"""The best logs of one sound stretch, sawing as few candidates as will prove them best."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.pins import CLEARANCE, Pins
from lumberviz.model.plan import Log
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log.pattern import Stretch
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.appraisal import Appraisal, RoundLogs, ShapedLogs
from lumberviz.solver.stem.around import RoundAround, ShapedAround, in_steps, is_hoped
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.candidates import Candidates, as_one_log, list_candidates
from lumberviz.solver.stem.glances import GlancedLogs, glances_pay
from lumberviz.solver.stem.mill_check import MillCheck, Trials
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.ranking import RankedLogs, is_ranked
from lumberviz.solver.stem.refining import refined
from lumberviz.solver.stem.short import ShortLogs
from lumberviz.solver.stem.sizes import SizeLimits

_REPORT_SECONDS = 0.12
_SWELL_ROUNDS = 24
# Logs that move on a swept or swelling stem of no regular shape are tried at this many places.
_EXTRA_PLACES = 32


class Bucking(NamedTuple):
    """Logs, and a bound on the gain of any others. It is infinite where nothing is proved."""

    logs: list[Log]
    bound: float


Report = Callable[[float, list[Log]], None]


class BuckingSearch:
    """Bucks on bounds, saws the logs of the best run, and repeats until that run is all sawn.

    Logs keep to `sizes`, and none disturbs `pins`. With a `mill`, each is one that it can saw. Logs
    are also tried at `hints`. Now and then `report` gets the share done and the best logs so far.
    """

    def __init__(
        self,
        problem: Problem,
        sizes: SizeLimits,
        mill: MillCheck | None,
        pins: Pins,
        hints: Sequence[float] = (),
        report: Report | None = None,
    ) -> None:
        self.problem, self._pins, self._hints, self._report = problem, pins, hints, report
        self._sizes, self._mill = sizes, mill
        self._round = problem.assumed.diameter_decides
        self._lengths = [curve.length + problem.rules.trim for curve in problem.curves]
        self._ratios = bounds.price_ratios(problem) if self._round else np.zeros((0, 0))
        self._richest = bounds.richest(problem)
        self._due = time.monotonic() + _REPORT_SECONDS

    def buck(self, stretch: Stretch) -> Bucking:
        """The best logs in a stretch."""
        assumed, rules = self.problem.assumed, self.problem.rules
        if rules.single_log:
            return self._whole(stretch)
        movable = not (assumed.butt_is_best or rules.step)
        if movable and self._round and assumed.thicker_is_better:
            return self._buck_swelling(stretch)
        spacing = max(50.0, round((stretch[1] - stretch[0]) / _EXTRA_PLACES, -2))
        extras = np.arange(*stretch, spacing).tolist() if movable else []
        candidates = self._candidates(stretch, extras=[*extras, *self._hints])
        logs, bound = self._sawn(candidates)
        after = {round(log.end + rules.crosscut, 6) for log in logs}
        if movable and not after <= {*candidates.places.tolist(), stretch[1] + rules.crosscut}:
            # A log that has moved may have others follow it at once, from places not yet tried.
            candidates = self._candidates(stretch, extras=[*extras, *self._hints, *after])
            logs, bound = self._sawn(candidates)
        proved = candidates.complete and not movable
        logs = refined(self.problem, self._mill, logs, candidates)
        if proved or movable or self._pins or not assumed.search_is_whole:
            return Bucking(logs, bound if proved else math.inf)
        overlapping = candidates.overlapping(rules.crosscut)
        if overlapping is None:
            return Bucking(logs, math.inf)
        at_best = self._appraise(overlapping)
        return Bucking(logs, self._best(at_best, Trials(at_best, None), report=False)[1])

    def unsawn(self, stretch: Stretch) -> Bucking:
        """A stretch with no logs."""
        return Bucking([], float(self._tails(np.array(stretch), np.array(stretch))[0]))

    def _whole(self, stretch: Stretch) -> Bucking:
        """The stretch as one log, sawn to the product length that pays most."""
        taken = self._as_one_log(stretch)
        bucking = self._sawn(taken)
        return bucking._replace(logs=refined(self.problem, self._mill, bucking.logs, taken))

    def _as_one_log(self, stretch: Stretch) -> Candidates:
        """A candidate for each length that fits, the longest first."""
        logs = as_one_log(stretch, self._lengths)
        return logs.only(self._sizes.takes(logs.starts, logs.ends))

    def _buck_swelling(self, stretch: Stretch) -> Bucking:
        """Where a stem swells, a log can gain by starting later than the one before it ends.

        A log that starts between two places is at best as thick as the wood from the second of
        them on. Bucking on that gives a bound, and shows between which places to look closer.
        """
        wood = self.problem.wood
        seeds = set(np.arange(*stretch, min(self._lengths)).tolist())
        bound = math.inf
        real = self._appraise(self._candidates(stretch, seeds))
        for _ in range(_SWELL_ROUNDS):
            candidates = real.candidates
            if not candidates.complete:
                break
            later = np.minimum(candidates.places[candidates.origins + 1], candidates.ends)
            diameters = bounds.least_diameters(wood, later, candidates.ends)
            at_best = self._round_logs(candidates, diameters)
            path, bound = self._best(at_best, Trials(at_best, None), report=False)
            real.settle(path.tolist())
            closer: set[float] = set()
            for log in path[real.gains[path] < at_best.gains[path]]:
                low, high = candidates.starts[log], later[log]
                rows = [height for height in wood.heights if low < height < high]
                last = stretch[1] - (candidates.ends[log] - low)
                if high - low > 1e-3:
                    closer.update(np.linspace(low, high, 5).round(4), rows[:3], [min(last, high)])
            finer = self._candidates(stretch, seeds | closer) if closer else None
            if finer is None or not finer.complete:
                break
            seeds |= closer
            real = self._appraise(finer)
        return Bucking(self._sawn(real.candidates).logs, bound)

    def _candidates(
        self,
        stretch: Stretch,
        seeds: Iterable[float] = (),
        extras: Iterable[float] = (),
    ) -> Candidates:
        rules, pins = self.problem.rules, self._pins
        step = (self.problem.wood.start, rules.step) if rules.step else None
        taken = [(cut, cut + rules.crosscut) for cut in pins.cuts]
        taken += [(log.start - rules.crosscut, log.end + rules.crosscut) for log in pins.logs]
        after = [high for _, high in taken if stretch[0] < high and not step]
        # On a swell or a bow, a log may gain by ending right at a pinned cut.
        before = [low - length for low, _ in taken for length in self._lengths if not step]
        extras = [*extras, *before]
        after += [z for z in self._sizes.seeds(self._lengths) if stretch[0] < z and not step]
        candidates = list_candidates(
            stretch, self._lengths, rules.crosscut, seeds=[*seeds, *after], extras=extras, step=step
        )
        starts, ends = candidates.starts, candidates.ends
        free = self._sizes.takes(starts, ends)
        for low, high in taken:
            free &= (ends <= low + 1e-6) | (starts >= high - 1e-6)
        for height in pins.uncut:
            free &= abs(ends - height) >= CLEARANCE
            free &= (abs(starts - height) >= CLEARANCE) | (starts == stretch[0])
        return candidates if free.all() else candidates.only(free)

    def _appraise(self, candidates: Candidates) -> Appraisal:
        if self.problem.rules.short_boards:
            ranked = is_ranked(self.problem, candidates)
            return (RankedLogs if ranked else ShortLogs)(self.problem, candidates)
        if not self._round:
            hoped = is_hoped(self.problem, candidates)
            return (ShapedAround if hoped else ShapedLogs)(self.problem, candidates)
        diameters = bounds.least_diameters(self.problem.wood, candidates.starts, candidates.ends)
        return self._round_logs(candidates, diameters)

    def _round_logs(self, candidates: Candidates, diameters: Floats) -> RoundLogs:
        kind = RoundAround if in_steps(self.problem) else RoundLogs
        kind = GlancedLogs if glances_pay(self.problem, candidates) else kind
        return kind(self.problem, candidates, diameters, self._ratios)

    def _tails(self, heights: Floats, places: Floats) -> Floats:
        """What roundwood gains from each height to the last place, if no pinned log is in it."""
        pinned = [log.end for log in self._pins.logs if places[0] < log.end <= places[-1]]
        return bounds.tails(self.problem, heights, places[-1]) * (
            heights >= max(pinned, default=0.0)
        )

    def _bucker(self, candidates: Candidates) -> Bucker:
        problem = self.problem
        most = self._richest * problem.wood.widest**2 * problem.wood.length
        places, ends = candidates.places, candidates.ends + problem.rules.crosscut
        return Bucker(candidates, self._tails(places, places), self._tails(ends, places), most)

    def _sawn(self, candidates: Candidates) -> Bucking:
        appraisal = self._appraise(candidates)
        trials = Trials(appraisal, self._mill)
        path, bound = self._best(appraisal, trials)
        return Bucking(trials.logs(path.tolist()), bound)

    def _best(
        self, appraisal: Appraisal, trials: Trials, report: bool = True
    ) -> tuple[Ints, float]:
        """The best run of candidates, and a bound on its gain."""
        known, bucker = appraisal.known, self._bucker(appraisal.candidates)
        while True:
            bound, path = bucker.best(trials.gains)
            if known[path].all() and trials.hold(path.tolist()):
                return path, bucker.best(appraisal.bounds)[0]
            appraisal.tighten(appraisal.to_saw(bucker, trials.gains, path))
            if report and self._report and time.monotonic() > self._due:
                sure, path = bucker.best(np.where(known, trials.gains, 0.0))
                done = max(float(known.mean()), min(sure / bound, 1.0) ** 40 if bound else 0.0)
                self._report(min(done, 1.0), trials.logs(path.tolist()))
                self._due = time.monotonic() + _REPORT_SECONDS
