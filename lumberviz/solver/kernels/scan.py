"""Bounds on a log that is sawn around, for all heights of the shoulder at once.

These are the paper's recursions on a grid, with every size rounded down and every worth rounded up.
One pass up a flitch gives its worth under each shoulder, and one pass across the log serves all
shoulders side by side. Both work on rows of short numbers, sixteen at a time.
"""

from __future__ import annotations

from typing import NamedTuple

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.lanes import (
    if_above,
    larger,
    plus,
    raise_row,
    row,
    set_row,
    spread,
    turn_square,
)
from lumberviz.solver.kernels.line import leads_into
from lumberviz.solver.kernels.places import list_places
from lumberviz.solver.kernels.records import (
    FULL,
    LANES,
    Faces,
    Ints,
    Record,
    Records,
    Shorts,
    Task,
    record,
)
from lumberviz.solver.kernels.scales import (
    BARRED,
    SLOTS,
    STEPS,
    STEPS_PER_CELL,
    Scale,
    cell_at,
    course,
    far_end,
    first_middle,
    is_optional,
    last_for_cant,
    last_step,
)

#: The most cells of a kind, with room for a row of lanes to spill past them.
CELLS = STEPS // STEPS_PER_CELL + LANES
#: An item's further places in a cell are merged with the last of so many.
ROWS_PER_ITEM = 3
#: A board has so many rows. They hold the lowest and the highest step at which it may start in
#: each lane, its worth, and the most that those which it leads are worth.
PARTS = 4
_LOW, _HIGH, _WORTH, _DEAREST = range(PARTS)
#: A board takes `pitch` steps. It may start from `low` to `high` in some lane, and from `sure_low`
#: to `sure_high` in all that it has. Its `leader` is the first of that pitch, which others may have
#: `joined`.
SPAN = record(whole="pitch low high sure_low sure_high leader", flags="joined")
# So many rows hold one number for each slot.
_ROWS = SLOTS // LANES


class Sheets(NamedTuple):
    """Scratch space. `lines[stage % 2, step, slot]` are points.

    So are `flitches[firsts[kind] + cell, slot]`. Each board has its `rows` and one of `spans`, and
    `row_of` has each item's boards. `stacks[step, lane]` has the points of the boards that leave
    that step free. A slot's shoulder is at one of `steps`, and its cant ends by one of `lasts`.
    """

    places: Records
    row_of: Ints
    rows: Shorts
    spans: Records
    stacks: Shorts
    slabs: Shorts
    steps: Ints
    lasts: Shorts
    firsts: Ints
    flitches: Shorts
    lines: Shorts


