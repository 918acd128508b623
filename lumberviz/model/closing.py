"""Closing up a pattern, so that no cut only shaves a board's side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from lumberviz.model.fit import SAME, Fit
from lumberviz.model.log import Board, Log
from lumberviz.model.plan import Plan
from lumberviz.model.steps import Shape, can_saw
from lumberviz.model.steps.parts import places

#: Less than this, or than a kerf, is not worth a cut of its own.
_SLIVER = 2.0


def closed_up(plan: Plan, log: Log) -> Log:
    """`log`, with each board that lies a sliver from a face of its flitch moved up to that face.

    A board stays if the wood or the mill bars the move. Nothing moves on the paper's grid, in a
    symmetric pattern, or where cuts have a cost, for then the solver has counted them.
    """
    rules = plan.rules
    if rules.grid or rules.symmetric or rules.cut_cost:
        return log
    fit, shape, flitches = Fit(plan, log), Shape(plan.stem, log), list(log.flitches)
    for index, flitch in enumerate(log.flitches):
        for place in places(flitch.boards):
            if any(other.y == place[0].y and other not in place for other in flitch.boards):
                continue
            for x in _flush(place[0], flitch.x, flitch.dx, max(_SLIVER, rules.edging_kerf)):
                if not all(_fits(fit, board._replace(x=x)) for board in place):
                    continue
                boards = (b._replace(x=x) if b in place else b for b in flitches[index].boards)
                tried = flitches.copy()
                tried[index] = flitch._replace(boards=tuple(boards))
                if can_saw(tried, rules, shape):
                    flitches = tried
                    break
    return replace(log, flitches=tuple(flitches))


def _fits(fit: Fit, board: Board) -> bool:
    """Whether the wood is known to give a board where it lies along the log."""
    usual = fit.board(board.product, board.rectangle)
    return abs(usual.start - board.start) < SAME and not fit.misfit(board.product, board.rectangle)


def _flush(board: Board, left: float, width: float, sliver: float) -> Iterator[float]:
    """Where a board would lie against a face, if it lies against none and is a sliver from one."""
    starts = sorted((left, round(left + width - board.dx, 7)), key=lambda x: abs(x - board.x))
    if SAME < abs(starts[0] - board.x) < sliver + SAME:
        yield from starts
