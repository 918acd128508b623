"""The kinds of flitch in a stage, under the mill's limits that bear on one flitch alone."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from lumberviz.model.methods.method import Stage
from lumberviz.solver.kernels.halfstacks import mark_beaten
from lumberviz.solver.kernels.records import FAR, KIND, Records
from lumberviz.solver.log.catalogue import Catalogue, Rounding

_LEAST_SKIM = 1.0


class Group(NamedTuple):
    """Kinds of flitch, and the items that their `first` and `last` count."""

    items: Records
    kinds: Records


def ticks_within(limit: float | None, rounding: Rounding) -> int:
    """The most ticks that keep to a limit. One that is off or nothing sets none."""
    return math.floor(limit / rounding.tick + 1e-4) if limit else FAR


def groups(
    stage: Stage, items: Records, catalogue: Catalogue, rounding: Rounding
) -> Iterator[Group]:
    """The flitches that a stage can make of these items, which run from narrow to wide."""
    rules = catalogue.rules
    kerf, edger = (rounding.size(size) for size in (rules.kerf, rules.edging_kerf))
    edger = kerf if rules.max_edge == 0 else edger
    edge, face = ticks_within(rules.max_edge, rounding), rounding.size(rules.min_face or 0)
    if rounding.optimistic:
        # Sizes that were rounded down do not tell which saw takes a piece.
        edge, face, edger = FAR, 0, min(kerf, edger) if rules.max_edge else edger
    along, across = ("x", "y") if stage.cant else ("y", "x")
    if rules.max_cut or stage.thinnest:
        # On the grid a board takes up to a unit more room than it has wood.
        widest = ticks_within(rules.max_cut and rules.max_cut + (rules.grid or 0), rounding)
        sawn = items[f"d{along}"] - 2 * items[f"wane_{along}"]
        items = items[(sawn <= widest) & (items[f"d{across}"] >= rounding.ticks(stage.thinnest))]
    # The cut along a shoulder would take a live edge off a slab.
    items = items if stage.slabs and not stage.shoulder else items.compress(~items["slab"])
    replaces = catalogue.assumptions.stacks_replace_boards and stage.layers is None

    def group(own: Records, gap: int, ripped: bool = stage.ripped) -> Group:
        own = _unbeaten(own, gap) if ripped and replaces else own
        return Group(own, _kinds(stage._replace(ripped=ripped), own, gap))

    def stuck(own: Records) -> Records:
        """Which are too thick for the edger, and too thin to stand on the main saw."""
        return (edge < own["dy"]) & (own["dy"] < face) & (not stage.trims)

    def cants(own: Records, least: int) -> Iterator[Group]:
        """Those that stand on edge on the main saw, and are at `least` so wide."""
        if not (least or face):
            yield group(own, kerf)
            return
        fixed = stuck(own) & stage.ripped
        loose, kinds = group(own[~fixed], kerf)
        kinds = kinds[kinds["widest"] >= least]
        kinds["width"] = np.maximum(kinds["width"], least)
        yield Group(loose, kinds)
        # A board that nothing can edge has to be as wide as its cant.
        for width in sorted(set(own["dx"][fixed & (own["dx"] >= least)].tolist())):
            held = own[(own["dx"] == width) | (~fixed & (own["dx"] < width))]
            kinds = _kinds(stage, held, kerf)[-1:]
            kinds["widest"] = width
            yield Group(held, kinds)

    def counted(each: Iterator[Group]) -> Iterator[Group]:
        for own, kinds in each:
            kinds["layers"] = stage.layers or 0
            yield Group(own, kinds[:0] if stage.layers == 0 else kinds)

    if stage.shoulder == "over":
        yield group(items[~stuck(items)], kerf)
    elif stage.cant:
        yield from counted(cants(items, face))
    elif rules.max_edge == 0 and (face or stage.layers is not None):
        # With no edger, a flitch is a cant if any of its boards lies flat.
        flat = (items["dx"] > items["dy"]) & ~items["slab"]
        yield group(items[~flat], kerf)
        least = int(items["dx"][flat].min(initial=FAR))
        yield from counted(cants(items[~items["slab"]], max(least, face)))
    elif edge == FAR:
        yield group(items, edger)
    else:
        thick = items["dx"] > edge
        thin = group(items[~thick], edger)
        thin.kinds["widest"] = np.minimum(thin.kinds["widest"], edge)
        yield thin
        yield group(items[thick & items["slab"]], kerf, ripped=False)
        skimmed = edge + rounding.size(max(rules.kerf, _LEAST_SKIM))
        least = int(items["dx"][thick].min(initial=skimmed if stage.ripped else FAR))
        yield from counted(cants(items[~items["slab"]], max(least, face)))


def _unbeaten(items: Records, gap: int) -> Records:
    """Without the items that a stack of narrower ones in the same berth beats."""
    beaten = np.zeros(len(items), dtype=np.int64)
    frees, scores = np.empty((2, 2, 2048), dtype=np.int64)
    for section in set(items["section"].tolist()):
        numbers = (items["section"] == section).nonzero()[0]
        own, marks = items.take(numbers), beaten[numbers]
        own["section"] = 0
        mark_beaten(own, gap, frees, scores, marks)
        beaten[numbers] = marks
    return items.compress(beaten == 0)


def _kinds(stage: Stage, items: Records, gap: int) -> Records:
    """A kind of flitch for each width of item. If boards are ripped, it holds the narrower too."""
    sides, over = items["dx"].tolist(), stage.shoulder == "over"
    starts = [n for n, side in enumerate(sides) if not n or side != sides[n - 1]]
    widths = [sides[start] for start in starts]
    if over:
        widths, starts = widths[-1:], starts[:1]
    lasts, widest = [*starts[1:], len(sides)], widths
    if stage.ripped and not over:
        widest = [*(width - 1 for width in widths[1:]), FAR // 2]
    # A slab is never ripped from a wider flitch.
    slab = min(compress(sides, items["slab"].tolist()), default=FAR)
    kinds = np.zeros(len(widths), dtype=KIND)
    kinds["width"], kinds["widest"], kinds["shares"] = widths, widest, [w <= slab for w in widths]
    kinds["first"], kinds["last"] = 0 if stage.ripped else starts, lasts
    kinds["gap"], kinds["enters"], kinds["cant"] = gap, -1, stage.cant
    kinds["over"], kinds["under"] = over, stage.shoulder == "under"
    return kinds
