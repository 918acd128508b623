"""Parallel guillotine cuts in any simple polygon, by the recursion that saws logs.

Strips are flitches, and pieces are boards. What a strip is worth is worked out at a list of
places, and for each gap between two of them as the value that holds all through that gap.
"""

from __future__ import annotations

import numpy as np

from lumberviz.model.units import round_step
from lumberviz.solver.kernels import strips
from lumberviz.solver.kernels.records import CELL, LINK, STATE, STREAM, Ints, Line, Records
from lumberviz.solver.threads import Threads

_STATES = 100_000
_MOST_PLACES = 1000
# Fewer places are tried where they would take more than about this many steps.
_BUDGET = 2e9


def cut_in_strips(
    outline: Ints, items: Records, kerf: int, threads: Threads
) -> list[tuple[int, int, int]] | None:
    """The pieces as item, x, y. None if there are too many ways to add up the sizes.

    `items` are in the order of their `dx`.
    """
    # The recursion pushes pieces up and right, and a plate is cut from its lower left corner.
    outline = -outline
    corners = np.array(list(map(tuple, outline)), dtype=strips.CORNER)
    widths, tallest = np.unique(items["dx"]), _tallest_place(outline)

    def scratch() -> strips.StripWork:
        line = _line(len(items), np.empty(len(items) * 2 * len(outline), CELL))
        sides, gaps = np.empty(len(outline), strips.SIDE), np.empty(3 * len(outline), CELL)
        return strips.StripWork(line, sides, gaps)

    def worth(width: int) -> Records | None:
        work, places = scratch(), _places(outline, width, len(items) * len(widths))
        cells = np.zeros(2 * len(places) - 1, dtype=CELL)
        cells["low"][::2], cells["high"][::2] = places, places
        cells["low"][1::2], cells["high"][1::2] = places[:-1] + 1, places[1:] - 1
        strips.score_strips(corners, items, kerf, width, tallest, cells, work, threads.halt)
        useful = (cells["worth"] > 0) & (cells["low"] <= cells["high"])
        return None if work.line.full[0] else cells[useful]

    fitting = widths[widths <= np.ptp(corners["x"])]
    streams = [cells for cells in threads.map(worth, fitting.tolist()) if cells is not None]
    if len(streams) < len(fitting):
        return None
    across = _line(len(streams), np.concatenate([*streams, np.zeros(1, CELL)], dtype=CELL))
    strips.fill_strips(across, fitting, np.array(list(map(len, streams)), dtype=np.int64), kerf)
    if across.full[0]:
        return None
    boards, work = [], scratch()
    for strip, left in _pushed_up(across, kerf):
        threads.check()
        width = int(fitting[strip])
        strips.stack_strip(corners, items, kerf, width, tallest, left, left, work)
        for item, y in _pushed_up(work.line, kerf):
            dx, dy = int(items[item]["dx"]), int(items[item]["dy"])
            x = strips.left_edge(corners, left, width, tallest, dx, y, dy, work)
            boards.append((item, -x - dx, -y - dy))
    return None if work.line.full[0] else boards


def _line(streams: int, cells: Records) -> Line:
    return Line(
        streams=np.empty(streams, STREAM),
        cells=cells,
        states=np.empty((2, _STATES), STATE),
        counts=np.zeros(2, dtype=np.int64),
        chain=np.empty(0, LINK),
        full=np.zeros(1, dtype=np.int64),
    )


def _pushed_up(line: Line, kerf: int) -> list[tuple[int, int]]:
    """The stream and start of each piece of a filled line's best state."""
    pieces, state = [], line.states[1, line.counts[1] - 1]
    while state["stream"] >= 0:
        pieces.append((int(state["stream"]), int(state["free"]) + kerf))
        state = line.states[1, state["parent"]]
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
