import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lumberviz.files.trees import read_trees
from lumberviz.gui.widgets.forms import Form
from tests.gui.user import words

DECK = (
    "Log\tTop (cm)\tLength (m)\tCount\tSpecies\tCost\nA\t30\t8.5\t3\tPine\t20\nB\t25\t4.3\t1\t\t9\n"
)
PRICES = "A\t50\t100\t4\t5\t\tpiece\tPine\nB\t50\t100\t4\t20\t\tpiece\tOak\n"


@pytest.fixture
def table(user):
    user.menu("Stem", "Table of logs")
    user.paste(user.window.logs.table, DECK)
    return user.window.logs.table


def type_prices(user):
    user.workspace.document.change("clear", products=())
    user.window.show_view("products")
    user.window.products.more.click()
    user.paste(user.window.products.table, PRICES)


@pytest.fixture
def priced(user):
    type_prices(user)


def test_a_pasted_log_may_be_cross_cut_and_counts_as_often_as_its_count(user, table):
    first = user.plan
    assert len(first.logs) > 1
    table.go_to(1)
    value = 3 * first.value + user.plan.value
    user.press("Solve all")
    view = user.window.view
    assert view.total.text().endswith("from 4 logs, bought for €69.00, margin €354.07")
    assert f"{value:.2f}" in view.total.text()
    assert {"Species", "Count"} <= set(view.table.table.header)


def test_logs_are_typed_row_by_row_from_the_keyboard(user, table):
    for top, length in [("280", "4.2"), ("12 in", "3")]:
        user.press("Add")
        for text in (top, "", length, "2"):
            user.qtbot.keyClicks(QApplication.focusWidget(), text)
            user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Tab)
            QApplication.processEvents()
        user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Escape)
    typed = [(t.name, t.stem.diameters, t.stem.length, t.count) for t in user.project.trees[2:]]
    assert typed == [("3", (280, 280), 4200, 2), ("4", (304.8, 304.8), 3000, 2)]


def test_rows_with_no_header_are_pasted_after_the_others(user, table):
    table.go_to(2, 1)
    user.paste(table, "200\t240\t3\n220\t\t4\n")
    assert [t.stem.diameters for t in user.project.trees[2:]] == [(240, 200), (220, 220)]


@pytest.mark.parametrize(
    ("column", "text", "why"),
    [(0, "B", "name of its own"), (1, "9 m", "limit"), (3, "", "length"), (4, "2.5", "whole")],
)
def test_a_cell_that_makes_no_log_is_refused(user, table, column, text, why):
    before = user.project.trees
    user.edit(table, 0, column, text)
    assert why in table.error.text()
    assert user.project.trees == before


def test_a_whole_stem_is_not_flattened_by_the_table_of_logs(user):
    user.menu("Stem", "Table of logs")
    table, stem = user.window.logs.table, user.project.tree.stem
    user.edit(table, 0, 4, "5")
    user.edit(table, 0, 1, "100")
    assert "Stem tab" in table.error.text()
    assert (user.project.tree.count, user.project.tree.stem.diameters) == (5, stem.diameters)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_table_of_logs_saves_and_reads_in_unchanged(user, table, tmp_path, kind):
    user.edit(table, 1, 7, "30")
    user.file = tmp_path / f"deck.{kind}"
    user.menu("File", "Save the logs")
    assert tuple(read_trees(user.file)) == user.project.trees
    assert user.project.trees[1].stem.sweep == 30


def test_a_table_of_stems_says_that_it_drops_counts(user, table, tmp_path):
    user.file = tmp_path / "stems.csv"
    user.menu("File", "Save the stem")
    assert "no counts" in user.complaint()


def test_a_taper_gives_a_butt_to_the_logs_with_none(user, table):
    user.edit(table, 1, 2, "260")
    user.press("Taper…")
    user.press("OK", user.dialog())
    assert [tree.stem.diameters for tree in user.project.trees] == [(385, 300), (260, 250)]


def test_reshaping_a_log_keeps_its_species_count_and_cost(user, table):
    user.window.show_view("stem")
    stem = user.window.stem
    user.edit(stem.table, 0, 1, "350")
    stem.table.go_to(0, 0)
    user.paste(stem.table, "0\t400\n4\t350\n8\t300\n")
    user.press("Add")
    for item in ("Sweep", "Mark a cull"):
        user.menu("Stem", item)
        user.press("OK", user.dialog())
    tree = user.project.tree
    assert len(tree.stem.heights) > 3
    assert (tree.stem.species, tree.count, tree.cost) == ("Pine", 3, 20)


def test_species_is_out_of_sight_until_something_has_one(user):
    assert not user.window.stem.species.isVisible()
    type_prices(user)
    assert "species" in [column.key for column in user.window.products.table.grid.columns]
    user.window.show_view("stem")
    assert user.window.stem.species.isVisible()


def test_a_list_of_two_species_asks_which_and_shows_no_error(user, priced):
    question = user.window.question
    assert question.isVisible()
    assert not user.window.results.note.isVisible()
    user.choose(question.choice, "Oak")
    user.press("Use for this tree")
    assert not question.isVisible()
    assert {board.product.species for board in user.plan.boards} == {"Oak"}
    user.type(user.window.stem.species.choice.lineEdit(), "pine")
    assert {board.product.species for board in user.plan.boards} == {"Pine"}
    user.menu("View", "Pattern book")
    assert user.window.view.book.plans[-1].boards[0].product.species == "Pine"


def test_solve_all_waits_for_the_species_of_the_trees_with_none(user, table, priced):
    user.menu("Stem", "Solve all")
    assert "species" in words(user.window.view.canvas)
    user.choose(user.window.question.choice, "Oak")
    user.press("Use for all trees without one")
    assert [(r.species, r.error) for r in user.window.view.results] == [("Pine", ""), ("Oak", "")]


def test_products_keep_their_species_through_edits_and_fill_gives_one(user, priced):
    user.edit(user.window.products.table, 0, 4, "6")
    user.press("Fill…")
    form = user.dialog(Form)
    user.choose(form.inputs[-1], "Oak")
    user.press("OK", form)
    assert [p.species for p in user.project.products] == ["Pine", *["Oak"] * 13]


def test_only_the_stems_species_is_offered_to_require_or_to_reprice(user, priced):
    user.press("Use for this tree")
    user.menu("Explore", "Require a product")
    assert user.dialog(Form).inputs[0].count() == 1
    user.dialog(Form).close()
    user.menu("View", "What if")
    assert user.window.view.product.count() == 1
