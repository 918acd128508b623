"""Walks whatever menus, views and pictures there are, so that new ones are covered unasked."""

import io
import itertools
import time
from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QMessageBox

from lumberviz import Product, Stem
from lumberviz.figures import publishing
from lumberviz.files.examples import Example, example_plate, example_shape
from lumberviz.gui.canvas import Canvas
from lumberviz.gui.io import export_preview, exporter
from lumberviz.gui.state import solution
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.gui.widgets.player import Player
from lumberviz.model.book import BookRange
from lumberviz.model.errors import Cancelled
from lumberviz.model.exercise import Exercise
from lumberviz.model.project import Project
from lumberviz.model.tree import Tree
from lumberviz.studies import paper
from tests.gui.user import PATIENCE_MS, submenu

SMALL = Project(
    (Tree("Small", Stem((0, 4200), (190, 150), name="Small")),),
    (Product("Plank", 50, 100, 2000, 5),),
    book=BookRange(2000, 100, 200, 100),
    panel=example_plate(100),
)
STATES = {
    "solved": SMALL,
    "empty": replace(SMALL, products=(Product("Beam", 400, 400, 2000, 5),)),
    "unsolved": SMALL,
}


def laid_out(scenes, *_):
    """Lays the scenes out, and saves the time of turning them into pixels."""
    assert list(scenes)
    stream = io.BytesIO()
    Image.new("RGB", (2, 2)).save(stream, "PNG")
    return stream.getvalue()


def never(*_, cancelled, **__):
    while not cancelled():
        time.sleep(0.001)
    raise Cancelled


def items(menu):
    """Every item under a menu that does something."""
    for action in menu.actions():
        if below := submenu(menu, action):
            below.aboutToShow.emit()
            yield from items(below)
        elif not action.isSeparator():
            yield action


class Walker:
    """Says yes to every dialog, and starts each try from the same project."""

    def __init__(self, user, project, held):
        self.user, self.window, self.workspace = user, user.window, user.workspace
        self.project, self.tried = project, 0
        self.workers = [w for w in self.workspace.workers if held and w is user.solution.worker]

    def wait(self):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        for _ in range(2):
            QApplication.processEvents()
            while any(w.busy for w in self.workspace.workers if w not in self.workers):
                assert time.monotonic() < deadline
                time.sleep(0.001)
                QApplication.processEvents()

    def begin(self, view):
        self.workspace.waiting.clear()
        self.workspace.document.history.blockSignals(False)
        self.window.presenting.setChecked(False)
        for canvas in self.canvases():
            if canvas.filled:
                canvas.fill(False)
        if self.workspace.project != self.project:
            self.workspace.document.open(self.project)
        self.user.solution.resume()
        self.window.show_view(view)
        self.window.view.resume()
        self.wait()

    def finish(self):
        self.tried += 1
        while True:
            self.wait()
            dialogs = [d for d in self.window.findChildren(QDialog) if d.isVisible()]
            if not dialogs:
                break
            for dialog in dialogs:
                if isinstance(dialog, Dialog):
                    dialog.accept()
                dialog.close()
        assert all(canvas.scene for canvas in self.canvases())
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)

    def canvases(self):
        return [canvas for canvas in self.window.findChildren(Canvas) if canvas.isVisible()]


@pytest.fixture
def walk(launch, monkeypatch, tmp_path):
    for module in (exporter, export_preview, publishing):
        monkeypatch.setattr(module, "rendered", laid_out)
    # These are slow, and are seen whole in the tests of exporting and keeping.
    monkeypatch.setattr(paper, "paper_tables", lambda _: {"Table": []})
    monkeypatch.setattr(QMessageBox, "about", lambda *_: None)
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.Yes)

    def walk(project, held=False):
        monkeypatch.setattr(Example, "load", lambda _: project)
        set_on = replace(project, exercise=Exercise("Walk", "Where?"))
        monkeypatch.setattr("lumberviz.gui.window.example_exercise", lambda _: set_on)
        if held:
            monkeypatch.setattr(solution, "make_plan", never)
        user = launch()
        user.file = tmp_path / "walked"
        user.window.setUpdatesEnabled(False)
        user.workspace.document.open(project)
        user.window.start()
        return Walker(user, project, held)

    return walk


@pytest.mark.parametrize("state", STATES)
def test_every_menu_item_works_in_every_view(walk, state):
    walker = walk(STATES[state], held=state == "unsolved")
    actions = list(items(walker.window.menuBar()))
    for view in walker.window.views:
        for action in actions:
            walker.begin(view)
            action.trigger()
            walker.window.show()
            walker.finish()
    assert walker.tried > 600


def places(canvas):
    """A corner of a canvas, and a place on each kind of thing in its picture."""
    scene, found = canvas.scene, {type(None): QPoint(1, 1)}
    for box, _ in scene.spots:
        place = QPoint(*(round(side * canvas.pixels_per_point) for side in box.middle))
        found.setdefault(type(scene.at(*box.middle)), place)
    return found


def open_menu(canvas, place):
    event = QContextMenuEvent(QContextMenuEvent.Mouse, place, canvas.mapToGlobal(place))
    QApplication.sendEvent(canvas, event)
    [menu] = [menu for menu in canvas.findChildren(QMenu) if menu.isVisible()]
    return menu


@pytest.mark.parametrize("state", [*STATES, "shape"])
def test_every_kind_of_thing_in_every_picture_takes_clicks(walk, qtbot, state):
    project = STATES.get(state) or replace(SMALL, panel=example_shape())

    def fresh():
        return walk(project, held=state == "unsolved")

    def look(view):
        walker.begin(view)
        walker.window.compare.compare_methods()
        for player in walker.window.view.findChildren(Player):
            player.end.click()
        return walker.canvases()

    def find(view, number, kind):
        """A thing of this kind, in a new window if an earlier click has taken it away."""
        nonlocal walker
        if kind not in places(look(view)[number]):
            walker = fresh()
        canvas = look(view)[number]
        return canvas, places(canvas)[kind]

    walker, things = fresh(), {}
    for view in ["plates"] if state == "shape" else walker.window.views:
        for number, canvas in enumerate(look(view)):
            for kind in places(canvas):
                things.setdefault((canvas, kind), (view, number, kind))
    for thing in things.values():
        for index in itertools.count():
            menu = open_menu(*find(*thing))
            actions = list(items(menu))
            actions[index].trigger()
            menu.close()
            walker.finish()
            if index + 1 == len(actions):
                break
        for click in (qtbot.mouseClick, qtbot.mouseDClick):
            canvas, place = find(*thing)
            walker.user.hover(canvas, place)
            click(canvas, Qt.LeftButton, pos=place)
            qtbot.mouseRelease(canvas, Qt.LeftButton, pos=place)
            walker.finish()
    kinds = {kind.__name__ for _, kind in things}
    met = {
        "solved": {"Board", "CrossCut", "Choice", "Compared", "Frame", "int", "str"},
        "shape": {"Corner"},
    }
    assert kinds >= met.get(state, {"Handle"})
