"""The plan of logs that are sawn to a sawyer's own pattern."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lumberviz.model.fit import SAME
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.pattern import Fault
from lumberviz.model.plan import Log, Plan
from lumberviz.model.steps.parts import is_cant
from lumberviz.model.units import MM3_PER_M3, counted

_REASONS_SHOWN = 3


@dataclass(frozen=True, repr=False)
class OwnPlan(Plan):
    """A plan by an own pattern, and the value of the `best`.

    Each of `faults` has the number of its log, from 0, or None if that log gives no board.
    With `outside`, some log gives more than the best in a way that the method does not try.
    """

    best: float = 0.0
    faults: tuple[tuple[int | None, Fault], ...] = ()
    outside: bool = False

    def to_dict(self) -> dict[str, Any]:
        """As for any plan, with the best value and the faults."""
        sizes = "x_mm", "y_mm", "dx_mm", "dy_mm"
        faults = [
            {
                "log": log,
                "reason": f.reason,
                **{k: round(v, 6) for k, v in zip(sizes, f.place, strict=True)},
            }
            for log, f in self.faults
        ]
        return {**super().to_dict(), "best_value": self.best, "faults": faults}


def logs_to_saw(best: Plan) -> tuple[Log, ...]:
    """The logs that a pattern can be laid on: the plan's, or the stem if it is sawn as one."""
    stretches = best.wood.sound_stretches()
    if best.logs or not best.rules.single_log or not stretches:
        return best.logs
    start, end = max(stretches, key=lambda stretch: best.wood.volume(*stretch))
    butt, top = map(tuple, best.wood.at([start, end]).centres.T.tolist())
    return (Log(start, end, (), axis_start=butt, axis_end=top),)


def own_plan(best: Plan, *laid: Laid) -> OwnPlan:
    """`best`, with some of its logs sawn to own patterns. It holds only what can be sawn."""
    said = [*filter(None, dict.fromkeys(why_it_wins(best, each.log) for each in laid))]
    own = {each.log.start: each.log for each in laid}
    logs = [own.get(log.start, log) for log in logs_to_saw(best)]
    beyond = any(beyond_method(best, log) for log in own.values())
    sawn = tuple(log for log in logs if log.boards)
    numbers = {log.start: number for number, log in enumerate(sawn)}
    return OwnPlan(
        best.stem,
        best.products,
        best.rules,
        sawn,
        _ceiling(best) if beyond else best.upper_bound,
        tuple((a, b) for a, b in best.roundwood if not any(a <= log.start < b for log in sawn)),
        " ".join([*said, *remarks(laid)]) if logs else best.note,
        ", ".join(dict.fromkeys(each.pattern.name for each in laid)),
        best.value,
        tuple((numbers.get(each.log.start), fault) for each in laid for fault in each.faults),
        bool(said),
    )


def remarks(laid: Sequence[Laid]) -> list[str]:
    """A sentence for each way in which the boards are not those of the pattern."""
    reasons = Counter(fault.reason for each in laid for fault in each.faults)
    idle, recut = sum(each.idle for each in laid), sum(each.recut for each in laid)
    lines = []
    if reasons:
        shown = "; ".join(reason for reason, _ in reasons.most_common(_REASONS_SHOWN))
        more = "; and more" * (len(reasons) > _REASONS_SHOWN)
        lines.append(
            f"Cannot be sawn, so left out: {counted(reasons.total(), 'piece')} ({shown}{more})."
        )
    if idle:
        lines.append(f"No product fits in {counted(idle, 'piece')} of the pattern.")
    if recut:
        lines.append(f"Cut to another length than drawn: {counted(recut, 'board')}.")
    return lines


def why_it_wins(best: Plan, log: Log) -> str:
    """A sentence for a log that lies outside the method, and pays more than in the best plan."""

    def worth(own: Log) -> float:
        return own.value - best.rules.chips * own.lumber_volume

    rival = sum(worth(own) for own in best.logs if own.start == log.start)
    if worth(log) > rival + 1e-6 and (reason := beyond_method(best, log)):
        return f"Yours lies outside the method, so it can beat the best: {reason}."
    return ""


def beyond_method(plan: Plan, log: Log) -> str:
    """What a log has that the search, under its method, has no equal of, if anything."""
    rules, layouts = plan.rules, plan.rules.sawing.layouts
    if rules.grid:
        return "it is not held to the paper's grid"
    if any(is_cant(f, rules) and f.dx < (rules.min_face or 0) - SAME for f in log.flitches):
        return "it has a cant narrower than the least resting face"
    if any(stage.cant for layout in layouts for stage in layout):
        sawn = "".join("c" if flitch.cant else "f" for flitch in log.flitches)
        allowed = ("".join("c?" if stage.cant else "f*" for stage in own) for own in layouts)
        if any(re.fullmatch(layout, sawn) for layout in allowed):
            return ""
        return "its cants and flitches lie in another order"
    cants = (flitch for flitch in log.flitches if flitch.cant)
    gaps = [upper.y - lower.y - lower.dy for f in cants for upper, lower in pairwise(f.boards)]
    if any(gap < -SAME for gap in gaps):
        return "its cant has boards side by side"
    if any(board.product.place == "centre" for board in log.boards):
        return "it has a cant, which gives centre products"
    if any(rules.cut_cost or gap < rules.edging_kerf - SAME for gap in gaps):
        return "its cant is sawn on the main saw"
    return ""


def _ceiling(plan: Plan) -> float:
    """The whole stem at the best price of any wood, which no way of sawing beats."""
    rules, richest = plan.rules, 0.0
    for product in plan.sold:
        wane = (rules.wane if product.wane is None else product.wane) / 100
        solid = product.thickness * product.width * product.length * (1 - 2 * wane**2)
        richest = max(richest, product.piece_value(product.width) / solid * MM3_PER_M3)
    return plan.stem_volume * (richest + max(rules.chips, rules.roundwood))
