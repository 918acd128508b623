"""What the compiled kernels share: their decorator, and the layout of their arrays.

Positions and sizes are whole numbers of ticks, and scores are whole numbers too, so that exact
fits stay exact and ties are real ties.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.kernels.compiling import inner_kernel as inner_kernel
from lumberviz.solver.kernels.compiling import kernel as kernel
from lumberviz.solver.kernels.compiling import when_compiling as when_compiling

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

FAR = 1 << 60

# A cell: a piece that starts anywhere from LOW to HIGH is worth WORTH.
LOW, HIGH, WORTH = range(3)

# A state: pieces worth SCORE leave the line free below FREE. The last of them is from
# CELL of STREAM, and was added to the state PARENT.
FREE, SCORE, PARENT, STREAM, CELL = range(5)

# A link of a chain: a piece of SIZE from ORIGIN, which starts AT a place between LOW and HIGH.
SIZE, AT, ORIGIN, SIDE, PLACE = range(3, 8)

# An item: a product turned one way. It is cut from the section numbered SECTION.
DX, DY, PRICE, WANE_X, WANE_Y, SECTION, FLAGS, PIN_X, PIN_Y = range(9)
CLEAR, ALONE, PINNED = 1, 2, 4

# A kind of flitch: its WIDTH, the items FIRST to LAST - 1 that it may hold, the GAP between
# them, and what it costs to make the flitch and to rip a narrower board from it.
WIDTH, FIRST, LAST, GAP, OVERHEAD, RIP_COST, IS_CANT = range(7)

# An ellipse, as the heights CENTRE_Y + SHEAR u +- CHORD sqrt(1 - (u / REACH)^2), where u is
# the distance from CENTRE_X.
CENTRE_X, CENTRE_Y, REACH, CHORD, SHEAR = range(5)


class Job(NamedTuple):
    """One section to saw.

    Section s is the wood common to `ellipses[starts[s]:starts[s + 1]]`. `core` lists circles as
    x, y, radius. Boards are centred on `middle` where their flitch lets them. No board lies
    below `bed`. For sawing around, no board of the cant or left of it rises above `shoulder`, and
    the cant's two faces lie at or right of `cant_faces`.

    `mirrored` says that left and right are alike, and `steady` that no flitch gains by moving
    away from the middle.
    """

    items: Ints
    kinds: Ints
    ellipses: Floats
    starts: Ints
    core: Floats
    middle: float
    reach: int
    kerf: int
    bed: int
    shoulder: int
    cant_faces: tuple[int, int]
    mirrored: bool
    steady: bool
    symmetric: bool


class Work(NamedTuple):
    """Scratch space for one thread. `full[0]` is set when a list outgrows it."""

    flitch_cells: Ints
    flitch_counts: Ints
    flitch_states: Ints
    flitch_scores: Ints
    board_cells: Ints
    board_counts: Ints
    board_states: Ints
    halves: Ints
    order: Ints
    sizes: Ints
    cursors: Ints
    chains: Ints
    boards: Ints
    full: Ints
