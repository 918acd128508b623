"""Where polygons let a board lie: within a traced outline, and off the marks on a log's end."""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import FAR, Ints, Record, Records, Task
from lumberviz.solver.kernels.sections import DUST
from lumberviz.solver.kernels.spans import COUNT, FIRST, cut_out, unite

_ENDLESS = 1e15


@inner_kernel
def keep_to_outline(
    task: Task, places: Records, first: int, count: int, item: Record, left: int, right: int
) -> int:
    """Keep the heights at which an item that reaches from `left` to `right` is all wood."""
    wane_x, wane_y = (item.wane_x, item.wane_y) if item.wane_x else (0, 0)
    # Many items and many flitches ask for the same strip, so the answers are kept.
    blocks = task.spans[1 + (left + 31 * right + 7 * wane_y) % (len(task.spans) - 1)]
    if blocks[0] != left or blocks[1] != right or blocks[2] != wane_x or blocks[3] != wane_y:
        blocks[0], blocks[1], blocks[2], blocks[3], blocks[COUNT] = left, right, wane_x, wane_y, 0
        start = 0
        while start < len(task.edges) and task.edges[start].bark:
            end = task.edges[start].end
            _block_bark(task.edges[start:end], blocks, left, right, wane_x, wane_y)
            start = end
    for at in range(FIRST, FIRST + 2 * blocks[COUNT], 2):
        if blocks[at] - item.dy + 1 < blocks[at + 1]:
            count = cut_out(places, first, count, blocks[at] - item.dy + 1, blocks[at + 1] - 1)
    return count


@inner_kernel
def _height(edge: Record, x: float, end: int) -> float:
    """An edge's height at the nearest it comes to `x`. An upright one gives that `end`."""
    if edge.left == edge.right:
        return float(edge.at_right if end else edge.at_left)
    share = min(max((x - edge.left) / (edge.right - edge.left), 0.0), 1.0)
    return float(edge.at_left + share * (edge.at_right - edge.at_left))


@inner_kernel
def _lacking(x: float, left: int, right: int, wane_x: int, wane_y: int) -> float:
    """How much of a board's height wane may take at `x`, above and below."""
    return wane_y * max(1 - min(x - left, right - x) / wane_x, 0.0) if wane_x else 0.0


@inner_kernel
def _block(blocks: Ints, low: float, high: float) -> None:
    unite(blocks, math.floor(low + DUST), math.ceil(high - DUST))


@inner_kernel
def _block_bark(
    edges: Records, blocks: Ints, left: int, right: int, wane_x: int, wane_y: int
) -> None:
    """List what no board in a strip may reach into: each run of edges, and the air between."""
    middle, low, high, lowest = (left + right) / 2, _ENDLESS, -_ENDLESS, _ENDLESS
    spared = _lacking(middle, left, right, wane_x, wane_y)
    inner_left, inner_right = min(left + wane_x, middle), max(right - wane_x, middle)
    for index in range(len(edges)):
        edge = edges[index]
        if edge.right <= left + DUST or edge.left >= right - DUST:
            continue
        for end, place in enumerate((float(left), float(right), inner_left, inner_right)):
            if end < 2 or wane_x:
                x = min(max(place, edge.left), edge.right)
                y, lack = _height(edge, x, end), _lacking(x, left, right, wane_x, wane_y)
                low, high = min(low, y + lack), max(high, y - lack)
        if edge.left <= middle < edge.right:
            y = _height(edge, middle, 0)
            lowest = min(lowest, y)
            if edge.leftwards:
                _block(blocks, y + spared, _next_above(edges, middle, y) - spared)
        if not left + DUST < (edge.left if edge.leftwards else edge.right) < right - DUST:
            _block(blocks, low, high)
            low, high = _ENDLESS, -_ENDLESS
    if low < _ENDLESS:
        _block(blocks, low, high)
    _block(blocks, -_ENDLESS, lowest - spared)


@inner_kernel
def _next_above(edges: Records, x: float, y: float) -> float:
    """Where the wood begins again over a point."""
    least = _ENDLESS
    for index in range(len(edges)):
        edge = edges[index]
        if edge.left <= x < edge.right and not edge.leftwards and _height(edge, x, 0) >= y:
            least = min(least, _height(edge, x, 0))
    return least


@inner_kernel
def keep_off_marks(
    task: Task, places: Records, first: int, count: int, item: Record, left: int, right: int
) -> int:
    """Keep the heights at which an item that reaches from `left` to `right` meets no mark."""
    start = 0
    while start < len(task.edges):
        end, low, high = task.edges[start].end, _ENDLESS, -_ENDLESS
        for index in range(start, start if task.edges[start].bark else end):
            edge = task.edges[index]
            if edge.right > left + DUST and edge.left < right - DUST:
                one, other = _height(edge, left, 0), _height(edge, right, 1)
                low, high = min(low, one, other), max(high, one, other)
        if low <= high:
            base, top = math.floor(low + DUST) - item.dy + 1, math.ceil(high - DUST) - 1
            # A slab is not edged, so it keeps all the wood of its flitch.
            base, top = (-FAR, FAR) if item.slab else (base, top)
            count = cut_out(places, first, count, base, top)
        start = end
    return count
