"""A bound on an oval stem that holds for any turn and any straight saw line.

A pattern lies in its log's top section, wherever the saw line runs. That ellipse is turned through
ranges of angle, each held by one slightly larger ellipse, and a range is halved while it promises
too much. Each section that is bounded so also bounds the thinner ones, of any length.
"""

from __future__ import annotations

import math

import numpy as np

from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import bound_ellipse
from lumberviz.solver.log.section import TINY, oval
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.search import Bucking, BuckingSearch

#: The bound is aimed this share above what the sections give when they are square to the saw.
TOLERANCE = 0.017
# Ranges of turn are first so narrow that they add this share to the area, and at last this one.
_FIRST_GROWTH, _LAST_GROWTH = 0.02, 0.005
_SLACK = 0.002
# A core makes each sawing ten times as slow, so all of those shares are this many times as large.
_ROUND_A_CORE = 2.0
#: Beyond so many sections, the rest are bounded by those.
_MOST_SECTIONS = 64
# Diameters grow by this much, so that no rounding loses a board.
_SPARE = 1e-5

Diameters = tuple[float, float]


def holding(diameters: Diameters, spread: float) -> Diameters:
    """An ellipse that holds this one at every turn of up to `spread` degrees either way.

    A point is inside where its quadratic form is at most 1, and this form is nowhere greater.
    """
    first, second = (diameter**-2 for diameter in diameters)
    mean, half, twice = (first + second) / 2, (first - second) / 2, math.radians(2 * spread)
    mean, half = mean - abs(half) * math.sin(twice), half * math.cos(twice)
    if spread >= 45 or mean <= abs(half):
        return max(diameters), max(diameters)
    return (mean + half) ** -0.5, (mean - half) ** -0.5


def _coarseness(prices: Prices) -> float:
    return 1.0 if prices.catalogue.assumptions.nearer_pith_is_better else _ROUND_A_CORE


def any_turn(prices: Prices, diameters: Diameters, floor: int, halt: Ints) -> int:
    """A score that no pattern beats at any turn. It is `floor`, or as near that as can be shown."""
    core, coarse = prices.catalogue.rules.core, _coarseness(prices)
    slack = int(floor * _SLACK * coarse)
    # The other turns are mirror images of these.
    ranges = [(0.0, 90.0)]
    while ranges:
        low, high = ranges.pop()
        middle, grown = (low + high) / 2, holding(diameters, (high - low) / 2)
        growth = math.prod(grown) / math.prod(diameters) - 1
        last = growth <= _LAST_GROWTH * coarse
        if growth <= _FIRST_GROWTH * coarse:
            most = bound_ellipse(prices, oval(*grown, middle, core), halt, floor, slack, not last)
            if last or most <= floor:
                floor = most
                continue
        ranges += [(low, middle), (middle, high)]
    return floor


class OvalSearch(BuckingSearch):
    """Finds no logs, only a bound. Its problem is an `oval_case`."""

    def _sawn(self, candidates: Candidates) -> Bucking:
        return Bucking([], _Sections(self.problem, candidates, self._bucker(candidates)).gain())


class _Sections:
    """The top sections of some candidates."""

    def __init__(self, problem: Problem, candidates: Candidates, bucker: Bucker) -> None:
        self._problem, self._lengths, self._bucker = problem, candidates.lengths, bucker
        tops = problem.wood.at(candidates.ends).both_diameters
        self._sizes = np.maximum(np.sort(tops, axis=0), TINY).round(6) + _SPARE
        self._areas = np.pi / 4 * self._sizes.prod(axis=0)
        densities = np.array([curve.prices.density for curve in problem.curves])
        self._by_area: Floats = self._areas * densities[self._lengths] * (1 + 1e-9)
        self._ratios = bounds.price_ratios(problem)

    def gain(self) -> float:
        """A bound on the gain of any run of them."""
        likely, sources = self._square()
        coarse = max(_coarseness(curve.prices) for curve in self._problem.curves)
        target = self._bucker.best(likely)[0] * (1 + TOLERANCE * coarse)
        # No run exceeds the target while each of its logs keeps within its share of the room.
        through, tasks = self._bucker.through(likely), []
        for source in np.unique(sources[sources >= 0]).tolist():
            best = float(through[sources == source].max())
            tasks.append((source, likely[source] * target / best if best > 0 else 0.0))
        most = self._by_area.copy()
        found = self._problem.threads.map(lambda task: self._any_turn(*task), tasks)
        for (source, _), gain in zip(tasks, found, strict=True):
            np.minimum(most, self._passed_on(source, gain), out=most)
        return self._bucker.best(most)[0]

    def _square(self) -> tuple[Floats, Ints]:
        """The most that each log gains square to the saw, and which section shows that."""
        likely, sources = self._by_area.copy(), np.full(len(self._lengths), -1)
        sawn: set[int] = set()
        while len(sawn) < _MOST_SECTIONS:
            path = [c for c in self._bucker.best(likely)[1].tolist() if c not in sawn]
            if not path:
                break
            sawn.update(path)
            for source, gain in zip(path, self._problem.threads.map(self._both, path), strict=True):
                most = self._passed_on(source, gain)
                sources[most < likely * (1 - 1e-6)] = source
                np.minimum(likely, most, out=likely)
        return likely, sources

    def _passed_on(self, source: int, gain: float) -> Floats:
        """What every log gains at most, if this one gains no more than `gain`."""
        ratios = self._ratios[self._lengths[source]][self._lengths]
        held = (self._sizes <= self._sizes[:, [source]]).all(axis=0) & np.isfinite(ratios)
        most = np.full(len(ratios), np.inf)
        return np.multiply(ratios, gain, out=most, where=held & (gain < np.inf))

    def _log(self, candidate: int) -> tuple[Prices, Diameters]:
        narrow, wide = self._sizes[:, candidate].tolist()
        return self._problem.curves[self._lengths[candidate]].prices, (wide, narrow)

    def _both(self, candidate: int) -> float:
        (prices, diameters), halt, score = self._log(candidate), self._problem.threads.halt, 0
        for angle in (0.0, 90.0):
            section = oval(*diameters, angle, self._problem.rules.core)
            score = bound_ellipse(prices, section, halt, score, 0, False)
        return prices.most_gain(score, float(self._areas[candidate]))

    def _any_turn(self, candidate: int, gain: float) -> float:
        prices, diameters = self._log(candidate)
        score = any_turn(prices, diameters, int(gain / prices.quantum), self._problem.threads.halt)
        return prices.most_gain(score, float(self._areas[candidate]))
