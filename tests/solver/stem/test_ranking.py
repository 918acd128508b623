"""Bent logs with short boards, of which few are sawn in full."""

import random

import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver import threads
from lumberviz.solver.log import sawline
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import ranking, search
from lumberviz.solver.stem.cache import Cache
from tests.sawable import check_plan


def case(seed):
    rng = random.Random(seed)
    heights = range(0, 4501, 900)
    straight = Stem(heights, [230 - z / 50 + rng.uniform(-5, 5) for z in heights])
    products = [
        Product(f"{t}x{w}x{n}", t, w, n, t * w * n * rng.uniform(1, 1.3) / 1e6)
        for t, w in ((25, 50), (30, 120), (45, 90))
        for n in (900, 1300, 2000)
    ]
    more = [{}, {"trim": 50}, {"method": "cant"}, {"crosscut": 8}][seed % 4]
    stem = bowed(straight, rng.uniform(20, 80), 0.06 * (seed % 2))
    return stem, products, {"kerf": 3, "short_boards": True, **more}


@pytest.mark.parametrize("seed", range(4))
def test_ranking_loses_next_to_nothing_for_a_fraction_of_the_sawing(seed, monkeypatch):
    (stem, products, rules), sawn, saw = case(seed), [], sawline.saw_section
    monkeypatch.setattr(sawline, "saw_section", lambda *a: sawn.append(1) or saw(*a))
    monkeypatch.setattr(search, "refined", lambda _, __, logs, ___: logs)
    plan, few = make_plan(stem, products, Rules(**rules), prove=False), len(sawn)
    check_plan(plan.to_dict(), stem, products, **rules)
    monkeypatch.setattr(search, "is_ranked", lambda *_: False)
    assert plan.value >= 0.995 * make_plan(stem, products, Rules(**rules), prove=False).value
    assert len(sawn) - few > 2 * few


def test_the_same_logs_are_sawn_on_any_number_of_cores_and_with_any_cache(monkeypatch):
    (stem, products, rules), cache, rounds = case(1), Cache(), []
    tighten, plans = ranking.RankedLogs.tighten, set()
    monkeypatch.setattr(
        ranking.RankedLogs, "tighten", lambda *a: rounds[-1].append(a[1]) or tighten(*a)
    )
    for cores in (1, 5):
        monkeypatch.setattr(threads.os, "sched_getaffinity", lambda _, n=cores: range(n), False)
        rounds.append([])
        plans.add(make_plan(stem, products, Rules(**rules), cache=cache, prove=False).logs)
    assert len(plans) == 1
    assert rounds[0] == rounds[1] != []


def test_the_winners_are_tried_with_a_shoulder(monkeypatch):
    monkeypatch.setattr(search, "refined", lambda _, __, logs, ___: logs)
    stem, products, rules = case(0)
    cant, around = (
        make_plan(stem, products, Rules(**rules, method=method), prove=False)
        for method in ("cant", "around")
    )
    check_plan(around.to_dict(), stem, products, **rules, method="around")
    assert around.value > cant.value
