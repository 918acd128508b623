"""A bound on one log in a range of poses: where it starts, how it is turned, and its saw line.

Moving the saw line sideways only moves the pattern, so a line is known by its tilt, and the log's
slices are seen from the centre of any one of them.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lumberviz.model.runs import HAIR
from lumberviz.model.stem import Stem
from lumberviz.solver.kernels.records import OVAL, Floats, Ints
from lumberviz.solver.kernels.silhouettes import (
    LEVER,
    PLAY,
    RADIUS_X,
    RADIUS_Y,
    Berths,
    Rows,
    X,
    Y,
    outline,
    worth_of_wood,
)
from lumberviz.solver.kernels.tiles import FINE
from lumberviz.solver.kernels.tilting import fit_tilt
from lumberviz.solver.log.rasters import Rasters

Range = tuple[float, float]
# Radii grow by this much and the core shrinks, so that no rounding loses a board.
_SPARE = 1e-3
#: The sizes of raster, from the coarsest.
SIZES = (144, 216, 324, 486, 729)
_MOST_INNER_SLICES, _ENDS_PER_LOG, _ROUGH_ROWS, _REACHES_PER_OCTAVE = 7, 8, 48, 16
# Tilts are divided evenly up to about this share of the radius, and by their ratio beyond it.
_EVEN_TILT = 0.08
# A division of the tilts narrows them only across or up.
_TILT_WEIGHT = 0.7
# A finer raster has at most this share of the doubt. What it takes off counts so many times.
_FINER, _FINER_WEIGHT = 0.85, 2.5


class Poses(NamedTuple):
    """Ranges of a log's `start`, its `turn` in radians, and its tilt `across` and `up`.

    A tilt is how far the top moves against the butt, from the line that fits the log best. The log
    is upright if its `way_up` is 1, upside down if -1, and either if 0. It is seen from the slice
    numbered `pivot`, on a raster of the size numbered `level`. Any of those gives a true bound.
    """

    start: Range
    turn: Range
    way_up: int
    across: Range
    up: Range
    pivot: int
    level: int = 0


class Parts(NamedTuple):
    """Ranges that cover a wider one, and the share by which that one's bound may be too high."""

    each: list[Poses]
    doubt: float


