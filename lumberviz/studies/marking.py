"""A student's bucking or sawing, marked against the solver's and against a rule of thumb."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from lumberviz.model.outcomes import LogMarks, Marks
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.thumb import longest_first, through_and_through
from lumberviz.model.plan import Log, Plan
from lumberviz.solver.filling import fill_the_rest
from lumberviz.studies.study import Study


def mark(study: Study, plan: Plan, cuts: Sequence[float]) -> Marks:
    """Saw the pieces between `cuts`, each as one log. Only lumber counts.

    A piece's loss is the best value from its start, less its own and the best value after it.
    """
    stem = plan.stem
    rules = replace(plan.rules, roundwood=0, chips=0, step=None, single_log=False)

    def whole(parts: Sequence[Plan]) -> Plan:
        return Plan(stem, plan.products, rules, tuple(log for own in parts for log in own.logs))

    def part(start: float, end: float, single_log: bool) -> Plan:
        if end - start < 1 or not plan.wood.between(start, end).both_diameters.any():
            return whole([])
        piece = stem.reshaped(stem.between(start, end))
        return study.solve(piece, plan.products, replace(rules, single_log=single_log))

    starts = [stem.start, *(min(cut + rules.crosscut, stem.end) for cut in sorted(cuts))]
    pieces = list(zip(starts, [*sorted(cuts), stem.end], strict=True))
    sawn = [part(*piece, True) for piece in pieces]
    thumb = [part(*piece, True) for piece in longest_first(plan)]
    rests = [part(start, stem.end, False) for start in study.each(starts)]
    values = [*(rest.value for rest in rests), 0.0]
    losses = [values[i] - own.value - values[i + 1] for i, own in enumerate(sawn)]
    instead = [next(iter(rest.logs), None) for rest in rests]
    return Marks(whole(sawn), whole(rests[:1]), pieces, losses, whole(thumb), instead)


def mark_log(study: Study, plan: Plan, log: Log, pattern: OwnPattern) -> LogMarks:
    """Saw a log to a pattern. Only lumber counts. Any boards that `log` has are the solver's.

    Pieces are taken from the middle outwards. A piece's loss is the most that the log could give
    with those before it, less the most with this one too.
    """
    plan = replace(plan, rules=replace(plan.rules, roundwood=0, chips=0), logs=())
    strips = sorted(pattern.in_place, key=lambda strip: abs(2 * strip.x + strip.dx))
    filled = []
    for count in study.each(range(len(strips) + 1)):
        begun = OwnPattern(strips=tuple(strips[:count]))
        filled.append(lay(fill_the_rest(begun, plan, log, study.cancelled), plan, log).log)
    own, best = lay(pattern, plan, log), max(filled[0], log, key=lambda each: each.value)
    values = [each.value for each in (best, *filled[1:], own.log)]
    losses = [before - after for before, after in pairwise(values)]
    pieces = [(strip.x, strip.dx) for strip in strips]
    return LogMarks(plan, own, best, pieces, losses, *through_and_through(plan, log))
