"""An exercise is set, handed out, answered and marked in the window."""

import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from lumberviz.figures.scene.shapes import Frame
from lumberviz.files.examples import EXERCISES, example_exercise, resource
from lumberviz.files.projects import read_project, save_project
from lumberviz.gui.canvas import Canvas
from lumberviz.gui.views.exercise_dialog import ExerciseDialog
from lumberviz.model.exercise import Answer
from lumberviz.model.handouts import handout
from tests.gui.test_layout import SMALLEST, settle
from tests.gui.user import words

FLITCH, LOG, STEM, BEND, KERF, ORDER = EXERCISES
BEST = {FLITCH: "19.20", LOG: "50.50", STEM: "137.60", ORDER: "200.00"}


def in_sight(user):
    """All the words in the window's labels and pictures."""
    window = user.window
    texts = [label.text() for label in window.findChildren(QLabel) if label.isVisible()]
    texts += [words(canvas) for canvas in window.findChildren(Canvas) if canvas.isVisible()]
    return " ".join([*texts, window.status.currentMessage(), window.windowTitle()])


def hand_in(user, name, file):
    user.type(user.window.exercise.name, name)
    user.file = file
    user.press("Save my answer")
    return read_project(file).answer


def test_an_exercise_is_set_answered_by_cutting_and_marked(user, tmp_path):
    user.workspace.document.open(replace(example_exercise(STEM), exercise=None))
    user.menu("Teach", "Set an exercise")
    dialog, view = user.dialog(ExerciseDialog), user.window.exercise
    dialog.name.setText("<b>Week 1")
    user.press("OK", dialog)
    assert "needs a question" in dialog.error.text()
    dialog.question.setPlainText("Where?")
    user.press("OK", dialog)
    assert "The answer: €137.60" in words(view.canvas)
    user.file = own = tmp_path / "own.lumber"
    user.menu("File", "Save as")
    user.press("Hand out…")
    assert "your own copy" in user.complaint()
    user.file = given = tmp_path / "given.lumber"
    user.press("Hand out…")

    user.window.importer.open(str(given))
    user.wait()
    assert (user.window.desk.heading.text(), user.window.task.text()) == ("<b>Week 1", "Where?")
    user.choose(view.cutting.lengths, 5000)
    user.press("Cut it")
    canvas = view.cutting.canvas
    [(box, frame)] = [spot for spot in canvas.scene.spots if isinstance(spot[1], Frame)]
    place = frame.x(10_000) + 2, box.middle[1]
    user.click(canvas, QPoint(*(round(side * canvas.pixels_per_point) for side in place)))
    (folder := tmp_path / "class").mkdir()
    assert hand_in(user, "=1+1", folder / "a.lumber") == Answer("=1+1", (5000, 10_000))
    assert read_project(given).answer == Answer()
    (folder / "b.lumber").write_text(given.read_text(encoding="utf-8")[:300])

    user.window.importer.open(str(own))
    user.wait()
    user.file = folder
    user.press("Mark a folder…")
    assert view.marks.table.table.rows[0][:4] == ["=1+1", "94.0%", "€129.40", "€137.60"]
    assert all(text in words(view.canvas) for text in ("94.0%", "€129.40", "€137.60"))
    user.qtbot.keyClick(user.window.focusWidget(), Qt.Key_Down)
    assert "damaged" in words(view.canvas)
    user.file = tmp_path / "scores.csv"
    user.press("Export table…")
    rows = list(csv.reader(user.file.read_text(encoding="utf-8-sig").splitlines()))
    assert rows[1][:4] == ["'=1+1", "94", "129.4", "137.6"]


def test_a_pattern_is_drawn_from_an_empty_log_and_can_be_undone(user, tmp_path):
    user.menu("Examples", LOG)
    drawing = user.window.exercise.drawing
    assert not drawing.canvas.laid.log.boards
    user.type(drawing.text, "4*50")
    assert "Yours: €44.00" in words(drawing.canvas)
    user.menu("Edit", "Undo")
    drawing.picker.setCurrentRow(4)
    user.qtbot.keyClick(drawing.picker, Qt.Key_Return)
    [strip] = hand_in(user, "Ann", tmp_path / "a.lumber").pattern.strips
    assert [board.product for board in strip.boards] == ["50×200×4"]


