"""Moves on the main saw, written out as steps."""

from __future__ import annotations

from itertools import groupby

from lumberviz.model.steps.bed import Bed, Moves
from lumberviz.model.steps.cuts import ROUND, Box, Cut, Piece, Step, axis_of, parted
from lumberviz.model.steps.finishing import finishing, ready
from lumberviz.model.steps.parts import Parts, gang_of
from lumberviz.model.steps.search import split


def written_out(bed: Bed, moves: Moves, parts: Parts) -> list[Step]:
    """Every step of a log: on the main saw, then of the cants that go back, then the finishing."""
    headrig = _Headrig(bed)
    headrig.saw(None, moves, parts)
    while headrig.waiting:
        headrig.saw(*headrig.waiting.pop(0))
    steps = headrig.steps + finishing(bed, [p for p in headrig.pieces if not p.returns])
    return [step._replace(number=number) for number, step in enumerate(steps, 1)]


class _Headrig:
    def __init__(self, bed: Bed) -> None:
        self.steps: list[Step] = []
        self.pieces: list[Piece] = []
        self.waiting: list[tuple[Piece, Moves, Parts]] = []
        self._bed = bed

    def saw(self, load: Piece | None, moves: Moves, parts: Parts) -> None:
        """Saw up the log, or a piece that is put back."""
        bed, kerf = self._bed, self._bed.rules.kerf
        box, up = load.box if load else ROUND, 0
        for face, run in groupby(moves, lambda move: move.face):
            depth, first = bed.depth(box, face), len(self.steps)
            gang = all(p.axis == axis_of(face) and gang_of(p, bed.rules) is not None for p in parts)
            for _, level, then in run:
                cut = Cut.at(box, face, level, kerf, level + depth)
                step = Step(0, "saw", face, (cut,), box=box)
                (box, off), (parts, over) = (
                    parted(box, face, level, kerf),
                    split(parts, face, level),
                )
                if over:
                    piece = self._piece(cut.axis if then else over[0].axis, off, over, bool(then))
                    step = step._replace(piece=piece, boards=ready(piece))
                    self.waiting += [(piece, then, over)] * bool(then)
                self.steps.append(step)
            if gang and any(step.piece for step in self.steps[first:]):
                self.steps[first:] = [step._replace(gang=True) for step in self.steps[first:]]
            step = self.steps[first]
            self.steps[first] = step._replace(
                turn=90 * ((face - up) % 4) if up else 0,
                lifts=bed.lifts(step.box, face, depth),
                flat=bed.flat(step.box, face),
                horns=bed.shape.horns(face) if bed.shape and not first else "",
                load=None if up else load,
            )
            up = face
        if parts:
            rest, last = self._piece(parts[0].axis, box, parts, False), self.steps[-1]
            self.steps[-1] = last._replace(rest=rest, boards=last.boards + ready(rest))

    def _piece(self, axis: int, box: Box, parts: Parts, returns: bool) -> Piece:
        name, count = "", len(self.pieces) + 1
        while count:
            count, letter = divmod(count - 1, 26)
            name = chr(ord("A") + letter) + name
        boards = tuple(board for part in parts for board in part.boards)
        self.pieces.append(Piece(name, axis, box, boards, returns))
        return self.pieces[-1]
