"""The bounds on flitches, as streams of pieces along the line across a log.

A stream's `origin` is its kind, or -1 if it only passes from one stage to the next. Its `tag` is
its box, if it has one.
"""

from __future__ import annotations

from lumberviz.solver.kernels.bounds import home
from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.line import EVERY, add_piece, open_stream, set_cell
from lumberviz.solver.kernels.records import FAR, TIE, Record, Task, Work


@inner_kernel
def charge(task: Task, kind: Record) -> int:
    """What a flitch's own cut scores less. Of equals, a pattern with no cant wins.

    For the second face it is the cut along the shoulder.
    """
    return task.cut + TIE + kind.cant


@inner_kernel
def mirrors(task: Task) -> bool:
    """Whether one half of the line, filled once, serves for both."""
    return (
        task.halves_mirror
        and task.stages <= 2
        and task.kinds[-1].enters != EVERY
        and not task.kinds[-1].under
    )


@inner_kernel
def list_streams(task: Task, work: Work, sides: int, backwards: bool) -> int:
    """Offer every flitch of the right side, or of both, at its bound. Return how many streams.

    With `backwards` the line runs from left to right, and meets the stages in reverse.
    """
    line, bounds, streams = work.line, work.bounds, 0
    for stage in range(1, task.stages):
        optional = True
        for kind in range(len(task.kinds)):
            optional &= not (task.kinds[kind].over and task.kinds[kind].enters == stage)
        if optional:
            stream = add_piece(
                line, streams, -task.kerf, -1, -task.reach, task.reach + task.kerf, 0
            )
            stream.repeats, stream.enters = 0, task.stages - stage if backwards else stage
            streams += 1
    for kind in range(len(task.kinds) if task.symmetric else 0):
        width = task.kinds[kind].width
        stream = add_piece(line, streams, width, kind, -(width // 2), -(width // 2), 0)
        stream.repeats, stream.charge = 1 - sides, charge(task, task.kinds[kind])
        # Of pieces that are counted, an even number leaves none for the middle.
        stream.middle = task.kinds[kind].enters != EVERY or task.stages % 2 == 0
        line.cells[stream.first].worth = bounds.centred[kind]
        streams += 1
    for side in range(sides):
        flipped = side != backwards
        for kind in range(len(task.kinds)):
            own, held = task.kinds[kind], home(task, kind, side)
            if own.over and side == 0:
                continue
            cells, count = bounds.cells[held, kind], bounds.counts[held, kind]
            size = -task.kerf if own.over else own.width
            stream = open_stream(line, streams, 0, size, kind)
            _as_flitch(task, stream, own, side, backwards)
            streams += 1
            # If the second face's boards cannot overhang the cant, another layout has the pattern.
            outmost = -task.overhang - size if own.cant and own.under and side else FAR
            for index in range(count):
                cell = cells[count - 1 - index if flipped else index]
                low, high = cell.low, min(cell.high, outmost)
                if flipped:
                    low, high = -high - size, -low - size
                set_cell(line.cells[stream.last], low, high, cell.worth)
                stream.last += low <= high and (cell.worth > 0 or own.over)
        for index in range(bounds.box_count[0]):
            box = bounds.boxes[index]
            if box.worth and box.side == home(task, box.kind, side):
                own = task.kinds[box.kind]
                low, high = (-box.outer_far, -box.outer_near) if flipped else (box.near, box.far)
                stream = add_piece(line, streams, own.width + 1, box.kind, low, high, box.worth)
                _as_flitch(task, stream, own, side, backwards)
                stream.end_low = -box.far if flipped else box.outer_near
                stream.end_high = -box.near if flipped else box.outer_far
                stream.most, stream.tag = max(own.widest, own.width + 2), index
                stream.charge += TIE
                streams += 1
    return streams


@inner_kernel
def _as_flitch(task: Task, stream: Record, kind: Record, side: int, backwards: bool) -> None:
    stream.side, stream.charge = side, charge(task, kind)
    stream.repeats, stream.enters = kind.repeats, kind.enters
    if backwards:
        stream.repeats = 0
        if kind.enters > 0:
            stream.enters = task.stages - kind.enters
        for stage in range(task.stages):
            stream.repeats |= (kind.repeats >> stage & 1) << (task.stages - 1 - stage)
