"""The search for an order of cuts that keeps the mill's limits."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from lumberviz.model.steps.bed import Bed, Move, Moves
from lumberviz.model.steps.cuts import (
    OPPOSITE,
    ROUND,
    SAME,
    SKIM,
    UP,
    Box,
    Piece,
    axis_of,
    bottom,
    parted,
    top,
    topped,
)
from lumberviz.model.steps.finishing import can_finish, count_finishing
from lumberviz.model.steps.parts import Parts, are_free, gang_of, hull

# What a sawyer would rather not do, each as so many cuts.
_TURN, _RETURN, _SLABBING, _UPRIGHT, _ON_BARK = 2.0, 4.0, 6.0, 0.5, 2.5
_HALVINGS = 10
# A pattern of hundreds of veneers has too many orders to try, and too long ones to recur through.
_MOST_STATES, _MOST_CUTS = 20_000, 150
# Shallow slabs seldom help, and multiply the states of every pattern that is refused.
_MOST_SHALLOW_PARTS, _MOST_SHALLOW_STATES = 6, 1000

_Way = tuple[float, Moves]
_NO_WAY: _Way = math.inf, ()


def split(parts: Parts, face: int, level: float) -> tuple[Parts, Parts]:
    """The parts under and over a cut."""
    over = tuple(part for part in parts if bottom(part.box, face) > level - SAME)
    return tuple(part for part in parts if bottom(part.box, face) <= level - SAME), over


def keeps_limits(bed: Bed, moves: Moves, parts: Parts, box: Box = ROUND) -> bool:
    """Whether the mill can make some moves, and they free every part."""
    up = 0
    for face, level, then in moves:
        if not ((face == up or bed.rests(box, face)) and bed.cuts(box, face, level)):
            return False
        (box, off), (parts, over) = (
            parted(box, face, level, bed.rules.kerf),
            split(parts, face, level),
        )
        if not keeps_limits(bed, then, over, off):
            return False
        up = face
    return are_free(parts, box) and all(
        all(top(box, face) > top(part.box, face) - SAME for face in UP)
        and can_finish(bed, Piece("", part.axis, box, part.boards))
        for part in parts
    )


def find_order(bed: Bed, parts: Parts, hasty: bool) -> Moves | None:
    """What a `CutSearch` finds. An order asks of one pattern at many prices, so that is kept."""
    unpriced = tuple(
        (
            part._replace(boards=()),
            *((b.product.identity, b.start, b.end, b.x, b.y, b.dx, b.dy) for b in part.boards),
        )
        for part in parts
    )
    return _answer(_Question((bed.rules, bed.shape and bed.shape.key, unpriced), hasty, bed, parts))


@dataclass(frozen=True)
class _Question:
    key: Hashable
    hasty: bool
    bed: Bed = field(compare=False)
    parts: Parts = field(compare=False)


@lru_cache(maxsize=128)
def _answer(question: _Question) -> Moves | None:
    bed, hasty, parts = question.bed, question.hasty, question.parts
    if (moves := CutSearch(bed, hasty).order(parts)) or not _may_gain_by_shallow_slabs(bed, parts):
        return moves
    moves = CutSearch(bed, hasty=True, shallow=True).order(parts)
    if moves is None or hasty:
        return moves
    return CutSearch(bed, hasty=False, shallow=True).order(parts) or moves


def _may_gain_by_shallow_slabs(bed: Bed, parts: Parts) -> bool:
    """Whether a log has to be slabbed, and then lacks only a face to rest on."""
    rules, shape = bed.rules, bed.shape
    if not (rules.max_cut and rules.min_face and shape and shape.thickest > rules.max_cut):
        return False
    if len(parts) > _MOST_SHALLOW_PARTS:
        return False
    return find_order(Bed(replace(rules, min_face=None), shape), parts, hasty=True) is not None


class CutSearch:
    """Tries every order. It finds the handiest, or with `hasty` the first that works.

    With `shallow`, a slab may also stop short of the boards, to leave wider faces to rest on.
    """

    def __init__(self, bed: Bed, hasty: bool, shallow: bool = False) -> None:
        self._bed, self._hasty, self._shallow, self._depth = bed, hasty, shallow, 0
        self._most = _MOST_SHALLOW_STATES if shallow and hasty else _MOST_STATES
        self._turned: dict[Box, _Way] = {}
        self._onward: dict[tuple[Box, int], _Way] = {}

    def order(self, parts: Parts) -> Moves | None:
        """The moves that free a log's parts, if any do."""
        cost, moves = self._turn(ROUND, parts)
        return moves if cost < math.inf else None

    def _best(self, ways: Iterator[_Way]) -> _Way:
        best = _NO_WAY
        for way in ways:
            if way[0] < best[0] - SAME:
                best = way
                if self._hasty:
                    break
        return best

    def _turn(self, box: Box, parts: Parts) -> _Way:
        """The best way on from wood that may be laid with any face up."""
        if not parts:
            return 0.0, ()
        if box not in self._turned:
            self._turned[box] = self._best(self._turns(box, parts))
        return self._turned[box]

    def _turns(self, box: Box, parts: Parts) -> Iterator[_Way]:
        if are_free(parts, box):
            piece = Piece("", parts[0].axis, box, parts[0].boards)
            if can_finish(self._bed, piece):
                yield 0 if self._hasty else count_finishing(piece, self._bed.rules), ()
            return
        left, low, right, high = hull(part.box for part in parts)
        for face in UP:
            if self._bed.rests(box, face):
                cost, moves = self._saw(box, parts, face)
                lean = math.atan2(*(right - left, high - low)[:: -1 if axis_of(face) else 1])
                yield cost + _TURN + _UPRIGHT * lean, moves

    def _saw(self, box: Box, parts: Parts, face: int) -> _Way:
        """The best way on that starts with a cut on the face that is up."""
        if (box, face) not in self._onward:
            if len(self._onward) > self._most or self._depth > _MOST_CUTS:
                return _NO_WAY
            self._depth += 1
            self._onward[box, face] = self._best(self._cuts(box, parts, face))
            self._depth -= 1
        return self._onward[box, face]

    def _cuts(self, box: Box, parts: Parts, face: int) -> Iterator[_Way]:
        rules = self._bed.rules
        for cost, level in self._levels(box, parts, face):
            if not self._bed.cuts(box, face, level):
                continue
            (rest, off), (under, over) = (
                parted(box, face, level, rules.kerf),
                split(parts, face, level),
            )
            off_cost, then = self._turn(off, over)
            if off_cost == math.inf:
                continue
            onward, moves = self._best(self._after(rest, under, face, over))
            on_edge = bool(over) and axis_of(face) and math.isinf(bottom(box, face))
            cost += off_cost + onward + _RETURN * bool(then) + _ON_BARK * on_edge
            yield cost, (Move(face, level, then), *moves)

    def _after(self, box: Box, parts: Parts, face: int, taken: Parts) -> Iterator[_Way]:
        if are_free(parts, box):
            yield self._turn(box, parts)
            return
        rules = self._bed.rules
        gangs = {gang_of(part, rules) for part in taken if part.axis == axis_of(face)} - {None}
        if not any(gang_of(part, rules) in gangs for part in parts):
            yield self._saw(box, parts, face)
            yield self._turn(box, parts)
        elif len({gang_of(part, rules) for part in parts}) == 1:
            yield self._through(box, parts, face)

    def _through(self, box: Box, parts: Parts, face: int) -> _Way:
        """The rest of a pass through the gang, in which nothing can be turned."""
        level = max(top(part.box, face) for part in parts)
        if top(box, face) < level + SAME:
            return self._saw(box, parts, face)
        if not self._bed.cuts(box, face, level):
            return _NO_WAY
        box = parted(box, face, level, 0)[0]
        cost, moves = (
            self._turn(box, parts) if are_free(parts, box) else self._saw(box, parts, face)
        )
        return cost + 1, (Move(face, level), *moves)

    def _levels(self, box: Box, parts: Parts, face: int) -> Iterator[tuple[float, float]]:
        """The cuts that are worth trying, each with what it costs."""
        axis, kerf = axis_of(face), self._bed.rules.kerf
        ordered = sorted(parts, key=lambda part: -top(part.box, face))
        first = ordered[0]
        highest = top(first.box, face)
        if math.isinf(highest):
            return
        opened = top(box, face) < highest + SAME
        if self._shallow and math.isinf(top(box, face)):
            yield from ((1 + _SLABBING, own) for own in self._shallower(box, face, highest))
        if not opened:
            own = first.axis == axis or first.in_cant or first.whole
            if self._bed.narrow_enough(box, face, highest):
                yield 1 + _SLABBING * (not own), highest
            elif math.isinf(top(box, face)) and (level := self._slab(box, face, highest)):
                yield 1 + _SLABBING, level
        level, cants, alike = math.inf, False, True
        for count, part in enumerate(ordered, 1):
            level = min(level, bottom(part.box, face) - kerf)
            cants = cants or (part.in_cant and not axis)
            alike = alike and part.whole and abs(top(part.box, face) - highest) < SAME
            below = ordered[count] if count < len(ordered) else None
            if math.isinf(level) or (below and top(below.box, face) > level + SAME):
                continue
            single = count == 1 and part.axis == axis
            if (opened and (single or alike)) or (cants and below):
                yield 1, level
            if axis:
                return

    def _slab(self, box: Box, face: int, floor: float) -> float | None:
        """The deepest cut above `floor` that the throat takes, to make a log narrower."""
        bed, bark = self._bed, self._bark(box, face)
        level = _last(lambda own: bed.narrow_enough(box, face, own), bark, floor)
        return level if level < bark else None

    def _shallower(self, box: Box, face: int, floor: float) -> list[float]:
        """The thinnest slabs that leave the wood as thick as the throat, or a face to rest on."""
        bed, bark = self._bed, self._bark(box, face)
        fits = (bed.rules.max_cut or math.inf) - bed.depth(box, face)
        rests = _last(lambda own: bed.rests(topped(box, face, own), OPPOSITE[face]), floor, bark)
        return [level for level in (fits, rests) if floor + SKIM < level < bark]

    def _bark(self, box: Box, face: int) -> float:
        assert self._bed.shape
        return float(self._bed.shape.reaches(box, face).max())


def _last(holds: Callable[[float], bool], start: float, end: float) -> float:
    """How far from `start` towards `end` something holds."""
    for _ in range(_HALVINGS):
        middle = (start + end) / 2
        start, end = (middle, end) if holds(middle) else (start, middle)
    return start
