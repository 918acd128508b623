"""Fill the rest: the best boards and flitches around those of a sawyer's own pattern."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model.fit import SAME, Fit, Span, without
from lumberviz.model.laying import Laid, lay
from lumberviz.model.methods import METHODS
from lumberviz.model.pattern import OwnPattern, Strip
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.sawlines import SawLines
from lumberviz.model.units import Units
from lumberviz.solver.kernels.records import ELLIPSE
from lumberviz.solver.log import sawline
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.needs import End
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import Section
from lumberviz.solver.threads import Threads

# An ellipse this long has straight sides, to within rounding, all across a log.
_ENDLESS = 1e8
_HAIR = 1e-6


def fill_the_rest(
    pattern: OwnPattern, plan: Plan, log: Log, cancelled: Callable[[], bool] | None = None
) -> OwnPattern:
    """The pattern with what pays most in the room that it leaves, in and beside its strips.

    Its own saw lines and boards stay, faulty or not, and it is never worth less than it was.
    """
    start = lay(pattern, plan, log)
    rules, best = plan.rules, start

    def worth(laid: Laid) -> float:
        return laid.log.value - rules.chips * laid.log.lumber_volume

    def better(one: Laid, other: Laid) -> Laid:
        sound = set(other.faults) <= set(start.faults)
        return other if sound and worth(other) > worth(one) + 1e-9 else one

    with Threads(cancelled) as threads:
        for products in _lists(plan, start):
            own = replace(plan, products=products)
            inside = better(start, lay(_edged(pattern, own, log), plan, log))
            best = better(best, inside)
            for strips in _beside(pattern, own, log, threads):
                moved = (strip.moved(-pattern.offset[0], -pattern.offset[1]) for strip in strips)
                whole = replace(pattern, strips=(*inside.pattern.strips, *moved))
                best = better(best, lay(whole, plan, log))
    return best.pattern


def _lists(plan: Plan, laid: Laid) -> list[tuple[Product, ...]]:
    """The price lists to try: one for each length, where all boards have to be equally long."""
    fit, rules = Fit(plan, laid.log), plan.rules
    suited = tuple(product for product in plan.sold if not fit.wrong_length(product.length))
    if rules.short_boards or not rules.single_log:
        return [suited] if suited else []
    placed = len(laid.log.boards) > sum(map(len, laid.edged))
    lengths = {b.product.length for b in laid.log.boards} if placed else {p.length for p in suited}
    return [tuple(p for p in suited if p.length == length) for length in sorted(lengths)]


def _edged(pattern: OwnPattern, plan: Plan, log: Log) -> OwnPattern:
    """The pattern with boards placed in the room that its strips have left."""
    faulty = {fault.strip for fault in lay(pattern, plan, log).faults if fault.board is not None}
    strips = tuple(s._replace(edged=i not in faulty) for i, s in enumerate(pattern.strips))
    laid = lay(replace(pattern, strips=strips), plan, log, ripped=True)
    kept = (
        new._replace(layers=old.layers) if more else old
        for old, new, more in zip(pattern.strips, laid.placed.strips, laid.edged, strict=True)
    )
    return replace(pattern, strips=tuple(kept))


def _beside(pattern: OwnPattern, plan: Plan, log: Log, threads: Threads) -> Iterator[list[Strip]]:
    """Ways to saw the wood between a pattern's strips and outside them."""
    rules, strips = replace(plan.rules, grid=None, step=None), pattern.in_place
    gaps = [(-math.inf, math.inf)]
    for strip in strips:
        if strip.shoulder is None:
            gaps = without(gaps, strip.x - rules.kerf, strip.x + strip.dx + rules.kerf)
        else:
            gaps = without(gaps, strip.x + strip.dx, strip.x + strip.dx + rules.kerf)
    thinnest = min(min(product.thickness, product.width) for product in plan.sold)
    gaps = [(low, high) for low, high in gaps if high - low > thinnest - SAME]
    if rules.symmetric:
        gaps = [(max(low, -high), high) for low, high in gaps if high > 0]

    def saw(gap: Span, method: str) -> list[Strip]:
        faces = (s.shoulder for s in strips if gap[1] <= s.x + s.dx + SAME)
        top = min((shoulder for shoulder in faces if shoulder is not None), default=math.inf)
        halved = rules.symmetric and gap[0] > -gap[1]
        own = replace(rules, method=method, symmetric=rules.symmetric and not halved)
        found = _saw(plan, log, own, gap, top, threads)
        if not halved:
            return found
        return [Strip(x, s.dx, edged=True) for s in found for x in (s.x, -s.x - s.dx)]

    if not strips or SawLines(strips, rules, Units()).free:
        yield [strip for gap in gaps for strip in saw(gap, rules.method)]
        return
    sides = [saw(gap, "live") for gap in gaps]
    yield [strip for side in sides for strip in side]
    has_cant = any(stage.cant for layout in METHODS[rules.method].layouts for stage in layout)
    if has_cant and not any(strip.cant for strip in strips):
        for index, gap in enumerate(gaps):
            others = sides[:index] + sides[index + 1 :]
            yield saw(gap, "cant") + [strip for side in others for strip in side]


def _saw(
    plan: Plan, log: Log, rules: Rules, gap: Span, top: float, threads: Threads
) -> list[Strip]:
    """The best strips in a log's wood that lies within `gap`, and under `top`."""
    room = log.length - rules.trim
    catalogue = Catalogue(plan.sold, rules, plan.wood.widest, room, End.of(plan.wood))
    prices = Prices(catalogue, plan.sold)
    if not prices.gains.any():
        return []
    line = sawline.fit(plan.wood, (log.start, log.end), prices, threads.check)
    section, far = line.section(log.rotation, rules.core, rules.symmetric), 2 * plan.wood.widest
    low, high, fences = max(gap[0], -far), min(gap[1], far), []
    if low >= high:
        return []
    if gap != (-math.inf, math.inf):
        fences.append(((low + high) / 2, 0.0, (high - low) / 2 + _HAIR, _ENDLESS, 0.0))
    if top < far:
        fences.append((0.0, top - far, _ENDLESS, far + _HAIR / 2, 0.0))
    fenced = _fenced(section, fences)
    (sawn,) = threads.map(lambda own: saw_section(line.berths.prices, own, threads.halt), [fenced])
    strips = map(Strip.of, line.log(prices, line.berths.sawn(sawn), log.rotation).flitches)
    return [_within(strip, low, high) for strip in strips]


def _within(strip: Strip, low: float, high: float) -> Strip:
    """The fences hold only boards, so a flitch that reaches past one is narrowed to its boards."""
    if not strip.boards or (low - SAME <= strip.x and strip.x + strip.dx <= high + SAME):
        return strip
    left = min(board.x for board in strip.boards)
    return strip._replace(x=left, dx=round(max(b.x + b.dx for b in strip.boards) - left, 7))


def _fenced(section: Section, fences: Sequence[tuple[float, ...]]) -> Section:
    """The wood of a section that also lies within these ellipses."""
    rows, starts = [], [0]
    for first, last in zip(section.starts, section.starts[1:], strict=False):
        rows += [*section.ellipses[first:last].tolist(), *fences]
        starts.append(len(rows))
    return section._replace(ellipses=np.array(rows, ELLIPSE), starts=starts)
