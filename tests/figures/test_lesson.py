"""A lesson's steps, its slides and its handout."""

import re
from dataclasses import replace
from functools import cache

import pytest

from lumberviz import Product, solve
from lumberviz.figures.lesson import lesson_picture
from lumberviz.figures.lesson_pages import lesson_document
from lumberviz.figures.scene.shapes import Label
from lumberviz.figures.scene.sheet import Sheet
from lumberviz.figures.scene.style import Style
from lumberviz.model.lesson import Settings, offers
from lumberviz.model.units import Units
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.study import Study
from tests.cases import cylinder, example
from tests.figures.test_layout import check_labels

# In points, about what a presentation leaves for the picture on a screen of 1024 by 768,
# under a question, and the least type that it allows.
PROJECTED, LEAST = (600, 290), 9.6
STYLES = {"cone-4m": Style(), "mill": Style(), "bandmill": Style(Units(True, "$"))}


@cache
def levels_of(name):
    plan = solve(*example(name))
    grids, steps = offers(plan.wood, plan.products, STYLES[name].units.imperial)
    return Lesson(plan, Settings(grids.usual, steps.usual)).down_from(Study())


def labels(scene):
    return [mark for mark in scene.marks if isinstance(mark, Label)]


def texts(scene):
    return [label.text for label in labels(scene)]


def projected(level, frame, hidden=False, style=STYLES["mill"]):
    scene = Sheet(*PROJECTED, style, least=LEAST)
    lesson_picture(level, frame, hidden).draw(scene, scene.box.padded(6))
    return scene


@pytest.mark.parametrize("name", STYLES)
def test_every_step_is_tidy_and_in_large_type_on_a_projector(name):
    for level in levels_of(name):
        for step in level.steps(True):
            scene = projected(level, *step, STYLES[name])
            check_labels(scene)
            assert min(label.size for label in labels(scene)) > LEAST - 0.01, (level.depth, step)
            assert "…" not in "".join(texts(scene))


def test_a_stem_of_many_logs_is_traced_back_in_large_type():
    plan = solve(cylinder(100, 10_000), [Product("lath", 20, 40, 500, 1)])
    level = Lesson(plan, Settings(20, 500)).top(Study())
    scene = projected(level, level.frames - 1)
    check_labels(scene)
    assert "20 logs" in " ".join(texts(scene))
    assert min(label.size for label in labels(scene)) > LEAST - 0.01


@pytest.mark.parametrize("name", STYLES)
def test_every_bar_carries_its_number(name):
    for level in levels_of(name):
        scene = projected(level, len(level.stages) - 1)
        bars = [(box, tip) for box, tip in scene.spots if isinstance(tip, str)]
        assert len(bars) == sum(value > 0 for value in level.table.values)
        for box, tip in bars:
            over = [own.text for own in labels(scene) if box.left < own.x < box.right]
            assert tip.split(" = ")[1] in over


@pytest.mark.parametrize("depth", range(3))
def test_a_question_looks_the_same_whatever_its_answer(depth):
    level = levels_of("cone-4m")[depth]
    stage, table = level.key_stages[0], level.table
    values, winners = [*table.values], [*table.winners]
    values[stage], winners[stage] = values[stage - 1] + 0.01, None
    other = replace(level, table=replace(table, values=values, winners=winners))
    frame = level.stages.index(stage)
    asked = [lesson_picture(own, frame, True).scene(Style()) for own in (level, other)]
    assert repr(asked[0].marks) == repr(asked[1].marks)
    assert asked[0].spots == asked[1].spots
    assert texts(projected(level, frame)) != texts(projected(other, frame))


