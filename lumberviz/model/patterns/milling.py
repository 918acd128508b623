"""What the mill's limits bar of a sawyer's own pattern."""

from collections.abc import Collection, Sequence

from lumberviz.model.fit import SAME, Fit
from lumberviz.model.log import Board, Flitch
from lumberviz.model.steps import UP, Shape, can_saw, refusal
from lumberviz.model.steps.cuts import top
from lumberviz.model.steps.parts import Part, box_of, parts_of

_KEEPS = {
    "max_cut": "no order of cuts keeps within the widest cut, {}",
    "min_set": "no order of cuts keeps to the lowest set, {}",
    "min_face": "no order of cuts keeps to the least resting face, {}",
    "max_edge": "too thick for the edger, {}, and too close for the main saw",
    "blades": "more cuts than the gang has blades, {}",
}


def barred(flitches: Sequence[Flitch], fit: Fit, shape: Shape) -> dict[Board, str]:
    """Boards without which the mill can saw a pattern, each with the limit that is to blame.

    Parts are given up from the outside in, and then any that was not to blame is put back.
    """
    rules = fit.rules
    if reason := _wrong_size(fit, shape):
        return {board: reason for flitch in flitches for board in flitch.boards}

    def works(lost: Collection[Part]) -> bool:
        return can_saw(_without(flitches, lost), rules, shape)

    kept, lost = list(parts_of(flitches, rules)), list[Part]()
    while not works(lost):
        outer = (max(kept, key=lambda part: top(box_of(part.boards), face)) for face in UP)
        choices = sorted(dict.fromkeys(outer), key=_value)
        lost.append(next((part for part in choices if works([*lost, part])), choices[0]))
        kept.remove(lost[-1])
    reasons: dict[Board, str] = {}
    for part in sorted(lost, key=_value, reverse=True):
        others = [other for other in lost if other is not part]
        if name := refusal(_without(flitches, others), rules, shape):
            limit = getattr(rules, name)
            reason = _KEEPS[name].format(limit if name == "blades" else fit.units.exactly(limit))
            reasons |= dict.fromkeys(part.boards, reason)
        else:
            lost = others
    return reasons


def _value(part: Part) -> float:
    return sum(board.value for board in part.boards)


def _without(flitches: Sequence[Flitch], lost: Collection[Part]) -> list[Flitch]:
    gone = {board[2:] for part in lost for board in part.boards}
    left = (f._replace(boards=tuple(b for b in f.boards if b[2:] not in gone)) for f in flitches)
    return [flitch for flitch in left if flitch.boards or flitch.shoulder is not None]


def _wrong_size(fit: Fit, shape: Shape) -> str:
    plan, rules, log, units = fit.plan, fit.rules, fit.log, fit.units
    if rules.max_log is not None and shape.thickest > rules.max_log + SAME:
        return f"the log is thicker than the mill's largest, {units.exactly(rules.max_log)}"
    if rules.min_top and plan.wood.at(log.end).mean_diameters[0] < rules.min_top - SAME:
        return f"the log is under the mill's least top, {units.exactly(rules.min_top)}"
    return ""
