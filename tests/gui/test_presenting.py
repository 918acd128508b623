"""Presentation mode: what can be read from the back of a room, and a clicker's two keys."""

from itertools import combinations

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFontInfo
from PySide6.QtWidgets import QApplication, QComboBox

from lumberviz.gui.canvas import Canvas
from lumberviz.studies.paper import table_rows
from tests.gui.test_layout import settle
from tests.gui.test_small_screens import labels
from tests.gui.user import words


@pytest.fixture
def teacher(user):
    user.window.resize(1024, 768)
    user.window.theme.present(True)
    user.window.panes.clear(True)
    settle()
    yield user
    user.window.theme.present(False)


def show(user, key):
    user.window.show_view(key)
    user.wait()
    settle()
    return user.window.view


def page(user, key=Qt.Key_PageDown):
    user.qtbot.keyClick(QApplication.focusWidget() or user.window, key)
    user.wait()


@pytest.mark.parametrize("example", ["Softwood", "The paper's 14 m"])
def test_all_type_is_large_whole_and_apart(teacher, example):
    teacher.menu("Examples", example)
    assert QFontInfo(teacher.window.font()).pixelSize() >= 16
    for key in ("plan", "whole", "draw", "steps", "compare", "book", "plates"):
        for canvas in filter(Canvas.isVisible, show(teacher, key).findChildren(Canvas)):
            marks = labels(canvas.scene)
            assert min(mark.size for mark in marks) * canvas.pixels_per_point >= 16, key
            assert "…" not in words(canvas), key
            for one, other in combinations(marks, 2):
                both = one.box.within(other.box)
                assert min(both.width, both.height) < 0.5, (key, one.text, other.text)


def test_a_long_headline_leaves_the_tabs_and_the_logs_name_their_room(teacher):
    teacher.menu("Examples", "Band mill")
    show(teacher, "book")
    bar = teacher.window.switcher.bar
    assert bar.sizeHint().width() <= bar.width()
    for fold in teacher.window.panes.folds:
        fold.setChecked(True)
    name, value, *_ = labels(show(teacher, "plan").canvas.scene)
    assert name.box.right < value.box.left


def test_the_papers_tables_come_whole_and_one_at_a_time(teacher):
    view = show(teacher, "paper")
    for lines in view.tables.values():
        marks = labels(view.canvas.scene)
        assert min(mark.size for mark in marks) * view.canvas.pixels_per_point >= 16
        cells = [cell for row in table_rows(lines)[1:] for cell in row if cell]
        assert " ".join(cells) in words(view.canvas)
        assert "guilders" in words(view.canvas)
        page(teacher)
    assert view.subject().name == "paper"


def test_the_clicker_steps_the_view_and_not_the_list_that_has_the_focus(teacher):
    before, units = teacher.project, teacher.window.findChild(QComboBox, "units")
    for key, place in [
        ("plan", lambda view: teacher.solution.selected),
        ("whole", lambda view: teacher.solution.selected),
        ("draw", lambda view: teacher.solution.selected),
        ("steps", lambda view: view.player.frame),
        ("trees", lambda view: view.table.currentIndex().row()),
    ]:
        view = show(teacher, key)
        units.setFocus()
        first = place(view)
        page(teacher)
        page(teacher)
        assert place(view) == first + 2, key
        page(teacher, Qt.Key_PageUp)
        assert place(view) == first + 1, key
        assert teacher.project == before, key
    show(teacher, "plates").stock.setFocus()
    page(teacher)
    assert teacher.project == before


def test_outside_a_presentation_a_list_keeps_its_keys(user):
    user.window.findChild(QComboBox, "units").setFocus()
    page(user)
    assert user.project.units.imperial


def test_a_lesson_opens_with_the_arrow_keys_on_its_steps_and_not_on_its_grid(user):
    user.menu("File", "First screen")
    user.qtbot.mouseClick(user.window.welcome.cards[3], Qt.LeftButton)
    user.wait()
    view = user.window.view
    grid, frame = view.grid.key, view.player.frame
    page(user, Qt.Key_Down)
    assert (view.grid.key, view.player.frame) == (grid, frame + 1)


def test_a_picture_that_is_put_back_keeps_the_keys(teacher):
    view = show(teacher, "lesson")
    view.setFocus()
    page(teacher, Qt.Key_F)
    assert view.canvas.filled
    page(teacher, Qt.Key_Escape)
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    assert QApplication.focusWidget() is view.canvas
