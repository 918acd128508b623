"""The main window: the inputs at the left, the views in the middle, the results at the right."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QIcon,
    QKeyEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QMainWindow, QMessageBox, QTabWidget, QToolButton, QWidget

from lumberviz.files.examples import MILL, Example, resource
from lumberviz.files.tables.logs import is_log
from lumberviz.gui.inputs.logs import LogsTab
from lumberviz.gui.inputs.mill import MillChoice, MillTab
from lumberviz.gui.inputs.products import ProductsTab
from lumberviz.gui.inputs.rules import RulesTab, units_choice
from lumberviz.gui.inputs.species import SpeciesQuestion
from lumberviz.gui.inputs.stem import StemTab
from lumberviz.gui.io import exportable
from lumberviz.gui.io.exporter import Exporter
from lumberviz.gui.io.importer import Importer
from lumberviz.gui.io.saver import Saver
from lumberviz.gui.panes import Panes
from lumberviz.gui.state.mills import Mills
from lumberviz.gui.state.theme import Theme
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.status import Status
from lumberviz.gui.tools import Tools
from lumberviz.gui.views.compare import CompareView
from lumberviz.gui.views.groups import GROUPS
from lumberviz.gui.views.results import ResultsPane
from lumberviz.gui.views.steps import StepsView
from lumberviz.gui.views.view import View
from lumberviz.gui.welcome import Welcome
from lumberviz.gui.widgets.basic import Note, column
from lumberviz.gui.widgets.grid import Grid
from lumberviz.gui.widgets.switcher import Group, Pages, Switcher
from lumberviz.model.project import Project, Tree
from lumberviz.model.stem import Stem
from lumberviz.reports.summaries import tree_title

_SIZE = QSize(1500, 900)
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
        mills = Mills(workspace.document)
        self.mill, self.mill_choice = MillTab(workspace, mills), MillChoice(workspace, mills)
        self.results = ResultsPane(workspace)
        self.inputs = QTabWidget(documentMode=True)
        for tab, title in (
            (self.stem, "Stem"),
            (self.logs, "Logs"),
            (self.products, "Products"),
            (self.mill, "Mill"),
            (RulesTab(workspace), "Rules"),
        ):
            self.inputs.addTab(tab, title)
        self.views = {
            key: kind(workspace) for kinds in GROUPS.values() for key, kind in kinds.items()
        }
        self.steps = cast(StepsView, self.views["steps"])
        self.compare = cast(CompareView, self.views["compare"])
        self.task, self.question = Note(soft=False), SpeciesQuestion(workspace)
        self.task.setMargin(6)
        self.welcome = Welcome(workspace, self.importer.ask)
        self._screens, self._desk, self._laid_out = Pages(), QWidget(), False
        self._furnish()
        self.presenting = QAction("&Presentation mode", self, checkable=True)
        self.presenting.setShortcut("F11")
        self.presenting.toggled.connect(self._present)
        self.status = Status(workspace)
        self.setStatusBar(self.status)
        self._add_tools()
        self.setWindowIcon(QIcon(resource("icon.svg")))
        self.setAcceptDrops(True)
        self._restore_size()

        workspace.wants_view.connect(self.show_view)
        workspace.wants_output.connect(self.output)
        workspace.wants_table.connect(self.importer.take)
        workspace.wants_saved.connect(self.exporter.data)
        for grid in self.findChildren(Grid):
            grid.pasted.connect(self.importer.note_paste)
        workspace.document.opened.connect(self._offer_logs)
        workspace.document.changed.connect(self._name)
        workspace.document.history.cleanChanged.connect(self._name)
        for signal in (workspace.document.changed, self.welcome.left):
            signal.connect(self.leave_welcome)
        self.welcome.chosen.connect(self.open_example)
        for signal in (self.switcher.turned, self.panes.folded):
            signal.connect(self._arrange)
        self.switcher.turned.connect(workspace.waiting.review)
        workspace.own_plan = lambda: self.view.own_plan()
        for view in self.views.values():
            view.totals_changed.connect(self._show_totals)
        workspace.document.opened.connect(self.task.hide)
        self._offer_logs()
        self._name()
        self._arrange()

    @property
    def view(self) -> View:
        """The view that is shown."""
        view = self.switcher.pages.currentWidget()
        assert isinstance(view, View)
        return view

    def start(self, file: str | None = None) -> None:
        """Begin to solve, and open recovered work or a file."""
        self.repaint()
        self.workspace.solution.solve()
        if self._desk.isVisible():
            self.view.setFocus()
        self.saver.offer_recovery()
        if file:
            self.importer.open(file)

    def show_welcome(self) -> None:
        """Show the first screen. What is open stays so until a way in is chosen."""
        self.welcome.back.setVisible(self.workspace.solution.started)
        self._screens.setCurrentWidget(self.welcome)
        self.tools.hide()
        self._name()
        self.workspace.waiting.review()

    def leave_welcome(self) -> None:
        """Go from the first screen to what is open."""
        if self._screens.currentWidget() is self.welcome:
            self.tools.show()
            self._screens.setCurrentWidget(self._desk)
            self.view.setFocus()
            self._name()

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
            self.workspace.told.emit(f"{example.note} F1 says how to begin.")
            if example.rules.single_log:
                self.show_view("stem")
                self.stem.sizes.fields["top"].setFocus(Qt.FocusReason.TabFocusReason)

    def show_view(self, key: str) -> None:
        """Bring up a view, or the inputs `stem`, `logs`, `products` or `mill`."""
        self.leave_welcome()
        if key in self.views:
            self.switcher.show_page(self.views[key])
            return
        self.inputs.setTabVisible(self.inputs.indexOf(getattr(self, key)), True)
        self.inputs.setCurrentWidget(getattr(self, key))
        self.panes.folds[0].setChecked(True)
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
        self.leave_welcome()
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

    def showEvent(self, event: QShowEvent) -> None:
        if not self._laid_out:
            self._laid_out = True
            self.panes.restore()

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
        self.panes.save()
        settings.sync()
        self.saver.close()
        self.results.costs.close()
        self.workspace.waiting.clear()
        for worker in self.workspace.workers:
            worker.close(_CLOSING_SECONDS)
        self.workspace.document.history.blockSignals(True)

    def _furnish(self) -> None:
        middle, left, right = QWidget(), QToolButton(), QToolButton()
        self.panes = Panes(self.workspace.settings, self.inputs, middle, self.results)
        for handle, action in zip((left, right), self.panes.folds, strict=True):
            handle.setDefaultAction(action)
            handle.setAutoRaise(True)
        groups = [
            Group(*group, {kind.title: self.views[key] for key, kind in kinds.items()})
            for group, kinds in GROUPS.items()
        ]
        self.switcher = Switcher(groups, left, self.results.brief, right)
        parts = self.task, self.importer.summary, self.question, self.switcher.pages
        column(middle, *parts, margin=0).setStretch(3, 1)
        column(self._desk, self.switcher, self.panes, margin=0).setSpacing(2)
        for screen in (self._desk, self.welcome):
            self._screens.addWidget(screen)
        self.setCentralWidget(self._screens)

    def _offer_logs(self) -> None:
        """A project starts with the Logs tab only if it has a table of logs."""
        trees = self.workspace.project.trees
        bought = any(tree.count > 1 or tree.cost is not None for tree in trees)
        logs = bought or (len(trees) > 1 and any(map(is_log, trees)))
        self.inputs.setTabVisible(self.inputs.indexOf(self.logs), logs)

    def _add_tools(self) -> None:
        self.tools = tools = Tools()
        self.addToolBar(tools)
        tools.add("home-outline", "First screen", self.show_welcome)
        tools.add_input("Mill", self.mill_choice)
        tools.add("tune-variant", "The mill's kerf and limits", partial(self.show_view, "mill"))
        tools.add_input("Units", units_choice(self.workspace))
        tools.add_gap()
        tools.add("folder-open-outline", "Open…", self.importer.ask, True)
        tools.add("content-save-outline", "Save", self.saver.save, True)
        tools.add("image-outline", "Export this view…", partial(self.output, "export"), True)
        cut_sheet = partial(exportable.export_cut_sheet, self.workspace)
        tools.add("clipboard-list-outline", "Cut sheet…", cut_sheet, True)

    def _restore_size(self) -> None:
        room = self.screen().availableSize()
        self.resize(room.boundedTo(_SIZE))
        if room.height() < _SIZE.height() + 60:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(geometry := self.workspace.settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _arrange(self) -> None:
        view, inputs = self.view, self.panes.folds[0]
        inputs.setEnabled(not view.alone)
        self.inputs.setVisible(inputs.isChecked() and not view.alone)
        self.mill_choice.setEnabled(not view.alone)
        self.question.allow(not view.alone)
        self.products.hide_answer(view.hides_answer)
        self._show_totals()

    def _show_totals(self) -> None:
        view, fold = self.view, self.panes.folds[1]
        totals = None if view.alone or view.hides_answer else view.totals()
        fold.setEnabled(totals is not None)
        self.results.setVisible(totals is not None and fold.isChecked())
        self.results.brief.setVisible(totals is not None and not fold.isChecked())
        if totals is not None:
            self.results.show_totals(totals)

    def _present(self, on: bool) -> None:
        self.panes.clear(on)
        self.theme.present(on)
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(self.windowState() | full if on else self.windowState() & ~full)
        self.workspace.told.emit("F11 or Esc ends the presentation. F7 shows the inputs." * on)

    def _name(self) -> None:
        document = self.workspace.document
        name = Path(document.path).name if document.path else tree_title(document.project.tree.name)
        greeting = self._screens.currentWidget() is self.welcome
        self.setWindowTitle("lumberviz[*]" if greeting else f"{name}[*] – lumberviz")
        self.setWindowModified(document.modified)
        self.inputs.setTabText(0, "Log" if document.project.rules.single_log else "Stem")
