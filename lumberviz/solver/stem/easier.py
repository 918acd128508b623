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
# A stem whose round case has less than this share more wood gains nothing by its oval one.
_LEAST_OVAL = 0.02


def easier_cases(wood: Stem, products: Sequence[Product], rules: Rules) -> Iterator[Case]:
    """Straight, round stems with no marks that hold this one, on true sizes.

    One lies round the pith, and keeps the core and heart. Grain goes by a board's middle, so it is
    not kept where the stem is oval or swept. The other stem is as thin as can be.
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
    shaped = wood.oval or swept
    # A symmetric pattern is so about its saw line, which need not pass through that section's pith.
    minds_pith = End(1j).heeded(products, rules).pith and not (shaped and rules.symmetric)
    if minds_pith and np.max(about_pith) <= limits.DIAMETER:
        yield round_stem(about_pith), _without_grain(products) if shaped else products, rules
    if (not minds_pith or end.pith or end.outline) and np.max(thinnest) <= limits.DIAMETER:
        yield round_stem(thinnest), _anyhow(products), replace(rules, core=None)


def oval_case(wood: Stem, products: Sequence[Product], rules: Rules) -> Case | None:
    """A straight stem that only tapers and is as oval as this one, if that bounds it better.

    It is for problems in which the thinnest section bounds a log.
    """
    if not wood.oval or wood.outline or rules.sawing.shouldered or rules.short_boards:
        return None
    both = wood.table.both_diameters
    first, second = np.maximum.accumulate(both[:, ::-1], axis=1)[:, ::-1]
    if (first * second).sum() * (1 + _LEAST_OVAL) > (both.max(axis=0) ** 2).sum():
        return None
    stem = Stem(wood.heights, first.tolist(), second.tolist(), culls=wood.culls)
    plain = replace(rules, grid=None, step=None, cut_cost=0.0, symmetric=False)
    return stem, products, plain


def _anyhow(products: Sequence[Product]) -> list[Product]:
    return [replace(p, grain="", heart="") if p.grain or p.heart else p for p in products]


def _without_grain(products: Sequence[Product]) -> list[Product]:
    return [
        replace(p, grain="", heart="free" if p.free_of_heart else p.heart) if p.grain else p
        for p in products
    ]
