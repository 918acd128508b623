"""What every part of the window shares: the document, its solution, the look, and the workers."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from lumberviz.figures.scene.style import Style
from lumberviz.gui.state.document import Document
from lumberviz.gui.state.dragging import Dragging
from lumberviz.gui.state.ordering import Ordering
from lumberviz.gui.state.solution import Solution
from lumberviz.gui.state.waiting import Waiting
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model import limits
from lumberviz.model.plan import Board, Plan
from lumberviz.model.products import Product
from lumberviz.model.project import Project
from lumberviz.model.units import Units
from lumberviz.studies.study import Study


class Workspace(QObject):
    """`restyled` comes when the units, the theme or the size of type change.

    `lit` is the board, or the product, that is pointed at. Widgets ask for what is not theirs to do
    with the `wants_` signals. `paged` is a clicker's step on or back.
    """

    restyled = Signal()
    paged = Signal(int)
    lit_changed = Signal()
    told = Signal(str)
    work_changed = Signal()
    progressed = Signal(float)
    wants_view = Signal(str)
    wants_log_end = Signal()
    wants_output = Signal(str, object)
    wants_saved = Signal(str, object)
    wants_table = Signal(object, object)

    def __init__(self, project: Project, window: QWidget) -> None:
        super().__init__(window)
        self.window, self.settings = window, QSettings("lumberviz", "lumberviz")
        self.workers: list[Worker] = []
        self.document = Document(project, self)
        self.dragging = Dragging(self)
        self.units: Units = project.units
        limits.speak_inches(self.units.imperial)
        self.dark, self.zoom = False, 1.0
        #: In pixels: the least size of type, which only a presentation has.
        self.least_type = 0.0
        self.wood, self.legend = False, True
        self.lit: Board | Product | None = None
        self.document.changed.connect(self._follow_units)
        self.solution = Solution(self.document, self.worker(), self.dragging)
        self.ordering = Ordering(self.document, self.solution, self.worker())
        #: The plan that the view shows, if that is not the solution, and which of its logs.
        self.own_plan: Callable[[], tuple[Plan, int] | None] = lambda: None
        self.waiting = Waiting(self.document)
        self.waiting.told.connect(self.told)
        self.waiting.refused.connect(lambda why: self.complain(sentence(why)))
        self.work_changed.connect(self.waiting.review)

    @property
    def project(self) -> Project:
        """The open project."""
        return self.document.project

    @property
    def presenting(self) -> bool:
        """Whether the window is in presentation mode."""
        return bool(self.least_type)

    @property
    def style(self) -> Style:
        """How pictures look on the screen."""
        return Style(self.units, self.dark, wood=self.wood, legend=self.legend)

    def light(self, thing: object) -> None:
        """Light a board, or all the boards of a product. Anything else puts the light out."""
        lit = thing if isinstance(thing, Board | Product) else None
        if lit is not self.lit:
            self.lit = lit
            self.lit_changed.emit()

    def is_lit(self, thing: object) -> bool:
        """Whether it is a board that is lit. Its equal in another plan or log is another board."""
        return isinstance(thing, Board) and (thing is self.lit or thing.product == self.lit)

    def worker(self) -> Worker:
        """A new worker whose progress shows in the status bar."""
        worker = Worker(self)
        worker.busy_changed.connect(self.work_changed)
        worker.progressed.connect(self.progressed)
        self.workers.append(worker)
        return worker

    def stop(self) -> None:
        """Cancel all that is under way."""
        for worker in self.workers:
            worker.stop()

    def with_final_plan(self, name: str, act: Callable[[Plan], object]) -> None:
        """Act on the final plan for the project as it stands, now or when it arrives."""
        solution = self.solution
        self.waiting.when_ready(solution, name, lambda: solution.plan and act(solution.plan))

    def complain(self, text: str, details: str = "") -> None:
        """Show a message that waits to be dismissed, unless the same one is still waiting."""
        if any(
            box.isVisible() and box.text() == text for box in self.window.findChildren(QMessageBox)
        ):
            return
        box = QMessageBox(QMessageBox.Icon.Warning, "lumberviz", "", parent=self.window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setDetailedText(details)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    def _follow_units(self) -> None:
        if self.units != self.project.units:
            self.units = self.project.units
            limits.speak_inches(self.units.imperial)
            self.restyled.emit()


def study_of(ticket: Ticket) -> Study:
    """A study that reports to a worker's ticket, and is cancelled with it."""
    return Study(ticket.cancelled, ticket.progress)
