"""What may be sawn from a log of one length, in the form that the kernels read."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lumberviz.model.errors import InputError
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.compiled import ALONE, CLEAR, DX, PINNED, Ints
from lumberviz.solver.halfstacks import mark_beaten

# Half a nanometre: half of any size is then still whole, down to 1/64 in.
TICK = 5e-7
MOST_ITEMS = 30_000
# A score is a price in steps of this, less one for each cut, so that ties go to fewer cuts.
_TIE = 1024
_PRICE_DIGITS = 9
# What a pinned board scores: more than any pattern without it.
PIN_BONUS = 1 << 53


class Piece(NamedTuple):
    """A product at one width. `gain` is what it adds to a plan: its value less that as chips."""

    product: Product
    width: float
    value: float
    gain: float
    section: int = 0


class Item(NamedTuple):
    """A piece turned one way. A pinned one lies at `pin` and nowhere else."""

    dx: float
    dy: float
    piece: Piece
    pin: tuple[float, float] | None = None


class Tables(NamedTuple):
    """A catalogue in whole ticks. Row i of `items` is `entries[i]`, less the place of its pin."""

    tick: float
    kerf: int
    items: Ints
    kinds: Ints
    entries: list[Item]


class Catalogue:
    """The pieces for logs of one `length`.

    Piece p is cut from the section `p.section`, which is the wood common to a stretch of
    `lengths[p.section]`. There is more than one only where short boards are taken.
    """

    def __init__(self, products: Sequence[Product], rules: Rules, widest: float) -> None:
        self.rules = rules
        self.lengths = sorted({product.length for product in products}, reverse=True)
        self.length = self.lengths[0]
        self.pinned: tuple[Item, ...] = ()
        section = {length: index for index, length in enumerate(self.lengths)}
        self.pieces = [
            piece
            for product in products
            for piece in _pieces(product, rules, widest, section[product.length])
        ]
        if len(self.pieces) > MOST_ITEMS // 3:
            raise InputError(
                f"random widths in steps of {rules.width_step:g} mm make {len(self.pieces):,} "
                f"sizes, which is above the limit of {MOST_ITEMS // 3:,}; use a wider step",
                field="width_step",
            )
        dearest = max((piece.gain for piece in self.pieces), default=1.0)
        self.quantum = 10.0 ** (math.ceil(math.log10(max(dearest, 1e-30))) - _PRICE_DIGITS)
        #: The most that a square millimetre of section can earn.
        self.density = max(
            (p.gain / (p.product.thickness * p.width * self._solid(p)) for p in self.pieces),
            default=0.0,
        )
        self._tables: dict[tuple[float, float, bool], Tables] = {}

    def with_pins(self, pinned: Sequence[Item]) -> Catalogue:
        """This catalogue, and items that every pattern has if they fit."""
        other = copy.copy(self)
        other.pinned, other._tables = tuple(pinned), {}
        return other

    def gain(self, score: int) -> float:
        """The money that a score stands for."""
        if self.pinned:
            score = (score + PIN_BONUS // 2) % PIN_BONUS - PIN_BONUS // 2
        return -(-score // _TIE) * self.quantum

    def wane(self, piece: Piece) -> float:
        """The share of each side that a piece's corner may lack."""
        own = piece.product.wane
        return (
            0.0 if piece.product.kind == "slab" else (self.rules.wane if own is None else own) / 100
        )

    def _solid(self, piece: Piece) -> float:
        return 1 - 2 * self.wane(piece) ** 2

    def tables(self, tick: float = TICK, unit: float = TICK, optimistic: bool = False) -> Tables:
        """The catalogue with sizes rounded up to `unit`, or down if `optimistic`."""
        key = (tick, unit, optimistic)
        if key not in self._tables:
            self._tables[key] = self._build(tick, unit, optimistic)
        return self._tables[key]

    def _build(self, tick: float, unit: float, optimistic: bool) -> Tables:
        rules, per_unit = self.rules, round(unit / tick)

        def ticks(size: float) -> int:
            units = size / unit
            return per_unit * (math.floor(units + 1e-4) if optimistic else math.ceil(units - 1e-4))

        cut = min(round(rules.cut_cost / self.quantum), 10**_PRICE_DIGITS) * _TIE

        def row(item: Item) -> list[int]:
            piece, slab = item.piece, item.piece.product.kind == "slab"
            # A slab is not edged, so it gets back the two edging cuts that a flitch is charged.
            score = round(piece.gain / self.quantum) * _TIE + (cut + 1 if slab else -cut - 1)
            flags = ALONE * slab + CLEAR * (piece.product.clear and bool(rules.core))
            wane = self.wane(piece)
            lacks = [math.floor(size * wane / tick + 1e-4) for size in (item.dx, item.dy)]
            if item.pin:
                score, flags = score + PIN_BONUS, flags + PINNED
            sizes = [max(ticks(size), per_unit) for size in (item.dx, item.dy)]
            return [*sizes, score, *lacks, piece.section, flags, 0, 0]

        entries: list[Item] = []
        rows: list[list[int]] = []
        kinds: list[list[int]] = []
        for family in self._families():
            gap = ticks(rules.kerf if family.cant else rules.edging_kerf)
            first = len(rows)
            listed = sorted(((row(item), item) for item in family.items), key=_stacking_order)
            if family.narrower and not rules.symmetric and not rules.cut_cost:
                listed = _unbeaten(listed, gap)
            for width, group in groupby(listed, key=lambda pair: pair[0][DX]):
                own_first = len(rows)
                for numbers, item in group:
                    rows.append(numbers)
                    entries.append(item)
                start = first if family.narrower else own_first
                kinds.append([width, start, len(rows), gap, 2 * cut + 2, cut, family.cant])
        items = np.array(rows, dtype=np.int64).reshape(-1, 9)
        return Tables(
            tick, ticks(rules.kerf), items, np.array(kinds, dtype=np.int64).reshape(-1, 7), entries
        )

    def _families(self) -> Iterator[_Family]:
        """The sawing method, as the kinds of flitch that it makes. Cants come last."""
        upright = [Item(p.product.thickness, p.width, p) for p in self.pieces]
        flat = [Item(p.width, p.product.thickness, p) for p in self.pieces]
        flat = [item for item in flat if item.piece.product.kind != "slab"]
        pinned = list(self.pinned)
        if self.rules.method == "free":
            turned = [i for i in flat if i.piece.product.kind == "board" and i.dx != i.dy]
            yield _Family(upright + turned + pinned, narrower=True)
            return
        yield _Family(upright + [i for i in pinned if i.dx == i.piece.product.thickness])
        if self.rules.method != "live":
            flat += [item for item in pinned if item.dy == item.piece.product.thickness]
            yield _Family(flat, narrower=True, cant=True)


