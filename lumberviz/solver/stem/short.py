"""Logs with short boards, and what each that is sawn shows of the others."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lumberviz.model import runs
from lumberviz.model.runs import HAIR
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.rows import Rows, spans_of_runs
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.appraisal import ShapedLogs
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem

_MOST_SPANS, _MOST_BERTHS = 128, 2_000_000


class ShortLogs(ShapedLogs):
    """On a straight, round stem, a pattern of one log can be laid on another.

    Each place there takes the longest run that has as much wood. So a log gains at most what a
    sawn one does, times the most that any run can lose by that.
    """

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        super().__init__(problem, candidates)
        wood, starts, ends = problem.wood, candidates.starts, candidates.ends
        richest = np.array([curve.prices.richest for curve in problem.curves])[candidates.lengths]
        volumes = (wood.volume_below(ends) - wood.volume_below(starts)) * MM3_PER_M3
        self._cap(volumes * richest * (1 + 1e-6))
        self._spans = spans = _spans(problem, len(starts))
        if len(spans):
            trim = problem.rules.trim
            self._ratios = _ratios(problem.curves[0].prices, spans)
            self._diameters = np.array([_thickest(wood, starts, ends, s + trim) for s in spans])
            # Where there is room for a run on each side of a waist, no one run stands for both.
            self._parted = wood.swells & (ends - starts > 2 * (spans[0] + trim) + HAIR)

    def settle(self, chosen: Sequence[int]) -> list[Pattern]:
        """Saw these candidates, and pass on what that shows to all the others."""
        patterns = super().settle(chosen)
        for sawn in chosen if len(self._spans) else ():
            own = np.minimum.accumulate(self._diameters[:, sawn])
            held = np.searchsorted(-own, -self._diameters, side="right")
            each = np.take_along_axis(self._ratios, held, axis=1)
            ratios = each.max(axis=0, where=self._diameters >= 0, initial=0.0)
            if not self.problem.assumed.prices_scale:
                ratios = np.where(ratios <= 1, 1.0, np.inf)
            usable = np.isfinite(ratios) & ~self._parted
            most = np.full(len(ratios), np.inf)
            self._cap(np.multiply(ratios, self.bounds[sawn] * (1 + 1e-9), out=most, where=usable))
        return patterns

    def _cap(self, most: Floats) -> None:
        lower = ~self.known & (most < self.bounds)
        self.gains[lower] = self.bounds[lower] = most[lower]
        self.known |= self.bounds <= 0


def _spans(problem: Problem, logs: int) -> Floats:
    """Those of all boards and runs, from the shortest up. None if no log can bound another."""
    prices, assumed = problem.curves[0].prices, problem.assumed
    spans = sorted({*spans_of_runs(prices), *prices.catalogue.lengths})
    exact = assumed.search_is_whole and all(family.runs.complete for family in prices.families)
    few = logs > 1 and len(spans) <= min(_MOST_SPANS, _MOST_BERTHS // logs)
    return np.array(spans if exact and few and assumed.thicker_is_better else [])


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
