"""Pins, comparisons, the lesson, the game, plates and shapes."""

import pytest
from PySide6.QtCore import QPoint, Qt

from lumberviz.figures.bucking import CrossCut
from lumberviz.figures.lesson import Choice
from lumberviz.gui.views.outline import Corner
from lumberviz.model.plan import Board
from tests.gui.user import words
from tests.sawable import check_plan


def test_a_dragged_cut_is_kept_to_and_its_cost_is_shown(user):
    best = user.plan
    user.drag(user.window.view.bucking, CrossCut, -45, 0)
    [cut] = user.project.tree.pins.cuts
    assert cut < best.logs[0].end
    assert not any(log.start < cut < log.end for log in user.plan.logs)
    assert f"{best.value - user.plan.value:.2f}" in user.window.results.state.text()
    user.menu("Edit", "Undo")
    assert user.plan.value == best.value


def test_a_cut_is_pinned_for_nothing_and_removed_for_something(user):
    best, bucking = user.plan, user.window.view.bucking
    user.right_click(bucking, CrossCut, "Pin this cut")
    assert user.window.results.state.text() == "Your pins cost nothing"
    user.right_click(bucking, CrossCut, "Remove this cut")
    assert best.logs[0].end not in [log.end for log in user.plan.logs]
    user.press("Clear the pins")
    assert user.plan.value == best.value


def test_a_pinned_board_or_flitch_outlasts_a_change_of_rules(user):
    canvas = user.window.view.canvas
    user.click(canvas, Board, twice=True)
    assert len(user.solution.pins.boards_in(user.solution.log)) == 1
    flitch = max(user.solution.log.flitches, key=lambda flitch: len(flitch.boards))
    user.right_click(canvas, flitch.boards[0], "Pin this flitch")
    user.type("wane", "25")
    places = {(board.x, board.y) for board in user.plan.logs[0].boards}
    assert places >= {(board.x, board.y) for board in flitch.boards}


def test_a_product_is_required_from_a_log(user):
    best, length = user.plan, user.solution.log.boards[0].product.length
    used = {board.product for board in best.boards}
    wanted = [p for p in best.products if p.length == length and p not in used][-1]
    user.menu("Explore", "Require a product")
    form = user.dialog()
    user.choose(form.inputs[0], best.products.index(wanted))
    user.press("OK", form)
    assert wanted in [board.product for board in user.plan.logs[0].boards]
    assert user.plan.value <= best.value
    check_plan(user.plan.to_dict(), best.stem, best.products, kerf=2.2)


def test_a_kept_plan_shows_beside_the_new_one_with_the_difference(user):
    before = user.plan.value
    user.menu("Explore", "Keep this plan")
    user.type("kerf", "5")
    user.menu("View", "Compare")
    shown = words(user.window.view.canvas)
    assert all(f"{n:.2f}" in shown for n in (before, user.plan.value, before - user.plan.value))


def test_one_click_compares_the_methods_and_fixed_spacing(user):
    user.menu("Examples", "The paper's 4 m cone")
    user.menu("Explore", "Compare all methods")
    plans = user.window.view.by_method
    assert list(plans) == ["free", "live", "cant", "around", "quarter", "fixed"]
    assert all(f"{plan.value:.2f}" in words(user.window.view.canvas) for plan in plans.values())


def test_what_if_gives_the_price_at_which_a_product_comes_in(user):
    user.menu("Examples", "The paper's 4 m cone")
    user.menu("Explore", "What if")
    view, used = user.window.view, {board.product for board in user.plan.boards}
    user.choose(view.chart, "price")
    user.choose(view.product, next(i for i, p in enumerate(user.plan.products) if p not in used))
    assert "comes in" in words(view.canvas)


def test_selecting_a_cut_step_lights_it(user):
    user.menu("View", "Cut steps")
    view = user.window.view
    before = view.canvas.grab().toImage()
    place = view.table.visualRect(view.table.model().index(2, 2)).center()
    user.qtbot.mouseClick(view.table.viewport(), Qt.LeftButton, pos=place)
    assert view.player.frame == 2
    assert view.canvas.grab().toImage() != before


