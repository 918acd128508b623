"""A sawyer who knows only the numbers on the cut sheet has to get the plan's boards."""

import math
import random
from dataclasses import replace
from functools import cache

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.mills import BUILT_IN
from lumberviz.model.plan import Flitch
from lumberviz.model.rules import MILL_RULES
from lumberviz.model.steps import steps_of
from lumberviz.model.steps.cuts import top
from lumberviz.model.units import Units, parse_length
from lumberviz.reports.instructions import instructions
from tests.cases import cylinder, example, random_case
from tests.replay import check_steps, replay
from tests.sawable import check_plan

BOARDS = [Product("board", 25, 100, 3000, 4), Product("plank", 50, 150, 3000, 14)]
SWEPT = Stem([0, 1500, 3000], [340, 320, 300], xs=[0, 40, 0])


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
@pytest.mark.parametrize(("name", "kerf"), [("cone-4m", 0), ("mill", 2.2), ("bandmill", 3.175)])
def test_the_steps_give_the_boards_of_the_examples(name, kerf, method):
    check_steps(solve(*example(name), kerf=kerf, method=method))


@pytest.mark.parametrize("seed", range(80))
def test_the_steps_give_the_boards_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    check_steps(solve(stem, products, **rules))


@pytest.mark.parametrize("seed", range(8, 28))
def test_the_steps_keep_the_limits_of_any_mill(seed):
    (stem, products, rules), rng = random_case(seed), random.Random(seed)
    limits = {
        "max_cut": [120, 160],
        "min_set": [15, 30],
        "min_face": [40, 70],
        "max_edge": [0, 0, 40, 60],
        "blades": [4, 8],
    }
    rules |= {name: rng.choice(values) for name, values in limits.items() if rng.random() < 0.4}
    rules |= {"method": "quarter"} if seed % 5 == 4 else {}
    check_steps(solve(stem, products, **rules))


@cache
def sawn(**rules):
    """What a replay takes."""
    plan = solve(SWEPT, BOARDS, **{"kerf": 3, "method": "cant", "single_log": True, **rules})
    return plan.stem, plan.logs[0], plan.rules, steps_of(plan, plan.logs[0])


@pytest.mark.parametrize(
    ("planned", "limit", "value"),
    [
        ({}, "max_log", 339),
        ({}, "min_top", 301),
        ({}, "max_cut", 200),
        ({}, "min_set", 60),
        ({}, "min_face", 290),
        ({}, "max_edge", 24),
        ({}, "max_edge", 0),
        ({"blades": 20}, "blades", 3),
        ({"method": "live"}, "blades", 20),
    ],
)
def test_the_replay_catches_a_broken_limit(planned, limit, value):
    stem, log, rules, steps = sawn(**planned)
    replay(stem, log, rules, steps)
    with pytest.raises(AssertionError, match=f"{limit}: "):
        replay(stem, log, replace(rules, **{limit: value}), steps)


@pytest.mark.parametrize("max_edge", [None, 0])
def test_the_replay_catches_any_reading_that_is_a_millimetre_out(max_edge):
    stem, log, rules, steps = sawn(max_edge=max_edge)
    assert steps[-1].kind == ("stack" if max_edge == 0 else "edge")
    for index, step in enumerate(steps):
        cuts = tuple(cut._replace(reading=cut.reading - 1) for cut in step.cuts)
        with pytest.raises(AssertionError):
            replay(
                stem, log, rules, [*steps[:index], step._replace(cuts=cuts), *steps[index + 1 :]]
            )


def test_the_replay_catches_a_wrong_lift_turn_or_horn_and_a_missing_step():
    stem, log, rules, steps = sawn()
    first, turn = steps[0], next(step for step in steps if step.turn)
    wrongs = {
        "not level": first._replace(lifts=(first.lifts[0], first.lifts[1] + 1)),
        "not on the bed": first._replace(lifts=tuple(lift + 1 for lift in first.lifts)),
        "another face|round side": turn._replace(turn=turn.turn + 90),
        "horns": first._replace(horns="down" if first.horns == "up" else "up"),
    }
    for words, wrong in wrongs.items():
        with pytest.raises(AssertionError, match=words):
            replay(stem, log, rules, [wrong if s.number == wrong.number else s for s in steps])
    with pytest.raises(AssertionError, match="no piece is the board"):
        replay(stem, log, rules, steps[:-1])


