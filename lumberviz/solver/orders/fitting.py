"""Patterns that give just the pieces that are still asked for.

At any prices the solver fills a log with what pays best, however few are wanted. So the pieces
that are asked for are pinned, their product is marked down, and the rest is solved again.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence

import numpy as np

from lumberviz.model.pins import MOST_BOARDS, Pins
from lumberviz.model.plan import Board, Log
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Duals, Pool

_MOST_PINNINGS = 4


def fitted(pool: Pool, kind: int, duals: Duals, made: Floats, chance: random.Random) -> int:
    """The column for one more log, once so many pieces are `made`."""
    deck = pool.deck
    needed, room = np.maximum(deck.wanted - made, 0), np.maximum(deck.most - made, 0)
    plus = np.where(needed > 0, duals.plus, 0.0)
    less = None if duals.less is None else np.where(room > 0, duals.less, math.inf)
    pins = deck.kinds[kind].pins
    towards = 1j ** chance.randrange(4) * chance.choice([0.0, deck.kinds[kind].empty.stem.widest])
    for _ in range(_MOST_PINNINGS + 1):
        found = pool.price(kind, Duals(plus, less), pins)[0]
        cutting = pool.columns[found].cutting
        counts = np.bincount(cutting.at, cutting.counts, len(made))
        asked = np.where(plus > 0, needed, math.inf if less is None else room)
        if less is not None:
            asked[np.isinf(less)] = math.inf
        over = np.flatnonzero(counts > asked).tolist()
        if not over:
            break
        at = chance.choice(over)
        boards = [(log, b) for log in cutting.logs for b in log.boards]
        own = [pair for pair in boards if pair[1].product is deck.products[at]]
        own.sort(key=lambda pair: (-pair[1].value, _distance(pair[1], towards)))
        own.sort(key=lambda pair: pair[1] not in pins.boards_in(pair[0]))
        if (more := _with(pins, own[: int(asked[at])])) is None:
            break
        pins = more
        if less is not None and asked[at] >= room[at]:
            less = np.where(np.arange(len(made)) == at, math.inf, less)
        plus = np.where(np.arange(len(made)) == at, 0.0, plus)
    return found


def _distance(board: Board, point: complex) -> float:
    return abs(complex(board.x + board.dx / 2, board.y + board.dy / 2) - point)


def _with(pins: Pins, boards: Sequence[tuple[Log, Board]]) -> Pins | None:
    for log in {id(log): log for log, _ in boards}.values():
        own = dict.fromkeys([*pins.boards_in(log), *(b for where, b in boards if where is log)])
        if len(own) > MOST_BOARDS:
            return None
        pins = pins.with_boards(log, own)
    return pins
