"""The order that a sawyer takes when no limit is in the way."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lumberviz.model.log import Board, Flitch
from lumberviz.model.rules import Rules
from lumberviz.model.steps.bed import Move, Moves
from lumberviz.model.steps.cuts import ROUND, SAME, Box, bottom, parted, top, topped
from lumberviz.model.steps.parts import box_of, is_cant, layers


class _Slice(NamedTuple):
    """What one cut takes off. A `cant` goes back on the saw."""

    box: Box
    boards: tuple[Board, ...]
    cant: bool = False


def usual_order(flitches: Sequence[Flitch], rules: Rules, quarter_turns: bool) -> Moves:
    """Open a face, saw to the cant or the middle, and turn that wide face down."""
    sawyer = _Sawyer(rules, ROUND)
    slices = _slices(flitches, rules)
    for index, flitch in enumerate(flitches):
        if flitch.shoulder is not None:
            sawyer.take(1, slices[:index:-1], down_to=flitch.x + flitch.dx)
            sawyer.take(2, _layers(flitch.boards), down_to=flitch.shoulder)
            sawyer.saw_under(slices[:index])
            break
    else:
        sawyer.saw_across(sorted(slices, key=lambda piece: piece.box), quarter_turns)
    return tuple(sawyer.moves)


def other_orders(flitches: Sequence[Flitch], rules: Rules) -> Iterator[Moves]:
    """Orders nearly as handy, in which some pieces come off with other edges still round.

    The log is turned right over, or first gives up the layers of its cant that clear all the rest.
    """
    yield usual_order(flitches, rules, quarter_turns=False)
    slices = sorted(_slices(flitches, rules), key=lambda piece: piece.box)
    if rules.blades or any(flitch.shoulder is not None for flitch in flitches):
        return
    if any(board.product.kind == "slab" for piece in slices for board in piece.boards):
        return
    for cant in (piece for piece in slices if piece.cant):
        others = [box_of(piece.boards) for piece in slices if piece is not cant and piece.boards]
        for face, own in (2, _layers(cant.boards)), (4, _layers(cant.boards)[::-1]):
            floor = max((top(box, face) for box in others), default=-math.inf) + rules.kerf
            clear = [layer for layer in own[:-1] if bottom(layer.box, face) > floor - SAME]
            for count in range(1, len(clear) + 1):
                sawyer = _Sawyer(rules, ROUND)
                sawyer.take(face, own[:count])
                rest = cant._replace(boards=tuple(b for one in own[count:] for b in one.boards))
                sawyer.saw_across([rest if piece is cant else piece for piece in slices], False)
                yield tuple(sawyer.moves)


def _slices(flitches: Sequence[Flitch], rules: Rules) -> list[_Slice]:
    return [
        _Slice((f.x, -math.inf, f.x + f.dx, math.inf), f.boards, is_cant(f, rules))
        for f in flitches
    ]


def _layers(boards: Iterable[Board]) -> list[_Slice]:
    return [_Slice(box_of(layer), layer) for layer in layers(boards)]


def _first_full(cant: _Slice) -> int:
    """The number of a cant's first layer that is as wide as it is."""
    width = cant.box[2] - cant.box[0]
    full = (i for i, own in enumerate(layers(cant.boards)) if own[0].dx > width - SAME)
    return next(full, 0)


class _Sawyer:
    """Keeps track of what is left on the bed."""

    def __init__(self, rules: Rules, box: Box) -> None:
        self.moves: list[Move] = []
        self._rules, self._box = rules, box

    def saw_across(self, slices: Sequence[_Slice], quarter_turns: bool) -> None:
        """Saw down to the cant, or else to the middle flitch, from two opposite faces."""
        if self._rules.blades and self._rules.sawing.gangs_whole_log:
            self.take(1, slices[::-1])
            return
        middle = min(
            slices, key=lambda s: (not s.cant, max(s.box[0], -s.box[2]), s.box[0] - s.box[2])
        )
        index = slices.index(middle)
        self.take(1, slices[:index:-1], down_to=middle.box[2])
        own, upper = _layers(middle.boards), None
        slabs = any(b.product.kind == "slab" for s in slices[:index] for b in s.boards)
        if middle.cant and quarter_turns and not self._rules.blades and not slabs:
            # A quarter turn after the first face must leave the third face's boards whole.
            tallest = max((box_of(s.boards)[3] for s in slices[:index]), default=-math.inf)
            clear = (
                i for i in range(_first_full(middle), -1, -1) if own[i].box[3] > tallest - SAME
            )
            if (upper := next(clear, None)) is not None:
                self.take(2, own[:upper], down_to=own[upper].box[3])
        self.take(3, slices[:index], down_to=-middle.box[0])
        if upper is not None:
            self.take_all(4, own[upper:][::-1])
        elif middle.cant:
            self.saw_cant(middle)

    def saw_under(self, under: Sequence[_Slice]) -> None:
        """Saw the last two faces of a log, once the second one's boards are off."""
        if under and (cant := under[-1]).cant:
            self.take(3, under[:-1], down_to=-cant.box[0])
            self.take(1, [], down_to=cant.box[2])
            self.take_all(4, _layers(cant.boards)[::-1])
        elif under:
            self.take_all(3, under)

    def saw_cant(self, cant: _Slice) -> None:
        """Stand a cant up, saw to its first face of full width, and turn that down."""
        own, upper = _layers(cant.boards), _first_full(cant)
        if self._rules.blades:
            self.take_all(2, own)
        else:
            self.take(2, own[:upper], down_to=own[upper].box[3])
            self.take_all(4, own[upper:][::-1])

    def take(self, face: int, slices: Sequence[_Slice], down_to: float | None = None) -> None:
        """Turn `face` up, saw `slices` off it from the top down, and end at the level `down_to`."""
        for piece in slices:
            self._cut(face, top(piece.box, face))
            level, then = bottom(piece.box, face) - self._rules.kerf, []
            if piece.cant:
                again = _Sawyer(self._rules, parted(self._box, face, level, self._rules.kerf)[1])
                again.saw_cant(piece)
                then = again.moves
            self._cut(face, level, tuple(then))
        if down_to is not None:
            self._cut(face, down_to)

    def take_all(self, face: int, slices: Sequence[_Slice]) -> None:
        """Saw the last slices. One that lies on the bed is left there."""
        if bottom(slices[-1].box, face) < bottom(self._box, face) + SAME:
            self.take(face, slices[:-1], down_to=top(slices[-1].box, face))
        else:
            self.take(face, slices)

    def _cut(self, face: int, level: float, then: Moves = ()) -> None:
        if top(self._box, face) > level + SAME:
            self.moves.append(Move(face, level, then))
            self._box = topped(self._box, face, level)
