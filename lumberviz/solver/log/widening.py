"""The thickness of flitches whose boards are ripped from them, changed to suit the mill."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from lumberviz.model.plan import Flitch, Log
from lumberviz.model.rules import Rules
from lumberviz.model.steps import UP, Shape
from lumberviz.model.steps.cuts import ROUND, SAME, Span, axis_of
from lumberviz.model.steps.parts import box_of

_HALVINGS = 36


def deepest_cut(shape: Shape, face: int, throat: float) -> float:
    """The level down to which the throat takes the round log, with `face` up."""
    return _level(shape, face, lambda widths: widths[1] > throat)


def first_rest(shape: Shape, face: int, least: float) -> float:
    """The level from which a face is at `least` so wide all along."""
    return _level(shape, face, lambda widths: widths[0] >= least)


def _level(shape: Shape, face: int, wide: Callable[[Span], bool]) -> float:
    low, high = 0.0, float(shape.reaches(ROUND, face).max())
    for _ in range(_HALVINGS):
        level = (low + high) / 2
        widths = shape.widths(axis_of(face), level * sum(UP[face]), (-math.inf, math.inf))
        low, high = (level, high) if wide(widths) else (low, level)
    return round(high, 7)


def is_ripped(flitch: Flitch, rules: Rules) -> bool:
    """Whether the method lets a flitch be thicker than its boards."""
    if flitch.shoulder is not None or flitch.boards[0].product.kind == "slab":
        return False
    return any(s.ripped and s.cant == flitch.cant for own in rules.sawing.layouts for s in own)


def tightened(log: Log, rules: Rules) -> Iterator[Log]:
    """With each flitch no thicker than its boards need, if any is."""
    flitches = list(log.flitches)
    for index, old in enumerate(flitches):
        if old.boards and is_ripped(old, rules):
            left, _, right, _ = box_of(old.boards)
            if right - left < old.dx - SAME:
                flitches[index] = old._replace(x=left, dx=round(right - left, 7))
    if tuple(flitches) != log.flitches:
        yield replace(log, flitches=tuple(flitches))


def widened(log: Log, rules: Rules, shape: Shape) -> Iterator[Log]:
    """With the same boards, and a flitch that spans the middle or is thick enough to end on."""
    if any(flitch.shoulder is not None for flitch in log.flitches):
        return
    spans: list[dict[int, tuple[float, float]]] = []
    if rules.max_cut:
        left, right = (deepest_cut(shape, face, rules.max_cut) for face in (3, 1))
        if rules.symmetric:
            left = right = max(left, right)
        inside = [i for i, f in enumerate(log.flitches) if f.x < right and f.x + f.dx > -left]
        spans += [{inside[0]: (-left, right)}] if len(inside) == 1 else []
    if (least := rules.min_set) and all(flitch.dx < least - SAME for flitch in log.flitches):
        first, last, count = log.flitches[0], log.flitches[-1], len(log.flitches)
        ends = {0: (first.x + first.dx - least, first.x)}, {count - 1: (last.x, last.x + least)}
        if not rules.symmetric:
            spans += ends
        else:
            spans.append(ends[0] | ends[1] if count > 1 else {0: (-least / 2, least / 2)})
    for own in spans:
        flitches = list(log.flitches)
        for index, (start, end) in own.items():
            old = flitches[index]
            x = round(min(old.x, start), 7)
            flitches[index] = old._replace(x=x, dx=round(max(old.x + old.dx, end) - x, 7))
        apart = pairwise(flitches)
        if (
            all(is_ripped(flitches[index], rules) for index in own)
            and all(one.x + one.dx + rules.kerf < other.x + SAME for one, other in apart)
            and tuple(flitches) != log.flitches
        ):
            yield replace(log, flitches=tuple(flitches))
