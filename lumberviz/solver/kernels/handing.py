"""What a scan hands down to the exact search of a range of shoulders: bounds on its flitches.

The scan's line is filled again for that range alone, from both ends. That shows which flitches are
in a pattern that may beat the floor. As a rule they are few, and all others are dropped.
"""

from __future__ import annotations

from typing import NamedTuple

from numpy import uint64 as uint

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.line import leads_into, set_cell
from lumberviz.solver.kernels.records import FAR, FULL, Bounds, Ints, Record, Shorts, Task
from lumberviz.solver.kernels.scales import (
    BARRED,
    STEPS_PER_CELL,
    Course,
    Scale,
    cell_at,
    course,
    first_middle,
    is_mirrored,
    is_optional,
    last_for_cant,
    last_step,
    width_of,
)


class Kept(NamedTuple):
    """In slot n, a kind's cell is worth `flitches[rows[n], firsts[kind] + cell]` points."""

    scale: Scale
    firsts: Ints
    rows: Ints
    flitches: Shorts


class Sieve(NamedTuple):
    """Scratch space, in points. A cell is worth `worths`, and a pattern that has it `totals`.

    The flitches before a step are worth `ahead[stage, step]`, and those after it `behind`.
    """

    worths: Ints
    totals: Ints
    ahead: Ints
    behind: Ints


@kernel
def keep(flitches: Shorts, slots: Ints, kept: Shorts) -> None:
    """Copy what the flitches of all cells are worth in some slots."""
    for cell in range(kept.shape[1]):
        for index in range(len(slots)):
            kept[index, cell] = flitches[cell, slots[index]]


@kernel
def hand_down(
    task: Task, kept: Kept, first: int, last: int, floor: int, sieve: Sieve, bounds: Bounds
) -> bool:
    """Make the `bounds` for the slots `first` to `last`. False if points are too few for that."""
    full = False
    for cell in range(kept.firsts[-1]):
        points = BARRED
        for slot in range(kept.rows[first], kept.rows[last] + 1):
            points = max(points, kept.flitches[slot, cell])
        sieve.worths[cell], sieve.totals[cell] = points, 0
        full |= points == FULL
    if full:
        return False
    cants_end = last_for_cant(task, kept.scale, first)
    for stage in range(task.stages):
        _fill_ahead(task, kept, sieve, stage, cants_end)
    for stage in range(task.stages - 1, -1, -1):
        _fill_behind(task, kept, sieve, stage, cants_end)
    bounds.box_count[0] = 0
    for kind in range(len(task.kinds)):
        own = task.kinds[kind]
        bounds.counts[0, kind] = bounds.counts[1, kind] = 0
        for side in range(int(own.over), 1 if is_mirrored(task, own) else 2):
            bounds.counts[side, kind] = _list_cells(task, kept, sieve, floor, kind, side, bounds)
    return True


@inner_kernel
def _block(task: Task, scale: Scale, stage: int) -> int:
    """In so many steps, no flitch of a stage follows another."""
    block = last_step(task, scale) + 1
    for kind in range(len(task.kinds)):
        if task.kinds[kind].repeats >> stage & 1:
            block = min(block, course(task, scale, task.kinds[kind]).pitch)
    return block


@inner_kernel
def _counting(scale: Scale, kind: Record, lie: Course, cants_end: int) -> tuple[int, int]:
    """The last step at which a flitch of a kind counts, and the least points that it may have.

    One that is worth less than its cut may still be in the best pattern, as a gap takes a cut too.
    """
    last = min(lie.last, cants_end) if kind.cant and kind.under else lie.last
    return last, 1 if kind.over and not scale.bare else BARRED


