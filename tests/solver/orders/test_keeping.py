import json
from dataclasses import replace

import pytest

from lumberviz import InputError, Product, Stem
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model.log import Board, Flitch, Log
from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.lots import lots_of
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import settings
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.summaries import about_log, about_plan
from tests.solver.orders.checks import filled

DECK = tuple(
    Tree(name, log_stem(top, top + 30, 3100)) for name, top in [("A", 280), ("B", 240), ("C", 200)]
)
BOARD, STUD = Product("board", 25, 150, 3000, 5), Product("stud", 50, 100, 3000, 4, wanted=4)
ORDER = (BOARD, STUD)


@pytest.fixture(scope="module")
def plan():
    return filled(DECK, ORDER, kerf=3)


def saved(plan, job=None):
    project = Project(DECK, ORDER, Rules(kerf=3), job=job or Job(), in_hand=PlanInHand.of(plan))
    return json.loads(project_text(project))


def opened(data):
    return parse_project(json.dumps(data).encode(), "p.lumber")


def sheets(plan):
    return [(s.tree.name, s.count, s.plan.logs, plan.patterns_of(s)) for s in plan.sawings]


@pytest.mark.parametrize("prices", [{}, {"chips": 1}, {"roundwood": 1}, {"cut_cost": 0.01}])
def test_a_reopened_job_keeps_one_of_two_plans_that_are_as_good_at_any_prices(prices):
    deck = (Tree("A", Stem([0, 1000], [150, 150])), Tree("B", Stem([0, 1000], [150, 150])))
    block = (Product("block", 100, 100, 1000, 8, wanted=1),)
    [first] = (plan := filled(deck, block, Job("wood"))).sawings
    other = replace(plan, sawings=(first._replace(tree=deck[1 - first.row]),))
    data = json.loads(project_text(Project(deck, block, in_hand=PlanInHand.of(other))))
    again = filled(deck, block, Job("wood"), opened(data).in_hand, **prices)
    assert ([s.tree for s in again.sawings], again.notes) == ([other.sawings[0].tree], ())
    assert prices or sheets(again) == sheets(other)


@pytest.mark.parametrize(("price", "name", "said"), [(8.02, "a", "is kept"), (8.2, "b", "beaten")])
def test_a_saved_plan_gives_way_only_to_one_that_is_clearly_better(price, name, said):
    deck = (Tree("A", Stem([0, 1000], [150, 150])),)
    a, b = Product("a", 100, 100, 1000, 8, wanted=0), Product("b", 99, 99, 1000, price)
    held = replace(PlanInHand.of(filled(deck, (a,))), saved=True)
    again = filled(deck, (a, b), None, held)
    assert again.sawings[0].plan.boards[0].product.name == name
    assert said in again.notes[0]


def test_patterns_keep_their_numbers_through_a_tick_and_a_save(plan):
    job = Job().with_tick(plan.sawings[0].tick())
    for last in (plan, filled(DECK, ORDER, job, plan, kerf=3)):
        back = opened(saved(last, job))
        again = filled(back.trees, back.products, back.job, back.in_hand, kerf=3)
        assert (sheets(again), again.notes) == (sheets(plan)[1:], ())
        assert 1 not in again.patterns.values()


def test_a_saved_plan_is_not_sawn_from_a_log_that_has_shrunk(plan):
    deck = (Tree("A", log_stem(230, 260, 3100)), *DECK[1:])
    [note] = filled(deck, ORDER, None, opened(saved(plan)).in_hand, kerf=3).notes
    assert "no longer holds" in note
    assert 'out of date for "A",' in note


def test_a_board_that_was_moved_in_the_file_is_not_sawn(plan):
    data = saved(plan)
    data["job"]["logs"][0]["flitches"][0]["boards"][0]["y"] += 200
    assert "no longer holds" in filled(DECK, ORDER, None, opened(data).in_hand, kerf=3).notes[0]


def test_a_saved_plan_that_is_beaten_or_over_the_cap_says_so(plan):
    held, dear = opened(saved(plan)).in_hand, (BOARD, replace(STUD, value=40))
    assert "beaten" in filled(DECK, dear, None, held, kerf=3).notes[0]
    assert "more patterns" in filled(DECK, ORDER, Job(patterns=1), held, kerf=3).notes[-1]


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("left", 0, "left 0 is not a whole number"),
        ("logs", [99], "the job lists no log at the place 99"),
        ("logs", [0, 0], "a log is listed twice"),
        ("seal", "x", "seal must be 16 hexadecimal digits"),
    ],
)
def test_a_damaged_sheet_is_refused_with_its_place(plan, key, value, message):
    data = saved(plan)
    data["job"]["plan"]["sheets"][1][key] = value
    with pytest.raises(InputError, match=f"p.lumber: job: plan: sheet 2: {message}"):
        opened(data)


def test_flitches_that_are_resawn_otherwise_are_other_patterns():
    def pattern(dx, *boards):
        own = [
            Board(Product("p", thick, 200, 3000, 1), 1, 0, 3000, 0, 210 * n, dx, dy)
            for n, (thick, dy) in enumerate(boards)
        ]
        return settings(Log(0, 3000, (Flitch(0, dx, tuple(own)),)))

    assert pattern(150, (25, 25), (25, 25)) != pattern(150, (50, 50))
    assert pattern(150, (150, 150)) != pattern(150, (150, 200))
    assert pattern(25, (25, 100)) == pattern(25, (25, 150))


def test_a_log_that_is_opened_from_the_order_says_whose_plan_it_has(plan):
    own = lots_of(plan)[0].plan
    for line in about_plan(own, Units()), about_log(own, own.logs[0], Units()):
        assert line.endswith("as the order saws it")
