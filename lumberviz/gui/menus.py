"""The menu bar. Everything that the window does can be reached from it."""

from collections.abc import Callable
from functools import partial
from typing import cast

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QMessageBox

from lumberviz import __version__
from lumberviz.files.examples import EXAMPLES, EXERCISES
from lumberviz.files.tables.headers import LOGS, PRODUCTS, STEM
from lumberviz.files.tables.products import products_table
from lumberviz.files.tables.stems import stems_table
from lumberviz.gui.inputs import shaping
from lumberviz.gui.io import exportable
from lumberviz.gui.io.menu_entry import ask_menu_entry
from lumberviz.gui.state.theme import LOOKS, THEMES
from lumberviz.gui.views import pinning, ticking
from lumberviz.gui.views.exercise_dialog import hand_out, set_exercise
from lumberviz.gui.views.lesson import LessonView
from lumberviz.gui.views.log_cost import ask_log_cost
from lumberviz.gui.widgets.grid import Grid
from lumberviz.gui.widgets.listing import Listing
from lumberviz.gui.window import Window
from lumberviz.gui.zooming import zoom_actions

_Key = QKeySequence.StandardKey
_NUMBERED = "plan", "whole", "draw", "steps", "compare", "what if", "book", "lesson", "order"
_GUIDE = """<h3>Getting started</h3>
<p><b>Change the plan.</b> Drag the points of the stem, or edit a price under Products. The plan
follows. Choose your mill in the tool bar. Its kerf and limits are under Mill, and all else is
under Rules.</p>
<p><b>Explore.</b> Click a log, or use the arrow keys. Drag a cross-cut along the stem, or
double-click a board to pin it: the rest is fitted around your choice. Right-click for more.</p>
<p><b>Make room.</b> F7 and F8 fold away the panes at the sides. The wheel zooms any picture.</p>
<p><b>Take it to the saw.</b> File › Export has the cut sheet, pictures and tables. Right-click any
picture to copy, export or print just that one.</p>
<p><b>Fill an order.</b> In the Order view, type how many of each product you want. It says which
log to saw to which pattern, and you tick them off as you go.</p>
<p><b>Teach.</b> The Teach menu steps through the method, lets a student try to beat it, and has a
presentation mode. The Examples menu has exercises.</p>"""
_ABOUT = f"""<h3>lumberviz {__version__}</h3>
<p>Shows where to cross-cut a stem and how to saw each log for the most valuable lumber.</p>
<p>The method is that of M. P. Reinders and Th. H. B. Hendriks, “Lumberproduction Optimization”,
Kwantitatieve Methoden 30 (1989), 69–88.</p>"""


def add(menu: QMenu, text: str, act: Callable[[], object], keys: str | _Key = "") -> QAction:
    """Add an item to a menu."""
    action = menu.addAction(text)
    action.triggered.connect(lambda: act())
    action.setShortcut(QKeySequence(keys))
    return action


def new_window() -> Window:
    """The main window, with its menu bar filled."""
    window = Window()
    for title, fill in {
        "&File": _file, "&Edit": _edit, "&Stem": _stem, "&Order": _order, "Ex&plore": _explore,
        "&Teach": _teach,
        "&View": _view, "E&xamples": _examples, "&Help": _help,
    }.items():  # fmt: skip
        fill(window, window.menuBar().addMenu(title))
    return window


