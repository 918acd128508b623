import pytest

from lumberviz import InputError, Product, Stem, solve
from lumberviz.model.products import every_size
from lumberviz.model.units import FOOT, INCH, Units


@pytest.mark.parametrize(
    ("per", "price", "value"),
    [("piece", 7, 7), ("ft", 0.5, 6), ("m", 1, 3.6576), ("bf", 1.5, 12), ("mbf", 500, 4)],
)
def test_a_two_by_four_is_priced_at_its_nominal_size(per, price, value):
    nominal = {"nominal_thickness": 2 * INCH, "nominal_width": 4 * INCH}
    product = Product("2x4", 1.625 * INCH, 3.75 * INCH, 12 * FOOT, price, per=per, **nominal)
    assert product.piece_value() == pytest.approx(value)


def test_a_random_width_is_priced_by_its_own_volume():
    product = Product("oak", 25, 100, 2000, 1000, per="m3", kind="random")
    assert product.piece_value(180) == pytest.approx(9)


def test_lists_of_sizes_fill_a_table_with_an_allowance_for_shrinkage():
    products = every_size([25, 50], [100, 150, 100], [3000], 2, 300, "m3", Units())
    assert [p.name for p in products] == ["25×100×3", "25×150×3", "50×100×3", "50×150×3"]
    assert (products[0].thickness, products[0].width) == (27, 102)
    assert products[0].piece_value() == pytest.approx(2.25)


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ((0, 100, 3000, 1), "thickness must be more than zero"),
        ((25, -1, 3000, 1), "width -1 mm is negative"),
        ((25, 100, 3, 1), "length 3 mm is below the limit of 10 mm; is the unit right"),
        ((25, 100, 3000, -1), "value -1 is negative"),
        ((25, 100, 3000, float("inf")), "value inf is not a finite number"),
    ],
)
def test_an_impossible_product_is_refused(sizes, message):
    with pytest.raises(InputError, match=message):
        Product("p", *sizes)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"wane": 51}, "wane 51% is not between 0% and 50%"),
        ({"bark": 200}, "leaves no wood"),
        ({"trim": -5}, "trim -5 mm is negative"),
        ({"grid": 0.0001}, "below the limit of 0.01 mm"),
        ({"method": "radial"}, "not one of free, live, cant, around, quarter"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(rules, message):
    with pytest.raises(InputError, match=message):
        solve(Stem([0, 4000], [300, 200]), [Product("p", 25, 100, 3000, 1)], **rules)
