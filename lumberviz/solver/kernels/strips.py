"""Strips across a polygon, and pieces up a strip: XF and YF on flat stock."""

from __future__ import annotations

import math
from typing import NamedTuple

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.line import fill, open_stream, set_cell
from lumberviz.solver.kernels.records import FAR, Ints, Line, Records, record

CORNER = record(whole="x y")
#: The heights over which a side of the polygon runs through a strip. It `crosses` its left edge.
SIDE = record(whole="low high", flags="crosses")


class StripWork(NamedTuple):
    """Scratch space for one thread. `gaps` are the ranges of height that lie in the polygon."""

    line: Line
    sides: Records
    gaps: Records


@inner_kernel
def _inside(outline: Records, left: int, right: int, work: StripWork, count: int) -> int:
    """Add to the first `count` gaps the ranges of y in which all of a strip lies in the polygon."""
    sides, found = work.sides, 0
    for corner in range(len(outline)):
        x0, y0 = outline[corner - 1].x, outline[corner - 1].y
        x1, y1 = outline[corner].x, outline[corner].y
        if max(x0, x1) <= left or min(x0, x1) >= right:
            continue
        one, other = float(y0), float(y1)
        if x0 != x1:
            slope = (y1 - y0) / (x1 - x0)
            one = y0 + slope * (min(max(x0, left), right) - x0)
            other = y0 + slope * (min(max(x1, left), right) - x0)
        low, slot = math.floor(min(one, other) + 1e-4), found
        while slot and sides[slot - 1].low > low:
            sides[slot] = sides[slot - 1]
            slot -= 1
        sides[slot].low, sides[slot].high = low, math.ceil(max(one, other) - 1e-4)
        sides[slot].crosses = (x0 <= left) != (x1 <= left)
        found += 1
    reached, crossings = -FAR, 0
    for side in range(found):
        if crossings % 2 and sides[side].low > reached:
            slot = count
            while slot and work.gaps[slot - 1].low > reached:
                work.gaps[slot] = work.gaps[slot - 1]
                slot -= 1
            work.gaps[slot].low, work.gaps[slot].high = reached, sides[side].low
            count += 1
        reached, crossings = max(reached, sides[side].high), crossings + sides[side].crosses
    return count


@inner_kernel
def _offset(way: int, left: int, width: int, tallest: int, size: int) -> int:
    """A narrower piece lies at either side of its strip, or as near the tallest place as it can."""
    if way == 2:
        return min(max(tallest - size // 2 - left, 0), width - size)
    return (1 - way) * (width - size)


@kernel
def stack_strip(
    outline: Records,
    items: Records,
    kerf: int,
    width: int,
    tallest: int,
    near: int,
    far: int,
    work: StripWork,
) -> int:
    """Fill a strip that starts anywhere from `near` to `far`, and return its score."""
    line, size, gaps, streams = work.line, -1, 0, 0
    while streams < len(items) and items[streams].dx <= width:
        item = items[streams]
        if item.dx != size:
            size, gaps = item.dx, 0
            for way in range(1 if size == width else 3):
                offset = _offset(way, near, width, tallest, size)
                gaps = _inside(outline, near + offset, far + offset + size, work, gaps)
        stream = open_stream(line, streams, 0, item.dy, streams)
        for gap in range(gaps):
            low, high = work.gaps[gap].low, work.gaps[gap].high - item.dy
            previous = line.cells[stream.last - 1]
            if low <= high and stream.first < stream.last and low <= previous.high:
                previous.high = max(previous.high, high)
            elif low <= high:
                set_cell(line.cells[stream.last], low, high, item.score)
                stream.last += 1
        streams += 1
    return fill(line, streams, 1, kerf, 0, -FAR)


@kernel
def score_strips(
    outline: Records,
    items: Records,
    kerf: int,
    width: int,
    tallest: int,
    cells: Records,
    work: StripWork,
    halt: Ints,
) -> None:
    """Give each cell the score of a strip that starts anywhere in it."""
    for index in range(len(cells)):
        if halt[0] or work.line.full[0]:
            return
        cell = cells[index]
        cell.worth = stack_strip(outline, items, kerf, width, tallest, cell.low, cell.high, work)


@kernel
def fill_strips(line: Line, widths: Ints, counts: Ints, kerf: int) -> None:
    """Fill the line with strips, of which those of each width have the next `counts` cells."""
    for index in range(len(widths)):
        open_stream(line, index, counts[index], widths[index], index)
    fill(line, len(widths), 1, kerf, 0, -FAR)


@kernel
def left_edge(
    outline: Records, left: int, width: int, tallest: int, dx: int, y: int, dy: int, work: StripWork
) -> int:
    """Where in its strip a piece at height `y` fits."""
    x = left
    for way in range(3):
        x = left + _offset(way, left, width, tallest, dx)
        for gap in range(_inside(outline, x, x + dx, work, 0)):
            if work.gaps[gap].low <= y and y + dy <= work.gaps[gap].high:
                return x
    return x
