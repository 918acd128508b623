"""The main window: the first screen or the desk, with the tools and the ways in and out."""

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
from PySide6.QtWidgets import QMainWindow, QMessageBox

from lumberviz.files.examples import MILL, Example, example_exercise, resource
from lumberviz.gui.desk import Desk
from lumberviz.gui.inputs.rules import units_choice
from lumberviz.gui.io import exportable
from lumberviz.gui.io.exporter import Exporter
from lumberviz.gui.io.importer import Importer
from lumberviz.gui.io.saver import Saver
from lumberviz.gui.state.theme import Theme
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.status import Status
from lumberviz.gui.tools import Tools
from lumberviz.gui.views.compare import CompareView
from lumberviz.gui.views.exercise import ExerciseView
from lumberviz.gui.views.order import OrderView
from lumberviz.gui.views.steps import StepsView
from lumberviz.gui.views.view import View
from lumberviz.gui.welcome import Welcome
from lumberviz.gui.widgets.basic import sentence
from lumberviz.gui.widgets.grid import Grid
from lumberviz.gui.widgets.switcher import Pages
from lumberviz.model.handouts import handout
from lumberviz.model.project import Project
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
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
        self.desk = desk = Desk(workspace, self.importer.summary)
        self.stem, self.logs, self.products = desk.stem, desk.logs, desk.products
        self.mill, self.mill_choice, self.inputs = desk.mill, desk.mill_choice, desk.inputs
        self.views, self.switcher, self.results = desk.views, desk.switcher, desk.results
        self.panes, self.task, self.question = desk.panes, desk.task, desk.question
        self.steps = cast(StepsView, self.views["steps"])
        self.order = cast(OrderView, self.views["order"])
        self.compare = cast(CompareView, self.views["compare"])
        self.exercise = cast(ExerciseView, self.views["exercise"])
        self.welcome = Welcome(workspace, self.importer.ask)
        self._screens, self._laid_out = Pages(), False
        for screen in (desk, self.welcome):
            self._screens.addWidget(screen)
        self.setCentralWidget(self._screens)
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
        self.exercise.wants_save.connect(self.saver.save)
        # Queued, so that it follows whatever the widget says of the edit that it asked for.
        workspace.document.refused.connect(self._tell_refusal, Qt.ConnectionType.QueuedConnection)
        workspace.document.changed.connect(self._name)
        workspace.document.history.cleanChanged.connect(self._name)
        for signal in (workspace.document.changed, self.welcome.left):
            signal.connect(self.leave_welcome)
        self.welcome.chosen.connect(self.open_example)
        self.welcome.resumed.connect(self.importer.open)
        self._name()

    @property
    def view(self) -> View:
        """The view that is shown."""
        return self.desk.view

    def start(self, file: str | None = None) -> None:
        """Begin to solve, and open recovered work or a file."""
        self.repaint()
        self.workspace.solution.solve()
        if self.desk.isVisible():
            self.view.setFocus()
        self.saver.offer_recovery()
        if file:
            self.importer.open(file)

    def show_welcome(self) -> None:
        """Show the first screen. What is open stays so until a way in is chosen."""
        self.welcome.back.setVisible(self.workspace.solution.started)
        job = self.saver.last_job
        self.welcome.offer_job(job if job != self.workspace.document.path else None)
        self._screens.setCurrentWidget(self.welcome)
        self.tools.hide()
        self._name()
        self.workspace.waiting.review()

    def leave_welcome(self) -> None:
        """Go from the first screen to what is open."""
        if self._screens.currentWidget() is self.welcome:
            self.tools.show()
            self._screens.setCurrentWidget(self.desk)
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
            self.show_view(example.view)
            self.view.refresh()
            self.workspace.told.emit(f"{example.note} F1 says how to begin.")
            if example.view == "order":
                self.show_view("logs")
            elif example.rules.single_log:
                self.show_view("stem")
                self.stem.sizes.fields["top"].setFocus(Qt.FocusReason.TabFocusReason)

    def open_exercise(self, title: str, teacher: bool = False) -> None:
        """Open a student's copy of one of the exercises that ship, or the teacher's."""
        project = example_exercise(title)
        self.saver.replace_with(project if teacher else handout(project))

    def show_view(self, key: str) -> None:
        """Bring up a view, or the inputs `stem`, `logs`, `products` or `mill`."""
        self.leave_welcome()
        self.desk.show_view(key)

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
        view, key = self.view, self.desk.key

        def send() -> None:
            make = view.result if how == "data" else subject or view.subject
            content = make() if callable(make) else make
            if content is None or not getattr(content, "name", True):
                self.workspace.complain("There is nothing in this view yet.")
            elif how == "data":
                self.exporter.data(key, content)  # type: ignore[arg-type]
            else:
                self.exporter.output(how, content)  # type: ignore[arg-type]

        if subject is None or callable(subject):
            self.workspace.waiting.when_ready(view, exportable.REQUESTS[how], send)
        else:
            send()

    def cut_sheet(self, how: str = "export") -> None:
        """Export or print the cut sheet: beside the order, that of the whole job."""
        if self.view is self.order:
            self.leave_welcome()
            self.order.job_sheets(how)
        else:
            exportable.export_cut_sheet(self.workspace, how)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._laid_out:
            self._laid_out = True
            self.panes.restore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if self.workspace.ordering.lending and not self.presenting.isChecked():
                self.show_view("order")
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
            # The compiler cannot be interrupted, so there is no use in waiting for it.
            worker.close(0 if self.workspace.solution.compiling else _CLOSING_SECONDS)
        self.workspace.document.history.blockSignals(True)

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
        tools.add("clipboard-list-outline", "Cut sheet…", self.cut_sheet, True)

    def _restore_size(self) -> None:
        room = self.screen().availableSize()
        self.resize(room.boundedTo(_SIZE))
        if room.height() < _SIZE.height() + 60:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(geometry := self.workspace.settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _present(self, on: bool) -> None:
        self.panes.clear(on)
        self.theme.present(on)
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(self.windowState() | full if on else self.windowState() & ~full)
        self.workspace.told.emit("F11 or Esc ends the presentation. F7 shows the inputs." * on)

    def _tell_refusal(self, why: str) -> None:
        self.workspace.told.emit(sentence(f"not changed: {why}"))

    def _name(self) -> None:
        document = self.workspace.document
        name = "Order" if self.workspace.ordering.exists else tree_title(document.project.tree.name)
        name = document.project.exercise.title if document.project.exercise else name
        name = Path(document.path).name if document.path else name
        greeting = self._screens.currentWidget() is self.welcome
        self.setWindowTitle("lumberviz[*]" if greeting else f"{name}[*] – lumberviz")
        if self.isWindowModified() != document.modified:
            self.setWindowModified(document.modified)
