"""Bounds on a log that is sawn around, for all heights of the shoulder at once.

These are the paper's recursions on a grid, with every size rounded down and every worth rounded up.
One pass up a flitch gives its worth under each shoulder, and one pass across the log serves all
shoulders side by side. The inner loops have fixed lengths and short numbers, so they vectorise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.line import leads_into
from lumberviz.solver.kernels.places import list_places
from lumberviz.solver.kernels.records import Faces, Ints, Record, Records, Task

Points = NDArray[np.uint16]

#: The heights of the shoulder are parted into so many slots.
SLOTS = 256
#: The most steps of a grid, from bark to bark.
STEPS = 768
#: A flitch has one worth for so many steps across. That is a cell.
STEPS_PER_CELL = 3
CELLS = STEPS // STEPS_PER_CELL + 1
#: So many cells are stacked side by side.
LANES = 64
#: An item's further places in a cell are merged with the last of so many.
ROWS_PER_ITEM = 3
#: Worths are counted in points. One of so many stands for any greater number.
FULL = 2**15 - 1
LOW, HIGH, WORTH, PITCH = 0, 1, 2, 2


class Scale(NamedTuple):
    """Steps `across` the log and `up` each kind of flitch, and the score of one `point`.

    Slot n has the heights from `edges[n]` to just under `edges[n + 1]`. There, a cant whose left
    face is left of `overhangs[n]` does not count. Nor does a second face with no boards, unless it
    may be `bare`.
    """

    across: int
    up: Ints
    point: int
    edges: Ints
    overhangs: Ints
    bare: bool


class Sheets(NamedTuple):
    """Scratch space. `flitches[kind, cell, slot]` and `lines[stage % 2, step, slot]` are points.

    Row r of `rows` has, for each lane, the `LOW` and `HIGH` step at which a board may start, and
    its `WORTH`. `spans[r]` has the same steps for all lanes, and the board's `PITCH`. `row_of` has
    each item's rows. `stacks[step, lane]` has the points of the boards that leave that step free.
    """

    places: Records
    row_of: Ints
    rows: Points
    spans: Ints
    stacks: Points
    slabs: Points
    steps: Ints
    flitches: Points
    lines: Points


@kernel
def scan(task: Task, scale: Scale, sheets: Sheets, halt: Ints, most: Ints) -> None:
    """Put in `most` the points that no pattern beats, by slot. No flitch is wider than its kind."""
    for kind in range(len(task.kinds)):
        own = task.kinds[kind]
        cells = _cell(task, scale, own, _far_end(task, own), 0) + 1
        for first in range(0, cells if _far_end(task, own) >= 0 else 0, LANES):
            if halt[0]:
                return
            lanes = min(LANES, cells - first)
            rows = _list_rows(task, scale, sheets, kind, first, lanes)
            _stack(sheets, rows, (2 * task.reach + own.gap) // scale.up[kind])
            _read_off(task, scale, sheets, kind, first, lanes)
    last = (2 * task.reach + task.kerf) // scale.across
    sheets.lines[1, : last + 1] = 0
    for stage in range(task.stages):
        _fill(task, scale, sheets, stage, last)
    for slot in range(SLOTS):
        most[slot] = sheets.lines[(task.stages - 1) % 2, last, slot]


@inner_kernel
def _width(kind: Record) -> int:
    """The second face takes no room across."""
    return 0 if kind.over else int(kind.width)


@inner_kernel
def _far_end(task: Task, kind: Record) -> int:
    """How far from the saw line a flitch's middle can lie."""
    return int(task.reach - _width(kind) // 2)


@inner_kernel
def _mirrors(task: Task, kind: Record) -> bool:
    return task.halves_mirror and not kind.over


@inner_kernel
def _cell(task: Task, scale: Scale, kind: Record, middle: int, play: int) -> int:
    """The cell of the flitches whose middle is at `middle`, or up to `play` to the right of it."""
    away = max(middle, -middle - play) if _mirrors(task, kind) else middle + _far_end(task, kind)
    return int(max(away, 0) // (STEPS_PER_CELL * scale.across))


@inner_kernel
def _faces(task: Task, scale: Scale, kind: Record, cell: int) -> Faces:
    """Those of a cell's flitches. Cells overlap by a step."""
    low = cell * STEPS_PER_CELL * scale.across - (
        0 if _mirrors(task, kind) else _far_end(task, kind)
    )
    low, high = low - 1, low + (STEPS_PER_CELL + 1) * scale.across + 1
    if kind.over:
        return Faces(-2 * task.reach, -2 * task.reach, low, high)
    left, right = kind.width - kind.width // 2, kind.width // 2
    return Faces(low - left, high - left, low + right, high + right)


@inner_kernel
def _list_rows(task: Task, scale: Scale, sheets: Sheets, kind: int, first: int, lanes: int) -> int:
    """Put the places of some cells in rows, and return how many. The second face is upside down."""
    own, rows, count = task.kinds[kind], sheets.rows, 0
    per_step, per_point = 1 / scale.up[kind], 1 / scale.point
    sheets.row_of[own.first : own.last] = -1
    sheets.slabs[:] = 0
    for lane in range(lanes):
        faces, again = _faces(task, scale, own, first + lane), 0
        for index in range(list_places(task, sheets.places, own, faces, not own.over)):
            place = sheets.places[index]
            item, worth = task.items[place.item], min(int(place.worth * per_point) + 1, FULL)
            again = again + 1 if index and sheets.places[index - 1].item == place.item else 0
            if item.slab:
                sheets.slabs[lane] = max(sheets.slabs[lane], worth)
            if item.slab or place.worth <= 0:
                continue
            low, high = place.low, place.high
            if own.over:
                low, high = -high - item.dy, -low - item.dy
            low = int(max(low + task.reach - 0.5, 0.0) * per_step)
            high = int((min(high, task.reach - item.dy) + task.reach + 0.5) * per_step)
            row = sheets.row_of[place.item, min(again, ROWS_PER_ITEM - 1)]
            if row < 0:
                row = sheets.row_of[place.item, min(again, ROWS_PER_ITEM - 1)] = count
                rows[row, LOW], rows[row, HIGH], rows[row, WORTH] = FULL, 0, 0
                sheets.spans[row, LOW], sheets.spans[row, HIGH] = low, high
                sheets.spans[row, PITCH] = (item.dy + own.gap) // scale.up[kind]
                count += 1
            rows[row, LOW, lane] = min(rows[row, LOW, lane], low)
            rows[row, HIGH, lane] = max(rows[row, HIGH, lane], high)
            rows[row, WORTH, lane] = max(rows[row, WORTH, lane], worth)
            sheets.spans[row, LOW] = min(sheets.spans[row, LOW], low)
            sheets.spans[row, HIGH] = max(sheets.spans[row, HIGH], high)
    return count


@inner_kernel
def _stack(sheets: Sheets, rows: int, last: int) -> None:
    """YF, from the bark upwards, in blocks so short that no board in one follows another."""
    stacks, spans, block = sheets.stacks, sheets.spans, last + 1
    stacks[: last + 2] = 0
    for row in range(rows):
        block = min(block, spans[row, PITCH])
    for start in range(0, last + 1, block):
        stop = min(start + block, last + 1)
        for step in range(max(start, 1), stop):
            below, here = stacks[step - 1], stacks[step]
            for lane in range(LANES):
                here[lane] = min(max(here[lane], below[lane]), np.uint16(FULL))
        for row in range(rows):
            low, high, worth = (
                sheets.rows[row, LOW],
                sheets.rows[row, HIGH],
                sheets.rows[row, WORTH],
            )
            for step in range(max(start, spans[row, LOW]), min(stop, spans[row, HIGH] + 1)):
                here, above, at = stacks[step], stacks[step + spans[row, PITCH]], np.uint16(step)
                for lane in range(LANES):
                    fits = (low[lane] <= at) & (at <= high[lane])
                    above[lane] = max(above[lane], np.uint16(here[lane] + worth[lane] * fits))


@inner_kernel
def _read_off(task: Task, scale: Scale, sheets: Sheets, kind: int, first: int, lanes: int) -> None:
    """Note what some cells are worth at each slot, less their own cut."""
    own, steps = task.kinds[kind], sheets.steps
    for slot in range(SLOTS if first == 0 else 0):
        top = -scale.edges[slot] - task.kerf if own.over else task.reach
        top = min(scale.edges[slot + 1] - 1, top) if own.under else top
        steps[slot] = max(min(top, task.reach) + task.reach + own.gap, 0) // scale.up[kind]
    for lane in range(lanes):
        worths = sheets.flitches[kind, first + lane]
        if own.over or own.under:
            for slot in range(SLOTS):
                worths[slot] = sheets.stacks[np.uint64(steps[slot]), lane]
        else:
            worths[:] = max(sheets.stacks[steps[0], lane], sheets.slabs[lane])
        if task.cut:
            cut = np.uint16(min(task.cut // scale.point, FULL))
            for slot in range(SLOTS):
                worths[slot] -= min(worths[slot], cut) * (worths[slot] < FULL)


@inner_kernel
def _fill(task: Task, scale: Scale, sheets: Sheets, stage: int, last: int) -> None:
    """XF for one stage, from right to left. A step has the flitches that leave it free."""
    line, earlier = sheets.lines[stage % 2], sheets.lines[1 - stage % 2]
    optional = True
    for kind in range(len(task.kinds)):
        optional &= scale.bare or not (task.kinds[kind].over and task.kinds[kind].enters == stage)
    for step in range(last + 1):
        here, right = line[step], task.reach - step * scale.across
        for slot in range(SLOTS):
            here[slot] = earlier[step, slot] * optional
        for kind in range(len(task.kinds)):
            own = task.kinds[kind]
            enters, width = leads_into(own.enters, stage), _width(own)
            if not (enters or own.repeats >> stage & 1):
                continue
            pitch = 0 if own.over else (width + task.kerf) // scale.across
            face = right + pitch * scale.across
            if step < pitch or face - width < -task.reach:
                continue
            before = earlier[step - pitch] if enters else line[step - pitch]
            cell = _cell(task, scale, own, face - width // 2 - scale.across, scale.across)
            worths = sheets.flitches[kind, cell]
            if own.over:
                for slot in range(SLOTS):
                    total = (before[slot] + worths[slot]) * (worths[slot] > 0)
                    here[slot] = max(here[slot], np.uint16(total))
                continue
            for slot in range(_overhung(scale, face - width) if own.cant and own.under else SLOTS):
                here[slot] = max(here[slot], np.uint16(before[slot] + worths[slot]))
        behind = line[max(step - 1, 0)]
        for slot in range(SLOTS):
            here[slot] = min(max(here[slot], behind[slot]), np.uint16(FULL))


@inner_kernel
def _overhung(scale: Scale, face: int) -> int:
    """In how many slots, from the lowest, boards can overhang a cant with this left face."""
    low, high = 0, SLOTS
    while low < high:
        middle = (low + high) // 2
        if scale.overhangs[middle] <= face:
            low = middle + 1
        else:
            high = middle
    return low
