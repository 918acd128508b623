"""The tables of items and flitches that the kernels read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.methods.method import Layout, Stage
from lumberviz.solver.kernels.halfstacks import mark_beaten
from lumberviz.solver.kernels.records import FAR, KIND, PIN_BONUS, Floats, Records
from lumberviz.solver.log.catalogue import TICK, Catalogue, Rounding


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


class Offer(NamedTuple):
    """What each of a catalogue's pieces gains, the money that a score of one is, and the pins."""

    catalogue: Catalogue
    gains: Floats
    quantum: float
    pins: Sequence[Pin]

    def tables(self, layout: Layout, rounding: Rounding) -> Tables:
        """The tables for a layout."""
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
