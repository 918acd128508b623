import gc
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment, QUndoCommand
from PySide6.QtWidgets import QMessageBox, QToolTip

from lumberviz import solve
from lumberviz.figures.taper import Handle
from tests.cases import ODD_NAMES, example
from tests.gui.user import words

PRICE, COUNT = 4, 5


@pytest.fixture
def prices(user):
    user.window.show_view("products")
    return user.window.products.table


def cell(table, row, column, role=Qt.DisplayRole):
    return table.model().index(row, column).data(role)


def test_the_window_opens_on_a_solved_stem(user):
    assert user.plan.value == solve(*example("mill"), kerf=2.2).value
    assert f"{user.plan.value:.2f}" in user.window.results.value.text()
    assert f"Log 1 of {len(user.plan.logs)}" in words(user.window.view.canvas)


def test_a_log_is_selected_by_mouse_and_by_arrow_keys(user):
    view = user.window.view
    user.click(view.bucking, 2)
    assert "Log 3 of" in words(view.canvas)
    user.qtbot.keyClick(view.bucking, Qt.Key_Left)
    assert "Log 2 of" in words(view.canvas)
    user.click(view.logs, 0)
    user.qtbot.keyClick(view.logs, Qt.Key_Left)
    assert "Log 1 of" in words(view.canvas)


def test_dragging_the_taper_solves_again_and_is_one_step_to_undo(user):
    before, value = user.project, user.plan.value
    user.drag(user.window.stem.editor, Handle("diameters", 3), 0, -12)
    stem = user.project.tree.stem
    assert stem.diameters[3] > before.tree.stem.diameters[3]
    assert stem.heights == before.tree.stem.heights
    assert float(cell(user.window.stem.table, 3, 1)) == stem.diameters[3]
    assert user.plan.value == solve(stem, before.products, kerf=2.2).value > value
    user.menu("Edit", "Undo")
    assert (user.project, user.plan.value) == (before, value)
    assert not user.window.isWindowModified()
    user.menu("Edit", "Redo")
    assert user.plan.stem == stem


def test_a_long_drag_keeps_one_step_in_memory_and_an_undo_ends_it(user):
    def steps():
        gc.collect()
        return sum(QUndoCommand in type(thing).__mro__ for thing in gc.get_objects())

    def drag_to(kerf):
        document.edit("drag", replace(start, rules=replace(start.rules, kerf=kerf)), gesture)

    document, start, gesture, before = (
        user.window.workspace.document,
        user.project,
        object(),
        steps(),
    )
    for kerf in range(3, 30):
        drag_to(kerf)
    assert steps() <= before + 1
    document.history.undo()
    assert user.project == start
    drag_to(1)
    document.history.undo()
    assert user.project == start


def test_a_message_that_comes_again_and_again_is_shown_once(user):
    for text in ("One.", "One.", "Two.", "One."):
        user.window.workspace.complain(text)
    boxes = user.window.findChildren(QMessageBox)
    assert sorted(box.text() for box in boxes) == ["One.", "Two."]
    for box in boxes:
        box.close()


@pytest.mark.parametrize("key", [Qt.Key_Delete, Qt.Key_Backspace])
def test_either_key_deletes_a_row_but_not_while_it_is_typed_in(user, prices, key):
    before = user.project.products
    prices.go_to(0, PRICE)
    user.qtbot.keyClick(prices, Qt.Key_F2)
    user.qtbot.keyClick(prices, key)
    assert user.project.products == before
    user.qtbot.keyClick(prices.indexWidget(prices.currentIndex()), Qt.Key_Escape)
    user.qtbot.keyClick(prices, key)
    assert user.project.products == before[1:]


@pytest.mark.parametrize("key", [Qt.Key_Delete, Qt.Key_Backspace])
def test_a_point_is_added_and_removed(user, key):
    editor, before = user.window.stem.editor, user.project.tree.stem
    between = (
        user.place(editor, Handle("diameters", 4)) + user.place(editor, Handle("diameters", 5))
    ) / 2
    user.click(editor, between + QPoint(0, 40), twice=True)
    assert len(user.project.tree.stem.heights) == len(before.heights) + 1
    user.qtbot.keyClick(editor, key)
    assert user.project.tree.stem == before


def test_a_new_price_changes_the_plan_and_the_counts(user, prices):
    assert sum(int(cell(prices, r, COUNT) or 0) for r in range(150)) == len(user.plan.boards)
    user.edit(prices, 0, PRICE, "50")
    yielded = [board for board in user.plan.boards if board.product == user.project.products[0]]
    assert int(cell(prices, 0, COUNT)) == len(yielded) > 20


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        (1, "0", "thickness"),
        (2, "wide", "not a number"),
        (3, "inf", "length"),
        (4, "-1", "negative"),
    ],
)
def test_a_bad_cell_is_marked_and_the_rest_of_the_work_is_kept(user, prices, column, text, cause):
    user.edit(prices, 0, PRICE, "9")
    before = user.project
    user.edit(prices, 2, column, text)
    assert user.project == before
    assert cell(prices, 2, column) == text
    assert cell(prices, 2, column, Qt.BackgroundRole) is not None
    assert prices.error.text().startswith("Row 3")
    assert cause in prices.error.text()


