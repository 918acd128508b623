"""Every trial of `data/typed`, made in the window."""

import csv
import shlex

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from lumberviz import read_products, read_stem, solve
from lumberviz.files.trees import read_trees
from lumberviz.gui.io.column_dialog import ColumnDialog
from lumberviz.model.rules import Rules
from tests.gui.io.test_importing import PRODUCTS, STEM, details, open_file
from tests.gui.io.test_saving import DATA

TYPED = DATA / "typed"
TRIALS = list(csv.DictReader((TYPED / "expected.csv").read_text().splitlines()))


def question(user):
    """What the window asks or refuses, if anything."""
    if any(box.isVisible() for box in user.window.findChildren(QMessageBox)):
        return user.complaint()
    if any(dialog.isVisible() for dialog in user.window.findChildren(ColumnDialog)):
        return user.dialog(ColumnDialog).error.text()
    return user.window.question.text.text() if user.window.question.isVisible() else ""


def pick(user, choice, label):
    """Choose from a list by what it shows."""
    choice.setCurrentIndex(choice.findText(label, Qt.MatchFixedString))
    assert choice.currentIndex() >= 0
    choice.activated.emit(choice.currentIndex())
    user.wait()


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial["file"])
def test_a_file_of_the_trade_gives_its_clean_tables_value_or_a_question(launch, trial):
    user, role, rules = launch(), trial["role"], {}
    user.window.start(str(STEM if role == "products" else PRODUCTS))
    user.wait()
    user.workspace.document.change("start plain", rules=Rules())
    open_file(user, TYPED / trial["file"])
    option, value = shlex.split(trial["options"]) or ("", "")
    if option == "--column":
        name, header = value.split("=")
        if not question(user):
            user.press(user.window.importer.summary.details.text())
            user.press("Change the columns…", user.dialog())
        dialog = user.dialog(ColumnDialog)
        pick(user, dialog.places[name], header)
        user.press("OK", dialog)
    elif option == "--species":
        pick(user, user.window.question.choice, value)
        user.press("Use for this tree")
    elif option:
        rules = {option[2:].replace("-", "_"): value}
        user.type(*rules, value)
    if asked := question(user):
        assert "asks" in trial["outcome"], asked
        assert trial["says"].lower() in asked.lower()
        return
    assert "same" in trial["outcome"]
    assert user.window.importer.summary.isVisible()
    assert trial["says"].lower() in details(user).replace(trial["file"], "").lower()
    clean = TYPED / trial["clean"]
    products = read_products(clean if role == "products" else PRODUCTS)
    if role == "trees":
        user.menu("Stem", "Solve all")
        best = sum(solve(tree.stem, products).value for tree in read_trees(clean))
        assert user.window.view.total.text().startswith(user.workspace.units.money(best))
    else:
        best = solve(read_stem(clean if role == "stem" else STEM), products, **rules).value
        assert user.plan.value == pytest.approx(best)
