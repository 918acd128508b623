"""A log's pattern as the cuts that a sawyer makes, in an order that keeps the mill's limits.

A pattern can be sawn if, and only if, all of this holds.

1. Its *parts* are its flitches and the layers of its cants and second face. A flitch is a cant if
   the pattern says so; if it is thicker than `max_edge` and no slab; or, with no edger, if any of
   its boards lies flat. A layer that is thicker than `max_edge` has its boards sawn on all four
   sides on the main saw. Whatever the main saw parts lies at least the main kerf apart.
2. No cant, nor under `live` the log, has more cuts than `blades`. They are made with no turn.
3. Some sequence of these cuts, with any face up, frees every part:
   - waste off, down to the highest part. So a log may first be slabbed narrower, down to its
     boards or, where that cut is too wide, as far as the throat allows. If a log of few parts then
     lacks a face to rest on, thinner slabs are tried. An unedged slab bars this;
   - the highest part off;
   - a cant off, with any flitches outside it. That goes back on the saw, under the same rules.
4. Each such cut meets at most `max_cut` of wood and bark, and is at least `min_set` above the bed.
   So the log, and each piece that goes back, ends in a part or in waste that is that thick.
5. After each turn the wood rests on a sawn face that is `min_face` wide all along, or on its round
   side. If it is then sawn at either side, it is at least `min_face` thick.
6. With no edger, each part that needs edging is at most `max_cut` thick, and holds a board that is
   `min_set` wide or has that much waste at an edge. A board that needs thinning is at most
   `max_cut` wide, and it or its waste is `min_set` thick.

The search gives up on orders of more than 150 cuts, and after 20,000 states of the wood on the bed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Protocol

from lumberviz.model.log import Flitch, Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.steps.bed import Bed, Moves
from lumberviz.model.steps.cuts import SKIM, UP, Box, Cut, Piece, Step, Stood, top
from lumberviz.model.steps.headrig import written_out
from lumberviz.model.steps.parts import Parts, blades_needed, fit_main_kerf, parts_of
from lumberviz.model.steps.search import find_order, keeps_limits
from lumberviz.model.steps.shape import Shape
from lumberviz.model.steps.usual import other_orders, usual_order

__all__ = [
    "UP",
    "Box",
    "Cut",
    "Piece",
    "Shape",
    "Step",
    "Stood",
    "can_saw",
    "count_cuts",
    "plain_steps",
    "refusal",
    "steps_of",
]

_LIMITS = "max_edge", "blades", "max_cut", "min_set", "min_face"


class _Sawing(Protocol):
    """What the steps need of a plan."""

    @property
    def stem(self) -> Stem: ...

    @property
    def rules(self) -> Rules: ...


def steps_of(plan: _Sawing, log: Log) -> list[Step]:
    """Every cut of a log. A pattern that `refusal` bars gets those of a mill with no limits."""
    return list(_remembered(plan.stem, plan.rules, log))


# Every picture and table of a log asks for its steps, and the search may take half a second.
@lru_cache(maxsize=128)
def _remembered(stem: Stem, rules: Rules, log: Log) -> tuple[Step, ...]:
    return tuple(_steps(log.flitches, rules, Shape(stem, log)))


def plain_steps(plan: _Sawing, log: Log) -> Sequence[Step]:
    """The cuts and pieces of `steps_of`, for a picture that has no use for settings.

    With no limits they follow from the pattern alone, which often outlasts a change of taper.
    """
    return steps_of(plan, log) if _limited(plan.rules) else _of_pattern(log.flitches, plan.rules)


@lru_cache(maxsize=256)
def _of_pattern(flitches: tuple[Flitch, ...], rules: Rules) -> tuple[Step, ...]:
    return tuple(_steps(flitches, rules, None))


def count_cuts(flitches: Sequence[Flitch], rules: Rules, shape: Shape | None = None) -> int:
    """How many cuts the cut sheet lists for a pattern, and the cost per cut is charged on.

    A pass through a stack counts for each piece in it. Under `max_cut`, `min_set` or `min_face`
    the order, and so the count, depends on the log's `shape`.
    """
    return _count(_steps(flitches, rules, shape))


def can_saw(flitches: Sequence[Flitch], rules: Rules, shape: Shape) -> bool:
    """Whether any order of cuts keeps all the mill's limits. It is quicker than `refusal`."""
    if not _limited(rules) or not (parts := parts_of(flitches, rules)):
        return True
    return _order(flitches, parts, Bed(rules, shape), hasty=True) is not None


