"""Drawing a pattern in the window."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QInputDialog

from lumberviz.figures.drawing import Whole
from lumberviz.gui.io import exportable
from lumberviz.model.patterns.drawn_lines import Line
from lumberviz.model.plan import Board
from tests.gui.user import words


@pytest.fixture
def view(user):
    user.window.show_view("draw")
    user.wait()
    return user.window.view


def side_of_cant(view):
    lines = (thing for _, thing in view.canvas.scene.spots if isinstance(thing, Line))
    return min((line for line in lines if line.cant is None and line.at > 0), key=lambda o: o.at)


def pixels(view, millimetres):
    return round(millimetres * view.canvas.frame.sx * view.canvas.pixels_per_point)


def names(user):
    return [pattern.name for pattern in user.project.patterns]


def test_a_dragged_saw_line_is_one_step_to_undo_and_solves_nothing(user, view):
    best, history = user.plan, user.workspace.document.history
    assert "Yours €164.15, best €164.15" in words(view.canvas)
    assert names(user) == []
    user.drag(view.canvas, side_of_cant(view), pixels(view, -24), 0)
    assert view.text.text().startswith("25, 50, 200(")
    value = view.canvas.laid.log.value
    assert f"Yours €{value:.2f}, best €164.15" in words(view.canvas)
    assert user.window.results.plan.value == pytest.approx(best.value - 164.15 + value, abs=0.01)
    assert (names(user), history.count(), value < 164) == (["My pattern"], 1, True)
    assert user.solution.plan is best
    history.undo()
    assert "Yours €164.15" in words(view.canvas)


def test_the_value_follows_the_hand_and_escape_lets_go(user, view):
    canvas, start = view.canvas, user.place(view.canvas, Whole)
    user.qtbot.mousePress(canvas, Qt.LeftButton, pos=start)
    user.qtbot.mouseMove(canvas, start + QPoint(pixels(view, 20), 0))
    assert "cannot be sawn" in words(canvas)
    assert "outside the wood by" in words(canvas)
    assert len(view.result().logs[0].boards) < len(user.plan.logs[0].boards)
    user.qtbot.keyClick(canvas, Qt.Key_Escape)
    user.qtbot.mouseRelease(canvas, Qt.LeftButton, pos=start)
    assert "Yours €164.15" in words(canvas)
    assert names(user) == []


@pytest.mark.parametrize("key", [Qt.Key_Delete, Qt.Key_Backspace])
def test_filling_the_rest_brings_back_a_deleted_board(user, view, key):
    user.click(view.canvas, user.plan.logs[0].boards[3])
    user.qtbot.keyClick(view.canvas, key)
    assert len(view.canvas.laid.log.boards) == len(user.plan.logs[0].boards) - 1
    user.press("Fill the rest")
    assert "Yours €164.15" in words(view.canvas)


def test_an_empty_log_is_sawn_with_the_keyboard_alone(user, view):
    view.start_empty()
    assert "Yours €0.00" in words(view.canvas)
    picker = view.editor.picker
    picker.setCurrentRow(5)
    user.qtbot.keyClick(picker, Qt.Key_Return)
    [before] = view.canvas.laid.log.boards
    for key in (Qt.Key_T, Qt.Key_Up, Qt.Key_Up):
        user.qtbot.keyClick(view.canvas, key)
    [after] = view.canvas.laid.log.boards
    assert (after.product, after.dx, after.y) == (picker.product, before.dy, 2 - before.dx / 2)
    user.right_click(view.canvas, Board, "Delete this board")
    assert user.project.patterns[0].strips == ()


def test_a_written_pattern_follows_the_selected_log_and_bad_text_is_refused(user, view):
    user.type(view.text, "25, 150(25, 3*50")
    assert ("bracket" in view.text.error, names(user)) == (True, [])
    user.type(view.text, "25, 150(25, 3*50, 25), 25")
    first = view.canvas.laid.log
    user.choose(view.logs, 3)
    assert view.canvas.laid.log.start == user.plan.logs[3].start
    assert 0 < view.canvas.laid.log.value < first.value


def test_patterns_are_copied_renamed_and_deleted_and_undo_shows_what_it_undid(user, view):
    view.start_from_best()
    view.duplicate()
    assert names(user) == ["My pattern", "My pattern 2"]
    view.rename()
    for name in ("My pattern", "<b>Old</b>"):
        dialog = user.dialog(QInputDialog)
        label = dialog.labelText()
        dialog.setTextValue(name)
        dialog.accept()
    assert "already a pattern" in label
    assert view.names.currentText() == "<b>Old</b>"
    view.patterns.remove()
    assert view.names.currentText() == "My pattern"
    user.workspace.document.history.undo()
    assert view.names.currentText() == "<b>Old</b>"


def test_the_cut_sheet_leaves_out_what_cannot_be_sawn_and_says_so(user, view):
    user.type(view.text, "37, 150(3*50)")
    asked = []
    user.workspace.wants_output.disconnect()
    user.workspace.wants_output.connect(lambda how, subject: asked.append(subject))
    exportable.export_cut_sheet(user.workspace)
    page = next(iter(asked[0].pages(user.workspace.style, "a4")))
    text = " ".join(mark.text for mark in page.marks if hasattr(mark, "text"))
    assert "no product is 37 mm thick" in text
    assert [board.dy for board in view.result().logs[0].boards] == [50] * 3


@pytest.mark.parametrize("key", ["book", "trees"])
def test_a_pattern_is_tried_on_many_logs_beside_the_best(user, view, key):
    user.type(view.text, "37, 150(3*50)")
    view.try_on(key)
    user.wait()
    other = user.window.view
    assert other is user.window.views[key]
    assert {"Yours", "Best"} <= set(other.table.table.header)
    assert "no product is 37 mm thick" in other.faults.text()
    user.choose(other.tried.choice, "")
    assert "Best" not in other.table.table.header
    assert not other.faults.isVisible()
