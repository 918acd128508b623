"""The paper's recursion as printed, with its mirror symmetry, on a 1 mm grid and a 100 mm step.

It is compiled, runs on one core, and finds only the value. The grid is centred on the pith.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numba
import numpy as np

from lumberviz import Product, Stem
from lumberviz.solver.kernels.records import Floats, Ints

STEP = 100.0


def best_value(stem: Stem, products: Sequence[Product], kerf: float) -> float:
    """ZF: the best value of the stem."""
    sizes = {length: _sizes(products, length) for length in {p.length for p in products}}
    values = [0.0]
    for z in range(1, int(stem.length / STEP) + 1):
        values.append(values[-1])
        for length, (across, up, prices) in sizes.items():
            if (start := z - math.ceil(length / STEP)) >= 0:
                butt = stem.start + start * STEP
                cells = int(stem.narrowest(butt, butt + length))
                log = _flitches_across(cells, across, up, prices, math.ceil(kerf))
                values[z] = max(values[z], values[start] + log)
    return values[-1]


def _sizes(products: Sequence[Product], length: float) -> tuple[Ints, Ints, Floats]:
    """The products of one length, turned both ways, the narrowest first."""
    turned = {
        (math.ceil(across), math.ceil(up), p.piece_value())
        for p in products
        if p.length == length
        for across, up in [(p.thickness, p.width), (p.width, p.thickness)]
    }
    across, up, prices = map(np.array, zip(*sorted(turned), strict=True))
    return across, up, prices


@numba.njit(error_model="numpy")
def _flitches_across(cells: int, across: Ints, up: Ints, prices: Floats, kerf: int) -> float:
    """XF: the best value of a log."""
    widths = np.unique(across)
    flitches, values = np.zeros((len(widths), cells + 1)), np.zeros(cells + 1)
    for x in range(1, cells + 1):
        values[x] = values[x - 1]
        for kind, width in enumerate(widths):
            start = x - width
            if start < 0:
                break
            if start <= cells - x:
                flitches[kind, start] = _boards_up(cells, start, x, across, up, prices, kerf)
            else:
                flitches[kind, start] = flitches[kind, cells - x]
            values[x] = max(values[x], flitches[kind, start] + values[max(start - kerf, 0)])
    return float(values[cells])


@numba.njit(error_model="numpy", fastmath=True)
def _boards_up(
    cells: int, start: int, end: int, across: Ints, up: Ints, prices: Floats, kerf: int
) -> float:
    """YF: the best value of a flitch. Its table has `kerf` spare places before its first."""
    radius, count = cells / 2, np.searchsorted(across, end - start, side="right")
    firsts, lasts, foot = np.empty(count, np.int64), np.empty(count, np.int64), cells
    for size in range(count):
        left = min(max((cells - across[size]) // 2, start), end - across[size])
        reach = max(radius - left, left + across[size] - radius)
        low = math.ceil(radius - math.sqrt(max(radius**2 - reach**2, 0.0)))
        firsts[size], lasts[size], foot = low + up[size], cells - low, min(foot, low)
    values, best = np.zeros(cells + kerf + 1), 0.0
    for y in range(foot, cells - foot + 1):
        for size in range(count):
            if firsts[size] <= y <= lasts[size]:
                best = max(best, prices[size] + values[np.uint64(y - up[size])])
        values[y + kerf] = best
    return best