def _file(window: Window, menu: QMenu) -> None:
    workspace, saver, importer = window.workspace, window.saver, window.importer
    add(menu, "&First screen", window.show_welcome, "Alt+Home")
    add(menu, "&New", window.start_new, _Key.New)
    add(menu, "&Open…", importer.ask, _Key.Open)
    add(menu, "Open a s&tem…", partial(importer.ask, STEM))
    add(menu, "Open a table of lo&gs…", partial(importer.ask, LOGS))
    add(menu, "Open a price &list…", partial(importer.ask, PRODUCTS))
    recent = menu.addMenu("Open &recent")

    def list_recent() -> None:
        recent.clear()
        for path in saver.recent:
            add(recent, path.replace("&", "&&"), partial(importer.open, path))
        recent.setEnabled(bool(saver.recent))

    menu.aboutToShow.connect(list_recent)
    add(menu, "&What was read…", importer.summary.show_details)
    menu.addSeparator()
    add(menu, "&Save", saver.save, _Key.Save)
    add(menu, "Save &as…", partial(saver.save, ask=True), "Ctrl+Shift+S")

    def stems() -> None:
        sound = [tree.stem for tree in workspace.project.trees if tree.stem]
        window.exporter.data("stem", stems_table(sound, workspace.units))
        if lost := shaping.left_out_of_table(workspace.project.trees):
            workspace.complain(lost)

    add(menu, "Save the ste&m as a table…", stems)
    add(menu, "Save the logs as a ta&ble…", window.logs.save)
    add(
        menu,
        "Save the pr&ice list as a table…",
        lambda: window.exporter.data(
            "products", products_table(workspace.project.products, workspace.units)
        ),
    )
    menu.addSeparator()
    opening = partial(exportable.export_opening, workspace)
    export = menu.addMenu("&Export")
    add(export, "This &view…", partial(window.output, "export"), "Ctrl+E")
    add(export, "The &whole plan on one sheet…", partial(exportable.export_sheet, workspace))
    add(export, "This &log…", partial(exportable.export_log, workspace))
    add(export, "&All logs, a file each…", partial(exportable.export_all_logs, workspace))
    export.addSeparator()
    add(export, "&Cut sheet…", window.cut_sheet, "Ctrl+Shift+E")
    add(export, "&Template of this log at 1:1…", partial(exportable.export_template, workspace))
    add(export, "Sawing of this log as a &GIF…", partial(exportable.export_playback, workspace))
    add(export, "&Opening of this log as an animation…", opening)
    export.addSeparator()
    add(export, "&Data: XLSX, CSV, DXF or JSON…", partial(window.output, "data"))
    add(menu, "&Print this view…", partial(window.output, "print"), _Key.Print)
    add(menu, "Print the &cut sheet…", partial(window.cut_sheet, "print"))
    menu.addSeparator()
    add(menu, "&Quit", window.close, "Ctrl+Q")


def _edit(window: Window, menu: QMenu) -> None:
    history = window.workspace.document.history
    undo, redo = history.createUndoAction(menu, "&Undo"), history.createRedoAction(menu, "&Redo")
    undo.setShortcut(_Key.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])
    for action in (undo, redo):
        action.triggered.connect(window.status.clearMessage)
    menu.addSeparator()

    def copy() -> None:
        widget = QApplication.focusWidget()
        widget.copy() if isinstance(widget, Listing | QLineEdit) else window.output("copy")

    def paste() -> None:
        widget = QApplication.focusWidget()
        if isinstance(widget, Grid | QLineEdit):
            widget.paste()
        else:
            window.workspace.told.emit("Click in the table to paste into first.")

    add(menu, "&Copy", copy, _Key.Copy)
    add(menu, "Copy this &view as a picture", partial(window.output, "copy"), "Ctrl+Shift+C")
    add(menu, "&Paste cells", paste, _Key.Paste)


def _stem(window: Window, menu: QMenu) -> None:
    for text, act in shaping.ACTIONS.items():
        add(menu, text, partial(act, window.workspace))
    menu.addSeparator()
    add(menu, "Table &of logs", partial(window.show_view, "logs"))
    add(menu, "Log cost…", partial(ask_log_cost, window.workspace))
    add(menu, "&Next tree", partial(window.stem.step_tree, 1), "Ctrl+PgDown")
    add(menu, "&Previous tree", partial(window.stem.step_tree, -1), "Ctrl+PgUp")
    add(menu, "Remove this &tree", partial(shaping.remove_tree, window.workspace))
    add(menu, "Solve &all trees", partial(window.show_view, "trees"))


def _order(window: Window, menu: QMenu) -> None:
    workspace = window.workspace

    def in_order(act: Callable[[], object]) -> None:
        window.show_view("order")
        act()

    add(menu, "&Fill an order", partial(window.show_view, "order"))
    menu.addSeparator()
    add(menu, "&Tick this log off, or untick it", partial(ticking.toggle_tick, workspace), "Ctrl+T")
    add(menu, "What it &really gave…", partial(ticking.ask_yield, workspace), "Ctrl+Shift+T")
    add(menu, "&Untick every log", partial(ticking.clear_ticks, workspace))
    menu.addSeparator()
    for text, act in window.order.exports.items():
        add(menu, text, partial(in_order, act))
    workspace.document.opened.connect(
        lambda: menu.menuAction().setEnabled(not workspace.project.hides_answer)
    )


