"""Whether the mill's cuts can part the strips and the boards of a sawyer's own pattern."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from lumberviz.model.fit import SAME, Rectangle, amount
from lumberviz.model.patterns.candidates import Piece
from lumberviz.model.patterns.pattern import Strip
from lumberviz.model.plan import Board
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units

NO_THROUGH_CUT = "no through cut parts it from its neighbour"


def too_close(gap: float, kerf: float, units: Units) -> str:
    """Why no blade passes through a gap, or nothing if one does."""
    if gap >= kerf - SAME:
        return ""
    if gap < -SAME:
        return f"overlaps its neighbour by {amount(-gap, units)}"
    return f"less than a kerf from its neighbour, by {amount(kerf - gap, units)}"


class SawLines:
    """A pattern's strips under a mill's rules. Strips are known by their place in the list.

    `order` is that of a log's flitches, and `faults` says why a strip cannot be sawn.
    """

    def __init__(self, strips: Sequence[Strip], rules: Rules, units: Units) -> None:
        self.strips, self._rules, self._units = strips, rules, units
        self._stages = [stage for layout in rules.sawing.layouts for stage in layout]
        #: Whether any flitch may be cut up in any way.
        self.free = rules.sawing.resaws
        self.order = sorted(
            range(len(strips)),
            key=lambda i: (round(strips[i].x + strips[i].dx, 5), strips[i].shoulder is not None),
        )
        faces = [i for i in self.order if strips[i].shoulder is not None]
        self._face = faces[0] if faces and any(s.shoulder for s in self._stages) else None
        self._under = [] if self._face is None else self.order[: self.order.index(self._face)]
        cants = [i for i in self.order if strips[i].cant and i not in faces]
        if self._face is not None:
            cants = [i for i in cants if i in self._under[-1:]]
        layouts = rules.sawing.layouts
        self._most_cants = max(sum(s.cant and not s.shoulder for s in own) for own in layouts)
        cants.sort(key=lambda i: abs(2 * strips[i].x + strips[i].dx))
        #: The cants that go back on the main saw. Any other has to go to the edger, if it can.
        self.cants = cants[: max(self._most_cants, 1)]
        self.cants += [i for i in cants[len(self.cants) :] if self.free and self._thick(i)]
        #: Whether the method has a cant more than the pattern has.
        self.takes_cant = len(self.cants) < self._most_cants
        self.faults = dict(self._faults())

    def _thick(self, index: int) -> bool:
        """Whether a strip is too thick for the edger, so that the main saw parts its boards."""
        most = self._rules.max_edge
        return most is not None and self.strips[index].dx > most + SAME

    def _gap(self, index: int) -> float:
        on_main = self.sawn_through(index) or self._thick(index)
        return self._rules.kerf if on_main else self._rules.edging_kerf

    def _faults(self) -> Iterator[tuple[int, str]]:
        strips, method = self.strips, self._rules.method
        for index, strip in enumerate(strips):
            if strip.shoulder is not None and index != self._face:
                yield index, "only sawing around has a second face, and only one"
            elif strip.cant and not self.free and not self._most_cants:
                yield index, f"{method} sawing has no cant; choose another method"
            elif strip.cant and not self.free and index not in self.cants:
                most = "one cant" if self._most_cants == 1 else f"{self._most_cants} cants"
                under = " under its second face" * bool(self._under)
                yield index, f"{method} sawing has only {most}{under}"
        for left, right in combinations(self.order, 2):
            if not (right == self._face and left in self._under):
                gap = strips[right].x - strips[left].x - strips[left].dx
                if reason := too_close(gap, self._rules.kerf, self._units):
                    yield from ((left, reason), (right, reason))

    def sawn_through(self, index: int) -> bool:
        """Whether the main saw parts a strip's boards."""
        return index in self.cants or index == self._face

    def piece(self, index: int) -> Piece:
        """A strip as a piece to be cut up."""
        strip, rules, through = self.strips[index], self._rules, self.sawn_through(index)
        low, high = -math.inf, math.inf
        if self._face is not None and (shoulder := self.strips[self._face].shoulder) is not None:
            low = shoulder + rules.kerf if index == self._face else low
            high = shoulder if index in self._under else high
        return Piece(
            0,
            strip.x,
            strip.x + strip.dx,
            self._gap(index),
            (low, high),
            across=self.free or not through,
            along=self.free or through,
            ripped=through or strip.cant,
            slabs=not through and not strip.cant and index not in self._under,
            place="centre" if strip.cant and index != self._face else "side",
        )

    def out_of_line(self, index: int, board: Board) -> str:
        """Why a strip cannot give a board, wherever the wood is, or nothing if it can."""
        piece, product, units = self.piece(index), board.product, self._units
        if (over := max(piece.low - board.x, board.x + board.dx - piece.high)) > SAME:
            return f"lies over a saw line by {amount(over, units)}"
        if (over := max(piece.within[0] - board.y, board.y + board.dy - piece.within[1])) > SAME:
            return f"lies over the cut of the second face by {amount(over, units)}"
        fills = piece.high - piece.low - board.dx < (self._rules.grid or 0) + SAME
        upright, flat = board.dx == product.thickness, board.dy == product.thickness
        if product.kind == "slab" and index in self._under:
            return "the cut of the second face would take off its live edge"
        if product.kind == "slab" and not (piece.slabs and upright and fills):
            return "a slab has to be a whole flitch"
        if product.place not in ("", piece.place):
            return f"has to come from {'a' if piece.place == 'side' else 'outside the'} cant"
        if self.free:
            return ""
        if piece.along:
            return "" if flat else "boards lie flat where the main saw parts them; turn it"
        if not upright or not fills:
            return f"in {self._rules.method} sawing a side board is as thick as its flitch"
        return ""

    def clash(self, index: int, one: Rectangle, other: Rectangle) -> str:
        """Why two boards of a strip cannot be parted, or nothing if they can."""
        across, up = (
            max(one[i] - other[i] - other[i + 2], other[i] - one[i] - one[i + 2]) for i in (0, 1)
        )
        edger = self._rules.edging_kerf
        if not (reason := too_close(up, self._gap(index), self._units)):
            return ""
        level = abs(one[1] - other[1]) < SAME and abs(one[3] - other[3]) < SAME
        if level and self.free and index in self.cants:
            return too_close(across, edger, self._units)
        if across >= edger - SAME and up < -SAME:
            return NO_THROUGH_CUT
        return too_close(across, edger, self._units) if up < across < edger - SAME else reason
