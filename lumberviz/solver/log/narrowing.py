"""A pattern that the mill can saw, where the best one has no order of cuts.

The search is run again within narrower terms, which each rule out one thing that a limit objects
to. The best pattern that is still refused is narrowed further, until none beats one that is not.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from lumberviz.model.plan import Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.steps import Shape, can_saw, count_cuts
from lumberviz.model.steps.cuts import SAME, Span
from lumberviz.model.steps.parts import is_cant, places
from lumberviz.solver.log.remedies import Remedies
from lumberviz.solver.log.terms import Terms, Thick, favours_one
from lumberviz.solver.log.widening import widened

_MOST_TRIES, _MOST_BONUSES = 48, 4
_HAIR = 1e-9

#: The best log within some terms. It may have no boards where it cannot beat the log that is given.
Saw = Callable[[Terms, Log | None], Log]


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

        With `widen`, its flitches may be thicker than `saw` made them.
        """
        best: Log | None = None
        most, tried = 0.0, {Terms()}
        waiting: list[tuple[float, int, Terms, Log]] = []

        def consider(terms: Terms, found: Log) -> None:
            nonlocal best, most
            if not found.boards or worth(found) <= most + _HAIR:
                return
            wider = widened(found, self._rules, self._shape(found)) if widen else ()
            sawn = next(filter(self.can_saw, chain([found], wider)), None)
            if sawn is not found:
                heapq.heappush(waiting, (-worth(found), -len(tried), terms, found))
            if sawn and worth(sawn := self.costed(sawn)) > most:
                best, most = sawn, worth(sawn)

        def may_try(terms: Terms, log: Log) -> bool:
            if terms in tried or len(tried) > _MOST_TRIES or worth(log) <= most + _HAIR:
                return False
            tried.add(terms)
            return True

        def favour(terms: Terms, log: Log, piece: Thick) -> None:
            # With this bonus, any pattern that has the piece and beats the best beats `log` too.
            first = bonus = worth(log) - most
            for _ in range(_MOST_BONUSES):
                if not may_try(favoured := terms.favouring(piece, bonus), log):
                    return
                consider(favoured, found := saw(favoured, log))
                if (count := self._favourites(found, piece)) < 2 or worth(found) >= worth(log):
                    return
                for band in self._bands(found) if piece == "layer" and bonus == first else ():
                    if may_try(banded := favoured._replace(band=band), log):
                        consider(banded, saw(banded, log))
                # A pattern with fewer such boards may lose less.
                bonus = (worth(log) - worth(found)) / count * (1 - 1e-4)

        consider(Terms(), refused)
        while waiting and -waiting[0][0] > most + _HAIR and len(tried) <= _MOST_TRIES:
            _, _, terms, log = heapq.heappop(waiting)
            remedies = Remedies(log, terms, self._rules, self._shape(log))
            for narrower in remedies:
                if may_try(narrower, log):
                    consider(narrower, saw(narrower, best))
            for piece in remedies.lacking:
                favour(terms, log, piece)
        return best

    def _bands(self, log: Log) -> list[Span]:
        """Heights that have room for only one thick layer: round the lowest, and the middle one."""
        least, cants = (
            self._rules.min_set or 0,
            [f for f in log.flitches if is_cant(f, self._rules)],
        )
        spans = sorted({(b.y, b.y + b.dy) for f in cants for b in f.boards if b.dy > least - SAME})
        play = 0.49 * least
        return [(low - play, high + play) for low, high in (spans[0], spans[len(spans) // 2])]

    def _favourites(self, log: Log, piece: Thick) -> int:
        """How many boards of a log earn the bonus for a thick piece."""
        least, rules = (self._rules.min_set or 0) - SAME, self._rules
        counts = [
            sum((b.dy if piece == "layer" else b.dx) > least for b, *_ in places(flitch.boards))
            for flitch in log.flitches
            if piece == "flitch" or is_cant(flitch, rules)
        ]
        return max(counts, default=0) if piece != "layer" and favours_one(rules) else sum(counts)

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