def _explore(window: Window, menu: QMenu) -> None:
    workspace, solution = window.workspace, window.workspace.solution

    def at_top_of_log(act: Callable[..., None]) -> None:
        if solution.log:
            act(workspace, solution.log.end)

    def compare() -> None:
        window.show_view("compare")
        window.compare.compare_methods()

    add(menu, "&Add a cross-cut…", partial(pinning.ask_cut, workspace))
    add(menu, "&Pin the cut above this log", partial(at_top_of_log, pinning.pin_cut))
    add(menu, "Re&move the cut above this log", partial(at_top_of_log, pinning.remove_cut))
    add(
        menu,
        "&Require a product from this log…",
        partial(pinning.ask_product, workspace, workspace.worker()),
    )
    add(menu, "C&lear the pins", partial(pinning.clear_pins, workspace))
    menu.addSeparator()
    add(menu, "&Keep this plan for comparison", window.compare.keep, "Ctrl+K")
    add(menu, "&Compare all methods", compare)
    add(menu, "&What if", partial(window.show_view, "what if"))
    menu.addSeparator()
    add(menu, "Plates and &shapes", partial(window.show_view, "plates"))
    menu.addSeparator()
    add(menu, "Solve a&gain", window.solve_again, "F5")
    add(menu, "Ca&ncel the work", workspace.stop, "Ctrl+.")


def _teach(window: Window, menu: QMenu) -> None:
    add(menu, "&How it works", partial(window.show_view, "lesson"))
    cast(LessonView, window.views["lesson"]).add_exports(menu)
    add(menu, "&Beat the optimiser", partial(window.show_view, "game"))
    add(menu, "Play the &sawing", window.play_sawing)
    add(menu, "The paper's &tables", partial(window.show_view, "paper"))
    menu.addSeparator()
    add(menu, "Set an &exercise…", partial(set_exercise, window.workspace))
    add(menu, "Hand it &out…", partial(hand_out, window.workspace))
    add(menu, "&Mark a folder of answers…", window.exercise.ask_folder)
    menu.addSeparator()
    menu.addAction(window.presenting)


def _view(window: Window, menu: QMenu) -> None:
    for number, key in enumerate(_NUMBERED, 1):
        add(menu, window.views[key].title, partial(window.show_view, key), f"Ctrl+{number}")
    menu.addSeparator()
    menu.addActions(zoom_actions(window.workspace))
    menu.addSeparator()
    for name, text in LOOKS.items():
        action = menu.addAction(text)
        action.setCheckable(True)
        action.setChecked(getattr(window.workspace, name))
        action.toggled.connect(partial(window.theme.switch, name))
    menu.addSeparator()
    menu.addActions(window.panes.folds)
    add(menu, "Reset the &layout", window.panes.reset)
    themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
    for name, text in THEMES.items():
        action = group.addAction(add(themes, text, partial(window.theme.choose, name)))
        action.setCheckable(True)
        action.setChecked(name == window.theme.name)
    menu.addAction(window.presenting)


def _examples(window: Window, menu: QMenu) -> None:
    menu.addAction("All prices are illustrative").setEnabled(False)
    menu.addSeparator()
    for example in EXAMPLES:
        add(menu, example.title, partial(window.open_example, example))
    menu.addSeparator()
    for title in EXERCISES:
        add(menu, title, partial(window.open_exercise, title))
    teachers = menu.addMenu("&Teacher's copies, with answers")
    for title in EXERCISES:
        add(teachers, title, partial(window.open_exercise, title, True))


def _help(window: Window, menu: QMenu) -> None:
    add(
        menu, "&Getting started", lambda: QMessageBox.about(window, "Getting started", _GUIDE), "F1"
    )
    add(menu, "&Menu entry for lumberviz…", partial(ask_menu_entry, window.workspace))
    add(menu, "&About lumberviz", lambda: QMessageBox.about(window, "About lumberviz", _ABOUT))
