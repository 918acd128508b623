"""A lesson given with a clicker."""

import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from lumberviz.gui.io.export_dialog import ExportDialog
from tests.gui.user import words


@pytest.fixture
def teacher(user):
    user.menu("Examples", "The paper's 4 m cone")
    user.menu("Teach", "How it works")
    return user


def click(user, key):
    user.qtbot.keyClick(QApplication.focusWidget() or user.window, key)
    user.wait()
    return user.window.view.levels[-1].depth, user.window.view.player.frame


def test_the_page_keys_step_wherever_the_focus_is_and_change_nothing_else(teacher):
    view, project = teacher.window.view, teacher.project
    grid, tried = (view.grid.key, view.step.key), 0
    for tab in ("stem", "products", "mill"):
        teacher.window.show_view(tab)
        for widget in teacher.window.findChildren(QWidget):
            if widget.isVisible() and widget.isEnabled() and widget.focusPolicy() != Qt.NoFocus:
                widget.setFocus()
                tried += 1
                steps = [click(teacher, key) for key in (Qt.Key_PageDown, Qt.Key_PageUp)]
                assert steps == [(0, 1), (0, 0)], widget
    assert tried > 30
    assert (view.grid.key, view.step.key, teacher.project) == (*grid, project)
    teacher.window.show_view("plan")
    teacher.qtbot.keyClick(teacher.window, Qt.Key_PageDown)
    assert view.player.frame == 0


def test_a_clicker_goes_through_all_three_levels_and_back(teacher):
    view = teacher.window.view
    view.grid.setFocus()
    seen = [(0, 0)]
    while (now := click(teacher, Qt.Key_PageDown)) != seen[-1]:
        seen.append(now)
    assert seen == [(own.depth, frame) for own in view.levels for frame in range(own.frames)]
    assert len(view.levels) == 3
    assert "last step" in teacher.window.status.currentMessage()
    assert [click(teacher, Qt.Key_PageUp) for _ in seen] == [*seen[-2::-1], (0, 0)]


def test_a_step_is_asked_for_and_then_shown(teacher):
    view = teacher.window.view
    click(teacher, Qt.Key_PageDown)
    value = f"{view.levels[0].table.values[2]:.2f}"
    assert f"ZF(1 m) = {value}" in words(view.canvas)
    view.ask.click()
    assert "What is ZF(1 m)" in words(view.canvas)
    assert f"= {value}" not in words(view.canvas)
    click(teacher, Qt.Key_PageDown)
    assert f"ZF(1 m) = {value}" in words(view.canvas)
    teacher.press("Go down")
    click(teacher, Qt.Key_PageDown)
    assert "What is XF(40 mm)" in words(view.canvas)
    teacher.press("Back up")
    assert f"ZF(1 m) = {value}" in words(view.canvas)


def test_a_handout_is_exported_from_any_view_on_the_lessons_grid(teacher, tmp_path):
    teacher.choose(teacher.window.view.grid, 25)
    teacher.file = tmp_path / "handout.pdf"
    teacher.window.show_view("plan")
    teacher.menu("Teach", "Export the lesson", "Handout without answers")
    teacher.press("Export…", teacher.dialog(ExportDialog))
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(teacher.file).pages]
    assert len(pages) == 3
    assert "grid of 25 mm" in pages[0]
    assert "What is YF" in pages[2]
