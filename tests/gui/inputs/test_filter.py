from PySide6.QtCore import Qt
from PySide6.QtGui import QColor


def narrowed(user, text):
    user.window.show_view("products")
    user.window.products.filter.setText(text)
    return shown(user)


def shown(user):
    table = user.window.products.table
    return [p for row, p in enumerate(user.project.products) if not table.isRowHidden(row)]


def test_a_filter_for_50_does_not_find_150(user):
    wanted = [p for p in user.project.products if (p.thickness, p.width) == (50, 100)]
    assert narrowed(user, "50 × 100") == wanted != []
    assert {p.thickness for p in narrowed(user, "50x")} == {50} | {
        p.thickness for p in user.project.products if p.width == 50
    }
    assert narrowed(user, "oak (") == []
    assert narrowed(user, "") == list(user.project.products)


def test_pasting_deleting_and_sorting_touch_only_the_rows_in_sight(user):
    tab, before = user.window.products, user.project.products
    seen = narrowed(user, "4200")
    others = [p for p in before if p not in seen]
    tab.table.go_to(before.index(seen[0]), 4)
    user.paste(tab.table, "901\n902\n903")
    assert [p.value for p in shown(user)[:3]] == [901, 902, 903]
    assert [p for p in user.project.products if p.length != 4200] == others
    tab.sort(4)
    assert [p.value for p in shown(user)][-3:] == [901, 902, 903]
    assert {p.length for p in shown(user)} == {4200}
    tab.table.selectAll()
    user.qtbot.keyClick(tab.table, Qt.Key_Delete)
    assert set(user.project.products) == set(others)
    user.menu("Edit", "Undo")
    assert len(shown(user)) == len(seen)


def test_a_product_that_is_added_or_renamed_stays_in_sight(user):
    tab, seen = user.window.products, narrowed(user, "4200")
    user.edit(tab.table, user.project.products.index(seen[0]), 0, "Rafter")
    user.press("Add", tab)
    assert [p.name for p in shown(user)[:2]] == ["Rafter", "New product"]


def test_a_refused_cell_is_marked_while_it_is_selected(user):
    user.window.show_view("products")
    table = user.window.products.table
    user.edit(table, 0, 1, "thick")
    table.setFocus()
    cell = table.visualRect(table.currentIndex())
    ink = table.viewport().grab().toImage().pixelColor(cell.left() + 3, cell.center().y())
    assert abs(ink.hue() - QColor(user.workspace.style.inks.alarm).hue()) < 15


def test_an_empty_check_box_shows_in_a_dark_table(user):
    user.menu("View", "Theme", "Dark")
    user.window.show_view("products")
    table = user.window.products.table
    table.grid.setData(table.grid.index(1, 0), None, Qt.CheckStateRole)
    cell, image = table.visualRect(table.grid.index(1, 0)), table.viewport().grab().toImage()
    assert max(image.pixelColor(x, cell.center().y()).lightness() for x in range(16)) > 110
