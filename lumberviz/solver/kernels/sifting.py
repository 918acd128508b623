"""Every bound at once: how much could a pattern score that has a flitch there?

That is the flitch's bound, and the best of the line on either side of it. Where bounds fall in no
order, it sorts out in a few passes what trials of one pattern at a time would take thousands for.
"""

from __future__ import annotations

from lumberviz.solver.kernels.bounds import halve_box, halve_cell, home
from lumberviz.solver.kernels.chains import state_at
from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.line import fill, leads_into
from lumberviz.solver.kernels.offers import charge, list_streams, mirrors
from lumberviz.solver.kernels.records import FAR, Ints, Records, Task, Work

# Cells are not cut below this share of the section's reach. Trials decide what is left.
_FINEST_SHARE = 200


@inner_kernel
def sift(task: Task, work: Work, best: int, promising: int, halt: Ints) -> None:
    """Drop the flitches that are in no pattern above `best`. Tighten those above `promising`."""
    line, bounds, stages = work.line, work.bounds, _stages(task)
    reversible = mirrors(task)
    for backwards in (not reversible, False):
        fill(line, list_streams(task, work, 2, backwards), stages, task.kerf, 0, -FAR)
        if backwards or reversible:
            for layer in range(stages + 1):
                work.behind_counts[layer] = line.counts[layer]
                for state in range(line.counts[layer]):
                    work.behind[layer, state] = line.states[layer, state]
        if not backwards:
            break
    finest = task.reach // _FINEST_SHARE
    for side in range(2):
        for kind in range(len(task.kinds)):
            own, cells = task.kinds[kind], bounds.cells[side, kind]
            size = -task.kerf if own.over else own.width
            for index in range(bounds.counts[side, kind] - 1, -1, -1):
                cell = cells[index]
                if halt[0] or line.full[0] or home(task, kind, side) != side:
                    break
                if cell.worth == 0:
                    continue
                near, far = cell.low, cell.high
                rest = _around(task, work, side, kind, size, near, far, near + size, far + size)
                score = cell.worth + rest
                if score <= best:
                    cell.worth = 0
                elif score >= promising and far - near > finest:
                    halve_cell(task, work, side, kind, near, far)
            if home(task, kind, side) == side and not own.over:
                bounds.counts[side, kind] = _join_dropped(cells, bounds.counts[side, kind])
    for index in range(bounds.box_count[0] - 1, -1, -1):
        box = bounds.boxes[index]
        if halt[0] or line.full[0]:
            return
        score = box.worth + _around(
            task, work, box.side, box.kind, task.kinds[box.kind].width + 1,
            box.near, box.far, box.outer_near, box.outer_far,
        )  # fmt: skip
        if score <= best or box.worth == 0:
            bounds.box_count[0] -= 1
            bounds.boxes[index] = bounds.boxes[bounds.box_count[0]]
        elif score >= promising and 2 * bounds.box_count[0] < len(bounds.boxes):
            halve_box(task, work, index, finest)


@inner_kernel
def _join_dropped(cells: Records, count: int) -> int:
    """Make one cell of each run that is worth nothing. Return the new count."""
    kept = min(count, 1)
    for index in range(1, count):
        if cells[index].worth == 0 and cells[kept - 1].worth == 0:
            cells[kept - 1].high = cells[index].high
        else:
            cells[kept] = cells[index]
            kept += 1
    return kept


@inner_kernel
def _stages(task: Task) -> int:
    """A symmetric pattern's only cant lies across the middle, and needs no stage of its own."""
    return 1 if task.symmetric and task.stages == 2 else task.stages


@inner_kernel
def _around(
    task: Task,
    work: Work,
    held: int,
    kind: int,
    size: int,
    near: int,
    far: int,
    outer_near: int,
    outer_far: int,
) -> int:
    """The most that the rest of a pattern adds to a flitch of at least `size`, less their cuts."""
    own, line, best = task.kinds[kind], work.line, -FAR
    stages = _stages(task)
    # With one stage, the two sides of a log that mirrors have the same to say.
    for side in range(1 if own.over else 0, 1 if stages == 1 and mirrors(task) else 2):
        high, end_low, end_high = far, outer_near, outer_far
        if side:
            high, end_low, end_high = -outer_near, -far, -near
        for stage in range(stages if home(task, kind, side) == held else 0):
            enters = leads_into(own.enters, stage)
            if not (own.repeats >> stage & 1 or enters):
                continue
            layer, rest = stage + (not enters), stages - stage
            before = line.states[layer, : line.counts[layer]]
            after = work.behind[rest, : work.behind_counts[rest]]
            for state in range(state_at(before, end_high), state_at(before, end_low) + 1):
                start = min(high, min(before[state].free, end_high) - size)
                best = max(best, before[state].score + after[state_at(after, -start)].score)
    return best - charge(task, own) - task.cut
