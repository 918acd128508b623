"""Boards end to end."""

import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.patterns import drawn_boards, edits
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.snapping import Snapping
from lumberviz.model.pins import BoardPin, Pins
from lumberviz.model.rules import Rules
from lumberviz.model.units import FOOT, INCH, Units
from lumberviz.solver.filling import fill_the_rest
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache
from tests.sawable import check_plan
from tests.solver.brute_force import CELL, Placed, best_pattern

WHOLE = {"short_boards": True, "single_log": True}
STUDS = [
    Product("2x4x8", 1.75 * INCH, 3.75 * INCH, 8 * FOOT, 5),
    Product("4x4x16", 4 * INCH, 4 * INCH, 16 * FOOT, 1),
]
# A section of 90 by 90 fits a diameter of 128.
POSTS = [Product("long", 90, 90, 2000, 5), Product("short", 90, 90, 1000, 3)]
STEP = 50


def checked(stem, products, pins=None, **rules):
    plan = make_plan(stem, products, Rules(**WHOLE, **rules), pins=pins or Pins())
    check_plan(plan.to_dict(), stem, products, **WHOLE, **rules)
    return plan


def made(plan):
    return Counter(board.product.name for board in plan.boards)


def test_a_long_log_gives_two_studs_from_a_place():
    stem = Stem((0, 16.5 * FOOT), (16 * INCH, 14 * INCH))
    plan = checked(stem, STUDS, kerf=3 / 32 * INCH)
    assert made(plan)["2x4x8"] >= 34
    assert plan.upper_bound == plan.value
    assert checked(stem, STUDS[:1], kerf=3 / 32 * INCH).value == plan.value


@pytest.mark.parametrize(("length", "shorts"), [(3110, 3), (3109, 2)])
def test_a_run_takes_a_kerf_between_its_boards_and_its_trim_once(length, shorts):
    plan = checked(Stem((0, length), (130, 130)), POSTS[1:], crosscut=5, trim=100)
    assert made(plan) == {"short": shorts}


def test_a_bucked_log_is_as_long_as_a_product_and_may_hold_only_shorter_ones():
    stem, rules = Stem((0, 2100), (130, 130)), {"short_boards": True, "trim": 100}
    plan = solve(stem, POSTS, **rules)
    check_plan(plan.to_dict(), stem, POSTS, **rules)
    assert (len(plan.logs), made(plan)) == (1, {"short": 2})


def test_a_board_comes_from_a_swell_in_mid_log():
    plan = checked(Stem((0, 1300, 3000), (100, 150, 90)), POSTS)
    assert made(plan) == {"short": 1}


def test_boards_come_from_both_sides_of_a_waist():
    plan = checked(Stem((0, 1100, 1300, 1500, 3600), (130, 130, 60, 130, 130)), POSTS)
    assert made(plan) == {"short": 3}


def test_boards_come_from_both_horns_of_a_kinked_log():
    heights, xs = (0, 1000, 1200, 1400, 2400), (0, 0, 40, 0, 0)
    plan = checked(Stem(heights, [170] * 5, xs=xs), [Product("short", 30, 60, 1000, 1)], kerf=3)
    assert any(b.start - a.end > 300 for a in plan.boards for b in plan.boards if a[4:] == b[4:])


def test_of_runs_that_pay_alike_the_one_with_fewer_boards_is_taken():
    alike = [replace(product, value=333.3, per="m3") for product in POSTS]
    assert made(checked(Stem((0, 4000), (130, 130)), alike)) == {"long": 2}


def test_a_clear_board_and_a_common_one_share_a_place_outside_the_core():
    products = [Product("clear", 30, 60, 2000, 9, grade="clear"), Product("c", 30, 60, 1000, 1)]
    plan = checked(Stem((0, 3000), (150, 150)), products, core=40)
    assert {"clear", "c"} in (
        {b.product.name for b in plan.boards if b[4:] == a[4:]} for a in plan.boards
    )


def test_a_pinned_board_keeps_its_place_and_the_best_of_the_rest_follows_it():
    stem = Stem((0, 4000), (130, 130))
    free = checked(stem, POSTS)
    long = free.boards[0]._replace(product=POSTS[0])
    for boards, wanted in (([long], {"long": 1, "short": 2}), ([long, long], {"long": 2})):
        plan = checked(stem, POSTS, Pins().with_boards(free.logs[0], boards))
        assert (made(plan), plan.note) == (wanted, "")


def test_runs_follow_the_prices_and_the_log_through_one_cache():
    cache, rng = Cache(), random.Random(1)
    for _ in range(12):
        products = [replace(product, value=rng.choice([0, 1, 3, 7])) for product in POSTS]
        stem = Stem((0, rng.choice([3000, 4000])), (190, 130))
        rules = Rules(**WHOLE, crosscut=rng.choice([0, 5]))
        assert make_plan(stem, products, rules, cache=cache) == make_plan(stem, products, rules)


def test_too_many_runs_to_try_leave_a_bound_that_is_still_true():
    lengths = [600 + 37.3 * math.sqrt(n) for n in range(12)]
    products = [Product(f"p{n}", 90, 90, length, length / 1000) for n, length in enumerate(lengths)]
    length = sum(lengths[2:9])
    plan = checked(Stem((0, length), (130, 130)), products)
    assert 0.99 * length / 1000 < plan.value <= length / 1000 * (1 + 1e-9) <= plan.bound * 1.00001


