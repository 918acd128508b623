"""A log's pattern as the cuts that a sawyer makes, in order.

The headrig's blade lies level, and cuts the top off what rests on the bed. Faces are numbered
anticlockwise in the saw frame: 1 is +x, 2 is +y, 3 is -x and 4 is -y.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from lumberviz.model import outline
from lumberviz.model.methods import METHODS
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Floats

# Left, bottom, right, top. A side that is still round lies at infinity.
Box = tuple[float, float, float, float]
UP = {1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}
_SAME = 1e-5


class Cut(NamedTuple):
    """One pass of a blade. It removes `low` to `high` of coordinate `axis`, within `span`.

    `reading` is what the sawyer sets. `Step` says what that is measured from.
    """

    axis: int
    low: float
    high: float
    span: tuple[float, float]
    reading: float

    def through(self, wood: Floats) -> tuple[float, float] | None:
        """From where to where it passes through an outline, if it does."""
        if chord := outline.chord(wood, self.axis, (self.low + self.high) / 2):
            start, end = max(chord[0], self.span[0]), min(chord[1], self.span[1])
            return (start, end) if start < end else None
        return None


class Piece(NamedTuple):
    """Wood that has come off the headrig, sawn on two faces across coordinate `axis`."""

    name: str
    axis: int
    box: Box
    boards: tuple[Board, ...]


class Step(NamedTuple):
    """One line of a cut sheet.

    `saw`: one headrig cut with `face` up. The reading is from the bed to the blade's lower edge.
    The first cut on a face has the `turn` that brings it up, in degrees, and if the log then rests
    on its round side, the `lifts` of its butt and top off the bed. `piece` comes off, and `rest`
    is what the last cut leaves on the bed.

    `edge`: cuts along `piece`. If it has no straight edge yet, the first reading is from its centre
    line, towards face 1 or 2. All others are from the straight edge to the near side of the blade.

    `resaw`: thins the one board of `piece`. Readings are from its side towards `face`, to the near
    side of the blade.

    Where less than a kerf has to come off first, the step `skims`: its first reading is how much,
    and the others are from the edge or side that this leaves.
    """

    number: int
    kind: Literal["saw", "edge", "resaw"]
    face: int
    cuts: tuple[Cut, ...]
    piece: Piece | None = None
    turn: int | None = None
    lifts: tuple[float, float] | None = None
    rest: Piece | None = None
    from_centre: bool = False
    skims: bool = False


def steps_of(plan: Plan, log: Log) -> list[Step]:
    """Every cut of a log: first on the headrig, then at the edger and the resaw."""
    return _in_order(log.flitches, plan.rules, partial(outline.reaches, plan.stem, log))


def count_cuts(flitches: Sequence[Flitch], rules: Rules) -> int:
    """How many cuts the cut sheet lists for a pattern, and the cost per cut is charged on."""
    return _count(_in_order(flitches, rules, lambda _: np.zeros(1)))


def _count(steps: Sequence[Step]) -> int:
    return sum(len(step.cuts) for step in steps)


_Reaches = Callable[[tuple[int, int]], Floats]
_Slice = tuple[float, float, tuple[Board, ...]]


def _in_order(flitches: Sequence[Flitch], rules: Rules, reaches: _Reaches) -> list[Step]:
    def steps(quarter_turns: bool) -> list[Step]:
        headrig = _Headrig(rules.kerf, reaches)
        if any(flitch.shoulder is not None for flitch in flitches):
            _saw_around(headrig, flitches)
        elif flitches:
            _saw_across(headrig, flitches, quarter_turns)
        finishing = [s for piece in headrig.pieces for s in _finish(piece, rules.edging_kerf)]
        return [s._replace(number=n) for n, s in enumerate(headrig.steps + finishing, 1)]

    wanted = steps(METHODS[rules.method].quarter_turns)
    # The pattern was chosen for the cuts that it takes when the log is turned right over.
    if rules.cut_cost and _count(plain := steps(False)) != _count(wanted):
        return plain
    return wanted


def _slices(flitches: Iterable[Flitch]) -> list[_Slice]:
    return [(flitch.x, flitch.x + flitch.dx, flitch.boards) for flitch in flitches]


def _layers(flitch: Flitch) -> list[_Slice]:
    """From the top down. Boards that lie side by side come off as one piece."""
    layers: list[_Slice] = []
    for board in flitch.boards:
        beside = layers.pop()[2] if layers and abs(layers[-1][0] - board.y) < _SAME else ()
        layers.append((board.y, board.y + board.dy, (*beside, board)))
    return layers


def _saw_across(headrig: _Headrig, flitches: Sequence[Flitch], quarter_turns: bool) -> None:
    """Saw down to the cant, or else to the middle flitch, from two opposite faces."""
    middle = min(flitches, key=lambda f: (not f.cant, max(f.x, -f.x - f.dx), -f.dx))
    lefts = [f for f in flitches if f.x < middle.x]
    rights = [f for f in reversed(flitches) if f.x > middle.x]
    headrig.take(1, _slices(rights), down_to=middle.x + middle.dx)
    if not middle.cant:
        headrig.take(3, _slices(lefts), down_to=middle.x)
        headrig.leave(0, middle.boards)
        return
    layers = _layers(middle)
    tops = [top for _, top, _ in layers]
    upper = next((i for i, (*_, own) in enumerate(layers) if own[0].dx > middle.dx - _SAME), 0)
    if quarter_turns:
        # A quarter turn after the first face must leave the third face's boards whole.
        tallest = max((b.y + b.dy for flitch in lefts for b in flitch.boards), default=-math.inf)
        while upper and tops[upper] < tallest - _SAME:
            upper -= 1
        if tops[upper] >= tallest - _SAME:
            headrig.take(2, layers[:upper], down_to=tops[upper])
    headrig.take(3, _slices(lefts), down_to=middle.x)
    if not headrig.has_face(2):
        headrig.take(2, layers[:upper], down_to=tops[upper])
    headrig.take_all(4, layers[upper:][::-1])


def _saw_around(headrig: _Headrig, flitches: Sequence[Flitch]) -> None:
    """Saw each face in turn, where the second one's boards overhang what is under them."""
    index = next(i for i, flitch in enumerate(flitches) if flitch.shoulder is not None)
    second, under = flitches[index], flitches[:index]
    headrig.take(1, _slices(flitches[:index:-1]), down_to=second.x + second.dx)
    headrig.take(2, _layers(second), down_to=second.shoulder)
    if under and (cant := under[-1]).cant:
        headrig.take(3, _slices(under[:-1]), down_to=cant.x)
        headrig.take(1, [], down_to=cant.x + cant.dx)
        headrig.take_all(4, _layers(cant)[::-1])
    elif under:
        headrig.take_all(3, _slices(under))


