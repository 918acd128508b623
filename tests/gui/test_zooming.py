import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QInputDevice, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from lumberviz.figures.scene.shapes import Box, Picture
from lumberviz.figures.taper import Handle
from lumberviz.files.examples import MILL
from lumberviz.gui.views.lighting import link_tally
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.gui.widgets.zoom import MOST
from lumberviz.gui.zooming import zoom_actions
from lumberviz.model.plan import Board
from lumberviz.reports.summaries import about_board
from tests.gui.user import words


def roll(widget, place, notches):
    place, turn = QPointF(place), QPoint(0, 120 * notches)
    event = QWheelEvent(
        place, widget.mapToGlobal(place), QPoint(), turn, Qt.NoButton, Qt.NoModifier,
        Qt.NoScrollPhase, False,
    )  # fmt: skip
    QApplication.sendEvent(widget, event)


def pull(widget, button, start, shift):
    QTest.mousePress(widget, button, pos=start)
    QTest.mouseMove(widget, start + shift)
    QTest.mouseRelease(widget, button, pos=start + shift)


def colour(widget, place):
    return widget.grab().toImage().pixelColor(place).name()


def show(canvas, draw):
    canvas.show_picture(Picture("trial", (0, 0), lambda scene, _: draw(scene)))


def pixel(canvas, x, y):
    return (QPointF(x, y) * canvas.pixels_per_point).toPoint()


@pytest.fixture
def view(user):
    return user.window.views["plan"]


def test_the_wheel_zooms_about_the_pointer_within_limits_and_one_key_fits(user, view):
    canvas, place = view.canvas, QPoint(80, 120)
    box = Box(57, 87, 63, 93)
    show(canvas, lambda scene: scene.rect(box, "#ff0000"))
    fitted = canvas.grab().toImage()
    assert colour(canvas, place) == "#ff0000" != colour(canvas, place + QPoint(12, 12))
    roll(canvas, place, 8)
    assert colour(canvas, place + QPoint(14, 14)) == "#ff0000"
    assert colour(canvas, place - QPoint(14, 14)) == "#ff0000"
    assert colour(canvas, place + QPoint(17, 0)) == canvas.scene.inks.paper
    roll(canvas, place, 100)
    assert canvas.zoom.scale == MOST
    QTest.keyClick(canvas, Qt.Key_0)
    assert canvas.grab().toImage() == fitted
    roll(canvas, place, -3)
    assert canvas.zoom.scale == 1


def test_a_pinch_zooms_on_a_touchpad_and_on_a_screen(user, view):
    canvas, place = view.canvas, QPointF(150, 150)
    pad, kind = QPointingDevice.primaryPointingDevice(), Qt.ZoomNativeGesture
    pinch = QNativeGestureEvent(kind, pad, 2, place, place, place, 0.5, QPointF())
    QApplication.sendEvent(canvas, pinch)
    assert canvas.zoom.scale == 1.5
    canvas.zoom.fit()
    screen = QTest.createTouchDevice(QInputDevice.DeviceType.TouchScreen)
    for act, apart in [("press", 40), *(("move", a) for a in (41, 50, 60, 80)), ("release", 80)]:
        touch = QTest.touchEvent(canvas, screen, False)
        for finger, side in enumerate((-1, 1)):
            getattr(touch, act)(finger, QPoint(150 + side * apart, 150), canvas)
        touch.commit()
    assert canvas.zoom.scale == pytest.approx(2, rel=0.05)
    assert canvas.zoom.fitted(place).toTuple() == pytest.approx(place.toTuple(), abs=1)


def test_a_zoomed_picture_pans_to_its_edge_and_a_pan_is_no_click(user, view):
    canvas = view.logs
    place = user.place(canvas, 1)
    roll(canvas, place, 4)
    for button in (Qt.LeftButton, Qt.MiddleButton):
        held = canvas.in_scene(QPointF(place))
        pull(canvas, button, place, QPoint(12, 9))
        assert canvas.in_scene(QPointF(place + QPoint(12, 9))) == pytest.approx(held)
        pull(canvas, button, place, QPoint(-12, -9))
    assert user.solution.selected == 0
    user.click(canvas, place)
    assert user.solution.selected == 1
    for key in [Qt.Key_Right, Qt.Key_Down] * 20:
        QTest.keyClick(canvas, key, Qt.ShiftModifier)
    far = canvas.in_scene(QPointF(canvas.width(), canvas.height()))
    assert far == pytest.approx((canvas.scene.width, canvas.scene.height))
    assert user.solution.selected == 1


def test_a_point_follows_the_hand_when_zoomed_and_the_zoom_outlasts_the_solve(user, view):
    editor, before = user.window.stem.editor, user.project.tree.stem.diameters[4]
    place = user.place(editor, Handle("diameters", 4))
    roll(editor, place, 4)
    roll(view.canvas, QPoint(99, 99), 4)
    export = view.canvas.subject().scene(user.workspace.style)
    assert export.magnified == 1
    user.drag(editor, place, 0, -20)
    grown = 20 / 2 / editor.pixels_per_point / editor.frame.sy
    assert user.project.tree.stem.diameters[4] == pytest.approx(before + grown, abs=1.5)
    assert (editor.zoom.scale, view.canvas.zoom.scale) == pytest.approx((2, 2))


