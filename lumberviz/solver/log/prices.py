"""A catalogue at one set of prices."""

from __future__ import annotations

import copy
import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from lumberviz.model.methods.method import Layout
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import FAR, TIE, Floats, Ints, Records, Task
from lumberviz.solver.log.catalogue import Catalogue, Rounding
from lumberviz.solver.log.families import families
from lumberviz.solver.log.tables import Offer, Pin, Tables

_DIGITS = 12


def quantum(dearest: float) -> float:
    """The money that a score of one stands for, among prices up to `dearest`."""
    return float(10.0 ** (math.ceil(math.log10(max(dearest, 1e-30))) - _DIGITS))


class Prices:
    """What each of a catalogue's pieces fetches. Its gain is that, less what it would as chips."""

    def __init__(self, catalogue: Catalogue, products: Sequence[Product]) -> None:
        self.catalogue, self.products = catalogue, products
        pieces = catalogue.pieces
        self.values: Floats = np.array(
            [products[p].piece_value(width) for p, width in catalogue.cut_from]
        )
        chips = catalogue.rules.chips * catalogue.areas * pieces["length"] / MM3_PER_M3
        self.gains: Floats = np.maximum(self.values - chips, 0.0)
        #: The pieces that may lie end to end.
        self.families = families(catalogue, self.gains)
        self.quantum = quantum(max([self.gains.max(initial=0.0), *(f.most for f in self.families)]))
        #: The score of one cut. One that costs more than any piece gains rules out every pattern.
        self.cut = min(round(catalogue.rules.cut_cost / self.quantum), 10**_DIGITS)
        #: The most that a square millimetre of section can earn.
        self.density = float((self.gains / catalogue.solid_areas).max(initial=0.0))
        for family in self.families:
            solid = catalogue.solid_areas[list(family.pieces)].max()
            self.density = max(self.density, float(family.most / solid))
        #: The same for a cubic millimetre of wood.
        self.richest = float((self.gains / catalogue.solid_areas / pieces["length"]).max(initial=0))
        #: Whether any piece of the catalogue's own length gains.
        self.pays = bool(self.gains[pieces["section"] == 0].any())
        self._least_gain = float(self.gains[self.gains > 0].min(initial=np.inf))
        self.least_area = float(catalogue.solid_areas[self.gains > 0].min(initial=np.inf))
        self.pins: Sequence[Pin] = ()
        self._tables: dict[tuple[Layout, Rounding], Tables] = {}
        #: For each layout, the task of a bare circle of some size.
        self.circles: dict[Layout, Task] = {}
        #: What `rows.py` has made of these prices, for logs of different shapes.
        self.rows: dict[Hashable, Any] = {}

    def with_pins(self, pins: Sequence[Pin]) -> Prices:
        """These prices, with pinned pieces that outscore all others."""
        other = copy.copy(self)
        other.pins, other._tables, other.circles, other.rows = pins, {}, {}, {}
        return other

    def with_pieces(self, pieces: Records, gains: Floats) -> Prices:
        """Prices for the kernels alone, of pieces that may each be several of these in a row."""
        other = self.with_pins(())
        other.catalogue, other.gains = self.catalogue.with_pieces(pieces), gains
        return other

    def gain(self, pieces: Ints, cost: float = 0.0) -> float:
        """What the pieces with these numbers gain together, less `cost`."""
        # Patterns of equal value have to be equal to the last digit, or ties fall by chance.
        return float(f"{math.fsum(self.gains[pieces].tolist()) - cost:.12e}")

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
            self._tables[layout, rounding] = Offer(
                self.catalogue, self.gains, self.quantum, list(dict.fromkeys(self.pins))
            ).tables(layout, rounding)
        return self._tables[layout, rounding]
