import random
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
from lumberviz.solver.orders.reworking import mended
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import tally


@pytest.mark.parametrize("seed", range(4))
def test_a_large_deck_is_mended_from_the_one_log_that_holds_the_missing_piece(seed):
    trees = [Tree(str(n), log_stem(150 + n / 10, 170, 2000)) for n in range(100)]
    trees.append(Tree("long", log_stem(150, 170, 3000)))
    products = Product("short", 50, 100, 2000, 5), Product("long", 50, 100, 3000, 1, wanted=1)
    pool, none = Pool(Deck(trees, products, Rules(), Job(), None), None), np.zeros(2)
    choice = Counter(pool.price(kind, Duals(none, none))[0] for kind in range(101))
    pool.price(100, Duals(np.array([0.0, 50.0]), none))
    assert tally(pool, choice).missing == 1
    choice = mended(OrderSearch(pool, lambda: None), choice, 0, random.Random(seed))
    assert tally(pool, choice).missing == 0
