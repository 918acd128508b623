import pytest

from lumberviz import Product, solve
from lumberviz.figures.book import book_pages, book_picture
from lumberviz.figures.cutsheet import cut_sheet
from lumberviz.figures.scene.shapes import Label
from lumberviz.figures.solids import Solids
from lumberviz.model.book import BookRange
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.studies.book import pattern_book
from lumberviz.studies.patterns import across_book
from lumberviz.studies.study import Study
from tests.cases import cylinder, example
from tests.figures.test_layout import STYLES, check_labels, plan_of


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
