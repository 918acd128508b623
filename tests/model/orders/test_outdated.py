"""A sawyer who holds an earlier printout of a job is not misled."""

import json
import re
from dataclasses import replace

import pytest

from lumberviz import InputError, Product
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model.orders.in_hand import PlanInHand, sheet_number
from lumberviz.model.orders.order import Job
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from tests.solver.orders.checks import filled

# Boards pay far better than posts, so only a log that has to gives a post.
BOARD, POST = Product("board", 25, 100, 3000, 10), Product("post", 100, 100, 3000, 5, wanted=1)
SIZES = [("A", 150, 1), ("B", 160, 1), ("C", 260, 3)]
DECK = tuple(Tree(name, log_stem(top, top, 3000), count=count) for name, top, count in SIZES)
SHED = Project(DECK, (BOARD, POST), Rules(kerf=3))


def planned(job, earlier=None, products=SHED.products):
    return filled(DECK, products, job, earlier, kerf=3)


def numbers(plan):
    return {(s.tree.name, sheet_number(plan, s.tree, s.plan)) for s in plan.sawings}


def withdrawn(plan):
    found = re.findall(r"(\d{4}) for (\w)", " ".join(plan.notes))
    return {(name, int(number)) for number, name in found}


def saved(plan, job):
    return project_text(replace(SHED, job=job, in_hand=PlanInHand.of(plan)))


def reopened(plan, job):
    project = parse_project(saved(plan, job).encode(), "shed.lumber")
    return planned(project.job, project.in_hand)


@pytest.fixture(scope="module")
def printed():
    return planned(Job())


@pytest.fixture(scope="module")
def spoilt(printed):
    """The job once the post has split, and its plan."""
    [tick] = [s.tick() for s in printed.sawings if s.tick().pieces(POST)]
    job = Job().with_tick(tick.with_pieces(POST, 0))
    return job, planned(job, printed)


def test_sheets_keep_their_numbers_through_every_tick_and_save(printed):
    job, plan = Job(), printed
    while plan.sawings:
        assert numbers(plan) <= numbers(printed)
        job = job.with_tick(plan.sawings[-1].tick())
        plan = reopened(plan, job)
        assert plan.notes == ()
    assert len(job.ticks) == 5


def test_a_sheet_has_another_number_for_other_cuts_another_kerf_or_more_logs(printed):
    tree, count, plan, _ = sawing = printed.sawings[-1]
    fewer = replace(plan.logs[0], flitches=plan.logs[0].flitches[1:])
    variants = [
        sawing,
        sawing._replace(count=count + 1),
        sawing._replace(plan=replace(plan, rules=Rules(kerf=2))),
        sawing._replace(plan=replace(plan, logs=(fewer,))),
    ]
    assert len({sheet_number(replace(printed, sawings=(s,)), tree, s.plan) for s in variants}) == 4


def test_the_cost_of_a_cut_is_no_part_of_a_sheets_number(printed):
    costed = [
        s._replace(plan=replace(s.plan, rules=Rules(kerf=3, cut_cost=1))) for s in printed.sawings
    ]
    plan = replace(printed, sawings=tuple(costed))
    assert numbers(plan) == numbers(printed) == set(PlanInHand.of(plan).issued)


def test_a_correction_names_the_sheets_that_it_gives_up_until_their_logs_are_sawn(printed, spoilt):
    job, plan = spoilt
    stale = numbers(printed) - numbers(plan)
    assert {name for name, _ in stale} == {"C"}
    while plan.sawings:
        left = {sawing.tree.name for sawing in plan.sawings}
        assert withdrawn(plan) == {own for own in stale if own[0] in left}
        job = job.with_tick(plan.sawings[-1].tick())
        plan = reopened(plan, job)
    assert plan.notes == ()


def test_a_log_that_was_ticked_by_mistake_has_its_sheet_back(printed):
    first, second = (sawing.tick() for sawing in printed.sawings[:2])
    both = planned(Job(ticks=(first, second)), printed)
    again = planned(Job(ticks=(first,)), both)
    assert (numbers(again) < numbers(printed), again.notes) == (True, ())


def test_a_job_that_is_not_begun_or_begins_afresh_withdraws_nothing(printed, spoilt):
    more = planned(Job(), printed, (BOARD, replace(POST, wanted=2)))
    assert numbers(more) != numbers(printed)
    afresh = planned(Job(), spoilt[1])
    assert (more.notes, afresh.notes) == ((), ())
    assert set(PlanInHand.of(afresh).issued) == numbers(afresh)


@pytest.mark.parametrize("issued", [7, ["A"], [["A", 12]], [[3, 1234]], [["A", 1234.5]]])
def test_a_damaged_list_of_sheets_is_refused(printed, issued):
    data = json.loads(saved(printed, Job()))
    data["job"]["plan"]["issued"] = issued
    with pytest.raises(InputError, match="issued"):
        parse_project(json.dumps(data).encode(), "shed.lumber")
