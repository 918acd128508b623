"""A legend explains what is in its picture, and every board in a picture can be pointed at."""

import numpy as np
import pytest

from lumberviz import solve
from lumberviz.figures.exploded import Pose, exploded_picture
from lumberviz.figures.lengthwise import lengthwise_picture
from lumberviz.figures.pictures import bucking_picture, logs_picture, sheet_picture
from lumberviz.figures.playback import playback_picture
from lumberviz.figures.scene.shapes import Label, Picture, Shape
from lumberviz.figures.scene.style import Palette, Style
from lumberviz.figures.section import draw_section
from lumberviz.model.plan import Board
from tests.cases import cylinder, random_case
from tests.figures.test_exploded import PRODUCTS, case
from tests.figures.test_layout import check_labels


def section(plan):
    return Picture("", (500, 500), lambda scene, box: draw_section(scene, box, plan, plan.logs[0]))


PICTURES = {
    "section": section,
    "logs": logs_picture,
    "bucking": bucking_picture,
    "step": lambda plan: playback_picture(plan, plan.logs[0], 1),
    "lengthwise": lambda plan: lengthwise_picture(plan, plan.logs[0]),
    "exploded": lambda plan: exploded_picture(plan, plan.logs[0]),
    "stem": lambda plan: exploded_picture(plan, None),
}


def words(picture, **options):
    return [mark.text for mark in picture.scene(Style(**options)).marks if isinstance(mark, Label)]


def legend(picture, **options):
    return set(words(picture, **options)) - set(words(picture, legend=False, **options))


def test_a_section_explains_its_circles_only_when_it_has_them():
    plain = solve(cylinder(200, 3000), PRODUCTS)
    assert legend(section(plain)) == {"offcuts", "cut order"}
    assert legend(section(plain), wood=True) == {"offcuts", "cut order", "bark", "pith"}
    cored = solve(cylinder(200, 3000), PRODUCTS, core=50, bark=5, kerf=2)
    assert legend(section(cored)) - legend(section(plain)) == {"knotty core", "bark", "kerf"}
    assert {"the log's ends", "wood for short boards"} < legend(section(case("swept")))


@pytest.mark.parametrize("name", PICTURES)
def test_the_colour_of_every_board_is_in_the_legend_and_no_other_product_is(name):
    plan = case("mill")
    picture, palette = PICTURES[name](plan), Palette.of(plan.products, Style())

    def swatches(style):
        shapes = [mark for mark in picture.scene(style).marks if isinstance(mark, Shape)]
        fills = {
            s.fill for s in shapes if np.ptp(s.parts[0], axis=0)[1] == pytest.approx(6.8, 0.03)
        }
        return fills & {palette(product).fill for product in plan.products}

    things = [outline.thing for outline in picture.scene(Style()).outlines]
    drawn = {palette(thing.product).fill for thing in things if isinstance(thing, Board)}
    if name == "bucking":
        # From the side, a flitch's largest board hides the others.
        drawn &= {mark.fill for mark in picture.scene(Style()).marks if isinstance(mark, Shape)}
    assert drawn
    assert drawn <= swatches(Style()) <= {palette(board.product).fill for board in plan.boards}
    assert drawn - swatches(Style(legend=False))


def test_pictures_on_one_sheet_do_not_repeat_a_key():
    assert words(sheet_picture(case("mill"))).count("offcuts") == 1


@pytest.mark.parametrize("name", ["section", "logs", "lengthwise", "exploded"])
def test_every_board_has_an_outline(name):
    plan = case("swept")
    outlines = PICTURES[name](plan).scene(Style(wood=True)).outlines
    assert {outline.thing for outline in outlines} >= set(plan.logs[0].boards)


@pytest.mark.parametrize("moving", [False, True])
def test_boards_are_found_by_their_long_faces(moving):
    plan = case("mill")
    scene = exploded_picture(plan, plan.logs[0], Pose(1, 90, 0), moving=moving).scene(Style())
    assert not scene.spots
    assert any(isinstance(scene.at(680, y), Board) for y in range(60, 500, 20))


def test_a_waney_board_lacks_its_corners_on_the_bed_too():
    plan = case("swept")
    outlines = PICTURES["step"](plan).scene(Style()).outlines
    count = len(plan.logs[0].boards)
    pattern = {each.thing: len(each.parts[0]) for each in outlines[:count]}
    bed = {each.thing: len(each.parts[0]) for each in outlines[count:]}
    assert max(bed.values()) > 4
    assert bed.items() <= pattern.items()


@pytest.mark.parametrize("seed", range(8))
def test_wood_is_tidy_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules)
    for picture in PICTURES.values() if plan.logs else [bucking_picture]:
        scene = picture(plan).scene(Style(wood=True))
        scene.spots.clear()
        check_labels(scene)
        shapes = [mark for mark in scene.marks if isinstance(mark, Shape)]
        assert all(np.isfinite(part).all() for shape in shapes for part in shape.parts)


@pytest.mark.parametrize("name", PICTURES)
def test_the_grey_palette_leaves_no_colour(name):
    marks = PICTURES[name](case("swept")).scene(Style(palette="grey")).marks
    for fill in {mark.fill for mark in marks if isinstance(mark, Shape) and mark.fill}:
        assert np.ptp(list(bytes.fromhex(fill[1:]))) == 0