def test_rounding_to_eighths_does_not_add_up_along_a_stack():
    plan = solve(*example("bandmill"), kerf=2.3, method="live")
    lines = instructions(plan, plan.logs[0], Units(imperial=True, denominator=8))
    settings = [(line.setting, line.step.cuts[0].reading) for line in lines if line.setting]
    assert len(settings) > 6
    for text, exact in settings:
        assert abs(parse_length(text, "in") - exact) <= 25.4 / 16 + 1e-6


def test_less_than_a_kerf_is_skimmed_off_and_no_distance_is_negative():
    plan = solve(cylinder(400), [Product("plank", 25.4, 254, 1000, 1)], kerf="1/8in", method="cant")
    board = plan.boards[0]._replace(x=-127, y=0, dx=254, dy=25.4)
    log = replace(plan.logs[0], flitches=(Flitch(-128, 255.3, (board,), cant=True),))
    plan = replace(plan, logs=(log,))
    check_steps(plan)
    texts = [line.text for line in instructions(plan, log, Units(imperial=True))]
    assert texts[-1].endswith("take a shaving off the face 1 edge, then cut at 10 from that edge.")
    assert not any("-" in text for text in texts)


@pytest.mark.parametrize("seed", [*range(30), 39, 74, 96, 231])
def test_no_step_skims_a_sixteenth_of_an_inch_at_true_sizes(seed):
    stem, products, rules = random_case(seed)
    rules |= {"grid": None, "step": None, "max_edge": None if seed % 3 else 0}
    assert least_taken(solve(stem, products, **rules)) > 1.6


def least_taken(plan):
    """The least wood, sawdust included, that a cut takes off a sawn face."""
    taken = [math.inf]
    for step in (step for log in plan.logs for step in steps_of(plan, log)):
        if step.kind in ("saw", "stack"):
            level = step.cuts[0].low if step.face < 3 else -step.cuts[0].high
            taken.append(top(step.box, step.face) - level)
        elif step.skims:
            taken.append(step.cuts[0].reading)
    return min(taken)


@pytest.mark.parametrize(
    ("name", "mill", "method"),
    [
        ("bandmill", "Small band mill", "cant"),
        ("bandmill", "Circular mill", "around"),
        ("mill", "Small band mill", "quarter"),
    ],
)
def test_a_pattern_is_moved_so_that_no_cut_takes_less_than_a_kerf(name, mill, method):
    plan = on_mill(mill, method, *example(name))
    assert least_taken(plan) > plan.rules.kerf - 1e-4


def on_mill(mill, method, stem, products):
    (own,) = (one.rules for one in BUILT_IN if one.name == mill)
    rules = {rule: getattr(own, rule) for rule in MILL_RULES} | {"method": method}
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    check_steps(plan)
    return plan


@pytest.mark.parametrize(
    ("mill", "method", "top_diameter"),
    [
        pytest.param("Chainsaw mill", "quarter", 352.6, id="a layer comes off the round log"),
        pytest.param("Chainsaw mill", "around", 377.39, id="the log is turned right over"),
        pytest.param("Small band mill", "cant", 328.55, id="a sliver is made thicker"),
    ],
)
def test_no_step_skims_a_pattern_that_is_too_tight_to_close_up(mill, method, top_diameter):
    products = [product for product in example("mill")[1] if product.length == 4800]
    plan = on_mill(mill, method, Stem([0, 4800], [top_diameter + 30, top_diameter]), products)
    assert least_taken(plan) > 1.6


def test_a_stack_is_turned_over_where_the_blade_would_graze_the_bed():
    plan = solve(cylinder(400), [Product("plank", 25, 200, 1000, 1)], kerf=3, max_edge=0)
    board = plan.boards[0]._replace(x=-100, y=0, dx=200, dy=25)
    plan = replace(
        plan, logs=(replace(plan.logs[0], flitches=(Flitch(-103.2, 220, (board,), cant=True),)),)
    )
    check_steps(plan)
    assert min(step.cuts[0].reading for step in steps_of(plan, plan.logs[0])) > 1.6


@pytest.mark.parametrize("diameter", range(260, 400, 20))
def test_sawing_around_leaves_a_slab_both_its_live_edges(diameter):
    slab = Product("slab", 25, 60, 1000, 800, per="m3", kind="slab")
    stem, products = cylinder(diameter), [slab, Product("plank", 40, 150, 1000, 6)]
    plan = solve(stem, products, kerf=3, method="around")
    check_steps(plan)
    check_plan(plan.to_dict(), stem, products, kerf=3, method="around")
