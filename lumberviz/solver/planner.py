"""From a stem, a price list and rules to a plan."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from lumberviz.model import runs
from lumberviz.model.closing import closed_up
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product, price_list
from lumberviz.model.rules import Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.model.units import counted
from lumberviz.solver.log.pattern import Stretch
from lumberviz.solver.log.sawline import is_free
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.appraisal import refuse_too_many_boards
from lumberviz.solver.stem.cache import Cache
from lumberviz.solver.stem.easier import easier_cases, oval_case
from lumberviz.solver.stem.mill_check import MillCheck, needs_an_order
from lumberviz.solver.stem.ovals import OvalSearch
from lumberviz.solver.stem.pinned import pinned_logs
from lumberviz.solver.stem.posing import bound_by_poses
from lumberviz.solver.stem.problem import Problem, set_up
from lumberviz.solver.stem.reasons import why_nothing
from lumberviz.solver.stem.search import BuckingSearch, Report
from lumberviz.solver.stem.sizes import SizeLimits
from lumberviz.solver.stem.tapering import bound_by_slices, only_tapering
from lumberviz.solver.threads import Threads

Progress = Callable[[float, Plan], None]
_DONE_BEFORE_PROOF = 0.9
# Slices with a shoulder are slow, and seldom come within this share of the value.
_SLICES_WITH_A_SHOULDER = 0.25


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
    closely: bool = True,
) -> Plan:
    """The most valuable plan that keeps to `pins`.

    Without `prove`, no extra work is spent on its upper bound, which takes no notice of pins.
    Only if it is proved `closely` are seconds spent on the bound of a swept or oval stem.
    During a long solve `progress` gets the share done and the best plan so far.
    """
    empty, cache = Plan(stem, price_list(products), rules, ()), cache or Cache()
    plan = best_plan(empty, pins, cache, cancelled, progress, prove, closely)
    if plan.logs or plan.note:
        return plan

    def gives_logs(easier: Rules) -> bool:
        return bool(
            best_plan(replace(empty, rules=easier), NO_PINS, cache, cancelled, None, False).logs
        )

    return replace(plan, note=why_nothing(plan, gives_logs))


def best_plan(
    empty: Plan,
    pins: Pins,
    cache: Cache,
    cancelled: Callable[[], bool] | None,
    progress: Progress | None,
    prove: bool,
    closely: bool = False,
) -> Plan:
    """As `make_plan`, but with no word of why a plan has no logs."""
    stem, rules = empty.stem, empty.rules
    products = products_of_species(empty.products, stem.species)
    stretches = empty.wood.sound_stretches()
    if rules.single_log:
        stretches = sorted(stretches, key=lambda stretch: -empty.wood.volume(*stretch))[:1]
    with Threads(cancelled) as threads:
        problem = set_up(empty.wood, products, rules, cache, threads)
        refuse_too_many_boards(bounds.fewest_boards(problem))
        ceiling = bounds.ceiling(problem)
        sizes, mill = SizeLimits(empty), MillCheck(problem, stem) if needs_an_order(rules) else None
        pinned, lost = pinned_logs(problem, sizes, mill, pins.logs, stretches)

        def report(done: float, logs: list[Log]) -> None:
            if progress is not None:
                progress(done, plan_of(empty, [*pinned.values(), *logs], ceiling))

        kept = replace(pins, logs=tuple(pinned))
        logs, bound = _buck(problem, products, stretches, sizes, mill, kept, progress and report)
        logs = [closed_up(empty, log) for log in logs]
        whole = problem.assumed.search_is_whole and not _moves_short_boards(problem)
        saves = _may_save_cuts(empty)
        if pins or saves or not whole:
            if prove and not whole:
                report(_DONE_BEFORE_PROOF, logs)
            easier = replace(problem, rules=replace(rules, cut_cost=0.0) if saves else rules)
            bound, value = math.inf, 0.0
            if prove:
                bound = min(_bound_from_easier(easier, products, stretches, sizes), ceiling)
                if closely and is_free(problem.wood):
                    free = _buck(problem, products, stretches, sizes, mill)[0] if pins else logs
                    value = plan_of(empty, free, math.inf).value
                bound = _bound_on_shape(easier, products, stretches, value, bound)
    plan = plan_of(empty, [*pinned.values(), *logs], min(bound, ceiling))
    refuse_too_many_boards(len(plan.boards))
    if lost:
        return replace(plan, note=f"Left out for not fitting: {counted(lost, 'pinned board')}.")
    if pins and not plan.logs:
        return replace(plan, note="No log fits between the pinned cuts.")
    return plan


def _may_save_cuts(plan: Plan) -> bool:
    """Whether the limits may lead to an order with fewer cuts than the search charges for.

    One cut that slabs a log, or narrows a cant, can edge many boards.
    """
    rules = plan.rules
    if not rules.cut_cost:
        return False
    too_wide = rules.max_cut and rules.max_cut < plan.stem.widest
    return bool(too_wide or rules.min_set or rules.min_face or rules.max_edge is not None)


def _moves_short_boards(problem: Problem) -> bool:
    """Whether logs with short boards may gain by starting where they are not tried."""
    rules = problem.rules
    return rules.short_boards and not rules.single_log and problem.wood.swells


def _buck(
    problem: Problem,
    products: Sequence[Product],
    stretches: Sequence[Stretch],
    sizes: SizeLimits,
    mill: MillCheck | None = None,
    pins: Pins = NO_PINS,
    report: Report | None = None,
    searcher: type[BuckingSearch] = BuckingSearch,
) -> tuple[list[Log], float]:
    """The logs of `stretches`, and a bound on the value of the plans that the search covers."""
    wood, rules, hints = problem.wood, problem.rules, []
    if _moves_short_boards(problem):
        # Without short boards a swelling stem is searched more finely, and must not do better.
        plain = replace(rules, short_boards=False)
        usual = set_up(wood, products, plain, problem.cache, problem.threads)
        hints = [log.start for log in _buck(usual, products, stretches, sizes)[0]]
    logs: list[Log] = []
    bound, finished = rules.chips * wood.volume() if rules.chips else 0.0, 0

    def report_all(done: float, more: list[Log]) -> None:
        if report is not None:
            report((finished + done) / len(stretches), logs + more)

    search = searcher(problem, sizes, mill, pins, hints, report and report_all)
    for stretch in wood.sound_stretches():
        wanted = stretch in stretches and problem.curves and not (rules.single_log and pins.logs)
        bucking = search.buck(stretch) if wanted else search.unsawn(stretch)
        logs += bucking.logs
        bound += bucking.bound
        finished += stretch in stretches
    return logs, bound


def _is_loose(problem: Problem) -> bool:
    """Whether the oval case gives away something that the round ones keep."""
    rules = problem.rules
    return bool(problem.wood.swells or rules.cut_cost or rules.symmetric or rules.core)


def _bound_from_easier(
    problem: Problem, products: Sequence[Product], stretches: Sequence[Stretch], sizes: SizeLimits
) -> float:
    """The least bound of the easier problems, which have no pins and true sizes."""
    bound = math.inf
    if problem.assumed.thinnest_bounds and (
        oval := oval_case(problem.wood, products, problem.rules)
    ):
        easier = set_up(*oval, problem.cache, problem.threads)
        bound = _buck(easier, oval[1], stretches, sizes, searcher=OvalSearch)[1]
        if bound < math.inf and not _is_loose(problem):
            return bound
    for case in easier_cases(problem.wood, products, problem.rules):
        easier = set_up(*case, problem.cache, problem.threads)
        if easier.curves and _moves_short_boards(easier):
            easier = set_up(only_tapering(easier), *case[1:], problem.cache, problem.threads)
        if easier.assumed.search_is_whole:
            bound = min(bound, _buck(easier, case[1], stretches, sizes)[1])
    return bound


def _bound_on_shape(
    problem: Problem,
    products: Sequence[Product],
    stretches: Sequence[Stretch],
    value: float,
    bound: float,
) -> float:
    """A `bound` lowered by slices, and by poses towards the `value` of a plan if there is one."""
    rules = problem.rules
    sliced = problem.curves and rules.short_boards and not runs.plain(problem.wood)
    if sliced and not rules.sawing.shouldered:
        bound = min(bound, bound_by_slices(problem, products))
    bound = bound_by_poses(problem, stretches, value, bound)
    if sliced and rules.sawing.shouldered and bound > value * (1 + _SLICES_WITH_A_SHOULDER):
        bound = min(bound, bound_by_slices(problem, products))
    return bound


def plan_of(empty: Plan, logs: Sequence[Log], bound: float) -> Plan:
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