class PosedLog:
    """The logs of one `length` whose start lies in a range. `every` has all of their poses.

    Short boards give up a `trim`, and without one all boards run the whole log. `core` is the
    diameter of the one round the centre.
    """

    def __init__(
        self,
        wood: Stem,
        starts: Range,
        length: float,
        rasters: Rasters,
        trim: float | None,
        core: float,
    ) -> None:
        self._wood, self._length, self._rasters = wood, length, rasters
        self._core = max(core / 2 - _SPARE, 0.0)
        spans = [
            (length, length) if trim is None else (span + trim, min(least + trim, length))
            for span, least in rasters.spans
        ]
        shortest = min(least for _, least in spans)
        rows = wood.between(starts[0], starts[0] + length).heights[1:-1] - starts[0]
        self._heights, self._berths = _berths(length, spans, rows)
        pivots = shortest, (shortest + length) / 2 if shortest < length else length / 2
        self._pivots = [int(abs(self._heights - own).argmin()) for own in pivots]
        self._views: dict[tuple[Range, int], Floats] = {}
        #: That of the line which leaves most wood, from the one between the ends' centres.
        self.tilt = self._best_tilt(starts[0])
        self._radius = float(wood.at(starts[0] + length / 2).both_diameters.max()) / 2 + _SPARE
        # Beyond this, the two ends of the shortest board cannot both be in the wood.
        most = (wood.widest + 4 * wood.sweep) * length / shortest + abs(self.tilt)
        way_up = 0 if rasters.shouldered else 1
        # A log that bends along one of its axes is its own mirror image, as most patterns are.
        mirrors = way_up and not np.ptp(wood.table.centres, axis=1).all()
        turn = 0.0, math.pi / 2 if mirrors else math.pi
        self.every = Poses(starts, turn, way_up, (-most, most), (-most, most), self._pivots[0])

    def most_gain(self, poses: Poses, halt: Ints) -> tuple[float, int]:
        """What no pattern beats in any of these poses, and the work that it took to show that."""
        slices = self._seen(poses.start, poses.pivot).copy()
        raster = self._rasters.raster(SIZES[poses.level], self._reach(slices, poses))
        slices[:, :LEVER] /= raster.step
        rows = Rows((raster.size + 2) * FINE, -raster.size / 2, 1 / FINE, 1.0)
        edges = self._outline(slices, poses, 1 / raster.step, rows)
        edges += raster.size / 2
        return self._rasters.most_gain(raster, edges, halt), raster.work

    def parts(self, poses: Poses) -> Parts:
        """These poses, divided along the range that adds most wood to the silhouettes of one."""
        start, turn, way_up, across, up, pivot, level = poses
        reach = self._reach(self._seen(start, pivot), poses)

        def worth(own: Poses) -> float:
            rows = Rows(_ROUGH_ROWS, -reach, 2 * reach / _ROUGH_ROWS, 0.0)
            edges = self._outline(self._seen(own.start, own.pivot), own, 1.0, rows)
            return worth_of_wood(edges, _ROUGH_ROWS, self._rasters.weights)

        def share(wider: Poses) -> float:
            return max(worth(wider) - least, 0.0) / whole if whole > 0 else 0.0

        x, y, angle = self._middle(across), self._middle(up), sum(turn) / 2
        one = Poses((start[0], start[0]), (angle, angle), way_up or 1, (x, x), (y, y), pivot)
        whole, least = worth(poses), worth(one)
        if across[1] - across[0] > up[1] - up[0]:
            tilts = [poses._replace(across=part) for part in ((across[0], x), (x, across[1]))]
        else:
            tilts = [poses._replace(up=part) for part in ((up[0], y), (y, up[1]))]
        ways = [
            (share(one._replace(turn=turn)), [poses._replace(turn=own) for own in _halves(turn)]),
            (_TILT_WEIGHT * share(one._replace(across=across, up=up)), tilts),
        ]
        if start[0] < start[1]:
            starts = [poses._replace(start=half) for half in _halves(start)]
            ways += [(share(one._replace(start=start)), starts)]
        if not way_up:
            ways += [(share(one._replace(way_up=0)), [poses._replace(way_up=n) for n in (1, -1)])]
        coarse = self._rasters.raster(SIZES[level], reach).doubt
        for finer in range(level + 1, len(SIZES)):
            if (fine := self._rasters.raster(SIZES[finer], reach).doubt) < _FINER * coarse:
                ways += [((coarse - fine) * _FINER_WEIGHT, [poses._replace(level=finer)])]
                break
        each = max(ways, key=lambda way: way[0])[1]
        if each is tilts:
            each = [min((own._replace(pivot=n) for n in self._pivots), key=worth) for own in each]
        return Parts(each, sum(way[0] for way in ways))

    def _middle(self, tilts: Range) -> float:
        even = _EVEN_TILT * self._radius
        return even * math.sinh(sum(math.asinh(end / even) for end in tilts) / 2)

    def _reach(self, slices: Floats, poses: Poses) -> float:
        """How far from the pivot's centre a board can lie, across or up. It is rounded up."""
        reach = np.maximum(slices[:, RADIUS_X], slices[:, RADIUS_Y]) + slices[:, PLAY]
        reach += np.hypot(slices[:, X], slices[:, Y])
        reach += abs(slices[:, LEVER]) * max(map(abs, (*poses.across, *poses.up)))
        most = np.where(self._berths.passed, reach, np.inf).min(axis=1).max()
        return 2 ** (math.ceil(math.log2(most) * _REACHES_PER_OCTAVE) / _REACHES_PER_OCTAVE)

    def _outline(self, slices: Floats, poses: Poses, scale: float, rows: Rows) -> Floats:
        tilts = (scale * end for end in (*poses.across, *poses.up))
        ranges = np.array([*poses.turn, poses.way_up, *tilts])
        spare = np.empty((len(slices) + 1, 4, rows.number))
        edges = np.empty((len(self._rasters.spans), 4, rows.number))
        outline(slices, self._berths, ranges, self._core * scale, rows, spare, edges)
        return edges

    def _best_tilt(self, start: float) -> complex:
        each, ovals = self._wood.at(start + self._heights), np.zeros(len(self._heights), OVAL)
        ovals["along"] = along = self._heights / self._length
        for field, own in (("x", each.xs), ("y", each.ys)):
            ovals[field] = own - own[0] - along * (own[-1] - own[0])
        ovals["radius_x"], ovals["radius_y"] = each.both_diameters / 2 + _SPARE
        return complex(*fit_tilt(ovals)[:2])

    def _seen(self, start: Range, pivot: int) -> Floats:
        """Slices that hold those of each log that starts in this range."""
        if (start, pivot) not in self._views:
            heights = self._heights
            # Between these starts, every size and offset changes evenly.
            corners = (self._wood.table.heights[:, None] - heights).ravel()
            starts = np.unique([*start, *corners[(start[0] < corners) & (corners < start[1])]])
            each = self._wood.at(starts[:, None] + heights)
            centres, levers = each.xs + 1j * each.ys, (heights - heights[pivot]) / self._length
            tilts = centres[:, -1:] - centres[:, :1] + self.tilt
            offsets = centres - centres[:, [pivot]] - tilts * levers
            x, y = ((own.max(axis=0) + own.min(axis=0)) / 2 for own in (offsets.real, offsets.imag))
            play = abs(offsets - x - 1j * y).max(axis=0)
            radii = each.both_diameters.max(axis=1) / 2 + _SPARE
            self._views[start, pivot] = np.column_stack([x, y, play, *radii, levers])
        return self._views[start, pivot]


def _halves(whole: Range) -> list[Range]:
    return list(pairwise((whole[0], sum(whole) / 2, whole[1])))


def _berths(length: float, spans: list[Range], rows: Floats) -> tuple[Floats, Berths]:
    """The heights of a log's slices, and which of them a run passes through, by where it ends.

    A run has a span, and a least length for each of its unbroken stretches.
    """
    # So many that a run passes through a slice wherever it ends between two of them.
    count = max(_ENDS_PER_LOG, math.ceil(3 * length / min(least for _, least in spans)))
    even = np.linspace(0, length, count + 1)
    ends = np.unique([length, *(min(span, length) for span, _ in spans)])
    gaps = abs(even[:, None] - ends).min(axis=1) > length / count / 2
    ends = np.union1d(ends, even[gaps & (even > ends[0])])
    if len(rows) > _MOST_INNER_SLICES:
        rows = np.linspace(0, length, _MOST_INNER_SLICES + 2)[1:-1]
    heights = np.unique([*ends, *(length - ends), *rows])
    numbers, passes = [], []
    for number, (span, least) in enumerate(spans):
        own = ends[ends >= span].tolist()
        for low, high in list(pairwise(own)) or [(length, length)]:
            passed = (high - least - HAIR <= heights) & (heights <= low + HAIR)
            # The first stretch of a run starts no later than a span before its end.
            passed |= (high - span - HAIR <= heights) & (heights <= least + HAIR)
            numbers.append(number)
            passes.append(passed)
    return heights, Berths(np.array(numbers, dtype=np.int64), np.array(passes))
