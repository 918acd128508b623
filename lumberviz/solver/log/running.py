"""Runs the kernel that saws a section, in scratch space that no solve has to allocate again."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import Cancelled, InputError
from lumberviz.solver.kernels import records
from lumberviz.solver.kernels.flitching import saw
from lumberviz.solver.kernels.records import (
    OVER,
    UNDER,
    Bounds,
    Floats,
    Grid,
    Ints,
    Line,
    Records,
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
_KEPT, _CIRCLES = 16, 64
_NO_RADII = np.zeros(0)
_idle: list[Work] = []


class Learnt(Protocol):
    """Bounds on flitches, which hold for any range within `shoulder`."""

    @property
    def shoulder(self) -> tuple[int, int]:
        """The least and the greatest height."""

    @property
    def bytes(self) -> int:
        """The memory that they take."""

    def restore(self, task: Task, floor: int, work: Work) -> bool:
        """Put them in a task's scratch space. Return false if it has to start afresh."""


class _Left:
    """What a task has learnt."""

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

    def restore(self, task: Task, floor: int, work: Work) -> bool:
        bounds = work.bounds
        _, kinds, used = self._cells.shape
        bounds.counts[:, :kinds] = self._counts
        bounds.cells.view(np.int64)[:, :kinds, :used] = self._cells
        bounds.boxes.view(np.int64)[: len(self._boxes)] = self._boxes
        bounds.box_count[0] = self._boxes.nbytes // records.BOX.itemsize
        return True


def run(task: Task, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    """The task's best pattern above `floor`. None if a list outgrew the scratch space."""
    if not len(task.kinds) or task.reach <= 0:
        return no_pattern(tables, floor, 0)
    with _Scratch(task) as work:
        return next(iter(_sawn(task, work, tables, floor, halt)), None)


def run_circles(task: Task, tables: Tables, radii: Floats, floor: int, halt: Ints) -> list[Pattern]:
    """Like `run`, for a circle of each radius in place of the task's. It may stop short."""
    if not len(task.kinds):
        return []
    with _Scratch(task) as work:
        own = task._replace(ellipses=task.ellipses.copy(), spans=task.spans.copy())
        return _sawn(own, work, tables, floor, halt, radii)


def resume(
    task: Task, tables: Tables, floor: int, halt: Ints, learnt: Learnt | None
) -> tuple[Pattern | None, Learnt | None]:
    """Like `run`, from what was `learnt` with more room and no higher a floor.

    Also return what a task with still less room can start from.
    """
    with _Scratch(task) as work:
        if learnt and learnt.restore(task, floor, work):
            (low, high), (lowest, highest) = task.shoulder, learnt.shoulder
            task = task._replace(renews=OVER * (low > lowest) | UNDER * (high < highest))
        found = next(iter(_sawn(task, work, tables, floor, halt)), None)
        # A sift drops what cannot beat the task's own best, which less room may not allow.
        if found and found.score > floor and (task.hasty or task.nearer_pith_is_better):
            own = _Left(task, work.bounds)
            learnt = learnt if own.crowded else own
        return found, learnt


class _Scratch:
    """Lends scratch space that is large enough for a task."""

    def __init__(self, task: Task) -> None:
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
        self._work = work

    def __enter__(self) -> Work:
        return self._work

    def __exit__(self, *_: object) -> None:
        if len(_idle) < _KEPT:
            _idle.append(self._work)


def _sawn(
    task: Task, work: Work, tables: Tables, floor: int, halt: Ints, radii: Floats = _NO_RADII
) -> list[Pattern]:
    count = saw(task, work, floor, halt, radii)
    if halt[0]:
        raise Cancelled
    outcomes, shoulder = work.outcomes[:count].tolist(), work.stacking.highest_shoulder.item()
    chains = _copied(work.flitches[: sum(flitches for _, _, flitches, _ in outcomes)])
    laid, patterns = _copied(work.boards[: sum(boards for *_, boards in outcomes)]), []
    for score, bound, flitches, boards in outcomes:
        if boards > limits.BOARDS:
            raise InputError(f"one log would give more than the limit of {limits.BOARDS:,} boards")
        own = chains[:flitches], laid[:boards]
        patterns.append(Pattern(score, bound, *own, tables, (0.0, 0.0), shoulder))
        chains, laid = chains[flitches:], laid[boards:]
    return patterns


def _copied(rows: Records) -> Records:
    # `copy` would go field by field, which is many times slower.
    return np.frombuffer(bytearray(rows.tobytes()), rows.dtype)


def no_pattern(tables: Tables, floor: int, bound: int) -> Pattern:
    """What there is to say where nothing scores above `floor`."""
    return Pattern(floor, bound, np.zeros(0, records.LINK), np.zeros(0, records.BOARD), tables)


def aligned(*shape: int) -> Shorts:
    """Room for short numbers, which starts where a line of the processor's cache does."""
    spare = np.empty(math.prod(shape) + 32, dtype=np.int16)
    return spare[-spare.ctypes.data % 64 // 2 :][: math.prod(shape)].reshape(shape)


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
            rows=aligned(_ROWS, records.LANES),
            tops=numbers(records.LANES),
            heights=numbers(places),
            worths=numbers(places),
        ),
        flitches=np.empty(2 * _LINKS, records.LINK),
        boards=np.empty(limits.BOARDS + 1, records.BOARD),
        outcomes=np.empty(_CIRCLES, records.OUTCOME),
    )
