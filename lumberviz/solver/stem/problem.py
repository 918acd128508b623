"""What every step of one solve needs."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver import assumptions
from lumberviz.solver.log.needs import End
from lumberviz.solver.stem.cache import Cache, ValueCurve
from lumberviz.solver.threads import Threads

# Random widths are listed up to a multiple of this, so that a change of taper keeps the list.
_WIDTH_CEILING = 250.0


@dataclass(frozen=True)
class Problem:
    """A stem under its bark. `curves` has one curve for each length of log, the longest first."""

    wood: Stem
    rules: Rules
    curves: Sequence[ValueCurve]
    assumed: assumptions.Assumptions
    cache: Cache
    threads: Threads


def set_up(
    wood: Stem, products: Sequence[Product], rules: Rules, cache: Cache, threads: Threads
) -> Problem:
    """The problem of cutting these products from this wood."""
    room = 0.0
    if rules.short_boards and rules.single_log and (sound := wood.sound_stretches()):
        # A stem that is sawn whole has room for runs that are longer than any product.
        start, top = max(sound, key=lambda stretch: wood.volume(*stretch))
        room = round(top - start - rules.trim, 6)
    by_length: dict[float, list[Product]] = defaultdict(list)
    for product in products:
        if product.enabled and product.length + rules.trim <= wood.length + 1e-6:
            by_length[product.length].append(product)
    sawing, end, curves = assumptions.sawing_rules(rules), End.of(wood), []
    listed: tuple[Product, ...] = ()
    if room:
        fitting = [p for n in sorted(by_length)[::-1] if n <= room + 1e-6 for p in by_length[n]]
        by_length = {room: fitting} if fitting else {}
    for length in sorted(by_length):
        threads.check()
        listed = (*by_length[length], *(listed if rules.short_boards else ()))
        random = any(product.kind != "board" for product in listed)
        widest = math.ceil(wood.widest / _WIDTH_CEILING) * _WIDTH_CEILING if random else 0.0
        curve = cache.curve(listed, sawing, widest, room, end)
        if curve.prices.pays or (room and curve.prices.gains.any()):
            curves.append(curve)
    each = (curve.prices.catalogue.assumptions for curve in curves)
    return Problem(
        wood, rules, curves[::-1], assumptions.for_stem(wood, rules, each), cache, threads
    )
