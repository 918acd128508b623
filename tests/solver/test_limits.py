"""The solver finds the best plan that a mill can saw."""

from collections import Counter
from dataclasses import replace

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import own_plan
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.pins import BoardPin, LogPin, Pins
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Shape, can_saw
from lumberviz.solver.filling import fill_the_rest
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache
from tests.cases import cylinder
from tests.replay import check_steps
from tests.sawable import check_plan
from tests.solver.every_order import has_an_order
from tests.solver.every_pattern import best_sawable
from tests.solver.mill_cases import real_case, small_case, small_pattern

BOARDS = [
    Product("thin", 25, 100, 2000, 300, per="m3"),
    Product("wide", 25, 150, 2000, 330, per="m3"),
    Product("plank", 50, 150, 2000, 340, per="m3"),
    Product("post", 100, 100, 2000, 350, per="m3"),
]
LOG = Stem([0, 2000], [420, 400])
METHODS = ["free", "live", "cant", "around", "quarter"]


def sawn(stem, products, **rules):
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert all(can_saw(log.flitches, plan.rules, Shape(stem, log)) for log in plan.logs)
    check_steps(plan)
    return plan


# In each of these the limits change the value.
SMALL = {
    "max_cut": {"free": 4, "live": 3, "cant": 11, "quarter": 2},
    "min_set": {"cant": 4},
    "min_face": {"free": 5, "live": 1},
    "max_edge": {"free": 2, "quarter": 9},
    "blades": {"free": 13, "live": 4, "cant": 6, "quarter": 8},
    "mixed": {"free": 2, "live": 0, "cant": 9, "around": 12},
}


@pytest.mark.parametrize(
    ("limit", "method", "seed"), [(k, *c) for k in SMALL for c in SMALL[k].items()]
)
def test_no_pattern_on_a_small_grid_that_the_mill_can_saw_beats_the_plan(limit, method, seed):
    stem, products, rules = small_case(limit, method, seed)
    plan = sawn(stem, products, **rules)
    tried = best_sawable(stem, products, rules, 0.8 * plan.value)
    assert tried.value == pytest.approx(plan.value)


@pytest.mark.parametrize(
    ("limit", "method", "seed"),
    [
        pytest.param("min_set", "live", 1, id="thin flitches end on a thick one"),
        pytest.param("min_set", "live", 9, id="thin flitches end on another thick one"),
        pytest.param("min_set", "cant", 1, id="thin flitches end on a cant"),
        pytest.param("min_set", "quarter", 9, id="the plan lies off the grid"),
        pytest.param("min_set", "quarter", 4, id="a flitch is taller than the cant may be"),
        pytest.param("min_set", "quarter", 5, id="only the cant leaves waste for the bed"),
        pytest.param("min_set", "around", 30, id="a log is sawn around"),
        pytest.param("min_face", "around", 19, id="a log is turned onto four faces"),
        pytest.param("max_edge", "around", 17, id="the edger refuses a piece from around"),
        pytest.param("mixed", "quarter", 3, id="no blade is set on the bed"),
        pytest.param("max_cut", "free", 0, id="a flitch is widened to where the throat cuts"),
        pytest.param("max_cut", "free", 1, id="nothing but a widened flitch can be sawn"),
        pytest.param("mixed", "free", 101, id="a face is wide enough to turn the log onto"),
        pytest.param("min_set", "quarter", 309, id="a cant of one layer beats one of two"),
        pytest.param("min_set", "quarter", 471, id="one thick layer beats two cants of them"),
        pytest.param("mixed", "free", 357, id="a board on edge is no thick layer"),
        pytest.param("mixed", "live", 425, id="a thin slab leaves a face to rest on"),
        pytest.param("mixed", "free", 725, id="a flitch is no thicker than its boards"),
        pytest.param("min_face", "free", 720, id="nothing but a tightened flitch can be sawn"),
    ],
)
def test_narrower_terms_lead_to_a_plan_as_good_as_any_on_a_small_grid(limit, method, seed):
    stem, products, rules = small_case(limit, method, seed)
    plan = sawn(stem, products, **rules)
    assert 0 < plan.value < plan.upper_bound + 1e-9
    assert best_sawable(stem, products, rules, plan.value) is None


def test_slabs_come_off_the_round_log_before_its_middle_is_slabbed_to_the_throat():
    stem, products, rules = small_case("slabs", "free", 104)
    plan = sawn(stem, products, **rules)
    kinds = [flitch.boards[0].product.kind for flitch in plan.logs[0].flitches]
    assert kinds[0] == kinds[-1] == "slab" != kinds[1]
    assert plan.value == pytest.approx(8.94)


