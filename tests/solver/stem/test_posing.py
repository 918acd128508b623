"""The bound on logs in any pose, against the exact search at one pose and at very many."""

import cmath
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.methods import METHODS
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.model.tree import Tree
from lumberviz.solver.log import sawline
from lumberviz.solver.log.poses import SIZES, PosedLog, Poses
from lumberviz.solver.log.rasters import Rasters, fullest_layout
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import posing
from lumberviz.solver.stem.cache import Cache
from lumberviz.solver.stem.problem import set_up
from lumberviz.solver.threads import Threads
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.study import Study
from tests.cases import example, random_case
from tests.solver.stem.test_ovals import GO_ON, best_on_a_grid, small_case

NAMES = ["free", "live", "cant", "around", "quarter"]
RULES = [
    {},
    {"short_boards": True},
    {"wane": 20, "edger_kerf": 5},
    {"core": 50},
    {"short_boards": True, "trim": 80, "crosscut": 10, "core": 40, "wane": 10},
]


@pytest.fixture
def brief_proofs():
    """Here they take as long as they do for a user."""


@pytest.fixture
def pressed(monkeypatch):
    """The search aims below the plan's value, so that a false bound would get there."""
    monkeypatch.setattr(posing, "TOLERANCE", -0.05)
    monkeypatch.setattr(posing, "MOST_WORK", 5e6)


def crooked(rng, length, flat=False):
    """Oval, tapering, and bent in two planes unless it is `flat`."""
    heights = np.linspace(0, length, 6)
    wide = rng.uniform(170, 200) - heights / 80 + [rng.uniform(-4, 4) for _ in heights]
    bow = np.sin(heights / length * np.pi)
    xs, ys = (rng.uniform(-30, 30) * bow + [rng.uniform(-4, 4) for _ in heights] for _ in "xy")
    narrow = wide * rng.uniform(0.8, 1)
    return Stem(
        heights.tolist(), wide.tolist(), narrow.tolist(), (xs * (not flat)).tolist(), ys.tolist()
    )


def price_list(rng, lengths):
    sizes = [(rng.uniform(10, 24), rng.uniform(28, 75)) for _ in range(3)]
    products = [
        Product(
            f"{n}-{length}", round(a, 1), round(b, 1), length, a * b * length / 1e6 * rate, grade
        )
        for n, ((a, b), grade) in enumerate(zip(sizes, ["clear", "", ""], strict=True))
        for length in lengths
        for rate in [rng.uniform(0.9, 1.1) * (1.5 if grade else 1)]
    ]
    return [
        *products,
        Product("slab", 25, 90, max(lengths), 25 * 90 * 1.3 * max(lengths) / 1e6, kind="slab"),
    ]


def sawn(stem, prices, stretch, axis, degrees):
    """The exact search's gain on one saw line, at one turn."""
    line = sawline.fit(stem, stretch, prices, lambda: None, axis)
    return line.best_turn(prices, GO_ON, [degrees])[0].gain(prices)


def centres(stem, stretch):
    return [complex(*stem.at(height).centres.ravel()) for height in stretch]


def posed(stem, products, rules, starts):
    prices = set_up(stem, products, rules, Cache(), Threads()).curves[0].prices
    length, trim = prices.catalogue.length + rules.trim, rules.trim if rules.short_boards else None
    rasters = Rasters(prices, fullest_layout(rules.sawing))
    return PosedLog(stem, starts, length, rasters, trim, rules.core or 0.0), prices, length


def narrowed(log, start, turn, way_up, tilt):
    """Ever narrower ranges that have one pose, and then that pose alone."""

    def has_it(own):
        ranges = own.start, own.turn, own.across, own.up
        pairs = zip(ranges, (start, turn, tilt.real, tilt.imag), strict=True)
        return all(low <= at <= high for (low, high), at in pairs) and own.way_up != -way_up

    poses = log.every
    for _ in range(32):
        yield poses
        (poses,) = filter(has_it, log.parts(poses).each)
    across, up = (tilt.real, tilt.real), (tilt.imag, tilt.imag)
    yield Poses((start, start), (turn, turn), way_up, across, up, poses.pivot, 3)


