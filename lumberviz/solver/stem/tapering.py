"""Bounds on short boards from a stem that swells or bends, by way of one that only tapers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lumberviz.model import runs
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.runs import Stretch
from lumberviz.model.stem import Stem
from lumberviz.solver.kernels.records import FAR, Floats, Ints
from lumberviz.solver.log.needs import End
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circle
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.candidates import list_candidates
from lumberviz.solver.stem.mill_check import needs_an_order
from lumberviz.solver.stem.problem import Problem, set_up

_ROWS, _SLICES, _SLICES_WITH_A_SHOULDER = 256, 48, 16
# A shoulder is only shown to add no more than this share, which is far quicker than its search.
_SHOULDER_SHARE = 0.04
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
    Those near a log's butt all reach as far up it as the shortest board does, so they fit there.
    """
    wood, rules = problem.wood, problem.rules
    if wood.outline or needs_an_order(rules) or rules.max_edge is not None:
        return math.inf
    # A slice may lack its log's cant, so nothing may depend on which saw frees a board.
    kept = {name: getattr(rules, name) for name in ("method", "wane", "width_step", "chips")}
    core = None if End.of(wood).pith else rules.core
    free = Rules(kerf=min(rules.kerf, rules.edging_kerf), short_boards=True, core=core, **kept)
    anyhow = [replace(p, grain="", heart="", place="") for p in products]
    widest = np.maximum.accumulate(wood.table.both_diameters.max(axis=0)[::-1])[::-1]
    stem = Stem(wood.heights, widest.tolist())
    easier = set_up(stem, anyhow, free, problem.cache, problem.threads)
    if not (easier.curves and easier.assumed.search_is_whole and easier.assumed.thicker_is_better):
        return math.inf
    shortest, least = _shortest(easier), _shortest(problem) + rules.trim
    prices = _by_length(easier.curves[0].prices, shortest)
    count = _SLICES_WITH_A_SHOULDER if rules.sawing.shouldered else _SLICES
    cuts = np.linspace(min(wood.start + least, wood.end), wood.end, count + 1)
    diameters, which = np.unique(stem.at(cuts[:-1]).diameters + _SPARE, return_inverse=True)
    sawn = problem.threads.map(partial(_most, prices, problem.threads.halt), diameters.tolist())
    if math.inf in sawn:
        return math.inf
    # A thicker slice bounds the thinner ones too.
    rates = np.minimum.accumulate(np.array(sawn)[which]) / shortest
    below = np.r_[0.0, np.cumsum(rates * np.diff(cuts))]

    def gains(starts: Floats, ends: Floats) -> Floats:
        reached = starts + least
        butt = least * rates[np.searchsorted(cuts[1:-1], reached, side="right")]
        rest = np.interp(ends, cuts, below) - np.interp(reached, cuts, below)
        # A run's value is spread over its trim too.
        return (butt + rest) * (1 - rules.trim / (ends - starts)) * (1 + 1e-9)

    bucked = sum(_best_run(problem, stretch, gains) for stretch in wood.sound_stretches())
    return bucked + rules.chips * wood.volume()


def _by_length(prices: Prices, length: float) -> Prices:
    """One piece of each size and grade, at the most that so long a part of any such board gains."""
    pieces, gains = prices.catalogue.pieces.copy(), prices.gains * length
    gains /= pieces["length"]
    pieces["section"], pieces["length"] = 0, length
    alike = [name for name in pieces.dtype.names if name != "product"]
    order = np.argsort(gains, kind="stable").tolist()
    dearest = sorted(dict(zip(pieces[alike][order].tolist(), order, strict=True)).values())
    return prices.with_pieces(pieces[dearest], gains[dearest])


def _most(prices: Prices, halt: Ints, diameter: float) -> float:
    """A bound on the gain of any pattern in a circle."""
    rules = prices.catalogue.rules
    section, method = circle(diameter, rules.core), rules.sawing
    score = saw_section(prices, section, halt, 0, method.plain).bound
    if method.shouldered and score < FAR:
        floor = int(score * (1 + _SHOULDER_SHARE))
        score = max(floor, saw_section(prices, section, halt, floor, method.shouldered).bound)
    return prices.most_gain(max(score, 1), np.pi / 4 * diameter**2)


def _best_run(
    problem: Problem, stretch: Stretch, gains: Callable[[Floats, Floats], Floats]
) -> float:
    """The most that a stretch gains, if no log's `gains` fall as it moves towards the butt."""
    wood, rules = problem.wood, problem.rules
    unsawn = max(rules.roundwood - rules.chips, 0.0) * wood.volume(*stretch)
    lengths = [curve.length + rules.trim for curve in problem.curves]
    if stretch[1] - stretch[0] < lengths[-1] - runs.HAIR:
        return unsawn
    if rules.single_log:
        return float(gains(*np.array(stretch)[:, None])[0]) + unsawn
    listed = list_candidates(stretch, lengths, rules.crosscut)
    logs = listed if listed.complete else listed.overlapping(rules.crosscut)
    if logs is None:
        return math.inf
    own = gains(logs.starts, logs.ends)
    return bounds.bucker(problem, logs, own).best(own)[0]
