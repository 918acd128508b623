"""The cuts that turn a piece into its boards: at the edger and resaw, or in stacks on the mill."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lumberviz.model.log import Board
from lumberviz.model.rules import Rules
from lumberviz.model.steps.bed import Bed
from lumberviz.model.steps.cuts import (
    OPPOSITE,
    SAME,
    SKIM,
    UP,
    Box,
    Cut,
    Piece,
    Step,
    Stood,
    bottom,
    span_of,
    top,
    topped,
)
from lumberviz.model.steps.parts import box_of, places

_Place = tuple[Board, ...]


class _Job(NamedTuple):
    """To free `places` from `piece`, by cuts across coordinate `axis`."""

    piece: Piece
    axis: int
    places: list[_Place]

    @property
    def width(self) -> float:
        """The wood that its cuts pass through."""
        low, high = span_of(self.piece.box, 1 - self.axis)
        return high - low

    def finished(self, place: _Place) -> _Place:
        """The boards of a place, unless they have yet to be thinned."""
        done = self.axis == self.piece.axis or _fills(place, self.piece.box, self.piece.axis)
        return place if done else ()


def _fills(place: _Place, box: Box, axis: int) -> bool:
    own = box_of(place)
    return own[axis] < box[axis] + SAME and own[axis + 2] > box[axis + 2] - SAME


def _jobs(piece: Piece) -> Iterator[_Job]:
    own, across = places(piece.boards), 1 - piece.axis
    if piece.boards[0].product.kind != "slab" and not _fills(own[0], piece.box, across):
        yield _Job(piece, across, own)
    for place in own:
        if not _fills(place, piece.box, piece.axis):
            box = piece.box
            for face in (across + 1, across + 3):
                box = topped(box, face, top(box_of(place), face))
            yield _Job(piece._replace(box=box, boards=place), piece.axis, [place])


def ready(piece: Piece) -> _Place:
    """The boards of a piece that needs no more cuts along the grain."""
    return () if piece.returns or any(_jobs(piece)) else piece.boards


def can_finish(bed: Bed, piece: Piece) -> bool:
    """Whether the mill can make a piece's boards."""
    if bed.rules.max_edge != 0:
        return True
    most = bed.rules.max_cut or math.inf

    def has_way(job: _Job) -> bool:
        # A board that is wide enough can be the last on the bed.
        spans = (span_of(box_of(place), job.axis) for place in job.places)
        least = bed.rules.min_set or 0
        return any(high - low >= least for low, high in spans) or bool(_passes(bed, job))

    return all(job.width < most + SAME and has_way(job) for job in _jobs(piece))


def count_finishing(piece: Piece, rules: Rules) -> int:
    """How many cuts a piece takes."""
    return sum(len(_at_edger(job, rules.edging_kerf).cuts) for job in _jobs(piece))


def finishing(bed: Bed, pieces: Sequence[Piece]) -> list[Step]:
    """The steps after the main saw has freed all the pieces."""
    jobs = [job for piece in pieces for job in _jobs(piece)]
    if bed.rules.max_edge == 0:
        steps = [step for stack in _stacks(bed, jobs) for step in _on_mill(bed, stack)]
    else:
        steps = [_at_edger(job, bed.rules.edging_kerf) for job in jobs]
    return steps + [
        Step(0, "crosscut", piece.axis + 1, (), piece, boards=place)
        for piece in pieces
        for place in places(piece.boards)
        if len(place) > 1
    ]


def _at_edger(job: _Job, kerf: float) -> Step:
    box, boxes = job.piece.box, [box_of(place) for place in job.places]

    def awkward(face: int) -> tuple[bool, bool, float]:
        """Work from a side that needs no skim, and from a straight one."""
        spare = top(box, face) - max(top(own, face) for own in boxes)
        return SAME < spare < kerf + SAME, math.isinf(spare), spare

    face = min((job.axis + 1, job.axis + 3), key=awkward)
    (skims, from_centre, _), away = awkward(face), OPPOSITE[face]
    fence = reached = bottom(box, away)
    cuts: list[Cut] = []
    for near, beyond in sorted((bottom(own, away), top(own, away)) for own in boxes):
        if not cuts and (from_centre or skims):
            reading = near - fence if skims else near * sum(UP[away])
            cuts.append(Cut.at(box, away, near - kerf, kerf, reading))
            fence = near
        elif near > reached + SAME:
            cuts.append(Cut.at(box, away, near - kerf, kerf, near - kerf - fence))
        if beyond < top(box, away) - SAME:
            cuts.append(Cut.at(box, away, beyond, kerf, beyond - fence))
        reached = beyond + kerf
    return Step(
        0,
        "resaw" if job.axis == job.piece.axis else "edge",
        face,
        tuple(cuts),
        job.piece,
        from_centre=from_centre,
        skims=skims,
        boards=tuple(board for place in job.places for board in job.finished(place)),
    )