def test_a_number_is_saved_only_with_a_name_and_if_it_is_one(user, tmp_path):
    user.menu("Examples", FLITCH)
    view, user.file = user.window.exercise, tmp_path / "a.lumber"
    user.type(view.typing.number, "€19,2")
    user.press("Save my answer")
    assert not user.file.exists()
    user.type(view.name, "Ann")
    user.type(view.typing.number, "lots")
    user.press("Save my answer")
    assert "not a number" in user.complaint()
    user.type(view.typing.number, "19.2")
    assert hand_in(user, "Ann", user.file) == Answer("Ann", number=19.2)


def test_a_number_may_be_typed_as_the_window_writes_it(user):
    user.menu("Examples", "Teacher's", ORDER)
    user.press("Change…")
    dialog, typed = user.dialog(ExerciseDialog), user.workspace.units.money(2243.46)
    dialog.number.setText(typed)
    dialog.accept()
    assert user.project.exercise.number == 2243.46
    user.menu("Examples", ORDER)
    user.type(user.window.exercise.typing.number, typed)
    assert user.project.answer.number == 2243.46


def test_a_student_sees_how_large_the_log_is_and_which_end_is_which_log(user):
    user.menu("Examples", LOG)
    stem, units = user.project.tree.stem, user.workspace.units
    assert f"top Ø {units.diameter(stem.diameters[-1])}" in in_sight(user)
    user.menu("Examples", ORDER)
    said = words(user.window.exercise.canvas)
    assert [said.count(t.name) for t in user.project.trees] == [
        tree.count + 1 for tree in user.project.trees
    ]


@pytest.mark.parametrize("title", BEST)
def test_a_hidden_answer_is_in_no_view_total_or_export(user, tmp_path, title):
    user.menu("Examples", "Teacher's", title)
    assert BEST[title] in in_sight(user)
    user.menu("Examples", title)
    for key in user.window.views:
        user.window.show_view(key)
        user.wait()
        assert user.window.view is user.window.exercise
        assert BEST[title] not in in_sight(user)
    assert not user.window.switcher.bar.isEnabled()
    assert (user.solution.plan, user.workspace.ordering.plan) == (None, None)
    user.file = tmp_path / "leak.pdf"
    for item in ("Cut sheet", "The whole plan", "This log"):
        user.menu("File", "Export", item)
        assert user.complaint() == "This exercise hides the answer."
    user.menu("Teach", "Mark a folder")
    assert "student's copy" in user.complaint()


def test_what_is_locked_is_shown_and_refused_until_another_project_opens(user):
    user.menu("Examples", KERF)
    window, before = user.window, user.project
    tabs = window.inputs
    locked = {tabs.tabText(i) for i in range(tabs.count()) if not tabs.tabIcon(i).isNull()}
    assert locked == {"Log", "Logs", "Products", "Rules"}
    assert not window.products.add.isEnabled()
    window.show_view("products")
    window.products.table.go_to(0, 4)
    user.paste(window.products.table, "99")
    assert "locks the products" in window.status.currentMessage()
    assert not window.importer.summary.isVisible()
    window.importer.open(resource("examples/mill-stem.csv"))
    assert "locks the wood" in user.complaint()
    assert user.project == before
    user.type("kerf", "2")
    user.menu("View", "Plan")
    assert user.plan.value == 52
    assert "kerf of 2 mm" in window.task.text()
    user.menu("Examples", "Softwood")
    assert window.products.add.isEnabled()
    assert window.products.table.editTriggers()
    assert not window.task.isVisible()


def test_every_exercise_and_its_scores_fit_the_smallest_screen(user, tmp_path):
    user.window.resize(SMALLEST)
    for title in EXERCISES:
        user.menu("Examples", title)
        settle()
        assert title in in_sight(user)
        assert user.window.size() == SMALLEST
    answered = replace(handout(example_exercise(ORDER)), answer=Answer("x" * 80, number=1))
    save_project(answered, tmp_path / "a.lumber")
    user.menu("Examples", "Teacher's", ORDER)
    user.file = tmp_path
    user.menu("Teach", "Mark a folder")
    settle()
    assert user.window.exercise.marks.isVisible()
    assert user.window.size() == SMALLEST


def test_an_exercise_on_an_order_is_no_job_to_go_on_with(user, tmp_path):
    user.menu("Examples", "Teacher's", ORDER)
    user.file = tmp_path / "week 3.lumber"
    user.menu("File", "Save as")
    assert (user.file.exists(), user.window.saver.last_job) == (True, None)
