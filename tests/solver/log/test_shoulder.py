"""The scan of all shoulders, and their ranges, which start from each other's bounds."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.log import running, sawing, scanning, shoulder
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.section import circle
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


@pytest.mark.parametrize("rules", [*RULES[:3], {"edger_kerf": 5}, {"max_edge": 40}], ids=str)
def test_the_scan_misses_no_shoulder(rules, monkeypatch):
    def plans():
        return [make_plan(*case(seed), Rules(method="around", **rules)) for seed in range(6)]

    scanned = plans()
    monkeypatch.setattr(shoulder, "scan", lambda *_: None)
    for plan, other in zip(scanned, plans(), strict=True):
        assert (plan.value, plan.upper_bound) == pytest.approx((other.value, other.upper_bound))


@pytest.mark.parametrize("bent", [False, True])
@pytest.mark.parametrize("rules", [{}, {"wane": 20}, {"cut_cost": 0.05}, {"core": 70}], ids=str)
def test_the_scan_lies_just_above_the_best_pattern_at_each_height(bent, rules, monkeypatch):
    tasks, halt, products = [], np.zeros(1, np.int64), case(3)[1]
    monkeypatch.setattr(shoulder.Shoulders, "__init__", noting(tasks))
    stem = Stem((0, 500, 1000), (300, 295, 290))
    products[0] = replace(products[0], kind="slab")
    make_plan(bowed(stem, 15, 0.1) if bent else stem, products, Rules(method="around", **rules))
    task, tables = tasks[min(2, len(tasks) - 1)]
    slots = scanning.scan(task, -task.reach, 0, True, halt, 0)
    if rules.get("core") and not bent:
        assert slots is None
        return
    heights = sorted({*slots.edges[:-1:5], *(edge - 1 for edge in slots.edges[1::5])})
    real = [running.run(task._replace(shoulder=(h, h)), tables, 0, halt).score for h in heights]
    ratios = np.array([slots.bounds[slots.holding(height)] for height in heights]) / real
    assert ratios.min() >= 1
    assert np.median(ratios) < 1.03


@pytest.mark.parametrize("bent", [False, True])
@pytest.mark.parametrize(
    "rules",
    [
        *RULES[:3],
        {"edger_kerf": 5},
        # Some flitches are worth less than their own cut.
        {"cut_cost": 1},
        {"cut_cost": 2, "kerf": 0},
        # The boards cover more than the circle, which is all that the points are scaled for.
        {"wane": 45, "kerf": 0},
    ],
    ids=str,
)
def test_the_flitches_that_a_scan_hands_down_hold_the_best_pattern(bent, rules, monkeypatch):
    tasks, halt, rng = [], np.zeros(1, np.int64), random.Random(1)
    monkeypatch.setattr(shoulder.Shoulders, "__init__", noting(tasks))
    monkeypatch.setattr(scanning, "_MOST_PROMISING", scanning.SLOTS)
    for seed in range(4):
        stem, products = case(seed)
        stem = bowed(stem, 15, 0.1) if bent else stem
        make_plan(stem, products, Rules(method="around", **rules), prove=False)
        task, tables = tasks[-1]
        slots = scanning.scan(task, -task.reach, 0, True, halt, 0)
        assert slots.kept
        for height in (rng.randrange(-task.reach, task.reach) for _ in range(40)):
            own = task._replace(shoulder=(height, height))
            best, learnt = running.run(own, tables, 0, halt), scanning.Scanned(slots, own.shoulder)
            assert best.score <= slots.bounds[slots.holding(height)]
            found, _ = running.resume(own, tables, max(best.score - 1, 0), halt, learnt)
            assert found.score == best.score


def noting(tasks, begin=shoulder.Shoulders.__init__):
    def noted(self, task, tables, *rest):
        tasks.append((task, tables))
        begin(self, task, tables, *rest)

    return noted


@pytest.mark.parametrize("rules", [{}, {"core": 70}], ids=str)
def test_a_search_that_is_paused_finds_the_same_and_its_bounds_hold(rules, monkeypatch):
    calls, halt, saw = [], np.zeros(1, np.int64), running.saw
    monkeypatch.setattr(running, "saw", lambda *given: calls.append(1) or saw(*given))
    rules, gaps = Rules(method="around", **rules), []
    for seed in range(3):
        stem, products = case(seed)
        given = (
            Prices(Catalogue(products, rules, 0), products),
            circle(stem.widest, rules.core),
            halt,
        )
        calls.clear()
        whole, at_once, begun = sawing.saw_section(*given), len(calls), sawing.Begun()
        calls.clear()
        for tolerance in (0.05, 0.01, 0):
            found = sawing.saw_section(*given, tolerance=tolerance, begun=begun)
            assert found.score <= whole.score <= found.bound <= found.score * (1 + tolerance)
            gaps.append(found.bound - found.score)
        assert np.array_equal(found.boards, whole.boards)
        assert len(calls) == at_once
    assert any(gaps)


def test_a_shoulder_that_only_saves_the_gang_a_blade_is_within_the_bound():
    products = [Product("thin", 31, 100, 1000, 2.41), Product("thick", 50, 145, 1000, 4.86)]
    around, cant = (
        make_plan(cylinder(236), products, Rules(method=method, blades=4))
        for method in ("around", "cant")
    )
    assert cant.value < around.value <= around.upper_bound + 1e-9