def test_products_are_added_duplicated_deleted_and_sorted(user, prices):
    before = user.project.products
    prices.go_to(0)
    user.press("Duplicate")
    assert user.project.products[1] == replace(before[0], name=f"{before[0].name} copy")
    user.press("Add")
    assert user.project.products[2].name == "New product"
    user.press("Delete")
    prices.go_to(1)
    user.press("Delete")
    assert user.project.products == before
    header = prices.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(PRICE) + 15, 10)
    for falling in (False, True):
        user.qtbot.mouseClick(header.viewport(), Qt.LeftButton, pos=place)
        values = [product.value for product in user.project.products]
        assert values == sorted((product.value for product in before), reverse=falling)


def test_a_product_is_switched_off_without_being_deleted(user, prices):
    product = user.plan.boards[0].product
    prices.go_to(user.project.products.index(product))
    user.qtbot.keyClick(prices, Qt.Key_Space)
    assert replace(product, enabled=False) in user.project.products
    assert product.name not in [board.product.name for board in user.plan.boards]


def test_the_table_is_filled_from_lists_of_sizes(user, prices):
    user.choose("units", True)
    user.press("Fill…")
    form = user.dialog()
    user.choose(form.inputs[-1], False)
    user.press("OK", form)
    assert len(user.project.products) == 2 * 3 * 3
    first = user.project.products[0]
    assert (first.nominal_thickness, first.thickness) == pytest.approx((25.4, 25.4 * 9 / 8))
    assert user.plan.value > 0


def test_pasted_cells_are_one_step_to_undo(user, prices):
    before = user.project
    prices.go_to(149, 1)
    user.paste(prices, "30\t90\t3,3\t4,5\n40\t120\t3,3\t€ 7\n")
    sizes = [(p.thickness, p.width, p.length, p.value) for p in user.project.products[149:]]
    assert sizes == [(30, 90, 3300, 4.5), (40, 120, 3300, 7)]
    user.menu("Edit", "Undo")
    assert user.project == before


def test_a_pasted_table_with_a_header_replaces_the_stem(user):
    user.paste(user.window.stem.table, "Height (m)\tDiameter (cm)\n6\t21\n0\t30\n")
    assert (user.plan.stem.heights, user.plan.stem.diameters) == ((0, 6000), (300, 210))


def test_switching_units_and_back_changes_no_number(user, prices):
    before, value = user.project, user.plan.value
    user.choose("units", True)
    assert " in" in words(user.window.view.canvas)
    user.edit(prices, 0, 1, cell(prices, 0, 1))
    user.choose("units", False)
    assert (user.project, user.plan.value) == (before, value)


def test_a_rule_shows_beside_the_result_and_a_senseless_one_is_marked(user):
    user.type("trim", "10 cm")
    user.choose("method", "cant")
    assert user.plan.value == solve(*example("mill"), kerf=2.2, trim=100, method="cant").value
    assert "trim 100 mm" in user.window.results.rules.text().lower()
    user.type("wane", "60")
    assert user.project.rules.wane == 0
    assert "50%" in user.window.findChild(object, "wane").error
    user.type("bark", "400")
    user.wait()
    assert user.solution.plan is None
    assert "bark" in user.window.results.note.text().lower()


@pytest.mark.parametrize(
    ("item", "check"),
    [
        ("From diameter", lambda plan: 24000 < plan.stem.end <= 25000),
        ("Single log", lambda plan: [log.end for log in plan.logs] == [4200]),
        ("Mark a cull", lambda plan: plan.logs[0].start >= plan.stem.culls[0][1]),
    ],
)
def test_the_stem_menu_makes_stems(user, item, check):
    user.menu("Stem", item)
    user.press("OK", user.dialog())
    assert check(user.plan)


def test_a_form_stays_open_until_it_makes_sense(user):
    user.menu("Stem", "Sweep and ovality")
    form = user.dialog()
    user.type(form.inputs[1], "90")
    assert "between 0% and 60%" in form.error.text()
    form.inputs[0].setText("40")
    user.type(form.inputs[1], "10")
    assert (round(user.plan.stem.sweep), user.plan.stem.oval) == (40, True)


@pytest.mark.parametrize("name", ODD_NAMES)
def test_a_name_is_shown_as_typed_in_table_tally_and_tooltip(user, prices, name):
    board, canvas = user.plan.logs[0].boards[0], user.window.view.canvas
    row, tally = user.project.products.index(board.product), user.window.results.tally
    user.edit(prices, row, 0, name)
    board = next(board for board in user.plan.logs[0].boards if board.product.name == name)
    assert cell(prices, row, 0) == name
    user.until(lambda: name in [cells[0] for cells in tally.table.rows])
    user.hover(canvas, board)
    tip = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    assert name in tip
    assert f"{board.value:.2f}" in tip


def test_a_refusal_speaks_in_inches_to_one_who_types_in_them(user):
    user.menu("Examples", "Band mill")
    user.window.show_view("products")
    user.edit(user.window.products.table, 0, 1, "-2")
    assert "thickness -2 in (-50.8 mm) is negative" in user.window.products.table.error.text()
