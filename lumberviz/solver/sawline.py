"""From a stretch of stem to the sections that the saw sees: the saw line, and the turn."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lumberviz.model.stem import Stem
from lumberviz.solver.compiled import (
    CENTRE_X,
    CENTRE_Y,
    CHORD,
    REACH,
    SHEAR,
    Floats,
    inner_kernel,
    kernel,
)

TURNS = 8
_TINY = 1e-6
# Where an oval changes shape and place at once, the wood between two rows can fall a little short
# of what they have in common. Sections this close together, less this margin, make up for it.
_SAMPLE_GAP = 250.0
_MARGIN = 0.02
_NO_CORE = np.zeros((0, 3))


class Section(NamedTuple):
    """A log end-on in its saw frame, in millimetres. The fields are those of `compiled.Job`."""

    ellipses: Floats
    starts: Sequence[int] = (0, 1)
    core: Floats = _NO_CORE


def circle(diameter: float, core: float | None) -> Section:
    """The section of a straight, round log."""
    radius = max(diameter / 2, _TINY)
    knots = np.array([[0.0, 0.0, core / 2]]) if core else _NO_CORE
    return Section(np.array([[0.0, 0.0, radius, radius, 0.0]]), core=knots)


@dataclass(frozen=True)
class SawLine:
    """A log seen along the straight line that leaves it the most wood.

    Each of `stretches` is where boards of one length lie; the first is the whole log. `outlines`
    has, for each, the ellipses that limit it, as rows of x, y and the two radii.
    """

    axis_start: tuple[float, float]
    axis_end: tuple[float, float]
    stretches: list[tuple[float, float]]
    outlines: list[Floats]
    pith: Floats

    @property
    def key(self) -> bytes:
        """Equal for logs that saw alike."""
        return b"|".join(array.tobytes() for array in (*self.outlines, self.pith))

    def angles(self) -> list[float]:
        """The turns that are worth trying, in degrees, starting from the log's own long axis."""
        rows = np.concatenate(self.outlines)
        centres, oval = rows[:, :2], bool((rows[:, 2] != rows[:, 3]).any())
        if not oval and not centres.any():
            return [0.0]
        farthest = centres[np.argmax(np.hypot(*centres.T))]
        first = 0.0 if oval else math.degrees(math.atan2(farthest[1], farthest[0])) % 90
        across = _turned(centres, first)
        mirror = (np.abs(across).max(axis=0) < 10 * _TINY).any()
        turns = [180 * turn / TURNS for turn in range(TURNS // 2 + 1 if mirror else TURNS)]
        return [round(first + turn, 9) for turn in sorted(turns, key=lambda turn: turn % 90 != 0)]

    def section(self, angle: float, core: float | None, symmetric: bool) -> Section:
        """What the saw sees when its frame is turned anticlockwise by `angle` degrees."""
        groups = [_as_heights(outline, angle) for outline in self.outlines]
        knots = _knots(_turned(self.pith, angle), core / 2) if core else _NO_CORE
        if symmetric:
            signs = [(x, y) for x in (1, -1) for y in (1, -1)]
            groups = [_distinct([g * (x, y, 1, 1, x * y) for x, y in signs]) for g in groups]
            knots = _distinct([knots * (x, y, 1) for x, y in signs])
        starts = np.cumsum([0, *map(len, groups)]).tolist()
        return Section(np.concatenate(groups), starts, knots)


def fit(wood: Stem, start: float, end: float, short: Sequence[float] = ()) -> SawLine:
    """Fit the saw line to a log. Boards of the lengths `short` lie at its thicker end."""
    rows = _samples(wood, start, end)
    origin = rows[3:, 0]
    slope = (rows[3:, -1] - origin) / (end - start)
    outline = _outline(rows, start, origin, slope)
    if np.abs(outline[:, :2]).max() > 10 * _TINY:
        along = (rows[0] - start) / (end - start)
        tilt = np.zeros(4)
        _fit_tilt(outline, along, tilt)
        origin, slope = origin + tilt[2:], slope + tilt[:2] / (end - start)
    stretches = [(start, end)]
    for length in short:
        butt, top = (start, start + length), (end - length, end)
        stretches.append(top if wood.narrowest(*top) > wood.narrowest(*butt) else butt)
    outlines = [
        _limiting(_outline(_samples(wood, *stretch), start, origin, slope)) for stretch in stretches
    ]
    far = origin + slope * (end - start)
    pith = _outline(rows, start, origin, slope)[:, :2]
    return SawLine(
        (float(origin[0]), float(origin[1])),
        (float(far[0]), float(far[1])),
        stretches,
        outlines,
        pith,
    )


def _samples(wood: Stem, start: float, end: float) -> Floats:
    rows = wood.between(start, end)
    if not (wood.oval and wood.sweep > _TINY):
        return rows
    change = np.abs(np.diff(np.log((rows[1] + 1) / (rows[2] + 1))))
    heights = set(rows[0].tolist())
    for index in np.flatnonzero(change > 0.002):
        low, high = rows[0, index], rows[0, index + 1]
        count = max((high - low) / _SAMPLE_GAP * min(change[index] * 20, 1), change[index] * 50)
        heights.update(np.linspace(low, high, min(int(count), 30) + 2).tolist())
    rows = wood.at(sorted(heights))
    rows[1:3] -= 2 * _MARGIN
    return rows


def _outline(rows: Floats, start: float, origin: Floats, slope: Floats) -> Floats:
    centres = rows[3:].T - origin - np.outer(rows[0] - start, slope)
    return np.column_stack([_clean(centres), np.maximum(rows[1:3].T / 2, _TINY)])


def _clean(values: Floats) -> Floats:
    return np.where(np.abs(values) < 3 * _TINY, 0.0, values)


def _limiting(outline: Floats) -> Floats:
    """Without the ellipses that hold another whole."""
    kept: list[Floats] = []
    for row in outline[np.argsort(outline[:, 2] * outline[:, 3], kind="stable")]:
        if not any(
            math.hypot(*(row[:2] - other[:2]) / row[2:]) + max(other[2:] / row[2:]) <= 1
            for other in kept
        ):
            kept.append(row)
    return np.array(kept)


def _turned(points: Floats, angle: float) -> Floats:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return _clean(points @ np.array([[cos, -sin], [sin, cos]]))


def _as_heights(outline: Floats, angle: float) -> Floats:
    cos, sin = (round(f(math.radians(angle)), 15) for f in (math.cos, math.sin))
    a, b = outline[:, 2], outline[:, 3]
    ellipses = np.empty((len(outline), 5))
    ellipses[:, [CENTRE_X, CENTRE_Y]] = _turned(outline[:, :2], angle)
    ellipses[:, REACH] = reach = np.where(a == b, a, np.hypot(a * cos, b * sin))
    ellipses[:, CHORD] = a / reach * b
    ellipses[:, SHEAR] = (b * b - a * a) * sin * cos / reach**2
    return ellipses


def _distinct(parts: list[Floats]) -> Floats:
    return np.unique(np.concatenate(parts) + 0.0, axis=0)


def _knots(pith: Floats, radius: float) -> Floats:
    """Circles that together cover the core all along a wandering pith."""
    gaps = np.hypot(*np.diff(pith, axis=0).T)
    if not gaps.any():
        return np.array([[*pith[0], radius]])
    path = np.r_[0, np.cumsum(gaps)]
    places, spacing = np.linspace(0, path[-1], 24, retstep=True)
    xs, ys = (np.interp(places, path, pith[:, axis]) for axis in (0, 1))
    return np.column_stack([xs, ys, np.full(len(places), radius + spacing / 2)])


@kernel
def _fit_tilt(outline: Floats, along: Floats, tilt: Floats) -> None:
    """Tilt the line to make the common wood largest, and then move it to that wood's middle.

    Leave in `tilt` the rise in x and y over the log, and the shift. The logarithm of the area is
    concave in the tilt, so a compass search finds the top.
    """
    best, x, y = _common_wood(outline, along, 0.0, 0.0)
    step = 0.0
    for row in range(len(outline)):
        step = max(step, 2 * math.hypot(outline[row, 0], outline[row, 1]))
    # Searching along the sweep first keeps a log that bends in one plane in that plane.
    lean = 0.0
    for row in range(len(outline)):
        if 2 * math.hypot(outline[row, 0], outline[row, 1]) == step:
            lean = math.atan2(outline[row, 1], outline[row, 0])
    cos, sin = math.cos(lean), math.sin(lean)
    flat = True
    for row in range(len(outline)):
        flat &= abs(outline[row, 1] * cos - outline[row, 0] * sin) < 1e-5
    while step > 0.1:
        moved = False
        for way in range(0, 8, 4 if flat else 1):
            try_x = tilt[0] + step * math.cos(lean + way * math.pi / 4)
            try_y = tilt[1] + step * math.sin(lean + way * math.pi / 4)
            area, middle_x, middle_y = _common_wood(outline, along, try_x, try_y)
            if area > best * (1 + 1e-6):
                best, x, y, tilt[0], tilt[1], moved = area, middle_x, middle_y, try_x, try_y, True
        if not moved:
            step /= 2
    if flat:
        x, y = (x * cos + y * sin) * cos, (x * cos + y * sin) * sin
    tilt[2], tilt[3] = x, y


@inner_kernel
def _common_wood(
    outline: Floats, along: Floats, rise_x: float, rise_y: float
) -> tuple[float, float, float]:
    """The area and centroid of the wood common to all the sections, seen along a tilted line."""
    left, right = -math.inf, math.inf
    for row in range(len(outline)):
        centre = outline[row, 0] - rise_x * along[row]
        left, right = max(left, centre - outline[row, 2]), min(right, centre + outline[row, 2])
    area = moment_x = moment_y = 0.0
    strips = 48 if left < right else 0
    for strip in range(strips):
        x = left + (right - left) * (strip + 0.5) / strips
        low, high = -math.inf, math.inf
        for row in range(len(outline)):
            share = (x - outline[row, 0] + rise_x * along[row]) / outline[row, 2]
            half = outline[row, 3] * math.sqrt(max(1 - share * share, 0.0))
            centre = outline[row, 1] - rise_y * along[row]
            low, high = max(low, centre - half), min(high, centre + half)
        if high > low:
            area += high - low
            moment_x += (high - low) * x
            moment_y += (high - low) * (high + low) / 2
    if area == 0:
        return 0.0, 0.0, 0.0
    return area * (right - left) / strips, moment_x / area, moment_y / area
