"""Runs the kernel that saws a section, in scratch space that no solve has to allocate again."""

from __future__ import annotations

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import Cancelled, InputError
from lumberviz.solver.kernels import records
from lumberviz.solver.kernels.flitching import saw
from lumberviz.solver.kernels.records import Bounds, Ints, Job, Line, Stacking, Work
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.tables import Tables

STATES = 6000
_CELLS = 1024
_BOXES = 16_384
_USUAL_STAGES = 3
_PLACES_PER_ITEM = 20
_LINKS = 2 * int(limits.DIAMETER / limits.SMALLEST_SIZE) + 100
_KEPT = 16
_idle: list[Work] = []


def run(job: Job, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    """The job's best pattern above `floor`. None if a list outgrew the scratch space."""
    if not len(job.kinds) or job.reach <= 0:
        return no_pattern(tables, floor, 0)
    items, kinds = len(job.items), len(job.kinds)
    stages = max(job.stages, int(job.kinds["layers"].max()) + 1, _USUAL_STAGES)
    try:
        work = _idle.pop()
    except IndexError:
        work = _allocate(items, kinds, stages)
    room = len(work.stacking.order) >= _PLACES_PER_ITEM * items and len(work.behind) > stages
    if not room or len(work.stacking.scores) < kinds:
        work = _allocate(items, kinds, stages)
    work.line.full[0] = 0
    try:
        score, bound, flitches, boards = saw(job, work, floor, halt)
        if halt[0]:
            raise Cancelled
        if work.line.full[0]:
            return None
        if boards > limits.BOARDS:
            raise InputError(f"one log would give more than the limit of {limits.BOARDS:,} boards")
        chain, shoulder = work.flitches[:flitches].copy(), int(work.stacking.highest_shoulder[0])
        return Pattern(score, bound, chain, work.boards[:boards].copy(), tables, shoulder=shoulder)
    finally:
        if len(_idle) < _KEPT:
            _idle.append(work)


def no_pattern(tables: Tables, floor: int, bound: int) -> Pattern:
    """What there is to say where nothing scores above `floor`."""
    return Pattern(floor, bound, np.zeros(0, records.LINK), np.zeros(0, records.BOARD), tables)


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
        flitches=np.empty(_LINKS, records.LINK),
        boards=np.empty(limits.BOARDS + 1, records.BOARD),
    )
