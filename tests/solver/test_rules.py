import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.units import INCH
from tests.cases import cylinder, example
from tests.sawable import check_plan

SQUARE = Product("square", 100, 100, 1000, 10)


def test_a_waist_in_mid_log_limits_the_pattern():
    assert solve(Stem([0, 500, 1000], [150, 142, 150]), [SQUARE]).value == 10
    assert solve(Stem([0, 500, 1000], [150, 141, 150]), [SQUARE]).value == 0


def test_wood_that_pays_nothing_is_skipped():
    (log,) = solve(Stem([0, 700, 1700, 2400], [50, 141.5, 141.5, 0]), [SQUARE]).logs
    assert log.start == pytest.approx(700, abs=1)


def test_a_kerf_is_not_rounded():
    planks = [Product("plank", 28.9, 80, 1000, 1)]
    assert solve(cylinder(100), planks, kerf=2.2).value == 2
    assert solve(cylinder(100), planks, kerf=2.201).value == 1


def test_boards_that_fit_exactly_in_inches_fit_with_no_kerf_beyond_the_last():
    # Three boards of 1 7/8 and two kerfs of 3/16 make the 6 of a 6-8-10 triangle.
    board = Product("board", 1.875 * INCH, 8 * INCH, 1000, 1)
    assert solve(cylinder(10 * INCH), [board], kerf="3/16in").value == 3


def test_trim_and_crosscuts_take_their_length():
    assert solve(cylinder(150, 2105), [SQUARE], trim=50, crosscut=5).value == 20
    assert solve(cylinder(150, 2104), [SQUARE], trim=50, crosscut=5).value == 10


def test_a_stem_that_merely_leans_is_worth_what_it_is_upright():
    stem, products = example("mill")
    xs, ys = ([slope * height for height in stem.heights] for slope in (0.03, -0.011))
    leaning = Stem(stem.heights, stem.diameters, None, xs, ys)
    plan = solve(leaning, products, kerf=2.2)
    check_plan(plan.to_dict(), leaning, products, kerf=2.2)
    assert plan.value == solve(stem, products, kerf=2.2).value


def test_an_oval_log_is_turned_so_that_its_board_fits():
    plank = [Product("plank", 40, 180, 1000, 1)]
    for diameters in [(200, 100), (100, 200)]:
        stem = Stem([0, 1000], *([d, d] for d in diameters))
        assert solve(stem, plank, method="live").value == 1


def test_short_boards_come_from_the_taper():
    products = [Product("long", 100, 100, 3000, 100), Product("short", 20, 60, 1000, 1)]
    stem = Stem([0, 3000], [230, 142])
    plan = solve(stem, products, short_boards=True)
    check_plan(plan.to_dict(), stem, products, short_boards=True)
    assert plan.value > solve(stem, products).value == 100


def test_a_poor_top_is_sold_as_roundwood():
    stem = Stem([0, 1000, 2000], [200, 200, 150])
    plan = solve(stem, [Product("big", 140, 140, 1000, 50), SQUARE], roundwood=500)
    assert plan.roundwood == ((1000, 2000),)
    assert plan.value == pytest.approx(50 + 500 * stem.volume(1000, 2000))


def test_of_two_equal_plans_the_one_with_fewer_cuts_is_taken():
    half = Product("half", 50, 100, 1000, 5)
    for products in ([half, SQUARE], [SQUARE, half]):
        assert [board.product for board in solve(cylinder(142), products).boards] == [SQUARE]


def test_a_cost_per_cut_can_outweigh_a_better_price():
    products = [Product("half", 50, 100, 1000, 5.2), SQUARE]
    assert len(solve(cylinder(142), products).boards) == 2
    assert len(solve(cylinder(142), products, cut_cost=1).boards) == 1


def test_a_product_that_is_switched_off_is_not_sawn():
    dear = Product("dear", 100, 100, 1000, 99, enabled=False)
    assert solve(cylinder(142), [dear, SQUARE]).value == 10


@pytest.mark.parametrize(
    ("stem", "why"),
    [
        (cylinder(300, 900), "needs a log of 1 m"),
        (cylinder(100), "needs a diameter of 141 mm"),
        (cylinder(38, 28_000), "Is the unit of its diameters right?"),
        (Stem([0, 2000], [300, 300], culls=[(0, 2000)]), "marked as cull"),
        (Stem([0, 2000], [200, 0]), "nowhere thick enough for long enough"),
    ],
)
def test_a_stem_that_nothing_fits_is_worth_nothing_and_says_why(stem, why):
    plan = solve(stem, [SQUARE])
    assert plan.value == 0
    assert why in plan.note
