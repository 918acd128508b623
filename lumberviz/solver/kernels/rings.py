"""Where a board has the grain and the heart that it is sold with.

The middle of the board has to lie in one of a few convex regions, each a sector round the pith cut
by a box. A height will do if, at that height, no left limit of a region lies beyond a right one.
"""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import BOXED, FREE, SECTORS, Record, Records, Task
from lumberviz.solver.kernels.sections import DUST, half_chord
from lumberviz.solver.kernels.spans import COUNT, keep_only, unite

# The rays between the sectors, anticlockwise from the one under the x axis.
_RAYS = tuple(math.radians(angle) for angle in (-30, 30, 60, 120, 150, 210, 240, 300, 330))
_COS, _SIN = tuple(map(math.cos, _RAYS)), tuple(map(math.sin, _RAYS))
_ENDLESS = 1e15


@inner_kernel
def slides_freely(task: Task, item: Record) -> bool:
    """Whether the heights of an item that may lie anywhere in a range of x are known exactly."""
    return task.concentric or (task.circular and not item.clear)


@inner_kernel
def _rounds_core(task: Task, item: Record) -> bool:
    return task.concentric and item.clear and len(task.core) > 0


@inner_kernel
def keep_to_rings(
    task: Task, places: Records, first: int, count: int, item: Record, x_low: int, x_high: int
) -> int:
    """Keep the heights at which an item meets its needs, with its left side in a range."""
    spans, half_x, half_y = task.spans[0], item.dx / 2, item.dy / 2
    slides = x_low < x_high and slides_freely(task, item)
    for row in range(len(task.piths)):
        pith = task.piths[row]
        if pith.section >= 0 and pith.section != item.section:
            continue
        spans[COUNT] = 0
        for part in range(_parts(task, item)):
            left, right, base, top = _box(task, item, pith, part, x_low + half_x, x_high + half_x)
            if left > right + DUST:
                continue
            if slides:
                tall = _tallest(task, item, max(left, -right, 0.0))
                base, top = max(base, -tall), min(top, tall)
            for sector in range(8 if item.needs & SECTORS else 1):
                low, high = base, top
                if item.needs >> sector & 1:
                    low, high = _in_sector(task, item, pith, sector, left, right, low, high, slides)
                elif item.needs & SECTORS:
                    continue
                if _rounds_core(task, item) and low <= high:
                    away = _past_core(task, item, pith, sector, max(-left, right))
                    low, high = (low, min(high, -away)) if part & 2 else (max(low, away), high)
                if low <= high + DUST:
                    start, last = math.ceil(low - half_y - DUST), math.floor(high - half_y + DUST)
                    if start <= last:
                        unite(spans, start, last + 1)
        count = keep_only(places, first, count, spans)
    return count


@inner_kernel
def _parts(task: Task, item: Record) -> int:
    if _rounds_core(task, item):
        return 0 if item.needs & BOXED else 4
    return (2 if item.slab else 4) if item.needs & FREE else 1


@inner_kernel
def _box(
    task: Task, item: Record, pith: Record, part: int, left: float, right: float
) -> tuple[float, float, float, float]:
    """Limits on a board's middle: right of the pith, left, over or under, or round it if boxed.

    Round a core, which keeps the pith out anyway, the parts are the four quarters.
    """
    base, top = -_ENDLESS, _ENDLESS
    if _rounds_core(task, item):
        left, right = (left, min(right, 0.0)) if part & 1 else (max(left, 0.0), right)
        base, top = (base, 0.0) if part & 2 else (0.0, top)
    elif item.needs & BOXED:
        across, up = (item.dx - 8 * item.slop_x) / 6, (item.dy - 8 * item.slop_y) / 6
        left, right = max(left, pith.right - across), min(right, pith.left + across)
        base, top = pith.top - up, pith.base + up
    elif item.needs & FREE:
        left = max(left, pith.right + item.dx / 2) if part == 0 else left
        right = min(right, pith.left - item.dx / 2) if part == 1 else right
        base = pith.top + item.dy / 2 if part == 2 else base
        top = pith.base - item.dy / 2 if part == 3 else top
    return left, right, base, top


@inner_kernel
def _side(item: Record, pith: Record, sector: int, side: int) -> tuple[float, float, float]:
    """One of a sector's two sides, as the a, b and c of a x + b y >= c."""
    sign = 2 * side - 1
    a, b = sign * _SIN[sector + side], -sign * _COS[sector + side]
    return a, b, a * pith.x + b * pith.y + pith.margin + abs(a) * item.slop_x + abs(b) * item.slop_y


