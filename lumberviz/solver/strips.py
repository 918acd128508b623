"""Parallel guillotine cuts in any simple polygon, by the recursion that saws logs.

Strips are flitches, and pieces are boards. What a strip is worth is worked out at a list of
places, and for each gap between two of them as the value that holds all through that gap.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from lumberviz.model.units import round_step
from lumberviz.solver.compiled import (
    DX,
    DY,
    FAR,
    FREE,
    HIGH,
    LOW,
    PARENT,
    PRICE,
    SCORE,
    STREAM,
    WORTH,
    Ints,
    inner_kernel,
    kernel,
)
from lumberviz.solver.crew import Crew
from lumberviz.solver.line import fill

_STATES = 100_000
_MOST_PLACES = 1000
# Fewer places are tried where they would take more than about this many steps.
_BUDGET = 2e9


class _Scratch(NamedTuple):
    cells: Ints
    counts: Ints
    heights: Ints
    states: Ints
    cursors: Ints
    sides: Ints
    gaps: Ints
    full: Ints


def cut_in_strips(
    outline: Ints, items: Ints, kerf: int, crew: Crew
) -> list[tuple[int, int, int]] | None:
    """The pieces as item, x, y. None if there are too many ways to add up the sizes.

    `items` has a row of DX, DY and PRICE for each size, by rising DX.
    """
    # The recursion pushes pieces up and right, and a plate is cut from its lower left corner.
    outline = -outline
    widths = np.unique(items[:, DX])
    tallest = _tallest_place(outline)

    def scratch() -> _Scratch:
        shapes = [(len(items), 2 * len(outline), 3), (len(items),), (len(items),), (_STATES, 5)]
        shapes += [(len(items), 2), (len(outline), 3), (3 * len(outline), 2)]
        return _Scratch(*(np.empty(shape, np.int64) for shape in shapes), np.zeros(1, np.int64))  # type: ignore[call-arg]

    def worth(width: int) -> Ints | None:
        work, places = scratch(), _places(outline, width, len(items) * len(widths))
        cells = np.zeros((2 * len(places) - 1, 3), dtype=np.int64)
        cells[::2, LOW], cells[::2, HIGH] = places, places
        cells[1::2, LOW], cells[1::2, HIGH] = places[:-1] + 1, places[1:] - 1
        _score_cells(outline, items, kerf, width, tallest, cells, work, crew.halt)
        return (
            None
            if work.full[0]
            else cells[(cells[:, WORTH] > 0) & (cells[:, LOW] <= cells[:, HIGH])]
        )

    fitting = widths[widths <= np.ptp(outline[:, 0])]
    streams = crew.map(worth, fitting.tolist())
    cells = np.zeros((len(streams), 2 * (_MOST_PLACES + 2 * len(outline)) + 4, 3), dtype=np.int64)
    counts, work = np.zeros(len(streams), dtype=np.int64), scratch()
    for index, stream in enumerate(streams):
        if stream is None:
            return None
        cells[index, : len(stream)], counts[index] = stream, len(stream)
    strips = np.empty((_STATES, 5), dtype=np.int64)
    count = _fill_all(cells, counts, fitting, kerf, strips, work)
    if work.full[0]:
        return None
    boards = []
    for strip, left in _chain(strips, count, kerf):
        crew.check()
        width = int(fitting[strip])
        count = _stack(outline, items, kerf, width, tallest, left, left, work)
        for item, y in _chain(work.states, count, kerf):
            dx, dy = items[item, :PRICE].tolist()
            x = _left_edge(outline, left, width, tallest, dx, y, dy, work)
            boards.append((item, -x - dx, -y - dy))
    return None if work.full[0] else boards


def _chain(states: Ints, count: int, kerf: int) -> list[tuple[int, int]]:
    """The stream and start of each piece of the best state."""
    pieces, state = [], count - 1
    while state:
        pieces.append((int(states[state, STREAM]), int(states[state, FREE]) + kerf))
        state = states[state, PARENT]
    return pieces


def _places(outline: Ints, width: int, pairs: int) -> Ints:
    """Where a strip may start: flush with each corner, and on a round-numbered lattice."""
    xs = np.unique(outline[:, 0])
    places = [xs, xs - width]
    if len(outline) > 4 or len(xs) > 2 or len(np.unique(outline[:, 1])) > 2:
        count = min(max(_BUDGET / (pairs * (3 * len(outline) + 600)), 20), _MOST_PLACES)
        step = round(round_step(max(np.ptp(xs) / count, 1)))
        places.append(np.arange(xs[-1], xs[0], -step))
    every = np.unique(np.concatenate(places))
    return every[(every >= xs[0]) & (every <= xs[-1] - width)]


def _tallest_place(outline: Ints) -> int:
    """The x at which most of a vertical line lies in the polygon."""
    one, other = outline.astype(float), np.roll(outline, -1, axis=0).astype(float)
    xs = np.unique(one[:, 0])
    places = np.r_[xs[:-1] + 0.5, xs[1:] - 0.5][:, None]
    run = other[:, 0] - one[:, 0]
    heights = one[:, 1] + (other[:, 1] - one[:, 1]) * (places - one[:, 0]) / np.where(run, run, 1)
    crossing = (one[:, 0] < places) != (other[:, 0] < places)
    chords = np.abs((heights * np.sign(run) * crossing).sum(axis=1))
    return round(places[np.argmax(chords), 0])


@inner_kernel
def _inside(outline: Ints, left: int, right: int, work: _Scratch, count: int) -> int:
    """Add to the first `count` gaps the ranges of y in which all of a strip lies in the polygon."""
    sides, found = work.sides, 0
    for corner in range(len(outline)):
        x0, y0 = outline[corner - 1, 0], outline[corner - 1, 1]
        x1, y1 = outline[corner, 0], outline[corner, 1]
        if max(x0, x1) <= left or min(x0, x1) >= right:
            continue
        one, other = float(y0), float(y1)
        if x0 != x1:
            slope = (y1 - y0) / (x1 - x0)
            one = y0 + slope * (min(max(x0, left), right) - x0)
            other = y0 + slope * (min(max(x1, left), right) - x0)
        low, slot = math.floor(min(one, other) + 1e-4), found
        while slot and sides[slot - 1, LOW] > low:
            for column in range(3):
                sides[slot, column] = sides[slot - 1, column]
            slot -= 1
        sides[slot, LOW], sides[slot, HIGH] = low, math.ceil(max(one, other) - 1e-4)
        sides[slot, 2] = (x0 <= left) != (x1 <= left)
        found += 1
    reached, crossings = -FAR, 0
    for side in range(found):
        if crossings % 2 and sides[side, LOW] > reached:
            slot = count
            while slot and work.gaps[slot - 1, LOW] > reached:
                for column in range(2):
                    work.gaps[slot, column] = work.gaps[slot - 1, column]
                slot -= 1
            work.gaps[slot, LOW], work.gaps[slot, HIGH] = reached, sides[side, LOW]
            count += 1
        reached, crossings = max(reached, sides[side, HIGH]), crossings + sides[side, 2]
    return count


@inner_kernel
def _offset(way: int, left: int, width: int, tallest: int, size: int) -> int:
    """A narrower piece lies at either side of its strip, or as near the tallest place as it can."""
    if way == 2:
        return min(max(tallest - size // 2 - left, 0), width - size)
    return (1 - way) * (width - size)


@kernel
def _stack(
    outline: Ints,
    items: Ints,
    kerf: int,
    width: int,
    tallest: int,
    near: int,
    far: int,
    work: _Scratch,
) -> int:
    """Fill a strip that starts anywhere from `near` to `far`. Return the number of states."""
    size, gaps = -1, 0
    for item in range(len(items)):
        work.counts[item], work.heights[item] = 0, items[item, DY]
        if items[item, DX] > width:
            continue
        if items[item, DX] != size:
            size, gaps = items[item, DX], 0
            for way in range(1 if size == width else 3):
                offset = _offset(way, near, width, tallest, size)
                gaps = _inside(outline, near + offset, far + offset + size, work, gaps)
        cells, count = work.cells[item], 0
        for gap in range(gaps):
            low, high = work.gaps[gap, LOW], work.gaps[gap, HIGH] - items[item, DY]
            if low > high:
                continue
            if count and low <= cells[count - 1, HIGH]:
                cells[count - 1, HIGH] = max(cells[count - 1, HIGH], high)
            else:
                cells[count, LOW], cells[count, HIGH] = low, high
                cells[count, WORTH] = items[item, PRICE]
                count += 1
        work.counts[item] = count
    return _fill_all(work.cells, work.counts, work.heights, kerf, work.states, work)


@kernel
def _fill_all(
    cells: Ints, counts: Ints, sizes: Ints, kerf: int, states: Ints, work: _Scratch
) -> int:
    streams = (0 * len(sizes), len(sizes))
    return fill(
        cells, counts, sizes, streams, kerf, -FAR, states[:0], states, work.cursors, work.full
    )


@kernel
def _score_cells(
    outline: Ints,
    items: Ints,
    kerf: int,
    width: int,
    tallest: int,
    cells: Ints,
    work: _Scratch,
    halt: Ints,
) -> None:
    for cell in range(len(cells)):
        if halt[0] or work.full[0]:
            return
        count = _stack(
            outline, items, kerf, width, tallest, cells[cell, LOW], cells[cell, HIGH], work
        )
        cells[cell, WORTH] = work.states[count - 1, SCORE]


@kernel
def _left_edge(
    outline: Ints, left: int, width: int, tallest: int, dx: int, y: int, dy: int, work: _Scratch
) -> int:
    """Where in its strip a piece at height `y` fits."""
    x = left
    for way in range(3):
        x = left + _offset(way, left, width, tallest, dx)
        for gap in range(_inside(outline, x, x + dx, work, 0 * way)):
            if work.gaps[gap, LOW] <= y and y + dy <= work.gaps[gap, HIGH]:
                return x
    return x
