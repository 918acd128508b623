"""Where on a raster each board may start, if it is to lie in its silhouette."""

from __future__ import annotations

import math

import numpy as np

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import Floats, Record, Records, Shorts, record
from lumberviz.solver.kernels.silhouettes import CORE_LEFT, CORE_RIGHT, LEFT, RIGHT

#: A board turned one way, in steps. It takes so many `columns` and `rows`, lies in the silhouette
#: of its `span`, and is worth so many `points`. Those with as many rows share a `shelf`. The field
#: `order` lists all tiles so that those which have the same wood come together.
TILE = record(
    whole="columns rows shelf span points order", real="dx dy wane_x wane_y", flags="clear slab"
)
#: A silhouette has so many rows to a step, each with the wood of the whole step above it.
FINE = 4
#: `fits[tile, side]` and `fits[tile, side + 1]` have the first and last column in which a tile may
#: start, by row, `BEFORE` the core and `AFTER` it. `fits[tile, ROWS]` has its first and last row.
BEFORE, AFTER, ROWS = 0, 2, 4
FIRST, LAST = range(2)
# The lists of a tile's room, by row.
_AT_ENDS, _WITHIN_WANE, _CORE = 0, 2, 4


@kernel
def place(tiles: Records, edges: Floats, rooms: Floats, fits: Shorts) -> None:
    """Fill in `fits` from `edges` that are in steps from the raster's corner. `rooms` is spare."""
    size = fits.shape[2]
    for index in range(len(tiles)):
        tile, own = tiles[tiles[index].order], fits[tiles[index].order]
        count = size - tile.rows + 1
        if not (index and _is_level_with(tile, tiles[tiles[index - 1].order])):
            _rooms(tile, edges[tile.span], rooms, size)
        wane, dx, end = tile.wane_x, tile.dx, float(size - tile.columns)
        past = 0.0 if tile.clear else math.inf
        for side in (BEFORE, AFTER):
            for row in range(count):
                left = max(rooms[_AT_ENDS, row] - wane, rooms[_WITHIN_WANE, row])
                right = min(rooms[_AT_ENDS + 1, row] + wane, rooms[_WITHIN_WANE + 1, row])
                if side == BEFORE:
                    right = min(right, rooms[_CORE, row] + past)
                else:
                    left = max(left, rooms[_CORE + 1, row] + past)
                fit = max(left, 0.0) <= min(right - dx, end + 1)
                own[side, row] = np.int32(max(left, 0.0) if fit else 1.0)
                own[side + 1, row] = np.int32(min(right - dx, end) if fit else 0.0)
        lowest, highest = 0, count - 1
        while lowest < count and _is_empty(own, lowest):
            lowest += 1
        while highest >= 0 and _is_empty(own, highest):
            highest -= 1
        own[ROWS, FIRST], own[ROWS, LAST] = lowest if lowest < count else size, highest


@inner_kernel
def _is_level_with(tile: Record, other: Record) -> bool:
    return bool(tile.span == other.span and tile.dy == other.dy and tile.wane_y == other.wane_y)


@inner_kernel
def _is_empty(fits: Shorts, row: int) -> bool:
    return bool(
        fits[BEFORE, row] > fits[BEFORE + 1, row] and fits[AFTER, row] > fits[AFTER + 1, row]
    )


@inner_kernel
def _rooms(tile: Record, edges: Floats, rooms: Floats, size: int) -> None:
    """For each row: the wood at a tile's base and top, that within its wane, and the core."""
    count, left, right = size - tile.rows + 1, edges[LEFT], edges[RIGHT]
    for room in (_AT_ENDS, _WITHIN_WANE):
        inset = tile.wane_y if room == _WITHIN_WANE else 0.0
        base, top = inset * FINE, (tile.dy - inset) * FINE
        a, b, c, d = int(base), math.ceil(base), int(top), math.ceil(top)
        lefts, rights = (
            (left[a:], left[b:], left[c:], left[d:]),
            (right[a:], right[b:], right[c:], right[d:]),
        )
        for row in range(count):
            at = row * FINE
            lower, upper = min(lefts[0][at], lefts[1][at]), min(lefts[2][at], lefts[3][at])
            rooms[room, row] = max(lower, upper)
            lower, upper = max(rights[0][at], rights[1][at]), max(rights[2][at], rights[3][at])
            rooms[room + 1, row] = min(lower, upper)
    for row in range(count):
        # The board passes through this height wherever in its row it starts.
        through = min(max(size * FINE // 2, (row + 1) * FINE), row * FINE + int(tile.dy * FINE))
        cored = tile.dy >= 1 and edges[CORE_LEFT, through] < edges[CORE_RIGHT, through]
        rooms[_CORE, row] = edges[CORE_LEFT, through] if cored else math.inf
        rooms[_CORE + 1, row] = edges[CORE_RIGHT, through] if cored else math.inf
