import random
from dataclasses import replace

import pytest

from lumberviz import Product, Stem
from lumberviz.model.errors import Cancelled
from lumberviz.model.rules import Rules
from lumberviz.solver.log.sawing import circles_task
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import cache as caches
from lumberviz.solver.stem import search
from lumberviz.solver.stem.cache import Cache
from tests.cases import cylinder, example, random_case
from tests.sawable import check_plan

RULES = Rules(kerf=2.2)


def nudged(stem, rng):
    diameters = list(stem.diameters)
    diameters[rng.randrange(len(diameters))] += rng.uniform(0, 15)
    return replace(stem, diameters=diameters)


@pytest.fixture
def sawn(monkeypatch):
    """The length of every log that is sawn or glanced at, with its diameter and its floor."""
    logs = []

    def counting(prices, halt, floor):
        saw, length = circles_task(prices, halt, floor), prices.catalogue.length
        return lambda own: logs.extend((length, (d, floor)) for d in own) or saw(own)

    monkeypatch.setattr("lumberviz.solver.stem.circles.circles_task", counting)
    return logs


@pytest.mark.parametrize("seed", range(12))
def test_the_cache_never_changes_a_plan(seed):
    stem, products, rules = random_case(seed) if seed else (*example("mill"), {"kerf": 2.2})
    rng, cache = random.Random(seed), Cache()
    for _ in range(5):
        stem = nudged(stem, rng)
        again = make_plan(stem, products, Rules(**rules), cache=cache)
        assert again.logs == make_plan(stem, products, Rules(**rules)).logs


def test_after_one_price_changes_only_that_length_is_sawn_again(sawn):
    (stem, products), cache = example("mill"), Cache()
    used = make_plan(stem, products, RULES, cache=cache).boards[0].product
    before = set(sawn)
    sawn.clear()
    dearer = [replace(p, value=p.value * 1.05) if p is used else p for p in products]
    make_plan(stem, dearer, RULES, cache=cache)
    assert {length for length, _ in before.intersection(sawn)} == {used.length}


def test_the_same_stem_again_saws_nothing(sawn):
    case, cache = example("mill"), Cache()
    make_plan(*case, RULES, cache=cache)
    assert sawn
    sawn.clear()
    make_plan(*case, RULES, cache=cache)
    assert not sawn


def test_the_cache_stays_within_its_bounds(monkeypatch):
    for name, size in {"CATALOGUES": 3, "PATTERNS": 5, "STEPS": 4}.items():
        monkeypatch.setattr(caches, name, size)
    (stem, products), cache, rng = example("cone-4m"), Cache(), random.Random(1)
    for kerf in [1, 2, 3, *[4] * 12]:
        stem = nudged(stem, rng)
        plan = make_plan(stem, products, Rules(kerf=kerf), cache=cache)
    assert (len(cache.curves), len(cache.patterns)) == (3, 5)
    assert plan.logs == make_plan(stem, products, Rules(kerf=4)).logs


@pytest.mark.parametrize("patience", [0, 1, 3, 6])
def test_a_cancelled_solve_stops_and_leaves_a_sound_cache(patience):
    case, cache, polls = example("mill"), Cache(), iter(range(10**9))
    with pytest.raises(Cancelled):
        make_plan(*case, RULES, cache=cache, cancelled=lambda: next(polls) >= patience)
    assert make_plan(*case, RULES, cache=cache).logs == make_plan(*case, RULES).logs


def test_a_long_solve_reports_sawable_plans_on_its_way(monkeypatch):
    monkeypatch.setattr(search, "_REPORT_SECONDS", 0)
    stem, products = example("mill")
    stem, early = Stem(stem.heights, stem.diameters, [d * 0.9 for d in stem.diameters]), []
    best = make_plan(stem, products, RULES, progress=lambda done, plan: early.append((done, plan)))
    assert early[-1][1].value > 0.9 * best.value
    for done, plan in early[:: len(early) // 5 + 1]:
        assert 0 <= done <= 1
        assert plan.value <= best.value
        check_plan(plan.to_dict(), stem, products, kerf=2.2)


@pytest.mark.parametrize("seed", range(12))
def test_what_was_learnt_at_other_prices_never_changes_a_plan(seed):
    stem, products, rules = random_case(seed) if seed else (*example("mill"), {"kerf": 2.2})
    rng, cache = random.Random(seed), Cache()
    for _ in range(4):
        factors = [rng.choice([1, 1, 1, 0, 0.9, 1.1]) for _ in products]
        priced = [replace(p, value=p.value * f) for p, f in zip(products, factors, strict=True)]
        again = make_plan(stem, priced, Rules(**rules), cache=cache)
        fresh = make_plan(stem, priced, Rules(**rules))
        assert again.logs == fresh.logs
        assert again.upper_bound >= fresh.value


def test_what_fits_survives_a_change_of_all_prices(sawn):
    (stem, products), cache = example("mill"), Cache()
    plan = make_plan(stem, products, RULES, cache=cache)
    first = len(sawn)
    dearer = [replace(p, value=p.value * 1.5) for p in products]
    assert [p.identity for p in dearer] == [p.identity for p in products]
    assert make_plan(stem, dearer, RULES, cache=cache).value == pytest.approx(1.5 * plan.value)
    assert len(sawn) - first <= 2 * len(plan.logs) < first / 2


def test_a_solve_of_many_lengths_can_be_cancelled_while_it_sets_up():
    products = [Product(str(n), 50, 100, 1000 + n, 1) for n in range(1500)]
    cache, polls = Cache(), iter(range(10**9))
    with pytest.raises(Cancelled):
        make_plan(
            cylinder(200, 3000),
            products,
            Rules(short_boards=True),
            cache=cache,
            cancelled=lambda: next(polls) >= 5,
        )
    assert len(cache.curves) <= 5
