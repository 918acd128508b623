import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model.rules import Rules
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circle, oval


@pytest.mark.parametrize("grain", ["", "quarter"])
@pytest.mark.parametrize("rules", [{}, {"method": "around"}, {"cut_cost": 0.1}, {"grid": 2}])
def test_a_section_owes_nothing_to_those_sawn_before(rules, grain):
    products = [
        Product("a", 25, 75, 3000, 1),
        Product("b", 50, 60, 3000, 2.5, "clear", grain=grain),
    ]
    catalogue = Catalogue(products, Rules(kerf=2, core=50, **rules), 0.0)
    used, halt = Prices(catalogue, products), np.zeros(1, np.int64)
    for section in (circle(120, None), circle(201, None), circle(190, 50), oval(200, 150, 0)):
        later, first = (saw_section(p, section, halt) for p in (used, Prices(catalogue, products)))
        assert (later.score, later.boards.tolist()) == (first.score, first.boards.tolist())
