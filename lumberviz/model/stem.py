"""A stem: elliptical sections at given heights, linear in between."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lumberviz.model import limits, polygons
from lumberviz.model.errors import InputError
from lumberviz.model.marks import Mark, checked_marks, checked_point
from lumberviz.model.photo import Photo
from lumberviz.model.polygons import Point

Floats = NDArray[np.float64]


class Sections(NamedTuple):
    """Ellipses along a stem: their diameters along x and along y, and where their centres lie."""

    heights: Floats
    diameters: Floats
    diameters2: Floats
    xs: Floats
    ys: Floats

    @property
    def both_diameters(self) -> Floats:
        """A row for x and a row for y."""
        return np.array([self.diameters, self.diameters2])

    @property
    def mean_diameters(self) -> Floats:
        """The mean of the two, at each height."""
        return (self.diameters + self.diameters2) / 2

    @property
    def centres(self) -> Floats:
        """A row for x and a row for y."""
        return np.array([self.xs, self.ys])

    def take(self, which: slice | NDArray[np.intp]) -> Sections:
        """Some of the sections."""
        return Sections(*(field[which] for field in self))


@dataclass(frozen=True)
class Stem:
    """A stem from its butt to its top, in millimetres.

    `diameters` lie along x and `diameters2` along y; without the second the stem is round.
    `xs` and `ys` say where the centre lies. `culls` are (from, to) stretches of no use.

    An `outline` is the section all along. It sets the diameters, to that of a circle of its area,
    and the centre. The `pith` and the `marks` are placed in the outline's coordinates, or
    without one from the centre of each section. A `photo` is what the outline is traced on.
    """

    heights: Sequence[float]
    diameters: Sequence[float]
    diameters2: Sequence[float] | None = None
    xs: Sequence[float] | None = None
    ys: Sequence[float] | None = None
    culls: Sequence[tuple[float, float]] = ()
    name: str = ""
    species: str = ""
    _: KW_ONLY
    pith: Point | None = None
    outline: Sequence[Point] | None = None
    marks: Sequence[Mark] = ()
    photo: Photo | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "species", str(self.species).strip())
        count = len(self.heights)
        if count < 2:
            raise InputError("a stem needs at least two rows, one for each end")
        if count > limits.STEM_ROWS:
            raise InputError(f"a stem of {count:,} rows is above the limit of {limits.STEM_ROWS:,}")
        object.__setattr__(self, "marks", checked_marks(self.marks))
        if self.pith is not None:
            object.__setattr__(self, "pith", checked_point(self.pith, "pith"))
        if self.outline is not None:
            self._take_outline(polygons.simple_polygon(self.outline))
        for name, field, least, most in [
            ("heights", "height", 0.0, limits.LENGTH),
            ("diameters", "diameter", 0.0, limits.DIAMETER),
            ("diameters2", "diameter2", 0.0, limits.DIAMETER),
            ("xs", "x", -limits.OFFSET, limits.OFFSET),
            ("ys", "y", -limits.OFFSET, limits.OFFSET),
        ]:
            column = getattr(self, name)
            if column is None:
                continue
            if len(column) != count:
                raise InputError(f"there are {count} heights but {len(column)} {name}")
            checked = (limits.length(v, field, most, least, i) for i, v in enumerate(column))
            object.__setattr__(self, name, tuple(checked))
        for index in range(1, count):
            if self.heights[index] <= self.heights[index - 1]:
                here, before = (limits.worded(self.heights[i]) for i in (index, index - 1))
                raise InputError(
                    f"height {here} is not above the {before} before it",
                    index=index,
                    field="height",
                )
        object.__setattr__(self, "culls", tuple(sorted(checked_cull(*pair) for pair in self.culls)))

    def _take_outline(self, outline: tuple[Point, ...]) -> None:
        corners, count = np.array(outline), len(self.heights)
        across = polygons.greatest_diameter(corners)
        limits.length(across, "the outline's width", limits.DIAMETER, limits.THINNEST_STEM)
        xs, ys = ([place] * count for place in polygons.middle(corners))
        diameters = [polygons.round_diameter(corners)] * count
        taken = {"outline": outline, "diameters": diameters, "diameters2": None, "xs": xs, "ys": ys}
        for name, value in taken.items():
            object.__setattr__(self, name, value)

    @property
    def origin(self) -> Floats:
        """The centre of a section, in the coordinates of the pith and the marks."""
        return self.table.centres[:, 0] if self.outline else np.zeros(2)

    @cached_property
    def polygon(self) -> Floats | None:
        """The outline's corners, anticlockwise, from the centre of the section."""
        if self.outline is None:
            return None
        corners = np.array(self.outline) - self.origin
        return corners if polygons.signed_area(corners) > 0 else corners[::-1]

    @cached_property
    def pith_offset(self) -> Floats:
        """From the centre of any section to its pith."""
        return np.zeros(2) if self.pith is None else np.array(self.pith) - self.origin

    @cached_property
    def mark_shapes(self) -> tuple[Floats, ...]:
        """Each mark from the centre of any section: a segment, or a convex polygon."""
        x, y = self.origin + self.pith_offset
        reach = self.widest + float(np.hypot(*self.pith_offset))
        return tuple(mark.shape((x, y), reach) - self.origin for mark in self.marks)

    @property
    def start(self) -> float:
        """The height of the butt."""
        return self.heights[0]

    @property
    def end(self) -> float:
        """The height of the top."""
        return self.heights[-1]

    @cached_property
    def length(self) -> float:
        """From butt to top."""
        return self.end - self.start

    @cached_property
    def table(self) -> Sections:
        """The stem's own sections, with every field filled in."""
        zeros = [0.0] * len(self.heights)
        second = self.diameters2 or self.diameters
        columns = self.heights, self.diameters, second, self.xs or zeros, self.ys or zeros
        return Sections(*np.array(columns))

    @cached_property
    def widest(self) -> float:
        """The largest diameter anywhere."""
        if self.polygon is not None:
            return polygons.greatest_diameter(self.polygon)
        return float(self.table.both_diameters.max())

    @cached_property
    def oval(self) -> bool:
        """Whether any section is an ellipse with two different diameters."""
        return bool((self.table.diameters != self.table.diameters2).any())

    @cached_property
    def swells(self) -> bool:
        """Whether it anywhere gets thicker towards the top."""
        return bool((np.diff(self.table.both_diameters) > 0).any())

    @cached_property
    def sweep(self) -> float:
        """How far the centre strays from the straight line between the two ends."""
        if not (self.xs or self.ys):
            return 0.0
        share = (self.table.heights - self.start) / self.length
        centres = self.table.centres
        chord = centres[:, :1] + (centres[:, -1:] - centres[:, :1]) * share
        return float(np.hypot(*(centres - chord)).max())

    def at(self, heights: ArrayLike) -> Sections:
        """The sections at other heights."""
        where = np.array(heights, dtype=float, ndmin=1)
        known, diameters, diameters2, xs, ys = self.table
        first = np.interp(where, known, diameters)
        return Sections(
            where,
            first,
            np.interp(where, known, diameters2) if self.diameters2 else first.copy(),
            np.interp(where, known, xs) if self.xs else np.zeros(where.shape),
            np.interp(where, known, ys) if self.ys else np.zeros(where.shape),
        )

    def between(self, start: float, end: float) -> Sections:
        """The sections at two heights and at every row between them."""
        heights = self.heights
        return self.at(
            [start, *heights[bisect_right(heights, start) : bisect_left(heights, end)], end]
        )

    def narrowest(self, start: float, end: float) -> float:
        """The least mean diameter between two heights."""
        return float(self.between(start, end).mean_diameters.min())

    @cached_property
    def _volumes(self) -> Floats:
        """From the butt up to each row."""
        lows, highs = self.table.take(np.s_[:-1]), self.table.take(np.s_[1:])
        return np.concatenate([[0.0], np.cumsum(_frustums(lows, highs))])

    def volume_below(self, heights: ArrayLike) -> Floats:
        """Cubic metres from the butt up to each of `heights`."""
        ends = self.at(np.clip(heights, self.start, self.end))
        rows = np.searchsorted(self.table.heights, ends.heights, side="right") - 1
        return self._volumes[rows] + _frustums(self.table.take(rows), ends)

    def volume(self, start: float | None = None, end: float | None = None) -> float:
        """Cubic metres between two heights, or of the whole stem."""
        if start is None and end is None:
            return float(self._volumes[-1])
        ends = [self.start if start is None else start, self.end if end is None else end]
        low, high = self.volume_below(ends)
        return float(high - low)

    def sound_stretches(self) -> list[tuple[float, float]]:
        """What is left when the culls are cut out."""
        stretches, start = [], self.start
        for low, high in (*self.culls, (self.end, self.end)):
            if min(low, self.end) > start:
                stretches.append((start, min(low, self.end)))
            start = max(start, high)
        return stretches

    def under_bark(self, thickness: float, share: float = 0.0) -> Stem:
        """The wood inside bark that is `thickness` + `share` x diameter thick on each side."""
        if not thickness and not share:
            return self

        def peel(table: Sections) -> Floats:
            return table.both_diameters * (1 - 2 * share) - 2 * thickness

        peeled = peel(self.table)
        inner = None
        if self.outline:
            inner = polygons.shrunk(np.array(self.outline), thickness + share * self.diameters[0])
        if inner is not None:
            pith = self.origin + self.pith_offset
            return replace(self, outline=inner.tolist(), pith=pith.tolist())
        if self.outline or peeled.min(axis=0).max() <= 0 < self.widest:
            raise InputError(
                f"bark {limits.worded(thickness + share * self.widest)} thick on each side leaves "
                f"no wood in a stem of {limits.worded(self.widest)}",
                field="bark",
            )
        # Where the wood runs out between two rows it needs a row of its own, or the
        # straight line to a diameter of zero would pass through bark.
        heights = set(self.heights)
        for row in peeled:
            for i in np.flatnonzero(row[:-1] * row[1:] < 0).tolist():
                gap = self.heights[i + 1] - self.heights[i]
                heights.add(round(self.heights[i] + gap * row[i] / (row[i] - row[i + 1]), 6))
        table = self.at(sorted(heights))
        first, second = np.maximum(peel(table), 0)
        return self.reshaped(table._replace(diameters=first, diameters2=second))

    def reshaped(self, table: Sections) -> Stem:
        """This stem with another `table`. Columns that say nothing are left out."""
        heights, first, second, xs, ys = (column.tolist() for column in table)
        return replace(
            self,
            heights=heights,
            diameters=first,
            diameters2=second if second != first else None,
            xs=xs if any(xs) else None,
            ys=ys if any(ys) else None,
        )


