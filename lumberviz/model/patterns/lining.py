"""Where along a log the boards of one place lie, in a sawyer's own pattern."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from lumberviz.model import runs
from lumberviz.model.fit import SAME, Fit
from lumberviz.model.log import Board
from lumberviz.model.runs import Stretch

NO_ROOM = "no room for it along the log, end to end with the others in its place"


def lined_up(fit: Fit, boards: Sequence[Board]) -> list[Board] | str:
    """Boards of one rectangle, in their order from the butt, where all fit; or why they do not."""
    first = boards[0]
    if not boards[1:]:
        reason = fit.misfit(first.product, first.rectangle)
        if not (reason and fit.rules.short_boards) or fit.wrong_length(first.product.length):
            return reason or [first]
    for places in _ways(fit, boards):
        lying = [b._replace(start=a, end=z) for b, (a, z) in zip(boards, places, strict=True)]
        if not any(fit.at(b.start, b.end).misfit(b.product, b.rectangle) for b in lying):
            return lying
    return NO_ROOM if boards[1:] else reason


def _ways(fit: Fit, boards: Sequence[Board]) -> Iterator[list[Stretch]]:
    """As one run, as a run at each end, and as runs on both sides of a waist."""
    wood, trim, crosscut = fit.plan.wood, fit.rules.trim, fit.rules.crosscut
    (start, end), lengths = (fit.log.start, fit.log.end), [b.product.length for b in boards]

    def taken(own: Sequence[float]) -> float:
        return runs.span_of(own, crosscut) + trim

    if taken(lengths) > end - start + SAME:
        return
    for stretch in runs.stretches(wood, (start, end), taken(lengths)):
        yield runs.along(lengths, crosscut, stretch)
    for count in (
        range(1, len(lengths))
        if taken(lengths) + max(trim - crosscut, 0) <= end - start + SAME
        else ()
    ):
        lower, upper = lengths[:count], lengths[count:]
        yield [
            *runs.along(lower, crosscut, (start, start + taken(lower))),
            *runs.along(upper, crosscut, (end - taken(upper), end)),
        ]
    if runs.plain(wood) and wood.swells:
        places: list[Stretch] = []
        needed = max(2 * _reach(board, fit.wane(board.product)) for board in boards)
        for low, high in runs.thick_stretches(wood, (start, end), needed - SAME / 4):
            low, own = max(low, start), lengths[len(places) :]
            while own and taken(own) > high - low + SAME:
                own = own[:-1]
            if own:
                places += runs.along(own, crosscut, (low, low + taken(own)))
                start = low + taken(own) + crosscut - trim
        if len(places) == len(lengths):
            yield places


def _reach(board: Board, wane: float) -> float:
    """How far from the saw line a board has to be wood."""
    x, y = max(-board.x, board.x + board.dx), max(-board.y, board.y + board.dy)
    return max(math.hypot(x - wane * board.dx, y), math.hypot(x, y - wane * board.dy))
