"""Growth rings: on a log's end, and as the grain of a sawn face.

They are an illustration, the same in every log, and follow only its pith and its outline.
"""

from collections.abc import Sequence

import numpy as np
from contourpy import contour_generator

from lumberviz.model import outline
from lumberviz.model.plan import Log
from lumberviz.model.stem import Floats, Stem

# The width of each year's growth, from the pith out: quick in youth, with good and lean years.
_YEARS = np.array([5, 8, 9, 10, 8, 9, 6, 8, 9, 7, 4, 5, 7, 6, 7, 5, 3, 4, 5, 4, 3, 4, 3, 2.5])
RINGS = np.cumsum(_YEARS)[:-1] / _YEARS.sum()
_LATEWOOD = (0.2 * _YEARS[:-1] + 0.45) / _YEARS.sum()
_PLAIN = np.array([0.015, 0.1, 0.21, 0.31, 0.42, 0.51, 0.6, 0.68, 0.76, 0.83, 0.89, 0.95])
_ANGLES = np.linspace(0, 2 * np.pi, 97)
_RAYS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_STATIONS, _ALONG, _ACROSS = 13, 49, 17


def _wobble(angle: Floats, share: Floats) -> Floats:
    """How many times further out a ring lies than a true copy of the outline would."""
    waves = (
        0.05 * np.sin(2 * angle + 1 + 2 * share)
        + 0.04 * np.sin(3 * angle + 4 - 3 * share)
        + 0.022 * np.sin(5 * angle + 2 + 4 * share)
        + 0.012 * np.sin(9 * angle + 7 * share)
    )
    return 1 + waves * (1 - share)


def _reach(polygon: Floats, pith: Floats) -> Floats:
    """How far each ray from the pith runs before it first leaves a polygon."""
    start = polygon - pith
    side = np.roll(start, -1, axis=0) - start
    left = _RAYS[:, :1] * start[:, 1] - _RAYS[:, 1:] * start[:, 0] <= 0
    ray, edge = np.nonzero(left != np.roll(left, -1, axis=1))
    across = _RAYS[ray, 0] * side[edge, 1] - _RAYS[ray, 1] * side[edge, 0]
    area = start[edge, 0] * side[edge, 1] - start[edge, 1] * side[edge, 0]
    far = np.divide(area, across, out=np.zeros(len(ray)), where=across != 0)
    reach = np.full(len(_RAYS), np.inf)
    np.minimum.at(reach, ray[far > 0], far[far > 0])
    return np.where(np.isfinite(reach), reach, 1e-6)


class Rings:
    """The rings in an outline, which need not be convex, round a pith anywhere in it."""

    def __init__(self, polygon: Floats, pith: Floats) -> None:
        self.pith, self._reach = pith, _reach(polygon, pith)

    def at(self, shares: Floats) -> Floats:
        """Closed curves, each at a share of the way from the pith to the outline."""
        shares = shares[:, None]
        return self.pith + (shares * _wobble(_ANGLES, shares) * self._reach)[..., None] * _RAYS

    def plain(self) -> Floats:
        """A few true copies of the outline, as bands of no width."""
        curves = self.pith + (_PLAIN[:, None] * self._reach)[..., None] * _RAYS
        return np.stack([curves, curves], axis=1)

    def bands(self, every: int = 1) -> Floats:
        """The outer and the inner curve of the dark wood of every so many years."""
        outer, late = RINGS[::every], _LATEWOOD[::every] * every**0.7
        inner, bands = self.at(np.maximum(outer - late, 0)), self.at(outer)
        swell = 1 + 0.35 * np.sin(3 * _ANGLES + 40 * outer[:, None])
        return np.stack([bands, bands + (inner - bands) * swell[..., None]], axis=1)


