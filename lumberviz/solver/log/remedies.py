"""Narrower terms that each rule out one thing that a limit objects to in a pattern."""

from __future__ import annotations

import math
from collections.abc import Iterator

from lumberviz.model.plan import Flitch, Log
from lumberviz.model.rules import Rules
from lumberviz.model.steps import UP, Box, Shape, refusal
from lumberviz.model.steps.cuts import ROUND, SAME, top, topped
from lumberviz.model.steps.parts import box_of, is_cant, places
from lumberviz.solver.log.gang import MOST_FLITCHES
from lumberviz.solver.log.terms import Terms, Thick
from lumberviz.solver.log.widening import deepest_cut, first_rest, is_ripped

# A log that cannot be slabbed to its boards is tried again with this share of their room.
_SHRINK = 0.9


class Remedies:
    """For a `log` that was the best within some `terms`, and has no order of cuts."""

    def __init__(self, log: Log, terms: Terms, rules: Rules, shape: Shape) -> None:
        self._log, self._terms, self._rules, self._shape = log, terms, rules, shape
        self._limit = refusal(log.flitches, rules, shape)
        self._cants = [flitch for flitch in log.flitches if is_cant(flitch, rules)]
        self._least = (rules.min_set or 0.0) * (self._limit not in ("blades", "max_cut"))
        self._has_cants = any(stage.cant for own in rules.sawing.layouts for stage in own)
        self._thin_cants = [cant for cant in self._cants if not self._ends_thick(cant)]

    @property
    def lacking(self) -> Iterator[Thick]:
        """The pieces of which a single one, as thick as the lowest set, may be all it needs."""
        if self._thin_cants:
            yield "layer"
        elif all(flitch.dx < self._least - SAME for flitch in self._log.flitches):
            if not self._terms.cant_bonus:
                yield "flitch"
            if self._has_cants and self._terms.cants and not self._terms.flitch_bonus:
                yield "cant"

    def __iter__(self) -> Iterator[Terms]:
        """The limit that is named may object only along with those that are put before it."""
        log, terms, rules, limit = self._log, self._terms, self._rules, self._limit
        if any(flitch.shoulder is not None for flitch in log.flitches):
            yield terms._replace(shoulders=False)
        if limit == "blades":
            yield terms._replace(spare=max(terms.spare + 1, self._blades_unused()))
            if rules.sawing.gangs_whole_log and len(log.flitches) > MOST_FLITCHES:
                yield self._fenced({1: 0.0, 3: 0.0}, _SHRINK)
            return
        if self._thin_cants:
            yield from self._cants_off_the_bed()
            return
        if self._least:
            yield from self._off_the_bed()
        if limit == "min_face":
            yield from self._steadier()
        across = [self._shape.widths(axis, 0.0, (-math.inf, math.inf))[1] for axis in (0, 1)]
        if rules.max_cut and (limit == "max_cut" or max(across) > rules.max_cut):
            yield from self._slabbed(rules.max_cut, limit == "max_cut")
            if not terms.bridged and across[0] > rules.max_cut:
                yield from self._bridged(rules.max_cut)
            if across[1] < across[0] - SAME and terms == Terms():
                yield terms._replace(turned=True)

    def _blades_unused(self) -> int:
        """How many the gang has beyond one for each piece of its fullest pass."""
        rules, counts = self._rules, [len(places(cant.boards)) for cant in self._cants]
        flitches = len(self._log.flitches) * rules.sawing.gangs_whole_log
        return (rules.blades or 0) - max([*counts, flitches])

    def _waste_from(self, face: int, cant: Flitch | None = None) -> float:
        """The level beyond which the waste of the log or a cant is thick enough for the bed."""
        strip = (cant.x, -math.inf, cant.x + cant.dx, math.inf) if cant else ROUND
        return float(self._shape.reaches(strip, face).max()) - self._least - self._rules.kerf

    def _ends_thick(self, cant: Flitch) -> bool:
        own = box_of(cant.boards)
        return any(board.dy > self._least - SAME for board in cant.boards) or any(
            top(own, face) < self._waste_from(face, cant) + SAME for face in (2, 4)
        )

    def _cants_off_the_bed(self) -> Iterator[Terms]:
        """Each cant ends in waste that is thick enough, has only thick layers, or is left out."""
        terms, thin = self._terms, self._thin_cants
        for face in (4, 2):
            level = min(self._waste_from(face, cant) for cant in thin)
            if all(cant.cant for cant in thin):
                yield terms._replace(cant=self._topped(terms.cant, {face: level}))
            else:
                yield self._fenced({face: level})
        if self._has_cants:
            yield terms._replace(layer=self._least)
        if not (terms.cant_bonus or terms.layer_bonus):
            yield terms._replace(cants=False)

    def _off_the_bed(self) -> Iterator[Terms]:
        """Waste that is thick enough lies on the bed, or else every piece is that thick."""
        log, terms, least, whole = self._log, self._terms, self._least, box_of(self._log.boards)
        for face in (3, 1, 4, 2):
            if top(whole, face) > (level := self._waste_from(face)) + SAME:
                yield self._fenced({face: level})
        for face, flitch in (3, log.flitches[0]), (1, log.flitches[-1]):
            # The outermost flitch can then be widened into its slab.
            level = self._waste_from(face) + self._rules.kerf + flitch.dx - 2 * SAME
            if flitch.boards and is_ripped(flitch, self._rules) and top(whole, face) > level + SAME:
                yield self._fenced({face: level})
        if any(b.dy < least - SAME for cant in self._cants if cant.cant for b in cant.boards):
            yield terms._replace(layer=least)
        if any(board.dx < least - SAME for board in log.boards):
            yield terms._replace(flitch=least)

    def _steadier(self) -> Iterator[Terms]:
        """Fewer pieces have to be turned, or the log gets a face that is wide enough to rest on."""
        flitches, terms, edge = self._log.flitches, self._terms, self._rules.max_edge
        if edge and any(b.dy > edge and b.dx < f.dx - SAME for f in flitches for b in f.boards):
            yield terms._replace(trims=False)
        if self._cants:
            yield terms._replace(cants=False, shoulders=False)
        for face in 1, 3:
            level = first_rest(self._shape, face, self._rules.min_face or 0.0)
            if top(box_of(self._log.boards), face) > level + SAME:
                yield self._fenced({face: level})

    def _slabbed(self, most: float, alone: bool) -> Iterator[Terms]:
        """The boards leave room to slab the log to the width of the throat.

        Unless the throat objects `alone`, one side may have to stay round, to lie on the bed.
        """
        terms, (left, low, right, high) = self._terms, box_of(self._log.boards)
        slabs = any(board.product.kind == "slab" for board in self._log.boards)
        if slabs and terms.middle is None:
            yield terms._replace(middle=self._middle(most))
        elif slabs:
            yield terms._replace(slabs=False)
        level = most - float(self._shape.reaches(ROUND, 4).max())
        if high - low > most + SAME:
            yield self._fenced({2: most / 2, 4: most / 2})
            level = max(level, deepest_cut(self._shape, 2, most))
            if level < most / 2 and not self._rules.symmetric:
                for own in level, level / 2 + most / 4:
                    yield self._fenced({2: own, 4: most - own})
        elif not alone:
            if high > level + SAME:
                yield self._fenced({2: level})
        elif not slabs or terms.middle:
            if right - left > most + SAME:
                yield self._fenced({1: most / 2, 3: most / 2})
            yield self._fenced({2: 0.0, 4: 0.0}, _SHRINK)

    def _middle(self, most: float) -> tuple[float, float]:
        """Flitches that lie beside this come off the round log."""
        left, right = (deepest_cut(self._shape, face, most) + self._rules.kerf for face in (3, 1))
        return -left, right

    def _bridged(self, most: float) -> Iterator[Terms]:
        """The log is not slabbed. One flitch or cant spans what is too wide for the throat."""
        rules, middle = self._rules, self._middle(most)
        terms = self._terms._replace(middle=middle, bridged=True, shoulders=False)
        if rules.max_edge is None and not self._has_cants:
            yield terms
            return
        for right in sorted({most / 2, min(middle[1] - rules.kerf, most / 2)}, reverse=True):
            yield terms._replace(cant=self._topped(terms.cant, {1: right, 3: most - right}))

    def _fenced(self, levels: dict[int, float], share: float = 0) -> Terms:
        """With each of some faces at a level, plus a share of how far the boards reach there."""
        whole = box_of(self._log.boards)
        levels = {face: level + share * top(whole, face) for face, level in levels.items()}
        return self._terms._replace(box=self._topped(self._terms.box, levels))

    def _topped(self, box: Box, levels: dict[int, float]) -> Box:
        for face, level in levels.items():
            for own in UP:
                if own == face or (self._rules.symmetric and own % 2 == face % 2):
                    box = topped(box, own, min(level, top(box, own)))
        return box
