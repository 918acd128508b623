"""Edging many widths at once gives what trying every chain, one width at a time, does."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem
from lumberviz.model.fit import Fit
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.patterns import chains
from lumberviz.model.patterns.candidates import Candidates, Piece, sizes
from lumberviz.model.patterns.chains import best_chain
from lumberviz.model.plan import Log, Plan
from lumberviz.model.rules import Rules


@pytest.mark.parametrize("seed", range(60))
def test_no_chain_gains_more_than_the_best(seed):
    rng, links = random.Random(seed), []
    for _ in range(7):
        size, first = rng.randint(15, 50), rng.choice([0, rng.uniform(0, 70)])
        links.append((size, size * rng.uniform(0.8, 1.2), first, first + rng.uniform(0, 90)))
    feet = [(rng.uniform(-5, 30), rng.uniform(0, 20)) for _ in range(3)]

    def most(free):
        fitting = (link for link in links if link[3] >= free)
        return max((g + most(max(free, first) + s + 3) for s, g, first, _ in fitting), default=0)

    foot, chain = best_chain(np.array(links).T, np.array(feet).T, 3)
    free, gained = feet[foot]
    for start, column in chain:
        size, gain, first, last = links[column]
        assert max(free, first) - 1e-9 <= start <= last
        free, gained = start + size + 3, gained + gain
    assert gained == pytest.approx(max(gain + most(height) for height, gain in feet))


@pytest.mark.parametrize("seed", range(4))
def test_sifting_a_crowd_of_chains_changes_nothing(seed, monkeypatch):
    rng, sizes = random.Random(seed), np.arange(60.0, 400)
    ends = [(rng.uniform(0, 9), rng.uniform(600, 609)) for _ in range(3)]
    rates = 1, 1 + rng.uniform(0, 0.01) * sizes / 400, rng.uniform(0.99, 1)
    links = np.hstack(
        [
            [sizes + 0.3 * n, sizes * rate, 0 * sizes + low, high - sizes]
            for n, ((low, high), rate) in enumerate(zip(ends, rates, strict=True))
        ]
    )
    sift, crowds, feet = chains._unbeaten, [], np.array([[-math.inf], [0.0]])

    def watched(ends, gains, bins):
        kept = sift(ends, gains, bins)
        every = np.array([ends, gains, np.arange(len(ends))])
        crowds.append(np.array_equal(chains._front(every[:, kept]), chains._front(every)))
        return kept

    monkeypatch.setattr(chains, "_unbeaten", watched)
    best_chain(links, feet, 3)
    assert crowds
    assert all(crowds)


ROUND = Stem((0, 4000), (340, 300))
NOTCHED = [(-160, -150), (150, -160), (160, 150), (0, 160), (-70, 30), (-40, 150), (-150, 140)]
DEMANDS = [
    (ROUND, {}),
    (ROUND, {"grain": "quarter"}),
    (ROUND, {"grain": "flat", "width": 15}),
    (ROUND, {"heart": "free"}),
    (replace(ROUND, marks=(Check((0, 0), (-90, 60)), BadFace(250, 30))), {}),
    (replace(ROUND, outline=NOTCHED), {}),
]


@pytest.mark.parametrize(("stem", "demands"), DEMANDS)
@pytest.mark.parametrize("seed", range(16))
def test_widths_tried_at_once_fit_where_they_do_one_by_one(seed, stem, demands, monkeypatch):
    rng = random.Random(seed)
    on = {"wane": 20, "core": 60, "symmetric": True, "short_boards": True, "cut_cost": 0.1}
    rules = Rules(kerf=3, width_step=5, **{k: v for k, v in on.items() if rng.random() < 0.4})
    wide = Product("wide", 25, 60, 4000, 300, per="m3", kind="random")
    wide = replace(wide, **demands)
    products = wide, replace(wide, name="clear", grade="clear", length=1900, value=500)
    log = Log(0, 4000, ())
    fit = Fit(Plan(stem, products, rules, (log,), 0), log)
    low, thick = rng.uniform(-100, 0), rng.choice([25, 130])
    taken = ((40, 60),) * rng.randint(0, 1)
    piece = Piece(0, low, low + thick, 3, (-120, 200), taken, ripped=thick > 25)

    def items():
        return sorted(Candidates(fit, piece, products).table[:6].T.round(6).tolist())

    at_once = items()
    monkeypatch.setattr("lumberviz.model.patterns.candidates._MANY", math.inf)
    monkeypatch.setattr("lumberviz.model.patterns.candidates.sizes", _one_by_one)
    assert at_once or demands
    assert at_once == items()


def _one_by_one(product, piece, width_step):
    for thick, least, step in sizes(product, piece, width_step):
        for size in np.arange(least, 400, step).tolist() if step else [least]:
            yield thick, size, 0.0
