"""The main window: the inputs at the left, the views in the middle, the results at the right."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QSplitter, QTabBar, QTabWidget, QWidget

from lumberviz.files.examples import MILL, Example, resource
from lumberviz.files.tables.logs import is_log
from lumberviz.gui.inputs.logs import LogsTab
from lumberviz.gui.inputs.products import ProductsTab
from lumberviz.gui.inputs.rules import RulesTab, add_basics
from lumberviz.gui.inputs.species import SpeciesQuestion
from lumberviz.gui.inputs.stem import StemTab
from lumberviz.gui.io import exportable
from lumberviz.gui.io.exporter import Exporter
from lumberviz.gui.io.importer import Importer
from lumberviz.gui.io.saver import Saver
from lumberviz.gui.state.theme import Theme
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.status import Status
from lumberviz.gui.views.book import BookView
from lumberviz.gui.views.compare import CompareView
from lumberviz.gui.views.game import GameView
from lumberviz.gui.views.lesson import LessonView
from lumberviz.gui.views.paper import PaperView
from lumberviz.gui.views.plan import PlanView
from lumberviz.gui.views.plates import PlatesView
from lumberviz.gui.views.results import ResultsPane
from lumberviz.gui.views.steps import StepsView
from lumberviz.gui.views.trees import TreesView
from lumberviz.gui.views.view import View
from lumberviz.gui.views.whatif import WhatIfView
from lumberviz.gui.views.whole import WholeView
from lumberviz.gui.widgets.basic import Note, column, split
from lumberviz.gui.widgets.grid import Grid
from lumberviz.model.project import Project, Tree
from lumberviz.model.stem import Stem
from lumberviz.reports.summaries import tree_title

_SIZE = QSize(1500, 900)
_PANES = [410, 700, 256]
_LEAST_INPUTS = 360
_CLOSING_SECONDS = 0.5


class Window(QMainWindow):
    """`menus.new_window` makes one. Show it, and then call `start`."""

    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(MILL.load(), self)
        self.theme = Theme(workspace)
        self.saver = Saver(workspace)
        self.exporter = Exporter(workspace)
        self.importer = Importer(workspace, self.saver)
        self.stem = StemTab(workspace)
        self.logs = LogsTab(workspace)
        self.products = ProductsTab(workspace)
        self.results = ResultsPane(workspace)
        self.inputs, self.tabs = QTabWidget(documentMode=True), QTabWidget(documentMode=True)
        for tab, title in (
            (self.stem, "Stem"),
            (self.logs, "Logs"),
            (self.products, "Products"),
            (RulesTab(workspace), "Rules"),
        ):
            self.inputs.addTab(tab, title)
        self.steps, self.compare = StepsView(workspace), CompareView(workspace)
        self.views: dict[str, View] = {
            "plan": PlanView(workspace),
            "whole": WholeView(workspace),
            "steps": self.steps,
            "book": BookView(workspace),
            "compare": self.compare,
            "what if": WhatIfView(workspace),
            "lesson": LessonView(workspace),
            "game": GameView(workspace),
            "trees": TreesView(workspace),
            "plates": PlatesView(workspace),
            "paper": PaperView(workspace),
        }
        self._add_tabs()
        self.task, middle = Note(soft=False), QWidget()
        self.task.setMargin(6)
        self.question = SpeciesQuestion(workspace)
        parts = self.task, self.importer.summary, self.question, self.tabs
        column(middle, *parts, margin=0).setStretch(3, 1)
        self.panes = split("panes", {self.inputs: 1, middle: 1, self.results: 1})
        self.panes.setStretchFactor(1, 1)
        self.setCentralWidget(self.panes)
        self.presenting = QAction("&Presentation mode", self, checkable=True)
        self.presenting.setShortcut("F11")
        self.presenting.toggled.connect(self._present)
        self.pane_actions = [
            QAction(text, self, checkable=True, checked=True) for text in ("&Inputs", "&Results")
        ]
        for action in self.pane_actions:
            action.toggled.connect(self._arrange)
        self.status = Status(workspace)
        self.setStatusBar(self.status)
        self._add_tool_bar()
        self.setWindowIcon(QIcon(resource("icon.svg")))
        self.setAcceptDrops(True)
        self._restore_layout()

        workspace.wants_view.connect(self.show_view)
        workspace.wants_output.connect(self.output)
        workspace.wants_table.connect(self.importer.take)
        workspace.wants_saved.connect(self.exporter.data)
        for grid in self.findChildren(Grid):
            grid.pasted.connect(self.importer.note_paste)
        workspace.document.opened.connect(self._offer_logs)
        workspace.document.changed.connect(self._name)
        workspace.document.history.cleanChanged.connect(self._name)
        self.tabs.currentChanged.connect(self._arrange)
        self.tabs.currentChanged.connect(workspace.waiting.review)
        workspace.document.opened.connect(self.task.hide)
        self._offer_logs()
        self._name()
        self._arrange()

    @property
    def view(self) -> View:
        """The view that is shown."""
        view = self.tabs.currentWidget()
        assert isinstance(view, View)
        return view

    def start(self, file: str | None = None) -> None:
        """Begin to solve, and open recovered work or a file."""
        self.repaint()
        self.workspace.solution.solve()
        self.view.setFocus()
        self.workspace.told.emit(
            "Drag the stem's points or a cross-cut, or right-click a picture. F1 says more."
        )
        self.saver.offer_recovery()
        if file:
            self.importer.open(file)

    def start_new(self) -> None:
        """A plain stem and an empty price list, in the present units."""
        stem = (
            Stem((0, 12192), (457.2, 254))
            if self.workspace.units.imperial
            else Stem((0, 12000), (400, 200))
        )
        tree = Tree("New stem", replace(stem, name="New stem"))
        if self.saver.replace_with(Project((tree,), (), units=self.workspace.units)):
            self.show_view("products")

    def open_example(self, example: Example) -> None:
        """Open an example in its view."""
        if self.saver.replace_with(example.load()):
            self.task.say(example.task)
            self.compare.methods.setChecked(example.view == "compare")
            self.show_view(example.view)
            self.view.refresh()
            self.workspace.told.emit(example.note)

    def show_view(self, key: str) -> None:
        """Bring up a view, or the inputs `stem`, `logs` or `products`."""
        if key in self.views:
            self.tabs.setTabVisible(self.tabs.indexOf(self.views[key]), True)
            self.tabs.setCurrentWidget(self.views[key])
            return
        self.inputs.setTabVisible(self.inputs.indexOf(getattr(self, key)), True)
        self.inputs.setCurrentWidget(getattr(self, key))
        self.pane_actions[0].setChecked(True)
        if self.view.alone:
            self.show_view("plan")

    def play_sawing(self) -> None:
        """Play the selected log's cuts."""
        self.show_view("steps")
        self.steps.player.set_playing(True)

    def solve_again(self) -> None:
        """Take up what was cancelled."""
        self.workspace.solution.solve()
        self.view.ask_again()

    def output(
        self, how: str, subject: exportable.Subject | Callable[[], exportable.Subject] | None = None
    ) -> None:
        """Export, copy or print a subject, or else the view that is shown.

        A subject that is given as a function is taken from the view once that is ready.
        """
        view = self.view

        def send() -> None:
            make = view.result if how == "data" else subject or view.subject
            content = make() if callable(make) else make
            if content is None or not getattr(content, "name", True):
                self.workspace.complain("There is nothing in this view yet.")
            elif how == "data":
                name = next(key for key, own in self.views.items() if own is view)
                self.exporter.data(name, content)  # type: ignore[arg-type]
            else:
                self.exporter.output(how, content)  # type: ignore[arg-type]

        if subject is None or callable(subject):
            self.workspace.waiting.when_ready(view, exportable.REQUESTS[how], send)
        else:
            send()

    def reset_layout(self) -> None:
        """Show the panes as they were at first."""
        for action in self.pane_actions:
            action.setChecked(True)
        self.panes.setSizes([_PANES[0], max(self.width() - _PANES[0] - _PANES[2], 1), _PANES[2]])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.presenting.setChecked(False)
        super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.importer.open(
            *(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        question = "An export is not finished. Quit all the same?"
        asked = set(exportable.REQUESTS.values()) & set(self.workspace.waiting.names)
        waiting = (self.exporter.busy or asked) and QMessageBox.question(
            self, "lumberviz", question
        ) != QMessageBox.StandardButton.Yes
        if waiting or not self.saver.may_discard():
            event.ignore()
            return
        self.presenting.setChecked(False)
        settings = self.workspace.settings
        settings.setValue("geometry", self.saveGeometry())
        for splitter in self._splitters():
            if all(splitter.sizes()):
                settings.setValue(f"splitters/{splitter.objectName()}", splitter.saveState())
        settings.sync()
        self.saver.close()
        self.workspace.waiting.clear()
        for worker in self.workspace.workers:
            worker.close(_CLOSING_SECONDS)
        self.workspace.document.history.blockSignals(True)

    def _add_tabs(self) -> None:
        self.tabs.setTabsClosable(True)
        self.tabs.setCornerWidget(self.results.brief)
        self.tabs.tabCloseRequested.connect(self._close_tab)
        for view in self.views.values():
            index = self.tabs.addTab(view, view.title)
            self.tabs.setTabVisible(index, not view.closable)
            for side in () if view.closable else QTabBar.ButtonPosition:
                self.tabs.tabBar().setTabButton(index, side, None)

    def _offer_logs(self) -> None:
        """A project starts with the Logs tab only if it has a table of logs."""
        trees = self.workspace.project.trees
        bought = any(tree.count > 1 or tree.cost is not None for tree in trees)
        logs = bought or (len(trees) > 1 and any(map(is_log, trees)))
        self.inputs.setTabVisible(self.inputs.indexOf(self.logs), logs)

    def _close_tab(self, index: int) -> None:
        if index == self.tabs.currentIndex():
            self.show_view("plan")
        self.tabs.setTabVisible(index, False)

    def _add_tool_bar(self) -> None:
        bar, spacer = self.addToolBar("Basics"), QWidget()
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        add_basics(self.workspace, bar)
        spacer.setSizePolicy(
            spacer.sizePolicy().Policy.Expanding, spacer.sizePolicy().Policy.Preferred
        )
        bar.addWidget(spacer)
        bar.addAction("Open…", lambda: self.importer.ask())
        bar.addAction("Save", lambda: self.saver.save())
        bar.addAction("Export this view…", lambda: self.output("export"))
        bar.addAction("Cut sheet…", lambda: exportable.export_cut_sheet(self.workspace))

    def _splitters(self) -> list[QSplitter]:
        return [splitter for splitter in self.findChildren(QSplitter) if splitter.objectName()]

    def _restore_layout(self) -> None:
        settings = self.workspace.settings
        room = self.screen().availableSize()
        self.resize(room.boundedTo(_SIZE))
        if room.height() < _SIZE.height() + 60:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.reset_layout()
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for splitter in self._splitters():
            if isinstance(
                state := settings.value(f"splitters/{splitter.objectName()}"), QByteArray
            ):
                splitter.restoreState(state)

    def _arrange(self) -> None:
        view, (inputs, results) = self.view, (action.isChecked() for action in self.pane_actions)
        self.inputs.setVisible(inputs and not view.alone)
        answers = not (view.alone or view.hides_answer)
        self.results.setVisible(answers and results)
        self.results.brief.setVisible(answers and not results)
        for name in ("kerf", "method"):
            if widget := self.findChild(QWidget, name):
                widget.setEnabled(not view.alone)
        self.question.allow(not view.alone)
        self.products.hide_answer(view.hides_answer)
        QTimer.singleShot(0, self, self._fit_tabs)

    def _fit_tabs(self) -> None:
        """On a small screen, the inputs give up a little room if all the tabs then fit."""
        inputs, middle, results = self.panes.sizes()
        lacking = self.tabs.tabBar().sizeHint().width() - middle
        if 0 < lacking <= inputs - _LEAST_INPUTS:
            self.panes.setSizes([inputs - lacking, middle + lacking, results])

    def _present(self, on: bool) -> None:
        for action in self.pane_actions:
            action.setChecked(not on)
        self.theme.present(on)
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(self.windowState() | full if on else self.windowState() & ~full)
        self.workspace.told.emit(
            "F11 or Esc ends the presentation. The View menu brings back the inputs." * on
        )

    def _name(self) -> None:
        document = self.workspace.document
        name = Path(document.path).name if document.path else tree_title(document.project.tree.name)
        self.setWindowTitle(f"{name}[*] – lumberviz")
        self.setWindowModified(document.modified)