def small_case(seed, bent=False):
    rng = random.Random(seed)
    rules = {"method": rng.choice(["free", "live", "cant", "around"]), "kerf": rng.choice([0, 10])}
    rules |= {"crosscut": rng.choice([0, STEP]), "trim": rng.choice([0, 2 * STEP])}
    sizes = [(rng.choice([30, 40, 50]), rng.choice([60, 80, 100])) for _ in range(2)]
    products = [
        Product(f"p{n}-{length}", *size, length, round(rng.uniform(1, 2) * length * size[1] / 1e4))
        for n, size in enumerate(sizes)
        for length in rng.sample([500, 650, 800, 1100, 1500], 2)
    ]
    heights = [0, *sorted(rng.sample(range(300, 2400, 70), 3)), rng.choice([2500, 2800])]
    diameters = [rng.uniform(80, 175) for _ in heights]
    if seed % 3 == 0:
        diameters.sort(reverse=True)
    xs = [rng.uniform(-15, 15) for _ in heights] if bent else None
    return Stem(heights, diameters, xs=xs), products, rules


def best_along(stem, products, reach, crosscut, trim):
    """The most from a place that needs this radius, with a board tried at every `STEP`."""
    count, best = int(stem.length // STEP), {}
    for at in range(count, -1, -1):
        start, options = at * STEP, [best.get(at + 1, 0)]
        for product in products:
            low, high = start - trim / 2, start + product.length + trim / 2
            heights = [low, high, *(h for h in stem.heights if low < h < high)]
            thick = np.interp(heights, stem.heights, stem.diameters).min() >= 2 * reach
            if low >= 0 and high <= stem.length and thick:
                options.append(
                    product.value + best.get(at + (product.length + crosscut) // STEP, 0)
                )
        best[at] = max(options)
    return best[0]


@pytest.mark.parametrize("seed", range(12))
def test_no_boards_anywhere_along_a_round_log_beat_the_plan(seed):
    stem, products, rules = small_case(seed)
    boards, worths = [], {}
    for size in {(product.thickness, product.width) for product in products}:
        own = [product for product in products if (product.thickness, product.width) == size]
        for dx, dy in ((int(a // CELL), int(b // CELL)) for a, b in (size, size[::-1])):
            for x, y in np.ndindex(18, 18):
                reach = CELL * math.hypot(max(9 - x, x - 9 + dx), max(9 - y, y - 9 + dy))
                if (size, reach) not in worths and 2 * reach < max(stem.diameters):
                    worths[size, reach] = best_along(
                        stem, own, reach, rules["crosscut"], rules["trim"]
                    )
                if worth := worths.get((size, reach)):
                    boards.append(Placed(Product("run", *size, 1000, worth), x - 9, y - 9, dx, dy))
    tried = best_pattern(boards, rules, ())[0]
    plan = checked(stem, products, **rules)
    assert plan.value >= tried > 0
    # A waist that is shorter than a cross-cut leaves a gap.
    assert plan.upper_bound == plan.value or (rules["crosscut"] > rules["trim"] and stem.swells)


@pytest.mark.parametrize("bent", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_the_best_log_lays_again_as_an_own_pattern(seed, bent):
    stem, products, rules = small_case(seed, bent)
    plan = checked(stem, products, **rules)
    laid = lay(OwnPattern.of(plan.logs[0]), plan, plan.logs[0])
    assert (laid.faults, laid.log.value) == ((), plan.value)
    check_plan(replace(plan, logs=(laid.log,)).to_dict(), stem, products, **WHOLE, **rules)


def test_edging_and_filling_an_own_pattern_give_runs():
    plan = checked(Stem((0, 3000), (130, 130)), POSTS)
    log = plan.logs[0]
    for pattern in (
        OwnPattern(strips=(Strip(-45, 90, edged=True),)),
        fill_the_rest(OwnPattern(), plan, log),
    ):
        laid = lay(pattern, plan, log)
        assert [(b.start, b.end) for b in laid.log.boards] == [(0, 1e3), (1e3, 2e3), (2e3, 3e3)]
        assert lay(laid.placed, plan, log).log == laid.log


def test_a_board_too_many_in_a_place_is_a_fault_of_its_own():
    plan = checked(Stem((0, 2500), (130, 130)), POSTS)
    pin = BoardPin("short", 1000, -45, -45, 90, 90)
    laid = lay(OwnPattern(strips=(Strip(-45, 90, (pin,) * 3),)), plan, plan.logs[0])
    assert (laid.log.value, [fault.board for fault in laid.faults]) == (6, [2])


def test_a_run_is_moved_and_deleted_whole():
    plan = checked(Stem((0, 2500), (140, 140)), POSTS)
    log = plan.logs[0]
    laid, snap = lay(OwnPattern.of(log), plan, log), Snapping(plan, log, Units())
    pin = drawn_boards.boards_of(laid)[0]
    moved = lay(edits.nudge(snap, laid, pin, 1, 1, False).pattern, plan, log)
    assert [board.y for board in moved.log.boards] == [pin.y + 1] * 2
    assert not edits.delete(snap, laid, pin).pattern.strips
