"""General guillotine cuts in a plate, by the recursion of Gilmore and Gomory (1966).

It has the speed-ups of Christofides and Whitlock (1977). Cuts lie only at sums of piece sizes,
only in the nearer half, and in order: the part that comes off is not cut that way again.
"""

from __future__ import annotations

import numpy as np

from lumberviz.solver.kernels.guillotine import fill_table
from lumberviz.solver.kernels.records import Ints, Records
from lumberviz.solver.threads import Threads

_MOST_CUTS = 4000
_MOST_UNITS = 5_000_000


def cut_plate(
    outline: Ints, items: Records, kerf: int, threads: Threads
) -> list[tuple[int, int, int]] | None:
    """The pieces as item, x, y. None if there are too many places to cut at."""
    # With a kerf added to every piece and to the plate, cuts have no width.
    sizes, plate = np.column_stack([items["dx"], items["dy"]]) + kerf, outline.max(axis=0) + kerf
    fitting = np.flatnonzero((sizes <= plate).all(axis=1))
    if not len(fitting):
        return []
    units = np.gcd.reduce(sizes[fitting])
    sizes, plate = sizes // units, plate // units
    if plate.max() > _MOST_UNITS:
        return None
    (xs, left_of), (ys, below) = (_sums(sizes[fitting, axis], plate[axis]) for axis in range(2))
    if max(len(xs), len(ys)) > _MOST_CUTS:
        return None
    best = np.zeros((len(ys), len(xs)), dtype=np.int64)
    (dxs, dys), (unit_x, unit_y) = sizes.T, units.tolist()
    whole = {(int(below[dys[i]]), int(left_of[dxs[i]])): i for i in fitting.tolist()}
    for place, item in whole.items():
        best[place] = items["score"][item]
    firsts = np.empty((len(ys), len(xs)), dtype=np.int16)
    counts, levels = np.zeros(len(ys), dtype=np.int64), np.empty(len(xs), dtype=np.int64)
    tables = best, xs, ys, left_of, below, firsts, counts, levels
    threads.map(lambda _: fill_table(*tables, threads.halt), [0])

    boards, parts = [], [(len(ys) - 1, len(xs) - 1, 0, 0)]
    while parts:
        row, column, x, y = parts.pop()
        value = best[row, column]
        if not value:
            continue
        # The smallest part that is worth as much.
        column = int(np.searchsorted(best[row], value))
        row = int(np.searchsorted(best[:, column], value))
        if (row, column) in whole and items["score"][whole[row, column]] == value:
            boards.append((whole[row, column], x * unit_x, y * unit_y))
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
