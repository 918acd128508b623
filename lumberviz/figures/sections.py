"""The part of a log's section that lies in a block, as four arcs with sawn faces between them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import outline, polygons
from lumberviz.model.plan import Log
from lumberviz.model.stem import Floats, Stem

# A section is four arcs of so many points. Between two arcs lies a sawn face, or nothing.
ARC = 9
FAR = 1e7
_FLUSH, _SPECK = 1e-6, 2.0


class Wood:
    """A stem's sections in a log's saw frame."""

    def __init__(self, stem: Stem, log: Log) -> None:
        self._stem, self._log, angle = stem, log, np.radians(log.rotation)
        self.turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])

    def axis(self, heights: Floats) -> Floats:
        """The saw line, in the stem's frame."""
        log = self._log
        along = ((heights - log.start) / log.length)[..., None]
        return np.multiply(log.axis_start, 1 - along) + np.multiply(log.axis_end, along)

    def clipped(
        self, blocks: Floats, heights: Floats, count: int = ARC
    ) -> tuple[Floats, NDArray[np.bool_]]:
        """Elliptical sections within blocks. There is a row of heights for each block.

        Gives four arcs for each, anticlockwise, and whether there is wood.
        Along a quarter of an ellipse x and y each run one way, so a block keeps one stretch of it.
        """
        rows, shape = self._stem.at(heights.ravel()), (*heights.shape, 2)
        centre = (rows.centres.T.reshape(shape) - self.axis(heights)) @ self.turn
        radii = np.maximum(rows.both_diameters.T.reshape(shape) / 2, 1e-6)
        cos, sin = radii[..., :1] * self.turn[0], radii[..., 1:] * self.turn[1]
        reach, peak = np.hypot(cos, sin), np.arctan2(sin, cos)
        peak[..., 1] = peak[..., 0] + (peak[..., 1] - peak[..., 0]) % (2 * np.pi)
        low, high = blocks[:, None, :2, 0], blocks[:, None, :2, 1]
        # A coordinate is within the block between these two angles from its peak, either way.
        near, far = (np.arccos(np.clip((side - centre) / reach, -1, 1)) for side in (high, low))
        falling, rising = np.array([near, far]) + peak, peak - np.array([far, near])
        x_down, x_up = falling[..., 0], rising[..., 0] + 2 * np.pi
        y_up, y_down = rising[..., 1], falling[..., 1]
        xs = np.stack([x_down, x_down, x_up, x_up], axis=-1)
        ys = np.stack([y_up, y_down, y_down, y_up + 2 * np.pi], axis=-1)
        first, last = np.maximum(xs[0], ys[0]), np.minimum(xs[1], ys[1])
        curved = last > first + 1e-9
        angles = np.linspace(first, last, count, axis=-1)[..., None]
        each = np.s_[:, :, None, None]
        arcs = centre[each] + cos[each] * np.cos(angles) + sin[each] * np.sin(angles)
        outer = np.array([[1, 1], [0, 1], [0, 0], [1, 0]], dtype=bool)
        corners = np.where(outer, high[:, :, None], low[:, :, None]) + 0 * centre[:, :, None]
        unit = (corners - centre[:, :, None]) @ self.turn.T / radii[:, :, None]
        inside = (unit**2).sum(axis=-1) <= 1 + 1e-9
        points = np.concatenate([arcs[..., 0, :], arcs[..., -1, :], corners], axis=2)
        real = np.concatenate([curved, curved, inside], axis=2)[..., None]
        least, most = np.where(real, points, FAR).min(2), np.where(real, points, -FAR).max(2)
        square = np.where(outer, most[:, :, None], least[:, :, None])[..., None, :]
        there = real.max(axis=(2, 3))
        arcs = np.where(curved[..., None, None], arcs, square)
        arcs = np.where(there[..., None, None, None], arcs, np.clip(centre, low, high)[each])
        return arcs, there

    def traced(self, block: Floats) -> list[Floats]:
        """The parts of a traced outline that lie in a block, anticlockwise, the largest first."""
        section = outline.placed(self._stem, self._log, self._polygon, float(block[2].mean()))
        (left, right), (bottom, top) = block[:2]
        box = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
        return [p for p in polygons.overlap(section, box) if polygons.signed_area(p) > _SPECK]

    @property
    def _polygon(self) -> Floats:
        assert self._stem.polygon is not None
        return self._stem.polygon


def as_arcs(polygon: Floats, block: Floats) -> Floats:
    """A polygon in a block, from its right side anticlockwise. A face is a side's longest flat."""
    count, faces = len(polygon), []
    for axis, end in ((0, 1), (1, 1), (0, 0), (1, 0)):
        flush = np.abs(polygon[:, axis] - block[axis, end]) < _FLUSH
        flats = np.abs(np.roll(polygon, -1, axis=0) - polygon).sum(axis=1)
        flats *= flush & np.roll(flush, -1)
        corner = int((flats if flats.any() else polygon[:, axis] * (2 * end - 1)).argmax())
        faces.append((corner, (corner + int(flats.any())) % count))
    arcs = []
    for (_, first), (last, _) in zip(faces, [*faces[1:], faces[0]], strict=True):
        arcs.append(_thinned(polygon[(first + np.arange((last - first) % count + 1)) % count]))
    return np.array(arcs)


def _thinned(path: Floats) -> Floats:
    """`ARC` points of a path: its ends, and those that do most for its shape."""
    points, kept = path @ (1, 1j), [0, len(path) - 1]
    while len(kept) < ARC:
        after = np.searchsorted(kept, np.arange(len(path))).clip(1)
        one, other = (points[np.take(kept, after - back)] for back in (1, 0))
        detour = abs(points - one) + abs(points - other) - abs(other - one)
        kept = sorted([*kept, int(detour.argmax())])
    return path[kept]
