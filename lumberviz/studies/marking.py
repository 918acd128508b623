"""A student's bucking, sawn and marked against the best."""

from collections.abc import Sequence
from dataclasses import replace

from lumberviz.model.outcomes import Marks
from lumberviz.model.plan import Log, Plan
from lumberviz.studies.study import Study


def mark(study: Study, plan: Plan, cuts: Sequence[float]) -> Marks:
    """Saw the pieces between `cuts`, each as one log.

    A piece's loss is the best value from its start, less its own and the best value after it.
    """
    stem = plan.stem
    rules = replace(plan.rules, roundwood=0, chips=0, step=None, single_log=False)

    def part(start: float, end: float, single_log: bool) -> Plan:
        if end - start < 1 or not plan.wood.between(start, end).both_diameters.any():
            return Plan(stem, plan.products, rules, ())
        piece = stem.reshaped(stem.between(start, end))
        return study.solve(piece, plan.products, replace(rules, single_log=single_log))

    starts = [stem.start, *(min(cut + rules.crosscut, stem.end) for cut in sorted(cuts))]
    pieces = list(zip(starts, [*sorted(cuts), stem.end], strict=True))
    sawn = [part(*piece, True) for piece in study.each(pieces)]
    rests = [part(start, stem.end, False) for start in starts]
    values = [*(rest.value for rest in rests), 0.0]
    losses = [values[i] - own.value - values[i + 1] for i, own in enumerate(sawn)]
    logs: list[Log] = [log for own in sawn for log in own.logs]
    own = Plan(stem, plan.products, rules, tuple(logs))
    return Marks(own, replace(own, logs=rests[0].logs), pieces, losses)
