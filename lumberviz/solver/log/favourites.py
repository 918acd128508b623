"""The boards that earn a bonus for being thick, and terms in which fewer of them can.

A mill needs only one thick piece to end on. But each of its boards earns the bonus, so a pattern
with many of them can hide a better one with few.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from lumberviz.model.plan import Board, Log
from lumberviz.model.rules import Rules
from lumberviz.model.steps.cuts import SAME
from lumberviz.model.steps.parts import is_cant, places
from lumberviz.solver.log.terms import Terms, favours_one


def favourites(log: Log, terms: Terms, rules: Rules) -> int:
    """How many boards of a log earn the bonus of some terms."""
    counts = list(map(len, _earners(log, terms, rules)))
    one = not terms.layer_bonus and favours_one(rules)
    return max(counts, default=0) if one else sum(counts)


def fewer_favourites(log: Log, terms: Terms, rules: Rules) -> Iterator[Terms]:
    """Terms that rule out a log in which several boards earn the bonus."""
    earners = _earners(log, terms, rules)
    if terms.layer_bonus:
        if len(earners) > 1 and terms.only_cant is None and not rules.symmetric:
            yield from (terms._replace(only_cant=number) for number in (0, 1))
        if terms.band is None:
            # Heights that have room for only one thick layer: round the lowest, and the middle one.
            spans = sorted({(b.y, b.y + b.dy) for own in earners for b in own})
            play = 0.49 * (rules.min_set or 0)
            for low, high in spans[0], spans[len(spans) // 2]:
                yield terms._replace(band=(low - play, high + play))
    elif terms.cant_bonus:
        yield terms._replace(layers=max(map(len, earners)) - 1)


def _earners(log: Log, terms: Terms, rules: Rules) -> list[list[Board]]:
    """For each flitch that has any, a board from each place that earns the bonus."""
    least, (low, high) = (rules.min_set or 0) - SAME, terms.band or (-math.inf, math.inf)
    each = (
        [
            board
            for board, *_ in places(flitch.boards)
            if (board.dy if terms.layer_bonus else board.dx) > least
            and low - SAME < board.y < high - board.dy + SAME
        ]
        for flitch in log.flitches
        if is_cant(flitch, rules) or not (terms.layer_bonus or terms.cant_bonus)
    )
    return list(filter(None, each)) if terms.bonus else []
