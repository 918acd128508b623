import random
from pathlib import Path

import pytest

from lumberviz import Stem, read_stem, solve
from lumberviz.model.pins import NO_PINS
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import search
from tests.cases import example
from tests.sawable import check_plan

PRODUCTS = example("mill")[1]


def bent_log(number):
    return read_stem(Path(__file__).with_name(f"bent-log-{number}.csv"))


@pytest.mark.parametrize(("number", "widely"), [(1, 12.80), (2, 15.39), (3, 44.27)])
def test_a_bent_log_pays_what_36_turns_of_25_saw_lines_find(number, widely):
    plan = solve(bent_log(number), PRODUCTS, kerf=3)
    check_plan(plan.to_dict(), bent_log(number), PRODUCTS, kerf=3)
    assert widely * 0.995 <= plan.value <= plan.upper_bound


def test_boards_pinned_on_a_better_saw_line_stay_and_cost_nothing():
    given = bent_log(1), PRODUCTS, Rules(kerf=3)
    plan = make_plan(*given)
    (log,) = plan.logs
    pinned = make_plan(*given, pins=NO_PINS.with_boards(log, log.boards), prove=False)
    assert (pinned.note, pinned.value) == (plan.note, plan.value)


@pytest.mark.parametrize(
    "rules",
    [
        {"method": "cant", "wane": 0.1},
        {"short_boards": True, "single_log": True},
        {"symmetric": True, "single_log": True},
        {"cut_cost": 0.02, "min_set": 20},
    ],
)
def test_more_turns_and_saw_lines_gain_under_other_rules_too(monkeypatch, rules):
    rng = random.Random(1)
    sizes = [rng.uniform(190, 250) for _ in range(5)]
    stems = [bowed(Stem((0, 4200), (size, size - 40)), 35, 0.06) for size in sizes]
    plans = [make_plan(stem, PRODUCTS, Rules(kerf=3, **rules)) for stem in stems]
    monkeypatch.setattr(search, "refined", lambda problem, mill, logs, _: logs)
    gains = []
    for stem, plan in zip(stems, plans, strict=True):
        check_plan(plan.to_dict(), stem, PRODUCTS, kerf=3, **rules)
        gains.append(plan.value - make_plan(stem, PRODUCTS, Rules(kerf=3, **rules)).value)
    assert min(gains) >= 0
    assert max(gains) > 0
