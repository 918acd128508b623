"""Rings go round the pith, and stay in the wood."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.path import Path

from lumberviz import Stem
from lumberviz.figures.exploded import exploded_picture
from lumberviz.figures.grain import RINGS, Grain, Rings, latewood, rings_at
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.scene.shapes import CIRCLE
from lumberviz.figures.scene.style import Style
from lumberviz.model.plan import Log
from tests.figures.test_exploded import case

NOTCHED = np.array(
    [(-90, -90), (90, -90), (90, -10), (10, 0), (90, 10), (90, 90), (-90, 90)], float
)


@pytest.mark.parametrize("polygon", [NOTCHED, NOTCHED[::-1], CIRCLE * (120, 70)])
def test_rings_nest_round_a_pith_that_is_off_centre_in_any_outline(polygon):
    pith = np.array([-40.0, 25.0])
    rings = Rings(polygon, pith).at(RINGS)
    assert Path(polygon).contains_points(rings.reshape(-1, 2)).all()
    assert all(Path(ring).contains_point(pith) for ring in rings)
    assert (np.diff(np.linalg.norm(rings - pith, axis=2), axis=0) > 0).all()
    assert np.ptp(rings[-1], axis=0) == pytest.approx(np.ptp(polygon, axis=0), rel=0.06)


def test_a_board_has_just_the_rings_of_its_place_in_the_log():
    bands, limits = Rings(CIRCLE * 200, np.zeros(2)).bands(), (-30, 20, 110, 70)
    points = np.random.default_rng(0).uniform((-50, 0), (130, 90), (3000, 2))
    whole, part = (
        np.any([Path(band).contains_points(points) for band in latewood(bands, own)], axis=0)
        for own in (None, limits)
    )
    inside = ((points > limits[:2]) & (points < limits[2:])).all(axis=1)
    assert part.sum() > 100
    assert not (part & ~inside).any()
    assert (part != whole & inside).mean() < 0.005


def test_the_grain_of_a_face_starts_at_the_rings_of_the_end():
    stem, log = Stem((0, 3000), (400, 300)), Log(0, 3000, ())
    one, other = (np.array([(60, y, 0), (60, y, 3000)], float) for y in (-120, 120))
    points = np.concatenate(Grain(stem, log).lines(one, other))
    starts = points[points[:, 2] == 0, :2]
    rings = rings_at(stem, log, 0).at(RINGS)
    dense = np.linspace(rings[:, :-1], rings[:, 1:], 20).reshape(-1, 2)
    assert len(starts) > 8
    assert np.linalg.norm(starts[:, None] - dense, axis=2).min(axis=1).max() < 1


def test_wood_is_vectors_and_the_same_each_time_and_gives_way_to_hatching():
    plan, wood = case("swept"), Style(wood=True)
    styles = wood, wood, Style(), replace(wood, hatching=True), Style(hatching=True)
    one, again, flat, both, hatched = (
        rendered([exploded_picture(plan, plan.logs[0]).scene(style)], "svg") for style in styles
    )
    assert one == again != flat
    assert both == hatched
    assert b"<image" not in one
