"""The part of a section that lies within straight sides, and the best pattern there."""

from __future__ import annotations

import math

import numpy as np

from lumberviz.model.steps import Box
from lumberviz.solver.kernels.records import ELLIPSE, Ints
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import Section
from lumberviz.solver.log.terms import Terms

# An ellipse this long has straight sides, to within rounding, all across a log.
_ENDLESS = 1e8
_HAIR = 1e-6
_NO_ROOM = (-_HAIR, -_HAIR, _HAIR, _HAIR)


def fenced(section: Section, box: Box, far: float) -> Section | None:
    """The wood that also lies in a box, if any can. There is none `far` from the saw line."""
    left, low, right, high = (min(max(side, -far), far) for side in box)
    if left >= right or low >= high:
        return None
    fences = []
    if math.isfinite(box[0]) or math.isfinite(box[2]):
        fences.append(((left + right) / 2, 0.0, (right - left) / 2 + _HAIR, _ENDLESS, 0.0))
    if math.isfinite(box[1]) or math.isfinite(box[3]):
        fences.append((0.0, (low + high) / 2, _ENDLESS, (high - low + _HAIR) / 2, 0.0))
    rows, starts = [], [0]
    for first, last in zip(section.starts, section.starts[1:], strict=False):
        rows += [*section.ellipses[first:last].tolist(), *fences]
        starts.append(len(rows))
    return section._replace(ellipses=np.array(rows, ELLIPSE), starts=starts)


def saw_within(
    prices: Prices, section: Section, terms: Terms, far: float, halt: Ints, floor: int = 0
) -> Pattern | None:
    """The best pattern within some terms, or None if they leave no wood.

    Its score and bound count the terms' bonuses. The kernels see each zone as further sections.
    """
    if fenced(section, terms.box, far) is None:
        return None
    count, ellipses, starts = len(section.starts) - 1, [], [0]
    piths = [section.piths[section.piths["section"] < 0]]
    for number, box in enumerate(terms.zones):
        zone = fenced(section, box, far) or fenced(section, _NO_ROOM, far)
        assert zone
        ellipses.append(zone.ellipses)
        starts += [starts[-1] + start for start in zone.starts[1:]]
        piths.append(section.piths[section.piths["section"] >= 0])
        piths[-1]["section"] += number * count
    zones = section._replace(
        ellipses=np.concatenate(ellipses, dtype=ELLIPSE),
        starts=starts,
        piths=np.concatenate(piths, dtype=section.piths.dtype),
    )
    if terms.flitch_bonus or terms.cant_bonus or terms.layer_bonus:
        # Tables with a bonus serve only once, so a copy of the prices keeps them.
        prices = prices.with_pins(prices.pins)
    pattern = saw_section(prices, zones, halt, floor, terms.layouts(prices.catalogue.rules, count))
    items = pattern.tables.items.copy()
    items["section"] %= count
    return pattern._replace(tables=pattern.tables._replace(items=items))
