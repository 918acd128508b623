from dataclasses import replace

import pytest

from lumberviz import Product, Stem
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import Unsawn
from lumberviz.model.pins import Pins
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.orders import shortfall_lines, shortfalls_of
from lumberviz.solver.orders import fill_order
from lumberviz.studies.shortfalls import with_shortfalls
from lumberviz.studies.study import Study

RULES = Rules(kerf=3, trim=100)
POST = Product("post", 150, 150, 3000, 30, wanted=3)
PLANK = Product("plank", 50, 150, 3000, 9, wanted=4)


def log(top, length=3100, species="", **more):
    name = f"{top}-{length}{species}"
    return Tree(name, Stem((0, length), (top, top), species=species), **more)


def planned(project):
    plan = fill_order(project.trees, project.products, project.rules, project.job)
    return with_shortfalls(Study(), plan, project)


def with_further(project, plan, fewer=0, thinner=0):
    more = [
        replace(log(top - thinner, length, short.product.species), name=f"{n}", count=logs - fewer)
        for n, short in enumerate(shortfalls_of(plan))
        for logs, length, top in [short.further]
        if logs > fewer
    ]
    return replace(project, trees=(*project.trees, *more))


CASES = {
    "short": ([log(300, 3050)], [POST], RULES),
    "thin": ([log(200), log(400, 2000)], [POST], RULES),
    "few": ([log(250)], [POST, PLANK], RULES),
    "species": ([log(400, species="pine")], [replace(POST, species="oak")], RULES),
    "mill": ([log(500)], [POST], replace(RULES, max_log=400, min_face=50)),
    "pins": ([log(400, 4000, pins=Pins(cuts=(2000,)))], [POST], RULES),
    "thin, under bark": ([log(220)], [POST], replace(RULES, bark=12)),
    "thin, free of heart": ([log(250)], [replace(POST, heart="free")], RULES),
    "few, with no price": ([log(250)], [replace(PLANK, value=0, wanted=25)], RULES),
}


@pytest.mark.parametrize("case", CASES)
def test_the_further_logs_fill_the_order_and_the_cause_is_named(case):
    trees, products, rules = CASES[case]
    project = Project(tuple(trees), tuple(products), rules)
    plan = planned(project)
    assert {short.cause for short in shortfalls_of(plan)} == {case.partition(",")[0]}
    assert sum(short.missing for short in shortfalls_of(plan)) == plan.missing > 0
    assert planned(with_further(project, plan)).missing == 0
    if len(products) == 1:
        assert planned(with_further(project, plan, fewer=1)).missing
        assert planned(with_further(project, plan, thinner=10)).missing


def test_a_post_needs_a_top_of_its_diagonal_and_its_length_with_trim():
    project = Project((log(200),), (POST,), RULES)
    assert shortfall_lines(planned(project), Units()) == [
        "post: 3 missing, as no log that is long enough is thick enough. "
        "3 more logs, 3.1 m long with a top of 220 mm, would give them."
    ]


@pytest.mark.parametrize("top", [400, 100])
def test_no_further_log_helps_a_mill_that_is_too_small(top):
    rules = replace(RULES, max_log=200, min_top=50)
    [short] = shortfalls_of(planned(Project((log(top),), (POST,), rules)))
    assert (short.cause, short.limits, short.further) == ("mill", ("max_log",), None)


def test_no_log_gives_a_piece_from_the_cant_in_live_sawing():
    project = Project((log(400),), (replace(POST, place="centre"),), replace(RULES, method="live"))
    [short] = shortfalls_of(planned(project))
    assert (short.cause, short.further) == ("rules", None)


@pytest.mark.parametrize(("final", "cause"), [(True, "patterns"), (False, "stopped")])
def test_logs_that_are_left_over_and_would_give_the_piece_are_not_too_few(final, cause):
    used, spare, job = log(220), log(400), Job(patterns=1)
    plan = fill_order([used], [POST], RULES, job)
    plan = replace(plan, unsawn=(Unsawn(spare, 1, 1),), final=final)
    plan = with_shortfalls(Study(), plan, Project((used, spare), (POST,), RULES, job=job))
    assert [short.cause for short in shortfalls_of(plan)] == [cause]