def test_a_board_is_still_under_the_pointer_when_zoomed(user, view):
    board = user.plan.logs[0].boards[0]
    place = user.place(view.canvas, board)
    roll(view.canvas, place, 16)
    user.hover(view.canvas, place + QPoint(25, 25))
    assert user.workspace.lit is board
    assert about_board(board, user.workspace.units).splitlines()[0] in QToolTip.text()
    user.right_click(view.canvas, place + QPoint(25, 25), "Pin this board")
    assert board in user.solution.pins.boards_in(user.solution.log)


def test_labels_that_had_no_room_appear_on_zooming_in(user, view):
    few = words(view.logs).count("×")
    roll(view.logs, QPoint(50, 50), 12)
    assert words(view.logs).count("×") >= len(user.plan.boards) > few


def test_the_menu_zooms_the_views_main_picture_until_another_is_chosen(user, view):
    closer, _, fit, fill = zoom_actions(user.workspace)
    closer.trigger()
    assert (view.canvas.zoom.zoomed, view.logs.zoom.zoomed) == (True, False)
    fit.trigger()
    user.click(view.logs, 0)
    closer.trigger()
    fill.trigger()
    assert (view.canvas.zoom.zoomed, view.logs.zoom.zoomed, view.logs.filled) == (False, True, True)


def test_keys_go_to_the_picture_under_the_mouse_until_tab_chooses_one(user, view):
    user.hover(view.canvas, QPoint(5, 5))
    QTest.keyClick(view.bucking, Qt.Key_Plus)
    assert (view.canvas.zoom.zoomed, view.bucking.zoom.zoomed) == (True, False)
    view.logs.setFocus(Qt.TabFocusReason)
    QTest.keyClick(view.logs, Qt.Key_F)
    assert view.logs.filled


def test_a_picture_that_fills_the_window_is_live_and_gives_way(user, view):
    canvas, window = view.logs, user.window
    size = canvas.size()
    QTest.keyClick(canvas, Qt.Key_F)
    window.resize(1400, 760)
    user.wait()
    assert canvas.scene.width * canvas.pixels_per_point == pytest.approx(window.width())
    cover = window.childAt(window.rect().center())
    user.click(cover, user.place(canvas, 2))
    assert user.solution.selected == 2
    QTest.keyClick(window.focusWidget(), Qt.Key_Tab)
    assert canvas.filled
    user.hover(cover, user.place(canvas, 2))
    assert canvas.pointed_at
    QTest.keyClick(window.focusWidget(), Qt.Key_Escape)
    assert not canvas.pointed_at
    window.resize(1366, 740)
    user.wait()
    assert (canvas.filled, canvas.size()) == (False, size)
    for leave in (
        lambda: window.open_example(MILL),
        lambda: window.show_view("whole"),
        window.stem.editor.setFocus,
        window.close,
    ):
        window.show_view("plan")
        user.wait()
        user.right_click(canvas, 0, "Fill the window")
        with user.qtbot.waitActive(window):
            window.activateWindow()
        assert canvas.filled
        leave()
        assert not canvas.filled


def test_a_board_and_its_line_in_a_tally_light_each_other(user, view, qtbot):
    canvas, boards = view.canvas, user.plan.logs[0].boards
    products, table = list(dict.fromkeys(board.product for board in boards)), TextTable()
    qtbot.addWidget(table)
    link_tally(user.workspace, table, lambda: products)
    table.fill([["Product"], *([product.name] for product in products)])
    dark, scene = canvas.grab().toImage(), canvas.scene

    def glowing():
        now = canvas.grab().toImage()
        middles = {board: user.place(canvas, board) for board in boards}
        return {b for b, at in middles.items() if now.pixel(at) != dark.pixel(at)}

    user.hover(canvas, boards[-1])
    assert (glowing(), table.lit_row) == ({boards[-1]}, products.index(boards[-1].product))
    QApplication.sendEvent(canvas, QEvent(QEvent.Leave))
    assert (glowing(), table.lit_row) == (set(), -1)
    user.hover(table.viewport(), table.visualRect(table.model().index(1, 0)).center())
    assert glowing() == {board for board in boards if board.product == products[1]}
    user.workspace.light(Board(*boards[0]))
    assert not glowing()
    assert canvas.scene is scene


def test_only_what_can_be_seen_of_a_board_is_pointed_at_and_lit(user, view):
    canvas, board = view.canvas, user.plan.boards[0]

    def draw(scene):
        scene.rect(scene.box, "#004000")
        scene.spots += [(scene.box, 0), (Box(0, 0, 150, 150), board)]
        scene.outline([[(0, 0), (150, 0), (0, 150)]], board)
        scene.outline([Box(0, 0, 40, 40).corners], None)

    show(canvas, draw)
    seen, hidden, wane = pixel(canvas, 70, 30), pixel(canvas, 20, 20), pixel(canvas, 120, 120)
    for place in (hidden, wane, seen):
        user.hover(canvas, place)
        assert (user.workspace.lit is board) == (place is seen)
    assert colour(canvas, seen) != "#004000" == colour(canvas, hidden) == colour(canvas, wane)
    rim = [colour(canvas, pixel(canvas, 130, 20) + QPoint(step, 0)) for step in range(6)]
    assert canvas.scene.inks.accent in rim
