"""An own pattern beside the best: it wins only outside the method, and then says so."""

import random
from dataclasses import replace

import pytest

from lumberviz import solve
from lumberviz.model.methods import METHODS
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import beyond_method, own_plan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.units import Units
from lumberviz.reports.patterns import beside_best
from lumberviz.solver.filling import fill_the_rest
from tests.model.patterns.test_laying import BOARD, PLANK, disturbed, on_log, typed
from tests.solver.test_laws import any_case


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(6))
def test_no_pattern_within_the_method_beats_the_bound(seed, method):
    (stem, products, rules, _), rng = any_case(seed), random.Random(seed)
    best = solve(stem, products, **rules | {"method": method})
    for log in best.logs[:1]:
        own = OwnPattern.of(log)
        afresh = OwnPattern(strips=[s._replace(boards=(), edged=True) for s in own.strips])
        drawn = [OwnPattern(), disturbed(own, rng), typed(best, rng)]
        for pattern in (afresh, *(fill_the_rest(each, best, log) for each in drawn)):
            check_bound(best, lay(pattern, best, log, any_length=True))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_no_cant_of_dear_centre_boards_beats_the_bound_within_the_method(seed, method):
    rng = random.Random(seed)
    products = replace(PLANK, place="centre"), replace(BOARD, value=rng.uniform(0.5, 2))
    for pattern in ("100(4*50)", "25, 100(4*50), 25", "210(3*50)"):
        check_bound(*on_log(pattern, products, rng.uniform(270, 330), method=method))


def check_bound(best, laid):
    plan = own_plan(best, laid)
    assert plan.value <= plan.upper_bound + 1e-6
    if plan.value > best.upper_bound + 1e-6:
        assert beyond_method(best, laid.log)
        assert "outside the method" in plan.note


def test_a_cant_with_boards_side_by_side_that_beats_the_best_is_said_to_lie_outside_the_method():
    products = replace(PLANK, place="centre"), replace(BOARD, value=1)
    best, laid = on_log("210(3*50)", products)
    plan = own_plan(best, laid)
    assert plan.value > best.upper_bound
    assert "outside the method" in plan.note
    assert "side by side" in plan.note
    assert "best by this method" in beside_best(plan, Units())
    assert not own_plan(best, lay(OwnPattern.of(best.logs[0]), best, best.logs[0])).outside
