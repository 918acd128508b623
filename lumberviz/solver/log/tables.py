"""The tables of items and flitches that the kernels read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.methods.method import Layout, Stage
from lumberviz.solver.kernels.line import EVERY
from lumberviz.solver.kernels.records import KIND, PIN_BONUS, Floats, Records
from lumberviz.solver.log.catalogue import TICK, Catalogue, Rounding
from lumberviz.solver.log.kinds import groups
from lumberviz.solver.log.needs import may_come_from

# A few times the dearest score, and so little that no log of such boards outscores a pin.
_MOST_BONUS = 4 * 10**12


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
        items: list[Records] = []
        kinds: dict[Stage, Records] = {}
        catalogue, stage_number = self.catalogue, 0
        for stage in layout:
            if again := stage in kinds:
                own = kinds[stage]
            else:
                parts = []
                for group in groups(stage, self._items(stage, rounding), catalogue, rounding):
                    if before := sum(map(len, items)):
                        group.kinds["first"] += before
                        group.kinds["last"] += before
                    items.append(group.items)
                    parts.append(group.kinds)
                own = kinds[stage] = _joined(*parts) if parts else np.zeros(0, KIND)
            if stage.cant or stage.once:
                stage_number += 1
                own["enters"] = EVERY if again else stage_number
            elif stage.most is not None:
                stage_number, own["enters"] = stage.most, EVERY
            else:
                own["repeats"] |= 1 << stage_number
        kerf, stages = rounding.size(catalogue.rules.kerf), stage_number + 1
        return Tables(rounding, _joined(*items), _joined(*kinds.values()), stages, kerf)

    def _items(self, stage: Stage, rounding: Rounding) -> Records:
        """The items that gain, narrow before wide, which is from the bark inwards."""
        items = self.catalogue.items(stage, rounding)
        if self.pins:
            items = _joined(items, self._pinned(stage, rounding))
        items = items.compress(self.gains[items["piece"]] > 0)
        scores = np.rint(self.gains[items["piece"]] / self.quantum).astype(np.int64)
        items["score"] = scores + PIN_BONUS * items["pinned"]
        if stage.zones != (0,) or stage.slab_zones != (0,):
            items = _joined(
                *_zoned(items, False, stage.zones), *_zoned(items, True, stage.slab_zones)
            )
        for axis, least, bonus, first in stage.bonuses:
            thick = items["dy" if axis else "dx"] >= rounding.ticks(least)
            thick &= items["section"] >= first
            items["score"] += thick * min(round(bonus / self.quantum), _MOST_BONUS)
        order = np.lexsort((-items["score"], items["dy"], -items["section"], items["dx"]))
        return items.take(order)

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
        return may_come_from(stage, items)


def _zoned(items: Records, slabs: bool, zones: Sequence[int]) -> Iterator[Records]:
    """The slabs among some items, or else the others, once for each zone."""
    for first in zones:
        own = items.compress(items["slab"] == slabs)
        own["section"] += first
        yield own


def _joined(*parts: Records) -> Records:
    if not parts[1:]:
        return parts[0]
    # As records, they would be copied field by field, which is many times slower.
    whole = f"V{parts[0].itemsize}"
    return np.concatenate([part.view(whole) for part in parts]).view(parts[0].dtype)
