"""What products ask of the wood, beyond its being there, in the terms of the kernels."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.methods.method import Stage
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Floats, Stem
from lumberviz.solver.kernels.records import BOXED, CENTRE, FREE, RINGS, SECTORS, SIDE, Records

# For a board whose wide face runs along y.
_GRAINS = {"": 0, "flat": 0b00010001, "rift": 0b10101010, "quarter": 0b01000100}
_PLACES = {"": 0, "centre": CENTRE, "side": SIDE}

Shape = tuple[complex, ...]


def needs_of(product: Product) -> int:
    """The bits of a product's needs, where its wide face runs along y."""
    heart = FREE * product.free_of_heart | BOXED * (product.heart == "boxed")
    return _GRAINS[product.grain] | heart | _PLACES[product.place]


def turned_needs(needs: Records, across: Floats, up: Floats) -> Records:
    """The needs of pieces that lie with these sizes. A square has two wide faces to offer."""
    sectors = needs & SECTORS
    quarter_turned = (sectors << 2 | sectors >> 6) & SECTORS
    return np.asarray(needs & ~SECTORS | sectors * (across <= up) | quarter_turned * (across >= up))


def meets(needs: int, other: int) -> bool:
    """Whether a place that meets these needs is sure to meet the `other` ones."""
    return other & ~needs == 0


def combined(needs: Iterable[int]) -> list[int]:
    """These needs, and those of all the rows of boards that can be made of them."""
    found: set[int] = set()
    for own in set(needs):
        both = {own | other for other in found}
        clashes = FREE | BOXED, CENTRE | SIDE
        possible = (n for n in both if n & SECTORS in _GRAINS.values())
        found |= {own, *(n for n in possible if not any(meets(n, clash) for clash in clashes))}
    return sorted(found)


def may_come_from(stage: Stage, items: Records) -> Records:
    """The items whose place is in this stage."""
    barred = SIDE if stage.cant and stage.shoulder != "over" else CENTRE
    return items.compress(items["needs"] & barred == 0)


class End(NamedTuple):
    """What shows on the end of a log, from the centre of its section. Points are complex."""

    pith: complex = 0j
    outline: Shape = ()
    marks: tuple[Shape, ...] = ()

    @classmethod
    def of(cls, wood: Stem) -> End:
        """That of every log of a stem."""

        def shape(corners: Floats) -> Shape:
            return tuple((corners @ (1, 1j)).tolist())

        outline = () if wood.polygon is None else shape(wood.polygon)
        return cls(complex(*wood.pith_offset), outline, tuple(map(shape, wood.mark_shapes)))

    def heeded(self, products: Sequence[Product], rules: Rules) -> End:
        """Without what has no bearing on where these products fit."""
        if not (self.pith or self.marks):
            return self
        clear = any(product.clear for product in products)
        rings = (clear and rules.core) or any(needs_of(product) & RINGS for product in products)
        return End(self.pith if rings else 0j, self.outline, self.marks if clear else ())

    @property
    def features(self) -> list[str]:
        """Its traits, as `assumptions` names them."""
        names = "a pith off centre", "an outline", "clear products and marks"
        return [name for name, there in zip(names, self, strict=True) if there]


PLAIN = End()
