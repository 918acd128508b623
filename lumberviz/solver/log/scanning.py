"""The first bounds on a shoulder: the grid for the scan of all its heights, and scratch space."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lumberviz.model.errors import Cancelled
from lumberviz.solver.kernels import scan as kernel
from lumberviz.solver.kernels.handing import Kept, Sieve, hand_down, keep
from lumberviz.solver.kernels.records import FAR, FULL, ITEM, KIND, LANES, PLACE, Ints, Task, Work
from lumberviz.solver.kernels.scales import SLOTS, STEPS, Scale
from lumberviz.solver.kernels.scan import Sheets
from lumberviz.solver.kernels.sections import find_leftmost
from lumberviz.solver.log.running import aligned

# A step is up to so many times the finest, where that leaves less of the sizes over.
_COARSEST = 1.5
# With fewer steps to a board, or more kinds of flitch, a scan does not pay.
_FEWEST_STEPS, _MOST_KINDS = 4, 256
_SIZES_TRIED, _SPANS_PER_OCTAVE = 8, 8
_USUAL_KINDS, _PLACES_PER_ITEM, _KEPT = 64, 20, 16
# Where more slots are left, few flitches can be dropped, and their many cells slow the search.
_MOST_PROMISING = 100
_EDGES, _ANY = np.arange(SLOTS + 1, dtype=np.int64), np.full(SLOTS, -FAR, dtype=np.int64)
_idle: list[Sheets] = []


class Slots(NamedTuple):
    """From `edges[n]` to just under `edges[n + 1]`, no shoulder gives a score above `bounds[n]`.

    The boards over one there reach no further left than `overhangs[n]`. The flitches are `kept`
    of the `promising` slots, which may beat the floor, unless those are many.
    """

    edges: list[int]
    bounds: list[int]
    overhangs: list[int]
    promising: list[int]
    kept: Kept | None

    def holding(self, height: int) -> int:
        """The number of a height's slot."""
        return bisect_right(self.edges, height) - 1


class Scanned(NamedTuple):
    """What a scan learnt of the flitches, for a range of shoulders that all may beat its floor."""

    slots: Slots
    shoulder: tuple[int, int]
    bytes: int = 0

    def restore(self, task: Task, floor: int, work: Work) -> bool:
        """Put in scratch space what may beat `floor`. Return false if nothing was learnt."""
        kept, (first, last) = self.slots.kept, map(self.slots.holding, self.shoulder)
        if kept is None:
            return False
        worths, totals = np.empty((2, kept.flitches.shape[1]), dtype=np.int64)
        lines = np.empty((task.stages + 2, STEPS + 1), dtype=np.int64)
        sieve = Sieve(worths, totals, lines[2:], lines[:2])
        return hand_down(task, kept, first, last, floor, sieve, work.bounds)


