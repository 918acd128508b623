"""The best logs of one sound stretch, sawing as few candidates as will prove them best."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.pins import CLEARANCE, Pins
from lumberviz.model.plan import Log
from lumberviz.solver.appraisal import (
    STRAIGHT,
    Appraisal,
    Mill,
    RoundLogs,
    ShapedLogs,
    least_diameters,
    price_ratios,
)
from lumberviz.solver.bucking import Bucker, Candidates, list_candidates
from lumberviz.solver.compiled import Floats, Ints

_REPORT_SECONDS = 0.12
_SWELL_ROUNDS = 24
# Logs that move on a swept or swelling stem of no regular shape are tried at this many places.
_EXTRA_PLACES = 32


class Bucking(NamedTuple):
    """Logs, and a bound on the gain of any others. It is infinite where nothing is proved."""

    logs: list[Log]
    bound: float


Report = Callable[[float, list[Log]], None]


class Search:
    """Bucks on bounds, saws the logs of the best run, and repeats until that run is all sawn.

    No log disturbs `pins`. Logs are also tried at `hints`. Now and then `report` gets the share
    done and the best logs so far.
    """

    def __init__(
        self, mill: Mill, pins: Pins, hints: Sequence[float] = (), report: Report | None = None
    ) -> None:
        self.mill, self._pins, self._hints, self._report = mill, pins, hints, report
        wood, rules = mill.wood, mill.rules
        self.round = not (wood.oval or wood.sweep > STRAIGHT or rules.short_boards)
        self._swells = bool((np.diff(wood.table[1:3]) > 0).any())
        self._lengths = [shelf.catalogue.length + rules.trim for shelf in mill.shelves]
        self._ratios = price_ratios(mill.shelves) if self.round else np.zeros((0, 0))
        self._due = time.monotonic() + _REPORT_SECONDS

    def buck(self, stretch: tuple[float, float]) -> Bucking:
        """The best logs in a stretch."""
        wood, rules = self.mill.wood, self.mill.rules
        movable = (self._swells or wood.sweep > STRAIGHT) and not rules.step
        if movable and self.round and not rules.grid:
            return self._buck_swelling(stretch)
        spacing = max(50.0, round((stretch[1] - stretch[0]) / _EXTRA_PLACES, -2))
        extras = np.arange(*stretch, spacing).tolist() if movable else []
        candidates = self._candidates(stretch, extras=[*extras, *self._hints])
        appraisal = self._appraise(candidates)
        path, bound = self._best(appraisal)
        after = set((candidates.ends[path] + rules.crosscut).round(6).tolist())
        if movable and not after <= {*candidates.places.tolist(), stretch[1] + rules.crosscut}:
            # A log that has moved may have others follow it at once, from places not yet tried.
            candidates = self._candidates(stretch, extras=[*extras, *self._hints, *after])
            appraisal = self._appraise(candidates)
            path, bound = self._best(appraisal)
        proved = candidates.complete and not (movable or wood.oval or rules.grid)
        return Bucking(appraisal.logs(path.tolist()), bound if proved else math.inf)

    def whole(self, stretch: tuple[float, float]) -> Bucking:
        """The stretch as one log, sawn to the longest product length that gives anything."""
        start, end = stretch
        fitting = np.flatnonzero(np.array(self._lengths) <= end - start + 1e-6)
        ones = np.ones(len(fitting), dtype=np.int64)
        appraisal = self._appraise(
            Candidates(
                np.array(stretch),
                0 * ones,
                ones,
                fitting,
                np.full(len(ones), start),
                np.full(len(ones), end),
                True,
            )
        )
        for candidate in range(len(fitting)):
            appraisal.settle([candidate])
            gain = appraisal.gains[candidate] - self.mill.rules.cut_cost
            if gain > self._tails(np.array([start]), np.array(stretch))[0]:
                wood, rules = self.mill.wood, self.mill.rules
                proved = not (wood.oval or wood.sweep > STRAIGHT or rules.grid)
                bound = appraisal.bounds[candidate] - rules.cut_cost if proved else math.inf
                return Bucking(appraisal.logs([candidate]), bound)
        return Bucking([], 0.0)

    def _buck_swelling(self, stretch: tuple[float, float]) -> Bucking:
        """Where a stem swells, a log can gain by starting later than the one before it ends.

        A log that starts between two places is at best as thick as the wood from the second of
        them on. Bucking on that hope gives a bound, and shows between which places to look closer.
        """
        wood = self.mill.wood
        seeds = set(np.arange(*stretch, min(self._lengths)).tolist())
        bound = math.inf
        real = self._appraise(self._candidates(stretch, seeds))
        for _ in range(_SWELL_ROUNDS):
            candidates = real.candidates
            if not candidates.complete:
                break
            later = np.minimum(candidates.places[candidates.origins + 1], candidates.ends)
            diameters = least_diameters(wood, later, candidates.ends)
            hope = RoundLogs(self.mill, candidates, diameters, self._ratios)
            path, bound = self._best(hope, report=False)
            real.settle(path.tolist())
            closer: set[float] = set()
            for log in path[real.gains[path] < hope.gains[path]]:
                low, high = candidates.starts[log], later[log]
                rows = wood.table[0][(wood.table[0] > low) & (wood.table[0] < high)]
                last = stretch[1] - (candidates.ends[log] - low)
                if high - low > 1e-3:
                    closer.update(np.linspace(low, high, 5).round(4), rows[:3], [min(last, high)])
            finer = self._candidates(stretch, seeds | closer) if closer else None
            if finer is None or not finer.complete:
                break
            seeds |= closer
            real = self._appraise(finer)
        real = self._appraise(real.candidates)
        path, own_bound = self._best(real)
        return Bucking(real.logs(path.tolist()), max(bound, own_bound))

    def _candidates(
        self,
        stretch: tuple[float, float],
        seeds: Iterable[float] = (),
        extras: Iterable[float] = (),
    ) -> Candidates:
        rules, pins = self.mill.rules, self._pins
        step = (self.mill.wood.start, rules.step) if rules.step else None
        taken = [(cut, cut + rules.crosscut) for cut in pins.cuts]
        taken += [(log.start - rules.crosscut, log.end + rules.crosscut) for log in pins.logs]
        after = [high for _, high in taken if stretch[0] < high and not step]
        # On a swell or a bow, a log may gain by ending right at a pinned cut.
        before = [low - length for low, _ in taken for length in self._lengths if not step]
        extras = [*extras, *before]
        candidates = list_candidates(
            stretch, self._lengths, rules.crosscut, seeds=[*seeds, *after], extras=extras, step=step
        )
        if not pins:
            return candidates
        starts, ends = candidates.starts, candidates.ends
        free = np.ones(len(starts), dtype=bool)
        for low, high in taken:
            free &= (ends <= low + 1e-6) | (starts >= high - 1e-6)
        for height in pins.uncut:
            free &= abs(ends - height) >= CLEARANCE
            free &= (abs(starts - height) >= CLEARANCE) | (starts == stretch[0])
        return candidates.only(free)

    def _appraise(self, candidates: Candidates) -> Appraisal:
        if not self.round:
            return ShapedLogs(self.mill, candidates)
        diameters = least_diameters(self.mill.wood, candidates.starts, candidates.ends)
        return RoundLogs(self.mill, candidates, diameters, self._ratios)

    def _tails(self, heights: Floats, places: Floats) -> Floats:
        """What the wood from each height to the last place gains as roundwood instead of chips."""
        premium, wood = self.mill.rules.roundwood - self.mill.rules.chips, self.mill.wood
        if premium <= 0:
            return np.zeros(len(heights))
        above = np.maximum(wood.volume_below(places[-1]) - wood.volume_below(heights), 0.0)
        pinned = [log.end for log in self._pins.logs if places[0] < log.end <= places[-1]]
        return premium * above * (heights >= max(pinned, default=0.0))

    def _best(self, appraisal: Appraisal, report: bool = True) -> tuple[Ints, float]:
        """The best run of candidates, and a bound on its gain."""
        mill, candidates, known = self.mill, appraisal.candidates, appraisal.known
        opening = mill.rules.cut_cost
        richest = max(shelf.catalogue.density / shelf.catalogue.length for shelf in mill.shelves)
        most = richest * mill.wood.widest**2 * mill.wood.length
        if mill.rules.short_boards:
            most *= max(self._lengths) / min(self._lengths)
        places, ends = candidates.places, candidates.ends + mill.rules.crosscut
        bucker = Bucker(candidates, self._tails(places, places), self._tails(ends, places), most)
        while True:
            gains = appraisal.gains - opening
            hope, path = bucker.best(gains)
            unsawn = path[~known[path]].tolist()
            if not unsawn:
                return path, bucker.best(appraisal.bounds - opening)[0]
            idle = -len(unsawn) % mill.crew.size
            if idle:
                promise = np.where(known, -np.inf, bucker.through(gains))
                promise[unsawn] = -np.inf
                unsawn += [c for c in np.argsort(-promise)[:idle].tolist() if promise[c] > -np.inf]
            appraisal.settle(unsawn)
            if report and self._report and time.monotonic() > self._due:
                sure, path = bucker.best(np.where(known, appraisal.gains - opening, 0.0))
                done = max(float(known.mean()), (sure / hope) ** 40)
                self._report(min(done, 1.0), appraisal.logs(path.tolist()))
                self._due = time.monotonic() + _REPORT_SECONDS
