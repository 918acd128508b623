import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QDialog

from lumberviz.files.examples import resource
from lumberviz.gui.io.summary import Details

STEM, PRODUCTS = (resource(f"examples/{name}.csv") for name in ("bandmill-stem", "mill-products"))


def open_file(user, path, text=None):
    if text:
        path.write_text(text)
    user.file = path
    user.menu("File", "Open…")


def details(user):
    user.menu("File", "What was read")
    dialog = user.dialog(Details)
    text = dialog.text.toPlainText()
    dialog.close()
    return text


def test_a_clean_file_opens_with_one_line_and_no_dialog(user, tmp_path):
    open_file(user, tmp_path / "p.csv", "thickness_mm,width_mm,length_m,price per m3\n50,99,3,9\n")
    summary = user.window.importer.summary
    assert summary.gist.text() == "p.csv: 1 product, priced per m³."
    assert not summary.alarm
    assert not any(dialog.isVisible() for dialog in user.window.findChildren(QDialog))
    user.press("×")
    assert not summary.isVisible()
    assert "per m³" in details(user)


def test_a_doubt_stands_out_as_plain_text_until_the_import_is_undone(user, tmp_path):
    open_file(user, tmp_path / "l.csv", "log,top_cm,length_m\nA,30,4\n<b>B</b>,wide,4\n")
    summary = user.window.importer.summary
    assert summary.alarm
    assert "<b>B</b>" in summary.line.text()
    assert "<b>B</b>" in details(user)
    user.menu("Edit", "Undo")
    assert not summary.isVisible()


def test_files_that_are_dropped_together_are_all_accounted_for(user):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in (STEM, PRODUCTS)])
    user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier))
    user.wait()
    text = details(user)
    assert "bandmill-stem.csv" in text
    assert "mill-products.csv" in text


def test_pasted_cells_that_have_no_column_are_named(user):
    user.paste(user.window.stem.table, "0\t400\t1\n6\t300\n9\t200\t2\n")
    summary = user.window.importer.summary
    assert "3 rows of Height m, Diameter mm" in summary.gist.text()
    assert "Cell 3 of rows 1 and 3 is not used" in summary.line.text()


def test_a_column_that_is_chosen_brings_the_unit_that_its_header_shows(user, tmp_path):
    open_file(user, tmp_path / "f.csv", "up (m),over (cm),under (mm)\n0,32,300\n6,22,210\n")
    dialog = user.dialog()
    user.choose(dialog.places["height"], 0)
    for place, unit in [(1, "cm"), (2, "mm")]:
        user.choose(dialog.places["diameter"], place)
        assert (dialog.units["diameter"].currentText(), dialog.error.text()) == (unit, "")
    user.press("OK", dialog)
    assert user.plan.stem.diameters == (300, 210)


def test_the_preview_shows_the_basis_of_prices_that_only_the_cells_give(user, tmp_path):
    open_file(user, tmp_path / "p.csv", "thickness_mm,width_mm,length_m,ours\n50,99,3,300/m3\n")
    dialog = user.dialog()
    user.choose(dialog.places["value"], 3)
    assert dialog.units["value"].currentText() == "per m³"
    assert "priced per m³" in dialog.reading.text()


@pytest.mark.parametrize(("kind", "trees"), [("stem", 1), ("table of logs", 3)])
def test_the_preview_chooses_between_a_stem_and_logs(user, tmp_path, kind, trees):
    open_file(user, tmp_path / "t.csv", "Length (m),Diameter (cm)\n3,40\n4,35\n5,30\n")
    dialog = user.dialog()
    user.choose(dialog.kind, kind)
    user.press("OK", dialog)
    assert len(user.project.trees) == trees


def test_a_table_that_was_clear_can_still_be_given_other_columns(user, tmp_path):
    open_file(user, tmp_path / "s.csv", "height_m,diameter_cm,peeled_cm\n0,32,30\n6,22,21\n")
    user.menu("File", "What was read")
    user.press("Change the columns…", user.dialog())
    dialog = user.dialog()
    user.choose(dialog.places["diameter"], 2)
    user.press("OK", dialog)
    assert user.plan.stem.diameters == (300, 210)


def test_the_preview_waits_to_be_told_a_basis_that_is_in_doubt(user, tmp_path):
    text = "Thickness (in),Width (in),Length (ft),Price per M\n2,4,8,3.50\n"
    open_file(user, tmp_path / "p.csv", text)
    dialog = user.dialog()
    user.choose(dialog.units["value"], None)
    assert not dialog.ok.isEnabled()
    user.choose(dialog.units["value"], "m")
    user.press("OK", dialog)
    assert [product.per for product in user.project.products] == ["m"]


@pytest.mark.parametrize(
    ("text", "count"),
    [("Size\tPrice\n2x4x8\t3.10\n", 1), ("Size\t8'\t10'\n1x6\t3.00\t3.80\n2x4\t3.70\t4.70\n", 4)],
)
def test_a_pasted_list_of_sizes_or_a_matrix_replaces_the_price_list(user, text, count):
    user.window.show_view("products")
    user.paste(user.window.products.table, text)
    assert len(user.project.products) == count


def test_the_preview_asks_for_a_unit_that_only_some_cells_give(user, tmp_path):
    open_file(user, tmp_path / "s.csv", "height_m,diameter\n0,32 cm\n6,22\n")
    dialog = user.dialog()
    user.choose(dialog.units["diameter"], "cm")
    user.press("OK", dialog)
    assert user.plan.stem.diameters == (320, 220)
