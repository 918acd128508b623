"""A pattern that the mill can saw, where the best one has no order of cuts.

The search is run again within narrower terms, which each rule out one thing that a limit objects
to. The best pattern that is still refused is narrowed further, until none beats one that is not.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from lumberviz.model.plan import Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.steps import Shape, can_saw, count_cuts
from lumberviz.model.steps.cuts import SAME
from lumberviz.solver.log.favourites import favourites, fewer_favourites
from lumberviz.solver.log.remedies import Remedies
from lumberviz.solver.log.terms import Terms, Thick
from lumberviz.solver.log.widening import tightened, widened

_MOST_TRIES, _MOST_BONUSES = 48, 4
_HAIR = 1e-9

#: The best log within some terms. It may have no boards where it cannot beat the log that is given.
Saw = Callable[[Terms, Log | None], Log]


class _Lead(NamedTuple):
    """Some `terms`, within which the mill may `hope` for so much.

    `plain` is the best log that was found on the way there, before any bonus.
    """

    terms: Terms
    plain: Log
    hope: float

    def change(self, remedy: Terms | Thick) -> Hashable:
        """What a remedy adds to the terms."""
        if isinstance(remedy, str):
            return remedy
        return tuple(
            new if new != old else ... for new, old in zip(remedy, self.terms, strict=True)
        )


class Sawyer:
    """Puts the patterns of one log to the mill."""

    def __init__(self, stem: Stem, rules: Rules) -> None:
        self._stem, self._rules = stem, rules
        self._shapes: dict[float, Shape] = {}

    def _shape(self, log: Log) -> Shape:
        return self._shapes.setdefault(log.rotation, Shape(self._stem, log))

    def can_saw(self, log: Log) -> bool:
        """Whether any order of cuts keeps the limits."""
        return can_saw(log.flitches, self._rules, self._shape(log))

    def costed(self, log: Log) -> Log:
        """With the cost of the cuts that it takes on this mill."""
        if not (cost := self._rules.cut_cost):
            return log
        return replace(log, cost=cost * count_cuts(log.flitches, self._rules, self._shape(log)))

    def narrowed(
        self, refused: Log, saw: Saw, worth: Callable[[Log], float], widen: bool = True
    ) -> Log | None:
        """The best log that can be sawn, of those that narrower terms lead to.

        With `widen`, its flitches may be thinner or thicker than `saw` made them.
        """
        best: Log | None = None
        most, tried = 0.0, {Terms()}
        waiting: list[tuple[_Lead, Terms | Thick]] = []
        barren: Counter[Hashable] = Counter()

        def consider(terms: Terms, found: Log, plain: Log) -> bool:
            nonlocal best, most
            hope, count = worth(found), favourites(found, terms, self._rules)
            if terms.bonus:
                hope = min(hope + terms.bonus * (count - 1), worth(plain)) if count else 0.0
            if not found.boards or max(hope, worth(found)) <= most + _HAIR:
                return False
            lead = _Lead(terms, plain if terms.bonus else found, hope)
            wider = widened(found, self._rules, self._shape(found))
            others = chain(tightened(found, self._rules), wider) if widen else ()
            sawn = next(filter(self.can_saw, chain([found], others)), None)
            if sawn and worth(costed := self.costed(sawn)) > most:
                best, most = costed, worth(costed)
            if hope > most + _HAIR and sawn is not found:
                remedies = Remedies(found, terms, self._rules, self._shape(found))
                waiting.extend((lead, own) for own in (*remedies, *remedies.lacking))
            elif count > 1 and terms.bonus > worth(plain) - most - _HAIR:
                waiting.extend((lead, own) for own in fewer_favourites(found, terms, self._rules))
            return True

        def follow(lead: _Lead, remedy: Terms | Thick, terms: Terms) -> Log | None:
            if terms in tried or len(tried) > _MOST_TRIES or lead.hope <= most + _HAIR:
                return None
            tried.add(terms)
            found = saw(terms, lead.plain if terms.bonus else best)
            barren[lead.change(remedy)] += not consider(terms, found, lead.plain)
            return found

        def favour(lead: _Lead, piece: Thick) -> None:
            # With this bonus, any pattern that has the piece and beats the best beats them all.
            bonus = (ceiling := worth(lead.plain)) - most
            for _ in range(_MOST_BONUSES):
                found = follow(lead, piece, terms := lead.terms.favouring(piece, bonus))
                if not found or (count := favourites(found, terms, self._rules)) < 2:
                    return
                # A pattern with fewer such boards may lose less.
                if (bonus := (ceiling - worth(found)) / count * (1 - 1e-4)) <= 0:
                    return

        consider(Terms(), refused, refused)
        while waiting and len(tried) <= _MOST_TRIES:
            # A remedy that has led nowhere from one pattern seldom does better from another.
            waiting.sort(key=lambda own: (barren[own[0].change(own[1])], -round(own[0].hope, 6)))
            lead, remedy = waiting.pop(0)
            if isinstance(remedy, Terms):
                follow(lead, remedy, remedy)
            else:
                favour(lead, remedy)
        return best

    def pared(self, log: Log) -> Log | None:
        """Without as many of its outermost boards as the mill needs to saw it, if any are left."""
        while log.boards and not self.can_saw(log):
            reach = {b: math.hypot(b.x + b.dx / 2, b.y + b.dy / 2) for b in log.boards}
            inner = max(reach.values()) - (self._rules.grid or SAME)
            kept = (
                flitch._replace(boards=tuple(b for b in flitch.boards if reach[b] < inner))
                for flitch in log.flitches
            )
            log = replace(
                log, flitches=tuple(f for f in kept if f.boards or f.shoulder is not None)
            )
        return self.costed(log) if log.boards else None
