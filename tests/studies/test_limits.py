from dataclasses import replace

import pytest

import lumberviz
from lumberviz import Product, Stem, solve
from lumberviz.model.limit_costs import Left
from lumberviz.model.units import Units
from lumberviz.reports.limit_costs import cost_lines, cost_rows, headline, left_lines
from lumberviz.studies.limits import costs_of
from lumberviz.studies.study import Study

# Each 2 m holds one post: it needs 142 mm, and two need 224 mm.
STEM = Stem((0, 2000, 4000, 6000), (220, 200, 180, 160))
POSTS = [Product("post", 100, 100, 2000, 10)]


def costed(stem=STEM, **rules):
    plan = solve(stem, POSTS, **rules)
    return plan, costs_of(Study(), plan)


def test_a_butt_too_thick_and_a_top_too_thin_each_cost_a_post():
    plan, costs = costed(max_log=200, min_top=180, max_cut=900)
    assert {name: own.cost for name, own in costs.each} == {
        "max_log": 10,
        "min_top": 10,
        "max_cut": 0,
    }
    assert costs.together.cost == 20
    assert costs.left == (Left(0, 2000, ("max_log",)), Left(4000, 6000, ("min_top",)))
    assert left_lines(plan, costs, Units()) == [
        "0 m to 2 m is left: too thick (largest log 200 mm).",
        "4 m to 6 m is left: too thin (least top 180 mm).",
    ]
    names = [name for name, _ in cost_rows(plan.rules, costs, Units())]
    assert names == ["Largest log 200 mm", "Least top 180 mm", "All the limits together"]


def test_limits_that_cost_nothing_go_unsaid():
    plan, costs = costed(max_log=900, min_top=100)
    assert (headline(costs, Units()), cost_lines(plan.rules, costs, Units()), costs.left) == (
        "",
        [],
        (),
    )


def test_a_top_too_thin_for_any_product_is_not_blamed_on_the_mill():
    stem = Stem((0, 2000, 4000, 6000), (220, 200, 150, 60))
    assert costed(stem, max_log=200, min_top=100)[1].left == (Left(0, 2000, ("max_log",)),)


@pytest.mark.parametrize(("bound", "said"), [(0, "10.00"), (5, "about 10.00")])
def test_a_cost_is_rough_unless_both_plans_are_proved(bound, said):
    plan = solve(STEM, POSTS, max_log=200)
    plan = replace(plan, bound=plan.value + bound)
    units = Units(currency="")
    assert cost_rows(plan.rules, costs_of(Study(), plan), units) == [("Largest log 200 mm", said)]


def test_a_script_names_a_mill_overrides_it_and_costs_its_limits():
    plan = solve(STEM, POSTS, mill="chainsaw mill", kerf=0, min_top="18cm", max_cut=None)
    data = plan.to_dict()
    assert data["mill"] == "Chainsaw mill"
    assert data["rules"] == {"method": "live", "max_log": 812.8, "min_top": 180, "max_edge": 0}
    assert lumberviz.limit_costs(plan)["limit_costs"]["min_top"]["cost"] == 10