def latewood(bands: Floats, limits: Sequence[float] | None = None) -> list[Floats]:
    """Bands as polygons, within a left, a bottom, a right and a top."""
    if limits is None:
        return list(np.concatenate([bands[:, 0], bands[:, 1, ::-1]], axis=1))
    held = np.clip(bands, limits[:2], limits[2:])
    steps = np.stack([bands[:, :, :-1], bands[:, :, 1:]])
    meets = (steps.max(axis=(0, 2)) > limits[:2]) & (steps.min(axis=(0, 2)) < limits[2:])
    rows, turns = np.nonzero(np.diff(meets.all(axis=2), axis=1, prepend=False, append=False))
    return [
        np.concatenate([held[row, 0, first : last + 1], held[row, 1, first : last + 1][::-1]])
        for row, first, last in zip(rows[::2], turns[::2], turns[1::2], strict=True)
    ]


def rings_at(stem: Stem, log: Log, height: float) -> Rings:
    """The rings of one section, in a log's saw frame."""
    return Rings(outline.section(stem, log, height), _piths(stem, log, np.array([height]))[0])


def _piths(stem: Stem, log: Log, heights: Floats) -> Floats:
    rows = stem.between(log.start, log.end).heights
    return np.column_stack([np.interp(heights, rows, own) for own in outline.pith(stem, log).T])


class Grain:
    """The rings all through a log, which show on a face as lines and arches."""

    def __init__(self, stem: Stem, log: Log) -> None:
        self._log, heights = log, np.linspace(log.start, log.end, _STATIONS)
        self._piths = _piths(stem, log, heights)
        sections = outline.sections(stem, log, heights)
        self._reaches = np.array([*map(_reach, sections, self._piths)])

    def lines(self, one: Floats, other: Floats) -> list[Floats]:
        """The grain of the face between two edges. Points are x, y and height."""
        edges = np.stack([one, other], axis=1)
        heights = np.linspace(one[0, 2], one[-1, 2], _ALONG)
        edges = _sampled(edges, np.interp(heights, one[:, 2], np.arange(len(one))))
        face = _sampled(edges.swapaxes(0, 1), np.linspace(0, 1, _ACROSS))
        ages = self._ages(face)
        contours = contour_generator(z=ages, line_type="Separate")
        levels = RINGS[(ages.min() < RINGS) & (ages.max() > RINGS)]
        found = [np.asarray(line) for level in levels for line in contours.lines(level)]
        if not found:
            return []
        along, across = np.concatenate(found).T
        ends = _sampled(edges, along)
        points = ends[:, 0] + (ends[:, 1] - ends[:, 0]) * across[:, None] / (_ACROSS - 1)
        return np.split(points, np.cumsum([len(line) for line in found])[:-1])

    def _ages(self, face: Floats) -> Floats:
        """At each point, the share of the way out that its ring lies."""
        along = np.clip((face[0, :, 2] - self._log.start) / self._log.length, 0, 1)
        stations = along * (_STATIONS - 1)
        x, y = np.moveaxis(face[..., :2] - _sampled(self._piths, stations), -1, 0)
        angle = np.arctan2(y, x) % (2 * np.pi)
        ray = np.minimum(angle / _ANGLES[1], len(_ANGLES) - 1.001)
        reaches, row, before = _sampled(self._reaches, stations), np.arange(_ALONG), ray.astype(int)
        reach = reaches[row, before] * (1 - ray % 1) + reaches[row, before + 1] * (ray % 1)
        share = np.hypot(x, y) / reach
        drift = np.sin(11 * along + 2 * angle) + 0.5 * np.sin(27 * along - 3 * angle + 5 * share)
        ages: Floats = share / _wobble(angle, np.minimum(share, 1))
        return ages + 0.011 * drift * np.sin(np.pi * along)


def _sampled(rows: Floats, places: Floats) -> Floats:
    """Rows at places between their indices."""
    before = np.minimum(places.astype(int), len(rows) - 2)
    share = (places - before).reshape(-1, *[1] * (rows.ndim - 1))
    return rows[before] * (1 - share) + rows[before + 1] * share
