"""Runs the kernel that saws a section, in scratch space that no solve has to allocate again."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import Cancelled, InputError
from lumberviz.solver.kernels import records
from lumberviz.solver.kernels.flitching import saw
from lumberviz.solver.kernels.records import (
    OVER,
    UNDER,
    Bounds,
    Grid,
    Ints,
    Line,
    Shorts,
    Stacking,
    Task,
    Work,
)
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.tables import Tables

STATES = 6000
_CELLS = 1024
_BOXES = 16_384
_ROWS = 4000
_USUAL_STAGES = 3
_PLACES_PER_ITEM = 20
_LINKS = 2 * int(limits.DIAMETER / limits.SMALLEST_SIZE) + 100
_KEPT = 16
_idle: list[Work] = []


class Learnt:
    """The bounds on flitches that a task left. They hold for any range within its `shoulder`."""

    def __init__(self, task: Task, bounds: Bounds) -> None:
        self.shoulder, kinds = task.shoulder, len(task.kinds)
        self._counts = bounds.counts[:, :kinds].copy()
        used = records.CELL.itemsize // 8 * self._counts.max()
        # Records would be copied field by field, which is many times slower.
        self._cells = bounds.cells.view(np.int64)[:, :kinds, :used].copy()
        self._boxes = bounds.boxes[: bounds.box_count[0]].view(np.int64).copy()
        self.bytes = self._cells.nbytes + self._boxes.nbytes
        #: Whether they leave too little room to be cut finer.
        self.crowded = 2 * self._counts.max() > _CELLS or 2 * bounds.box_count[0] > _BOXES

    def restore(self, bounds: Bounds) -> None:
        """Put them in scratch space."""
        _, kinds, used = self._cells.shape
        bounds.counts[:, :kinds] = self._counts
        bounds.cells.view(np.int64)[:, :kinds, :used] = self._cells
        bounds.boxes.view(np.int64)[: len(self._boxes)] = self._boxes
        bounds.box_count[0] = self._boxes.nbytes // records.BOX.itemsize


def run(task: Task, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    """The task's best pattern above `floor`. None if a list outgrew the scratch space."""
    if not len(task.kinds) or task.reach <= 0:
        return no_pattern(tables, floor, 0)
    with _scratch(task) as work:
        return _sawn(task, work, tables, floor, halt)


def resume(
    task: Task, tables: Tables, floor: int, halt: Ints, learnt: Learnt | None
) -> tuple[Pattern | None, Learnt | None]:
    """Like `run`, from what was `learnt` with more room and no higher a floor.

    Also return what a task with still less room can start from.
    """
    with _scratch(task) as work:
        if learnt:
            learnt.restore(work.bounds)
            (low, high), (lowest, highest) = task.shoulder, learnt.shoulder
            task = task._replace(renews=OVER * (low > lowest) | UNDER * (high < highest))
        found = _sawn(task, work, tables, floor, halt)
        # A sift drops what cannot beat the task's own best, which less room may not allow.
        if found and found.score > floor and (task.hasty or task.nearer_pith_is_better):
            own = Learnt(task, work.bounds)
            learnt = learnt if own.crowded else own
        return found, learnt


@contextmanager
def _scratch(task: Task) -> Iterator[Work]:
    items, kinds = len(task.items), len(task.kinds)
    stages = max(task.stages, max(task.kinds["layers"].tolist()) + 1, _USUAL_STAGES)
    try:
        work = _idle.pop()
    except IndexError:
        work = _allocate(items, kinds, stages)
    room = len(work.stacking.order) >= _PLACES_PER_ITEM * items and len(work.behind) > stages
    if not room or len(work.stacking.scores) < kinds:
        work = _allocate(items, kinds, stages)
    work.line.full[0] = 0
    try:
        yield work
    finally:
        if len(_idle) < _KEPT:
            _idle.append(work)


def _sawn(task: Task, work: Work, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    score, bound, flitches, boards = saw(task, work, floor, halt)
    if halt[0]:
        raise Cancelled
    if work.line.full[0]:
        return None
    if boards > limits.BOARDS:
        raise InputError(f"one log would give more than the limit of {limits.BOARDS:,} boards")
    chain, shoulder = work.flitches[:flitches].copy(), int(work.stacking.highest_shoulder[0])
    return Pattern(score, bound, chain, work.boards[:boards].copy(), tables, shoulder=shoulder)


def no_pattern(tables: Tables, floor: int, bound: int) -> Pattern:
    """What there is to say where nothing scores above `floor`."""
    return Pattern(floor, bound, np.zeros(0, records.LINK), np.zeros(0, records.BOARD), tables)


def _aligned(count: int) -> Shorts:
    """Numbers that start where a line of the processor's cache does."""
    spare = np.empty(count + 32, dtype=np.int16)
    return spare[-spare.ctypes.data % 64 // 2 :][:count]


def _allocate(items: int, kinds: int, stages: int) -> Work:
    # Pages that are never written to take up no memory.
    def numbers(*shape: int) -> Ints:
        return np.empty(shape, dtype=np.int64)

    def line(streams: int, cells: int) -> Line:
        return Line(
            streams=np.empty(streams, records.STREAM),
            cells=np.empty(cells, records.CELL),
            states=np.empty((stages + 1, STATES), records.STATE),
            counts=numbers(stages + 1),
            chain=np.empty(_LINKS, records.LINK),
            full=full,
        )

    places, kinds, full = _PLACES_PER_ITEM * max(items, 256), max(kinds, 64), numbers(1)
    wide = 2 * _BOXES + stages
    return Work(
        line=line(3 * kinds + wide, kinds * (2 * _CELLS + 1) + wide),
        behind=np.empty((stages + 1, STATES), records.STATE),
        behind_counts=numbers(stages + 1),
        stacking=Stacking(
            line=line(places + 1, places + 1),
            places=np.empty(places, records.PLACE),
            order=numbers(places),
            half_free=numbers(4, STATES),
            half_score=numbers(4, STATES),
            scores=numbers(kinds),
            highest_shoulder=numbers(1),
        ),
        bounds=Bounds(
            cells=np.empty((2, kinds, _CELLS), records.CELL),
            counts=numbers(2, kinds),
            boxes=np.empty(_BOXES, records.BOX),
            box_count=numbers(1),
            centred=numbers(kinds),
        ),
        grid=Grid(
            rows=_aligned(_ROWS * records.LANES).reshape(_ROWS, records.LANES),
            tops=numbers(records.LANES),
            heights=numbers(places),
            worths=numbers(places),
        ),
        flitches=np.empty(_LINKS, records.LINK),
        boards=np.empty(limits.BOARDS + 1, records.BOARD),
    )
