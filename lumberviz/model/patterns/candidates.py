"""The boards that one piece of a sawyer's own pattern could give, and where each may start."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from lumberviz.model import runs
from lumberviz.model.fit import SAME, Fit, Span, Spans, each_without, sound, without
from lumberviz.model.products import Product
from lumberviz.model.stem import Floats
from lumberviz.model.units import MM3_PER_M3

# From so many sizes on, they are quicker tried all at once.
_MANY = 8
#: Products end to end, each between two heights of the log.
Row = tuple[tuple[Product, Span], ...]
# Where a board starts across a piece, its size that way, and its size along the piece.
_Lie = tuple[float, float, float]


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


class Item(NamedTuple):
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
    row: Row = ()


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


class Candidates:
    """Items as the columns of `table`: size, gain, first, last, at, thick, and a kind's number."""

    def __init__(self, fit: Fit, piece: Piece, products: Sequence[Product]) -> None:
        self._fit, self._piece = fit, piece
        self._kinds: list[tuple[Product, Row]] = []
        self._few: list[tuple[float, ...]] = []
        self._many: list[Floats] = []
        for alike in self._singles(products):
            self._rows(alike)
        self.table = np.concatenate([np.reshape(self._few, (-1, 7)).T, *self._many], axis=1)
        slabs = np.array([product.kind == "slab" for product, _ in self._kinds], dtype=bool)
        #: Which columns are slabs.
        self.slabs = slabs[self.table[6].astype(int)]

    def item(self, column: Floats) -> Item:
        """What a column of the table stands for."""
        size, gain, first, last, at, thick, kind = column.tolist()
        return Item(size, gain, first, last, at, thick, *self._kinds[int(kind)])

    def _gain(self, product: Product, thick: Any, size: Any, width: Any) -> Any:
        """Of one board, or of arrays of them."""
        rules = self._fit.rules
        gain = product.piece_value(width) - rules.chips * thick * size * product.length / MM3_PER_M3
        return gain - rules.cut_cost * (product.kind != "slab")

    def _singles(self, products: Sequence[Product]) -> list[dict[_Lie, dict[int, float]]]:
        """List each product alone. Those that may lie end to end come back, as gains by kind."""
        alike: dict[object, dict[_Lie, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
        for product in products:
            if not (lies := list(_lies(self._fit, self._piece, product))):
                continue
            self._kinds.append((product, ()))
            kind = len(self._kinds) - 1
            if product.kind != "board":
                found = self._at_once(product, lies)
            else:
                found = list(self._in_turn(product, lies))
            if self._fit.rules.short_boards:
                asks = product.kind == "slab", product.clear, product.wane, product.thickness
                own = alike[*asks, product.grain, product.heart, product.place]
                for at, thick, size, gain in found:
                    own[at, thick, size][kind] = gain
        return list(alike.values())

    def _in_turn(
        self, product: Product, lies: Sequence[tuple[float, ...]]
    ) -> Iterator[Sequence[float]]:
        kind = len(self._kinds) - 1
        for at, thick, size, _ in lies:
            width = size if thick == product.thickness else thick
            if (gain := self._gain(product, thick, size, width)) > 0 and (
                spans := _starts(self._fit, self._piece, product, (at, at + thick), size)
            ):
                self._few += [(size, gain, *span, at, thick, kind) for span in spans]
                yield at, thick, size, gain

    def _at_once(
        self, product: Product, lies: Sequence[tuple[float, ...]]
    ) -> list[Sequence[float]]:
        fit, found = self._fit, list[Sequence[float]]()
        stepped, fixed = [lie for lie in lies if lie[3]], [lie for lie in lies if not lie[3]]
        most = fit.plan.wood.widest * (4 if fit.plan.wood.outline else 2)
        blocks = [
            (np.array([at]), np.array([thick]), np.arange(least, most, step))
            for at, thick, least, step in stepped
        ]
        if len(fixed) < _MANY or not fit.takes_any_wood(product):
            found += self._in_turn(product, fixed)
        else:
            ats, thicks, leasts, _ = np.array(fixed).T
            blocks.append((ats, thicks, leasts))
        for at, thick, size in blocks:
            size = size.round(6)
            gain = self._gain(product, thick, size, size if len(thick) == 1 else thick)
            spans = _each_starts(fit, self._piece, product, (at, at + thick), size)
            fits = self._add(spans, at, thick, size, gain)
            if fit.rules.short_boards:
                found += np.array(np.broadcast_arrays(at, thick, size, gain)).T[fits].tolist()
        return found

    def _add(self, spans: Spans, at: Floats, thick: Floats, size: Floats, gain: Floats) -> Any:
        """List boards of the latest kind, and say which of them fit and pay."""
        block, fits = np.empty((7, len(size))), np.zeros(len(size), dtype=bool)
        block[0], block[1], block[4], block[5], block[6] = (
            size,
            gain,
            at,
            thick,
            len(self._kinds) - 1,
        )
        for block[2], block[3] in spans:
            own = (block[2] <= block[3]) & (gain > 0)
            self._many.append(block[:, own])
            fits |= own
        return fits

    def _rows(self, alike: dict[_Lie, dict[int, float]]) -> None:
        """Boards of one size end to end, and alone in the stretches that are not their first."""
        fit, rules, kinds = self._fit, self._fit.rules, self._kinds
        rows: dict[tuple[int, ...], list[tuple[float, ...]]] = defaultdict(list)
        for lie, gains in alike.items():
            own = list(gains)
            cut = rules.cut_cost * (kinds[own[0]][0].kind != "slab")
            boards = (runs.Run(kinds[k][0].length, gains[k] + cut, (n,)) for n, k in enumerate(own))
            for run in runs.best_runs(tuple(boards), fit.longest, rules.crosscut).runs:
                rows[tuple([own[number] for number in run.boards])].append((*lie, run.gain - cut))
        for numbers, lies in rows.items():
            products = [kinds[number][0] for number in numbers]
            lengths, whole = [p.length for p in products], (fit.log.start, fit.log.end)
            span = runs.span_of(lengths, rules.crosscut) + rules.trim
            for stretch in runs.stretches(fit.plan.wood, whole, span)[len(products) == 1 :]:
                places = runs.along(lengths, rules.crosscut, stretch)
                for batch in [lies] if fit.takes_any_wood(products[0]) else _by_strip(lies):
                    self._row(tuple(zip(products, places, strict=True)), batch)

    def _row(self, row: Row, lies: Sequence[tuple[float, ...]]) -> None:
        piece, fits = self._piece, [(self._fit.at(*place), product) for product, place in row]
        self._kinds.append((row[0][0], row))
        if len(lies) >= _MANY:
            ats, thicks, each_size, gains = np.array(lies).T
            if not (np.ptp(ats) or np.ptp(thicks)):
                ats, thicks = ats[:1], thicks[:1]
            each = (_each_starts(f, piece, p, (ats, ats + thicks), each_size) for f, p in fits)
            self._add(reduce(_each_common, each), ats, thicks, each_size, gains)
            return
        for at, thick, size, gain in lies:
            spans = reduce(_common, (_starts(f, piece, p, (at, at + thick), size) for f, p in fits))
            self._few += [(size, gain, *span, at, thick, len(self._kinds) - 1) for span in spans]


def _by_strip(lies: Sequence[tuple[float, ...]]) -> list[list[tuple[float, ...]]]:
    strips = defaultdict(list)
    for lie in lies:
        strips[lie[:2]].append(lie)
    return list(strips.values())


def _lies(fit: Fit, piece: Piece, product: Product) -> Iterator[tuple[float, float, float, float]]:
    """Each of `sizes`, after where it starts across: nearest the middle, and perhaps at a face."""
    choosy = not fit.takes_any_wood(product)
    for thick, least, step in sizes(product, piece, fit.rules.width_step):
        faces = piece.low, piece.high - thick
        aside = choosy and not fit.rules.symmetric and faces[1] - faces[0] > SAME
        for at in dict.fromkeys(
            [max(faces[0], min(-thick / 2, faces[1])), *(faces if aside else ())]
        ):
            yield at, thick, least, step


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


def _each_starts(
    fit: Fit, piece: Piece, product: Product, across: tuple[Floats, Floats], size: Floats
) -> Spans:
    """`_starts`, for many boards at once."""
    spans = fit.rooms(product, piece.axis, *across, size)
    if fit.rules.symmetric:
        spans = _each_common(spans, fit.rooms(product, piece.axis, -across[1], -across[0], size))
    if piece.within != (-math.inf, math.inf):
        spans = _each_common(spans, [(np.full_like(size, piece.within[0]), piece.within[1] - size)])
    for low, high in piece.taken:
        spans = each_without(spans, low - piece.gap - size, np.array(high + piece.gap))
    if fit.rules.symmetric:
        spans = _each_common(spans, [(-last - size, -first - size) for first, last in spans])
    return spans


def _each_common(spans: Spans, others: Spans) -> Spans:
    return sound((np.maximum(a, c), np.minimum(b, d)) for a, b in spans for c, d in others)
