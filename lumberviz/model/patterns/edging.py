"""Edging one piece of a sawyer's own pattern into the products that pay most."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from lumberviz.model.fit import SAME, Fit
from lumberviz.model.patterns.candidates import Candidates, Item, Piece
from lumberviz.model.patterns.chains import best_chain
from lumberviz.model.plan import Board
from lumberviz.model.products import Product
from lumberviz.model.stem import Floats

_Stack = list[tuple[float, Item]]
_REMEMBERED = 4096


def has_width(product: Product, width: float, step: float) -> bool:
    """Whether a product is sold in a width."""
    more = width - product.width
    return (
        more > -SAME and abs(more if product.kind == "board" else math.remainder(more, step)) < SAME
    )


class Edger:
    """Edges pieces of one log of one plan, and remembers them: in a drag most stay as they are."""

    def __init__(self) -> None:
        self._known: dict[object, list[Board]] = {}

    def edge(self, fit: Fit, piece: Piece, products: Sequence[Product]) -> list[Board]:
        """As `edge`, for those of the plan's products that have certain lengths."""
        if (key := (piece, frozenset(p.length for p in products))) not in self._known:
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
            self._known[key] = edge(fit, piece, products)
        return list(self._known[key])


def edge(fit: Fit, piece: Piece, products: Sequence[Product]) -> list[Board]:
    """The boards that pay most in a piece. Under the rule of symmetry they mirror each other."""
    found = Candidates(fit, piece, [p for p in products if p.place in ("", piece.place)])
    symmetric, apart = fit.rules.symmetric, found.slabs | piece.single
    alone, edged = found.table[:, apart], found.table[:, ~apart]
    stacks = []
    if (alone := _in_the_middle(alone) if symmetric else alone).size:
        item = found.item(alone[:, alone[1].argmax()])
        stacks.append([(-item.size / 2 if symmetric else (item.first + item.last) / 2, item)])
    if edged.size and symmetric:
        stacks.append(_mirrored(found, edged, piece.gap))
    elif edged.size:
        _, stack = _stack(found, edged, np.array([[-math.inf], [0.0]]), piece.gap)
        stacks.append(_centred(stack, piece.gap))
    boards = []
    for start, item in max(stacks, key=lambda stack: sum(i.gain for _, i in stack), default=[]):
        at, start = round(item.at, 7) + 0.0, round(start, 7) + 0.0
        flat = start, at, item.size, item.thick
        place = flat if piece.axis else (at, start, item.thick, item.size)
        row = [fit.at(*stretch).board(product, place) for product, stretch in item.row]
        boards += row or [fit.board(item.product, place)]
    return boards


def _stack(found: Candidates, table: Floats, feet: Floats, gap: float) -> tuple[int, _Stack]:
    """The best stack on any of the `feet`, with each board as low as it goes, after its foot."""
    links = table[:4].copy()
    links[3] += SAME / 4
    foot, chain = best_chain(links, feet, gap)
    return foot, [(start, found.item(table[:, column])) for start, column in chain]


def _centred(stack: _Stack, gap: float) -> _Stack:
    """The stack closed up, and in the middle of its room."""
    highest: _Stack = []
    ceiling = math.inf
    for low, item in reversed(stack):
        ceiling = max(min(item.last, ceiling - gap - item.size), low)
        highest.insert(0, (ceiling, item))
    slack = min((high - low for (low, _), (high, _) in zip(stack, highest, strict=True)), default=0)
    closed: _Stack = []
    for (low, item), (high, _) in zip(reversed(stack), reversed(highest), strict=True):
        start = min(high, closed[-1][0] - gap - item.size) if closed else low + slack / 2
        closed.append((start, item))
    return closed


def _in_the_middle(table: Floats) -> Floats:
    size, _, first, last = table[:4]
    return table[:, (first - SAME / 4 <= -size / 2) & (-size / 2 <= last + SAME / 4)]


def _mirrored(found: Candidates, table: Floats, gap: float) -> _Stack:
    """The best symmetric stack, round a cut in the middle or round a board that fits there."""
    middles = _in_the_middle(table)
    feet = np.array([np.append(gap / 2, middles[0] / 2 + gap), np.append(0.0, middles[1] / 2)])
    foot, half = _stack(found, table, feet, gap)
    stack = [*half, *((-start - item.size, item) for start, item in half)]
    if foot:
        middle = found.item(middles[:, foot - 1])
        stack.append((-middle.size / 2, middle))
    return stack
