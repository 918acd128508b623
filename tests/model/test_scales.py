import pytest

from lumberviz import Product, solve
from lumberviz.model.scales import international
from lumberviz.model.units import FOOT, INCH
from lumberviz.reports.recovery import board_feet
from tests.cases import cylinder


@pytest.mark.parametrize(
    ("inches", "row"),
    [
        (3, [0, 0, 0, 0, 0, 0, 0]),
        (4, [0, 5, 5, 5, 5, 5, 10]),
        (5, [0, 5, 5, 5, 10, 10, 15]),
        (6, [0, 5, 10, 10, 15, 20, 25]),
    ],
)
def test_a_small_log_scales_at_least_five_by_international(inches, row):
    assert [international(inches, feet) for feet in (0, 4, 8, 10, 12, 16, 20)] == row


@pytest.mark.parametrize(
    ("thickness", "nominal", "feet"),
    [
        (0.5, None, 4),
        (19 / INCH, None, 4),
        (1, None, 4),
        (1.25, None, 5),
        (1.125, 0.75, 4),
        (0.875, 1.25, 5),
    ],
)
def test_stock_under_an_inch_is_priced_as_an_inch(thickness, nominal, feet):
    sizes = "board", thickness * INCH, 6 * INCH, 8 * FOOT
    for per, price in (("bf", 2), ("mbf", 2000)):
        product = Product(*sizes, price, per=per, nominal_thickness=nominal and nominal * INCH)
        assert product.piece_value() == pytest.approx(2 * feet)


def test_thin_stock_priced_by_the_cubic_metre_is_sold_as_it_is():
    assert Product("lath", 19, 100, 4000, 1000, per="m3").piece_value() == pytest.approx(7.6)


@pytest.mark.parametrize("kind", ["board", "random"])
def test_the_tally_of_thin_stock_is_its_surface_and_agrees_with_its_price(kind):
    thin = Product("thin", INCH / 2, 4 * INCH, 12 * FOOT, 3, per="bf", kind=kind)
    plan = solve(cylinder(8 * INCH, 12 * FOOT), [thin])
    surface = sum(board.width / INCH for board in plan.boards)
    assert board_feet(plan) == pytest.approx(surface)
    assert surface > 0
    assert plan.value == pytest.approx(3 * surface)
