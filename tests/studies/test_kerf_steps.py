"""The kerf chart, on a log whose steps can be worked out by hand."""

import math
from itertools import pairwise

import pytest

from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.shapes import Scene, Shape
from lumberviz.figures.scene.style import Style
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import Units
from lumberviz.studies.study import Study
from lumberviz.studies.whatif import kerf_curve

# Boards of 20 by 160 fit only in one stack, which may be this high in a log of 200.
HEIGHT = math.sqrt(200**2 - 160**2)


def curve_of(kerf, imperial=False, halvings=None):
    study, board = Study(), Product("board", 20, 160, 2000, 1)
    plan = study.solve(Stem((0, 2000), (200, 200)), [board], Rules(kerf=kerf))
    return kerf_curve(study, plan, Units(imperial), halvings=halvings)


def drops(curve):
    points = zip(curve.xs, curve.values, strict=True)
    return [(a, b, high, low) for (a, high), (b, low) in pairwise(points) if high != low]


@pytest.mark.parametrize(
    ("kerf", "imperial", "within"), [(2.2, False, 0.02), (5.1, False, 0.005), (2.2, True, 0.025)]
)
def test_each_step_is_where_a_board_stops_fitting(kerf, imperial, within):
    curve = curve_of(kerf, imperial)
    assert not curve.open_spans
    assert [(high, low) for *_, high, low in drops(curve)] == [(6, 5), (5, 4)]
    for before, after, count, _ in drops(curve):
        assert before <= (HEIGHT - 20 * count) / (count - 1) < after
    assert after - before <= within + 1e-6


@pytest.mark.parametrize(("rules", "most"), [(Rules(), 5), (Rules(short_boards=True), 3)])
def test_the_chart_stops_after_a_count_of_solves(rules, most, monkeypatch):
    monkeypatch.setattr("lumberviz.studies.whatif._HALVINGS", 5)
    monkeypatch.setattr("lumberviz.studies.whatif._SLOW_HALVINGS", 3)
    plan = Study().solve(Stem((0, 2000), (200, 200)), [Product("board", 20, 160, 2000, 1)], rules)
    even, halved = (kerf_curve(Study(), plan, Units(), halvings=n) for n in (0, None))
    assert len(halved.xs) == len(even.xs) + most


def test_steps_that_there_were_no_solves_for_are_boxes_and_no_line_slopes():
    for halvings, boxes in ((0, 2), (None, 0)):
        curve, scene = curve_of(2.2, halvings=halvings), Scene(640, 420, Style())
        draw_curve(scene, scene.box, curve)
        own = [m for m in scene.marks if isinstance(m, Shape) and m.edge == scene.inks.accent]
        assert sum(len(shape.parts) for shape in own if shape.closed) == boxes
        assert ("shaded" in curve.remark) == bool(boxes)
        sides = [side for shape in own for part in shape.parts for side in pairwise(part)]
        assert len(sides) > 12
        assert all(a[0] == b[0] or a[1] == b[1] for a, b in sides)
