"""A gang's blades, as a count of the layers of a cant or the flitches of a log."""

from __future__ import annotations

import numpy as np

from lumberviz.model.methods.method import Layout, Stage
from lumberviz.model.rules import Rules
from lumberviz.solver.log.kinds import ticks_within
from lumberviz.solver.log.pattern import Pattern

#: The kernels have a bit for each stage.
MOST_FLITCHES = 60


def counted(layout: Layout, rules: Rules, spare: int = 0) -> list[Layout]:
    """A layout with no more pieces than the gang can part, with blades to `spare` for gaps.

    A symmetric pattern has a middle flitch only if their count is odd, so it may take two layouts.
    """
    most = max((rules.blades or 0) - spare - 1, 0)

    def layers(stage: Stage) -> int:
        # The cut along a shoulder is made before the cant goes to the gang.
        own = most + (stage.cant and stage.shoulder == "under")
        return own if stage.layers is None else min(own, stage.layers)

    counts: list[int | None] = [None]
    if rules.sawing.gangs_whole_log and most <= MOST_FLITCHES:
        counts = [most - 1, most] if rules.symmetric and most and most % 2 == 0 else [most]
    return [tuple(s._replace(most=count, layers=layers(s)) for s in layout) for count in counts]


def is_counted(layout: Layout, rules: Rules) -> bool:
    """Whether counting has nothing to add to a layout."""
    flitches = counted(layout, rules)[0][0].most is not None
    return all(s.layers is not None and (s.most is not None or not flitches) for s in layout)


def overruns(pattern: Pattern, rules: Rules) -> bool:
    """Whether a pattern has as many pieces in one pass as the gang has blades, or more."""
    if not rules.blades:
        return False
    chain, tables = pattern.flitches, pattern.tables
    kinds, edge = tables.kinds[chain["origin"]], ticks_within(rules.max_edge, tables.rounding)
    ganged = (kinds["cant"] | (chain["size"] > edge)) & ~kinds["over"]
    if rules.max_edge == 0:
        items = tables.items[pattern.boards["item"]]
        ganged[pattern.boards["flitch"][items["dx"] > items["dy"]]] = True
    layers = np.bincount(pattern.boards["flitch"], minlength=len(chain))[ganged].max(initial=0)
    return bool(max(layers, len(chain) * rules.sawing.gangs_whole_log) >= rules.blades)
