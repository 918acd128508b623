import random

import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model.rules import Rules
from lumberviz.solver.log import sawing
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.running import run
from lumberviz.solver.log.section import circle, circles, oval


def _prices(rng: random.Random, lengths: int) -> Prices:
    digits, products = rng.choice([0, 0, 1, 3]), []
    for number in range(rng.randint(1, 25)):
        sides = sorted(round(rng.uniform(8, 130), digits) for _ in range(2))
        value = sides[0] * sides[1] * rng.uniform(0.7, 1.3)
        for length in range(3000, 3000 - 500 * lengths, -500):
            products.append(Product(f"{number} {length}", *sides, length, value))
            value *= rng.uniform(0.6, 1.05) if lengths > 1 else 1
    rules = Rules(
        kerf=rng.choice([0, 2.2, 3, 3.175, 25]),
        edger_kerf=rng.choice([None, 4.1]),
        method=rng.choice(["free", "free", "live", "cant"]),
        grid=rng.choice([None, None, None, 1.0]),
    )
    return Prices(Catalogue(products, rules, 0.0), products)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("berths", [1, 3])
def test_a_survey_loses_no_pattern(seed: int, berths: int, monkeypatch: pytest.MonkeyPatch) -> None:
    rng, halt = random.Random(seed), np.zeros(1, np.int64)

    def both_ways(task, tables, floor, halt):  # type: ignore[no-untyped-def]
        # A log whose halves are not known to mirror is not surveyed.
        plain = run(task._replace(halves_mirror=False), tables, floor, halt)
        found = run(task, tables, floor, halt)
        assert plain
        assert found
        # These are all equal, unless the plain search ran out of rounds.
        assert plain.score <= found.score <= found.bound <= plain.bound or not len(plain.boards)
        return found

    monkeypatch.setattr(sawing, "run", both_ways)
    for _ in range(150 // berths):
        prices, pieces = _prices(rng, berths), rng.randint(1, 4)
        piece, rules = rng.choice(prices.products), prices.catalogue.rules
        # A stack that fits exactly is the first to be lost to rounding.
        snug = np.hypot(piece.width, pieces * (piece.thickness + rules.kerf) - rules.kerf)
        diameter = rng.choice([float(snug), rng.uniform(30, 420)])
        section = rng.choice([circle(diameter, None), oval(diameter, diameter * 0.9, 0.0)])
        if berths > 1:
            section = circles([diameter + rng.choice([0, -9, -2, 25]) for _ in range(berths)], None)
        sawing.saw_section(prices, section, halt)
