import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.pins import BoardPin, LogPin, Pins
from lumberviz.model.rules import METHODS, Rules
from lumberviz.solver.planner import make_plan
from tests.cases import cylinder, random_products, random_stem
from tests.sawable import box, check_plan
from tests.solver.brute_force import (
    CELL,
    Placed,
    best_bucking,
    best_log,
    best_single,
    cells,
    plan_of,
)

# Most of these seeds were picked because the rule or the method changes the value, or because a
# shortcut loses: a board nearest the pith, a cant over it, a cant where none pays.
SEEDS = {
    "plain": {"free": [13, 14], "live": [0, 4], "cant": [2, 3, 12], "around": [9, 14, 31]},
    "core": {
        "free": [8, 36, 101, 107, 113, 139],
        "live": [0, 5],
        "cant": [1, 2, 14],
        "around": [2, 5],
    },
    "wane": {"free": [0, 4], "live": [0, 1], "cant": [5, 6, 14], "around": [16, 27]},
    "short_boards": {"free": [0, 2], "live": [0, 9], "cant": [0, 8], "around": [4, 10]},
    "single_log": {"free": [0, 2], "live": [0, 14], "cant": [0, 5], "around": [6, 16]},
    "random": {"free": [0, 1], "live": [0, 2], "cant": [0, 10, 16], "around": [0, 19]},
    "slab": {"free": [0, 1], "live": [0, 1], "cant": [2, 4, 5], "around": [0, 5]},
    "edger_kerf": {"free": [0, 8], "live": [0, 1], "cant": [17, 21, 38], "around": [4, 10]},
    "cut_cost": {"free": [2, 18], "live": [0, 1], "cant": [3, 6, 30], "around": [3, 4]},
    "symmetric": {"free": [0, 5], "live": [0, 1], "cant": [1, 9, 12], "around": [2, 4]},
    "mixed": {"free": [8, 12], "live": [0, 2], "cant": [4, 5, 6], "around": [0, 12]},
}
PINNED_SEEDS = {
    "plain": {"free": [0, 1], "live": [0, 1], "cant": [2, 3, 6], "around": [0, 3]},
    "core": {"free": [14, 22], "live": [0, 1], "cant": [2, 4, 14], "around": [5, 16]},
    "cut_cost": {"free": [0, 22], "live": [0, 1], "cant": [2, 15, 17], "around": [3, 6]},
    "mixed": {"free": [0, 1], "live": [0, 1], "cant": [2, 5, 8], "around": [0, 1, 20]},
}


def small_case(feature, method, seed):
    """A straight round stem too short for two logs, with sizes and kerfs in whole cells."""
    rng = random.Random(f"{feature} {method} {seed}")
    on = {feature} | {other for other in SEEDS if feature == "mixed" and rng.random() < 0.35}
    # What lies across the pith of a symmetric pattern is on the grid only if its sizes are even.
    unit = 2 * CELL if "symmetric" in on else CELL
    rules = {"method": method, "kerf": rng.choice([0, unit] if unit > CELL else [0, unit, unit])}
    optional = {
        "core": rng.uniform(30, 110),
        "wane": rng.choice([10, 25, 50]),
        "short_boards": True,
        "single_log": True,
        "edger_kerf": rng.choice([k for k in (0, unit, 20) if k != rules["kerf"]]),
        "cut_cost": rng.choice([0.1, 0.3, 0.8]),
        "symmetric": True,
    }
    rules |= {name: value for name, value in optional.items() if name in on}
    tapered = on & {"short_boards", "single_log"}
    if tapered:
        rules["trim"] = rng.choice([0, 100])
    kinds = [kind for kind in ("random", "slab") if kind in on]
    if kinds:
        rules["width_step"] = rng.choice([20, 40] if unit > CELL else [10, 20, 30])
    products = []
    for index in range(rng.randint(3, 4)):
        # Thin, wide boards and small ones that fill in beside them give the richest patterns.
        thickness = rng.randrange(20, rng.choice([41, 71]), unit)
        width = rng.randrange(max(thickness, 40), rng.choice([81, 151]), unit)
        length = (1000, 600)[index % 2] if tapered else 1000
        price, extras = rng.randint(500, 1500), {}
        if "core" in on and (index == 0 or rng.random() < 0.5):
            price, extras = 2 * price, {"grade": "clear"}
        if "wane" in on and rng.random() < 0.3:
            extras["wane"] = rng.choice([0, 30])
        if index < len(kinds):
            extras |= {"kind": kinds[index], "per": "m3"}
        else:
            price = round(price * thickness * width * length / 1e9, 2)
        products.append(Product(f"p{index}", thickness, width, length, price, **extras))
    top = rng.uniform(160, 220)
    butt = top + (rng.uniform(20, 70) if tapered else 0)
    return Stem([0, 1000 + rules.get("trim", 0)], [butt, top]), products, rules


