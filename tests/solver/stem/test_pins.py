import random
from dataclasses import replace

import pytest

from lumberviz import Product
from lumberviz.model.pins import CLEARANCE, BoardPin, LogPin, Pins
from lumberviz.model.rules import Rules
from lumberviz.solver.planner import make_plan
from lumberviz.studies.comparison import by_method
from lumberviz.studies.placing import place_for
from lumberviz.studies.study import Study
from lumberviz.studies.whatif import against_price, entry_price
from tests.cases import cylinder, example, random_case
from tests.sawable import check_plan


@pytest.mark.parametrize("seed", [*range(48), 5110, 5126, 5156, 5663])
def test_pinning_the_best_plans_own_cuts_and_boards_costs_nothing(seed):
    stem, products, rules = random_case(seed)
    best, rng = make_plan(stem, products, Rules(**rules)), random.Random(seed)
    pins = Pins(cuts=tuple(log.end for log in best.logs))
    for log in best.logs[seed % 2 :: 2]:
        pins = pins.with_boards(log, rng.choice([f.boards for f in log.flitches if f.boards])[:2])
    pinned = make_plan(stem, products, Rules(**rules), pins=pins)
    check_plan(pinned.to_dict(), stem, products, **rules)
    assert pinned.value == pytest.approx(best.value)
    assert sum(len(pins.boards_in(log)) for log in pinned.logs) == len(pins) - len(pins.cuts)


@pytest.mark.parametrize("seed", range(48))
def test_a_pinned_plan_keeps_its_cuts_and_is_never_worth_more_than_the_free_one(seed):
    stem, products, rules = random_case(seed)
    best, rng = make_plan(stem, products, Rules(**rules)), random.Random(seed)
    cut, uncut = rng.randint(200, 3200), [log.end for log in best.logs[:1]]
    pinned = make_plan(stem, products, Rules(**rules), pins=Pins((cut,), tuple(uncut)))
    check_plan(pinned.to_dict(), stem, products, **rules)
    # Where logs have shapes of their own and gain by moving, only some places are tried.
    shaped = stem.oval or rules.get("short_boards") or rules.get("grid")
    sampled = stem.xs or (shaped and list(stem.diameters) != sorted(stem.diameters, reverse=True))
    assert pinned.value <= (best.upper_bound if sampled else best.value) + 1e-6
    for log in pinned.logs:
        assert not log.start < cut < log.end
        assert all(abs(log.end - height) >= CLEARANCE for height in uncut)


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
def test_a_timber_that_does_not_pay_can_be_required_of_a_log(method):
    stem, products = example("mill")
    rules = Rules(kerf=2.2, method=method)
    length = make_plan(stem, products, rules).logs[0].length
    products.append(Product("6x6", 152, 152, length, 5))
    best = make_plan(stem, products, rules)
    log, board = place_for(Study(), best, best.logs[0], len(products) - 1)
    pinned = make_plan(stem, products, rules, pins=Pins().with_boards(log, [board]))
    check_plan(pinned.to_dict(), stem, products, kerf=2.2, method=method)
    assert "6x6" in {board.product.name for board in pinned.logs[0].boards}
    assert 0.75 * best.value < pinned.value < best.value


def test_a_pinned_board_that_no_longer_fits_is_left_out_and_the_plan_says_so():
    stem, products = example("mill")
    best = make_plan(stem, products, Rules())
    pins = Pins().with_boards(best.logs[0], best.logs[0].boards[:1])
    thin = replace(stem, diameters=[diameter / 2 for diameter in stem.diameters])
    plan = make_plan(thin, products, Rules(), pins=pins)
    assert "1 pinned board" in plan.note
    assert plan.value == make_plan(thin, products, Rules()).value


def test_a_product_comes_in_just_above_its_entry_price_and_not_below():
    stem, products = example("mill")
    plan, study = make_plan(stem, products, Rules(kerf=2.2)), Study()
    used = {board.product for board in plan.boards}
    for index in [i for i, product in enumerate(products) if product not in used][::40]:
        price, _ = entry_price(study, plan, index)
        below, above = against_price(study, plan, index, [price * 0.999, price * 1.001])
        assert price >= products[index].value - 1e-6
        assert below.value == pytest.approx(plan.value)
        assert above.value > plan.value
        assert above.products[index] in {board.product for board in above.boards}


def test_a_fixed_flitch_spacing_saws_one_thickness_and_beats_no_method():
    plans = by_method(Study(), make_plan(*example("mill"), Rules(kerf=2.2)))
    assert len({board.dx for board in plans["fixed"].boards}) == 1
    assert plans["fixed"].value < plans["live"].value <= plans["free"].value


def test_a_pinned_slab_is_favoured_in_its_own_place_only():
    slab, stem = Product("slab", 20, 60, 1000, 1000, per="m3", kind="slab"), cylinder(155)
    rules = Rules(method="live", kerf=20, width_step=40)
    pins = Pins(logs=(LogPin(0, 1000, 0, (BoardPin("slab", 1000, 50, -30, 20, 60),)),))
    plan = make_plan(stem, [slab], rules, pins=pins)
    assert sorted(board.dy for board in plan.boards) == [60, 60, 140, 140]
