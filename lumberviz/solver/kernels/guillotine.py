"""The table of Gilmore and Gomory: the best cutting of every size of plate."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.kernels.compiling import kernel
from lumberviz.solver.kernels.records import Ints


@kernel
def fill_table(
    best: Ints,
    xs: Ints,
    ys: Ints,
    left_of: Ints,
    below: Ints,
    firsts: NDArray[np.int16],
    counts: Ints,
    levels: Ints,
    halt: Ints,
) -> None:
    """Raise `best[row, column]` from the one piece of that size to the best cutting of it.

    `firsts[row]` lists the columns in which that row is worth cutting off first. `firsts[0]` lists
    the columns that are worth cutting off first in the present row.
    """
    across = firsts[0]
    for row in range(1, len(ys)):
        if halt[0]:
            return
        here = best[row]
        for column in range(len(xs)):
            levels[column] = best[row - 1, column]
        for first in range(1, below[ys[row] // 2] + 1):
            part, rest = best[first], best[below[ys[row] - ys[first]]]
            for slot in range(counts[first]):
                column = firsts[first, slot]
                levels[column] = max(levels[column], part[column] + rest[column])
        found = near = 0
        for column in range(1, len(xs)):
            upright, x = here[column - 1], xs[column]
            while near < found and 2 * xs[across[near]] <= x:
                near += 1
            for slot in range(near):
                first = across[slot]
                upright = max(upright, here[first] + here[left_of[x - xs[first]]])
            here[column] = value = max(here[column], upright, levels[column])
            if value > upright:
                across[found] = column
                found += 1
            if value > levels[column]:
                firsts[row, counts[row]] = column
                counts[row] += 1