def log_stem(top: float, butt: float, length: float) -> Stem:
    """A single log, from its two end diameters and its length."""
    ends = [
        limits.length(d, "diameter", limits.DIAMETER, limits.THINNEST_STEM) for d in (butt, top)
    ]
    return Stem(
        (0, limits.length(length, "length", limits.LENGTH, limits.SHORTEST_STEM)), ends, name="Log"
    )


def outline_stem(outline: Sequence[Point], length: float) -> Stem:
    """A single log whose section is a polygon all along."""
    length = limits.length(length, "length", limits.LENGTH, limits.SHORTEST_STEM)
    return Stem((0, length), (0, 0), name="Log", outline=outline)


def checked_cull(start: float, end: float) -> tuple[float, float]:
    """A stretch of no use, which must run upwards."""
    low, high = (limits.length(height, "cull", limits.LENGTH) for height in (start, end))
    if high <= low:
        raise InputError(
            f"a cull from {limits.worded(low)} to {limits.worded(high)} must end above its start",
            field="cull",
        )
    return low, high


def _frustums(low: Sections, high: Sections) -> Floats:
    """Volumes between pairs of sections. Area is quadratic in height, so this is exact."""
    middle = (low.diameters + high.diameters) * (low.diameters2 + high.diameters2)
    areas = low.diameters * low.diameters2 + middle + high.diameters * high.diameters2
    return np.pi / 24 * areas * (high.heights - low.heights) / 1e9
