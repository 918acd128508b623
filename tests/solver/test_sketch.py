import random
from dataclasses import replace

import pytest

from lumberviz.model.rules import Rules
from lumberviz.solver.planner import make_plan
from lumberviz.solver.sketch import sketch
from tests.cases import example, random_products, random_stem
from tests.sawable import check_plan


@pytest.mark.parametrize("seed", range(8))
def test_a_sketch_can_be_sawn_and_its_bound_is_true(seed):
    rng = random.Random(seed)
    case = (random_stem(rng, swells=seed > 4), random_products(rng)) if seed else example("mill")
    rules = Rules(kerf=[2.2, 0, 3][seed % 3])
    rough, best = sketch(*case, rules), make_plan(*case, rules)
    check_plan(rough.to_dict(), *case, kerf=rules.kerf)
    assert 0.6 * best.value < rough.value <= best.value + 1e-6 <= rough.upper_bound


def test_there_is_no_sketch_of_what_it_would_get_wrong():
    stem, products = example("mill")
    assert sketch(stem, products, Rules(trim=100)) is None
    assert sketch(replace(stem, culls=[(0, 500)]), products, Rules()) is None
    assert sketch(stem, [replace(products[0], enabled=False), *products[1:]], Rules()) is None
