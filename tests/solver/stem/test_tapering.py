"""Bounds where logs cannot be tried at every height."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import candidates
from lumberviz.solver.stem.tapering import tapered

PRODUCTS = [
    Product(f"{t}x{w}x{n}", t, w, n, t * w * (n + 300) / 1e6)
    for t, w in ((25, 50), (40, 90))
    for n in (1130, 1710)
]
SHORT = Rules(kerf=3, short_boards=True)


def noisy(seed):
    rng, heights = random.Random(seed), range(0, 5001, 125)
    return Stem(heights, [200 - z / 70 + rng.uniform(-6, 6) for z in heights])


@pytest.mark.parametrize("seed", range(4))
def test_a_tapered_stem_holds_every_board_of_a_rough_one(seed):
    stem = noisy(seed)
    smooth = tapered(stem, 700)
    assert not smooth.swells
    for start in np.linspace(0, 4300, 900):
        assert smooth.narrowest(start, start + 700) >= stem.narrowest(start, start + 700)


@pytest.mark.parametrize("more", [{}, {"chips": 40}, {"roundwood": 200}, {"trim": 60}])
def test_short_boards_from_a_rough_stem_have_a_near_bound_that_no_start_beats(more):
    stem, rules = noisy(1), replace(SHORT, **more)
    plan, stepped = (make_plan(stem, PRODUCTS, replace(rules, step=s)) for s in (None, 70))
    assert max(plan.value, stepped.value) <= plan.bound + 1e-9 < 1.12 * plan.value


@pytest.mark.parametrize("sweep", [1, 60])
def test_short_boards_from_a_bent_stem_are_bounded_slice_by_slice(sweep):
    straight = Stem((0, 1750, 3500), (190, 175, 160))
    plan = make_plan(bowed(straight, sweep, 0.0), PRODUCTS, SHORT)
    unbent = make_plan(straight, PRODUCTS, SHORT).value
    assert max(plan.value, unbent) <= plan.bound < 1.25 * unbent


@pytest.mark.parametrize(
    "more",
    [{}, {"trim": 90}, {"crosscut": 100}, {"core": 90}, {"roundwood": 500}, {"method": "around"}],
)
def test_slices_give_away_little_where_all_boards_are_as_long_as_their_logs(more):
    straight, rules = Stem((0, 2000, 4000), (230, 200, 170)), replace(SHORT, **more)
    products = [Product("a", 25, 50, 1130, 1.5), Product("b", 40, 90, 1130, 9, grade="clear")]
    unbent = make_plan(straight, products, rules).value
    assert unbent <= make_plan(bowed(straight, 1, 0.0), products, rules).bound < 1.09 * unbent


@pytest.mark.parametrize("more", [{"single_log": True}, {"trim": 90, "chips": 40}, {"core": 60}])
@pytest.mark.parametrize("culls", [(), ((1900, 2000),)])
def test_slices_hold_runs_of_short_boards(more, culls):
    straight, rules = Stem((0, 2400, 4800), (150, 149, 148), culls=culls), replace(SHORT, **more)
    products = [*PRODUCTS, Product("clear", 25, 50, 500, 1.2, grade="clear")]
    unbent = make_plan(straight, products, rules).value
    assert unbent <= make_plan(bowed(straight, 1, 0.0), products, rules).bound


@pytest.mark.parametrize("seed", range(4))
def test_logs_on_a_coarse_grid_are_bounded_by_no_less_than_the_best_plan(seed, monkeypatch):
    rng, stem = random.Random(seed), Stem((0, 6000), (220, 120))
    products = [
        Product(str(n), 20 + n % 17, 60, length := rng.randrange(900, 2500), length / 1000)
        for n in range(20)
    ]
    best = make_plan(stem, products, Rules(kerf=3, step=1)).value
    monkeypatch.setattr(candidates, "MOST_CANDIDATES", 2000)
    plan = make_plan(stem, products, Rules(kerf=3))
    assert plan.value <= best <= plan.bound + 1e-9 < 1.08 * best
