"""A pattern that the mill can saw, where the best one has no order of cuts.

The search is run again within narrower terms, which each rule out one thing that a limit objects
to. The best pattern that is still refused is narrowed further, until none beats one that is not.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from lumberviz.model.methods.method import Layout
from lumberviz.model.plan import Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.steps import UP, Box, Shape, can_saw, count_cuts, refusal
from lumberviz.model.steps.cuts import ROUND, SAME, top, topped
from lumberviz.model.steps.parts import box_of, is_cant, places
from lumberviz.solver.log.gang import MOST_FLITCHES, counted

_MOST_TRIES = 24
# A log that cannot be slabbed to its boards is tried again with this share of their room.
_SHRINK = 0.9


class Terms(NamedTuple):
    """Boards lie within `box`, in a log that is `turned` a quarter or not.

    `flitch` and `layer` are the least thicknesses, and `spare` counts blades that are left for
    gaps. The flags say what is allowed, as in a `Stage`.
    """

    box: Box = ROUND
    turned: bool = False
    flitch: float = 0.0
    layer: float = 0.0
    spare: int = 0
    cants: bool = True
    shoulders: bool = True
    slabs: bool = True
    trims: bool = True

    def layouts(self, rules: Rules) -> list[Layout]:
        """The method's layouts within these terms."""
        narrowed = [
            tuple(
                stage._replace(
                    thinnest=self.layer if stage.cant else self.flitch,
                    layers=None if self.cants else 0,
                    slabs=self.slabs,
                    trims=self.trims,
                )
                for stage in layout
            )
            for layout in rules.sawing.layouts
            if self.shoulders or not any(stage.shoulder for stage in layout)
        ]
        if not self.spare:
            return narrowed
        return [layout for own in narrowed for layout in counted(own, rules, self.spare)]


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

    def narrowed(self, refused: Log, saw: Saw, worth: Callable[[Log], float]) -> Log | None:
        """The best log that can be sawn, of those that narrower terms lead to."""
        best, most, tried = None, 0.0, {Terms()}
        waiting = [(-worth(refused), 0, Terms(), refused)]
        while waiting and -waiting[0][0] > most + 1e-9:
            promise, _, terms, log = heapq.heappop(waiting)
            for narrower in self._narrower(terms, log):
                if narrower in tried or len(tried) > _MOST_TRIES or most > -promise - 1e-9:
                    continue
                tried.add(narrower)
                found = saw(narrower, best)
                if not found.boards or worth(found) <= most:
                    continue
                if not self.can_saw(found):
                    heapq.heappush(waiting, (-worth(found), -len(tried), narrower, found))
                elif worth(found := self.costed(found)) > most:
                    best, most = found, worth(found)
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

    def _narrower(self, terms: Terms, log: Log) -> Iterator[Terms]:
        """The limit that is named may object only along with those that are put before it."""
        rules, limit = self._rules, refusal(log.flitches, self._rules, self._shape(log))
        if limit == "blades":
            yield terms._replace(spare=max(terms.spare + 1, self._blades_unused(log)))
            if rules.sawing.gangs_whole_log and len(log.flitches) > MOST_FLITCHES:
                yield self._fenced(terms, log, {1: 0.0, 3: 0.0}, _SHRINK)
            return
        if rules.min_set and limit != "max_cut":
            yield from self._off_the_bed(terms, log, rules.min_set)
        if limit == "min_face":
            yield from self._steadier(terms, log)
        shape = self._shape(log)
        across = [shape.widths(axis, 0.0, (-math.inf, math.inf))[1] for axis in (0, 1)]
        if rules.max_cut and (limit == "max_cut" or max(across) > rules.max_cut):
            yield from self._slabbed(terms, log, rules.max_cut, limit == "max_cut")
            if across[1] < across[0] - SAME and terms == Terms():
                yield terms._replace(turned=True)

    def _blades_unused(self, log: Log) -> int:
        """How many the gang has beyond one for each piece of its fullest pass."""
        rules = self._rules
        counts = [len(places(f.boards)) for f in log.flitches if is_cant(f, rules)]
        return (rules.blades or 0) - max(
            [*counts, len(log.flitches) * rules.sawing.gangs_whole_log]
        )

    def _off_the_bed(self, terms: Terms, log: Log, least: float) -> Iterator[Terms]:
        """Waste that is thick enough lies on the bed, or else every piece is that thick."""
        rules, shape, whole = self._rules, self._shape(log), box_of(log.boards)
        cants = [flitch for flitch in log.flitches if is_cant(flitch, rules)]
        strips = [(cant.x, -math.inf, cant.x + cant.dx, math.inf) for cant in cants] or [ROUND]
        for face in (4, 3, 2, 1):
            boxes = [ROUND] if face % 2 else strips
            level = min(float(shape.reaches(box, face).max()) for box in boxes) - least - rules.kerf
            if top(whole, face) > level + SAME:
                yield self._fenced(terms, log, {face: level})
        if any(board.dy < least - SAME for cant in cants for board in cant.boards):
            yield terms._replace(layer=least)
        if any(board.dx < least - SAME for board in log.boards):
            yield terms._replace(flitch=least)

    def _steadier(self, terms: Terms, log: Log) -> Iterator[Terms]:
        """Fewer pieces have to be turned."""
        edge = self._rules.max_edge
        if edge and any(b.dy > edge and b.dx < f.dx - SAME for f in log.flitches for b in f.boards):
            yield terms._replace(trims=False)
        if any(flitch.shoulder is not None for flitch in log.flitches):
            yield terms._replace(shoulders=False)
        if any(is_cant(flitch, self._rules) for flitch in log.flitches):
            yield terms._replace(cants=False, shoulders=False)

    def _slabbed(self, terms: Terms, log: Log, most: float, alone: bool) -> Iterator[Terms]:
        """The boards leave room to slab the log to the width of the throat.

        Unless the throat objects `alone`, one side may have to stay round, to lie on the bed.
        """
        left, low, right, high = box_of(log.boards)
        slabs = any(board.product.kind == "slab" for board in log.boards)
        if slabs:
            yield terms._replace(slabs=False)
        if high - low > most + SAME:
            yield self._fenced(terms, log, {2: most / 2, 4: most / 2})
        elif not alone:
            level = most - float(self._shape(log).reaches(ROUND, 4).max())
            if high > level + SAME:
                yield self._fenced(terms, log, {2: level})
        elif not slabs:
            if right - left > most + SAME:
                yield self._fenced(terms, log, {1: most / 2, 3: most / 2})
            yield self._fenced(terms, log, {2: 0.0, 4: 0.0}, _SHRINK)

    def _fenced(self, terms: Terms, log: Log, levels: dict[int, float], share: float = 0) -> Terms:
        """With each of some faces at a level, plus a share of how far the boards reach there."""
        box, whole = terms.box, box_of(log.boards)
        for face, level in levels.items():
            for own in UP:
                if own == face or (self._rules.symmetric and own % 2 == face % 2):
                    box = topped(box, own, min(level + share * top(whole, face), top(box, own)))
        return terms._replace(box=box)
