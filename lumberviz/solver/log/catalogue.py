"""What may be sawn from a log of one length. Prices have no part in it."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.methods.method import Stage
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.solver import assumptions
from lumberviz.solver.kernels.records import ITEM, Floats, Records, record
from lumberviz.solver.log.needs import PLAIN, End, may_come_from, needs_of, turned_needs

# Half a nanometre: half of any size is then still whole, down to 1/64 in.
TICK = 5e-7
MOST_PIECES = 10_000

#: The catalogue's `product` at one width. `wane` is the share of each side that a corner may lack.
PIECE = record(
    whole="product section needs", real="thickness width length wane", flags="clear slab"
)


class Rounding(NamedTuple):
    """Sizes are counted in ticks, and rounded up to a `unit`, or down if `optimistic`."""

    tick: float = TICK
    unit: float = TICK
    optimistic: bool = False

    def ticks(self, sizes: Floats | float) -> Floats:
        """Sizes in ticks."""
        units = np.asarray(sizes) / self.unit
        whole = np.floor(units + 1e-4) if self.optimistic else np.ceil(units - 1e-4)
        return round(self.unit / self.tick) * whole

    def size(self, size: float) -> int:
        """The same for one size."""
        units = size / self.unit
        whole = math.floor(units + 1e-4) if self.optimistic else math.ceil(units - 1e-4)
        return round(self.unit / self.tick) * whole


class Catalogue:
    """The pieces for logs of one `length`, from products that are known by their place in a list.

    A piece is cut from the section `piece.section`, which is the wood common to a stretch of
    `lengths[piece.section]`. There is more than one only where short boards are taken. Those may
    lie end to end, in runs of up to `room`, which is never less than `length`.
    """

    def __init__(
        self,
        products: Sequence[Product],
        rules: Rules,
        widest: float,
        room: float = 0.0,
        end: End = PLAIN,
    ) -> None:
        self.rules, self.end = rules, end.heeded(products, rules)
        self.assumptions = assumptions.for_logs(rules, products, self.end.features)
        self.lengths = sorted({product.length for product in products}, reverse=True)
        self.length, self.room = self.lengths[0], max(self.lengths[0], room)
        widths = [
            1
            if p.kind == "board"
            else max(math.floor((widest - p.width) / rules.width_step) + 1, 0)
            for p in products
        ]
        if sum(widths) > MOST_PIECES:
            raise InputError(
                f"random widths in steps of {limits.worded(rules.width_step)} make {sum(widths):,} "
                f"sizes, which is above the limit of {MOST_PIECES:,}; use a wider step",
                field="width_step",
            )
        section = {length: index for index, length in enumerate(self.lengths)}
        rows = [
            (
                index,
                section[p.length],
                needs_of(p),
                p.thickness,
                round(p.width + step * rules.width_step, 6),
                p.length,
                0.0 if p.kind == "slab" else (rules.wane if p.wane is None else p.wane) / 100,
                p.clear and bool(rules.core or self.end.marks),
                p.kind == "slab",
            )
            for index, p in enumerate(products)
            for step in range(widths[index])
        ]
        self._hold(np.array(rows, dtype=PIECE))

    def with_pieces(self, pieces: Records) -> Catalogue:
        """This catalogue with other pieces, whose sections are the caller's."""
        other = copy.copy(self)
        other._hold(pieces)
        return other

    @property
    def choices(self) -> float:
        """How many boards lie across a millimetre, summed over the pieces. Sawing grows with it."""
        return float((self.areas**-0.5).sum())

    def _hold(self, pieces: Records) -> None:
        self.pieces = pieces
        #: Each piece's product and width.
        self.cut_from: list[tuple[int, float]] = list(
            zip(pieces["product"].tolist(), pieces["width"].tolist(), strict=True)
        )
        self.areas: Floats = self.pieces["thickness"] * self.pieces["width"]
        #: Without the corners that wane may take.
        self.solid_areas: Floats = self.areas * (1 - 2 * self.pieces["wane"] ** 2)
        self._items: dict[tuple[bool, bool, Rounding], Records] = {}

    def items(self, stage: Stage, rounding: Rounding) -> Records:
        """The pieces, turned each way that a stage allows. They have no scores yet."""
        key = stage.upright, stage.flat, rounding
        if key not in self._items:
            pieces = self.pieces
            square = pieces["thickness"] == pieces["width"]
            upright = np.arange(len(pieces) * stage.upright)
            flat = (stage.flat & ~pieces["slab"] & ~(stage.upright & square)).nonzero()[0]
            turned = np.arange(len(upright) + len(flat)) >= len(upright)
            self._items[key] = self.turned(np.concatenate([upright, flat]), turned, rounding)
        return may_come_from(stage, self._items[key])

    def turned(self, numbers: Records, flat: Records, rounding: Rounding) -> Records:
        """An item for each piece with these numbers, which lies `flat` or stands upright."""
        pieces, items = self.pieces.take(numbers), np.zeros(len(numbers), dtype=ITEM)
        items["piece"], items["flat"] = numbers, flat
        for field in ("section", "clear", "slab"):
            items[field] = pieces[field]
        sizes = np.where([flat, ~flat], pieces["width"], pieces["thickness"])
        if pieces["needs"].any():
            items["needs"] = turned_needs(pieces["needs"], *sizes)
        ticks = rounding.ticks(sizes)
        items["dx"], items["dy"] = ticks
        items["slop_x"], items["slop_y"] = ((ticks - sizes / rounding.tick) / 2).round(5)
        items["wane_x"], items["wane_y"] = np.floor(sizes * pieces["wane"] / rounding.tick + 1e-4)
        return items
