"""A pattern as the parts that the main saw has to free."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from lumberviz.model.log import Board, Flitch
from lumberviz.model.rules import Rules
from lumberviz.model.steps.cuts import SAME, Box, span_of


class Part(NamedTuple):
    """A flitch or a layer of a cant, to be sawn on both faces across coordinate `axis`.

    No cut of the main saw may enter `box`. A `whole` part is one board that is too thick for the
    edger, so it is sawn on all four sides. `flitch` is the number of the flitch that it is from.
    """

    axis: int
    box: Box
    boards: tuple[Board, ...]
    flitch: int
    in_cant: bool = False
    whole: bool = False


Parts = tuple[Part, ...]


def box_of(boards: Iterable[Board]) -> Box:
    """The least box that holds some boards."""
    return hull((b.x, b.y, b.x + b.dx, b.y + b.dy) for b in boards)


def hull(boxes: Iterable[Box]) -> Box:
    """The least box that holds some boxes."""
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def places(boards: Iterable[Board]) -> list[tuple[Board, ...]]:
    """Boards by their place in the section. Those of one place lie end to end, from the butt up."""
    found: dict[tuple[float, float], list[Board]] = {}
    for board in boards:
        found.setdefault((board.x, board.y), []).append(board)
    return [tuple(sorted(own, key=lambda board: board.start)) for own in found.values()]


def layers(boards: Iterable[Board]) -> list[tuple[Board, ...]]:
    """From the top down. Boards that lie side by side come off as one piece."""
    found: list[tuple[Board, ...]] = []
    for board in sorted(boards, key=lambda board: -board.y):
        beside = found.pop() if found and abs(found[-1][0].y - board.y) < SAME else ()
        found.append((*beside, board))
    return found


def is_cant(flitch: Flitch, rules: Rules) -> bool:
    """Whether a flitch goes back on the main saw, by the pattern or for want of an edger."""
    if flitch.shoulder is not None or not flitch.boards:
        return False
    if flitch.cant or rules.max_edge is None or flitch.boards[0].product.kind == "slab":
        return flitch.cant
    if not rules.max_edge:
        return any(board.dx > board.dy + SAME for board in flitch.boards)
    return flitch.dx > rules.max_edge + SAME


def parts_of(flitches: Sequence[Flitch], rules: Rules) -> Parts:
    """Flitch by flitch, and each from the top down."""
    parts: list[Part] = []
    for number, flitch in enumerate(flitches):
        left, right, cant = flitch.x, flitch.x + flitch.dx, is_cant(flitch, rules)
        if cant or flitch.shoulder is not None:
            for layer in layers(flitch.boards):
                low, high = span_of(box_of(layer), 1)
                if rules.max_edge and high - low > rules.max_edge + SAME:
                    parts += [Part(1, box_of(p), p, number, cant, True) for p in places(layer)]
                else:
                    parts.append(Part(1, (left, low, right, high), layer, number, cant))
        elif flitch.boards:
            low, high = span_of(box_of(flitch.boards), 1)
            if flitch.boards[0].product.kind == "slab":
                low, high = -math.inf, math.inf
            parts.append(Part(0, (left, low, right, high), flitch.boards, number))
    return tuple(parts)


def are_free(parts: Parts, box: Box) -> bool:
    """Whether the main saw is done with the wood in a box, which holds `parts`."""
    if len(parts) != 1:
        return not parts
    own, axis = parts[0].box, parts[0].axis
    sides = range(4) if parts[0].whole else (axis, axis + 2)
    return all(abs(box[side] - own[side]) < SAME for side in sides)


def fit_main_kerf(parts: Parts, rules: Rules) -> bool:
    """Whether the main saw's blade passes between all the boards that the edger cannot part."""
    groups: dict[tuple[int, float], list[tuple[float, float]]] = {}
    for part in parts:
        if part.axis:
            groups.setdefault((part.flitch, math.inf), []).append(span_of(part.box, 1))
        if part.whole or rules.max_edge == 0:
            spans = (span_of(box_of([board]), 1 - part.axis) for board in part.boards)
            groups.setdefault((part.flitch, part.box[part.axis]), []).extend(spans)
    return all(
        upper[0] - lower[1] > rules.kerf - SAME
        for spans in groups.values()
        for lower, upper in pairwise(sorted(set(spans)))
    )


def gang_of(part: Part, rules: Rules) -> int | None:
    """A number that the parts of one pass through the gang share, if a part goes through it."""
    if rules.blades is None:
        return None
    if part.in_cant:
        return part.flitch
    return -1 if rules.sawing.gangs_whole_log else None


def blades_needed(flitches: Sequence[Flitch], parts: Parts, rules: Rules) -> int:
    """The most cuts in any one pass through the gang."""
    passes: dict[int, set[float]] = {}
    faces = (flitch.boards for flitch in flitches if flitch.shoulder is not None and flitch.boards)
    sawn = {round(min(board.y for board in boards) - rules.kerf, 4) for boards in faces}
    for part in parts:
        if (gang := gang_of(part, rules)) is not None:
            low, high = span_of(part.box, part.axis)
            passes.setdefault(gang, set()).update(
                {round(low - rules.kerf, 4), round(high, 4)} - sawn
            )
    if rules.sawing.gangs_whole_log:
        # A flitch that then goes back as a cant has been through the gang with the others.
        for flitch in (flitch for flitch in flitches if is_cant(flitch, rules)):
            sides = flitch.x - rules.kerf, flitch.x + flitch.dx
            passes.setdefault(-1, set()).update(round(side, 4) for side in sides)
    return max(map(len, passes.values()), default=0)
