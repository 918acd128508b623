import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lumberviz.model.plan import Board, Log
from tests.gui.user import words


@pytest.fixture
def view(user):
    user.menu("View", "Whole log")
    return user.window.view


def test_the_log_is_turned_by_mouse_and_keys_and_turned_back(user, view):
    first, spots = view.pose, view.canvas.scene.spots
    user.drag(view.canvas, Board, -40, 20)
    dragged = view.pose
    assert dragged.turn > first.turn
    assert dragged.tilt > first.tilt
    assert view.canvas.scene.spots != spots
    for key in (Qt.Key_Left, Qt.Key_Up, Qt.Key_PageDown):
        user.qtbot.keyClick(view.canvas, key)
    assert view.pose == pytest.approx((0.9, dragged.turn + 5, dragged.tilt - 5))
    user.press("Turn back")
    assert view.pose == first._replace(opening=0.9)


def test_a_log_of_the_stem_opens_on_a_double_click_and_is_copied(user, view):
    user.choose(view.logs, -1)
    assert view.subject().name == "exploded-stem"
    assert {type(thing) for _, thing in view.canvas.scene.spots} == {Log}
    user.click(view.canvas, user.plan.logs[2], twice=True)
    assert (user.solution.selected, view.subject().name) == (2, "exploded-log-3")
    user.menu("Edit", "Copy this view")
    assert not QApplication.clipboard().image().isNull()


def test_the_lengthwise_picture_shows_the_chosen_flitch(user, view):
    user.choose(view.logs, -1)
    user.choose(view.kind, True)
    assert view.logs.key == user.solution.selected
    assert view.flitches.count() == len(user.solution.log.flitches)
    middle = words(view.canvas)
    user.choose(view.flitches, 0)
    assert words(view.canvas) != middle
    assert not view.slider.isVisible()


def test_a_log_has_less_detail_only_while_it_turns_and_never_in_an_export(user, view):
    scene = view.canvas.scene
    user.qtbot.keyClick(view.canvas, Qt.Key_Left)
    moving = len(view.canvas.scene.marks)
    assert len(view.subject().scene(scene.style, (scene.width, scene.height)).marks) > moving + 10
    user.until(lambda: len(view.canvas.scene.marks) > moving + 10)
