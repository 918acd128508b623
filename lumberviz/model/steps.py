"""A log's pattern as the cuts that a sawyer makes, in order.

The headrig's blade lies level, and cuts the top off what rests on the bed. Faces are numbered
anticlockwise in the saw frame: 1 is +x, 2 is +y, 3 is -x and 4 is -y.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from lumberviz.model import outline
from lumberviz.model.plan import Board, Flitch, Log, Plan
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
    if not log.flitches:
        return []
    headrig = _Headrig(plan, log)
    flitches = log.flitches
    middle = min(flitches, key=lambda f: (not f.cant, max(f.x, -f.x - f.dx), -f.dx))
    rights = [f for f in reversed(flitches) if f.x > middle.x]
    lefts = [f for f in flitches if f.x < middle.x]
    headrig.take(1, [_slice(f) for f in rights], down_to=middle.x + middle.dx)
    if middle.cant and middle.boards:
        _saw_cant(headrig, middle, lefts, around=plan.rules.method == "around")
    else:
        headrig.take(3, [_slice(f) for f in lefts], down_to=middle.x)
        headrig.leave(0, middle.boards)
    steps = headrig.steps
    for piece in headrig.pieces:
        for step in _finish(piece, plan.rules.edging_kerf):
            steps.append(step._replace(number=len(steps) + 1))
    return steps


_Slice = tuple[float, float, tuple[Board, ...]]


def _slice(flitch: Flitch) -> _Slice:
    return flitch.x, flitch.x + flitch.dx, flitch.boards


def _saw_cant(headrig: _Headrig, cant: Flitch, lefts: list[Flitch], around: bool) -> None:
    slices = [(board.y, board.y + board.dy, (board,)) for board in cant.boards]
    sides = [_slice(flitch) for flitch in lefts]
    if cant.shoulder is not None:
        upper = sum(low > cant.shoulder - _SAME for low, _, _ in slices)
    else:
        full = [i for i, board in enumerate(cant.boards) if board.dx > cant.dx - _SAME]
        upper = full[0] if full else 0
    if around and cant.shoulder is None:
        # A quarter turn after the first face must leave the third face's boards whole.
        tallest = max((b.y + b.dy for flitch in lefts for b in flitch.boards), default=-math.inf)
        while upper and slices[upper][1] < tallest - _SAME:
            upper -= 1
        around = slices[upper][1] >= tallest - _SAME
    if not around:
        headrig.take(3, sides, down_to=cant.x)
    shoulder = slices[upper][1] if cant.shoulder is None else cant.shoulder
    headrig.take(2, slices[:upper], down_to=shoulder)
    if around:
        headrig.take(3, sides, down_to=cant.x)
    lower = slices[upper:][::-1]
    if lower and lower[-1][1] > shoulder - _SAME:
        headrig.take(4, lower[:-1], down_to=lower[-1][0])
        headrig.leave(1, lower[-1][2])
    else:
        headrig.take(4, lower, down_to=None)


class _Headrig:
    """Keeps track of what is left on the bed."""

    def __init__(self, plan: Plan, log: Log) -> None:
        self.steps: list[Step] = []
        self.pieces: list[Piece] = []
        self._plan, self._log, self._face = plan, log, 0
        self._box = [-math.inf, -math.inf, math.inf, math.inf]

    def take(self, face: int, slices: Sequence[_Slice], down_to: float | None) -> None:
        """Turn `face` up, saw `slices` off it from the top down, and end with a face `down_to`."""
        axis, sign = (face + 1) % 2, 1 if face < 3 else -1
        for low, high, boards in slices:
            self._cut(face, max(sign * low, sign * high))
            box = list(self._box)
            box[axis], box[axis + 2] = low, high
            piece = self._piece(axis, box, boards)
            self._cut(face, min(sign * low, sign * high) - self._plan.rules.kerf, piece)
        if down_to is not None:
            self._cut(face, sign * down_to)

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
            reach = outline.reaches(self._plan.stem, self._log, (-x, -y))
            depth = float(reach.max())
            lifts = depth - float(reach[0]), depth - float(reach[-1])
        low, high = sorted([sign * level, sign * (level + self._plan.rules.kerf)])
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
