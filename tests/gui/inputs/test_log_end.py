from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QToolTip

from lumberviz import BadFace, Product, Stem
from lumberviz.gui.inputs.log_end import LogEnd
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.log_end import PITH
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree

SQUARE = [(-80, -80), (80, -80), (80, 80), (-80, 80)]


@pytest.fixture
def end(user):
    tree = Tree("Log", Stem((0, 3000), (260, 240), name="Log"))
    plank = Product("plank", 50, 100, 3000, 5)
    user.workspace.document.open(Project((tree,), (plank,), Rules(single_log=True)))
    user.menu("Stem", "Log end")
    return user.dialog(LogEnd)


def place(canvas, point):
    assert canvas.scene
    return QPoint(*(round(side) for side in canvas.frame.points(point) * canvas.pixels_per_point))


def drag(user, canvas, start, stop):
    first, by = place(canvas, start), place(canvas, stop) - place(canvas, start)
    user.drag(canvas, first, by.x(), by.y())


def trace(user, canvas, corners):
    for corner in [*corners, corners[0]]:
        user.click(canvas, place(canvas, corner))


def test_a_pith_and_marks_are_placed_by_hand_and_undone_a_gesture_at_a_time(user, end):
    drag(user, end.canvas, (0, 0), (-30, 20))
    drag(user, end.canvas, (-30, 20), (-30, 20))
    user.press("Check", end)
    drag(user, end.canvas, (-30, 20), (-30, -70))
    user.press("Bad face", end)
    user.click(end.canvas, place(end.canvas, (90, 20)))
    stem = user.plan.stem
    check, face = stem.marks
    assert [*stem.pith, *check.start, *check.end] == pytest.approx(
        [-30, 20] * 2 + [-30, -70], abs=1
    )
    assert face == BadFace(0)
    assert user.workspace.document.history.count() == 3


def test_the_keyboard_moves_and_centres_the_pith_but_not_out_of_the_log(user, end):
    for key, held in [(Qt.Key_Space, Qt.NoModifier), (Qt.Key_Up, Qt.ShiftModifier)]:
        user.qtbot.keyClick(end.canvas, key, held)
    user.type(end.place[0], "-1in")
    user.type(end.place[1], "500")
    assert "outside the log" in end.place[1].error
    assert user.project.tree.stem.pith == (-25.4, 10)
    user.qtbot.keyClick(end.canvas, Qt.Key_Delete)
    assert user.project.tree.stem.pith is None


def test_an_outline_is_traced_on_a_photo_at_the_scale_of_one_distance(user, end, tmp_path):
    user.file, canvas = tmp_path / "end.png", end.canvas
    Image.new("RGB", (200, 200), "tan").save(user.file)
    user.press("Photo…", end)
    user.press("Outline", end)
    user.click(canvas, place(canvas, (50, 50)))
    assert end.news.text() == "Set the photo's scale first."
    for guess, length in [(200, "300"), (200, "400")]:
        user.press("Scale", end)
        drag(user, canvas, (-guess / 2, 110), (guess / 2, 110))
        user.type(user.dialog(Form).inputs[0], length)
        if not canvas.stem.outline:
            trace(user, canvas, SQUARE)
            assert np.array(canvas.stem.outline) == pytest.approx(np.array(SQUARE), abs=1.1)
            assert "in place of the stem's taper" in end.news.text()
    assert user.plan.stem.photo.width == pytest.approx(325 * 1.5 * 2, rel=0.01)
    assert user.plan.stem.volume() == pytest.approx(0.32**2 * 3, rel=0.03)


def test_an_outline_that_crosses_itself_waits_to_be_mended(user, end):
    user.press("Outline", end)
    trace(user, end.canvas, [SQUARE[i] for i in (0, 2, 1, 3)])
    assert "crosses itself" in end.news.text()
    user.press("Close", end)
    assert end.isVisible()
    drag(user, end.canvas, SQUARE[2], (0, -100))
    user.qtbot.keyClick(end.canvas, Qt.Key_Return)
    user.click(end.canvas, place(end.canvas, (60, 60)))
    corners = [SQUARE[0], (0, -100), SQUARE[1], (60, 60), SQUARE[3]]
    assert np.array(end.canvas.stem.outline) == pytest.approx(np.array(corners), abs=1)


def test_a_loaded_outline_outlives_edits_of_the_stem_and_tables_say_that_they_lack_it(
    user, end, tmp_path
):
    user.file, tab = tmp_path / "end.csv", user.window.stem
    user.file.write_text("x_mm,y_mm\n500,0\n700,0\n700,200\n500,200\n")
    drag(user, end.canvas, (0, 0), (-30, 0))
    user.press("Outline file…", end)
    user.press("Close", end)
    user.type(tab.sizes.fields["length"], "4 m")
    user.edit(tab.table, 0, 1, "400")
    assert "the outline is the section all along" in tab.table.error.text().lower()
    stem = user.project.tree.stem
    assert (stem.volume(), stem.pith) == (pytest.approx(0.16), pytest.approx((570, 100), abs=1))
    user.file = tmp_path / "stem.csv"
    user.menu("File", "Save the stem as a table")
    assert "leaves out the log end: outline, pith" in user.complaint()


def test_the_pith_is_dragged_in_the_plan_and_the_board_under_it_can_still_be_pinned(user, end):
    user.press("Close", end)
    board = user.plan.boards[0]
    pith = board.x + board.dx / 2, board.y + board.dy / 2
    stem = replace(user.project.tree.stem, pith=pith)
    user.workspace.document.edit("pith", user.project.with_stem(stem))
    canvas, log = user.window.views["plan"].canvas, user.plan.logs[0]
    user.hover(canvas, user.plan.boards[-1])
    assert "Rings at" in QToolTip.text()
    user.drag(canvas, PITH, 12, 0)
    moved = complex(*user.plan.stem.pith) - complex(*pith)
    assert abs(moved) > 3
    assert np.degrees(np.angle(moved)) % 360 == pytest.approx(log.rotation, abs=10)
    user.menu("Edit", "Undo")
    user.click(canvas, PITH, twice=True)
    assert len(user.project.tree.pins) == 1
    user.right_click(canvas, PITH, "Log end")
    assert user.dialog(LogEnd).canvas.handles == {PITH: pith}
