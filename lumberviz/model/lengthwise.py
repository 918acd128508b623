"""A log along its length, as polygons. A point is a height, and a coordinate of the saw frame."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lumberviz.model import outline
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.steps import Box, Cut, steps_of

_SAMPLES, _MOST_ROWS = 64, 200


class Flat(NamedTuple):
    """Wood that lies on a sawn face, so that coordinate `axis` runs across it."""

    axis: int
    box: Box
    boards: tuple[Board, ...]
    cuts: tuple[Cut, ...]


def silhouette(stem: Stem, log: Log, axis: int) -> Floats:
    """The outline of a log along coordinate `axis`."""
    heights = stem.between(log.start, log.end).heights
    low, high = (
        way * outline.reaches(stem, log, (way * (1 - axis), way * axis)) for way in (-1, 1)
    )
    return _band(np.column_stack([heights, low, high]))


def extent(board: Board, axis: int) -> tuple[float, float]:
    """From where to where a board lies along coordinate `axis`."""
    return (board.y, board.y + board.dy) if axis else (board.x, board.x + board.dx)


def _band(rows: Floats) -> Floats:
    """The polygon of rows that each have a height, a low and a high."""
    return np.concatenate([rows[:, [0, 1]], rows[::-1, [0, 2]]])


class Lengthwise:
    """The shapes of the pieces that a log is sawn into, under its bark."""

    def __init__(self, plan: Plan, log: Log) -> None:
        self.plan, self.log, self.steps = plan, log, steps_of(plan, log)
        pieces = (p for s in self.steps if s.kind == "saw" for p in (s.piece, s.rest) if p)
        self._common = outline.common(plan.wood, log)
        self._pieces = {board: piece for piece in pieces for board in piece.boards}

    @cached_property
    def _sections(self) -> list[tuple[float, Floats]]:
        wood, log = self.plan.wood, self.log
        rows = wood.between(log.start, log.end).heights
        heights = {
            *rows[:: math.ceil(len(rows) / _MOST_ROWS)].tolist(),
            *np.linspace(log.start, log.end, _SAMPLES).tolist(),
            *(z for board in log.boards for z in (board.start, board.end)),
        }
        return [(z, outline.section(wood, log, z)) for z in sorted(heights)]

    def flats(self, flitch: Flitch) -> list[Flat]:
        """A flitch on its face. What is sawn off the second face in sawing around lies apart."""
        pieces = dict.fromkeys(self._pieces[b] for b in flitch.boards if b in self._pieces)
        if pieces and (flitch.shoulder is not None or not flitch.cant):
            edging = {step.piece: step.cuts for step in self.steps if step.kind == "edge"}
            return [Flat(1 - p.axis, p.box, p.boards, edging.get(p, ())) for p in pieces]
        left, right = flitch.x, flitch.x + flitch.dx
        over = (f.shoulder for f in self.log.flitches[self.log.flitches.index(flitch) :])
        top = next((shoulder for shoulder in over if shoulder is not None), math.inf)
        cuts = tuple(
            cut
            for step in self.steps
            for cut in step.cuts
            if step.kind == "saw" and cut.axis and cut.low < top
            if cut.span[0] < (left + right) / 2 < cut.span[1]
        )
        return [Flat(1, (left, -math.inf, right, top), flitch.boards, cuts)]

    def widest(
        self, box: Box, axis: int, start: float = -math.inf, end: float = math.inf
    ) -> list[Floats]:
        """The outlines of the wood in a box, wane and all, between two heights."""
        rows = []
        for z, section in self._sections:
            if start <= z <= end:
                part = outline.clipped(section, *box)[:, axis]
                rows.append((z, part.min(), part.max()) if len(part) else None)
        return _bands(rows)

    def sound(self, box: Box, axis: int) -> list[Floats]:
        """The outlines of where the wood in a box has its full thickness."""
        chords = ((z, *_full(section, box, axis)) for z, section in self._sections)
        return _bands([(z, low, high) if low < high else None for z, low, high in chords])

    def wane(self, board: Board, axis: int) -> list[Floats]:
        """The outlines of where the edges of a board lack some of its thickness."""
        box = board.x, board.y, board.x + board.dx, board.y + board.dy
        if board.product.kind == "slab" and board in self._pieces:
            box = self._pieces[board].box
        elif not self.plan.rules.wane and not board.product.wane:
            return []
        if _full(self._common, box, axis) == (box[axis], box[axis + 2]):
            return []
        lower, upper = [], []
        for z, section in self._sections:
            part = outline.clipped(section, *box)[:, axis] if board.start <= z <= board.end else ()
            if len(part):
                first, last = float(np.min(part)), float(np.max(part))
                low, high = _full(section, box, axis)
                low, high = (low, high) if low < high else (last, last)
                lower.append((z, first, low) if low > first + 1e-6 else None)
                upper.append((z, high, last) if high < last - 1e-6 else None)
        return _bands(lower) + _bands(upper)

    def board(self, board: Board, axis: int) -> list[Floats]:
        """The outlines of a board. A slab keeps its live edges."""
        piece = self._pieces.get(board)
        if board.product.kind == "slab" and piece and piece.axis != axis:
            return self.widest(piece.box, axis, board.start, board.end)
        return [_band(np.array([(z, *extent(board, axis)) for z in (board.start, board.end)]))]


def _full(section: Floats, box: Box, axis: int) -> tuple[float, float]:
    """From where to where along `axis` a section fills a box. If nowhere, they are reversed."""
    low, high = box[axis], box[axis + 2]
    for face in (box[1 - axis], box[3 - axis]):
        chord = outline.chord(section, 1 - axis, face) or (math.inf, -math.inf)
        low, high = max(low, chord[0]), min(high, chord[1])
    return low, high


def _bands(rows: Sequence[tuple[float, float, float] | None]) -> list[Floats]:
    """A polygon for each run of heights at which there is wood."""
    return [_band(np.array(list(run))) for there, run in groupby(rows, bool) if there]