@inner_kernel
def _fill_ahead(task: Task, kept: Kept, sieve: Sieve, stage: int, cants_end: int) -> None:
    """The scan's XF for one stage."""
    scale, line, earlier = kept.scale, sieve.ahead[stage], sieve.ahead[max(stage - 1, 0)]
    steps, block, best = last_step(task, scale) + 1, _block(task, scale, stage), -FAR
    optional = is_optional(task, scale, stage)
    for step in range(steps):
        line[step] = -FAR if not optional else earlier[step] if stage else 0
    for start in range(0, steps, block):
        stop = min(start + block, steps)
        for kind in range(len(task.kinds)):
            own = task.kinds[kind]
            enters = leads_into(own.enters, stage)
            if not (enters or own.repeats >> stage & 1):
                continue
            lie, before = course(task, scale, own), earlier if enters else line
            worths = sieve.worths[kept.firsts[kind] :]
            last, least = _counting(scale, own, lie, cants_end)
            for step in range(max(start, lie.pitch), min(stop, last + 1)):
                worth = worths[uint(cell_at(lie, step))]
                total = before[uint(step - lie.pitch)] + worth if worth >= least else -FAR
                line[uint(step)] = max(line[uint(step)], total)
        for step in range(start, stop):
            best = line[step] = max(best, line[step])


@inner_kernel
def _fill_behind(task: Task, kept: Kept, sieve: Sieve, stage: int, cants_end: int) -> None:
    """The same from the other end, with the flitches that lead out of the stage."""
    scale, line, later = kept.scale, sieve.behind[stage % 2], sieve.behind[1 - stage % 2]
    steps, block, best = last_step(task, scale) + 1, _block(task, scale, stage), -FAR
    final, ahead = stage + 1 == task.stages, sieve.ahead[stage]
    optional = is_optional(task, scale, stage + 1)
    for step in range(steps):
        line[step] = 0 if final else later[step] if optional else -FAR
    for stop in range(steps, 0, -block):
        start = max(stop - block, 0)
        for kind in range(len(task.kinds)):
            own = task.kinds[kind]
            leaves = not final and leads_into(own.enters, stage + 1)
            if not (leaves or own.repeats >> stage & 1):
                continue
            lie, after = course(task, scale, own), later if leaves else line
            worths, totals = sieve.worths[kept.firsts[kind] :], sieve.totals[kept.firsts[kind] :]
            last, least = _counting(scale, own, lie, cants_end)
            for step in range(start, min(stop, last + 1 - lie.pitch)):
                end = step + lie.pitch
                cell = uint(cell_at(lie, end))
                rest = after[uint(end)] + worths[cell] if worths[cell] >= least else -FAR
                line[uint(step)] = max(line[uint(step)], rest)
                totals[cell] = max(totals[cell], ahead[uint(step)] + rest)
        for step in range(stop - 1, start - 1, -1):
            best = line[step] = max(best, line[step])


@inner_kernel
def _list_cells(
    task: Task, kept: Kept, sieve: Sieve, floor: int, kind: int, side: int, bounds: Bounds
) -> int:
    """Put a kind's cells on one side in `bounds`, from the middle outwards. Return how many."""
    own, scale, cells = task.kinds[kind], kept.scale, bounds.cells[side, kind]
    first, total = kept.firsts[kind], kept.firsts[kind + 1] - kept.firsts[kind]
    size, width, count, most = STEPS_PER_CELL * scale.across, width_of(own), 0, FAR
    cut, needed, overlap = task.cut // scale.point, floor // scale.point + 1, scale.across + 2
    for index in range(2 * total):
        # A cell's first step is a part of its own, as the cell before reaches over it.
        cell, rest = divmod(2 * total - 1 - index if side else index, 2)
        middle = first_middle(task, own) + cell * size
        start, stop = (middle + overlap, middle + size) if rest else (middle, middle + overlap)
        low = 1 - stop - width // 2 if side else start - width + width // 2
        high = min(low + stop - start - 1, task.reach - width)
        low = max(low, -task.reach if own.over else -(width // 2))
        if low > high:
            continue
        worth = max(sieve.worths[first + cell] + cut, 0) * scale.point
        most = min(most, worth) if task.nearer_pith_is_better else worth
        best = max(sieve.totals[first + cell], sieve.totals[first + max(cell - 1 + rest, 0)])
        worth = most * (best >= needed)
        if count and worth == cells[count - 1].worth:
            cells[count - 1].high = high
        else:
            set_cell(cells[count], low, high, worth)
            count += 1
    return count
