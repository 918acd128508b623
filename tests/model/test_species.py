from dataclasses import replace

import pytest

from lumberviz import InputError, Product, solve
from lumberviz.model.outcomes import total
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.summaries import rules_line
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.study import Study
from tests.cases import cylinder

OAK = Product("oak", 100, 100, 1000, 30, species="White Oak")
PINE = Product("pine", 100, 100, 1000, 10, species="pine")
ANY = Product("any", 100, 100, 1000, 1)


@pytest.mark.parametrize(("species", "value"), [(" white  oak", 30), ("PINE", 10), ("ash", 1)])
def test_a_product_comes_only_from_its_own_species(species, value):
    assert solve(cylinder(150), [OAK, PINE, ANY], species=species).value == value


def test_a_list_of_several_species_asks_which_the_stem_is():
    with pytest.raises(InputError, match=r'2 species, "White Oak", "pine"'):
        solve(cylinder(150), [OAK, PINE])
    assert solve(cylinder(150), [OAK, replace(PINE, enabled=False)]).value == 30


def test_a_plan_says_how_the_species_bears_on_it():
    assert "taken to be White Oak" in rules_line(solve(cylinder(150), [OAK]), Units())
    plan = solve(cylinder(150), [OAK, PINE], species="pine")
    assert "pine, which leaves out 1 product." in rules_line(plan, Units())
    assert '"ash". The price list has "White Oak"' in solve(plan.stem, [OAK], species="ash").note


def test_a_batch_counts_each_row_as_often_as_its_count():
    oak, pine = (replace(cylinder(150), species=p.species) for p in (OAK, PINE))
    trees = [Tree("a", oak, count=3, cost=4), Tree("b", pine), Tree("c", None, "lost", count=9)]
    whole = total([line for line, _ in solve_trees(Study(), trees, [OAK, PINE], Rules())])
    assert (whole.count, whole.boards, whole.value, whole.cost) == (4, 4, 100, 12)
