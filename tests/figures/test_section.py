import numpy as np
import pytest

from lumberviz import Product, solve
from lumberviz.figures.scene.shapes import Label, Scene, Shape
from lumberviz.figures.scene.style import Palette, Style
from lumberviz.figures.section import draw_section
from lumberviz.model.steps import steps_of
from tests.cases import cylinder
from tests.figures.test_cutsheet import words
from tests.figures.test_layout import check_labels


@pytest.mark.parametrize(("general", "own"), [(20, None), (0, 20)])
def test_a_waney_board_lacks_its_corners(general, own):
    product = Product("beam", 100, 100, 1000, 1, wane=own)
    plan, scene = (
        solve(cylinder(132), [product], wane=general),
        Scene(400, 400, Style(legend=False)),
    )
    frame = draw_section(scene, scene.box, plan, plan.logs[0])
    fill = Palette.of([product], scene.style)(product).fill
    ((drawn,),) = [m.parts for m in scene.marks if isinstance(m, Shape) and m.fill == fill]
    points = np.array([frame.back(*point) for point in drawn])
    assert np.hypot(*points.T).max() == pytest.approx(66)
    assert np.ptp(points, axis=0) == pytest.approx([100, 100])


def quartered():
    products = [Product("q", 27, 100, 1000, 9, grain="quarter"), Product("p", 27, 100, 1000, 4)]
    plan = solve(cylinder(400), products, kerf=3, method="quarter")
    scene = Scene(500, 500, Style())
    return plan, scene, draw_section(scene, scene.box, plan, plan.logs[0])


def test_only_quartersawn_boards_bear_the_sign_that_the_legend_names():
    plan, scene, frame = quartered()
    strokes = [m.parts for m in scene.marks if isinstance(m, Shape) and not m.closed]
    signs = [np.mean(parts, axis=(0, 1)) for parts in strokes if len(parts) == 3]
    assert len({board.product for board in plan.boards}) == 2
    for board in plan.boards:
        signed = any(frame.box(*board.rectangle).holds(*sign) for sign in signs)
        assert signed == bool(board.product.grain)
    assert "quartersawn" in words(scene)


def test_each_of_two_cants_has_its_cut_numbers_on_its_own_side():
    plan, scene, frame = quartered()
    numbers = {
        m.text: m for m in scene.marks if isinstance(m, Label) and m.colour == scene.inks.accent
    }
    level = [s for s in steps_of(plan, plan.logs[0]) if s.kind == "saw" and s.cuts[0].axis]
    sides = [numbers[str(step.number)].x < frame.x0 for step in level]
    assert sides == [sum(step.cuts[0].span) < 0 for step in level]
    assert set(sides) == {True, False}
    check_labels(scene)


def sizes_in(scene):
    return [m for m in scene.marks if isinstance(m, Label) and m.colour == scene.inks.soft]


@pytest.mark.parametrize("method", ["live", "cant"])
def test_equal_neighbours_of_a_small_picture_share_one_readable_thickness(method):
    plan = solve(cylinder(480), [Product("p", 22.5, 150, 1000, 4)], kerf=3, method=method)
    scene = Scene(260, 200, Style(legend=False))
    draw_section(scene, scene.box, plan, plan.logs[0])
    sizes = sizes_in(scene)
    assert min(label.size for label in sizes) > 7
    assert any("×" in label.text for label in sizes)
    told = sum(int(label.text.split(" × ")[0]) if "×" in label.text else 1 for label in sizes)
    pieces = (p for s in steps_of(plan, plan.logs[0]) if s.kind == "saw" for p in (s.piece, s.rest))
    assert told == sum(1 for piece in pieces if piece and not piece.returns)
    check_labels(scene)


def test_each_of_two_cants_has_its_thicknesses_on_its_own_side():
    _, scene, frame = quartered()
    beside = [
        m.x for m in sizes_in(scene) if "27" in m.text and abs(m.x - frame.x0) > 200 * frame.sx
    ]
    assert {x < frame.x0 for x in beside} == {True, False}
