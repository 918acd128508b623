from dataclasses import replace

import pytest

from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import Units
from lumberviz.reports.summaries import about_log
from lumberviz.solver.planner import make_plan


@pytest.mark.parametrize(
    ("angle", "end"),
    [(179.6, "turned 179.6°"), (0.4, "turned 0.4°"), (90, "turned 90°"), (1e-9, "recovery")],
)
def test_a_log_says_how_far_it_is_really_turned(angle, end):
    plan = make_plan(Stem((0, 2000), (200, 200)), [Product("a", 50, 100, 2000, 1)], Rules())
    assert about_log(plan, replace(plan.logs[0], rotation=angle), Units()).endswith(end)
