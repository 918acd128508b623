"""A gang's blades, as a count of the layers of a cant or the flitches of a log."""

from __future__ import annotations

import numpy as np

from lumberviz.model.methods.method import Layout
from lumberviz.model.rules import Rules
from lumberviz.solver.log.kinds import ticks_within
from lumberviz.solver.log.pattern import Pattern

#: The kernels have a bit for each stage.
MOST_FLITCHES = 60


def counted(layout: Layout, rules: Rules, spare: int = 0) -> Layout:
    """A layout with no more pieces than the gang can part, with blades to `spare` for gaps."""
    if not rules.blades:
        return layout
    most = max(rules.blades - spare - 1, 0)
    flitches = most if rules.method == "live" and most <= MOST_FLITCHES else None
    return tuple(
        # The cut along a shoulder is made before the cant goes to the gang.
        stage._replace(
            most=flitches if stage.most is None else stage.most,
            layers=most + (stage.cant and stage.shoulder == "under")
            if stage.layers is None
            else stage.layers,
        )
        for stage in layout
    )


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
    return bool(max(layers, len(chain) * (rules.method == "live")) >= rules.blades)
