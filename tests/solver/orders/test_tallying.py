import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model.orders.order import Job
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from lumberviz.solver.orders.columns import Duals, Pool
from lumberviz.solver.orders.deck import Deck
from lumberviz.solver.orders.tallying import tally


@pytest.mark.parametrize("moved", [1, 5])
def test_a_change_to_a_tally_comes_to_what_a_fresh_one_does(moved):
    products = (
        Product("plank", 50, 150, 3000, 9.0, most=10),
        Product("batten", 25, 50, 3000, 0.5, wanted=200),
    )
    trees = [Tree("A", log_stem(240, 270, 3100), count=5)]
    pool, nothing = Pool(Deck(trees, products, Rules(kerf=3), Job(), None), None), np.zeros(2)
    planks, _ = pool.price(0, Duals(nothing, nothing))
    battens, _ = pool.price(0, Duals(nothing, np.array([9.0, 0.0])))
    before = tally(pool, {planks: 5})
    changed = tally(pool, {planks: -moved, battens: moved}, before)
    fresh = tally(pool, {planks: 5 - moved, battens: moved})
    assert before.made[0] > 10
    assert changed.missing == fresh.missing < before.missing
    assert (changed.value, changed.outlay) == pytest.approx((fresh.value, fresh.outlay))
    assert changed.earned == pytest.approx(fresh.earned)
    assert before.pieces == tally(pool, {planks: 5}).pieces
