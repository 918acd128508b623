"""Edging one piece of a sawyer's own pattern into the products that pay most."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lumberviz.model.fit import SAME, Fit, Span, without
from lumberviz.model.plan import Board
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3


class Piece(NamedTuple):
    """Wood from `low` to `high` of coordinate `axis`, to be cut into boards a `gap` apart.

    They lie `within` a span of the other axis, and clear of what is `taken`. A board's thickness
    may lie `across` the piece, or `along` it. With `ripped` it need not reach across, and with
    `single` there is one board at most. `slabs` says whether it may be sold unedged.
    """

    axis: int
    low: float
    high: float
    gap: float
    within: Span = (-math.inf, math.inf)
    taken: tuple[Span, ...] = ()
    across: bool = True
    along: bool = True
    ripped: bool = False
    single: bool = False
    slabs: bool = False


class _Item(NamedTuple):
    """A product that is `thick` from `at` across a piece, and starts from `first` to `last`."""

    size: float
    gain: float
    first: float
    last: float
    at: float
    thick: float
    product: Product


_Stack = list[tuple[float, _Item]]


def has_width(product: Product, width: float, step: float) -> bool:
    """Whether a product is sold in a width."""
    more = width - product.width
    return (
        more > -SAME and abs(more if product.kind == "board" else math.remainder(more, step)) < SAME
    )


def sizes(product: Product, piece: Piece, step: float) -> Iterator[tuple[float, float, float]]:
    """The ways that a product lies in a piece: its size across, its least along, and a step."""
    room, random = piece.high - piece.low, product.kind != "board"
    fills = abs(product.thickness - room) < SAME
    if product.kind == "slab":
        if fills and piece.slabs:
            yield product.thickness, product.width, step
        return
    if piece.across and (fills or (piece.ripped and product.thickness < room)):
        yield product.thickness, product.width, step * random
    if piece.along and product.width < room + SAME:
        most = math.floor((room + SAME - product.width) / step) * random
        for steps in range(0 if piece.ripped else most, most + 1):
            width = round(product.width + steps * step, 6)
            if piece.ripped or abs(width - room) < SAME:
                yield width, product.thickness, 0.0


def edge(fit: Fit, piece: Piece, products: Sequence[Product]) -> list[Board]:
    """The boards that pay most in a piece. Under the rule of symmetry they mirror each other."""
    items = list(_items(fit, piece, products))
    alone = [item for item in items if piece.single or item.product.kind == "slab"]
    edged = [] if piece.single else _unbeaten([i for i in items if i.product.kind != "slab"])
    if fit.rules.symmetric:
        stacks = [[(-item.size / 2, item)] for item in alone if _takes_middle(item)]
        stacks += _mirrored(edged, piece.gap)
    else:
        stacks = [[((item.first + item.last) / 2, item)] for item in alone]
        stacks.append(_centred(_stack(edged, -math.inf, piece.gap), piece.gap))
    boards = []
    for start, item in max(stacks, key=lambda stack: sum(i.gain for _, i in stack), default=[]):
        at, start = round(item.at, 7) + 0.0, round(start, 7) + 0.0
        flat = start, at, item.size, item.thick
        boards.append(
            fit.board(item.product, flat if piece.axis else (at, start, item.thick, item.size))
        )
    return boards


def _items(fit: Fit, piece: Piece, products: Sequence[Product]) -> Iterator[_Item]:
    rules = fit.rules
    for product in products:
        for thick, least, step in sizes(product, piece, rules.width_step):
            at = max(piece.low, min(-thick / 2, piece.high - thick))
            size, steps = least, 0
            while spans := _starts(fit, piece, product, (at, at + thick), size):
                gain = product.piece_value(size if thick == product.thickness else thick)
                gain -= rules.chips * thick * size * product.length / MM3_PER_M3
                if product.kind != "slab":
                    gain -= rules.cut_cost
                if gain > 0:
                    yield from (_Item(size, gain, *span, at, thick, product) for span in spans)
                if not step:
                    break
                steps += 1
                size = round(least + steps * step, 6)


def _starts(fit: Fit, piece: Piece, product: Product, across: Span, size: float) -> list[Span]:
    spans = fit.room(product, piece.axis, *across, size)
    if fit.rules.symmetric:
        spans = _common(spans, fit.room(product, piece.axis, -across[1], -across[0], size))
    if spans and piece.within != (-math.inf, math.inf):
        spans = _common(spans, [(piece.within[0], piece.within[1] - size)])
    for low, high in piece.taken:
        spans = without(spans, low - piece.gap - size, high + piece.gap)
    if fit.rules.symmetric:
        spans = _common(spans, [(-last - size, -first - size) for first, last in spans])
    return spans


def _common(spans: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    shared = ((max(a, c), min(b, d)) for a, b in spans for c, d in others)
    return [(a, max(a, b)) for a, b in shared if a <= b + SAME / 4]


def _unbeaten(items: list[_Item]) -> list[_Item]:
    """Without those that another, no larger and no cheaper, can replace anywhere."""
    kept: list[_Item] = []
    most = 0.0
    for item in sorted(items, key=lambda item: (item.size, -item.gain)):
        if item.gain > most or not any(
            other.gain >= item.gain and other.first <= item.first and other.last >= item.last
            for other in reversed(kept)
        ):
            kept.append(item)
            most = max(most, item.gain)
    return kept


def _stack(items: Sequence[_Item], floor: float, gap: float) -> _Stack:
    """The best stack from `floor` up, with each board as low as it goes.

    A stack is built on only if it gains more than all that end lower.
    """
    stacks: list[_Stack] = []
    waiting, best = [(floor, 0.0, -1, 0.0, -1)], -1.0
    ends: dict[float, float] = {}
    rows = [(i.size + gap, i.gain, i.first, i.last + SAME / 4) for i in items]
    while waiting:
        free, loss, under, start, top = heapq.heappop(waiting)
        if -loss <= best * (1 + 1e-12):
            continue
        best = -loss
        stacks.append([*stacks[under], (start, items[top])] if stacks else [])
        for index, (size, gain, first, last) in enumerate(rows):
            if free <= last:
                start = free if free > first else first
                if best + gain > ends.get(end := start + size, 0.0):
                    ends[end] = best + gain
                    heapq.heappush(waiting, (end, -best - gain, len(stacks) - 1, start, index))
    return stacks[-1]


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


def _takes_middle(item: _Item) -> bool:
    return item.first - SAME / 4 <= -item.size / 2 <= item.last + SAME / 4


def _mirrored(items: Sequence[_Item], gap: float) -> Iterator[_Stack]:
    """The best symmetric stack round a cut in the middle, and round each board that fits there."""
    for middle in (None, *filter(_takes_middle, items)):
        half = _stack(items, middle.size / 2 + gap if middle else gap / 2, gap)
        images = [(-start - item.size, item) for start, item in half]
        yield [*half, *images, *([(-middle.size / 2, middle)] if middle else [])]
