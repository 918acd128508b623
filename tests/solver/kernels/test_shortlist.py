import random

import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model.rules import Rules
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import oval


@pytest.mark.parametrize("seed", range(24))
def test_the_boards_that_are_traced_make_up_the_score(seed):
    rng, products = random.Random(seed), []
    for number in range(rng.choice([8, 25, 70])):
        sides = sorted(round(rng.uniform(15, 110), 1) for _ in range(2))
        products.append(Product(str(number), *sides, 3000, (sides[0] * sides[1]) ** 1.2 / 1000))
    rules = Rules(kerf=rng.choice([0, 2.2, 6]), method=rng.choice(["free", "cant"]))
    prices, diameter = Prices(Catalogue(products, rules, 0.0), products), rng.uniform(120, 300)
    section = oval(diameter, diameter * rng.choice([1, 0.85]), rng.choice([0, 30]))
    section.ellipses["centre_y"] = rng.choice([0, 9])
    pattern = saw_section(prices, section, np.zeros(1, np.int64))
    assert pattern.gain(prices) == pytest.approx(pattern.score * prices.quantum, rel=1e-8)
