"""Bounds on short boards from a stem that swells or bends, by way of one that only tapers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model import runs
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circle
from lumberviz.solver.stem.mill_check import needs_an_order
from lumberviz.solver.stem.problem import Problem, set_up

_ROWS, _SLICES = 256, 48
# Diameters grow by this much, so that no rounding loses a board.
_SPARE = 1e-6


def tapered(wood: Stem, shortest: float) -> Stem:
    """A straight, round stem that never swells, and is as thick as any board in this one needs.

    No board is shorter than `shortest`, so a swell that is shorter adds nothing.
    """
    wide = Stem(wood.heights, wood.table.both_diameters.max(axis=0).tolist())
    heights = np.linspace(wood.start, wood.end, _ROWS)
    marks = np.maximum(heights - shortest, wood.start)
    starts, least = runs.thicknesses(wide, (wood.start, wood.end), shortest)
    # Between two starts, no stretch is thicker than at both.
    peaks = np.maximum.accumulate(least[::-1])[::-1]
    later = np.r_[peaks, 0.0][np.searchsorted(starts, marks)]
    most = np.maximum([wide.narrowest(mark, mark + shortest) for mark in marks], later)
    diameters = np.minimum.accumulate(np.minimum(most.round(6) + _SPARE, wood.widest))
    # Each row takes the diameter of the one below, so that the line between them is thick enough.
    return Stem(heights.tolist(), [diameters[0], *diameters[:-1]], culls=wood.culls)


def _shortest(problem: Problem) -> float:
    """The least length of a problem's products."""
    return problem.curves[0].prices.catalogue.lengths[-1]


def only_tapering(problem: Problem) -> Stem:
    """A stem that only tapers, and whose best plan is worth no less than this round one's."""
    wood, rules = problem.wood, problem.rules
    if not (rules.chips or rules.roundwood):
        return tapered(wood, _shortest(problem))
    # Even the shortest swell fetches something.
    diameters = np.maximum.accumulate(wood.diameters[::-1])[::-1]
    return Stem(wood.heights, diameters.tolist(), culls=wood.culls)


def bound_by_slices(problem: Problem, products: Sequence[Product]) -> float:
    """What the stem would fetch if each slice had its own pattern, at the best prices by length.

    The boards that pass through one height are a pattern in that section, whatever the saw line.
    """
    wood, rules = problem.wood, problem.rules
    if wood.outline or needs_an_order(rules) or rules.max_edge is not None:
        return math.inf
    # A slice may lack its log's cant, so nothing may depend on which saw frees a board.
    kept = {name: getattr(rules, name) for name in ("method", "wane", "width_step", "chips")}
    free = Rules(kerf=min(rules.kerf, rules.edging_kerf), short_boards=True, **kept)
    anyhow = [replace(p, grain="", heart="", place="") for p in products]
    stem = tapered(wood, shortest := _shortest(problem))
    easier = set_up(stem, anyhow, free, problem.cache, problem.threads)
    if not (easier.curves and easier.assumed.search_is_whole and easier.assumed.thicker_is_better):
        return math.inf
    whole = easier.curves[0].prices
    pieces = whole.catalogue.pieces.copy()
    pieces["section"] = 0
    prices = whole.with_pieces(pieces, whole.gains * shortest / pieces["length"])

    def most_per_millimetre(diameter: float) -> float:
        area = np.pi / 4 * diameter**2
        score = saw_section(prices, circle(diameter, None), problem.threads.halt).bound
        return prices.most_gain(max(score, 1), area) / shortest

    cuts = np.linspace(wood.start, wood.end, _SLICES + 1)
    diameters = stem.at(cuts[:-1]).diameters.tolist()
    sawn = np.array(problem.threads.map(most_per_millimetre, diameters))
    unsawn = max(rules.roundwood - rules.chips, 0.0) * wood.volume()
    return float(sawn @ np.diff(cuts)) + unsawn + rules.chips * wood.volume()