def test_every_method_can_be_bounded_on_a_raster():
    assert all(fullest_layout(Rules(method=name).sawing) for name in NAMES)
    assert len(NAMES) == len(METHODS)


@pytest.mark.parametrize("seed", range(25))
def test_each_range_that_has_a_pose_bounds_it_and_narrow_ones_do_so_closely(seed):
    rng, rules = random.Random(seed), Rules(kerf=2.3, method=NAMES[seed % 5], **RULES[seed // 5])
    stem, start = crooked(rng, 2800), rng.uniform(0, 500)
    log, prices, length = posed(stem, price_list(rng, [900, 1500, 2200]), rules, (0.0, 500.0))
    turn, way_up = rng.uniform(0, math.pi), rng.choice([1, -1]) if rules.method == "around" else 1
    tilt, angle = complex(rng.gauss(0, 12), rng.gauss(0, 12)), turn + math.pi * (way_up < 0)
    butt, top = centres(stem, (start, start + length))
    axis = butt, top + log.tilt - tilt * cmath.exp(-1j * angle)
    gain = sawn(stem, prices, (start, start + length), axis, -math.degrees(angle))
    bounds = [log.most_gain(poses, GO_ON)[0] for poses in narrowed(log, start, turn, way_up, tilt)]
    # The exact search tries a short board at only a few places along the log.
    assert gain <= min(bounds) < 1.15 * gain


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("core", [None, 14])
def test_a_raster_has_every_pattern_of_staggered_boards(seed, core):
    diameters, (first, second), degrees = small_case(seed)
    products = [replace(first, grade="clear", value=2 * first.value), second]
    stem = Stem((0, 1000), [diameters[0]] * 2, [diameters[1]] * 2)
    log = posed(stem, products, Rules(kerf=1, core=core), (0.0, 0.0))[0]
    one = log.every._replace(turn=(-math.radians(degrees),) * 2, across=(0, 0), up=(0, 0))
    best = best_on_a_grid(diameters, degrees, products, 1, core or 0)
    roomy = best_on_a_grid(np.add(diameters, 3), degrees, products, 1, (core and core - 3) or 0)
    for level in range(len(SIZES) - 1):
        assert best <= log.most_gain(one._replace(level=level), GO_ON)[0] < 1.01 * roomy


@pytest.mark.parametrize("seed", range(10))
def test_no_start_turn_or_saw_line_beats_the_bound_of_a_stem(seed, pressed):
    rng = random.Random(seed)
    rules = Rules(kerf=2.3, method=NAMES[seed % 5], **RULES[seed % 4])
    stem, products = crooked(rng, 2500, flat=seed > 4), price_list(rng, [1300, 2000])
    best = 0.0
    with Threads() as threads:
        problem = set_up(stem, products, rules, Cache(), threads)
        for _ in range(40):
            start = rng.choice([0, 500, rng.uniform(0, 500)])
            butt, top = centres(stem, (start, start + 2000))
            axis = butt, top + complex(rng.gauss(0, 8), rng.gauss(0, 8))
            prices, degrees = problem.curves[0].prices, rng.uniform(0, 360)
            best = max(best, sawn(stem, prices, (start, start + 2000), axis, degrees))
        assert best <= posing.bound_by_poses(problem, [(0, 2500)], best, 2 * best) < 1.3 * best


def test_a_log_that_fits_a_board_only_when_it_starts_late_and_lies_aslant_is_covered():
    # The board needs the wood between two crooks, and a saw line far from that between the ends.
    heights, sizes = (0, 300, 700, 1700, 1900, 2400), [100] * 6
    stem = Stem(heights, sizes, xs=(0, 90, 0, 60, -40, 0), ys=(0, -60, 0, 45, 120, 0))
    products = [Product("beam", 69, 69, 1000, 10), Product("lath", 10, 20, 2400, 0.1)]
    for rules in (Rules(kerf=3), Rules(kerf=3, short_boards=True, single_log=True)):
        with Threads() as threads:
            problem = set_up(stem, products, rules, Cache(), threads)
            assert 10 <= posing.bound_by_poses(problem, [(0, 2400)], 1.0, 100.0) < 100


@pytest.mark.parametrize(
    "more", [{"chips": 40}, {"roundwood": 200}, {"single_log": True, "roundwood": 99}]
)
def test_chips_roundwood_and_culls_count_towards_the_bound(more, pressed):
    stem = replace(bowed(Stem((0, 7000), (260, 150)), 150, 0.05), culls=((3400, 3500),))
    products = [Product("a", 25, 50, 3000, 1.4), Product("b", 40, 90, 3000, 5)]
    plan = make_plan(stem, products, Rules(kerf=3, **more))
    assert plan.value <= plan.bound < 1.1 * plan.value


@pytest.mark.parametrize("seed", range(20))
def test_no_plan_beats_the_bound_under_any_rules(seed, pressed):
    stem, products, rules = random_case(seed)
    plan = make_plan(bowed(stem, 5 + seed % 40, seed % 3 / 20), products, Rules(**rules))
    assert plan.value <= plan.bound + 1e-9


def test_the_bound_knows_of_a_bend():
    stem = bowed(Stem((0, 4200), (260, 235)), 60, 0.0)
    products = [product for product in example("mill")[1] if product.length == 4200]
    plan, straight = (
        make_plan(s, products, Rules(kerf=3)) for s in (stem, replace(stem, xs=None, ys=None))
    )
    assert plan.value <= plan.bound < 1.06 * plan.value < 0.9 * straight.value


def test_a_file_of_trees_is_bounded_without_the_seconds_that_poses_take():
    stem, rules = bowed(Stem((0, 3100), (200, 180)), 40, 0), Rules(kerf=3)
    products = [Product("board", 25, 100, 3000, 3), Product("stud", 50, 100, 3000, 7)]
    [(_, quick)] = solve_trees(Study(), [Tree("A", stem)], products, rules, prove=True)
    close = make_plan(stem, products, rules)
    assert quick.value == close.value <= close.upper_bound < quick.upper_bound < 2 * quick.value


def test_the_bound_of_an_oval_stem_that_is_sawn_around_knows_that_it_is_oval():
    stem = bowed(Stem((0, 7000), (340, 260)), 20, 0.15)
    plan = make_plan(stem, example("mill")[1], Rules(kerf=3, method="around"))
    assert plan.value <= plan.bound < 1.05 * plan.value


@pytest.mark.parametrize("more", [{}, {"crosscut": 8}, {"trim": 50}])
def test_boards_on_either_side_of_a_waist_count_though_one_long_board_pays_more(more, pressed):
    heights, sizes = (0, 1100, 1300, 1500, 2600), (100, 100, 30, 100, 100)
    stem = Stem(heights, sizes, [0.98 * size for size in sizes])
    products = [Product("short", 68, 68, 1000, 10), Product("long", 68, 68, 1900, 25)]
    rules = Rules(kerf=3, short_boards=True, single_log=True, **more)
    plan = make_plan(stem, products, rules)
    assert 20 <= plan.value <= plan.bound < 21


@pytest.mark.parametrize("method", ["free", "around"])
def test_a_raster_that_is_halted_bounds_nothing(method):
    rng = random.Random(0)
    log = posed(crooked(rng, 2800), price_list(rng, [2200]), Rules(method=method), (0.0, 0.0))[0]
    assert log.most_gain(log.every, GO_ON)[0] < log.most_gain(log.every, GO_ON + 1)[0] == math.inf


@pytest.mark.parametrize("method", NAMES)
def test_boards_that_fit_only_by_the_thin_kerf_of_an_edger_count(method, pressed):
    # Two boards with nothing between them just fit, along the long axis.
    stem = Stem((0, 1000), (171, 171), (57, 57))
    rules = Rules(kerf=10, edger_kerf=0, method=method)
    with Threads() as threads:
        problem = set_up(stem, [Product("a", 40, 60, 1000, 1)], rules, Cache(), threads)
        assert 2 <= posing.bound_by_poses(problem, [(0, 1000)], 1.0, 100.0) < 3
