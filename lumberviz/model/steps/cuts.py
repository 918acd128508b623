"""What a cut sheet is made of.

The main saw's blade lies level, and cuts the top off what rests on the bed. Faces are numbered
anticlockwise in the saw frame: 1 is +x, 2 is +y, 3 is -x and 4 is -y.
"""

import math
from typing import Literal, NamedTuple

from lumberviz.model import outline
from lumberviz.model.log import Board
from lumberviz.model.stem import Floats

# Left, bottom, right, top. A side that is still round lies at infinity.
Box = tuple[float, float, float, float]
Span = tuple[float, float]
ROUND: Box = (-math.inf, -math.inf, math.inf, math.inf)
UP = {1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}
OPPOSITE = {1: 3, 2: 4, 3: 1, 4: 2}
SAME = 1e-5
#: A cut that takes off or leaves no more than this, a sixteenth of an inch, only skims the wood.
SKIM = 1.6


def axis_of(face: int) -> int:
    """The coordinate that runs towards a face."""
    return (face + 1) % 2


def span_of(box: Box, axis: int) -> Span:
    """From where to where a box runs along a coordinate."""
    return box[axis], box[axis + 2]


def top(box: Box, face: int) -> float:
    """How far a box reaches above the saw line, with `face` up."""
    return box[face + 1] if face < 3 else -box[face - 3]


def bottom(box: Box, face: int) -> float:
    """How far above the saw line a box starts, with `face` up."""
    return box[face - 1] if face < 3 else -box[face - 1]


def topped(box: Box, face: int, level: float) -> Box:
    """A box that ends at `level`, with `face` up."""
    sides = list(box)
    sides[(face + 1) % 4] = round(level if face < 3 else -level, 7)
    return sides[0], sides[1], sides[2], sides[3]


def parted(box: Box, face: int, level: float, kerf: float) -> tuple[Box, Box]:
    """What a blade with its lower edge at `level` leaves on the bed, and what it takes off."""
    return topped(box, face, level), topped(box, OPPOSITE[face], -level - kerf)


class Cut(NamedTuple):
    """One pass of a blade. It removes `low` to `high` of coordinate `axis`, within `span`.

    `reading` is what the sawyer sets. `Step` says what that is measured from.
    """

    axis: int
    low: float
    high: float
    span: Span
    reading: float

    @classmethod
    def at(cls, box: Box, face: int, level: float, kerf: float, reading: float) -> "Cut":
        """The cut through a box that leaves it ending at `level`, with `face` up."""
        low, axis = level if face < 3 else -level - kerf, axis_of(face)
        return cls(axis, low, low + kerf, span_of(box, 1 - axis), reading)

    def through(self, wood: Floats) -> Span | None:
        """From where to where it passes through an outline, if it does."""
        if chord := outline.chord(wood, self.axis, (self.low + self.high) / 2):
            start, end = max(chord[0], self.span[0]), min(chord[1], self.span[1])
            return (start, end) if start < end else None
        return None


class Piece(NamedTuple):
    """Wood that has come off the main saw, sawn across coordinate `axis`.

    One that `returns` goes back on the main saw as a cant, and its outer side may still be round.
    Any other is sawn on both faces.
    """

    name: str
    axis: int
    box: Box
    boards: tuple[Board, ...]
    returns: bool = False


class Stood(NamedTuple):
    """A piece in a stack, with `face` up. If it stands on a round edge, it has `lifts`."""

    piece: Piece
    face: int
    lifts: Span | None = None


class Step(NamedTuple):
    """One line of a cut sheet. `boards` are those that have their finished section after it.

    `saw`: one cut of the main saw through the wood in `box`, with `face` up. The reading is from
    the bed to the blade's lower edge. The first cut on a face has the `turn` that brings it up, in
    degrees. The wood then rests on a sawn face that is `flat` wide at its narrowest, or else on its
    round side, with `lifts` of its butt and top off the bed. A swept log's first cut says how its
    `horns` lie. `load` is a piece that is first put back on the bed. `piece` comes off, and `rest`
    is what the last cut leaves on the bed. The `gang` cuts on one face are made in a single pass.

    `edge`: cuts along `piece`. With `from_centre` the first one makes a straight edge, and is read
    from the centre line, towards face 1 or 2. All others are from the straight edge to the near
    side of the blade.

    `resaw`: thins the one board of `piece`. Readings are from its side towards `face`, to the near
    side of the blade.

    Where less than a kerf has to come off both sides, either of those `skims`: its first reading is
    how much, and the others are from the edge or side that this leaves.

    `stack`: with no edger, one pass of the main saw through the pieces of `stack`, with a cut for
    each, all at one reading above the bed. `turn` is 0 where the stack is put on the bed, and 180
    where it is turned over. `piece` and `face` are those of the first. A board that is to be
    thinned lies alone, with its face up along its piece's `axis`.

    `crosscut`: parts `boards`, which lie end to end in `piece`. It has no `cuts`.
    """

    number: int
    kind: Literal["saw", "edge", "resaw", "stack", "crosscut"]
    face: int
    cuts: tuple[Cut, ...]
    piece: Piece | None = None
    turn: int | None = None
    lifts: Span | None = None
    rest: Piece | None = None
    from_centre: bool = False
    skims: bool = False
    boards: tuple[Board, ...] = ()
    box: Box = ROUND
    flat: float | None = None
    horns: Literal["", "up", "down", "sideways"] = ""
    load: Piece | None = None
    gang: bool = False
    stack: tuple[Stood, ...] = ()
