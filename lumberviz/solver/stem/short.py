"""Logs with short boards, and what each that is sawn shows of the others."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import runs
from lumberviz.model.runs import HAIR
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import FAR, Floats
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.rows import Rows, spans_of_runs
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circles
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.appraisal import ShapedLogs
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.sleeves import Sawn

_MOST_SPANS, _MOST_BERTHS = 128, 2_000_000
# Circles grow by this much, so that no rounding loses a board.
_SPARE = 1e-7
# No pattern scores this much, so a search for one stops at its first bound.
_OUT_OF_REACH = FAR // 16
# With a shoulder, it stops once its bound is within this share of its best pattern.
_TOLERANCE = 0.012


class ShortLogs(ShapedLogs):
    """Logs with short boards. On a straight, round stem, each that is sawn bounds the others."""

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        super().__init__(problem, candidates)
        wood, starts, ends = problem.wood, candidates.starts, candidates.ends
        richest = np.array([curve.prices.richest for curve in problem.curves])[candidates.lengths]
        volumes = (wood.volume_below(ends) - wood.volume_below(starts)) * MM3_PER_M3
        self._cap(volumes * richest * (1 + 1e-6))
        assumed, families = problem.assumed, problem.curves[0].prices.families
        exact = assumed.search_is_whole and all(family.runs.complete for family in families)
        self._kinship = Kinship.of(problem, candidates, wood) if exact else None
        # A log's first bound is of use where it is a near one.
        near = assumed.nearer_pith_is_better or problem.rules.sawing.shouldered
        self._tight = np.ones(len(starts), dtype=bool)
        if self._kinship and near:
            self._tight[:] = self._kinship.parted

    def tighten(self, chosen: Sequence[int]) -> None:
        """Bound these candidates by their circles, or if that is done, saw them."""
        loose = [candidate for candidate in chosen if not self._tight[candidate]]
        if not loose:
            self.settle(chosen)
        for candidate, (pattern, _) in zip(loose, self._saw(loose, self._circles), strict=True):
            prices, area = self._curve(candidate).prices, float(self._areas[candidate])
            self._pass_on(candidate, prices.most_gain(pattern.bound, area))
        self._tight[loose] = True

    def settle(self, chosen: Sequence[int]) -> list[Pattern]:
        """Saw these candidates, and pass on what that shows to all the others."""
        patterns = super().settle(chosen)
        for sawn in chosen:
            self._pass_on(sawn, self.bounds[sawn])
        return patterns

    def _circles(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        """A circle for each span, which is far quicker to set up than the log's own berths."""
        assert self._kinship
        prices, spans = self._curve(candidate).prices, self._kinship.spans
        count = np.searchsorted(spans, prices.catalogue.room + HAIR)
        diameters = tuple((self._kinship.diameters[:count, candidate][::-1] + _SPARE).tolist())
        rows = Rows.of(prices, tuple((span,) for span in spans[:count][::-1].tolist()))
        section, halt = circles(diameters, self.problem.rules.core), self.problem.threads.halt
        floor = 0 if self.problem.rules.sawing.shouldered else _OUT_OF_REACH
        saw = partial(saw_section, rows.prices, section, halt, floor, tolerance=_TOLERANCE)
        return ("circles", rows.rooms, diameters), lambda: (saw(), 0.0)

    def _pass_on(self, sawn: int, bound: float) -> None:
        if self._kinship and bound < np.inf:
            most = self._kinship.passed_on(sawn, bound * (1 + 1e-9))
            self._cap(np.where(self._kinship.parted, np.inf, most))

    def _cap(self, most: Floats) -> None:
        lower = ~self.known & (most < self.bounds)
        self.gains[lower] = self.bounds[lower] = most[lower]
        self.known |= self.bounds <= 0


class Kinship(NamedTuple):
    """On a straight, round stem, a pattern of one log can be laid on another.

    Each place there takes the longest run that has as much wood. So a log gains at most what a
    sawn one does, times the most that any run can lose by that. `diameters[s, c]` is the wood that
    candidate c has for span s. One that is `parted` may hold a run on each side of a waist, and no
    one run stands for both.
    """

    spans: Floats
    ratios: Floats
    diameters: Floats
    parted: NDArray[np.bool_]

    @classmethod
    def of(
        cls, problem: Problem, candidates: Candidates, wood: Stem, losses: Floats | float = 0.0
    ) -> Kinship | None:
        """For candidates in a round `wood`, less `losses` of diameter. None if they are unlike."""
        prices, trim = problem.curves[0].prices, problem.rules.trim
        starts, ends = candidates.starts, candidates.ends
        spans = np.array(sorted({*spans_of_runs(prices), *prices.catalogue.lengths}))
        few = len(starts) > 1 and len(spans) <= min(_MOST_SPANS, _MOST_BERTHS // len(starts))
        if not (few and problem.assumed.thicker_is_better):
            return None
        ratios = _ratios(prices, spans)
        if not problem.assumed.prices_scale:
            ratios = np.where(ratios <= 1, 1.0, np.inf)
        own = np.array([_thickest(wood, starts, ends, span + trim) for span in spans])
        parted = wood.swells & (ends - starts > 2 * (spans[0] + trim) + HAIR)
        return cls(spans, ratios, np.where(own < 0, own, np.maximum(own - losses, 0.0)), parted)

    def passed_on(self, sawn: int, gain: float) -> Floats:
        """What each candidate gains at most, if the one that is `sawn` gains no more than this."""
        own = np.minimum.accumulate(self.diameters[:, sawn])
        held = np.searchsorted(-own, -self.diameters, side="right")
        each = np.take_along_axis(self.ratios, held, axis=1)
        ratios = each.max(axis=0, where=self.diameters >= 0, initial=0.0)
        most = np.full(len(ratios), np.inf)
        return np.multiply(ratios, gain, out=most, where=np.isfinite(ratios))


def _ratios(prices: Prices, spans: Floats) -> Floats:
    """`ratios[s, n]`: how many times a run of span s can outdo its like in the n shortest spans."""
    rows = Rows.of(prices, tuple((span,) for span in spans.tolist())).prices
    pieces = rows.catalogue.pieces
    alike = [name for name in pieces.dtype.names if name not in ("product", "section", "length")]
    numbers: dict[object, int] = {}
    shapes = [numbers.setdefault(shape, len(numbers)) for shape in pieces[alike].tolist()]
    gains = np.zeros((len(spans) + 1, len(numbers)))
    np.maximum.at(gains, (pieces["section"] + 1, shapes), rows.gains)
    within = np.maximum.accumulate(gains)
    with np.errstate(divide="ignore"):
        return np.array([(g[g > 0] / within[:, g > 0]).max(axis=1, initial=0) for g in gains[1:]])


def _thickest(wood: Stem, starts: Floats, ends: Floats, length: float) -> Floats:
    """The widest cylinder of a length in each log, or -1 where it is longer than the log."""
    lasts = np.maximum(ends - length, starts)
    best = bounds.least_diameters(wood, starts, starts + length)
    if wood.swells:
        peaks, least = runs.thicknesses(wood, (wood.start, wood.end), length)
        first, last = np.searchsorted(peaks, (starts, lasts))
        pairs = np.column_stack([first, last]).ravel()
        within = np.maximum.reduceat(np.r_[least.round(9), 0.0], pairs)[::2] * (first < last)
        best = np.max([best, within, bounds.least_diameters(wood, lasts, ends)], axis=0)
    return np.where(starts + length <= ends + HAIR, best, -1.0)
