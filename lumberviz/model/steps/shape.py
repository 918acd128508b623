"""A log's shape over its bark, as the main saw meets it."""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import cached_property
from typing import Literal

import numpy as np

from lumberviz.model import outline
from lumberviz.model.log import Log
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.steps.cuts import UP, Box, Cut, Span, axis_of, bottom, span_of

_SAMPLES = 9
_LEAST_SWEEP = 5.0


class Shape:
    """The sections of a log in its saw frame. The log's pattern plays no part.

    It remembers what it has measured, so one shape is best kept for all the patterns of a log.
    """

    def __init__(self, stem: Stem, log: Log) -> None:
        self._stem, self._log = stem, log
        self._widths: dict[tuple[int, float, Span], Span] = {}
        self._reaches: dict[tuple[int, Span], Floats] = {}

    @property
    def key(self) -> Hashable:
        """Equal for the same wood in the same frame."""
        log = self._log
        return self._stem, log.start, log.end, log.axis_start, log.axis_end, log.rotation

    @cached_property
    def _sections(self) -> _Ellipses | _Traced:
        return (_Traced if self._stem.outline else _Ellipses)(self._stem, self._log)

    @cached_property
    def thickest(self) -> float:
        """The greatest diameter anywhere along the log."""
        if self._stem.outline:
            corners = np.array(self._stem.outline) @ (1, 1j)
            return float(abs(corners - corners[:, None]).max())
        return float(self._stem.between(self._log.start, self._log.end).both_diameters.max())

    def widths(self, axis: int, place: float, span: Span) -> Span:
        """The least and the most wood, along the log, on a line across coordinate `axis`."""
        if (key := (axis, place, span)) not in self._widths:
            low, high = self._sections.chords(axis, place, span)
            widths = np.fmax(high - low, 0)
            self._widths[key] = float(widths.min()), float(widths.max())
        return self._widths[key]

    def line(self, cut: Cut) -> list[Span]:
        """The ends of a cut's centre line, where the wood is widest."""
        place = (cut.low + cut.high) / 2
        low, high = self._sections.chords(cut.axis, place, cut.span)
        widest = np.fmax(high - low, 0).argmax()
        ends = np.clip(np.nan_to_num([low[widest], high[widest]]), *cut.span).tolist()
        return [(end, place) if cut.axis else (place, end) for end in ends]

    def reaches(self, box: Box, face: int) -> Floats:
        """How far a box's wood reaches towards a round face, at each section that has any."""
        span = span_of(box, 1 - axis_of(face))
        if (face, span) not in self._reaches:
            self._reaches[face, span] = self._sections.reaches(face, span)
        reaches = self._reaches[face, span]
        there = reaches[reaches > bottom(box, face)]
        return there if len(there) else np.array([max(bottom(box, face), 0.0)])

    def horns(self, face: int) -> Literal["", "up", "down", "sideways"]:
        """Which way the ends of a swept log point, with `face` up."""
        bow = self._sections.bow
        if math.hypot(*bow) < _LEAST_SWEEP:
            return ""
        if abs(bow[1 - axis_of(face)]) > abs(bow[axis_of(face)]):
            return "sideways"
        return "down" if bow @ UP[face] > 0 else "up"


class _Ellipses:
    def __init__(self, stem: Stem, log: Log) -> None:
        rows = stem.between(log.start, log.end).heights
        # A cut may be widest between two rows.
        heights = np.union1d(rows, np.linspace(log.start, log.end, _SAMPLES))
        centres, radii = (
            np.column_stack([np.interp(heights, rows, column) for column in table.T])
            for table in outline.ellipses(stem, log, log.start, log.end)
        )
        angle = math.radians(log.rotation)
        cos, sin = math.cos(angle), math.sin(angle)
        centres = centres @ np.array([[cos, -sin], [sin, cos]])
        a, b = radii.T
        self._centres, self._area = centres.T, a * b
        self._radii = np.hypot(a * cos, b * sin), np.hypot(a * sin, b * cos)
        self._shear = (b * b - a * a) * cos * sin
        along = ((heights - log.start) / log.length)[:, None]
        strays = centres - centres[0] * (1 - along) - centres[-1] * along
        self.bow: Floats = strays[np.hypot(*strays.T).argmax()]

    def _ends(self, axis: int, place: float | Floats) -> tuple[Floats, Floats]:
        radius = self._radii[axis]
        share = (place - self._centres[axis]) / radius
        middle = self._centres[1 - axis] + self._shear * share / radius
        half = self._area / radius * np.sqrt(np.where(abs(share) <= 1, 1 - share**2, np.nan))
        return middle - half, middle + half

    def chords(self, axis: int, place: float, span: Span) -> tuple[Floats, Floats]:
        low, high = self._ends(axis, place)
        return np.maximum(low, span[0]), np.minimum(high, span[1])

    def reaches(self, face: int, span: Span) -> Floats:
        axis, sign = axis_of(face), sum(UP[face])
        farthest = self._centres[1 - axis] + sign * self._shear / self._radii[axis]
        return sign * self._ends(1 - axis, np.clip(farthest, *span))[sign > 0]


class _Traced:
    """One outline all along. It need not be convex, and a hollow counts as wood."""

    def __init__(self, stem: Stem, log: Log) -> None:
        self._points = outline.sections(stem, log, np.array([log.start, log.end]))
        self._onward = np.roll(self._points, -1, axis=1)
        self.bow: Floats = np.zeros(2)

    def _meets(self, axis: int, place: float) -> Floats:
        """Where each side of each section crosses a line, or NaN."""
        here, after = self._points[..., axis] - place, self._onward[..., axis] - place
        crosses = (here <= 0) != (after <= 0)
        share = np.divide(here, here - after, out=np.full(here.shape, np.nan), where=crosses)
        return (self._points + (self._onward - self._points) * share[..., None])[..., 1 - axis]

    def chords(self, axis: int, place: float, span: Span) -> tuple[Floats, Floats]:
        meets = np.sort(self._meets(axis, place), axis=1)
        pairs = meets.shape[1] // 2 * 2
        low, high = np.maximum(meets[:, :pairs:2], span[0]), np.minimum(meets[:, 1::2], span[1])
        low, high = (np.where(low < high, end, np.nan) for end in (low, high))
        return np.fmin.reduce(low, axis=1), np.fmax.reduce(high, axis=1)

    def reaches(self, face: int, span: Span) -> Floats:
        axis = axis_of(face)
        across = self._points[..., 1 - axis]
        within = (span[0] <= across) & (across <= span[1])
        places = [np.where(within, self._points[..., axis], np.nan)]
        places += [self._meets(1 - axis, side) for side in span if math.isfinite(side)]
        reaches: Floats = np.fmax.reduce(sum(UP[face]) * np.hstack(places), axis=1)
        return reaches
