"""A log along its length, as polygons. A point is a height, and a coordinate of the saw frame."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import outline, polygons
from lumberviz.model.fit import Span, without
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.steps import Box, Cut, steps_of
from lumberviz.model.steps.parts import is_cant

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
        self._met: dict[tuple[int, float], tuple[Floats, Floats]] = {}
        self._pieces = {board: piece for piece in pieces for board in piece.boards}

    @cached_property
    def _sections(self) -> tuple[Floats, Floats]:
        """Heights, and the outline at each."""
        wood, log = self.plan.wood, self.log
        rows = wood.between(log.start, log.end).heights
        heights = {
            *rows[:: math.ceil(len(rows) / _MOST_ROWS)].tolist(),
            *np.linspace(log.start, log.end, _SAMPLES).tolist(),
            *(z for board in log.boards for z in (board.start, board.end)),
        }
        ordered = np.array(sorted(heights))
        return ordered, outline.sections(wood, log, ordered)

    def flats(self, flitch: Flitch) -> list[Flat]:
        """A flitch on its face. What is sawn off the second face in sawing around lies apart."""
        pieces = dict.fromkeys(self._pieces[b] for b in flitch.boards if b in self._pieces)
        if pieces and (flitch.shoulder is not None or not is_cant(flitch, self.plan.rules)):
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
        if self.plan.wood.outline:
            return self._straight(self._traced(box, axis)[0], start, end)
        heights, (low, high) = self._sections[0], self._widest(box, axis)
        return _bands(heights, low, high, (low <= high) & (start <= heights) & (heights <= end))

    def sound(self, box: Box, axis: int) -> list[Floats]:
        """The outlines of where the wood in a box has its full thickness."""
        if self.plan.wood.outline:
            return self._straight(self._traced(box, axis)[1])
        low, high = _full(self._faces(box, axis), box, axis)
        return _bands(self._sections[0], low, high, low < high)

    def wane(self, board: Board, axis: int) -> list[Floats]:
        """The outlines of where the edges of a board lack some of its thickness."""
        box = board.x, board.y, board.x + board.dx, board.y + board.dy
        if board.product.kind == "slab" and board in self._pieces:
            box = self._pieces[board].box
        elif not self.plan.rules.wane and not board.product.wane:
            return []
        if self.plan.wood.outline:
            waney, sound = self._traced(box, axis)
            for span in sound:
                waney = without(waney, *span)
            return self._straight(waney, board.start, board.end)
        if self._fills(box, axis):
            return []
        heights, (first, last) = self._sections[0], self._widest(box, axis)
        there = (first <= last) & (board.start <= heights) & (heights <= board.end)
        full = _full(self._faces(box, axis), box, axis)
        low, high = np.where(full[0] < full[1], full, last)
        return [
            *_bands(heights, first, low, there & (low > first + 1e-6)),
            *_bands(heights, high, last, there & (high < last - 1e-6)),
        ]

    def board(self, board: Board, axis: int) -> list[Floats]:
        """The outlines of a board. A slab keeps its live edges, and wane narrows a board."""
        piece = self._pieces.get(board)
        if board.product.kind == "slab" and piece and piece.axis != axis:
            return self.widest(piece.box, axis, board.start, board.end)
        box = board.x, board.y, board.x + board.dx, board.y + board.dy
        if (self.plan.rules.wane or board.product.wane) and not self._fills(box, axis):
            return self.widest(box, axis, board.start, board.end)
        return [_band(np.array([(z, *extent(board, axis)) for z in (board.start, board.end)]))]

    def _traced(self, box: Box, axis: int) -> tuple[list[Span], list[Span]]:
        """Where along `axis` a traced log has any wood in a box, and where it has all of it."""
        reach = float(np.abs(self._common).max()) + 1
        left, bottom, right, top = np.clip(box, -reach, reach).tolist()
        corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
        wood, air = (
            sorted((float(part[:, axis].min()), float(part[:, axis].max())) for part in parts)
            for parts in (
                polygons.overlap(corners, self._common),
                polygons.less(corners, self._common),
            )
        )
        sound = wood
        for span in air:
            sound = without(sound, *span)
        return wood, sound

    def _straight(
        self, spans: list[Span], start: float = -math.inf, end: float = math.inf
    ) -> list[Floats]:
        """A band along the log for each span, between two heights."""
        ends = max(start, self.log.start), min(end, self.log.end)
        return [_band(np.array([(z, a, b) for z in ends])) for a, b in spans if b - a > 1e-3]

    def _fills(self, box: Box, axis: int) -> bool:
        """Whether a box is full of wood all along the log."""
        faces = [_chords(self._common[None], axis, face) for face in box[1 - axis :: 2]]
        (low,), (high,) = _full(faces, box, axis)
        return (low, high) == (box[axis], box[axis + 2])

    def _faces(self, box: Box, axis: int) -> list[tuple[Floats, Floats]]:
        """The chords of every section on the two faces of a box."""
        for face in box[1 - axis :: 2]:
            if (axis, face) not in self._met:
                self._met[axis, face] = _chords(self._sections[1], axis, face)
        return [self._met[axis, face] for face in box[1 - axis :: 2]]

    def _widest(self, box: Box, axis: int) -> tuple[Floats, Floats]:
        """From where to where along `axis` each section has any wood in a box."""
        depth, along = self._sections[1][..., 1 - axis], self._sections[1][..., axis]
        inside = (box[1 - axis] <= depth) & (depth <= box[3 - axis])
        lows, highs = zip(*self._faces(box, axis), strict=True)
        low = np.min([*lows, np.where(inside, along, np.inf).min(axis=1)], axis=0)
        high = np.max([*highs, np.where(inside, along, -np.inf).max(axis=1)], axis=0)
        return np.maximum(low, box[axis]), np.minimum(high, box[axis + 2])


def _chords(sections: Floats, axis: int, face: float) -> tuple[Floats, Floats]:
    """From where to where along `axis` each section meets a face. If nowhere, they are reversed."""
    low, high = np.full(len(sections), np.inf), np.full(len(sections), -np.inf)
    before = sections[..., 1 - axis] <= face
    row, point = np.nonzero(before != np.roll(before, -1, axis=1))
    one, other = sections[row, point], sections[row, (point + 1) % sections.shape[1]]
    share = (face - one[:, 1 - axis]) / (other - one)[:, 1 - axis]
    meets = one[:, axis] + (other - one)[:, axis] * share
    np.minimum.at(low, row, meets)
    np.maximum.at(high, row, meets)
    return low, high


def _full(faces: list[tuple[Floats, Floats]], box: Box, axis: int) -> tuple[Floats, Floats]:
    """From where to where along `axis` each section fills a box, given its chords on the faces."""
    lows, highs = zip(*faces, strict=True)
    return np.max(lows, axis=0).clip(box[axis]), np.min(highs, axis=0).clip(None, box[axis + 2])


def _bands(heights: Floats, low: Floats, high: Floats, there: NDArray[np.bool_]) -> list[Floats]:
    """A polygon for each run of heights at which there is wood."""
    rows = np.column_stack([heights, low, high])
    runs = np.flatnonzero(np.diff(there, prepend=False, append=False)).reshape(-1, 2)
    return [_band(rows[first:last]) for first, last in runs]