def test_no_order_of_cuts_takes_the_live_edge_off_a_slab_under_a_shoulder():
    slab, plank = Product("slab", 10, 30, 1000, 1, kind="slab"), Product("plank", 20, 60, 1000, 1)
    under = Flitch(-10, 10, (Board(slab, 1, 0, 1000, -10, -40, 10, 60),))
    over = Flitch(-30, 60, (Board(plank, 1, 0, 1000, -30, 20, 60, 20),), shoulder=20)
    shape, rules = Shape(cylinder(100), Log(0, 1000, ())), Rules(method="around", max_cut=100)
    assert can_saw([under], rules, shape)
    assert not can_saw([under, over], rules, shape)


def test_thin_flitches_end_on_one_cant_where_the_method_allows_two():
    stem, products, rules = small_case("min_set", "quarter", 106)
    (log,) = sawn(stem, products, **rules).logs
    assert sum(flitch.cant for flitch in log.flitches) == 1
    assert log.value >= 4.93  # The best on the grid.


def test_boards_that_overhang_the_cant_are_among_the_patterns_tried():
    stem, products, rules = small_case("blades", "around", 9)
    plan = sawn(stem, products, **rules)
    tried = best_sawable(stem, products, rules, 0.99 * plan.value)
    assert tried.value == pytest.approx(plan.value)
    assert any(flitch.shoulder is not None for flitch in tried.flitches)


def test_thin_layers_of_a_cant_end_on_one_thick_one():
    thin = Product("thin", 20, 200, 2000, 10, place="centre")
    thick = Product("thick", 60, 200, 2000, 25, place="centre")
    # The cant has room for eleven thin layers, or for ten over waste that is thick enough.
    plan = sawn(cylinder(300, 2000), [thin, thick], method="cant", min_set=60)
    assert [board.product.name for board in plan.boards].count("thick") == 1
    assert plan.value == 105


def test_a_pattern_is_refused_only_if_no_cuts_can_saw_it():
    verdicts = Counter()
    # The last three need slabs that stop short of the boards.
    for seed in *range(150), 279, 3584, 6562:
        flitches, diameters, rules = small_pattern(seed)
        shape = Shape(Stem([0, 1000], diameters), Log(0, 1000, flitches))
        accepted = can_saw(flitches, Rules(**rules), shape)
        possible = has_an_order(flitches, *diameters, **rules)
        assert accepted or not possible, seed
        verdicts[accepted, possible] += 1
    assert min(verdicts[True, True], verdicts[False, False]) > 10


@pytest.mark.parametrize("seed", [9, 279, 3584])
def test_a_sawyer_can_follow_an_order_with_thin_slabs(seed):
    flitches, diameters, rules = small_pattern(seed)
    check_steps(Plan(Stem([0, 1000], diameters), (), Rules(**rules), (Log(0, 1000, flitches),)))


@pytest.mark.parametrize("seed", [5, 8, 13, 16, 25, 30, 55, 63, 148])
def test_a_sawyer_who_follows_the_steps_keeps_every_limit(seed):
    stem, products, rules = real_case(seed)
    plan = sawn(stem, products, **rules)
    assert plan.logs


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("limit", "values"),
    [
        ("blades", [7, 3]),
        ("min_face", [160, 260]),
        ("max_cut", [380, 330]),
        ("min_set", [40, 70]),
    ],
)
def test_a_stricter_limit_never_pays_more_than_a_looser_one_could(method, limit, values):
    rules = {"kerf": 3, "method": method, "max_edge": 60}
    plans = [sawn(LOG, BOARDS, **rules, **{limit: value}) for value in [None, *values]]
    for index, plan in enumerate(plans):
        assert 0 < plan.value <= min(looser.upper_bound for looser in plans[: index + 1]) + 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_limits_that_cannot_bind_change_nothing(method):
    idle = {"max_log": 500, "min_top": 100, "max_cut": 500, "min_set": 1, "min_face": 1}
    plan = solve(LOG, BOARDS, kerf=3, method=method, max_edge=500, blades=40, **idle)
    assert plan.logs == solve(LOG, BOARDS, kerf=3, method=method).logs
    assert plan.upper_bound == plan.value


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("blades", [4, 5])
def test_a_gang_takes_one_layer_fewer_than_it_has_blades(blades, symmetric):
    beam = Product("beam", 40, 300, 2000, 1)
    # Too thick for the edger and too thin to stand, it can come only from a cant.
    rules = {"method": "cant", "max_edge": 30, "min_face": 100, "symmetric": symmetric}
    assert len(solve(cylinder(400, 2000), [beam], **rules).boards) == 6
    plan = sawn(cylinder(400, 2000), [beam], blades=blades, **rules)
    assert plan.value == plan.upper_bound == blades - 1


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("blades", [3, 4])
def test_a_gang_saws_a_log_live_into_its_best_few_flitches(blades, symmetric):
    plan = sawn(LOG, BOARDS, kerf=3, method="live", blades=blades, symmetric=symmetric)
    assert len(plan.logs[0].flitches) == blades - 1
    assert plan.value == plan.upper_bound < solve(LOG, BOARDS, kerf=3, method="live").value


