"""What all the views have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from lumberviz.figures.result_files import Written
from lumberviz.figures.scene.shapes import Picture
from lumberviz.files.tables.writing import Table
from lumberviz.gui.canvas import Canvas, notice
from lumberviz.gui.io.exportable import Paged
from lumberviz.gui.state.solution import Solution
from lumberviz.gui.state.workspace import Workspace, study_of
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.studies.study import Study

_Result = TypeVar("_Result")
COMPILING = (
    "The solver is being compiled for this computer. That takes half a minute, and happens once."
)


class Summary(NamedTuple):
    """The totals of many plans, in words. The `tally` has a row for each of the `products`."""

    value: str
    money: str
    alarm: str
    figures: str
    rules: str
    tally: list[list[str]]
    products: list[Product]
    wood: list[tuple[str, str]]
    current: bool
    final: bool


@dataclass(frozen=True)
class Totals:
    """What the Results pane shows in place of the solution: a plan, or a note on why there is none.

    `heading` says whose totals they are, and `note` is a line under the headline.
    A `summary` stands in for the plan. A `best` plan is the solver's own, made without pins, so
    the mill's limits can be costed against it.
    """

    heading: str
    plan: Plan | None
    note: str = ""
    summary: Summary | None = None
    best: bool = False


class View(QWidget):
    """A tab with a `canvas`. It does no work while it is hidden.

    `hides_answer` asks for the plan to be kept out of sight, and `alone` for the whole window.
    A view that is not `of_plan` works from the project, and never waits for the solution.
    """

    totals_changed = Signal()
    title = ""
    hides_answer = alone = False
    of_plan = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.solution = workspace, workspace.solution
        self.canvas, self.worker = Canvas(workspace, self.title), workspace.worker()
        self._asked: object = None
        self._answered, self._inches, self._error = False, False, ""
        self.worker.stopped.connect(self._stopped)
        for signal in (workspace.solution.changed, workspace.restyled, workspace.document.changed):
            signal.connect(self.refresh)
        workspace.solution.state_changed.connect(self._note_state)
        workspace.paged.connect(self._page_if_seen)

    def follow(self) -> None:
        """Bring the view up to date."""
        raise NotImplementedError

    def totals(self) -> Totals | Solution | None:
        """What the Results pane shows beside this view. With None, the pane makes way.

        It is asked after every `refresh`, and whenever `totals_changed` is emitted.
        """
        return self.solution if self.of_plan else None

    def page(self, way: int) -> None:
        """Go on or back through what it shows, for a clicker. This changes no setting."""
        self.canvas.stepped.emit(way)

    def own_plan(self) -> tuple[Plan, int] | None:
        """The plan for the cut sheet, if that is not the solution, and its log: -1 for none."""
        return None

    def subject(self) -> Picture | Paged:
        """What Export, Copy and Print take from this view."""
        return self.canvas.subject()

    def result(self) -> Written | Table | None:
        """What an export of data takes from this view."""
        return self.solution.plan

    @property
    def ready(self) -> bool:
        """Whether what it shows is final and up to date."""
        settled = (self._answered or self._asked is None) and not self.worker.busy
        solved = self.solution.ready or not self.of_plan
        return self.isVisible() and settled and solved and not self.error

    @property
    def busy(self) -> bool:
        """Whether what it is to show is on its way."""
        return self.isVisible() and (self.worker.busy or (self.of_plan and self.solution.busy))

    @property
    def error(self) -> str:
        """Why it has nothing to export."""
        return (self.solution.error if self.of_plan else "") or self._error

    @property
    def worded(self) -> bool:
        """Whether the answer holds a message, which is in the units that it was asked in."""
        return False

    @property
    def plan(self) -> Plan | None:
        """The final plan for the project as it stands. If there is none, the canvas shows that."""
        if self.solution.ready:
            return self.solution.plan
        if self.solution.plan and self.canvas.picture.name:
            self.canvas.outdate()
        else:
            self.canvas.show_picture(self.why_no_plan())
        self.forget()
        return None

    def resume(self) -> None:
        """Take up what was stopped."""
        if self.of_plan:
            self.solution.resume()
        if not (self._answered or self.worker.busy):
            self.ask_again()

    def why_no_plan(self) -> Picture:
        """A notice in place of a picture of the plan."""
        solution = self.solution
        if solution.plan and not solution.plan.logs:
            return notice(solution.plan.note)
        if solution.error:
            return notice(sentence(solution.error))
        if solution.started and not solution.busy:
            return notice("Stopped. Press F5 to solve.")
        return notice(COMPILING if solution.compiling else "Solving…")

    def refresh(self) -> None:
        """Follow, if the view can be seen."""
        if self.isVisible():
            self.follow()
            self._note_state()
            self.totals_changed.emit()

    def study(
        self,
        question: object,
        doing: str,
        work: Callable[[Study], _Result],
        done: Callable[[_Result], object],
    ) -> bool:
        """Have a question worked out, unless it was the last one. Return whether it is answered."""
        inches = self.workspace.units.imperial
        reword = inches != self._inches and (self._error or (self._answered and self.worded))
        if question != self._asked or reword:
            self._asked, self._inches, self._error = question, inches, ""
            if self.canvas.picture.name:
                self.canvas.outdate()
            else:
                self.canvas.show_picture(notice(f"{doing}…"))

            def finish(result: _Result) -> None:
                self._answered = True
                done(result)
                self.refresh()

            self._answered = False
            self.worker.run(doing, lambda ticket: work(study_of(ticket)), finish, self._failed)
        return self._answered

    def forget(self) -> None:
        """Drop the question that is being worked out, or that got no answer."""
        if self.worker.busy or not self._answered:
            self.worker.cancel()
            self._asked, self._error = None, ""

    def ask_again(self) -> None:
        """Work the last question out again, as after it was cancelled."""
        self._asked = None
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.forget()

    def _page_if_seen(self, way: int) -> None:
        if self.isVisible():
            self.page(way)

    def _failed(self, error: str) -> None:
        self._error = error
        self.canvas.show_picture(notice(sentence(error)))
        self.refresh()

    def _stopped(self) -> None:
        if self._asked is not None:
            self.canvas.show_picture(notice("Stopped. Press F5 to start again."))

    def _note_state(self) -> None:
        solution = self.solution
        if not (self.isVisible() and self.of_plan) or solution.ready:
            return
        for canvas in () if solution.current else self.findChildren(Canvas):
            if canvas.picture.name:
                canvas.outdate()
        if solution.plan is None or (solution.draft and not solution.busy):
            self.follow()
