import math

import pytest

from lumberviz import InputError, Stem
from lumberviz.model.costs import LogPrice, Margin, log_cost
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.rules import Rules
from lumberviz.model.units import FOOT, INCH

LOG = Stem((0, 16.5 * FOOT), (17 * INCH, 17 * INCH))
MILL = Rules(bark=INCH / 2, trim=FOOT / 2)


@pytest.mark.parametrize(
    ("per", "measure"),
    [
        ("piece", 1),
        ("m3", math.pi * (8 * 0.0254) ** 2 * 16.5 * 0.3048),
        ("doyle", 0.144),
        ("scribner", 0.160),
        ("international", 0.180),
    ],
)
def test_a_log_is_bought_under_its_bark(per, measure):
    assert log_cost(LOG, MILL, LogPrice(500, per)) == pytest.approx(500 * measure)


def test_its_own_cost_comes_before_the_price_even_if_it_was_free():
    assert log_cost(LOG, MILL, LogPrice(500), 0.0) == 0
    assert log_cost(LOG, MILL, None) is None


def test_a_long_stem_is_scaled_in_even_parts():
    stem = Stem((0, 32 * FOOT), (20 * INCH, 12 * INCH))
    assert log_cost(stem, Rules(), LogPrice(1000, "doyle")) == 144 + 64


def test_a_total_has_the_margin_of_the_logs_that_have_a_cost():
    bought = TreeResult("a", value=30, count=2, cost=10, margin=Margin(30, 10, 0.5, "m3"))
    margin = total([bought, TreeResult("b", value=99)]).margin
    assert (margin.amount, margin.break_even) == (40, 60)
    assert Margin(1, 0, 0, "doyle").break_even is None


@pytest.mark.parametrize("price", [(-1, "m3"), (math.nan, "m3"), (5, "cord")])
def test_a_senseless_price_is_refused(price):
    with pytest.raises(InputError, match="log cost"):
        LogPrice(*price)
