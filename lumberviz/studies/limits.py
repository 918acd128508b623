"""What each of a mill's limits costs: the stem is solved again with that one lifted."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, replace

from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.limit_costs import Cost, CostedPlan, Costs, Left
from lumberviz.model.mills import lifted
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Plan
from lumberviz.model.remarks import remark
from lumberviz.model.rules import LIMITS, Rules
from lumberviz.studies.study import Study

_HAIR = 1e-3


def limits_on(rules: Rules) -> tuple[str, ...]:
    """The limits that are switched on."""
    return tuple(name for name in LIMITS if getattr(rules, name) is not None)


def _liftings(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Each limit alone, and all of them."""
    return [*dict.fromkeys([*((name,) for name in names), names])]


def _idle(rules: Rules, widest: float) -> set[str]:
    """The limits on width that all the wood is within. They change nothing, and need no solve."""
    return {name for name in ("max_log", "max_cut") if (getattr(rules, name) or 0) >= widest}


def costs_of(study: Study, plan: Plan, pins: Pins = NO_PINS) -> Costs:
    """What the limits cost `plan`, which was made with `pins`."""
    names = limits_on(plan.rules)
    if not names:
        return Costs()
    idle = _idle(plan.rules, plan.stem.widest)
    freer = {
        off: plan
        if idle.issuperset(off)
        else study.solve(plan.stem, plan.products, lifted(plan.rules, *off), pins)
        for off in study.each(_liftings(names))
    }

    def cost(*off: str) -> Cost:
        proved = freer[off] is plan or all(
            own.value >= own.upper_bound for own in (plan, freer[off])
        )
        return Cost(round(freer[off].value - plan.value, 6) + 0.0, proved)

    gaining = {off: own for off, own in freer.items() if cost(*off).cost > 0}
    left = (Left(*gap, _blamed(plan, *gap, gaining)) for gap in _unsawn(plan))
    return Costs(
        tuple((name, cost(name)) for name in names),
        cost(*names),
        tuple(stretch for stretch in left if stretch.limits),
    )


def with_costs(study: Study, plan: Plan, pins: Pins = NO_PINS) -> Plan:
    """`plan`, with what its mill's limits cost if it has any."""
    if not limits_on(plan.rules):
        return plan
    try:
        costs = costs_of(study, plan, pins)
    except InputError as error:
        remark("doubt", f"the limits are not costed, as there is no plan without them: {error}")
        return plan
    return CostedPlan(**{own.name: getattr(plan, own.name) for own in fields(Plan)}, costs=costs)


def book_with_costs(study: Study, book: Book) -> Book:
    """`book`, with what the mill's limits cost each diameter."""
    quiet = replace(study, progress=lambda done: None)
    return replace(book, plans=tuple(with_costs(quiet, plan) for plan in study.each(book.plans)))


def classes_with_costs(
    study: Study, sorting: Sorting, rules: Rules, sort: Callable[[Study, Rules], Sorting]
) -> Sorting:
    """`sorting`, with what its logs gain when `sort` finds their classes without each limit.

    Classes are chosen from only some patterns, so a cost that takes a search is never proved.
    """
    names, quiet = limits_on(rules), replace(study, progress=lambda done: None)
    widest = max(each.plan.stem.widest for each in sorting.sawn)
    idle = set() if sorting.left_out else _idle(rules, widest)
    costs = dict.fromkeys(_liftings(names), Cost(0.0, True))
    for off in study.each([off for off in costs if not idle.issuperset(off)]):
        try:
            gain = sort(quiet, lifted(rules, *off)).value - sorting.value
        except InputError as error:
            remark("doubt", f"the limits are not costed, as no classes do without them: {error}")
            return sorting
        costs[off] = Cost(round(gain, 6) + 0.0, False)
    each = tuple((name, costs[name,]) for name in names)
    return replace(sorting, costs=Costs(each, costs[names]))


def _unsawn(plan: Plan) -> Iterator[tuple[float, float]]:
    """The sound wood that is in no log, beyond what a cross-cut takes."""
    for low, high in plan.wood.sound_stretches():
        logs = (log for log in plan.logs if low - _HAIR <= log.start < high)
        ends = [z for log in logs for z in (log.start, log.end)]
        for start, end in zip([low, *ends[1::2]], [*ends[::2], high], strict=True):
            if end - start > plan.rules.crosscut + _HAIR:
                yield round(start, 6), round(end, 6)


def _blamed(
    plan: Plan, start: float, end: float, freer: Mapping[tuple[str, ...], Plan]
) -> tuple[str, ...]:
    """The limits without which a stretch would be sawn.

    Any change may shuffle the logs over a short stretch, so only its size can be blamed for that.
    """
    rules, shortest = plan.rules, min(plan.log_lengths, default=0.0)

    def saws(other: Plan) -> bool:
        sawn = sum(max(min(log.end, end) - max(log.start, start), 0) for log in other.logs)
        return sawn > min(end - start, shortest) / 2

    if not any(map(saws, freer.values())):
        return ()
    thickest = float(plan.stem.between(start, end).both_diameters.max())
    sizes = {
        "max_log": rules.max_log is not None and thickest > rules.max_log + _HAIR,
        "min_top": plan.wood.narrowest(start, end) < (rules.min_top or 0) - _HAIR,
    }
    if beyond := tuple(name for name, broken in sizes.items() if broken):
        alone = tuple(name for name in beyond if (name,) in freer and saws(freer[name,]))
        if alone or end - start >= shortest:
            return alone or beyond
    if end - start < shortest:
        return ()
    sawing = [off for off, other in freer.items() if saws(other)]
    return tuple(off[0] for off in sawing if len(off) == 1) or sawing[0]
