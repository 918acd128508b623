from collections import Counter

import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model.orders.order import Job
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from lumberviz.solver.orders.columns import Duals, Pool
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.orders.master import Aim, Master
from lumberviz.solver.orders.steadying import Rota, SteadyMaster
from tests.solver.orders.checks import filled

TREES = [Tree(str(top), log_stem(top, top + 30, 3100), count=500) for top in range(150, 300, 15)]
PRODUCTS = [
    Product(f"{t}x{w}", t, w, 3000, t * w * (t + w) / 2e5, wanted=(w == 100) * 900, most=2500)
    for t in (25, 38, 50)
    for w in (75, 100, 150, 200)
]


@pytest.mark.parametrize("goal", ["value", "wood"])
def test_many_kinds_that_glut_their_products_come_within_a_thousandth_of_the_bound(goal):
    products = [*PRODUCTS, Product("pallet", 22, 95, 3000, 0.5, wanted=20_000)]
    plan = filled(TREES, products, Job(goal), kerf=3, trim=50)
    assert plan.missing == 0
    assert plan.gap < 0.001


def test_steadied_duals_stay_nearer_and_their_objective_is_what_known_columns_reach():
    deck = Deck(TREES, tuple(PRODUCTS), Rules(kerf=3), Job(), None)
    pool, prices = Pool(deck, None), np.array([p.value for p in PRODUCTS])
    for kind, others in enumerate(1 - np.eye(len(PRODUCTS))[: len(TREES)]):
        pool.price(kind, Duals(0 * prices, 0 * prices))
        pool.price(kind, Duals(0 * prices, prices * others))
    master = Master(pool, Aim(True, deck.counts), 50.0)
    steady, centre = SteadyMaster(master, prices), Duals(0 * prices, prices / 2)
    steady.hold(centre, 1.0)
    held, plain = steady.relaxed(), master.relaxed()
    assert abs(held.duals.less - centre.less).sum() < abs(plain.duals.less - centre.less).sum()
    best = [max(0, *(pool.columns[n].worth(held.duals) for n in own)) for own in pool.of_kind]
    charged = held.duals.less @ deck.most - held.duals.plus @ deck.needed
    assert held.objective == pytest.approx(deck.counts @ best + charged)
    steady.hold(centre, 0.0)
    assert steady.relaxed().objective == pytest.approx(plain.objective)


def test_a_kind_that_gains_is_priced_oftener_and_none_is_forgotten():
    rota, turns = Rota(range(5)), Counter()
    for _ in range(100):
        (kind,) = rota.take(1)
        rota.note(kind, 10.0 * (kind == 3))
        turns[kind] += 1
    assert turns[3] > 50
    assert len(turns) == 5
    assert rota.hoped == 10
