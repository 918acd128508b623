"""What one log with short boards shows of another."""

import random

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.solver.stem.appraisal import ShapedLogs
from lumberviz.solver.stem.cache import Cache
from lumberviz.solver.stem.candidates import list_candidates
from lumberviz.solver.stem.problem import set_up
from lumberviz.solver.stem.short import ShortLogs
from lumberviz.solver.threads import Threads


def case(seed):
    rng = random.Random(seed)
    noise = 25 * (seed % 2)
    heights = range(0, 5001, 500)
    stem = Stem(heights, [190 - z / 50 + rng.uniform(-noise, noise) for z in heights])
    products = [
        Product(f"{t}x{w}x{n}", t, w, n, t * w * n * rng.uniform(1, 1.5) / 1e6, wane=wane)
        for t, w in ((25, 50), (40, 90))
        for n, wane in ((800, 0), (1200, rng.choice((0, 20))), (2000, 0))
        if n == 2000 or rng.random() < 0.85
    ]
    more = [{}, {"trim": 100}, {"crosscut": 20}, {"cut_cost": 0.1}]
    more += [{"method": "around" if seed > 9 else "cant"}]
    return stem, products, Rules(kerf=3, short_boards=True, **more[seed % 5])


@pytest.mark.parametrize("how", ["settle", "tighten"])
@pytest.mark.parametrize("seed", [*range(10), 14, 19])
def test_no_log_gains_more_than_other_logs_show_that_it_can(seed, how):
    stem, products, rules = case(seed)
    with Threads() as threads:
        problem = set_up(stem, products, rules, Cache(), threads)
        lengths = [curve.length + rules.trim for curve in problem.curves]
        candidates = list_candidates((0, 5000), lengths, rules.crosscut, step=(0, 400))
        real, every = ShapedLogs(problem, candidates), range(len(candidates.starts))
        real.settle(every)
        lowered = 0
        for sawn in every:
            logs = ShortLogs(problem, candidates)
            before = logs.bounds.copy()
            getattr(logs, how)([sawn])
            assert np.all(logs.bounds >= real.gains * (1 - 1e-9))
            lowered += (logs.bounds < before)[~logs.known].sum()
    assert lowered