class _Headrig:
    """Keeps track of what is left on the bed."""

    def __init__(self, kerf: float, reaches: _Reaches) -> None:
        self.steps: list[Step] = []
        self.pieces: list[Piece] = []
        self._kerf, self._reaches, self._face = kerf, reaches, 0
        self._box = [-math.inf, -math.inf, math.inf, math.inf]

    def take(self, face: int, slices: Sequence[_Slice], down_to: float | None) -> None:
        """Turn `face` up, saw `slices` off it from the top down, and end with a face `down_to`."""
        axis, sign = (face + 1) % 2, 1 if face < 3 else -1
        for low, high, boards in slices:
            self._cut(face, max(sign * low, sign * high))
            box = list(self._box)
            box[axis], box[axis + 2] = low, high
            piece = self._piece(axis, box, boards)
            self._cut(face, min(sign * low, sign * high) - self._kerf, piece)
        if down_to is not None:
            self._cut(face, sign * down_to)

    def take_all(self, face: int, slices: Sequence[_Slice]) -> None:
        """Saw the last slices, with face 3 or 4 up. One that lies on the bed is left there."""
        (low, high, boards), axis = slices[-1], face - 3
        if high > self._box[axis + 2] - _SAME:
            self.take(face, slices[:-1], down_to=low)
            self.leave(axis, boards)
        else:
            self.take(face, slices, down_to=None)

    def has_face(self, face: int) -> bool:
        """Whether face 1 or 2 has been sawn."""
        return not math.isinf(self._box[face + 1])

    def leave(self, axis: int, boards: tuple[Board, ...]) -> None:
        """What lies on the bed now is the last piece."""
        if boards:
            self.steps[-1] = self.steps[-1]._replace(rest=self._piece(axis, self._box, boards))

    def _piece(self, axis: int, box: list[float], boards: tuple[Board, ...]) -> Piece:
        name, count = "", len(self.pieces) + 1
        while count:
            count, letter = divmod(count - 1, 26)
            name = chr(ord("A") + letter) + name
        self.pieces.append(Piece(name, axis, (box[0], box[1], box[2], box[3]), boards))
        return self.pieces[-1]

    def _cut(self, face: int, level: float, piece: Piece | None = None) -> None:
        """Cut so that the wood ends at `level`, measured upwards from the saw line."""
        axis, sign = (face + 1) % 2, 1 if face < 3 else -1
        top, bottom = (axis + 2, axis) if sign > 0 else (axis, axis + 2)
        if sign * self._box[top] <= level + _SAME:
            return
        depth, lifts = -sign * self._box[bottom], None
        if math.isinf(depth):
            x, y = UP[face]
            reach = self._reaches((-x, -y))
            depth = float(reach.max())
            lifts = depth - float(reach[0]), depth - float(reach[-1])
        low, high = sorted([sign * level, sign * (level + self._kerf)])
        cut = Cut(axis, low, high, (self._box[1 - axis], self._box[3 - axis]), level + depth)
        step = Step(len(self.steps) + 1, "saw", face, (cut,), piece)
        if face != self._face:
            turn = 90 * ((face - self._face) % 4) if self._face else 0
            step = step._replace(turn=turn, lifts=lifts)
        self.steps.append(step)
        self._face, self._box[top] = face, sign * level


