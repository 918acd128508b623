"""General guillotine cuts in a plate, by the recursion of Gilmore and Gomory (1966).

It has the speed-ups of Christofides and Whitlock (1977). Cuts lie only at sums of piece sizes,
only in the nearer half, and in order: the part that comes off is not cut that way again.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.compiled import DX, DY, PRICE, Ints, kernel
from lumberviz.solver.crew import Crew

_MOST_CUTS = 4000
_MOST_UNITS = 5_000_000


def cut_plate(
    outline: Ints, items: Ints, kerf: int, crew: Crew
) -> list[tuple[int, int, int]] | None:
    """The pieces as item, x, y. None if there are too many places to cut at.

    `items` has a row of DX, DY and PRICE for each size.
    """
    # With a kerf added to every piece and to the plate, cuts have no width.
    sizes, plate = items[:, :PRICE] + kerf, outline.max(axis=0) + kerf
    fitting = np.flatnonzero((sizes <= plate).all(axis=1))
    if not len(fitting):
        return []
    units = np.gcd.reduce(sizes[fitting])
    sizes, plate = sizes // units, plate // units
    if plate.max() > _MOST_UNITS:
        return None
    (xs, left_of), (ys, below) = (_sums(sizes[fitting, axis], plate[axis]) for axis in (DX, DY))
    if max(len(xs), len(ys)) > _MOST_CUTS:
        return None
    best = np.zeros((len(ys), len(xs)), dtype=np.int64)
    whole = {(int(below[sizes[i, DY]]), int(left_of[sizes[i, DX]])): i for i in fitting.tolist()}
    for place, item in whole.items():
        best[place] = items[item, PRICE]
    firsts = np.empty((len(ys), len(xs)), dtype=np.int16)
    counts, levels = np.zeros(len(ys), dtype=np.int64), np.empty(len(xs), dtype=np.int64)
    tables = best, xs, ys, left_of, below, firsts, counts, levels
    crew.map(lambda _: _fill_table(*tables, crew.halt), [0])

    boards, parts = [], [(len(ys) - 1, len(xs) - 1, 0, 0)]
    while parts:
        row, column, x, y = parts.pop()
        value = best[row, column]
        if not value:
            continue
        # The smallest part that is worth as much.
        column = int(np.searchsorted(best[row], value))
        row = int(np.searchsorted(best[:, column], value))
        if (row, column) in whole and items[whole[row, column], PRICE] == value:
            boards.append((whole[row, column], x * int(units[DX]), y * int(units[DY])))
            continue
        rests = left_of[xs[column] - xs[1:column]]
        if len(cuts := np.flatnonzero(best[row, 1:column] + best[row, rests] == value)):
            cut = int(cuts[0])
            parts += [(row, cut + 1, x, y), (row, int(rests[cut]), x + int(xs[cut + 1]), y)]
            continue
        rests = below[ys[row] - ys[1:row]]
        cut = int(np.argmax(best[1:row, column] + best[rests, column] == value))
        parts += [(cut + 1, column, x, y), (int(rests[cut]), column, x, y + int(ys[cut + 1]))]
    return boards


def _sums(sizes: Ints, extent: int) -> tuple[Ints, Ints]:
    """Every sum of `sizes` up to `extent`, and for each length which is the last sum within it."""
    reached = np.zeros(extent + 1, dtype=bool)
    reached[0] = True
    for size in np.unique(sizes).tolist():
        while size <= extent:
            reached[size:] |= reached[:-size].copy()
            size *= 2
    return np.flatnonzero(reached), np.cumsum(reached) - 1


@kernel
def _fill_table(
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