class _Family(NamedTuple):
    """Flitches as wide as any of `items`. With `narrower` they also hold the narrower items."""

    items: list[Item]
    narrower: bool = False
    cant: bool = False


def _pieces(product: Product, rules: Rules, widest: float, section: int) -> Iterator[Piece]:
    steps = 0 if product.kind == "board" else int((widest - product.width) / rules.width_step)
    for step in range(steps + 1):
        width = round(product.width + step * rules.width_step, 6)
        value = product.piece_value(width)
        gain = value - rules.chips * product.thickness * width * product.length / MM3_PER_M3
        if gain > 0:
            yield Piece(product, width, value, gain, section)


def _stacking_order(pair: tuple[list[int], Item]) -> tuple[int, int, int, int]:
    """Narrow before wide, which is from the bark inwards."""
    numbers, item = pair
    return numbers[0], -item.piece.section, numbers[1], -numbers[2]


def _unbeaten(listed: list[tuple[list[int], Item]], gap: int) -> list[tuple[list[int], Item]]:
    """Without the items that a stack of others beats in the same space."""
    if not listed:
        return listed
    beaten = np.zeros(len(listed), dtype=np.int64)
    items = np.array([numbers for numbers, _ in listed], dtype=np.int64)
    mark_beaten(items, gap, np.empty((2, 2, 2048), dtype=np.int64), beaten)
    return [pair for pair, lost in zip(listed, beaten.tolist(), strict=True) if not lost]
