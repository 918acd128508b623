"""The wood that a board may have in any of a range of poses, row by row."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import Floats, Ints

#: The columns of a slice: its centre, how far that may be off, its radii, and its distance from
#: the pivot as a share of the log.
X, Y, PLAY, RADIUS_X, RADIUS_Y, LEVER = range(6)
#: The parts of a range of poses. Turns are in radians, and the same turns may be taken with the
#: log upright (1), upside down (-1) or either way (0). A tilt is across or up the saw's frame.
TURN_LOW, TURN_HIGH, WAY_UP, ACROSS_LOW, ACROSS_HIGH, UP_LOW, UP_HIGH = range(7)
#: In a row, all wood lies from `LEFT` to `RIGHT`. What is clear of the core ends by `CORE_LEFT`,
#: or starts from `CORE_RIGHT`.
LEFT, RIGHT, CORE_LEFT, CORE_RIGHT = range(4)
#: The columns of a silhouette's weights.
FOR_WOOD, FOR_CORE = range(2)
NOWHERE = 1e9
_LEAST_TURNS, _TURNS_PER_RADIAN = 4, 2.0


class Rows(NamedTuple):
    """So many rows from a `base` upwards, each with the wood of the `window` above it."""

    number: int
    base: float
    spacing: float
    window: float


class Berths(NamedTuple):
    """A board of the span `spans[b]` that lies in berth b has the slices that `passed[b]` flags."""

    spans: Ints
    passed: NDArray[np.bool_]


@kernel
def outline(
    slices: Floats,
    berths: Berths,
    poses: Floats,
    core: float,
    rows: Rows,
    spare: Floats,
    edges: Floats,
) -> None:
    """Put in `edges[span, side, row]` a silhouette for the boards of each span.

    A board lies in one of its span's `berths`. `core` is a radius.
    """
    count, shared = rows.number, spare[len(slices)]
    for index in range(len(slices)):
        _slice(slices[index], poses, core, rows, spare[index])
    for span in range(berths.spans[-1] + 1):
        _reset(edges[span], count, NOWHERE, -NOWHERE)
    for berth in range(len(berths.spans)):
        _reset(shared, count, -NOWHERE, NOWHERE)
        for index in range(len(slices)):
            if berths.passed[berth, index]:
                _narrow(shared, spare[index], count, core > 0)
        own = edges[berths.spans[berth]]
        for row in range(count):
            if shared[LEFT, row] <= shared[RIGHT, row]:
                own[LEFT, row] = min(own[LEFT, row], shared[LEFT, row])
                own[RIGHT, row] = max(own[RIGHT, row], shared[RIGHT, row])
                own[CORE_LEFT, row] = max(own[CORE_LEFT, row], shared[CORE_LEFT, row])
                own[CORE_RIGHT, row] = min(own[CORE_RIGHT, row], shared[CORE_RIGHT, row])


@inner_kernel
def _reset(edges: Floats, count: int, left: float, core_left: float) -> None:
    for row in range(count):
        edges[LEFT, row], edges[RIGHT, row] = left, -left
        edges[CORE_LEFT, row], edges[CORE_RIGHT, row] = core_left, -core_left


@inner_kernel
def _narrow(shared: Floats, other: Floats, count: int, cored: bool) -> None:
    """Keep the wood that both have. Cores are joined where they overlap."""
    for row in range(count):
        shared[LEFT, row] = max(shared[LEFT, row], other[LEFT, row])
    for row in range(count):
        shared[RIGHT, row] = min(shared[RIGHT, row], other[RIGHT, row])
    for row in range(count if cored else 0):
        left, right = shared[CORE_LEFT, row], shared[CORE_RIGHT, row]
        more_left, more_right = other[CORE_LEFT, row], other[CORE_RIGHT, row]
        joins = (left == NOWHERE) | ((more_left < right) & (left < more_right))
        shared[CORE_LEFT, row] = min(left, more_left if joins else left)
        shared[CORE_RIGHT, row] = max(right, more_right if joins else right)


@inner_kernel
def _slice(own: Floats, poses: Floats, core: float, rows: Rows, edges: Floats) -> None:
    """The wood that one slice has in any of the poses, and the core that it has in all."""
    count, base, spacing, _ = rows
    _reset(edges, count, NOWHERE, NOWHERE)
    lever, a, b = own[LEVER], own[RADIUS_X], own[RADIUS_Y]
    shift_x, shift_y = (
        lever * (poses[ACROSS_LOW] + poses[ACROSS_HIGH]) / 2,
        lever * (poses[UP_LOW] + poses[UP_HIGH]) / 2,
    )
    play_x = abs(lever) * (poses[ACROSS_HIGH] - poses[ACROSS_LOW]) / 2
    play_y = abs(lever) * (poses[UP_HIGH] - poses[UP_LOW]) / 2
    spread = poses[TURN_HIGH] - poses[TURN_LOW]
    turns = _LEAST_TURNS + int(spread * _TURNS_PER_RADIAN) if spread else 1
    stray = own[PLAY] + math.hypot(own[X], own[Y]) * spread / turns / 2
    # A turn moves an ellipse's tangents by at most the difference of its radii for each radian.
    growth = 1 + (stray + abs(a - b) * spread / turns / 2) / min(a, b)
    left, right, low, high = NOWHERE, -NOWHERE, NOWHERE, -NOWHERE
    for turn in range(turns):
        angle = poses[TURN_LOW] + spread * (turn + 0.5) / turns
        cos, sin = math.cos(angle), math.sin(angle)
        tall = math.hypot(a * sin, b * cos)
        shape = growth * tall, growth * (a * a - b * b) * sin * cos / tall, growth * a * b / tall
        for way in range(-1, 2, 2):
            if way != -poses[WAY_UP]:
                x = way * (own[X] * cos - own[Y] * sin) + shift_x
                y = way * (own[X] * sin + own[Y] * cos) + shift_y
                _add_ellipse(edges, rows, (x, y, play_x, play_y), shape)
                left, right, low, high = min(left, x), max(right, x), min(low, y), max(high, y)
    for row in range(count if core > stray else 0):
        height = base + row * spacing
        away = max(height - low, high - height) + play_y
        if away < core - stray:
            half = math.sqrt((core - stray) ** 2 - away**2) - play_x
            if right - half < left + half:
                edges[CORE_LEFT, row], edges[CORE_RIGHT, row] = right - half, left + half


@inner_kernel
def _add_ellipse(
    edges: Floats,
    rows: Rows,
    centre: tuple[float, float, float, float],
    shape: tuple[float, float, float],
) -> None:
    """At a share t of its half height, an ellipse's edges are `lean` t +- `half` sqrt(1 - t^2)."""
    count, base, spacing, window = rows
    x, y, play_x, play_y = centre
    tall, lean, half = shape
    widest, step = lean / math.hypot(lean, half), spacing / tall
    start, length = (base - y - play_y) / tall, (window + 2 * play_y) / tall
    first, last = max(math.ceil((-1 - length - start) / step), 0), math.floor((1 - start) / step)
    for side in range(2):
        sign, own = 2 * side - 1, edges[side, first : max(min(last + 1, count), first)]
        for row in range(len(own)):
            low = start + (first + row) * step
            t = min(max(sign * widest, low), low + length)
            reach = sign * (x + lean * t) + half * math.sqrt(max(1 - t * t, 0.0)) + play_x
            own[row] = sign * max(sign * own[row], reach)


@kernel
def worth_of_wood(edges: Floats, count: int, weights: Floats) -> float:
    """The summed widths of silhouettes, each with a weight for its wood and one for its core."""
    total = 0.0
    for span in range(len(weights)):
        own = edges[span]
        for row in range(count):
            if own[LEFT, row] < own[RIGHT, row]:
                total += weights[span, FOR_WOOD] * (own[RIGHT, row] - own[LEFT, row])
                core = max(own[CORE_RIGHT, row] - own[CORE_LEFT, row], 0.0)
                total -= weights[span, FOR_CORE] * core
    return total