def _finish(piece: Piece, kerf: float) -> Iterator[Step]:
    """The cuts that turn a piece into its boards."""
    axis, box = 1 - piece.axis, piece.box
    spans = [_extent(board, axis) for board in piece.boards if board.product.kind != "slab"]
    # Work from a straight edge, if the piece has one.
    downwards = not math.isinf(box[axis + 2]) or math.isinf(box[axis])
    span = box[piece.axis], box[piece.axis + 2]
    ends = box[axis], box[axis + 2]
    cuts, skims = _parting(axis, spans, ends, span, kerf, downwards)
    if cuts:
        face, from_centre = axis + (1 if downwards else 3), all(map(math.isinf, ends))
        yield Step(0, "edge", face, cuts, piece, from_centre=from_centre, skims=skims)
    for board in piece.boards:
        low, high = _extent(board, piece.axis)
        downwards = span[1] - high < low - span[0]
        along = _extent(board, axis)
        cuts, skims = _parting(piece.axis, [(low, high)], span, along, kerf, downwards)
        if cuts:
            face = piece.axis + (1 if downwards else 3)
            yield Step(0, "resaw", face, cuts, piece._replace(boards=(board,)), skims=skims)


def _extent(board: Board, axis: int) -> tuple[float, float]:
    return (board.y, board.y + board.dy) if axis else (board.x, board.x + board.dx)


def _parting(
    axis: int,
    boards: list[tuple[float, float]],
    ends: tuple[float, float],
    span: tuple[float, float],
    kerf: float,
    downwards: bool,
) -> tuple[tuple[Cut, ...], bool]:
    """The cuts that free `boards` from wood that lies between `ends`, starting from one of them.

    With them comes whether the first only skims that end.
    """
    sign = -1 if downwards else 1
    fence, far = sorted(sign * end for end in ends)
    cuts: list[Cut] = []
    reached, skims = fence, False

    def cut(near: float, reading: float) -> None:
        low, high = sorted([sign * near, sign * (near + kerf)])
        cuts.append(Cut(axis, low, high, span, reading))

    for near, beyond in sorted(sorted(sign * edge for edge in board) for board in boards):
        if math.isinf(fence):
            fence = near
            cut(near - kerf, sign * near)
        elif fence + _SAME < near < fence + kerf + _SAME and not cuts:
            cut(near - kerf, near - fence)
            fence, skims = near, True
        elif near > reached + _SAME:
            cut(near - kerf, near - kerf - fence)
        if beyond < far - _SAME:
            cut(beyond, beyond - fence)
        reached = beyond + kerf
    return tuple(cuts), skims
