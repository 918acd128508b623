"""Fill the rest: the best boards and flitches around those of a sawyer's own pattern."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

from lumberviz.model.fit import SAME, Fit, Span, without
from lumberviz.model.methods import CANT, LIVE
from lumberviz.model.methods.method import Method
from lumberviz.model.mills import lifted
from lumberviz.model.patterns.laying import Laid, lay
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.sawlines import SawLines
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units
from lumberviz.solver.log import sawline
from lumberviz.solver.log.aiming import axis_of
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.fences import fenced, saw_within
from lumberviz.solver.log.narrowing import Sawyer
from lumberviz.solver.log.needs import End
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.terms import Terms
from lumberviz.solver.stem.mill_check import gain_of, needs_an_order
from lumberviz.solver.threads import Threads


def fill_the_rest(
    pattern: OwnPattern, plan: Plan, log: Log, cancelled: Callable[[], bool] | None = None
) -> OwnPattern:
    """The pattern with what pays most in the room that it leaves, in and beside its strips.

    Its own saw lines and boards stay, faulty or not, and it is never worth less than it was.
    """
    start = lay(pattern, plan, log)
    rules, best = plan.rules, start

    def worth(laid: Laid) -> float:
        return gain_of(laid.log, rules)

    def better(one: Laid, other: Laid) -> Laid:
        sound = set(other.faults) <= set(start.faults)
        return other if sound and worth(other) > worth(one) + 1e-9 else one

    with Threads(cancelled) as threads:
        for products in _lists(plan, start):
            own = replace(plan, products=products)
            inside = better(start, lay(_edged(pattern, own, log), plan, log))
            best = better(best, inside)
            ways = partial(_ways, inside.pattern, own, log, threads)
            wholes = ways(Terms())
            if needs_an_order(rules):
                wholes += _narrowed(pattern, wholes, ways, plan, log)
            for whole in wholes:
                best = better(best, lay(whole, plan, log))
    return best.pattern


def _ways(
    pattern: OwnPattern, plan: Plan, log: Log, threads: Threads, terms: Terms
) -> list[OwnPattern]:
    """The pattern with each way to saw the wood beside its strips."""
    x, y = pattern.offset
    return [
        replace(pattern, strips=(*pattern.strips, *(strip.moved(-x, -y) for strip in strips)))
        for strips in _beside(pattern, plan, log, terms, threads)
    ]


def _narrowed(
    own: OwnPattern,
    wholes: list[OwnPattern],
    ways: Callable[[Terms], list[OwnPattern]],
    plan: Plan,
    log: Log,
) -> list[OwnPattern]:
    """One more way that the mill can saw, if it can saw the sawyer's `own` but not the best."""
    sawyer, worth = Sawyer(plan.stem, plan.rules), partial(gain_of, rules=plan.rules)
    unlimited = replace(plan, rules=lifted(plan.rules, "max_cut", "min_set", "min_face", "blades"))
    patterns: dict[object, OwnPattern] = {}

    def best_of(each: list[OwnPattern]) -> Log:
        laid = {lay(pattern, unlimited, log).log: pattern for pattern in each}
        best = max(laid, key=worth)
        patterns[best.flitches] = laid[best]
        return best

    def saw(terms: Terms, _: Log | None) -> Log:
        return replace(log, flitches=()) if terms.turned else best_of(ways(terms))

    if sawyer.can_saw(first := best_of(wholes)) or not sawyer.can_saw(best_of([own])):
        return []
    found = sawyer.narrowed(first, saw, worth, widen=False)
    return [patterns[found.flitches]] if found else []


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


def _beside(
    pattern: OwnPattern, plan: Plan, log: Log, terms: Terms, threads: Threads
) -> Iterator[list[Strip]]:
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

    def saw(gap: Span, method: Method) -> list[Strip]:
        faces = (s.shoulder for s in strips if gap[1] <= s.x + s.dx + SAME)
        top = min((shoulder for shoulder in faces if shoulder is not None), default=math.inf)
        halved = rules.symmetric and gap[0] > -gap[1]
        own = replace(rules, method=method.name, symmetric=rules.symmetric and not halved)
        if method.gangs_whole_log and method != rules.sawing and not rules.max_edge:
            # Side boards do not go through the gang.
            own = replace(own, blades=None)
        # The cut along a shoulder would take a live edge off a slab.
        allowed = terms._replace(slabs=False) if top < math.inf else terms
        found = _saw(plan, log, own, gap, top, allowed, threads)
        if not halved:
            return found
        return [Strip(x, s.dx, edged=True) for s in found for x in (s.x, -s.x - s.dx)]

    if not strips or SawLines(strips, rules, Units()).free:
        yield [strip for gap in gaps for strip in saw(gap, rules.sawing)]
        return
    sides = [saw(gap, LIVE) for gap in gaps]
    yield [strip for side in sides for strip in side]
    layouts = rules.sawing.layouts
    most = max(sum(stage.cant and not stage.shoulder for stage in layout) for layout in layouts)
    spare = most - sum(strip.cant for strip in strips)
    turned = [saw(gap, CANT) for gap in gaps] if spare > 0 else []
    for count in range(1, spare + 1):
        for chosen in combinations(range(len(gaps)), count):
            each = (turned[i] if i in chosen else side for i, side in enumerate(sides))
            yield [strip for side in each for strip in side]


def _saw(
    plan: Plan, log: Log, rules: Rules, gap: Span, top: float, terms: Terms, threads: Threads
) -> list[Strip]:
    """The best strips in a log's wood that lies within `gap`, and under `top`."""
    room = log.length - rules.trim
    catalogue = Catalogue(plan.sold, rules, plan.wood.widest, room, End.of(plan.wood))
    prices = Prices(catalogue, plan.sold)
    if not prices.gains.any():
        return []
    line = sawline.fit(plan.wood, (log.start, log.end), prices, threads.check, axis_of(log))
    section, far = line.section(log.rotation, rules.core, rules.symmetric), 2 * plan.wood.widest
    if (within := fenced(section, (gap[0], -math.inf, gap[1], top), far)) is None:
        return []
    (sawn,) = threads.map(
        lambda own: saw_within(line.berths.prices, own, terms, far, threads.halt), [within]
    )
    if sawn is None:
        return []
    strips = map(Strip.of, line.log(prices, line.berths.sawn(sawn), log.rotation).flitches)
    return [_within(strip, *gap) for strip in strips]


def _within(strip: Strip, low: float, high: float) -> Strip:
    """The fences hold only boards, so a flitch that reaches past one is narrowed to its boards."""
    if not strip.boards or (low - SAME <= strip.x and strip.x + strip.dx <= high + SAME):
        return strip
    left = min(board.x for board in strip.boards)
    return strip._replace(x=left, dx=round(max(b.x + b.dx for b in strip.boards) - left, 7))