@inner_kernel
def _at_least(b: float, c: float, low: float, high: float) -> tuple[float, float]:
    """The part of a span in which b y >= c."""
    return (max(low, c / b), high) if b > 0 else (low, min(high, c / b))


@inner_kernel
def _in_sector(
    task: Task,
    item: Record,
    pith: Record,
    sector: int,
    left: float,
    right: float,
    low: float,
    high: float,
    slides: bool,
) -> tuple[float, float]:
    """The heights of a box at which it meets a sector; if the item `slides`, within the wood."""
    a, b, c = _side(item, pith, sector, 0)
    d, e, f = _side(item, pith, sector, 1)
    low, high = _at_least(b, c - max(a * left, a * right), low, high)
    low, high = _at_least(e, f - max(d * left, d * right), low, high)
    if a * d < 0:
        low, high = _at_least(abs(d) * b + abs(a) * e, abs(d) * c + abs(a) * f, low, high)
    if slides and low <= high:
        low, high = _within_bark(task, item, abs(a), b, c, low, high)
        low, high = _within_bark(task, item, abs(d), e, f, low, high)
    return low, high


@inner_kernel
def _tallest(task: Task, item: Record, x: float) -> float:
    """How high the middle of a board can lie in a round log, at this distance across."""
    bark, tall = task.ellipses[task.starts[item.section]].reach, _ENDLESS
    if x + item.dx / 2 > bark + DUST:
        return -_ENDLESS
    for corner in range(2):
        across, up = item.dx / 2 - corner * item.wane_x, item.dy / 2 - (1 - corner) * item.wane_y
        tall = min(tall, half_chord(bark, x + across) - up)
    return tall


@inner_kernel
def _within_bark(
    task: Task, item: Record, a: float, b: float, c: float, low: float, high: float
) -> tuple[float, float]:
    """The heights at which a board can go far enough right in a round log for a x + b y >= c."""
    bark = task.ellipses[task.starts[item.section]].reach
    for corner in range(4 if item.wane_x or item.wane_y else 2):
        across = item.dx / 2 - (corner >> 1) * item.wane_x
        up = (item.dy / 2 - (1 - (corner >> 1)) * item.wane_y) * (1 - 2 * (corner & 1))
        # The line that this corner has to reach lies so far from the centre.
        away = c + a * across + b * up
        if away > bark:
            return _ENDLESS, -_ENDLESS
        half = half_chord(bark, away)
        if a * away + b * half > 0:
            low = max(low, b * away - a * half - up)
        if a * away - b * half > 0:
            high = min(high, b * away + a * half - up)
    return low, high


@inner_kernel
def _past_core(task: Task, item: Record, pith: Record, sector: int, farthest: float) -> float:
    """The least height at which a board's middle, in a sector and at most so far out, is clear."""
    core, half_x, half_y = task.core[0].radius, item.dx / 2, item.dy / 2
    gap = max(farthest - half_x, 0.0)
    away = half_y + half_chord(core, gap) if gap < core - DUST else 0.0
    if sector % 4 == 0:
        return away
    ray = 1 if sector % 2 else 2
    cos, sin = _COS[ray], _SIN[ray]
    along = min((half_x + core) / cos, (half_y + core) / sin)
    if along * cos > half_x and along * sin > half_y:
        along = half_x * cos + half_y * sin + half_chord(core, half_x * sin - half_y * cos)
    return max(away, along * sin + 3 * pith.margin)


@inner_kernel
def nearest_left_side(task: Task, item: Record, x_low: int, x_high: int, y: int) -> int:
    """Where an item that slides freely lies at a height: as near the middle as its needs allow."""
    half_x, middle, pith, best = item.dx / 2, y + item.dy / 2, task.piths[0], _ENDLESS
    for part in range(_parts(task, item)):
        first, last, base, top = _box(task, item, pith, part, x_low + half_x, x_high + half_x)
        if not base - 1 <= middle <= top + 1:
            continue
        gap = max(abs(middle) - item.dy / 2, 0.0)
        if _rounds_core(task, item) and gap < task.core[0].radius - DUST:
            away = half_x + half_chord(task.core[0].radius, gap)
            first, last = (first, min(last, -away)) if part & 1 else (max(first, away), last)
        for sector in range(8 if item.needs & SECTORS else 1):
            left, right = first, last
            if item.needs >> sector & 1:
                for side in range(2):
                    a, b, c = _side(item, pith, sector, side)
                    left, right = _at_least(a, c - b * middle, left, right)
            elif item.needs & SECTORS:
                continue
            x = min(max(0.0, left), right)
            # Of two that are equally near, the right one is taken.
            if left <= right + 1 and abs(x - 1) < abs(best - 1):
                best = x
    return min(max(round(best - half_x), x_low), x_high)
