"""Closing up a pattern, so that no cut only shaves a sawn face."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from lumberviz.model.fit import SAME, Fit
from lumberviz.model.log import Board, Flitch, Log
from lumberviz.model.plan import Plan
from lumberviz.model.steps import Shape, can_saw
from lumberviz.model.steps.cuts import SKIM
from lumberviz.model.steps.parts import box_of, places

#: Less than this, or than a kerf, is not worth a cut of its own.
_SLIVER = 2.0
#: A gap that cannot be closed is opened to this much more than a sliver.
_CLEAR = 0.01
#: How much of a move is made by a gap's own boards. The rest of the pattern makes up the whole.
_SHARES = 1.0, 0.0, 0.5, 0.25, 0.75
_FINER_SHARES = *_SHARES, *(n / 16 for n in range(16) if n % 4)


class _Gap(NamedTuple):
    """A sliver that is gone once `boards` and the first so many `flitches` move along `axis`.

    Each of `moves` would do that, and the first is the best.
    """

    axis: int
    moves: tuple[float, ...]
    boards: Sequence[Board]
    flitches: int = 0


def closed_up(plan: Plan, log: Log) -> Log:
    """`log` with the same boards, moved so that fewer of them lie a sliver from a sawn face.

    A sliver that cannot be lost is at least made more than a skim, unless the wood or the mill bars
    every move. In a symmetric pattern boards are only turned. Nothing moves on the paper's grid, or
    where cuts have a cost, for then the solver has counted them.
    """
    rules = plan.rules
    if rules.grid or rules.cut_cost:
        return log
    sliver, flitches = max(_SLIVER, rules.kerf, rules.edging_kerf), log.flitches
    turnable = any(_on_edge(flitch, sliver) for flitch in flitches)
    if not turnable and (rules.symmetric or not any(_gaps(flitches, sliver, rules.kerf))):
        return log
    fit, shape = Fit(plan, log), Shape(plan.stem, log)
    if turnable:
        flat = tuple(_laid_flat(flitch, sliver) for flitch in flitches)
        moved = (board for flitch in flat for board in flitch.boards if board not in log.boards)
        if all(_fits(fit, board) for board in moved) and can_saw(flat, rules, shape):
            flitches = flat
    for least, shares in () if rules.symmetric else ((sliver, _SHARES), (SKIM, _FINER_SHARES)):
        while better := next(_ways(flitches, least, shares, fit, shape), None):
            flitches = better
    return replace(log, flitches=flitches)


def _on_edge(flitch: Flitch, sliver: float) -> dict[float, float]:
    """The height of each board that would fill its flitch if it lay flat, and the sliver it lacks.

    The method has to allow that, so only where others lie flat.
    """
    lacks = {
        board.y: flitch.dx - board.dx
        for board in flitch.boards
        if SAME < flitch.dx - board.dx < sliver + SAME and abs(board.dy - flitch.dx) < SAME
    }
    return lacks if lacks and any(board.dx > board.dy for board in flitch.boards) else {}


def _laid_flat(flitch: Flitch, sliver: float) -> Flitch:
    """With those boards turned about their middles, and the rest closed up to them."""
    lacks, boards = _on_edge(flitch, sliver), []
    if not lacks or flitch.shoulder is not None:
        return flitch
    for board in flitch.boards:
        rise = sum(lack if y >= board.y else -lack for y, lack in lacks.items()) / 2
        turned = board._replace(x=flitch.x, dx=board.dy, dy=board.dx)
        boards.append(_shifted(turned if board.y in lacks else board, 1, rise))
    return flitch._replace(boards=tuple(boards))


def _ways(
    flitches: Sequence[Flitch], sliver: float, shares: Sequence[float], fit: Fit, shape: Shape
) -> Iterator[tuple[Flitch, ...]]:
    """Patterns that the wood holds and the mill can saw, with fewer slivers."""
    rules = fit.rules
    gaps = list(_gaps(flitches, sliver, rules.kerf))
    for share, gap in product(shares, gaps):
        for move in gap.moves:
            moved = _moved(flitches, gap, share * move, (share - 1) * move, fit)
            fewer = moved and len(list(_gaps(moved, sliver, rules.kerf))) < len(gaps)
            if moved and fewer and can_saw(moved, rules, shape):
                yield moved


def _gaps(flitches: Sequence[Flitch], sliver: float, kerf: float) -> Iterator[_Gap]:
    def gap(
        axis: int, moves: Sequence[float], boards: Sequence[Board], count: int = 0
    ) -> Iterator[_Gap]:
        """`moves` bring the boards up to each sawn face that they could lie against."""
        closing = sorted(moves, key=abs)
        if SAME < abs(closing[0]) < sliver + SAME:
            opening = closing[0] - math.copysign(sliver + _CLEAR, closing[0])
            yield _Gap(axis, (*closing, opening), boards, count)

    for index, flitch in enumerate(flitches):
        right = flitch.x + flitch.dx
        # Most boards lie flush with a face, or far from both.
        near = any(
            SAME < abs(board.x - flitch.x) < sliver + SAME
            or SAME < abs(right - board.x - board.dx) < sliver + SAME
            for board in flitch.boards
        )
        for place in places(flitch.boards) if near else ():
            board = place[0]
            if not any(other.y == board.y and other not in place for other in flitch.boards):
                left = [flitch.x - board.x] * (flitch.shoulder is None)
                yield from gap(0, [*left, right - board.x - board.dx], place)
        if flitch.shoulder is None:
            if index and (before := flitches[index - 1]).shoulder is None:
                spare = flitch.x - before.x - before.dx - kerf
                if SAME < spare < sliver + SAME:
                    boards = [board for own in flitches[:index] for board in own.boards]
                    yield from gap(0, [spare], boards, index)
            continue
        under = [own for own in flitches[:index] if own.boards]
        for own in under:
            yield from gap(1, [flitch.shoulder - box_of(own.boards)[3]], own.boards)
        if under:
            boards = [board for own in under for board in own.boards]
            yield from gap(0, [right - under[-1].x - under[-1].dx], boards, index)
        if flitch.boards:
            low = box_of(flitch.boards)[1] - kerf
            yield from gap(1, [flitch.shoulder - low], flitch.boards)


def _moved(
    flitches: Sequence[Flitch], gap: _Gap, own: float, others: float, fit: Fit
) -> tuple[Flitch, ...] | None:
    """The pattern with a gap's boards moved by `own` and the rest by `others`, if it still fits."""
    moved = []
    for index, flitch in enumerate(flitches):
        x, shoulder = flitch.x, flitch.shoulder
        if not gap.axis:
            x = round(x + (own if index < gap.flitches else others), 7)
        elif shoulder is not None:
            shoulder = round(shoulder + others, 7)
        left, right = x if shoulder is None else -math.inf, x + flitch.dx
        new: dict[Board, Board] = {}
        for place in places(flitch.boards):
            move = own if place[0] in gap.boards else others
            # A board that is alone in its layer, and narrower than its flitch, may stay behind.
            alone = sum(other.y == place[0].y for other in flitch.boards) == len(place)
            for step in [move, 0.0] if alone and not gap.axis else [move]:
                row = [_shifted(board, gap.axis, step) for board in place]
                within = left - SAME < row[0].x < right - row[0].dx + SAME
                if within and (not step or all(_fits(fit, board) for board in row)):
                    new.update(zip(place, row, strict=True))
                    break
            else:
                return None
        boards, dx = tuple(new[board] for board in flitch.boards), flitch.dx
        if shoulder is not None and boards and not gap.axis:
            x = box_of(boards)[0]
            dx = round(right - x, 7)
        moved.append(flitch._replace(x=x, dx=dx, boards=boards, shoulder=shoulder))
    return tuple(moved)


def _shifted(board: Board, axis: int, step: float) -> Board:
    if axis:
        return board._replace(y=round(board.y + step, 7))
    return board._replace(x=round(board.x + step, 7))


def _fits(fit: Fit, board: Board) -> bool:
    """Whether the wood is known to give a board where it lies along the log."""
    usual = fit.board(board.product, board.rectangle)
    return abs(usual.start - board.start) < SAME and not fit.misfit(board.product, board.rectangle)
