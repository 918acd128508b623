"""The ranges of a shoulder, which start from each other's bounds."""

import random

import pytest

from lumberviz import Product
from lumberviz.model.rules import Rules
from lumberviz.solver.log import running, shoulder
from lumberviz.solver.planner import make_plan
from tests.cases import cylinder

RULES = [{}, {"wane": 20}, {"cut_cost": 0.01}, {"core": 70}]


def case(seed):
    rng, products = random.Random(seed), []
    for number in range(7):
        thickness, width = rng.uniform(20, 60), rng.uniform(65, 190)
        price = thickness * width * rng.uniform(0.8, 1.2) / 1000
        grade = "clear" if number % 2 else ""
        products.append(Product(f"p{number}", thickness, width, 1000, price, grade=grade))
    return cylinder(rng.uniform(220, 320)), products


def afresh(task, tables, floor, halt, _learnt):
    return running.run(task._replace(bequeaths=False), tables, floor, halt), None


@pytest.mark.parametrize("rules", RULES, ids=str)
def test_ranges_that_inherit_their_bounds_miss_no_shoulder(rules, monkeypatch):
    def plans(method):
        return [make_plan(*case(seed), Rules(method=method, **rules)) for seed in range(4)]

    inherited = plans("around")
    assert any(a.value > b.value + 1e-6 for a, b in zip(inherited, plans("cant"), strict=True))
    monkeypatch.setattr(shoulder, "resume", afresh)
    for plan, other in zip(inherited, plans("around"), strict=True):
        assert (plan.value, plan.upper_bound) == pytest.approx((other.value, other.upper_bound))


def test_a_shoulder_is_found_on_a_coarse_grid_too():
    def gain(seed):
        around, cant = (make_plan(*case(seed), Rules(method=m, grid=5)) for m in ("around", "cant"))
        return around.value - cant.value

    assert any(gain(seed) > 1e-6 for seed in range(12))
