import pytest

from lumberviz import Product, solve
from lumberviz.figures.book import book_pages, book_picture
from lumberviz.figures.cutsheet import cut_sheet
from lumberviz.figures.drawing import draw_drawing
from lumberviz.figures.pictures import section_picture
from lumberviz.figures.scene.shapes import Label, Scene
from lumberviz.figures.solids import Solids
from lumberviz.model.book import BookRange
from lumberviz.model.patterns.pattern import Fault, OwnPattern, Strip
from lumberviz.studies.book import pattern_book
from lumberviz.studies.patterns import across_book
from lumberviz.studies.study import Study
from tests.cases import cylinder, example
from tests.figures.test_layout import STYLES, check_labels, plan_of
from tests.model.patterns.test_laying import PLANK, at, on_log


def words(scene):
    return " ".join(mark.text for mark in scene.marks if isinstance(mark, Label))


@pytest.mark.parametrize("paper", STYLES)
def test_the_book_of_an_own_pattern_shows_the_best_beside_it_and_tells_of_faults(paper):
    plan, style = plan_of("mill"), STYLES[paper]
    best = pattern_book(Study(), BookRange(4900, 100, 300, 100), plan.products, plan.rules)
    book = across_book(Study(), OwnPattern.of(best.plans[1].logs[0], "For 200"), best)
    assert [own.value for own in book.plans[1:]] == [best.plans[1].value] * 2
    first, *others = book_pages(book, style, paper)
    for scene in (first, *others, book_picture(book).scene(style)):
        check_labels(scene)
    for text in ("For 200", "Yours Best", style.units.money(best.plans[2].value), "At 1 diameter"):
        assert text in words(first)


def test_the_cut_sheet_of_an_own_pattern_names_it():
    plan = solve(*example("mill"), kerf=2.2, pattern="25, 280(25, 3*50, 25), 25")
    pages = list(cut_sheet(plan, STYLES["a4"], "a4"))
    assert "Own pattern: 25, 280(25, 3*50, 25), 25" in words(pages[0])
    for scene in pages:
        check_labels(scene)


def test_boards_side_by_side_in_a_cant_are_exploded_with_no_offcut_among_them():
    plan = solve(cylinder(300), [Product("plank", 50, 100, 1000, 1)], kerf=2, pattern="202(2*50)")
    assert len(plan.boards) == 4
    for leaf in Solids(plan, plan.logs[0]).tree.leaves():
        (left, right), (bottom, top), _ = leaf.block
        assert leaf.thing or right < -101 or left > 101 or top < -51 or bottom > 51


def drawn(pattern, **given):
    scene = Scene(400, 380, STYLES["letter"])
    draw_drawing(scene, scene.box.padded(6), *on_log(pattern, **given), "Yours")
    return scene


def test_crowded_flitches_of_one_thickness_share_a_label():
    assert "14 × 1 1/8" in words(drawn("14*28.575", diameter=480))
    assert "2 × " not in words(drawn("2*50"))


def test_a_board_that_sticks_out_of_the_log_keeps_below_the_headline():
    scene = drawn(OwnPattern(strips=[Strip(-25, 50, (at(PLANK, -25, 120),))]))
    (place,) = (place for place, thing in scene.spots if isinstance(thing, Fault))
    heads = [m for m in scene.marks if isinstance(m, Label) and m.text.endswith(("Yours", "sawn"))]
    assert place.top > max(head.box.bottom for head in heads)


def test_the_tally_beside_a_log_is_legible_on_a_small_screen():
    scene = section_picture(plan_of("band mill"), 0).scene(STYLES["letter"], (440, 330))
    (head,) = (m for m in scene.marks if isinstance(m, Label) and m.text == "No.")
    assert head.size >= 7
    check_labels(scene)
