"""A log end-on, as polygons in its saw frame."""

import math

import numpy as np

from lumberviz.model import polygons
from lumberviz.model.log import Log
from lumberviz.model.stem import Floats, Sections, Stem

_ANGLES = np.linspace(0, 2 * np.pi, 180, endpoint=False)
_RAYS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def ellipses(stem: Stem, log: Log, start: float, end: float) -> tuple[Floats, Floats]:
    """The centres, from the saw line, and the radii of the sections between two heights.

    Of a stem with an outline, only the centres are true.
    """
    return _ellipses(stem.between(start, end), log)


def _ellipses(rows: Sections, log: Log) -> tuple[Floats, Floats]:
    along = ((rows.heights - log.start) / log.length)[:, None]
    axis = np.multiply(log.axis_start, 1 - along) + np.multiply(log.axis_end, along)
    return rows.centres.T - axis, np.maximum(rows.both_diameters.T / 2, 1e-6)


def turn(log: Log) -> Floats:
    """Points in the stem's frame, times this, are points in the saw frame."""
    cos, sin = math.cos(math.radians(log.rotation)), math.sin(math.radians(log.rotation))
    return np.array([[cos, -sin], [sin, cos]])


def _fine(corners: Floats) -> Floats:
    """The same polygon, with its long sides divided so that it has as many points as an ellipse."""
    sides = np.roll(corners, -1, axis=0) - corners
    lengths = np.hypot(*sides.T)
    counts = np.ceil(lengths / lengths.sum() * len(_RAYS)).astype(int)
    which = np.repeat(np.arange(len(corners)), counts)
    shares = (np.arange(len(which)) - (counts.cumsum() - counts)[which]) / counts[which]
    fine: Floats = corners[which] + sides[which] * shares[:, None]
    return fine


def placed(stem: Stem, log: Log, points: Floats, height: float) -> Floats:
    """Points that are given from the centre of the section at a height, in the saw frame."""
    return (_ellipses(stem.at(height), log)[0] + points) @ turn(log)


def unplaced(stem: Stem, log: Log, points: Floats, height: float) -> Floats:
    """The reverse of `placed`."""
    return points @ turn(log).T - _ellipses(stem.at(height), log)[0][0]


def marks(stem: Stem, log: Log, height: float) -> list[Floats]:
    """The marks at one height: segments, and convex polygons that reach beyond the bark."""
    return [placed(stem, log, shape, height) for shape in stem.mark_shapes]


def end_section(stem: Stem, height: float) -> Floats:
    """The outline at one height, in the coordinates of the pith."""
    if stem.outline:
        return np.array(stem.outline)
    return _RAYS * np.maximum(stem.at(height).both_diameters.T / 2, 1e-6)


def section(stem: Stem, log: Log, height: float) -> Floats:
    """The outline at one height."""
    return sections(stem, log, np.array([height]))[0]


def sections(stem: Stem, log: Log, heights: Floats) -> Floats:
    """The outlines at many heights."""
    centres, radii = _ellipses(stem.at(heights), log)
    if stem.polygon is not None:
        return (centres[:, None] + _fine(stem.polygon)) @ turn(log)
    return (centres[:, None] + _RAYS * radii[:, None]) @ turn(log)


def common(stem: Stem, log: Log, start: float | None = None, end: float | None = None) -> Floats:
    """The outline of what all sections between two heights share; by default, the whole log's."""
    centres, radii = ellipses(
        stem, log, log.start if start is None else start, log.end if end is None else end
    )
    if stem.polygon is not None:
        first, drift = stem.polygon + centres[0], centres[-1] - centres[0]
        shared = polygons.slid(first, drift) if np.hypot(*drift) > 1e-6 else [first]
        return _fine(shared[0]) @ turn(log) if shared else _RAYS * 0
    (x, y), (across, up) = (_RAYS @ turn(log).T).T, radii.T[..., None]
    x, y, off_x, off_y = x / across, y / up, centres[:, :1] / across, centres[:, 1:] / up
    a, b, c = x * x + y * y, x * off_x + y * off_y, off_x * off_x + off_y * off_y - 1
    reach = (b + np.sqrt(np.maximum(b * b - a * c, 0))) / a
    return _RAYS * np.maximum(reach.min(axis=0), 0)[:, None]


def pith(stem: Stem, log: Log) -> Floats:
    """Where the pith lies at each of the stem's rows in the log."""
    return (ellipses(stem, log, log.start, log.end)[0] + stem.pith_offset) @ turn(log)


def reaches(stem: Stem, log: Log, direction: tuple[int, int]) -> Floats:
    """How far the log reaches from the saw line in a direction, from its butt to its top."""
    centres, radii = ellipses(stem, log, log.start, log.end)
    way = turn(log) @ direction
    if stem.polygon is not None:
        return centres @ way + float((stem.polygon @ way).max())
    return centres @ way + np.hypot(*(radii * way).T)


def chord(outline: Floats, axis: int, place: float) -> tuple[float, float] | None:
    """Where the line with coordinate `axis` at `place` first enters and last leaves a polygon."""
    here = outline[:, axis] - place
    after = np.concatenate([here[1:], here[:1]])
    crossing = np.flatnonzero((here <= 0) != (after <= 0))
    if not len(crossing):
        return None
    first, second = outline[crossing, 1 - axis], outline[(crossing + 1) % len(here), 1 - axis]
    meets = first + (second - first) * here[crossing] / (here[crossing] - after[crossing])
    return float(meets.min()), float(meets.max())


def chords(outline: Floats, axis: int, places: Floats) -> tuple[Floats, Floats]:
    """`chord` at many places. Where a line misses, it enters at infinity."""
    closed = np.concatenate([outline, outline[:1]])
    along, across = closed[:, axis], closed[:, 1 - axis]
    before = along <= places[:, None]
    line, side = np.nonzero(before[:, :-1] != before[:, 1:])
    share = (places[line] - along[side]) / (along[side + 1] - along[side])
    meets = across[side] + (across[side + 1] - across[side]) * share
    first, last = np.full(len(places), np.inf), np.full(len(places), -np.inf)
    np.minimum.at(first, line, meets)
    np.maximum.at(last, line, meets)
    return first, last


def clipped(outline: Floats, left: float, bottom: float, right: float, top: float) -> Floats:
    """The part of a polygon that lies in a rectangle. Parts that fall apart are `joined`."""
    if len(outline) > 3 and not polygons.is_convex(outline):
        low = np.maximum((left, bottom), outline.min(axis=0) - 1)
        high = np.minimum((right, top), outline.max(axis=0) + 1)
        box = np.array([low, (high[0], low[1]), high, (low[0], high[1])])
        return polygons.joined(polygons.overlap(outline, box) if (low < high).all() else [])
    for axis, sign, limit in ((0, 1, left), (0, -1, right), (1, 1, bottom), (1, -1, top)):
        here = sign * (outline[:, axis] - limit)
        if not len(here) or here.min() >= 0:
            continue
        after, onward = np.roll(here, -1), np.roll(outline, -1, axis=0)
        crosses = (here >= 0) != (after >= 0)
        share = np.divide(here, here - after, out=np.zeros(len(here)), where=crosses)
        points = np.stack([outline, outline + (onward - outline) * share[:, None]], axis=1)
        outline = points[np.column_stack([here >= 0, crosses])]
    return outline
