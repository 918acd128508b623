"""What the mill's limits allow of the wood on its bed."""

from __future__ import annotations

import math
from typing import NamedTuple

from lumberviz.model.rules import Rules
from lumberviz.model.steps.cuts import OPPOSITE, SAME, Box, Span, axis_of, bottom, span_of, top
from lumberviz.model.steps.shape import Shape


class Move(NamedTuple):
    """A cut with `face` up that leaves the wood ending at `level` above the saw line.

    `then` are the cuts of the piece that comes off, if that goes back on the saw.
    """

    face: int
    level: float
    then: tuple[Move, ...] = ()


Moves = tuple[Move, ...]


class Bed:
    """A log on a mill. With no `shape`, the limits that depend on it are taken to be kept."""

    def __init__(self, rules: Rules, shape: Shape | None) -> None:
        self.rules, self.shape = rules, shape

    def depth(self, box: Box, face: int) -> float:
        """How far the bed lies below the saw line."""
        if math.isfinite(low := bottom(box, face)):
            return -low
        return float(self.shape.reaches(box, OPPOSITE[face]).max()) if self.shape else 0.0

    def lifts(self, box: Box, face: int, depth: float) -> Span | None:
        """How far the butt and top of a round side lie above a bed that is `depth` down."""
        if not self.shape or math.isfinite(bottom(box, face)):
            return None
        reaches = self.shape.reaches(box, OPPOSITE[face])
        return depth - float(reaches[0]), depth - float(reaches[-1])

    def flat(self, box: Box, face: int) -> float | None:
        """The least width of the sawn face that lies on the bed, if one does."""
        if not self.shape or math.isinf(bottom(box, face)):
            return None
        return self.shape.widths(axis_of(face), box[face - 1], span_of(box, 1 - axis_of(face)))[0]

    def rests(self, box: Box, face: int) -> bool:
        """Whether the wood may be turned to have `face` up."""
        if not (least := self.rules.min_face) or not self.shape:
            return True
        if (flat := self.flat(box, face)) is not None:
            return flat > least - SAME
        side = face % 4 + 1
        ends = [top(box, side), top(box, OPPOSITE[side])]
        if all(map(math.isinf, ends)):
            return True
        one, other = (
            end if math.isfinite(end) else float(self.shape.reaches(box, towards).min())
            for end, towards in zip(ends, (side, OPPOSITE[side]), strict=True)
        )
        return one + other > least - SAME

    def high_enough(self, box: Box, face: int, level: float) -> bool:
        """Whether the blade may be set to `level`."""
        least = self.rules.min_set
        if math.isinf(bottom(box, face)) and not self.shape:
            return True
        return level + self.depth(box, face) > (least - SAME if least else SAME)

    def narrow_enough(self, box: Box, face: int, level: float) -> bool:
        """Whether the saw's throat takes the wood at `level`."""
        most, axis = self.rules.max_cut, axis_of(face)
        span = span_of(box, 1 - axis)
        if most is None or not self.shape or span[1] - span[0] < most + SAME:
            return True
        sign, kerf = 1 if face < 3 else -1, self.rules.kerf
        return all(
            self.shape.widths(axis, sign * (level + share * kerf), span)[1] < most + SAME
            for share in (0, 0.5, 1)
        )

    def cuts(self, box: Box, face: int, level: float) -> bool:
        """Whether the main saw can make a cut. One that misses the wood leaves no face."""
        round_side = math.isinf(top(box, face))
        if self.shape and round_side and level > self.shape.reaches(box, face).max() + SAME:
            return False
        return self.high_enough(box, face, level) and self.narrow_enough(box, face, level)
