import random

import pytest

from lumberviz import Product
from lumberviz.model.orders.order import Job
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from tests.solver.orders.checks import filled
from tests.solver.orders.every_order import best_order

SIZES = [(40, 40), (40, 60), (40, 80), (40, 100), (60, 60), (60, 80), (80, 80)]


def small_order(seed):
    rng, products, trees = random.Random(seed), [], []
    for number, sizes in enumerate(rng.sample(SIZES, 3)):
        wanted = rng.choice([None, 1, 2, 3, 5])
        most = rng.choice([None, (wanted or 1) + rng.randrange(2)])
        length, value = rng.choice([1000, 1000, 2000]), rng.choice([0, 2, 3, 5, 7, 11])
        products.append(Product(f"p{number}", *sizes, length, value, wanted=wanted, most=most))
    costed = rng.random() < 0.4
    for number in range(rng.choice([1, 2, 3])):
        top, cost = rng.randrange(100, 170), rng.choice([2, 2, 3, 5]) if costed else None
        stem = log_stem(top, top + rng.choice([0, 10]), rng.choice([1000, 2000]))
        trees.append(Tree(str(number), stem, count=rng.choice([1, 1, 2]), cost=cost))
    return trees, products


@pytest.mark.parametrize("goal", ["value", "wood"])
@pytest.mark.parametrize("seed", [*range(7), 85])
def test_no_way_to_saw_a_small_deck_fills_its_order_better(seed, goal):
    trees, products = small_order(seed)
    plan = filled(trees, products, Job(goal), kerf=20)
    missing, outlay, value = best_order(trees, products, {"kerf": 20}, goal)
    reached = getattr(plan, plan.measure) * (goal == "wood")
    assert (plan.missing, reached, plan.value) == pytest.approx((missing, outlay, value))
    assert plan.bound <= outlay + 1e-8 if goal == "wood" else plan.bound >= value
