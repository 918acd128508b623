"""Problems that the search can prove, and whose best plan is worth no less than a given one's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model import limits
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Floats, Stem
from lumberviz.solver.assumptions import EXACTLY_STRAIGHT
from lumberviz.solver.log.needs import PLAIN, End

Case = tuple[Stem, Sequence[Product], Rules]


def easier_cases(wood: Stem, products: Sequence[Product], rules: Rules) -> Iterator[Case]:
    """Straight, round stems with no marks that hold this one, on true sizes.

    One lies round the pith, and keeps the core, grain and heart. One is as thin as can be.
    """
    rules, end = replace(rules, grid=None, step=None), End.of(wood).heeded(products, rules)
    swept = wood.sweep > EXACTLY_STRAIGHT
    if end == PLAIN and not (wood.oval or swept):
        yield wood, products, rules
        return
    if rules.short_boards and (wood.oval or swept):
        return

    def round_stem(diameters: Floats | float) -> Stem:
        sizes = np.broadcast_to(diameters, len(wood.heights))
        return Stem(wood.heights, sizes.tolist(), culls=wood.culls)

    thinnest = wood.table.both_diameters.max(axis=0)
    about_pith = thinnest + 2 * abs(end.pith)
    if end.outline:
        import shapely

        thinnest = 2 * shapely.minimum_bounding_radius(shapely.Polygon(wood.polygon)) + 1e-5
        about_pith = 2 * max(abs(corner - end.pith) for corner in end.outline) + 1e-5
    minds_pith = End(1j).heeded(products, rules).pith and not (wood.oval or swept)
    if minds_pith and np.max(about_pith) <= limits.DIAMETER:
        yield round_stem(about_pith), products, rules
    if (not minds_pith or end.pith or end.outline) and np.max(thinnest) <= limits.DIAMETER:
        anyhow = [replace(p, grain="", heart="") if p.grain or p.heart else p for p in products]
        yield round_stem(thinnest), anyhow, replace(rules, core=None)
