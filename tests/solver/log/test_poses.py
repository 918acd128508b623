"""Patterns are made up, and the tightest log is grown round each. Its bound has to allow for them.

The search has no part in this, so boards lie where it would never try them.
"""

import cmath
import math
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from tests.solver.stem.test_ovals import GO_ON
from tests.solver.stem.test_posing import NAMES, centres, narrowed, posed

LENGTH = 3000


class Place(NamedTuple):
    x: float
    y: float
    dx: float
    dy: float
    flat: bool = False


def made_up_pattern(rng, method, kerf, edger):
    """Flitches from left to right, of so few and so like boards that a log round them has no more.

    Those of a ripped flitch are staggered.
    """
    places, x, count = [], 0.0, rng.randint(1, 2)
    stages = {"free": "ff", "live": "ee", "cant": "ce", "quarter": "cc", "around": "ec"}[method]
    for stage in stages[: rng.choice([1, 2, 2])]:
        width = rng.uniform(58, 64)
        y = rng.uniform(-3, 3)
        for _ in range(count):
            dx, dy = width - (stage != "e") * rng.uniform(0, 4), rng.uniform(58, 64)
            places.append(Place(x + rng.random() * (width - dx), y, dx, dy, stage != "e"))
            y += dy + (kerf if stage == "c" else edger)
        x += width + kerf
    if method == "around":
        shoulder = max(place.y + place.dy for place in places) + kerf
        places.append(Place(0.0, shoulder, x - kerf, rng.uniform(58, 64), True))
    return places


def made_up_run(rng, rules, lengths):
    """The stretches that boards in one place need, anywhere along the log."""
    spare = LENGTH - sum(lengths) - (len(lengths) - 1) * max(rules.trim, rules.crosscut)
    at, stretches = 0.0, []
    for length in lengths:
        gap = spare * rng.choice([0, 1, rng.random()])
        stretches.append((at + gap, at + gap + length + rules.trim))
        at, spare = at + gap + length + max(rules.trim, rules.crosscut), spare - gap
    return stretches


def corners(place, wane):
    x, y, dx, dy, _ = place
    shares = [(a, b) for a in (wane, 1 - wane) for b in (0, 1)]
    return [complex(x + dx * a, y + dy * b) for pair in shares for a, b in (pair, pair[::-1])]


def grown_round(rng, held, start, end, slope):
    """A stem whose every row just holds the points that are `held` over a stretch beside it."""
    edges = {0.0, end + 300, start, end, *(at for _, stretch in held for at in stretch)}
    edges = sorted({round(at, 6) for at in edges})
    heights = sorted({*edges, *((low + high) / 2 for low, high in pairwise(edges))})
    ratio, rows = rng.choice([1, 0.9, 0.7, 1.2]), []
    for height in heights:
        near = [p for points, (a, b) in held if a - 1e-5 <= height <= b + 1e-5 for p in points]
        points = np.array(near or [held[0][0][0]]) + slope * (height - start) / (end - start)
        x, y = (
            (own.min() + own.max()) / 2 + rng.uniform(-3, 3) for own in (points.real, points.imag)
        )
        radius = np.hypot(points.real - x, (points.imag - y) / ratio).max() + 1e-4
        rows.append((2 * max(radius, 10), 2 * max(radius, 10) * ratio, x, y))
    return Stem(heights, *np.transpose(rows).tolist())


def bounds_and_value(seed):
    """The bounds of ever narrower ranges that have a made-up pattern's pose, and its value."""
    rng, method = random.Random(seed), NAMES[seed % 5]
    maybe = {"edger_kerf": rng.choice([0, 6.1]), "trim": 70, "crosscut": 25, "wane": 30}
    more = {name: value for name, value in maybe.items() if rng.random() < 0.4}
    rules = Rules(kerf=rng.uniform(0, 6), method=method, short_boards=seed % 3 > 0, **more)
    start, angle = rng.choice([0, 300, rng.uniform(0, 300)]), rng.uniform(0, 2 * math.pi)
    products, held, value = [Product("log", 400, 400, LENGTH, 1e-3)], [], 0.0
    lengths = rng.choice([[2600], [1900], [1100, 1100], [1400, 1100]] if seed % 3 else [[LENGTH]])
    for place in made_up_pattern(rng, method, rules.kerf, rules.edging_kerf):
        sizes = (place.dy, place.dx) if place.flat else (place.dx, place.dy)
        stretches = made_up_run(rng, rules, lengths)
        prices = {length: place.dx * place.dy * length / 1e6 for length in lengths}
        if lengths[1:]:
            # One board that pays a little more than the two, if only it has the wood.
            prices[sum(lengths)] = 1.01 * place.dx * place.dy * sum(lengths) / 1e6
        products += [Product(f"{place} {n}", *sizes, n, own) for n, own in prices.items()]
        value += sum(prices[length] for length in lengths)
        points = [point * cmath.exp(-1j * angle) for point in corners(place, rules.wane / 100)]
        held += [(points, (start + low, start + high)) for low, high in stretches]
    end, slope = start + LENGTH + rules.trim, complex(rng.gauss(0, 40), rng.gauss(0, 40))
    stem = grown_round(rng, held, start, end, slope)
    log = posed(stem, products, rules, (0.0, 300.0))[0]
    butt, top = centres(stem, (start, end))
    way_up = -1 if method == "around" and angle > math.pi else 1
    seen = angle if method == "around" else angle % math.pi
    tilt = (top - butt + log.tilt - slope) * cmath.exp(1j * seen)
    ranges = narrowed(log, start, angle % math.pi, way_up, tilt)
    return [log.most_gain(poses, GO_ON)[0] for poses in ranges], value


@pytest.mark.parametrize("first", range(len(NAMES)))
def test_each_range_that_has_a_made_up_pattern_bounds_it(first):
    found = [bounds_and_value(seed) for seed in range(first, 50, len(NAMES))]
    # Some bounds have to be close, or a false one would pass.
    assert 1 <= min(min(bounds) / value for bounds, value in found) < 1.05