@pytest.mark.parametrize("name", STYLES)
def test_the_sums_that_are_shown_add_up_and_the_best_is_the_stages_value(name):
    for level in levels_of(name):
        for frame, stage in enumerate(level.stages):
            shown = "|".join(texts(projected(level, frame)))
            sums = [
                [*map(float, own)] for own in re.findall(r"([\d.]+) \+ ([\d.]+)\|= ([\d.]+)", shown)
            ]
            more = re.search(r"(\d+) more, none better", shown)
            assert len(sums) + int(more[1] if more else 0) == 1 + len(level.table.options[stage])
            assert max(c for _, _, c in sums) == round(level.table.values[stage], 2)
            assert all(abs(a + b - c) < (0.011 if "rounded" in shown else 1e-6) for a, b, c in sums)


def test_on_a_fine_grid_the_chart_moves_along_and_a_question_can_still_be_answered():
    plan = solve(cylinder(590), [Product("a", 20, 40, 1000, 1), Product("b", 50, 400, 1000, 30)])
    level = Lesson(plan, Settings(10, 500, kerf=3)).down_from(Study())[1]
    frame, table = len(level.stages) - 1, level.table
    scene = projected(level, frame, hidden=True)
    check_labels(scene)
    charted = [tip for _, tip in scene.spots if isinstance(tip, str)]
    assert 20 < len(charted) < 45
    assert charted[-1].startswith("XF(580 mm)")
    for option in table.options[-1]:
        before = f"{table.values[option.before]:.2f}"
        on_chart = f"XF({option.before * 10} mm) = {before}" in charted
        assert on_chart != (f"{option.gain:.2f} + {before}" in texts(scene))


def test_a_stage_where_nothing_is_worth_sawing_is_not_asked_for():
    level = levels_of("mill")[1]
    assert [option.gain for option in level.table.options[level.stages[0]]] == [0]
    assert level.steps(True)[:3] == [(0, False), (1, True), (1, False)]


def test_a_long_trace_back_keeps_every_row_in_sight():
    plan = solve(cylinder(480), [Product("lath", 20, 40, 1000, 1)])
    lesson = Lesson(plan, Settings(20, 500))
    for level in lesson.down_from(Study())[1:]:
        assert len(level.decisions) > 10
        scene = projected(level, level.frames - 1)
        check_labels(scene)
        heads = "Flitch", "Board", "value", "value + before", "total"
        # The table is drawn before the chart, which has the same numbers.
        shown = [text.removeprefix("= ") for text in texts(scene)]
        rows = [text for text in shown[shown.index("total") :] if text not in heads]
        totals = [f"{level.table.values[stage]:.2f}" for stage, _ in level.decisions]
        assert rows[2::3][: len(totals)] == totals


@pytest.mark.parametrize("name", STYLES)
@pytest.mark.parametrize(
    ("slides", "answers", "count"),
    [(True, True, 19), (True, False, 10), (False, True, 3), (False, False, 3)],
)
def test_slides_and_handouts_are_short_tidy_and_answered_only_if_asked(
    name, slides, answers, count
):
    levels, style = levels_of(name), STYLES[name]
    pages = list(lesson_document(levels, slides, answers).pages(style, style.units.paper))
    assert len(pages) == count
    for page in pages:
        check_labels(page)
    shown = [text for page in pages for text in texts(page)]
    assert sum("The best on this grid" in text for text in shown) == 3 * answers
    assert sum(text.endswith(" wins") and " = " in text for text in shown) == 6 * answers


def test_no_question_of_a_handout_charts_the_answer_to_another():
    levels = levels_of("cone-4m")
    pages = lesson_document(levels, False, False).pages(Style(), "a4")
    for level, page in zip(levels, pages, strict=True):
        charted = {tip.split(" = ")[1] for _, tip in page.spots if isinstance(tip, str)}
        assert charted
        assert not charted & {f"{level.table.values[stage]:.2f}" for stage in level.key_stages}


@pytest.mark.parametrize("slides", [True, False])
def test_the_longest_title_and_caption_are_kept_whole(slides):
    document = lesson_document(levels_of("cone-4m"), slides, False)
    page = next(document.pages(Style(), "letter", title="Title $x$ " * 20, caption="word " * 200))
    check_labels(page)
    assert " ".join(texts(page)).count("word") == 200
    assert "no other rule" in " ".join(texts(page))
