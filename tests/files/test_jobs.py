import json
import random
from dataclasses import replace

import pytest

from lumberviz import InputError, Product, Stem
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model.orders.order import Job, Tick
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.solver.planner import make_plan
from tests.files.test_fuzzing import with_other_bytes, with_other_value

PLANK = Product("plank", 50, 150, 3000, 9, wanted=12, most=20)
BOARD = Product("=board", 25, 100, 3000, 2, wanted=0, most=0)
SLAB = Product("slab", 27, 80, 3000, 310, per="m3", kind="random")
STEM = Stem((0, 3000, 6200), (330, 290, 250), xs=(0, 21, 0), name="A")


def half_sawn(method="cant"):
    products, rules = (PLANK, BOARD, SLAB), Rules(kerf=2.38125, method=method, cut_cost=0.01)
    tick = Tick.of("A", make_plan(STEM, products, rules).logs)
    spoiled = tick.with_pieces(PLANK, 1).with_pieces(Product("gone", 20, 20, 900, 1), 2)
    job = Job("wood", 3, (tick, spoiled, tick))
    return Project((Tree("A", STEM, count=5),), products, rules, job=job)


def reopened(text):
    return parse_project(text.encode(), "p.lumber")


@pytest.mark.parametrize("method", ["cant", "around", "quarter"])
def test_a_saved_job_opens_with_its_ticks_and_corrections(method):
    project = half_sawn(method)
    again = reopened(project_text(project))
    assert again == project
    assert [tick.corrected for tick in again.job.ticks] == [False, True, False]


def test_logs_that_are_sawn_alike_are_saved_once():
    project = half_sawn()
    week = replace(project, job=Job(ticks=project.job.ticks[:1] * 1000))
    assert len(json.loads(project_text(week))["job"]["logs"]) == len(week.job.ticks[0].logs)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("goal", "speed", 'job: goal "speed" is not one of value, wood'),
        ("patterns", 0, "job: patterns 0 is not a whole number"),
        ("ticks.1.gave.0.1", -2, "job: tick 2: pieces -2 is not a whole number"),
        ("ticks.0.gave.0.0", -1, "job: tick 1: the job lists no product at the place -1"),
        ("ticks.0.gave", [[0, 1], [0, 2]], "job: tick 1: a product is counted twice"),
        ("ticks.2.logs.0", 99, "job: tick 3: the job lists no log at the place 99"),
        ("logs.0.flitches", [], "job: log 1: it has no boards"),
        ("logs.0.end", 1000, "job: log 1: a board reaches beyond its ends"),
        ("logs.0.flitches.0.boards.0.dy", -5, "log 1: flitch 1: board 1: dy -5 mm is negative"),
        ("products.0.wanted", 2.5, "job: product 1: wanted 2.5 is not a whole number"),
    ],
)
def test_a_damaged_job_is_refused_with_its_place(path, value, message):
    data = json.loads(project_text(half_sawn()))
    *way, last = (int(key) if key.isdigit() else key for key in path.split("."))
    holder = data["job"]
    for key in way:
        holder = holder[key]
    holder[last] = value
    with pytest.raises(InputError, match=f"p.lumber: .*{message}"):
        reopened(json.dumps(data))


def test_a_mutated_job_is_refused_by_name_or_can_be_saved_again():
    whole, chance = json.loads(project_text(half_sawn())), random.Random(1)
    job, opened = json.dumps(whole.pop("job")).encode(), 0
    for _ in range(300):
        changed = chance.choice([with_other_value] * 3 + [with_other_bytes])(job, chance)
        data = json.dumps(whole).encode()[:-1] + b', "job": ' + changed + b"}"
        try:
            project = parse_project(data, "p.lumber")
        except InputError as error:
            project, message = None, str(error)
        assert reopened(project_text(project)) == project if project else "p.lumber" in message
        opened += bool(project)
    assert 0 < opened < 150
