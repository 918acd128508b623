import pytest

from lumberviz import Product, solve
from lumberviz.model.scales import scale
from lumberviz.model.units import FOOT, INCH
from lumberviz.reports.recovery import assurance, overruns, wood_use
from tests.cases import cylinder, example, random_case


@pytest.mark.parametrize(("inches", "feet"), [(12, [64, 80, 95]), (16, [144, 160, 180])])
def test_sixteen_foot_logs_scale_as_in_the_printed_tables(inches, feet):
    assert list(scale(inches * INCH, 16 * FOOT).values()) == feet


def test_overrun_compares_the_lumber_with_the_scale():
    timber = Product("8x8", 8 * INCH, 8 * INCH, 16 * FOOT, 1)
    doyle = overruns(solve(cylinder(12 * INCH, 16 * FOOT), [timber]))[0]
    assert doyle == ("Doyle", 64, pytest.approx(1 / 3))


@pytest.mark.parametrize("seed", range(40))
def test_the_uses_of_the_wood_add_up_to_the_stem(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules)
    uses = wood_use(plan)
    assert sum(uses.values()) == pytest.approx(plan.stem_volume)
    assert min(uses.values()) >= 0


def test_sawdust_is_the_wood_that_the_blades_pass_through():
    plan = solve(cylinder(150), [Product("p", 100, 100, 1000, 1)], kerf=4)
    # Two cuts through the round at 52 mm from the pith, and two across the 100 mm between them.
    through = 2 * 2 * (75**2 - 52**2) ** 0.5 + 2 * 100
    assert wood_use(plan)["Sawdust"] == pytest.approx(through * 4 * 1000 / 1e9, rel=0.002)


def test_a_plan_on_a_coarse_grid_says_how_far_it_is_from_the_best():
    assert assurance(solve(*example("cone-4m"))) == "the best possible by this method"
    coarse = solve(*example("cone-4m"), grid=20, step=100)
    said = float(assurance(coarse).split()[1].rstrip("%"))
    assert 0 <= said - 100 * (1 - coarse.value / solve(*example("cone-4m")).value) <= 0.1
