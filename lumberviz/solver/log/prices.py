"""A catalogue at one set of prices, and the tables that the kernels read from it."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.methods.method import Layout, Stage
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.halfstacks import mark_beaten
from lumberviz.solver.kernels.records import FAR, KIND, PIN_BONUS, TIE, Floats, Ints, Records
from lumberviz.solver.log.catalogue import TICK, Catalogue, Rounding

_DIGITS = 12


def quantum(dearest: float) -> float:
    """The money that a score of one stands for, among prices up to `dearest`."""
    return float(10.0 ** (math.ceil(math.log10(max(dearest, 1e-30))) - _DIGITS))


class Pin(NamedTuple):
    """A piece that every pattern has at this place, if it fits."""

    piece: int
    flat: bool
    x: float
    y: float


class Tables(NamedTuple):
    """The items and the kinds of flitch for one layout. Pins are in the finest ticks."""

    rounding: Rounding
    items: Records
    kinds: Records
    stages: int
    kerf: int


class Prices:
    """What each of a catalogue's pieces fetches. Its gain is that, less what it would as chips."""

    def __init__(self, catalogue: Catalogue, products: Sequence[Product]) -> None:
        self.catalogue, self.products = catalogue, products
        pieces = catalogue.pieces
        self.values: Floats = np.array(
            [products[p].piece_value(width) for p, width in pieces[["product", "width"]].tolist()]
        )
        chips = catalogue.rules.chips * catalogue.areas * pieces["length"] / MM3_PER_M3
        self.gains: Floats = np.maximum(self.values - chips, 0.0)
        self.quantum = quantum(self.gains.max(initial=0.0))
        #: The score of one cut. One that costs more than any piece gains rules out every pattern.
        self.cut = min(round(catalogue.rules.cut_cost / self.quantum), 10**_DIGITS)
        #: The most that a square millimetre of section can earn.
        self.density = float((self.gains / catalogue.solid_areas).max(initial=0.0))
        #: The same for a cubic millimetre of wood.
        self.richest = float((self.gains / catalogue.solid_areas / pieces["length"]).max(initial=0))
        #: Whether any piece of the catalogue's own length gains.
        self.pays = bool(self.gains[pieces["section"] == 0].any())
        self._least_gain = float(self.gains[self.gains > 0].min(initial=np.inf))
        self.least_area = float(catalogue.solid_areas[self.gains > 0].min(initial=np.inf))
        self.pins: Sequence[Pin] = ()
        self._tables: dict[tuple[Layout, Rounding], Tables] = {}

    def with_pins(self, pins: Sequence[Pin]) -> Prices:
        """These prices, with pinned pieces that outscore all others."""
        other = copy.copy(self)
        other.pins, other._tables = pins, {}
        return other

    def gain(self, pieces: Ints, cost: float = 0.0) -> float:
        """What the pieces with these numbers gain together, less `cost`."""
        # Patterns of equal value have to be equal to the last digit, or ties fall by chance.
        return float(f"{self.gains[pieces].sum() - cost:.12e}")

    def most_gain(self, score: int, area: float) -> float:
        """The most that a pattern gains, if it has this score and lies within this area."""
        if score >= FAR:
            return math.inf
        # Each board's price was rounded, and it was charged for the ties of up to three cuts.
        lost = 3 * TIE + 2
        if score <= 0 and self._least_gain > 1000 * lost * self.quantum:
            return 0.0
        return float(score + lost * area / self.least_area) * self.quantum

    def tables(self, layout: Layout, rounding: Rounding) -> Tables:
        """The tables for a layout."""
        if (layout, rounding) not in self._tables:
            self._tables[layout, rounding] = self._build(layout, rounding)
        return self._tables[layout, rounding]

    def _build(self, layout: Layout, rounding: Rounding) -> Tables:
        rules, stage_number = self.catalogue.rules, 0
        items: dict[Stage, Records] = {}
        kinds: dict[Stage, Records] = {}
        for stage in layout:
            if stage not in items:
                gap = int(rounding.ticks(rules.kerf if stage.cant else rules.edging_kerf))
                first = sum(map(len, items.values()))
                items[stage] = self._items(stage, rounding, gap)
                kinds[stage] = _kinds(stage, items[stage], first, gap)
            if stage.cant:
                stage_number += 1
                kinds[stage]["enters"] = stage_number
            else:
                kinds[stage]["repeats"] |= 1 << stage_number
        kerf, stages = int(rounding.ticks(rules.kerf)), stage_number + 1
        return Tables(rounding, _joined(*items.values()), _joined(*kinds.values()), stages, kerf)

    def _items(self, stage: Stage, rounding: Rounding, gap: int) -> Records:
        """The items that are worth sawing, narrow before wide, which is from the bark inwards."""
        items = self.catalogue.items(stage, rounding)
        if self.pins:
            items = _joined(items, self._pinned(stage, rounding))
        items = items[self.gains[items["piece"]] > 0]
        scores = np.rint(self.gains[items["piece"]] / self.quantum).astype(np.int64)
        items["score"] = scores + PIN_BONUS * items["pinned"]
        items = items[np.lexsort((-items["score"], items["dy"], -items["section"], items["dx"]))]
        if not (stage.ripped and self.catalogue.assumptions.stacks_replace_boards):
            return items
        beaten = np.zeros(len(items), dtype=np.int64)
        frees, stack_scores = np.empty((2, 2, 2048), dtype=np.int64)
        mark_beaten(items, gap, frees, stack_scores, beaten)
        return items[beaten == 0]

    def _pinned(self, stage: Stage, rounding: Rounding) -> Records:
        def allowed(pin: Pin) -> bool:
            piece = self.catalogue.pieces[pin.piece]
            square = piece["thickness"] == piece["width"]
            flat = stage.flat and not piece["slab"]
            return bool((flat and (pin.flat or square)) or (stage.upright and not pin.flat))

        pins = list(filter(allowed, self.pins))
        numbers = np.array([pin.piece for pin in pins], dtype=np.int64)
        items = self.catalogue.turned(numbers, np.array([p.flat for p in pins], bool), rounding)
        items["pinned"] = True
        items["pin_x"] = [round(pin.x / TICK) for pin in pins]
        items["pin_y"] = [round(pin.y / TICK) for pin in pins]
        return items


def _joined(*parts: Records) -> Records:
    return np.concatenate(parts, dtype=parts[0].dtype) if parts[1:] else parts[0]


def _kinds(stage: Stage, items: Records, first: int, gap: int) -> Records:
    """A kind of flitch for each width of item. If boards are ripped, it holds the narrower too."""
    widths, starts = np.unique(items["dx"], return_index=True)
    if stage.shoulder == "over":
        widths, starts = widths[-1:], starts[:1]
    kinds = np.zeros(len(widths), dtype=KIND)
    kinds["width"] = kinds["widest"] = widths
    kinds["first"] = first + (0 if stage.ripped else starts)
    kinds["last"] = first + np.append(starts, len(items))[1:]
    if stage.ripped and stage.shoulder != "over":
        kinds["widest"] = np.append(widths - 1, FAR // 2)[1:]
    kinds["gap"], kinds["enters"], kinds["cant"] = gap, -1, stage.cant
    kinds["over"], kinds["under"] = stage.shoulder == "over", stage.shoulder == "under"
    # A slab is never ripped from a wider flitch.
    kinds["shares"] = widths <= items["dx"][items["slab"]].min(initial=FAR)
    return kinds
