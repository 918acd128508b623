"""A board is left untried only where another does as well."""

import random

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.log import sawing, sawline
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.running import run


@pytest.mark.parametrize("seed", range(4))
def test_covers_lose_no_pattern(seed, monkeypatch):
    rng = random.Random(seed)

    def both_ways(task, tables, floor, halt):
        # Boards cover each other only if they are equally tall, to the last tick.
        items = task.items.copy()
        items["dy"] -= 2 * np.arange(len(items))
        found, plain = (
            run(task._replace(items=own), tables, 0, halt) for own in (task.items, items)
        )
        assert found.score == pytest.approx(plain.score, rel=1e-7)
        return found

    monkeypatch.setattr(sawing, "run", both_ways)
    for _ in range(25):
        products = [
            Product(f"{t}x{w}x{n}", t, w, n, t * w * n * rng.uniform(1, 1.5) / 1e6, **more)
            for t in (22, 38)
            for w in (50, 75, 100)
            for n in (1500, 2200, 3000)
            for more in [rng.choice([{}, {}, {}, {"wane": 20}, {"grade": "clear"}])]
        ]
        method, core = rng.choice(["free", "cant"]), rng.choice([None, None, 50])
        rules = Rules(kerf=3, short_boards=True, method=method, core=core)
        butt = rng.uniform(150, 260)
        stem = Stem((0, 1500, 3000), (butt, butt - 22, butt - 45))
        stem = rng.choice([stem, bowed(stem, rng.uniform(5, 40), rng.choice([0, 0.08]))])
        prices = Prices(Catalogue(products, rules, 0.0), products)
        line = sawline.fit(stem, (0, 3000), prices, lambda: None)
        line.best_turn(prices, np.zeros(1, np.int64), [rng.choice([0, 90, 30])])
