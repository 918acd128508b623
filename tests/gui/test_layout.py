import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QDialog, QToolButton

from lumberviz.figures.comparison import Compared
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.reports.recovery import board_feet
from tests.gui.test_walking import SMALL, items, walk  # noqa: F401
from tests.gui.user import words

# 1920x1080 at 200%, less a title bar. It is also narrower and lower than 1024x768.
SMALLEST = QSize(960, 510)


def settle():
    for _ in range(4):
        QApplication.processEvents()


def fits(size):
    return size.width() <= SMALLEST.width() and size.height() <= SMALLEST.height()


@pytest.mark.parametrize("example", ["Softwood", "Band mill", "Swept"])
def test_every_view_fits_the_smallest_screen_with_both_panes_open(launch, example):
    user = launch()
    window = user.window
    user.menu("Examples", example)
    window.start()
    user.wait()
    window.resize(SMALLEST)
    for key in window.views:
        for inputs in ("logs", "products", "stem"):
            window.show_view(inputs)
        window.show_view(key)
        settle()
        assert fits(window.minimumSizeHint()), (key, window.minimumSizeHint())
        assert window.size() == SMALLEST, key
        bar = window.switcher.bar
        assert bar.tabText(bar.currentIndex()) == window.view.title
        assert bar.sizeHint().width() <= bar.width(), key
    assert window.tools.sizeHint().width() <= window.tools.width()
    window.show_welcome()
    settle()
    assert window.size() == SMALLEST


def test_every_dialog_fits_the_smallest_screen(walk):  # noqa: F811
    walker, seen = walk(SMALL), set()
    for action in items(walker.window.menuBar()):
        walker.begin("plan")
        action.trigger()
        walker.window.show()
        walker.wait()
        for dialog in filter(QDialog.isVisible, walker.window.findChildren(QDialog)):
            least = dialog.minimumSizeHint().expandedTo(dialog.minimumSize())
            assert fits(least), (dialog.windowTitle(), least)
            seen.add(dialog.windowTitle())
            dialog.reject() if isinstance(dialog, Dialog) else dialog.close()
    assert len(seen) > 8


def test_no_tab_overflows_in_a_presentation_on_a_small_screen(user):
    user.window.resize(1024, 740)
    settle()
    user.window.theme.present(True)
    user.window.panes.clear(True)
    for key in ("plan", "trees", "paper"):
        user.window.show_view(key)
        settle()
        bar = user.window.switcher.bar
        assert bar.sizeHint().width() <= bar.width() < user.window.width() == 1024, key
    assert user.window.tools.sizeHint().width() <= 1024
    user.window.theme.present(False)


def test_a_group_opens_at_the_view_where_it_was_left(user):
    user.menu("View", "Cut steps")
    for group, view in ((2, "lesson"), (0, "steps")):
        user.qtbot.mouseClick(user.window.switcher.buttons.button(group), Qt.LeftButton)
        assert user.window.view is user.window.views[view]


def test_a_folded_pane_gives_its_room_to_the_picture_and_stays_folded(user, launch):
    window, before = user.window, user.window.view.width()
    fold = window.panes.folds[0]
    [handle] = [b for b in window.findChildren(QToolButton) if b.defaultAction() is fold]
    user.qtbot.mouseClick(handle, Qt.LeftButton)
    settle()
    assert window.view.width() > before + 250
    for _ in range(2):
        user.menu("Teach", "Presentation mode")
    assert (window.inputs.isVisible(), window.results.isVisible()) == (False, True)
    window.close()
    other = launch()
    assert (other.window.inputs.isVisible(), other.window.results.isVisible()) == (False, True)
    other.qtbot.keyClick(other.window, Qt.Key_F7)
    settle()
    assert 290 < other.window.inputs.width() < 450


def test_wood_grain_is_remembered(user, launch):
    before = user.workspace.style.wood
    user.menu("View", "Wood grain")
    assert user.workspace.style.wood == launch().workspace.style.wood != before


def test_in_inches_the_headline_is_board_feet(user):
    user.menu("Examples", "Band mill")
    assert user.window.results.value.text() == f"{board_feet(user.plan):,.0f} bd ft"
    assert user.window.results.money.text() == f"${user.plan.value:,.2f}"


def test_saw_a_log_leads_by_keyboard_to_its_top_diameter(launch):
    user = launch()
    window, keys = user.window, user.qtbot
    window.show_welcome()
    window.start()
    user.choose(window.welcome.units, True)
    assert not window.view.isVisible()
    for key in (Qt.Key_Right, Qt.Key_Left, Qt.Key_Return):
        keys.keyClick(QApplication.focusWidget(), key)
    before = user.plan
    keys.keyClicks(QApplication.focusWidget(), "20\r")
    user.type(window.stem.sizes.fields["length"], "16")
    stem, [log] = user.plan.stem, user.plan.logs
    assert stem.diameters == pytest.approx((21.5 * 25.4, 20 * 25.4))
    assert log.length == pytest.approx(16 * 304.8)
    assert user.plan.value > before.value
    assert "of 1" not in words(window.view.canvas)
    user.type(window.stem.sizes.fields["top"], "0")
    assert "top" in window.stem.sizes.fields["top"].error.lower()


def test_the_first_screen_can_be_left_without_losing_work(user):
    user.type("kerf", "5")
    user.menu("File", "First screen")
    user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Escape)
    assert user.window.view.isVisible()
    assert user.project.rules.kerf == 5
    user.menu("File", "First screen")
    user.qtbot.mouseClick(user.window.welcome.cards[3], Qt.LeftButton)
    assert user.window.views["lesson"].isVisible()


def test_recovered_work_takes_the_place_of_the_first_screen(user, launch, monkeypatch):
    other = launch()
    monkeypatch.setattr(
        other.window.saver, "offer_recovery", lambda: other.window.saver.replace_with(SMALL)
    )
    other.window.show_welcome()
    other.window.start()
    assert other.window.view.isVisible()


def test_compare_opens_the_log_that_is_clicked_with_its_own_totals(user):
    user.menu("Examples", "The paper's 4 m cone")
    user.menu("View", "Compare")
    view, results = user.window.view, user.window.results
    live = view.by_method["live"]
    assert live.value != user.plan.value
    assert not results.isVisible()
    user.click(view.canvas, Compared("Live", 0))
    assert results.isVisible()
    assert f"{live.value:.2f}" in results.value.text()
    assert view.result() is live
    user.press("Saw it this way")
    assert (user.plan.value, user.window.view.title) == (live.value, "Plan")
    assert results.heading.text() == "Whole stem"


def test_pointing_at_a_line_of_the_tally_lights_its_product(user):
    tally = user.window.results.tally
    user.until(lambda: tally.isEnabled() and bool(tally.table.rows))
    tally.pointed.emit(1)
    assert user.workspace.lit.name == tally.table.rows[1][0]