def tightened(stem, products, rules, tried):
    """The thinnest stem and the widest core that still give the plan that was `tried`.

    On true sizes the solver has more places than the grid has. This leaves it little to gain by
    them, so that it has to find a pattern as good as the brute force's.
    """
    by_name, spare, cores = {product.name: product for product in products}, [], []
    for log in tried["logs"]:
        for board in log["boards"]:
            product, (x, y, dx, dy) = by_name[board["product"]], box(board)
            wane = rules.get("wane", 0) if product.wane is None else product.wane
            wane = 0 if product.kind == "slab" else wane / 100
            far_x, far_y = max(-x, x + dx), max(-y, y + dy)
            reach = max(math.hypot(far_x - wane * dx, far_y), math.hypot(far_x, far_y - wane * dy))
            end = (
                product.length + rules.get("trim", 0)
                if rules.get("short_boards")
                else log["end_mm"]
            )
            spare.append(np.interp(end, stem.heights, stem.diameters) - 2 * reach)
            if product.grade == "clear":
                cores.append(2 * math.hypot(max(x, -x - dx, 0), max(y, -y - dy, 0)))
    less = max(min(spare, default=0) - 0.01, 0)
    if cores and rules.get("core"):
        rules = rules | {"core": max(rules["core"], min(cores) - 0.01)}
    return replace(stem, diameters=[diameter - less for diameter in stem.diameters]), rules


def each(seeds):
    cases = [(f, m, seed) for f in seeds for m in METHODS for seed in seeds[f].get(m, [0, 1])]
    return pytest.mark.parametrize(("feature", "method", "seed"), cases)


@each(SEEDS)
def test_no_pattern_on_a_small_grid_beats_the_plan(feature, method, seed):
    stem, products, rules = small_case(feature, method, seed)
    tried = best_single(stem, products, rules)
    stem, rules = tightened(stem, products, rules, tried)
    check_plan(tried, stem, products, **rules)
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert plan.value >= tried["value"] - 1e-6
    assert plan.upper_bound == plan.value
    if plan.value > tried["value"] + 1e-6:
        # Rounding every place to the grid keeps each kerf, each flush face and each shared cut.
        assert plan.value <= best_single(stem, products, rules, slack=CELL / 2)["value"] + 1e-6


def pinned_case(feature, method, seed):
    """A small case, and a board or two that can be sawn together but were best at other prices."""
    stem, products, rules = small_case(feature, method, seed)
    rng = random.Random(seed)
    repriced = [replace(p, value=p.value * rng.uniform(0.2, 5)) for p in products]
    less = rng.choice([0, 20])
    thinner = replace(stem, diameters=[diameter - less for diameter in stem.diameters])
    other = best_log(thinner, repriced, rules | {"cut_cost": 0}, 0, 1000)
    boards = other["boards"]
    by_name = {product.name: product for product in products}
    chosen = rng.sample(boards, min(len(boards), rng.choice([1, 1, 2])))
    return stem, products, rules, [(by_name[board["product"]], *box(board)) for board in chosen]


@each(PINNED_SEEDS)
def test_no_pattern_with_the_same_pinned_boards_beats_the_plan(feature, method, seed):
    stem, products, rules, chosen = pinned_case(feature, method, seed)
    placed = [Placed(product, *map(cells, place)) for product, *place in chosen]
    boards = tuple(BoardPin(product.name, product.length, *place) for product, *place in chosen)
    pins = Pins(logs=(LogPin(0, stem.end, 0, boards),))
    tried = plan_of([best_log(stem, products, rules, 0, 1000, placed)])
    stem, rules = tightened(stem, products, rules, tried)
    check_plan(tried, stem, products, **rules)
    plan = make_plan(stem, products, Rules(**rules), pins=pins)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert sum(len(pins.boards_in(log)) for log in plan.logs) == len(boards)
    assert plan.value >= tried["value"] - 1e-6
    if plan.value > tried["value"] + 1e-6:
        easier = best_log(stem, products, rules, 0, 1000, placed, slack=CELL / 2)
        assert plan.value <= easier["value"] + 1e-6


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("symmetric", [False, True])
def test_the_brute_force_counts_the_cuts_of_four_squares(method, symmetric):
    square = Product("square", 60, 60, 1000, 10)
    rules = {"method": method, "kerf": 20, "cut_cost": 0.1, "symmetric": symmetric}
    # Two flitches take three cuts, and three more each. Around, both share the cut at the shoulder.
    cuts = 8 if method == "around" and not symmetric else 9
    assert best_single(cylinder(199), [square], rules)["value"] == pytest.approx(40 - 0.1 * cuts)


@pytest.mark.parametrize("seed", range(20))
def test_bucking_matches_brute_force_also_where_the_stem_swells(seed):
    rng = random.Random(seed)
    stem, products = random_stem(rng, swells=seed > 4), random_products(rng, (700, 1000, 1300), 4)
    trim, crosscut = rng.choice([0, 40]), rng.choice([0, 20])

    @cache
    def worth(length, diameter):
        own = [product for product in products if product.length == length]
        return solve(cylinder(diameter, length), own, kerf=2).value

    plan = solve(stem, products, kerf=2, trim=trim, crosscut=crosscut)
    check_plan(plan.to_dict(), stem, products, kerf=2, trim=trim, crosscut=crosscut)
    lengths = {product.length for product in products}
    tried = best_bucking(stem, lengths, worth, 20, trim, crosscut)
    # On a swelling stem the best start can lie between two of those that were tried.
    assert plan.value >= tried - 1e-9
    assert seed > 4 or plan.value == pytest.approx(tried)
    assert plan.upper_bound <= plan.value * 1.001
