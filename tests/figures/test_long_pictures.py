"""Pictures and drawings show boards end to end, a traced outline and a pith off the centre."""

import io
from collections import Counter
from dataclasses import replace
from functools import cache

import ezdxf
import numpy as np
import pytest
import shapely

from lumberviz import Product, Stem, solve
from lumberviz.figures.bucking import profile
from lumberviz.figures.scene.shapes import Label, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.section import draw_section
from lumberviz.figures.solids import Solids
from lumberviz.files.drawings import drawing_of
from lumberviz.model.lengthwise import Lengthwise
from lumberviz.model.plan import Log, Plan
from lumberviz.model.rules import Rules
from lumberviz.model.stem import outline_stem
from lumberviz.model.units import Units
from tests.figures.test_exploded import volumes

# A square log with a slot 40 wide and 120 deep in its top.
SLOTTED = [(-150, -150), (150, -150), (150, 150), (20, 150), (20, 30), (-20, 30), (-20, 150)]
SLOTTED = outline_stem([*SLOTTED, (-150, 150)], 2000)


@cache
def with_runs():
    stem = Stem((0, 4010), (140, 135), pith=(20, -10))
    post = Product("post", 90, 90, 2000, 5)
    return solve(stem, [post], crosscut=10, short_boards=True, single_log=True)


def test_boards_end_to_end_are_solids_of_their_own_with_nothing_between():
    plan = with_runs()
    solids = Solids(plan, plan.logs[0])
    assert len(plan.boards) == 2
    assert Counter(filter(None, solids.things)) == Counter(plan.boards)
    kerf = 90 * 90 * 10 / 1e9
    assert volumes(solids).sum() == pytest.approx(plan.stem_volume - kerf, 0.01)


def test_a_place_has_one_label_for_all_its_boards():
    plan, scene = with_runs(), Scene(600, 600, Style())
    draw_section(scene, scene.box, plan, plan.logs[0])
    texts = [mark.text for mark in scene.marks if isinstance(mark, Label)]
    assert (texts.count("2 × 2 m"), texts.count("post")) == (1, 1)


def test_a_drawing_has_each_place_once_and_the_pith_where_it_is():
    space = ezdxf.read(io.StringIO(drawing_of(with_runs(), Units()).decode())).modelspace()
    assert len(space.query('*[layer=="BOARDS"]')) == 1
    assert "90x90, 2 x 2 m" in [label.dxf.text for label in space.query("TEXT")]
    assert np.hypot(*space.query("CIRCLE")[0].dxf.center.vec2) == pytest.approx(np.hypot(20, 10))


def test_plain_rings_lie_round_the_pith():
    plan = with_runs()
    first = Solids(plan, None).texture.plain_end(0, 0)[0]
    assert first[:, :2].mean(axis=0) == pytest.approx((20, -10), abs=1)


def test_with_no_kerf_the_pieces_of_a_traced_log_make_up_its_outline():
    plan = solve(SLOTTED, [Product("plank", 70, 110, 2000, 5)], single_log=True)
    for log in (plan.logs[0], None):
        solids = Solids(plan, log)
        assert volumes(solids).sum() == pytest.approx(plan.stem_volume, 1e-3)
        ends = [shapely.Polygon(skin[0, :, :2]).buffer(0) for skin in solids.skins]
        assert shapely.union_all(ends).length == pytest.approx(4 * 300 + 2 * 120, 0.01)


def test_a_flitch_across_a_hollow_is_sound_only_beside_it():
    middle = tuple(SLOTTED.origin)
    log = Log(0, 2000, (), axis_start=middle, axis_end=middle)
    shapes = Lengthwise(Plan(SLOTTED, (), Rules(), (log,)), log)

    def spans(bands):
        return sorted((round(band[:, 1].min()), round(band[:, 1].max())) for band in bands)

    through, floor = (-np.inf, 80, np.inf, 110), (-np.inf, 20, np.inf, 60)
    assert spans(shapes.widest(through, 0)) == [(-150, -20), (20, 150)]
    assert spans(shapes.widest(floor, 0)) == [(-150, 150)]
    assert spans(shapes.sound(floor, 0)) == [(-150, -20), (20, 150)]


def test_a_traced_stem_is_as_high_from_the_side_as_its_outline():
    flat = replace(SLOTTED, outline=[(0, 0), (400, 0), (400, 100), (0, 100)])
    assert np.ptp(profile(flat, 0, 2000, 1)[:, 1]) == pytest.approx(100)
