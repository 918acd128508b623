"""Narrower terms for the search of one log, and the layouts that they leave."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from lumberviz.model.methods.method import Layout, Stage
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Box
from lumberviz.model.steps.cuts import ROUND, SAME, Span
from lumberviz.solver.log.gang import counted

#: What may earn a bonus for being as thick as the lowest set.
Thick = Literal["flitch", "cant", "layer"]


class Terms(NamedTuple):
    """Boards lie within `box`, and a cant's within `cant` too, in a log that is `turned` or not.

    `flitch` and `layer` are the least thicknesses. Each board of a flitch, one cant or a layer that
    is `min_set` thick earns its bonus. `spare` counts blades that are left for gaps. Slabs lie
    beside the `middle`, and with `bridged` so do all flitches but one. The other flags say what is
    allowed, as in a `Stage`. Given a `band` of heights, only layers within it earn theirs. The
    cant that earns a bonus has at most so many `layers`. Of two cants, there may be an `only_cant`.
    """

    box: Box = ROUND
    cant: Box = ROUND
    turned: bool = False
    flitch: float = 0.0
    layer: float = 0.0
    flitch_bonus: float = 0.0
    cant_bonus: float = 0.0
    layer_bonus: float = 0.0
    band: Span | None = None
    layers: int | None = None
    only_cant: int | None = None
    spare: int = 0
    middle: Span | None = None
    bridged: bool = False
    cants: bool = True
    shoulders: bool = True
    slabs: bool = True
    trims: bool = True

    @property
    def zones(self) -> list[Box]:
        """Where boards may lie: most of them, those of a cant, those at either side, the band."""
        left, low, right, high = self.box
        cant = self.cant
        cant = max(left, cant[0]), max(low, cant[1]), min(right, cant[2]), min(high, cant[3])
        if self.middle is None and self.band is None:
            return [self.box] if cant == self.box else [self.box, cant]
        middle, band = self.middle or (0.0, 0.0), self.band or (0.0, 0.0)
        return [
            self.box,
            cant,
            (left, -math.inf, min(right, middle[0]), math.inf) if self.middle else self.box,
            (max(left, middle[1]), -math.inf, right, math.inf) if self.middle else self.box,
            (cant[0], max(cant[1], band[0]), cant[2], min(cant[3], band[1])),
        ]

    @property
    def bonus(self) -> float:
        """The most that one board earns."""
        return self.flitch_bonus + self.cant_bonus + self.layer_bonus

    def favouring(self, piece: Thick, bonus: float) -> Terms:
        """With a further bonus. A cant with a thick layer is thick, and needs none of its own."""
        if piece == "layer":
            return self._replace(layer_bonus=self.layer_bonus + bonus, cant_bonus=0.0, layers=None)
        return self._replace(
            flitch_bonus=self.flitch_bonus + bonus * (piece == "flitch"),
            cant_bonus=self.cant_bonus + bonus * (piece == "cant"),
        )

    def layouts(self, rules: Rules, sections: int) -> list[Layout]:
        """The method's layouts within these terms, where each zone has so many `sections`."""
        least, inner = rules.min_set or 0.0, (sections * (len(self.zones) > 1),)
        outer = (2 * sections, 3 * sections) if self.middle else (0,)
        band = 4 * sections if self.band else 0

        def narrowed(stage: Stage, earlier: Layout) -> Stage:
            cant = stage.cant and stage.shoulder != "over"
            layered = cant or (not stage.cant and rules.max_edge is not None and stage.ripped)
            number = sum(own.cant and own.shoulder != "over" for own in earlier)
            first = cant and not number
            barred = not self.cants or (cant and self.only_cant not in (None, number))
            bonuses = (
                (0, least, self.cant_bonus * first, 0),
                (1, least, self.layer_bonus * layered, band),
            )
            zones = inner if cant else outer if self.bridged else (0,)
            return stage._replace(
                thinnest=self.layer if stage.cant else self.flitch,
                layers=0 if barred else self.layers if first else None,
                slabs=self.slabs,
                trims=self.trims,
                zones=(*zones, band) if band and layered else zones,
                slab_zones=outer,
                bonuses=tuple(own for own in bonuses if own[2]),
            )

        layouts = [
            tuple(narrowed(stage, layout[:index]) for index, stage in enumerate(layout))
            for layout in rules.sawing.layouts
            if self.shoulders or not any(stage.shoulder for stage in layout)
        ]
        plain = next(stage for stage in layouts[0] if not stage.cant)
        if self.bridged and plain.ripped:
            layouts = [(plain, plain._replace(once=True, zones=inner), plain)]
        elif self.flitch_bonus:
            thick = plain._replace(bonuses=(*plain.bonuses, (0, least, self.flitch_bonus, 0)))
            once = (plain, thick._replace(once=True, thinnest=least), plain)
            layouts = [once if favours_one(rules) else (thick,)]
        if self.layer_bonus:
            layouts = [tuple(one for s in own for one in _apart(s, rules)) for own in layouts]
        if not self.spare:
            return layouts
        return [layout for own in layouts for layout in counted(own, rules, self.spare)]


def _apart(stage: Stage, rules: Rules) -> Layout:
    """A stage as two that mix freely, so that a board counts as a layer only in a cant."""
    if stage.cant or stage.once or not stage.ripped or (edge := rules.max_edge) is None:
        return (stage,)
    others = tuple(bonus for bonus in stage.bonuses if not bonus[0])
    cants = stage._replace(thinnest=max(stage.thinnest, edge + SAME), upright=edge > 0, slabs=False)
    return stage._replace(bonuses=others), cants


def favours_one(rules: Rules) -> bool:
    """Whether a single flitch can earn the bonus. Else all that are thick enough do."""
    return not (rules.symmetric or (rules.blades and rules.sawing.gangs_whole_log))
