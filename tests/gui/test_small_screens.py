"""What can be read on a small screen."""

from itertools import pairwise

import pytest

from lumberviz.figures.logs import draw_logs
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import Scene
from tests.gui.test_layout import SMALLEST, settle
from tests.gui.user import words


@pytest.fixture
def small(user):
    user.window.resize(SMALLEST)
    settle()
    user.menu("View", "Reset the layout")
    settle()
    return user


def labels(scene):
    return [mark for mark in scene.marks if hasattr(mark, "text")]


def test_prices_are_in_sight_without_scrolling(small):
    small.window.show_view("products")
    settle()
    table = small.window.products.table
    price = [column.key for column in table.grid.columns].index("value")
    right = table.columnViewportPosition(price) + table.columnWidth(price)
    assert right <= table.viewport().width()


def test_the_captions_of_the_small_logs_stand_apart(user):
    scene = Scene(105, 330, user.workspace.style)
    draw_logs(scene, scene.box, user.plan)
    marks = sorted(labels(scene), key=lambda mark: (mark.y, mark.x))
    gaps = [
        b.x - a.x - sum(width_of(mark.text, mark.bold) * mark.size for mark in (a, b)) / 2
        for a, b in pairwise(marks)
        if a.y == b.y
    ]
    assert min(gaps) > 6


def test_compare_cuts_no_name_or_figure_short(small):
    small.menu("Examples", "Band mill")
    small.menu("View", "Compare")
    settle()
    shown = words(small.window.view.canvas)
    assert "Flitch and resaw" in shown
    assert "…" not in shown


def test_the_end_of_a_low_lengthwise_picture_stands_beside_the_log(small):
    small.menu("Examples", "Band mill")
    small.menu("View", "Inputs")
    small.menu("View", "Whole log")
    view = small.window.view
    small.choose(view.kind, True)
    settle()
    marks = {mark.text: mark for mark in labels(view.canvas.scene)}
    assert marks["Where it lies"].y == marks["From the side"].y
    assert marks["Where it lies"].x < 0.8 * view.canvas.scene.width


def test_in_inches_the_whole_log_and_compare_give_board_feet(small):
    small.menu("Examples", "Band mill")
    log, stem = (
        f"{sum(board.board_feet for board in sawn.boards):.0f} bd ft"
        for sawn in (small.plan.logs[0], small.plan)
    )
    small.menu("View", "Whole log")
    for lengthwise in (False, True):
        small.choose(small.window.view.kind, lengthwise)
        assert log in words(small.window.view.canvas)
    small.menu("View", "Compare")
    assert stem in words(small.window.view.canvas)