class _Pass(NamedTuple):
    """A cut through the wood in `box` on the main saw, and the boards that it finishes."""

    box: Box
    face: int
    level: float
    boards: _Place = ()


def _passes(bed: Bed, job: _Job) -> list[_Pass]:
    """The way to do a job on the main saw with fewest turns, if there is any.

    Where the mill has no lowest set, a turn is still better than a blade that grazes the bed.
    """
    ways = []
    for face in (job.axis + 1, job.axis + 3):
        for last in (*range(len(job.places)), None):
            way = _way(job, face, last, bed.rules.kerf)
            if all(bed.high_enough(box, up, level) for box, up, level, _ in way):
                rough = sum(math.isinf(bottom(one.box, one.face)) for one in way)
                widths = [round(one.level - bottom(one.box, one.face), 4) for one in way]
                grazes, turns = any(width < SKIM for width in widths), {one.face for one in way}
                ways.append(((grazes, rough, len(turns), widths[::-1]), way))
    return min(ways, key=lambda way: way[0])[1] if ways else []


def _way(job: _Job, face: int, last: int | None, kerf: float) -> list[_Pass]:
    """Saw to place number `last` from both sides, or with None from one side down to the waste."""
    own = sorted(job.places, key=lambda place: -top(box_of(place), face))
    box, passes = job.piece.box, []

    def cut(up: int, level: float, place: _Place = ()) -> None:
        nonlocal box
        if top(box, up) > level + SAME and (level > bottom(box, up) - kerf + SAME or not place):
            passes.append(_Pass(box, up, level))
            box = topped(box, up, level)
        if place:
            passes[-1] = passes[-1]._replace(boards=passes[-1].boards + job.finished(place))

    runs = [(face, own[:last])] + ([] if last is None else [(OPPOSITE[face], own[:last:-1])])
    for up, taken in runs:
        for place in taken:
            cut(up, top(box_of(place), up))
            cut(up, bottom(box_of(place), up) - kerf, place)
        if last is not None:
            cut(up, top(box_of(own[last]), up), () if up == face else own[last])
    return passes


_Stack = list[tuple[_Job, list[_Pass]]]


def _stacks(bed: Bed, jobs: Sequence[_Job]) -> list[_Stack]:
    """Jobs that take the same settings go together, as many as the throat takes."""
    alike: dict[object, list[_Stack]] = {}
    for job in sorted(jobs, key=lambda job: job.axis == job.piece.axis):
        passes = _passes(bed, job)
        settings = tuple(
            (one.face == passes[0].face, math.isinf(low), round(one.level - datum, 4))
            for one in passes
            for low in [bottom(one.box, one.face)]
            for datum in [passes[0].level if math.isinf(low) else low]
        )
        stacks = alike.setdefault(job.piece if job.axis == job.piece.axis else settings, [])
        room = (bed.rules.max_cut or math.inf) + SAME - job.width
        stack = next((s for s in stacks if sum(other.width for other, _ in s) < room), None)
        if stack is None:
            stacks.append(stack := [])
        stack.append((job, passes))
    return [stack for stacks in alike.values() for stack in stacks]


def _on_mill(bed: Bed, stack: _Stack) -> Iterator[Step]:
    up = 0
    for passes in zip(*(own for _, own in stack), strict=True):
        reading = max(level + bed.depth(box, face) for box, face, level, _ in passes)
        stood = tuple(
            Stood(job.piece, face, bed.lifts(box, face, reading - level))
            for (job, _), (box, face, level, _) in zip(stack, passes, strict=True)
        )
        yield Step(
            0,
            "stack",
            stood[0].face,
            tuple(Cut.at(one.box, one.face, one.level, bed.rules.kerf, reading) for one in passes),
            stood[0].piece,
            turn=None if stood[0].face == up else 180 * bool(up),
            boards=tuple(board for one in passes for board in one.boards),
            box=passes[0].box,
            stack=stood,
        )
        up = stood[0].face