def refusal(flitches: Sequence[Flitch], rules: Rules, shape: Shape) -> str:
    """The name of the limit that no order of cuts can keep along with the others, or nothing."""
    if can_saw(flitches, rules, shape):
        return ""
    *earlier, last = (name for name in _LIMITS if getattr(rules, name) is not None)
    for name in earlier:
        if not can_saw(flitches, _without(rules, _LIMITS[_LIMITS.index(name) + 1 :]), shape):
            return name
    return last


def _limited(rules: Rules) -> bool:
    return any(getattr(rules, name) is not None for name in _LIMITS)


def _without(rules: Rules, limits: Sequence[str]) -> Rules:
    lifted: dict[str, Any] = dict.fromkeys(limits)
    return replace(rules, **lifted)


def _count(steps: Sequence[Step]) -> int:
    return sum(len(step.cuts) for step in steps)


def _steps(flitches: Sequence[Flitch], rules: Rules, shape: Shape | None) -> list[Step]:
    bed, parts = Bed(rules, shape), parts_of(flitches, rules)
    if not parts:
        return []
    if (moves := _order(flitches, parts, bed, hasty=False)) is None:
        return _steps(flitches, _without(rules, _LIMITS), shape)
    steps = written_out(bed, moves, parts)
    # The paper's grid leaves slivers everywhere, and a pattern was chosen for the cost of its cuts.
    if rules.grid or rules.cut_cost or not _skims(steps):
        return steps
    # With no limits the order has to follow from the pattern alone, as `plain_steps` does.
    judge = bed if _limited(rules) else Bed(rules, None)
    others = (own for own in other_orders(flitches, rules) if keeps_limits(judge, own, parts))
    return min([steps, *(written_out(bed, own, parts) for own in others)], key=_skims)


def _skims(steps: Sequence[Step]) -> int:
    """How many steps take only a shaving off a sawn face."""

    def taken(step: Step) -> float:
        if step.kind not in ("saw", "stack"):
            return step.cuts[0].reading if step.skims else math.inf
        cut = step.cuts[0]
        return top(step.box, step.face) - (cut.low if step.face < 3 else -cut.high)

    return sum(taken(step) < SKIM for step in steps)


def _order(flitches: Sequence[Flitch], parts: Parts, bed: Bed, hasty: bool) -> Moves | None:
    """The usual order if the mill can follow it, and else the handiest that it can."""
    rules = bed.rules
    if rules.max_edge is not None and not fit_main_kerf(parts, rules):
        return None
    if rules.blades is not None and blades_needed(flitches, parts, rules) > rules.blades:
        return None

    def works(moves: Moves) -> bool:
        return not _limited(rules) or keeps_limits(bed, moves, parts)

    def cuts(moves: Moves) -> int:
        return _count(written_out(Bed(rules, None), moves, parts))

    plain = usual_order(flitches, rules, quarter_turns=False)
    if rules.sawing.quarter_turns:
        turns = usual_order(flitches, rules, quarter_turns=True)
        # The pattern was chosen for the cuts that it takes when the log is turned right over.
        if works(turns) and not (rules.cut_cost and works(plain) and cuts(turns) != cuts(plain)):
            return turns
    return plain if works(plain) else find_order(bed, parts, hasty)
