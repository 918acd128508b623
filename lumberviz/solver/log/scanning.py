"""The first bounds on a shoulder: the grid for the scan of all its heights, and scratch space."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lumberviz.model.errors import Cancelled
from lumberviz.solver.kernels import scan as kernel
from lumberviz.solver.kernels.records import FAR, PLACE, Floats, Ints, Task
from lumberviz.solver.kernels.scan import FULL, LANES, SLOTS, STEPS, Points, Scale, Sheets

# A step is up to so many times the finest, where that leaves less of the sizes over.
_COARSEST = 1.5
# With fewer steps to a board, or more kinds of flitch, a scan does not pay.
_FEWEST_STEPS, _MOST_KINDS = 4, 256
_SIZES_TRIED, _SPANS_PER_OCTAVE = 8, 8
_USUAL_KINDS, _PLACES_PER_ITEM, _KEPT = 64, 20, 16
_idle: list[Sheets] = []


class Slots(NamedTuple):
    """From `edges[n]` to just under `edges[n + 1]`, no shoulder gives a score above `bounds[n]`.

    The boards over one there reach no further left than `overhangs[n]`.
    """

    edges: Ints
    bounds: Ints
    overhangs: Ints

    def holding(self, height: int) -> int:
        """The number of a height's slot."""
        return int(self.edges.searchsorted(height, side="right")) - 1


def scan(task: Task, lowest: int, rise: int, any_cant: bool, halt: Ints) -> Slots | None:
    """Bounds on the shoulders from `lowest` to the bark. None for a task that no scan can bound.

    The lowest board over a shoulder is wood for a `rise` above it. Unless `any_cant` will do, only
    those patterns count that have such boards, and room for them to overhang the cant.
    """
    items, kinds, span = task.items, task.kinds, 2 * task.reach + task.kerf
    if task.stagger or len(kinds) > _MOST_KINDS:
        return None
    gap, up = int(kinds["gap"].max()), np.ones(len(kinds), dtype=np.int64)
    for cant in {*kinds["cant"].tolist()}:
        own = kinds[kinds["cant"] == cant]
        runs = {(first, gap): last for first, last, gap in own[["first", "last", "gap"]].tolist()}
        pitches = [items["dy"][first:last] + gap for (first, gap), last in runs.items()]
        up[kinds["cant"] == cant] = _step(np.concatenate(pitches), 2 * task.reach + gap)
    across = _step(kinds["width"][~kinds["over"]] + task.kerf, span)
    if not (across and up.all()):
        return None
    edges = lowest + (task.reach + 1 - lowest) * np.arange(SLOTS + 1) // SLOTS
    overhangs = np.minimum.accumulate(leftmost(task, edges[:-1] + rise)[::-1])[::-1].copy()
    density = float((items["score"] / items["dx"] / items["dy"]).max())
    point = int(density * math.pi * task.reach**2 / FULL) + 1
    points, sheets = np.empty(SLOTS, dtype=np.int64), _sheets(len(items), len(kinds))
    scale = Scale(
        across, up, point, edges, np.full(SLOTS, -FAR) if any_cant else overhangs, any_cant
    )
    kernel.scan(task._replace(shoulder=(lowest, task.reach)), scale, sheets, halt, points)
    if len(_idle) < _KEPT and len(kinds) <= _USUAL_KINDS:
        _idle.append(sheets)
    if halt[0]:
        raise Cancelled
    bounds = np.where(points < min(FULL, FAR // point), points * point, FAR)
    return Slots(edges, bounds, overhangs)


def leftmost(task: Task, heights: Ints) -> Ints:
    """No wood at or above each of these heights lies further left."""
    x, y, reach, chord, shear = task.ellipses.view(np.float64).reshape(-1, 5).T[:, :, None]
    tall = np.hypot(chord, shear * reach)
    share = np.clip((heights - y) / tall, -1.0, 1.0)
    lean, half = shear * reach**2 / tall, reach * chord / tall
    edge: Floats = lean * share - half * np.sqrt(1 - share**2)
    lefts = x + np.where(share <= -lean / reach, -reach, edge)
    sections = [lefts[a:b].max(axis=0) for a, b in pairwise(task.starts.tolist())]
    return np.floor(np.min(sections, axis=0)).astype(np.int64)


def _step(pitches: Ints, span: int) -> int:
    """A step that goes into a span at most `STEPS` times, and fits these well. 0 if none does."""
    octaves = math.ceil(math.log2(span + 1) * _SPANS_PER_OCTAVE + 1e-6) / _SPANS_PER_OCTAVE
    return _best_step(tuple(sorted({*pitches.tolist()})), math.ceil(2**octaves / STEPS))


@lru_cache(maxsize=256)
def _best_step(sizes: tuple[int, ...], finest: int) -> int:
    pitches, coarsest = np.array([n for n in sizes if n <= STEPS * finest]), finest * _COARSEST
    if not len(pitches) or pitches[0] < _FEWEST_STEPS * finest:
        return 0
    tried = pitches[:: -(-len(pitches) // _SIZES_TRIED)].tolist()
    steps = np.concatenate([p // np.arange(int(p / coarsest), p // finest + 1) for p in tried])
    # Each size loses what is left over, and the whole about a step at each end.
    losses = (pitches[:, None] % steps / pitches[:, None]).mean(axis=0) + 2 * steps / (
        STEPS * finest
    )
    return int(steps[losses.argmin()])


def _sheets(items: int, kinds: int) -> Sheets:
    try:
        sheets = _idle.pop()
        if len(sheets.row_of) >= items and len(sheets.flitches) >= kinds:
            return sheets
    except IndexError:
        pass

    def points(*shape: int) -> Points:
        """They start where a line of the processor's cache does."""
        spare = np.empty(math.prod(shape) + 32, dtype=np.uint16)
        return spare[-spare.ctypes.data % 64 // 2 :][: math.prod(shape)].reshape(shape)

    items = max(items, 256)
    return Sheets(
        places=np.empty(_PLACES_PER_ITEM * items, PLACE),
        row_of=np.empty((items, kernel.ROWS_PER_ITEM), dtype=np.int64),
        rows=points(kernel.ROWS_PER_ITEM * items, 3, LANES),
        spans=np.empty((kernel.ROWS_PER_ITEM * items, 3), dtype=np.int64),
        stacks=points(STEPS + 2, LANES),
        slabs=points(LANES),
        steps=np.empty(SLOTS, dtype=np.int64),
        flitches=points(max(kinds, _USUAL_KINDS), kernel.CELLS, SLOTS),
        lines=points(2, STEPS + 1, SLOTS),
    )
