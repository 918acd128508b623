"""Edging one piece of a sawyer's own pattern into the products that pay most."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lumberviz.model import runs
from lumberviz.model.fit import SAME, Fit, Span, without
from lumberviz.model.plan import Board
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3


class Piece(NamedTuple):
    """Wood from `low` to `high` of coordinate `axis`, to be cut into boards a `gap` apart.

    They lie `within` a span of the other axis, and clear of what is `taken`. A board's thickness
    may lie `across` the piece, or `along` it. With `ripped` it need not reach across, and with
    `single` there is one board at most. `slabs` says whether it may be sold unedged, and
    `place` is that of its boards.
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
    place: str = "side"


class _Item(NamedTuple):
    """A product that is `thick` from `at` across a piece, and starts from `first` to `last`.

    With a `row`, it stands for those products, each between two heights of the log.
    """

    size: float
    gain: float
    first: float
    last: float
    at: float
    thick: float
    product: Product
    row: tuple[tuple[Product, Span], ...] = ()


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
    items = list(_items(fit, piece, [p for p in products if p.place in ("", piece.place)]))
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
        place = flat if piece.axis else (at, start, item.thick, item.size)
        row = [fit.at(*stretch).board(product, place) for product, stretch in item.row]
        boards += row or [fit.board(item.product, place)]
    return boards


def _items(fit: Fit, piece: Piece, products: Sequence[Product]) -> Iterator[_Item]:
    rules = fit.rules
    alike: dict[tuple[object, ...], dict[Product, _Item]] = defaultdict(dict)
    for product in products:
        for at, thick, least, step in _lies(fit, piece, product):
            size, steps = least, 0
            while spans := _starts(fit, piece, product, (at, at + thick), size):
                gain = product.piece_value(size if thick == product.thickness else thick)
                gain -= rules.chips * thick * size * product.length / MM3_PER_M3
                if product.kind != "slab":
                    gain -= rules.cut_cost
                if gain > 0:
                    yield from (_Item(size, gain, *span, at, thick, product) for span in spans)
                if gain > 0 and rules.short_boards:
                    asks = product.kind == "slab", product.clear, product.wane, product.thickness
                    key = at, thick, size, *asks, product.grain, product.heart, product.place
                    alike[key][product] = _Item(size, gain, 0, 0, at, thick, product)
                if not step:
                    break
                steps += 1
                size = round(least + steps * step, 6)
    for singles in alike.values():
        yield from _rows(fit, piece, list(singles.values()))


def _lies(fit: Fit, piece: Piece, product: Product) -> Iterator[tuple[float, float, float, float]]:
    """Each of `sizes`, after where it starts across: nearest the middle, and perhaps at a face."""
    wood = fit.plan.wood
    choosy = product.grain or product.heart or wood.outline or (product.clear and wood.marks)
    for thick, least, step in sizes(product, piece, fit.rules.width_step):
        faces = piece.low, piece.high - thick
        aside = choosy and not fit.rules.symmetric and faces[1] - faces[0] > SAME
        for at in dict.fromkeys(
            [max(faces[0], min(-thick / 2, faces[1])), *(faces if aside else ())]
        ):
            yield at, thick, least, step


def _rows(fit: Fit, piece: Piece, singles: Sequence[_Item]) -> Iterator[_Item]:
    """Items of one size end to end, and alone in the stretches that are not their first."""
    rules, one, whole = fit.rules, singles[0], (fit.log.start, fit.log.end)
    cut = rules.cut_cost * (one.product.kind != "slab")
    boards = tuple(runs.Run(s.product.length, s.gain + cut, (n,)) for n, s in enumerate(singles))
    for run in runs.best_runs(boards, fit.longest, rules.crosscut).runs:
        products = [singles[number].product for number in run.boards]
        stretches = runs.stretches(fit.plan.wood, whole, run.span + rules.trim)
        for stretch in stretches[len(products) == 1 :]:
            places = runs.along([product.length for product in products], rules.crosscut, stretch)
            spans, row = [(-math.inf, math.inf)], tuple(zip(products, places, strict=True))
            for product, place in row:
                own = _starts(
                    fit.at(*place), piece, product, (one.at, one.at + one.thick), one.size
                )
                spans = _common(spans, own)
            for first, last in spans:
                yield one._replace(gain=run.gain - cut, first=first, last=last, row=row)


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
    """The best stack from `floor` up, with each board as low as it goes."""
    rows = tuple((item.size + gap, item.gain, item.first, item.last + SAME / 4) for item in items)
    return [(start, items[index]) for start, index in _best_chain(rows, floor)] if rows else []


# In a drag most pieces stay as they are, and the two sides of a round log are alike.
@lru_cache(maxsize=256)
def _best_chain(rows: tuple[tuple[float, ...], ...], floor: float) -> list[tuple[float, int]]:
    """The start and the row of each link. A row has a size, a gain, and a first and last start.

    A chain is built on only if it gains more than all that end lower.
    """
    lengths, gains, firsts, lasts = np.array(rows).T
    # A column has a chain's end and gain, the chain under its top link, and that link's row.
    longer = np.array([lengths, gains, gains, np.arange(len(rows))])
    waiting, chains = np.array([[floor], [0.0], [-1], [-1]]), []
    while waiting.size:
        chains.append(waiting[:, 0].tolist())
        free, gain = chains[-1][:2]
        longer[0], longer[1] = np.maximum(firsts, free) + lengths, gains + gain
        longer[2] = len(chains) - 1
        both = np.concatenate([waiting, longer[:, lasts >= free]], axis=1)
        both = both[:, np.lexsort((-both[1], both[0]))]
        waiting = both[:, 1:][:, both[1, 1:] > np.maximum.accumulate(both[1, :-1]) * (1 + 1e-12)]
    links: list[tuple[float, int]] = []
    under, row = map(int, chains[-1][2:])
    while under >= 0:
        links.insert(0, (max(chains[under][0], rows[row][2]), row))
        under, row = map(int, chains[under][2:])
    return links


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