@kernel
def scan(task: Task, scale: Scale, sheets: Sheets, halt: Ints, most: Ints) -> None:
    """Put in `most` the points that no pattern beats, by slot. No flitch is wider than its kind."""
    sheets.firsts[0] = 0
    for kind in range(len(task.kinds)):
        span = far_end(task, task.kinds[kind]) - first_middle(task, task.kinds[kind])
        cells = max(span // (STEPS_PER_CELL * scale.across) + 1, 0)
        sheets.firsts[kind + 1] = sheets.firsts[kind] + cells
    for kind in range(len(task.kinds)):
        own, cells = task.kinds[kind], sheets.firsts[kind + 1] - sheets.firsts[kind]
        if scale.twins[kind] > kind:
            continue
        _find_shoulders(task, scale, sheets, kind)
        for first in range(0, cells, LANES):
            if halt[0]:
                return
            lanes, top = min(LANES, cells - first), (2 * task.reach + own.gap) // scale.up[kind]
            _stack(sheets, _list_rows(task, scale, sheets, kind, first, lanes), top)
            _read_off(task, scale, sheets, kind, first, lanes, top)
    last = last_step(task, scale)
    for slot in range(SLOTS):
        sheets.lasts[slot] = last_for_cant(task, scale, slot)
    for stage in range(task.stages):
        _fill(task, scale, sheets, stage, last)
    for slot in range(SLOTS):
        most[slot] = max(sheets.lines[(task.stages - 1) % 2, last, slot], 0)


@inner_kernel
def _faces(task: Task, scale: Scale, kind: Record, cell: int) -> Faces:
    """Those of a cell's flitches. Cells overlap by a step."""
    low = first_middle(task, kind) + cell * STEPS_PER_CELL * scale.across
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
            at = sheets.row_of[place.item, min(again, ROWS_PER_ITEM - 1)]
            if at < 0:
                at = sheets.row_of[place.item, min(again, ROWS_PER_ITEM - 1)] = count
                set_row(rows, PARTS * at + _LOW, spread(FULL))
                set_row(rows, PARTS * at + _HIGH, spread(0))
                set_row(rows, PARTS * at + _WORTH, spread(0))
                span = sheets.spans[at]
                span.low, span.high, span.sure_low, span.sure_high = low, high, low, high
                span.pitch = (item.dy + own.gap) // scale.up[kind]
                count += 1
            rows[at, _LOW, lane] = min(rows[at, _LOW, lane], low)
            rows[at, _HIGH, lane] = max(rows[at, _HIGH, lane], high)
            rows[at, _WORTH, lane] = max(rows[at, _WORTH, lane], worth)
            span = sheets.spans[at]
            span.low, span.high = min(span.low, low), max(span.high, high)
            span.sure_low, span.sure_high = max(span.sure_low, low), min(span.sure_high, high)
    return count


@inner_kernel
def _stack(sheets: Sheets, count: int, last: int) -> None:
    """YF, from the bark upwards, in blocks so short that no board in one follows another.

    Of the boards of one pitch that fit all through a block, only the dearest is tried.
    """
    stacks, spans, rows, block = sheets.stacks, sheets.spans, sheets.rows, last + 1
    best = nothing = spread(0)
    for at in range(count):
        own = spans[at]
        block, own.leader, own.joined = min(block, own.pitch), 0, False
        while spans[own.leader].pitch != own.pitch:
            own.leader += 1
    for start in range(0, last + 1, block):
        stop = min(start + block, last + 1)
        for step in range(start, stop):
            set_row(stacks, step, best)
        for at in range(count - 1, -1, -1):
            own, worth = spans[at], row(rows, PARTS * at + _WORTH)
            pitch, leader = own.pitch, spans[own.leader]
            first, end = max(start - pitch, own.low), min(stop - pitch, own.high + 1)
            if own.sure_low <= start - pitch and stop - pitch - 1 <= own.sure_high:
                dearest = PARTS * own.leader + _DEAREST
                so_far = row(rows, dearest) if leader.joined else nothing
                set_row(rows, dearest, larger(worth, so_far))
                leader.joined, end = True, first
            low, high = row(rows, PARTS * at + _LOW), row(rows, PARTS * at + _HIGH)
            foot = spread(first)
            for step in range(first, end):
                gain = if_above(low, foot, nothing, if_above(foot, high, nothing, worth))
                raise_row(stacks, step + pitch, step, gain)
                foot = plus(foot, spread(1))
            if own.joined:
                own.joined, worth = False, row(rows, PARTS * at + _DEAREST)
                for step in range(start, stop):
                    raise_row(stacks, step, step - pitch, worth)
        for step in range(start, stop):
            best = larger(best, row(stacks, step))
            set_row(stacks, step, best)


@inner_kernel
def _find_shoulders(task: Task, scale: Scale, sheets: Sheets, kind: int) -> None:
    """Note the step up to which a kind is stacked in each slot."""
    own = task.kinds[kind]
    for slot in range(SLOTS):
        top = -scale.edges[slot] - task.kerf if own.over else task.reach
        top = min(scale.edges[slot + 1] - 1, top) if own.under else top
        sheets.steps[slot] = max(min(top, task.reach) + task.reach + own.gap, 0) // scale.up[kind]


@inner_kernel
def _read_off(
    task: Task, scale: Scale, sheets: Sheets, kind: int, first: int, lanes: int, top: int
) -> None:
    """Note what a row of cells is worth at each slot, less their own cut, and so for its twin."""
    own, stacks, flitches = task.kinds[kind], sheets.stacks, sheets.flitches
    cut, shouldered = min(task.cut // scale.point, FULL), own.over or own.under
    plain = scale.twins[kind] if shouldered else kind
    for lane in range(lanes if plain >= 0 else 0):
        points, at = max(stacks[top, lane], sheets.slabs[lane]), sheets.firsts[plain] + first + lane
        for part in range(_ROWS):
            set_row(flitches, at * _ROWS + part, spread(points - cut * (points < FULL)))
    at = (sheets.firsts[kind] + first) * _ROWS
    # Lanes past the last cell spill into those of the next kind, which is read off later.
    for part in range(_ROWS if shouldered else 0):
        turn_square(stacks, sheets.steps[part * LANES :], flitches, at + part, _ROWS)
    for each in range(at, at + lanes * _ROWS if cut and shouldered else at):
        worth = row(flitches, each)
        set_row(flitches, each, if_above(spread(FULL), worth, plus(worth, spread(-cut)), worth))


@inner_kernel
def _fill(task: Task, scale: Scale, sheets: Sheets, stage: int, last: int) -> None:
    """XF for one stage, from right to left. A step has the flitches that leave it free."""
    line, earlier = sheets.lines[stage % 2], sheets.lines[1 - stage % 2]
    optional, block = is_optional(task, scale, stage), last + 1
    for kind in range(len(task.kinds)):
        own = task.kinds[kind]
        if own.repeats >> stage & 1:
            block = min(block, (own.width + task.kerf) // scale.across)
    # Until a stage has met the shoulder, all slots are alike, and one row of them is enough.
    alike = stage == 0 and task.stages > 1
    for kind in range(len(task.kinds)):
        alike &= not (task.kinds[kind].repeats & 1 and task.kinds[kind].under)
    parts, blank = 1 if alike else _ROWS, spread(0 if optional else BARRED)
    for start in range(0, last + 1, block):
        stop = min(start + block, last + 1)
        for step in range(start, stop):
            for each in range(step * _ROWS, step * _ROWS + parts):
                set_row(line, each, row(earlier, each) if stage and optional else blank)
        for kind in range(len(task.kinds)):
            own = task.kinds[kind]
            if leads_into(own.enters, stage):
                _offer(task, scale, sheets, kind, earlier, line, start, stop, parts)
            elif own.repeats >> stage & 1:
                _offer(task, scale, sheets, kind, line, line, start, stop, parts)
        for step in range(max(start, 1), stop):
            for each in range(step * _ROWS, step * _ROWS + parts):
                set_row(line, each, larger(row(line, each), row(line, each - _ROWS)))
    for step in range(last + 1 if alike else 0):
        for part in range(1, _ROWS):
            set_row(line, step * _ROWS + part, row(line, step * _ROWS))


@inner_kernel
def _offer(
    task: Task,
    scale: Scale,
    sheets: Sheets,
    kind: int,
    before: Shorts,
    line: Shorts,
    start: int,
    stop: int,
    parts: int,
) -> None:
    """Raise so many `parts` of a block to what it gains by ending on a flitch of this kind."""
    own, barred = task.kinds[kind], spread(BARRED)
    lie, first, flitches = course(task, scale, own), sheets.firsts[kind], sheets.flitches
    over, overhung = own.over, own.cant and own.under
    for step in range(max(start, lie.pitch), min(stop, lie.last + 1)):
        here, there = step * _ROWS, (step - lie.pitch) * _ROWS
        worths = (first + cell_at(lie, step)) * _ROWS
        while overhung and parts and sheets.lasts[(parts - 1) * LANES] < step:
            parts -= 1
        for part in range(parts):
            worth = row(flitches, worths + part)
            total = plus(row(before, there + part), worth)
            if over:
                total = if_above(worth, spread(0), total, barred)
            elif overhung:
                total = if_above(spread(step), row(sheets.lasts, part), barred, total)
            set_row(line, here + part, larger(row(line, here + part), total))
