"""No label overlaps another, or leaves its board or its page."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest

from lumberviz import solve
from lumberviz.figures.book import book_pages, book_picture
from lumberviz.figures.comparison import METHOD_NAMES, comparison_picture, methods_picture
from lumberviz.figures.cutsheet import cut_sheet
from lumberviz.figures.game import attempt_picture, marks_picture
from lumberviz.figures.lesson import lesson_picture
from lumberviz.figures.panel import cuttings_picture
from lumberviz.figures.pictures import section_picture, sheet_picture
from lumberviz.figures.playback import playback_picture
from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.fonts import wrapped
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Label, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.template import POINTS_PER_MM, template
from lumberviz.files.examples import example_plate, example_shape
from lumberviz.model.book import BookRange
from lumberviz.model.lesson import Settings
from lumberviz.model.plan import Board
from lumberviz.model.steps import steps_of
from lumberviz.model.units import Units
from lumberviz.reports.curves import Axis, Curve
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.book import pattern_book
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study
from tests.cases import cylinder, example, random_case

CASES = {
    "cone": lambda: solve(*example("cone-14m")),
    "mill": lambda: solve(*example("mill"), kerf=2.2, bark=8, trim=100, roundwood=40),
    "band mill": lambda: solve(*example("bandmill"), kerf=3.175, method="around"),
    "crowded": lambda: solve(cylinder(960), example("cone-4m")[1][:12], kerf=2.2),
    "empty": lambda: solve(cylinder(20), example("mill")[1]),
}
STYLES = {"a4": Style(Units(currency="€")), "letter": Style(Units(True, "$"), hatching=True)}


@cache
def plan_of(name):
    return CASES[name]()


def check_labels(scene):
    labels = [mark for mark in scene.marks if isinstance(mark, Label)]
    boxes = [(label.box.padded(0.3), label.text) for label in labels]
    assert boxes
    for box, text in boxes:
        assert box.within(scene.box) == box, f"{text} leaves the page"
    for (one, first), (other, second) in combinations(boxes, 2):
        shared = one.within(other)
        assert min(shared.width, shared.height) <= 0, f"{first} overlaps {second}"
    for place in (place for place, thing in scene.spots if isinstance(thing, Board)):
        for box, text in boxes:
            assert not place.holds(*box.middle) or box.within(place) == box, f"{text} sticks out"


def test_the_check_notices_labels_that_collide():
    scene = sheet_picture(plan_of("mill")).scene(Style())
    scene.text(22, 28, "Intruder")
    with pytest.raises(AssertionError, match="overlaps Intruder"):
        check_labels(scene)


def test_the_crowded_log_has_over_a_hundred_boards_and_the_mouse_finds_each():
    scene = section_picture(plan_of("crowded"), 0).scene(Style())
    assert sum(isinstance(thing, Board) for _, thing in scene.spots) > 100


@pytest.mark.parametrize("paper", STYLES)
@pytest.mark.parametrize("name", CASES)
def test_the_pages_of_a_plan_are_tidy(name, paper):
    plan, style = plan_of(name), STYLES[paper]
    pages = list(cut_sheet(plan, style, paper))
    assert len(pages) > len(plan.logs)
    pictures = [
        sheet_picture(plan),
        comparison_picture({"Kept": plan_of("mill"), "Now": plan}, "Kept"),
    ]
    for log in plan.logs[:1]:
        count = len(steps_of(plan, log))
        pictures += [
            section_picture(plan, 0),
            *(playback_picture(plan, log, i) for i in (0, count - 1)),
        ]
    for scene in [*pages, *(picture.scene(style) for picture in pictures)]:
        check_labels(scene)


@pytest.mark.parametrize("seed", range(16))
def test_pages_are_tidy_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules)
    for scene in [*cut_sheet(plan, Style(), "a4"), sheet_picture(plan).scene(Style())]:
        check_labels(scene)


@pytest.mark.parametrize("paper", STYLES)
def test_a_pattern_book_is_tidy(paper):
    plan, style = plan_of("mill"), STYLES[paper]
    book = pattern_book(Study(), BookRange(4900, 60, 500, 20), plan.products, plan.rules)
    for scene in [*book_pages(book, style, paper), book_picture(book).scene(style)]:
        check_labels(scene)


@pytest.mark.parametrize("height", range(250, 340, 10))
def test_low_cards_keep_their_words_whole_and_their_logs_large(height):
    plans = dict.fromkeys(METHOD_NAMES, plan_of("mill"))
    scene = methods_picture(plans, "free").scene(STYLES["a4"], (440, height))
    check_labels(scene)
    words = " ".join(mark.text for mark in scene.marks if isinstance(mark, Label))
    assert "All flitches of one thickness." in words
    assert words.count("Log 1 of") == 6
    discs = [mark for mark in scene.marks if getattr(mark, "fill", "") == scene.inks.wood]
    assert max(np.ptp(disc.parts[0], axis=0)[1] for disc in discs) > 40


def test_the_teaching_pictures_are_tidy():
    plan, study = solve(*example("cone-4m")), Study()
    lesson = Lesson(plan, Settings(20, 500))
    level, pictures = lesson.top(study), [attempt_picture(plan, [100, 150, 2000])]
    pictures.append(marks_picture(mark(study, plan, [100, 150, 2000])))
    for depth in range(3):
        pictures += [lesson_picture(level, frame) for frame in range(level.frames)]
        if depth < 2:
            level = lesson.below(study, level, *max(level.decisions, key=lambda d: d[1].gain))
    pictures += [cuttings_picture([cut_panel(p)]) for p in (example_plate(), example_shape())]
    for picture in pictures:
        check_labels(picture.scene(Style()))


def test_a_template_is_at_full_size():
    plan = plan_of("mill")
    pages = list(template(plan, 0, Style(), "a4"))
    spots = [spot for page in pages for spot in page.spots if isinstance(spot[1], Board)]
    assert len(pages) > 1
    assert {board for _, board in spots} == set(plan.logs[0].boards)
    for place, board in spots:
        assert place.width / POINTS_PER_MM == pytest.approx(board.dx)
        assert pytest.approx(72 / 25.4) == POINTS_PER_MM


@pytest.mark.parametrize("aligns", ["rrw", "wrr", "lrw", "rlw"])
def test_the_columns_of_a_full_table_keep_apart(aligns):
    scene = Scene(150, 100, Style())
    Table(["Recovery", "Boards", "Pattern"], aligns, [Row(["1", "2", "3"])]).draw(scene, scene.box)
    one, two, three = [mark for mark in scene.marks if isinstance(mark, Label)][:3]
    assert min(two.box.left - one.box.right, three.box.left - two.box.right) > 0.9 * one.size


def test_a_line_never_breaks_inside_a_measure():
    assert wrapped("cut at 11 3/16 or 280 mm", 5.5) == ["cut at", "11 3/16 or", "280 mm"]


def test_a_table_shrinks_rather_than_leave_a_few_rows_for_the_next_page():
    def more_pages(rows):
        table = Table(["Name"], "w", [Row(["row"])] * rows)
        return len(list(Pages("", Style(), "a4").flow(table, "")))

    assert (
        Table(["Name"], "w", [Row(["row"])] * 53).height(500) > Pages("", Style(), "a4").room.height
    )
    assert (more_pages(53), more_pages(80)) == (0, 1)


def test_a_single_tall_row_goes_in_the_first_column():
    pages = Pages("", Style(), "a4")
    assert not list(pages.flow(Table(["Step"], "w", [Row(["word " * 150])]), "", columns=2))
    places = [m.x for m in pages.scene.marks if isinstance(m, Label) and "word" in m.text]
    assert max(places) < 100


@pytest.mark.parametrize("places", [(6.2, 6), (6, 6.2), (2, 2.2), (4.6, 5.5)])
def test_no_marked_line_of_a_chart_runs_through_a_label(places):
    scene, marked = Scene(500, 300, Style()), [(at, "marked price") for at in places]
    draw_curve(scene, scene.box, Curve("Title", Axis("Price", 0, 10), [0, 10], [1, 2], marked))
    boxes = [m.box for m in scene.marks if isinstance(m, Label) and m.text == "marked price"]
    tops = [m.parts[0][0] for m in scene.marks if not isinstance(m, Label) and m.dashed]
    assert len(boxes) == len(tops) == 2
    assert not any(box.left < x < box.right and y < box.bottom for box in boxes for x, y in tops)