def test_the_lesson_goes_down_from_logs_to_flitches_to_boards_and_back(user):
    user.menu("Examples", "The paper's 4 m cone")
    user.menu("Teach", "How it works")
    view = user.window.view
    for depth in (1, 2):
        user.press("To the end")
        user.click(view.canvas, Choice)
        assert view.levels[-1].depth == depth
    user.press("Back up")
    value, said = view.levels[-1].table.values[-1], view.work.text()
    view.mirror.click()
    view.reuse.click()
    user.wait()
    assert (view.levels[-1].depth, view.levels[-1].table.values[-1]) == (1, value)
    assert view.work.text() != said


def test_the_game_hides_the_answer_until_it_is_scored(user):
    best = user.plan
    user.menu("Teach", "Beat the optimiser")
    view = user.window.view
    user.choose(view.source, "own")
    assert not user.window.results.isVisible()
    assert f"{best.value:.2f}" not in words(view.stem.canvas)
    for log in best.logs:
        user.choose(view.stem.lengths, log.end - log.start)
        user.press("Cut it")
    user.press("Score")
    assert view.marks.own.value == pytest.approx(best.value)
    assert "You matched the optimiser" in words(view.canvas)


def test_presentation_mode_has_large_type_and_ends_again(user):
    size = user.window.font().pointSizeF()
    user.menu("Teach", "Presentation mode")
    assert user.window.font().pointSizeF() > 1.2 * size
    assert user.window.results.brief.isVisible()
    assert f"{user.plan.value:.2f}" in user.window.results.brief.text()
    user.qtbot.keyClick(user.window.view.canvas, Qt.Key_Escape)
    user.wait()
    assert user.window.font().pointSizeF() == size
    assert user.window.inputs.isVisible()


def test_a_plate_shows_both_kinds_of_cut(user):
    user.menu("Explore", "Plates and shapes")
    view = user.window.view
    for side in view.sides:
        user.type(side, "180")
    user.wait()
    assert all(value in words(view.canvas) for value in ("53.60", "53.95"))


def test_a_shape_is_drawn_and_one_that_crosses_itself_is_refused(user):
    user.menu("Explore", "Plates and shapes")
    view = user.window.view
    user.choose(view.stock, False)
    user.press("Draw anew")
    for x, y in [(300, 200), (600, 200), (600, 500), (450, 350), (300, 500)]:
        user.click(view.canvas, QPoint(x, y))
    user.click(view.canvas, Corner(0))
    assert len(view.panel.outline) == 5
    assert view.cuttings[0].value > 0
    user.drag(view.canvas, Corner(3), 0, -400)
    assert "crosses itself" in view.refusal.text()


def test_tables_fit_their_columns_to_large_type_and_back(user):
    user.menu("View", "Pattern book")
    tables = user.window.view.table, user.window.products.table
    user.window.show_view("products")
    user.wait()
    before = [table.columnWidth(1) for table in tables]
    user.menu("Teach", "Presentation mode")
    assert tables[0].columnWidth(1) > before[0]
    user.menu("Teach", "Presentation mode")
    assert [table.columnWidth(1) for table in tables] == before


def test_a_kept_plan_names_its_stem_and_is_never_shown_in_another_currency(user):
    user.menu("Explore", "Keep this plan")
    user.menu("Examples", "Swept")
    user.menu("View", "Compare")
    assert "Kept: Softwood mill" in words(user.window.view.canvas)
    user.menu("Examples", "Band mill")
    user.menu("View", "Compare")
    assert "Kept" not in words(user.window.view.canvas)


def test_views_that_ignore_pins_say_so(user):
    user.menu("Explore", "Pin the cut")
    for view in ("Compare all methods", "What if"):
        user.menu("Explore", view)
        assert "without your pins" in user.window.view.note.text()
