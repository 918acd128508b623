import numpy as np
import pytest

from lumberviz import Product
from lumberviz.model import limits
from lumberviz.model.rules import Rules
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import circles_task, saw_section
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


@pytest.mark.parametrize(
    "rules", [{}, {"method": "cant"}, {"cut_cost": 0.1}, {"symmetric": True}, {"wane": 20}], ids=str
)
def test_logs_that_are_sawn_in_one_call_are_sawn_as_they_would_be_alone(rules):
    products = [Product("a", 25, 75, 3000, 1), Product("b", 50, 60, 3000, 2.5)]
    prices = Prices(Catalogue(products, Rules(kerf=2, **rules), 0.0), products)
    # More than one call has room for, and some that hold no board.
    diameters, halt = [n * 37 % 320 for n in range(150)], np.zeros(1, np.int64)
    for diameter, found in zip(diameters, circles_task(prices, halt, 0)(diameters), strict=True):
        alone = saw_section(prices, circle(diameter, None), halt)
        assert (found.score, found.bound) == (alone.score, alone.bound)
        assert found.flitches.tolist() == alone.flitches.tolist()
        assert found.boards.tolist() == alone.boards.tolist()


def test_logs_with_more_boards_between_them_than_one_call_holds_lose_none():
    products = [Product("lath", 5, 5, 3000, 1)]
    prices = Prices(Catalogue(products, Rules(kerf=0), 0.0), products)
    halt, diameters = np.zeros(1, np.int64), [2.5 * limits.BOARDS**0.5 + n for n in range(8)]
    together = circles_task(prices, halt, 0)(diameters)
    assert sum(len(found.boards) for found in together) > limits.BOARDS
    for diameter, found in zip(diameters, together, strict=True):
        assert np.array_equal(
            found.boards, saw_section(prices, circle(diameter, None), halt).boards
        )
