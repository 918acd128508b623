"""Bounds that take no sawing."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from lumberviz.model import limits
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.assumptions import EXACTLY_STRAIGHT
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem

_MOST_RATIO_WORK = 5_000_000


def richest(problem: Problem) -> float:
    """The most that a cubic millimetre of wood gains as a board."""
    return max((curve.prices.richest for curve in problem.curves), default=0.0)


def ceiling(problem: Problem) -> float:
    """What the stem would fetch if all of it became what pays best by volume."""
    rules = problem.rules
    return max(richest(problem) * MM3_PER_M3 + rules.chips, rules.roundwood) * problem.wood.volume()


def tails(problem: Problem, heights: Floats, top: float) -> Floats:
    """What the wood from each height to `top` gains as roundwood instead of chips."""
    premium, wood = problem.rules.roundwood - problem.rules.chips, problem.wood
    if premium <= 0:
        return np.zeros(len(heights))
    return premium * np.maximum(wood.volume_below(top) - wood.volume_below(heights), 0.0)


def bucker(problem: Problem, logs: Candidates, most: Floats) -> Bucker:
    """One for logs that each gain at `most` so much, with any wood above them as roundwood."""
    wood, top, after = problem.wood, logs.places[-1], logs.ends + problem.rules.crosscut
    unsawn, rests = tails(problem, logs.places, top), tails(problem, after, top)
    count = wood.length / (logs.ends - logs.starts).min(initial=wood.length)
    return Bucker(logs, unsawn, rests, most.max(initial=0.0) * count + unsawn[0])


def fewest_boards(problem: Problem) -> float:
    """Roughly the least number of boards in the best plan, so that an absurd one is not sawn.

    It is the number of the piece that pays best for its room that fill half of the wood, or
    nothing where no plan could come near the limit.
    """
    rules, wood, best, count = problem.rules, problem.wood, 0.0, 0.0
    smallest = min((c.prices.least_area * c.length for c in problem.curves), default=math.inf)
    if wood.widest**2 * wood.length < limits.BOARDS * smallest:
        return 0.0
    half = wood.volume() * MM3_PER_M3 / 2
    for curve in problem.curves:
        pieces = curve.prices.catalogue.pieces
        room = (pieces["thickness"] + rules.kerf) * (pieces["width"] + rules.edging_kerf)
        room *= wood.length if rules.single_log else curve.length + rules.trim + rules.crosscut
        fits = np.hypot(pieces["thickness"], pieces["width"]) < wood.widest
        pays = fits * (curve.prices.gains - rules.cut_cost) / room
        if pays.max() > best:
            best, count = pays.max(), half / room[pays.argmax()]
    return float(count)


def price_ratios(problem: Problem) -> Floats:
    """`ratios[a, b]`: a log of length b gains at most this many times what one of length a does."""
    key = problem.assumed, *(curve.token for curve in problem.curves)
    ratios = problem.cache.ratios.get(key)
    if ratios is None:
        problem.cache.ratios.put(key, ratios := _price_ratios(problem))
    return ratios


def _price_ratios(problem: Problem) -> Floats:
    count = len(problem.curves)
    columns: dict[tuple[object, ...], list[float]] = defaultdict(lambda: [0.0] * count)
    for index, curve in enumerate(problem.curves if problem.assumed.prices_scale else ()):
        pieces = curve.prices.catalogue.pieces
        shape = [name for name in pieces.dtype.names if name not in ("product", "length")]
        for piece, gain in zip(pieces[shape].tolist(), curve.prices.gains.tolist(), strict=True):
            columns[piece][index] = max(columns[piece][index], gain)
    ratios = np.full((count, count), np.inf)
    gains = np.array(list(columns.values()))
    if columns and count * np.count_nonzero(gains) < _MOST_RATIO_WORK:
        with np.errstate(divide="ignore"):
            for length, own in enumerate(gains.T):
                each = own[own > 0, None] / gains[own > 0]
                ratios[:, length] = each.max(axis=0, initial=0.0) * (1 + 1e-9)
    np.fill_diagonal(ratios, 1.0)
    return ratios


def least_diameters(wood: Stem, starts: Floats, ends: Floats) -> Floats:
    """The diameter of the widest straight cylinder in each stretch of a round stem."""
    thinnest = least_between(wood.table.heights, wood.table.diameters, starts, ends)
    stray = wood.sweep if wood.sweep > EXACTLY_STRAIGHT else 0.0
    return np.maximum(np.round(thinnest - 2 * stray, 9), 0.0)


def least_between(heights: Floats, diameters: Floats, starts: Floats, ends: Floats) -> Floats:
    """The least diameter in each stretch, of those that run straight between `heights`."""
    least = np.minimum(np.interp(starts, heights, diameters), np.interp(ends, heights, diameters))
    inner = diameters[1:-1]
    waists = np.flatnonzero((inner <= diameters[:-2]) & (inner <= diameters[2:])) + 1
    if len(waists) and len(starts):
        first, last = np.searchsorted(heights[waists], (starts, ends))
        runs = np.column_stack([first, last]).ravel()
        within = np.minimum.reduceat(np.r_[diameters[waists], np.inf], runs)[::2]
        least = np.where(first < last, np.minimum(least, within), least)
    return least
