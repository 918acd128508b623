"""From a stem, a price list and rules to a plan."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product, price_list
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM3_PER_M3, counted
from lumberviz.solver.appraisal import STRAIGHT, Mill
from lumberviz.solver.cache import Cache, Shelf
from lumberviz.solver.catalogue import Catalogue
from lumberviz.solver.crew import Crew
from lumberviz.solver.pinning import pinned_logs
from lumberviz.solver.search import Search

Progress = Callable[[float, Plan], None]

# Random widths are listed up to a multiple of this, so that a change of taper keeps the list.
_WIDTH_CEILING = 250.0


def make_plan(
    stem: Stem,
    products: Iterable[Product],
    rules: Rules,
    *,
    pins: Pins = NO_PINS,
    cache: Cache | None = None,
    cancelled: Callable[[], bool] | None = None,
    progress: Progress | None = None,
    prove: bool = True,
) -> Plan:
    """The most valuable plan that keeps to `pins`.

    Without `prove`, no extra work is spent on its upper bound, which takes no notice of pins.
    During a long solve `progress` gets the share done and the best plan so far.
    """
    empty = Plan(stem, price_list(products), rules, ())
    wood, cache = empty.wood, cache or Cache()
    shelves = _shelves(empty.products, rules, wood, cache)
    _refuse_too_many_boards(shelves, wood)
    stretches = wood.sound_stretches()
    if rules.single_log:
        stretches = sorted(stretches, key=lambda stretch: -wood.volume(*stretch))[:1]
    ceiling = _ceiling(empty, shelves)
    hints = []
    if rules.short_boards and not rules.single_log and (np.diff(wood.table[1:3]) > 0).any():
        # Without short boards a swelling stem is searched more finely, and must not do better.
        plain = replace(rules, short_boards=False)
        usual = make_plan(
            stem, empty.products, plain, cache=cache, cancelled=cancelled, prove=False
        )
        hints = [log.start for log in usual.logs]
    logs: list[Log] = []
    bound = rules.chips * empty.stem_volume if rules.chips else 0.0
    finished = 0

    def report(done: float, more: list[Log]) -> None:
        if progress is not None:
            progress((finished + done) / len(stretches), _plan(empty, logs + more, ceiling))

    with Crew(cancelled) as crew:
        mill = Mill(wood, rules, shelves, cache, crew)
        pinned, lost = pinned_logs(mill, pins.logs, stretches)
        logs += pinned.values()
        search = Search(mill, replace(pins, logs=tuple(pinned)), hints, progress and report)
        for stretch in stretches if shelves and not (rules.single_log and pinned) else ():
            bucking = search.whole(stretch) if rules.single_log else search.buck(stretch)
            logs += bucking.logs
            bound += bucking.bound
            finished += 1
    if pins and prove:
        bound = make_plan(stem, empty.products, rules, cache=cache, cancelled=cancelled).upper_bound
    elif pins:
        bound = math.inf
    elif bound == math.inf and prove:
        bound = _relaxed_bound(empty, cache, cancelled)
    plan = _plan(empty, logs, min(bound, ceiling))
    if lost:
        return replace(plan, note=f"Left out for not fitting: {counted(lost, 'pinned board')}.")
    if pins and not logs:
        return replace(plan, note="No log fits between the pinned cuts.")
    return plan if logs else replace(plan, note=_why_nothing(plan))


def _shelves(products: Sequence[Product], rules: Rules, wood: Stem, cache: Cache) -> list[Shelf]:
    """A shelf for each length of log that the stem could give, the longest first."""
    by_length: dict[float, list[Product]] = defaultdict(list)
    for product in products:
        if product.enabled and product.value and product.length + rules.trim <= wood.length + 1e-6:
            by_length[product.length].append(product)
    sawing = replace(
        rules, crosscut=0, bark=0, bark_share=0, roundwood=0, step=None, single_log=False,
        trim=rules.trim if rules.short_boards else 0,
    )  # fmt: skip
    shelves = []
    listed: tuple[Product, ...] = ()
    for length in sorted(by_length):
        listed = (*by_length[length], *(listed if rules.short_boards else ()))
        random = any(product.kind != "board" for product in listed)
        widest = math.ceil(wood.widest / _WIDTH_CEILING) * _WIDTH_CEILING if random else 0.0
        shelf = cache.shelf((listed, sawing, widest), partial(Catalogue, listed, sawing, widest))
        if shelf.catalogue.pieces:
            shelves.append(shelf)
    return shelves[::-1]


def _refuse_too_many_boards(shelves: Sequence[Shelf], wood: Stem) -> None:
    sizes = [
        piece.product.thickness * piece.width * piece.product.length
        for shelf in shelves
        for piece in shelf.catalogue.pieces
    ]
    if sizes and np.pi / 4 * wood.widest**2 * wood.length > limits.BOARDS * max(sizes):
        boards = wood.volume() * MM3_PER_M3 / max(sizes)
        if boards > limits.BOARDS:
            raise InputError(
                f"this stem would give some {boards:,.0f} boards, which is above the limit of "
                f"{limits.BOARDS:,}; are the units of the stem and the products right?"
            )


def _plan(empty: Plan, logs: Sequence[Log], bound: float) -> Plan:
    """The plan with these logs. What is left above the last log of a stretch is roundwood."""
    rules, roundwood = empty.rules, []
    for start, end in empty.wood.sound_stretches() if rules.roundwood > rules.chips else ():
        tops = [log.end + rules.crosscut for log in logs if start <= log.start < end]
        if max(tops, default=start) < end:
            roundwood.append((round(max(tops, default=start), 6), end))
    return replace(
        empty,
        logs=tuple(sorted(logs, key=lambda log: log.start)),
        bound=bound,
        roundwood=tuple(roundwood),
    )


def _ceiling(empty: Plan, shelves: Sequence[Shelf]) -> float:
    """What the stem would fetch if all of it became the product that pays best by volume."""
    rules = empty.rules
    richest = max(
        (
            piece.gain / (piece.product.thickness * piece.width * piece.product.length)
            for shelf in shelves
            for piece in shelf.catalogue.pieces
        ),
        default=0.0,
    )
    wane = max([rules.wane, *(product.wane or 0 for product in empty.products)]) / 100
    best = max(richest * MM3_PER_M3 / (1 - 2 * wane**2) + rules.chips, rules.roundwood)
    return best * empty.stem_volume


def _relaxed_bound(empty: Plan, cache: Cache, cancelled: Callable[[], bool] | None) -> float:
    """A bound from an easier problem: true sizes, in a straight stem as thick as it is wide."""
    wood, rules = empty.wood, empty.rules
    irregular = wood.oval or wood.sweep > STRAIGHT
    if not (rules.grid or rules.step or irregular) or (irregular and rules.short_boards):
        return math.inf
    round_wood = Stem(wood.heights, wood.table[1:3].max(axis=0).tolist(), culls=wood.culls)
    easier = replace(
        rules, grid=None, step=None, bark=0, bark_share=0, core=None if irregular else rules.core
    )
    plan = make_plan(
        round_wood, empty.products, easier, cache=cache, cancelled=cancelled, prove=False
    )
    return plan.upper_bound


def _why_nothing(plan: Plan) -> str:
    rules, wood = plan.rules, plan.wood
    sold = [product for product in plan.products if product.enabled and product.value]
    if not sold:
        return "No product is switched on with a price above zero."
    stretches = wood.sound_stretches()
    if not stretches:
        return "The whole stem is marked as cull."
    shortest = min(product.length for product in sold) + rules.trim
    longest = max(end - start for start, end in stretches)
    if shortest > longest + 1e-6:
        return (
            f"The shortest product needs a log of {limits.worded(shortest)}, and the longest sound "
            f"stretch of this stem is {limits.worded(longest)}."
        )
    # Real stems are at most a few hundred diameters long.
    doubt = " Is the unit of its diameters right?" if wood.length > 400 * wood.widest > 0 else ""
    smallest = min(sold, key=lambda product: math.hypot(product.thickness, product.width))
    needed = math.hypot(smallest.thickness, smallest.width)
    if needed > wood.widest:
        return (
            f'The smallest product, "{smallest.name}", needs a diameter of '
            f"{limits.worded(round(needed))}, and "
            f"this stem is at most {limits.worded(round(wood.widest, 1))} thick.{doubt}"
        )
    if rules.roundwood or rules.chips or rules.cut_cost:
        return (
            "No board that fits this stem pays more than its cuts cost and its wood fetches unsawn."
        )
    return "No product fits: the stem is nowhere thick enough for long enough, under these rules."
