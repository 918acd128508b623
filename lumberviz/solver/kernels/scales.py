"""The grid on which shoulders are scanned, and how flitches lie on it."""

from __future__ import annotations

from typing import NamedTuple

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import Ints, Record, Task

#: The heights of the shoulder are parted into so many slots.
SLOTS = 256
#: The most steps of a grid, from bark to bark.
STEPS = 768
#: A flitch has one worth for so many steps across. That is a cell.
STEPS_PER_CELL = 3
#: The points of what cannot be sawn.
BARRED = -(2**15)


class Scale(NamedTuple):
    """Steps `across` the log and `up` each kind of flitch, and the score of one `point`.

    Slot n has the heights from `edges[n]` to just under `edges[n + 1]`. There, a cant whose left
    face is left of `overhangs[n]` does not count. Nor does a second face with no boards, unless it
    may be `bare`. A kind under the shoulder may have one of `twins`, which is not but is otherwise
    the same. They name each other, and other kinds have -1.
    """

    across: int
    up: Ints
    point: int
    edges: Ints
    overhangs: Ints
    bare: bool
    twins: Ints


class Course(NamedTuple):
    """A flitch takes `pitch` steps and ends by the `last`. See `cell_at` for `right` and `left`."""

    pitch: int
    last: int
    right: int
    left: int


@inner_kernel
def last_step(task: Task, scale: Scale) -> int:
    """The step at the far side of the log."""
    return int((2 * task.reach + task.kerf) // scale.across)


@inner_kernel
def last_for_cant(task: Task, scale: Scale, slot: int) -> int:
    """The last step at which a cant may end, for the boards over a slot to overhang it."""
    room = task.reach + task.kerf - scale.overhangs[slot]
    return int(max(min(room // scale.across, last_step(task, scale)), -1))


@inner_kernel
def is_optional(task: Task, scale: Scale, stage: int) -> bool:
    """Whether a pattern may pass into a stage with no flitch."""
    optional = True
    for kind in range(len(task.kinds)):
        optional &= scale.bare or not (task.kinds[kind].over and task.kinds[kind].enters == stage)
    return optional


@inner_kernel
def course(task: Task, scale: Scale, kind: Record) -> Course:
    """How a kind of flitch lies on the grid."""
    width, across = width_of(kind), scale.across
    pitch = 0 if kind.over else (width + task.kerf) // across
    # That of a flitch that ended at step 0 would lie up to a step to the right of this.
    middle = task.reach + (pitch - 1) * across - width // 2
    last = min((2 * task.reach - width) // across + pitch, last_step(task, scale))
    if is_mirrored(task, kind):
        return Course(pitch, last, middle // across, -middle // across - 1)
    return Course(pitch, last, (middle + far_end(task, kind)) // across, -2 * STEPS)


@inner_kernel
def cell_at(own: Course, step: int) -> int:
    """The cell of a flitch that ends at a step."""
    return max(own.right - step, own.left + step, 0) // STEPS_PER_CELL


@inner_kernel
def width_of(kind: Record) -> int:
    """The second face takes no room across."""
    return 0 if kind.over else int(kind.width)


@inner_kernel
def far_end(task: Task, kind: Record) -> int:
    """How far from the saw line a flitch's middle can lie."""
    return int(task.reach - width_of(kind) // 2)


@inner_kernel
def is_mirrored(task: Task, kind: Record) -> bool:
    """Whether one side's cells serve for both."""
    return task.halves_mirror and not kind.over


@inner_kernel
def first_middle(task: Task, kind: Record) -> int:
    """Where the middles of the flitches in a kind's first cell begin."""
    return 0 if is_mirrored(task, kind) else -far_end(task, kind)
