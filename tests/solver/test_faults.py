"""Small inputs on which a plausible shortcut gives a false proof."""

import pytest

from lumberviz import Stem, read_products, read_stem, solve
from lumberviz.model.errors import InputError
from lumberviz.model.units import FOOT, INCH
from tests.cases import DATA, cylinder
from tests.sawable import check_plan, strips

FAULTS = DATA / "faults"


def solved(stem, name, **rules):
    products = read_products(FAULTS / f"{name}.csv")
    plan = solve(stem, products, **rules)
    assert plan.bound >= plan.value - 1e-6
    if not any(product.per == "bf" for product in products):
        check_plan(plan.to_dict(), stem, products, **rules)
    return plan


def test_a_narrow_clear_board_moves_out_of_the_core_within_its_flitch():
    plan = solved(cylinder(260), "core-products", core=110)
    assert plan.value >= 82.16 - 1e-6
    assert plan.upper_bound == plan.value


def test_the_bound_of_an_oval_single_log_covers_every_product_length():
    plan = solved(read_stem(FAULTS / "oval-stem.csv"), "oval-products", single_log=True)
    assert plan.bound >= plan.value >= 20


@pytest.mark.parametrize("method", ["cant", "around"])
def test_a_cheap_beam_does_not_force_a_cant_on_a_list_of_slabs(method):
    slabs, both = (
        solved(cylinder(450, 3000), name, kerf=3, method=method)
        for name in ("slabs", "slabs-and-beam")
    )
    assert slabs.value == pytest.approx(352.35)
    assert both.value >= 352.35 - 1e-6


def test_free_sawing_turns_random_widths_as_a_cant_does():
    free, cant = (
        solved(cylinder(350, 3000), "planks-and-beam", kerf=3, method=method)
        for method in ("free", "cant")
    )
    assert free.value >= cant.value - 1e-6
    assert round(cant.value, 2) >= 255.97


def test_a_rounding_error_in_a_price_does_not_rip_a_wide_board():
    stem, kerf = Stem([0, 8 * FOOT], [20 * INCH] * 2), 3 / 32 * INCH
    plan = solved(stem, "oak", kerf=kerf, width_step=INCH, method="live")
    flitches = strips(plan.to_dict()["logs"][0]["boards"], 0, kerf)
    assert len(flitches) >= 8
    assert [len(flitch) for flitch in flitches] == [1] * len(flitches)


def test_tiny_products_among_large_ones_are_refused_by_the_limit_on_boards():
    products = read_products(FAULTS / "tiny-and-large.csv")
    with pytest.raises(InputError, match="100,000"):
        solve(read_stem(FAULTS / "round-stem.csv"), products)
