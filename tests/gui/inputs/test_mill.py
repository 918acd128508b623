from dataclasses import replace

from PySide6.QtWidgets import QApplication, QMessageBox

from lumberviz.files import mills
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.mills import BUILT_IN, mill_of
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem

CHAINSAW = BUILT_IN[2]


def posts(user):
    project = user.project.with_stem(Stem((0, 6000), (220, 160)))
    user.workspace.document.edit(
        "posts", replace(project, products=(Product("post", 100, 100, 2000, 10),))
    )
    user.window.show_view("mill")


def more(user, text):
    next(a for a in user.window.mill.more.menu().actions() if a.text() == text).trigger()


def name_it(user, name):
    form = user.dialog(Form)
    form.inputs[0].setText(name)
    form.accept()
    return form.error.text()


def saved():
    return {mill.name: mill.rules.kerf for mill in mills.saved_mills().mills.values()}


def test_a_changed_mill_says_so_until_it_is_chosen_again(user):
    posts(user)
    choice = user.window.mill_choice
    user.choose(choice, CHAINSAW)
    assert user.window.results.rules.text() == "Mill: Chainsaw mill."
    user.type("kerf", "7")
    user.wait()
    assert choice.currentText() == "Chainsaw mill (changed)"
    assert user.window.results.rules.text() == "Mill: Chainsaw mill, but with kerf 7 mm."
    user.choose(choice, CHAINSAW)
    assert (choice.currentText(), user.project.rules.kerf) == ("Chainsaw mill", 9.525)
    user.workspace.document.history.undo()
    assert user.project.rules.kerf == 7


def test_a_mill_is_saved_changed_renamed_and_deleted(user):
    posts(user)
    mills.save_mill(mill_of("Taken", Rules(kerf=9)))
    user.press("Save…", user.window.mill)
    assert "already" in name_it(user, "taken")
    assert "built in" in name_it(user, "gang line")
    name_it(user, "<b>Blue")
    user.type("kerf", "3")
    assert saved() == {"<b>Blue": 2.2, "Taken": 9}
    user.press("Save", user.window.mill)
    more(user, "Rename…")
    name_it(user, "Red")
    assert (saved(), user.window.mill_choice.currentText()) == ({"Red": 3, "Taken": 9}, "Red")
    more(user, "Delete…")
    user.press("Delete", user.dialog(QMessageBox))
    assert saved() == {"Taken": 9}
    assert user.window.mill_choice.currentText() == "Red (in this project)"


def test_a_mill_is_exported_and_opened_and_a_damaged_one_changes_nothing(user, tmp_path):
    posts(user)
    user.choose("mill", CHAINSAW)
    user.file = tmp_path / "saw.mill"
    more(user, "Export as a file…")
    user.choose("mill", None)
    user.window.importer.open(str(user.file))
    user.wait()
    assert user.project.rules.mill == CHAINSAW
    user.file.write_text(user.file.read_text()[:60])
    more(user, "Open a mill's file…")
    assert "the mill is damaged or cut short" in user.complaint()
    assert user.project.rules.mill == CHAINSAW


def test_the_cost_of_a_limit_follows_the_plan_and_goes_with_the_limit(user):
    posts(user)
    results = user.window.results
    user.type("min_top", "180")
    assert user.plan.value == 20
    user.qtbot.waitUntil(lambda: results.costs.current, timeout=20_000)
    assert results.cost.text() == "The mill's limits cost €10.00."
    assert "4 m to 6 m is left: too thin" in results.limits.text()
    user.type("max_log", "100")
    assert not results.cost.isEnabled()
    assert "is more than the largest log" in user.window.mill.trouble.text()
    user.choose("mill", None)
    assert not results.cost.isVisible()
    assert not user.window.mill.trouble.isVisible()


def test_the_tally_gives_lengths_board_feet_and_the_rings_that_are_asked_for(user):
    posts(user)
    tally, units = user.window.results.tally, replace(user.project.units, imperial=True)
    quartered = Product("1x4", 25.4, 101.6, 2438.4, 3, grain="quarter")
    user.workspace.document.change("inches", products=(quartered,), units=units)
    count = len(user.plan.boards)
    user.until(lambda: [row[0] for row in tally.table.rows] == ["1x4"])
    tally.selectRow(0)
    tally.copy()
    *_, length, feet, rings = QApplication.clipboard().text().strip().split("\t")
    assert (length, feet) == ("8 ft", f"{count * 8 / 3:.0f} bd ft")
    assert 60 <= int(rings[:2]) <= 90
