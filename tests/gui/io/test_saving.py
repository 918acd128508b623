"""Opening, saving and recovering."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from lumberviz import read_products, read_stem
from lumberviz.files.examples import BAND_MILL, EXAMPLES, MILL
from lumberviz.files.projects import project_text
from tests import cases
from tests.cases import DATA, example
from tests.gui.user import words


def test_dropped_files_open_as_what_they_are(user):
    data, names = QMimeData(), ("table1-products.csv", "cone-4m.csv")
    data.setUrls([QUrl.fromLocalFile(cases.EXAMPLES / name) for name in names])
    user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier))
    stem, products = example("cone-4m")
    assert (user.plan.stem, list(user.plan.products)) == (stem, products)


def test_a_bad_file_is_named_and_leaves_the_project_alone(user, tmp_path):
    before, user.file = user.project, tmp_path / "stem.csv"
    user.file.write_text("height_m,diameter_mm\n0,300\n4,thin\n")
    user.menu("File", "Open…")
    assert "stem.csv, row 3" in user.complaint()
    assert user.project == before


def test_a_preview_asks_which_column_is_which(user, tmp_path):
    user.file = tmp_path / "field.csv"
    user.file.write_text("h,over,under\n0,32,30\n6,22,21\n")
    user.menu("File", "Open a stem")
    dialog = user.dialog()
    assert not dialog.ok.isEnabled()
    for name, place, unit in [("height", 0, "m"), ("diameter", 2, "cm")]:
        user.choose(dialog.places[name], place)
        user.choose(dialog.units[name], unit)
    user.press("OK", dialog)
    assert (user.plan.stem.heights, user.plan.stem.diameters) == ((0, 6000), (300, 210))


def test_many_trees_are_stepped_through_and_all_solved(user):
    user.file = DATA / "two-stems.hpr"
    user.menu("File", "Open…")
    first = user.plan.value
    user.menu("Stem", "Next tree")
    second = user.plan.value
    user.press("Solve all")
    assert [result.value for result in user.window.view.results] == [first, second]
    assert f"{first + second:.2f} from 2 trees" in user.window.view.total.text()


def test_a_harvesters_bark_function_is_offered_and_not_imposed(user):
    user.file = DATA / "two-stems.hpr"
    user.menu("File", "Open…")
    over_bark = user.plan
    assert (over_bark.rules.bark, over_bark.rules.bark_share) == (0, 0)
    user.press("Use the file's bark function")
    assert user.plan.wood.widest < over_bark.wood.widest


def test_a_saved_project_opens_whole_from_the_recent_files(user, launch, tmp_path):
    user.type("trim", "50")
    user.choose("units", True)
    user.menu("Explore", "Pin the cut")
    assert user.window.isWindowModified()
    user.file = tmp_path / "yard"
    user.menu("File", "Save as")
    assert not user.window.isWindowModified()
    other = launch()
    other.window.start()
    other.menu("File", "Open recent", str(tmp_path / "yard.lumber"))
    assert other.project == user.project


def test_what_is_being_typed_is_saved(user, tmp_path):
    table, user.file = user.window.stem.table, tmp_path / "yard.lumber"
    table.setFocus()
    table.go_to(0, 1)
    user.qtbot.keyClick(table, "5")
    user.qtbot.keyClicks(table.indexWidget(table.currentIndex()), "55")
    user.menu("File", "Save as")
    assert user.project.tree.stem.diameters[0] == 555
    assert not user.window.isWindowModified()


def test_unsaved_work_is_not_discarded_without_a_yes(user, tmp_path):
    user.type("kerf", "5")
    user.answer = QMessageBox.Cancel
    user.menu("Examples", "Band mill")
    assert not user.window.close()
    user.answer, user.file = QMessageBox.Save, tmp_path / "no-folder" / "yard.lumber"
    user.menu("File", "New")
    assert "yard.lumber" in user.complaint()
    assert user.project.rules.kerf == 5


@pytest.mark.parametrize(("answer", "kerf"), [(QMessageBox.Yes, 5), (QMessageBox.Discard, 2.2)])
def test_unsaved_work_is_offered_after_a_crash(user, launch, answer, kerf):
    user.type("kerf", "5")
    user.until(lambda: any(user.window.saver.folder.glob("*.lumber")))
    other = launch()
    assert not other.window.saver.offer_recovery(), "the first window is still open"
    user.window.saver._lock.unlock()
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(answer).click())
    other.window.start()
    assert other.plan.rules.kerf == kerf
    assert other.window.isWindowModified() == (answer == QMessageBox.Yes)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_both_tables_save_and_read_in_unchanged(user, tmp_path, kind):
    user.menu("Examples", "Band mill")
    user.file = tmp_path / f"table.{kind}"
    user.menu("File", "Save the price list")
    assert tuple(read_products(user.file)) == user.project.products
    user.menu("File", "Save the stem")
    assert np.array_equal(read_stem(user.file).table, user.project.tree.stem.table)


def test_the_layout_and_the_theme_are_remembered(user, launch):
    user.menu("View", "Theme", "Dark")
    user.window.panes.moveSplitter(user.window.panes.sizes()[0] + 40, 1)
    width = user.window.panes.sizes()[0]
    user.window.close()
    other = launch()
    assert other.window.panes.sizes()[0] == width
    assert other.window.view.canvas.grab().toImage().pixelColor(1, 1).lightness() < 80


@pytest.mark.parametrize("opened", EXAMPLES, ids=lambda opened: opened.title)
def test_every_example_opens_solved_in_its_view(user, opened):
    user.menu("Examples", opened.title)
    assert user.plan.value > 0
    assert user.window.view is user.window.views[opened.view]
    assert words(user.window.view.canvas)
    assert "illustrative" in user.project.note


@pytest.mark.parametrize("item", ["Single log", "From diameter"])
def test_a_new_stem_is_added_to_the_trees(user, item):
    user.menu("Explore", "Pin the cut")
    before = user.project.tree
    for _ in range(2):
        user.menu("Stem", item)
        user.press("OK", user.dialog())
    assert (user.project.trees[0], user.project.current) == (before, 2)
    assert len({tree.name for tree in user.project.trees}) == 3
    for _ in range(3):
        user.menu("Stem", "Remove this tree")
    assert user.project.trees == (before,)


def test_the_trees_beside_a_single_log_are_bucked_again_with_a_button(user):
    before = user.plan
    user.menu("Stem", "Single log")
    user.press("OK", user.dialog())
    user.menu("Stem", "Previous tree")
    user.press(user.window.stem.buck.text())
    assert user.plan.value == before.value


def start_after_a_crash(launch, monkeypatch, files, answer):
    """A start with `files` left in the recovery folder. Gives the user and the questions."""
    user, asked = launch(), []
    user.window.saver.folder.mkdir(parents=True)
    for name, text in files.items():
        (user.window.saver.folder / name).write_text(text)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: asked.append(box.text()) or answer)
    user.window.start()
    return user, asked


WORK = project_text(BAND_MILL.load())


@pytest.mark.parametrize("name", ["a.lumber", ".a.lumber.0123abcd.part"])
@pytest.mark.parametrize("text", ["", WORK[:300]], ids=["empty", "cut short"])
@pytest.mark.parametrize("answer", [QMessageBox.Cancel, QMessageBox.Discard])
def test_a_damaged_recovery_file_is_named(launch, monkeypatch, name, text, answer):
    user, [asked] = start_after_a_crash(launch, monkeypatch, {name: text}, answer)
    assert "cannot be recovered" in asked
    assert str(user.window.saver.folder / "a.lumber") in asked
    left = [file.name for file in user.window.saver.folder.iterdir()]
    assert left == ["a.lumber"] * (answer == QMessageBox.Cancel)


@pytest.mark.parametrize(
    ("copy", "part"), [(WORK, WORK[:300]), (project_text(MILL.load()), WORK)], ids=["cut", "whole"]
)
def test_the_latest_whole_copy_is_recovered_and_no_part_is_left(launch, monkeypatch, copy, part):
    files = {"a.lumber": copy, ".a.lumber.0123abcd.part": part}
    user, _ = start_after_a_crash(launch, monkeypatch, files, QMessageBox.Yes)
    assert user.project == BAND_MILL.load()
    assert not list(user.window.saver.folder.glob("*a.lumber.*.part"))


def test_what_another_window_is_writing_is_left_alone(user, launch):
    user.type("kerf", "5")
    user.window.saver.autosave()
    [copy] = user.window.saver.folder.glob("*.lumber")
    part = copy.with_name(f".{copy.name}.0123abcd.part")
    part.write_text("{")
    launch().window.start()
    assert part.exists()


def test_a_read_only_project_is_not_replaced(user, tmp_path):
    user.file = tmp_path / "yard.lumber"
    user.menu("File", "Save as")
    before = user.file.read_text()
    user.file.chmod(0o444)
    user.type("kerf", "5")
    user.window.saver.save()
    assert "read-only" in user.complaint()
    assert user.file.read_text() == before
    assert user.window.isWindowModified()