def scan(
    task: Task, lowest: int, rise: int, any_cant: bool, halt: Ints, floor: int
) -> Slots | None:
    """Bounds on the shoulders from `lowest` to the bark. None for a task that no scan can bound.

    The lowest board over a shoulder is wood for a `rise` above it. Unless `any_cant` will do, only
    those patterns count that have such boards, and room for them to overhang the cant.
    """
    items, kinds = task.items, task.kinds
    if task.stagger or len(kinds) > _MOST_KINDS:
        return None
    sizes = _sizes(kinds.tobytes(), items.tobytes(), task.kerf)
    span = 2 * task.reach
    ups = [_step(pitches, span + sizes.gap) for pitches in sizes.stacks]
    across = _step(sizes.widths, span + task.kerf)
    if not (across and all(ups)):
        return None
    up = np.array([ups[number] for number in sizes.numbers], dtype=np.int64)
    edges = lowest + (task.reach + 1 - lowest) * _EDGES // SLOTS
    overhangs = leftmost(task, edges[:-1] + rise)
    point = int(sizes.density * math.pi * task.reach**2 / FULL) + 1
    points, sheets = np.empty(SLOTS, dtype=np.int64), _sheets(len(items), len(kinds))
    scale = Scale(across, up, point, edges, _ANY if any_cant else overhangs, any_cant, sizes.twins)
    kernel.scan(task._replace(shoulder=(lowest, task.reach)), scale, sheets, halt, points)
    if halt[0]:
        raise Cancelled
    bounds = np.where(points < min(FULL, FAR // point), points * point, FAR)
    promising = (bounds > floor).nonzero()[0]
    kept = _kept(scale, sheets, promising) if len(promising) <= _MOST_PROMISING else None
    if len(_idle) < _KEPT and len(kinds) <= _USUAL_KINDS:
        _idle.append(sheets)
    return Slots(edges.tolist(), bounds.tolist(), overhangs.tolist(), promising.tolist(), kept)


def _kept(scale: Scale, sheets: Sheets, slots: Ints) -> Kept:
    firsts = sheets.firsts[: len(scale.up) + 1].copy()
    flitches = np.empty((len(slots), firsts[-1]), dtype=np.int16)
    keep(sheets.flitches, slots, flitches)
    return Kept(scale, firsts, slots.searchsorted(_EDGES), flitches)


class _Sizes(NamedTuple):
    """What a scan needs to know of its tables, whatever the section.

    Its grid has to fit the pitches `stacks[numbers[kind]]` upwards, and `widths` across. `density`
    is the greatest score by area.
    """

    stacks: list[tuple[int, ...]]
    numbers: list[int]
    widths: tuple[int, ...]
    gap: int
    density: float
    twins: Ints


@lru_cache(maxsize=_KEPT)
def _sizes(kinds_bytes: bytes, items_bytes: bytes, kerf: int) -> _Sizes:
    """Cants share one step, and other flitches another."""
    kinds, items = np.frombuffer(kinds_bytes, KIND), np.frombuffer(items_bytes, ITEM)
    rows, heights = items.tolist(), items["dy"].tolist()
    twins = np.full(len(kinds), -1, dtype=np.int64)
    pitches: dict[bool, set[int]] = defaultdict(set)
    plain: dict[Hashable, int] = {}
    fields = kinds[["width", "first", "last", "gap", "cant", "over", "under"]].tolist()
    for kind, (width, first, last, gap, cant, over, under) in enumerate(fields):
        pitches[cant].update(dy + gap for dy in heights[first:last])
        key = width, gap, cant, *rows[first:last]
        if not (over or under):
            plain[key] = kind
        elif under and key in plain:
            twins[kind] = plain.pop(key)
            twins[twins[kind]] = kind
    stacks = [tuple(sorted(own)) for own in pitches.values()]
    numbers = [[*pitches].index(cant) for cant in kinds["cant"].tolist()]
    widths = tuple(sorted({*(kinds["width"][~kinds["over"]] + kerf).tolist()}))
    density = float((items["score"] / items["dx"] / items["dy"]).max())
    return _Sizes(stacks, numbers, widths, int(kinds["gap"].max()), density, twins)


def leftmost(task: Task, heights: Ints) -> Ints:
    """No wood at or above each of these rising heights lies further left."""
    lefts = np.empty_like(heights)
    find_leftmost(task.ellipses, task.starts, heights, lefts)
    return lefts


def _step(pitches: tuple[int, ...], span: int) -> int:
    """A step that goes into a span at most `STEPS` times, and fits these well. 0 if none does."""
    octaves = math.ceil(math.log2(span + 1) * _SPANS_PER_OCTAVE + 1e-6) / _SPANS_PER_OCTAVE
    return _best_step(pitches, math.ceil(2**octaves / STEPS))


@lru_cache(maxsize=256)
def _best_step(sizes: tuple[int, ...], finest: int) -> int:
    pitches = np.array([n for n in sizes if n <= STEPS * finest], dtype=np.int64)
    coarsest = finest * _COARSEST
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
        if len(sheets.row_of) >= items and len(sheets.firsts) > kinds:
            return sheets
    except IndexError:
        pass

    items, kinds = max(items, 256), max(kinds, _USUAL_KINDS)
    return Sheets(
        places=np.empty(_PLACES_PER_ITEM * items, PLACE),
        row_of=np.empty((items, kernel.ROWS_PER_ITEM), dtype=np.int64),
        rows=aligned(kernel.ROWS_PER_ITEM * items, kernel.PARTS, LANES),
        spans=np.empty(kernel.ROWS_PER_ITEM * items, kernel.SPAN),
        stacks=aligned(STEPS + 2, LANES),
        slabs=aligned(LANES),
        steps=np.empty(SLOTS, dtype=np.int64),
        lasts=aligned(SLOTS),
        firsts=np.empty(kinds + 1, dtype=np.int64),
        flitches=aligned(kinds * kernel.CELLS, SLOTS),
        lines=aligned(2, STEPS + 1, SLOTS),
    )
