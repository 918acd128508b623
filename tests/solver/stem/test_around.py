"""Shoulders are searched only as far as the bucking needs."""

import random

import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver import threads
from lumberviz.solver.log import shoulder
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import search
from tests.sawable import check_plan

AROUND = Rules(method="around")


def case(seed, swell=0):
    rng, products = random.Random(seed), []
    for number in range(6):
        thickness, width = rng.uniform(20, 60), rng.uniform(65, 190)
        for length in (1000, 1500, 2000):
            price = thickness * width * length * rng.uniform(0.9, 1.1) / 1e6
            products.append(Product(f"p{number} {length}", thickness, width, length, price))
    butt = rng.uniform(290, 330)
    return Stem((0, 3000, 6000), (butt, butt - 30 + swell, butt - 70)), products


def has_shoulder(plan):
    return any(flitch.shoulder is not None for log in plan.logs for flitch in log.flitches)


@pytest.fixture
def ranges(monkeypatch):
    """An entry for each range of shoulders that is searched."""
    calls, resume = [], shoulder.resume
    monkeypatch.setattr(shoulder, "resume", lambda *given: calls.append(1) or resume(*given))
    return calls


def test_round_logs_that_lose_need_no_proof(ranges, monkeypatch):
    cases = [case(0), case(1), case(2), case(3, swell=40)]
    stepwise, few = [make_plan(*own, AROUND) for own in cases], len(ranges)
    monkeypatch.setattr(search, "in_steps", lambda _: False)
    ranges.clear()
    for plan, own in zip(stepwise, cases, strict=True):
        other = make_plan(*own, AROUND)
        assert plan.logs == other.logs
        assert plan.upper_bound == pytest.approx(other.upper_bound)
    assert few < len(ranges)
    assert any(map(has_shoulder, stepwise))


def test_bent_logs_that_are_ranked_without_shoulders_lose_next_to_nothing(monkeypatch):
    cases = [(bowed(stem, 30, 0.06), products) for stem, products in map(case, range(3))]
    ranked = [make_plan(*own, AROUND, prove=False) for own in cases]
    monkeypatch.setattr(search, "is_hoped", lambda *_: False)
    for plan, own in zip(ranked, cases, strict=True):
        check_plan(plan.to_dict(), *own, method="around")
        assert plan.value >= make_plan(*own, AROUND, prove=False).value * 0.998
    assert any(map(has_shoulder, ranked))


def test_a_bent_stem_is_sawn_around_alike_on_any_number_of_cores(monkeypatch):
    (stem, products), plans = case(5), []
    for cores in (1, 5):
        monkeypatch.setattr(threads.os, "sched_getaffinity", lambda _, n=cores: range(n), False)
        plans.append(make_plan(bowed(stem, 30, 0.06), products, AROUND, prove=False))
    assert plans[0].logs == plans[1].logs
