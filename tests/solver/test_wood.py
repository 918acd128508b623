"""Grain, heart and place, a pith off centre, marks and traced outlines."""

import cmath
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import InputError, Product, Stem, solve
from lumberviz.model.fit import Fit
from lumberviz.model.grain import ring_deg
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.plan import Board, Log
from lumberviz.model.rules import METHODS
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache
from tests.cases import cylinder, random_case, with_an_end, with_needs
from tests.sawable import check_plan
from tests.solver.brute_force import CELL, best_single, fitting_boards

SLIGHT = 1e-6


def sawn(stem, products, **rules):
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert plan.bound >= plan.value * (1 - SLIGHT), "a bound below its own plan"
    return plan


def small_case(seed, method=None):
    """A short log, and sizes that the brute force can try."""
    rng = random.Random(seed)
    rules = {"method": method or list(METHODS)[seed % len(METHODS)], "kerf": rng.choice([0, 10])}
    optional = {"wane": 25, "cut_cost": 0.05, "symmetric": True, "core": 40}
    rules |= {name: value for name, value in optional.items() if rng.random() < 0.25}
    products = []
    for index in range(3):
        thickness, width = sorted([rng.randrange(20, 60, 10), rng.randrange(30, 90, 10)])
        value = round(thickness * width * rng.uniform(0.3, 2) / 1e3, 2)
        products.append(
            Product(f"p{index}", thickness, width, 1000, value, rng.choice(["", "clear"]))
        )
    return cylinder(rng.uniform(120, 190)), with_needs(rng, products), rules, rng


@pytest.mark.parametrize("seed", range(15))
def test_on_a_round_log_grain_heart_and_place_are_proved_and_beat_the_brute_force(seed):
    stem, products, rules, _ = small_case(seed)
    rival, plan = best_single(stem, products, rules), sawn(stem, products, **rules)
    check_plan(rival, stem, products, **rules)
    assert rival["value"] - SLIGHT <= plan.value == plan.upper_bound


@pytest.mark.parametrize("seed", range(10))
def test_with_a_pith_marks_or_an_outline_the_brute_force_never_beats_the_bound(seed):
    stem, products, rules, rng = small_case(seed)
    stem = with_an_end(rng, stem)
    rival = best_single(stem, products, rules, turn=rng.choice([0, rng.uniform(0, 180)]))
    check_plan(rival, stem, products, **rules)
    assert rival["value"] <= sawn(stem, products, **rules).upper_bound + SLIGHT


@pytest.mark.parametrize("seed", range(10))
def test_at_its_own_turn_live_sawing_is_the_best_whatever_the_end_is_like(seed):
    stem, products, rules, rng = small_case(seed, "live")
    stem = with_an_end(rng, stem)
    plan = sawn(stem, products, **rules)
    turn = plan.logs[0].rotation if plan.logs else 0
    assert plan.value >= best_single(stem, products, rules, turn=turn)["value"] - SLIGHT


@pytest.mark.parametrize("seed", range(12, 26))
def test_plans_are_sawable_with_any_needs_end_and_rules_and_own_patterns_agree(seed):
    stem, products, rules = random_case(seed)
    rng = random.Random(f"wood {seed}")
    stem = with_an_end(rng, stem) if seed % 3 else stem
    plan = sawn(stem, with_needs(rng, products), **rules)
    for log in plan.logs:
        fit = Fit(plan, log)
        for board in log.boards:
            assert not fit.at(board.start, board.end).misfit(board.product, board.rectangle)


@pytest.mark.parametrize("seed", range(8))
def test_an_own_pattern_has_room_just_where_the_brute_force_finds_that_a_board_fits(seed):
    stem, products, rules, rng = small_case(seed)
    stem, turn, axis = with_an_end(rng, stem), rng.uniform(0, 180), seed % 2
    centre = tuple(stem.table.centres[:, 0])
    plan = solve(stem, products, **rules)
    fit = Fit(plan, Log(0, 1000, (), 0, centre, centre, turn))
    fitting = set(fitting_boards(stem, products, rules, 0, 1000, turn))
    for _ in range(150):
        product = rng.choice(products)
        size = rng.sample([round(product.thickness / CELL), round(product.width / CELL)], 2)
        cells = [rng.randint(-8, 8 - own) for own in size] + size
        place, fits = tuple(CELL * float(n) for n in cells), (product, *cells) in fitting
        low, start = place[axis], place[1 - axis]
        room = fit.room(product, axis, low, low + place[2 + axis], place[3 - axis])
        assert any(a - SLIGHT <= start <= b + SLIGHT for a, b in room) == fits, (product, place)
        assert (not fit.misfit(product, place)) == fits, (product, place)