@pytest.mark.parametrize(("max_edge", "count"), [(50, 1), (49, 2), (0, 2)])
def test_what_the_edger_cannot_take_is_edged_at_the_main_kerf(max_edge, count):
    rules = {"method": "live", "kerf": 2, "edger_kerf": 10, "max_edge": max_edge}
    plan = sawn(cylinder(131, 2000), [Product("stud", 50, 59, 2000, 1)], **rules)
    assert max(len(flitch.boards) for flitch in plan.logs[0].flitches) == count


def test_logs_start_where_the_stem_fits_the_mill_and_end_above_the_least_top():
    stem = Stem([0, 10_000], [500, 200])
    # Over bark it is 470 thick at 1 m. Under bark it is 270 thick at 7 m.
    plan = sawn(stem, BOARDS, bark=10, max_log=470, min_top=270)
    assert [(log.start, log.end) for log in plan.logs] == [(1000, 3000), (3000, 5000), (5000, 7000)]
    assert plan.upper_bound == plan.value
    assert len(solve(stem, BOARDS, bark=10, max_log=470, min_top=271).logs) == 2


def test_a_log_moves_up_until_its_top_is_past_a_waist():
    stem = Stem([0, 1900, 2000, 2100, 2400], [300, 300, 200, 300, 300])
    (log,) = sawn(stem, BOARDS, min_top=280).logs
    assert log.end >= 2080 - 1e-6


@pytest.mark.parametrize(
    ("rules", "why"),
    [
        ({"max_log": 380}, "its largest log of 380 mm."),
        ({"min_top": 410, "max_cut": 430}, "its least top of 410 mm."),
        ({"method": "live", "max_cut": 90, "blades": 9}, "its widest cut of 90 mm."),
        ({"min_set": 430}, "its lowest set of 430 mm."),
        ({"method": "live", "blades": 1}, "its gang of 1 blade."),
        ({"max_log": 380, "min_top": 410}, "its largest log of 380 mm, and its least top"),
    ],
)
def test_a_mill_that_can_saw_nothing_names_the_limits_to_blame(rules, why):
    plan = solve(LOG, BOARDS, **rules)
    assert not plan.logs
    assert f"because of {why}" in plan.note


def test_a_pinned_board_stays_in_a_log_that_has_to_be_slabbed():
    rules = Rules(kerf=3, method="cant", max_cut=330)
    pins = Pins(logs=(LogPin(0, 2000, 0, (BoardPin("thin", 2000, 7, -40, 25, 100),)),))
    plan = make_plan(LOG, BOARDS, rules, pins=pins)
    assert len(pins.boards_in(plan.logs[0])) == 1
    assert plan.value > 0.9 * make_plan(LOG, BOARDS, rules).value
    check_steps(plan)
    assert "pinned board" in make_plan(LOG, BOARDS, replace(rules, max_log=410), pins=pins).note


def test_filling_the_rest_leaves_room_to_slab_the_log():
    plan = solve(LOG, BOARDS, kerf=3, method="live", max_cut=300)
    log, own = plan.logs[0], OwnPattern("mine", (Strip(140, 25, edged=True),))
    laid = lay(fill_the_rest(own, plan, log), plan, log)
    assert not laid.faults
    assert laid.log.value > 0.93 * plan.value
    check_steps(replace(plan, logs=(laid.log,)))


def test_the_bound_of_an_own_pattern_covers_a_cant_too_thin_to_stand():
    stem, products, rules = small_case("min_face", "live", 5)
    plan = solve(stem, products, **rules)
    strips = Strip(-50, 40, edged=True), Strip(0, 40, edged=True)
    own = own_plan(plan, lay(OwnPattern("slabbed first", strips), plan, plan.logs[0]))
    assert plan.upper_bound < own.value <= own.upper_bound


def test_what_was_learnt_of_a_thinner_butt_does_not_change_the_plan():
    cache, rules = Cache(), Rules(kerf=3, method="live", min_set=110)
    thin, flared = (Stem([0, 2000], [butt, 390]) for butt in (395, 640))
    plans = [make_plan(stem, BOARDS, rules, cache=cache) for stem in (thin, flared, thin)]
    assert plans[1].logs == make_plan(flared, BOARDS, rules).logs
    assert plans[0].logs == plans[2].logs
    assert plans[0].value < plans[1].value


def test_quarter_sawing_beats_live_where_upright_rings_pay():
    plain = [Product(f"plain {w}", 25, w, 2000, 500, per="m3") for w in (100, 150, 200)]
    upright = [replace(p, name=f"quarter {p.width}", value=1000, grain="quarter") for p in plain]
    live, quarter = (
        sawn(cylinder(500, 2000), plain + upright, kerf=3, method=method)
        for method in ("live", "quarter")
    )
    assert quarter.value > 1.1 * live.upper_bound
