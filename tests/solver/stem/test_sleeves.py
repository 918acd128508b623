from dataclasses import replace

import pytest

from lumberviz import Stem
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.log.sawline import SawLine
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem import appraisal
from tests.cases import example


@pytest.mark.parametrize(
    ("sweep", "ovality", "rules"),
    [
        (60, 0.1, {}),
        (90, 0, {"method": "cant"}),
        (40, 0.05, {"wane": 0.2, "symmetric": True}),
        (70, 0.08, {"core": 70}),
    ],
)
def test_sleeves_spare_most_bent_logs_the_saw_and_lose_nothing(monkeypatch, sweep, ovality, rules):
    stem = bowed(Stem((0, 5000, 11000), (260, 215, 140)), sweep, ovality)
    products, sawn, best_turn = example("mill")[1], [], SawLine.best_turn
    if "core" in rules:
        products = [replace(p, grade="clear") if p.thickness < 50 else p for p in products[::3]]
    monkeypatch.setattr(SawLine, "best_turn", lambda *a: sawn.append(1) or best_turn(*a))
    value, few = make_plan(stem, products, Rules(kerf=3, **rules)).value, len(sawn)
    monkeypatch.setattr(appraisal, "Sleeves", lambda *_: None)
    assert make_plan(stem, products, Rules(kerf=3, **rules)).value == value
    assert few < (len(sawn) - few) / 2
