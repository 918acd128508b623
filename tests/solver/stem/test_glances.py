import random
from dataclasses import replace

import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import glances, search
from lumberviz.solver.stem.appraisal import Appraisal
from lumberviz.solver.stem.cache import Cache


def many_sizes(rng):
    sizes = [sorted(rng.randint(18, 120) for _ in range(2)) for _ in range(60)]
    return [
        Product(f"{n} {length}", a, b, length, (a * b) ** 1.1 * length * rng.uniform(1, 1.1) / 1e7)
        for n, (a, b) in enumerate(sizes)
        for length in (2400, 3000, 3600)
    ]


def few_sizes(rng):
    """In two lengths, of which one is twice the other, so that there are few candidates."""
    lengths = {2400: 1000, 3000: 2000}
    listed = [p for p in many_sizes(rng)[:30] if p.length in lengths]
    return [
        replace(p, length=(n := lengths[p.length]), value=p.value * n / p.length) for p in listed
    ]


@pytest.mark.parametrize(("sizes", "middles"), [(many_sizes, [270, 340]), (few_sizes, [270])])
@pytest.mark.parametrize("seed", range(6))
def test_glances_save_sawing_and_change_no_plan(seed, sizes, middles, monkeypatch):
    rng, sawn, settle = random.Random(seed), [], Appraisal.settle
    stem = Stem((0, 5000, 12_000), (330, rng.choice(middles), rng.uniform(150, 220)))
    products, rules = sizes(rng), Rules(kerf=2.5, method=["free", "cant", "live"][seed % 3])
    monkeypatch.setattr(Appraisal, "settle", lambda own, c: sawn.extend(c) or settle(own, c))
    plan, glancing = make_plan(stem, products, rules, cache=(cache := Cache())), len(sawn)
    assert make_plan(stem, products, rules, cache=cache).logs == plan.logs
    sawn.clear()
    monkeypatch.setattr(search, glances.glances_pay.__name__, lambda *_: False)
    thorough = make_plan(stem, products, rules)
    assert plan.logs == thorough.logs
    assert plan.upper_bound == pytest.approx(thorough.upper_bound)
    assert glancing < len(sawn)