@pytest.mark.parametrize(
    "needs",
    [
        {"grain": "quarter", "heart": "boxed"},
        {"grain": "rift", "heart": "boxed"},
        {"kind": "slab", "place": "centre"},
        {"grain": "curly"},
    ],
)
def test_needs_that_no_board_can_meet_are_refused(needs):
    with pytest.raises(InputError):
        Product("a", 25, 100, 1000, 1, **needs)


@pytest.mark.parametrize(
    ("place", "angle"),
    [
        ((90, -50, 20, 100), 0),
        ((-10, 20, 20, 100), 90),
        ((20, -10, 100, 20), 90),
        ((50, 10, 20, 100), 45),
    ],
)
def test_a_wide_face_that_points_at_the_pith_has_upright_rings(place, angle):
    stem = replace(cylinder(300), pith=(-7, 12))
    x, y, dx, dy = place
    board = Board(Product("a", 20, 100, 1000, 1), 1, 0, 1000, x + 12, y + 7, dx, dy)
    assert ring_deg(stem, Log(0, 1000, (), rotation=90), board) == pytest.approx(angle)


def test_a_dear_quartersawn_board_does_not_crowd_out_a_plain_one_of_its_size():
    plain = Product("plain", 25, 80, 1000, 1)
    plan = sawn(cylinder(300), [replace(plain, name="q", value=2, grain="quarter"), plain])
    assert {board.product.name for board in plan.boards} == {"q", "plain"}


def test_a_boxed_heart_follows_the_pith():
    post = Product("post", 90, 90, 1000, 9, heart="boxed")
    (log,) = sawn(replace(cylinder(300), pith=(40, 45)), [post]).logs
    (board,) = log.boards
    middle = complex(board.x + 45, board.y + 45) * cmath.rect(1, math.radians(log.rotation))
    assert abs(middle - (40 + 45j)) <= 15 * math.sqrt(2) + SLIGHT


@pytest.mark.parametrize("method", ["free", "live"])
def test_a_method_with_no_cant_gives_no_centre_boards_and_says_so(method):
    plan = solve(cylinder(300), [Product("a", 50, 100, 1000, 1, place="centre")], method=method)
    assert not plan.logs
    assert "no cant" in plan.note


def test_boards_of_different_needs_share_a_place_end_to_end():
    long = Product("long", 50, 100, 2000, 5, heart="boxed")
    short = Product("short", 50, 100, 1000, 1)
    plan = sawn(cylinder(112, 3000), [long, short], single_log=True, short_boards=True)
    assert plan.value == 6


def test_a_log_is_turned_so_that_a_check_lies_in_a_kerf_though_no_board_is_clear():
    board, way = Product("a", 50, 100, 1000, 1), cmath.rect(60, 0.6)
    check = Check((-way.real, -way.imag), (way.real, way.imag))
    stem = replace(cylinder(146), marks=[check])
    plan = sawn(stem, [board], kerf=3, method="live")
    assert len(plan.boards) == 2
    check_plan(plan.to_dict(), stem, [replace(board, grade="clear")], kerf=3, method="live")


def test_a_bad_face_costs_clear_boards_only():
    board, stem = Product("a", 25, 50, 1000, 1), replace(cylinder(250), marks=[BadFace(70)])
    whole = solve(cylinder(250), [board]).value
    assert sawn(stem, [board]).value == whole
    assert 0.6 * whole < sawn(stem, [replace(board, grade="clear")]).value < 0.85 * whole


@pytest.mark.parametrize("turn", [0, 23.4])
def test_an_outline_that_is_not_convex_is_sawn_flush_with_its_sides_and_on_both_sides_of_a_gap(
    turn,
):
    corners = np.array([0, 200, 200 + 50j, 50 + 50j, 50 + 100j, 200 + 100j, 200 + 150j, 150j])
    corners *= cmath.rect(1, math.radians(turn))
    stem = Stem([0, 1000], [0, 0], outline=np.c_[corners.real, corners.imag].tolist())
    assert len(sawn(stem, [Product("a", 49.9, 49.9, 1000, 1)], method="live").boards) == 9


def test_moving_the_pith_or_a_mark_does_not_reuse_the_plan_from_before():
    products = [
        Product("q", 25, 60, 1000, 2, "clear", grain="quarter"),
        Product("a", 25, 60, 1000, 1),
    ]
    cache, stem = Cache(), cylinder(200)
    for end in ({}, {"pith": (30, 0)}, {"pith": (0, 10)}, {"marks": [BadFace(0)]}, {}):
        fresh = solve(replace(stem, **end), products, method="live")
        assert make_plan(fresh.stem, products, fresh.rules, cache=cache).logs == fresh.logs
