from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from lumberviz.gui.inputs.log_sizes import LogSizes
from lumberviz.model.products import Product
from lumberviz.model.stem import Stem


def one_log(user, length=4100, **more):
    project = user.project.with_stem(Stem((0, length), (180, 160)))
    products = (Product("post", 100, 100, 2000, 10, **more),)
    rules = replace(project.rules, single_log=True, short_boards=False, trim=0)
    user.workspace.document.edit("log", replace(project, products=products, rules=rules))
    user.wait()


def test_undo_in_a_field_takes_back_the_value_that_was_just_entered(user):
    one_log(user)
    user.window.show_view("mill")
    field = user.window.findChild(QWidget, "max_log")
    field.setFocus()
    user.type(field, "100")
    assert user.project.rules.max_log == 100
    user.qtbot.keyClick(field, Qt.Key_Z, Qt.ControlModifier)
    assert user.project.rules.max_log is None


def test_typing_in_a_dialog_replaces_its_suggestion_and_a_bent_log_keeps_its_sizes(user):
    one_log(user)
    for sweep in (30, 0):
        user.menu("Stem", "Sweep and ovality")
        form = user.dialog()
        assert form.inputs[0].selectedText() == form.inputs[0].text()
        form.inputs[0].setText(str(sweep))
        form.accept()
        assert round(user.project.tree.stem.sweep) == sweep
        assert not user.window.findChild(LogSizes).isHidden()
    assert len(user.project.tree.stem.heights) == 2


def test_a_product_is_still_named_when_its_grain_is_in_sight(user):
    one_log(user, heart="boxed")
    user.window.show_view("products")
    user.wait()
    table = user.window.products.table
    column = [own.key for own in table.grid.columns].index("grain")
    table.go_to(0, column)
    assert table.grid.headerData(0, Qt.Vertical).endswith("post")
    assert table.viewport().rect().contains(table.visualRect(table.currentIndex()))
    table.go_to(0, 0)
    assert table.grid.headerData(0, Qt.Vertical) == 1


def test_a_log_with_room_for_boards_end_to_end_says_how_to_get_them(user):
    rules = user.window.results.rules
    one_log(user, 3900)
    assert "end to end" not in rules.text()
    one_log(user)
    assert "tick Short boards" in rules.text()
    user.workspace.document.change("short", rules=replace(user.project.rules, short_boards=True))
    assert len(user.plan.boards) == 2
    assert "end to end" not in rules.text()
