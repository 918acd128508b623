"""The window as a desktop starts it, in a process of its own."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from lumberviz import desktop
from lumberviz.files.examples import MILL
from lumberviz.files.projects import save_project
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark

ROOT = Path(__file__).parents[2]
# Runs an entry point with no streams, as pythonw does, until a file is open or refused.
DRIVER = """
import os, pkgutil, sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox
from lumberviz.gui import menus

entry, how, file = sys.argv[1:]
make = menus.new_window

def watched():
    def send():
        QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(file))

    def look():
        print("into the void", flush=True)
        sys.stderr.write("and this")
        boxes = [box.text() for box in window.findChildren(QMessageBox)]
        if said := window.workspace.document.path or "".join(boxes):
            os.write(1, said.encode())
            os._exit(0)

    if how == "early event":
        send()
    elif how == "late event":
        QTimer.singleShot(300, send)
    window = make()
    QTimer(window, interval=20, timeout=look).start()
    return window

menus.new_window = watched
sys.argv[1:] = [file] if how == "argument" else []
sys.stdout = sys.stderr = None
pkgutil.resolve_name(entry)()
"""


def opened(folder, how, file):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    [entry] = project["gui-scripts"].values()
    own = {"XDG_CONFIG_HOME": str(folder), "XDG_DATA_HOME": str(folder), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", DRIVER, entry, how, file]
    return subprocess.check_output(
        command, cwd=folder, env=os.environ | own, text=True, timeout=120
    )


@pytest.mark.parametrize("how", ["argument", "early event", "late event"])
def test_a_double_clicked_file_opens_with_no_console(tmp_path, how):
    path = str(tmp_path / "my oak.lumber")
    save_project(MILL.load(), path)
    assert opened(tmp_path, how, path) == path


def test_with_no_console_the_window_says_that_a_file_is_missing(tmp_path):
    assert opened(tmp_path, "argument", "solve") == "solve: there is no such file"


def test_the_menu_entry_is_added_and_removed_from_the_help_menu(user, monkeypatch):
    def refuse():
        raise InputError("it is read-only", file="/apps")

    def choose(how):
        user.menu("Help", "Menu entry")
        form = user.dialog(Form)
        user.choose(form.inputs[0], how)
        form.ok.click()
        return form

    monkeypatch.setattr(desktop, "add", lambda: remark("doubt", "a tool failed"))
    monkeypatch.setattr(desktop, "remove", refuse)
    choose("add")
    assert user.window.status.currentMessage() == "lumberviz is in your menu of programs."
    assert user.complaint() == "a tool failed."
    assert "read-only (/apps)" in choose("remove").error.text()
