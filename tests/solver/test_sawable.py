import copy
import random

import pytest

from lumberviz import Product, solve
from tests.cases import cylinder, example, random_case, random_products, random_stem
from tests.sawable import check_plan


@pytest.mark.parametrize("seed", range(160))
def test_every_plan_is_sawable_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    check_plan(solve(stem, products, **rules).to_dict(), stem, products, **rules)


@pytest.mark.parametrize(
    ("rules", "complaint"),
    [
        ({"kerf": 2.3}, "too close"),
        ({"bark": 5}, "outside the wood"),
        ({"trim": 1}, "trim"),
        ({"crosscut": 1}, "overlap"),
        ({"method": "live"}, "through and through"),
        ({"symmetric": True}, "lopsided"),
    ],
)
def test_the_check_refuses_a_plan_that_was_made_for_other_rules(rules, complaint):
    stem, products = example("mill")
    plan = solve(stem, products, kerf=2.2).to_dict()
    with pytest.raises(AssertionError, match=complaint):
        check_plan(copy.deepcopy(plan), stem, products, **{"kerf": 2.2, **rules})


@pytest.mark.parametrize("seed", range(32))
def test_stricter_rules_never_pay_more_and_freer_ones_never_less(seed):
    rng = random.Random(seed)
    stem = random_stem(rng, swells=seed % 3 == 0, oval=seed % 8 == 1, swept=seed % 8 == 2)
    products = random_products(rng, fancy=True)
    base = {"kerf": 2, "method": ["free", "live", "cant", "around"][seed // 8]}

    def value(**more):
        return solve(stem, products, **{**base, **more}).value

    usual = value()
    for stricter in (
        {"kerf": 3.5},
        {"bark": 3},
        {"trim": 60},
        {"crosscut": 9},
        {"symmetric": True},
    ):
        assert value(**stricter) <= usual + 1e-6, stricter
    assert value(core=80) <= value(core=40) + 1e-6 <= usual + 2e-6
    assert value(wane=20) >= usual - 1e-6
    assert value(short_boards=True) >= usual - 1e-6
    assert value(method="free") >= value(method="live") - 1e-6
    assert value(method="around") >= value(method="cant") - 1e-6


@pytest.mark.parametrize(("per", "price"), [("bf", 3), ("mbf", 3000)])
@pytest.mark.parametrize(("thickness", "nominal", "inches"), [(19, None, 1), (57.15, 50.8, 2)])
def test_random_widths_are_priced_by_the_board_foot(per, price, thickness, nominal, inches):
    oak = Product(
        "oak", thickness, 76.2, 2438.4, price, per=per, kind="random", nominal_thickness=nominal
    )
    stem, rules = cylinder(260, 2438.4), {"kerf": 3, "width_step": 25.4, "method": "live"}
    plan = solve(stem, [oak], **rules).to_dict()
    check_plan(plan, stem, [oak], **rules)
    board = plan["logs"][0]["boards"][0]
    assert board["value"] == pytest.approx(3 * inches * board["dy_mm"] / 25.4 * 8 / 12)
    board["value"] *= 1.01
    with pytest.raises(AssertionError, match="wrong price"):
        check_plan(plan, stem, [oak], **rules)
