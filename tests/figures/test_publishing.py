"""Every picture is laid out for its width on paper, with the user's own words."""

from functools import cache, partial

import pytest

from lumberviz import InputError, solve
from lumberviz.cli.picture_options import PICTURES
from lumberviz.cli.pictures import subject_of
from lumberviz.figures.book import book_picture
from lumberviz.figures.choices import Layout
from lumberviz.figures.comparison import comparison_picture
from lumberviz.figures.fitting import POINTS
from lumberviz.figures.game import attempt_picture, marks_picture
from lumberviz.figures.lesson import lesson_picture
from lumberviz.figures.panel import cuttings_picture
from lumberviz.figures.pictures import section_picture, sheet_picture
from lumberviz.figures.publishing import Publication
from lumberviz.figures.scene.shapes import Label, Picture
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.subjects import Series
from lumberviz.files.examples import example_plate, example_shape
from lumberviz.model.book import BookRange
from lumberviz.model.lesson import Settings
from lumberviz.model.remarks import listening
from lumberviz.model.units import Units
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.book import pattern_book
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study
from tests.cases import cylinder, example
from tests.figures.test_layout import check_labels, plan_of

COLUMN = Layout("Lot seven", "Sawn in May.", 85)


@cache
def every_picture():
    mill, small, study = plan_of("mill"), solve(*example("cone-4m")), Study()
    found = {}
    for name in (name for name in PICTURES if name != "comparison"):
        plan = small if name.startswith(("what-if", "methods", "score")) else mill
        if isinstance(own := subject_of(name, 1, plan, Units(), False), Series):
            found[name] = own.pictures[-1]
        elif isinstance(own, Picture):
            found[name] = own
    lesson, cuts = Lesson(small, Settings(20, 500)), [100, 150, 2000]
    level, plate = lesson.top(study), cut_panel(example_plate())
    for depth in range(3):
        found[f"lesson {depth}"] = lesson_picture(level, len(level.stages) - 1)
        if depth < 2:
            level = lesson.below(study, level, *max(level.decisions, key=lambda d: d[1].gain))
    book = pattern_book(study, BookRange(4900, 160, 400, 20), mill.products, mill.rules)
    return found | {
        "attempt": attempt_picture(small, cuts),
        "marks": marks_picture(mark(study, small, cuts)),
        "book": book_picture(book),
        "comparison": comparison_picture({"Kept": small, "Now": mill}, "Kept"),
        "plate": cuttings_picture([plate]),
        "plates": cuttings_picture([plate, plate]),
        "shape": cuttings_picture([cut_panel(example_shape())]),
    }


def laid_out(picture, layout, style=None):
    with listening() as remarks:
        scene = Publication(picture, style or Style(), layout).scene(0)
    return scene, " ".join(remark.text for remark in remarks)


def labels(scene):
    return [mark for mark in scene.marks if isinstance(mark, Label)]


@pytest.mark.parametrize("layout", [COLUMN, Layout("Lot seven", "Sawn in May.", 170, None, 130)])
def test_every_picture_fits_its_width_and_loses_only_small_labels(layout):
    for name, picture in every_picture().items():
        scene, said = laid_out(picture, layout)
        if name == "lengthwise":
            # Its boards lie behind each other, so a label on one is over the edge of another.
            scene.spots.clear()
        check_labels(scene)
        assert scene.width == pytest.approx(layout.width * POINTS)
        assert min(label.size for label in labels(scene)) > 5.999, name
        assert {"Lot seven", "Sawn in May."} <= {label.text for label in labels(scene)}, name
        assert not any(lost in said for lost in ("crowded", "line", "row", "its ")), (name, said)


@pytest.mark.parametrize("layout", [Layout(width=50), Layout("", "", 85, 50), Layout(type_size=80)])
@pytest.mark.parametrize("name", ["cone", "band mill", "empty"])
def test_a_plan_that_is_squeezed_still_has_no_small_or_crowded_type(name, layout):
    scene, _ = laid_out(sheet_picture(plan_of(name)), layout, Style(Units(True), hatching=True))
    check_labels(scene)
    assert min(label.size for label in labels(scene)) > 5.999


def test_labels_that_are_too_small_to_print_are_left_out_with_a_remark():
    plan = solve(cylinder(500), example("cone-4m")[1][:12], kerf=2.2)
    assert "at 85 mm wide the picture leaves out" in laid_out(section_picture(plan, 0), COLUMN)[1]


def test_of_two_labels_in_one_place_the_second_goes_with_a_remark():
    def draw(scene, _):
        scene.text(20, 20, "one")
        scene.text(22, 22, "two")

    scene, said = laid_out(Picture("both", (300, 200), draw), Layout(width=85))
    assert [label.text for label in labels(scene)] == ["one"]
    assert "1 crowded label" in said


def test_a_table_too_wide_for_a_column_is_folded_and_keeps_every_number():
    numbers = [f"{n},000.00" for n in range(10, 18)]
    table = Table(["Log", *"ABCDEFGH"], "w" + "r" * 8, [Row(["butt", *numbers])])
    scene, said = laid_out(Picture("table", (800, 300), partial(table.draw_most)), COLUMN)
    assert (said, {label.text for label in labels(scene)} >= {*numbers}) == ("", True)


def test_larger_type_keeps_the_width_on_paper():
    picture = section_picture(plan_of("mill"), 0)
    usual, large = (laid_out(picture, Layout("", "", 300, None, size))[0] for size in (100, 150))
    assert large.width == pytest.approx(usual.width)
    assert labels(large)[0].size == pytest.approx(1.5 * labels(usual)[0].size)


def test_type_too_large_for_the_width_is_refused():
    with pytest.raises(InputError, match="too large for the width"):
        laid_out(sheet_picture(plan_of("mill")), Layout(width=50, type_size=300))


@pytest.mark.parametrize("name", ["section", "taper"])
@pytest.mark.parametrize("text", ["w" * 200, "$5 & $6 <b>50%</b> \\x " * 8, "שלום עולם " * 19])
def test_a_title_and_a_caption_are_kept_whole(name, text):
    scene, _ = laid_out(every_picture()[name], Layout(text.strip(), text.strip() * 4, 85))
    check_labels(scene)
    shown = "".join(label.text for label in labels(scene)).replace(" ", "")
    assert shown.count(text.replace(" ", "")) == 5
