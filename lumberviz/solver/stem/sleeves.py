"""Bounds on swept and oval logs, from straight sleeves that hold their patterns.

A board runs the whole log, so the pattern lies in its thinnest section, whatever the saw line. A
stem's sleeves all have one shape, so each that is sawn bounds all the thinner ones, of any length.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.sawline import TURNS
from lumberviz.solver.log.section import TINY, oval
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem

#: A pattern, and the angle that its log is turned by.
Sawn = tuple[Pattern, float]


class Sleeves:
    """The sleeve of each candidate. Those that are `tight` have no more to tell.

    An oval sleeve is searched as its logs are, so it ranks them but proves nothing.
    """

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        self._problem, self._lengths = problem, candidates.lengths
        first, second = problem.wood.table.both_diameters
        first, second = np.maximum(first, TINY), np.maximum(second, TINY)
        # A log with a round section is tried at other turns than an oval sleeve is.
        alike = (first > second).all() or (first < second).all()
        shape = float(np.median(second / first))
        steady = np.ptp(np.log(second / first)) < abs(np.log(shape))
        self._shape = shape if alike and steady else 1.0
        widths = np.maximum(first, second / self._shape)
        heights = problem.wood.table.heights
        least = bounds.least_between(heights, widths, candidates.starts, candidates.ends)
        self._widths = least.round(6) + 1e-5
        self._ratios = bounds.price_ratios(problem)
        self.tight = np.zeros(len(self._widths), dtype=bool)

    def task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        """A candidate's sleeve, and how to saw it."""
        width, halt = float(self._widths[candidate]), self._problem.threads.halt
        shape = width, width * self._shape
        return ("sleeve", shape), partial(_best_turn, self._prices(candidate), shape, halt)

    def learn(self, chosen: Sequence[int], sawn: Sequence[Sawn]) -> Floats:
        """The bounds on all candidates that follow from the sleeves of some."""
        most = np.full(len(self._widths), np.inf)
        for candidate, (pattern, angle) in zip(chosen, sawn, strict=True):
            width, length = self._widths[candidate], self._lengths[candidate]
            area = np.pi / 4 * width**2 * self._shape
            gain = self._prices(candidate).most_gain(pattern.bound, area)
            ratios = self._ratios[length][self._lengths]
            held = (self._widths <= width) & np.isfinite(ratios)
            most[held] = np.minimum(most[held], gain * ratios[held] if gain < np.inf else gain)
            least = min(self._least_width(pattern, angle), width)
            self.tight |= held & (self._lengths == length) & (self._widths >= least)
        return most

    def _prices(self, candidate: int) -> Prices:
        return self._problem.curves[self._lengths[candidate]].prices

    def _least_width(self, pattern: Pattern, angle: float) -> float:
        """That of a sleeve that still holds every corner of a pattern."""
        boards, items = pattern.boards, pattern.tables.items[pattern.boards["item"]]
        across = np.array([0, 1, 0, 1])[:, None] * items["dx"] + boards["x"]
        up = np.array([0, 0, 1, 1])[:, None] * items["dy"] + boards["y"]
        corners = (across + 1j * up) * pattern.tables.rounding.tick * np.exp(1j * np.radians(angle))
        return 2 * float(np.hypot(corners.real, corners.imag / self._shape).max(initial=0.0))


def _best_turn(prices: Prices, shape: tuple[float, float], halt: Ints) -> Sawn:
    # Only a pattern with a shoulder has no mirror image among its method's.
    lopsided = prices.catalogue.rules.sawing.shouldered
    count = 1 if shape[0] == shape[1] else TURNS if lopsided else TURNS // 2 + 1
    found: list[Sawn] = []
    core = prices.catalogue.rules.core
    for angle in sorted((180 * turn / TURNS for turn in range(count)), key=lambda a: a % 90 != 0):
        floor = max((pattern.score for pattern, _ in found), default=0)
        found.append((saw_section(prices, oval(*shape, angle, core), halt, floor), angle))
    best, angle = max(found, key=lambda sawn: sawn[0].score)
    return best._replace(bound=max(pattern.bound for pattern, _ in found)), angle
