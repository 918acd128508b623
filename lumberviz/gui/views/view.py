"""What all the views have in common."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from lumberviz.figures.exporting import Result
from lumberviz.figures.scene import Picture
from lumberviz.files.writing import Table
from lumberviz.gui.bench import Bench, study_of
from lumberviz.gui.canvas import Canvas, notice
from lumberviz.gui.outputs import Paged
from lumberviz.gui.widgets import sentence
from lumberviz.model.plan import Plan
from lumberviz.solver.studies import Study

_Result = TypeVar("_Result")
COMPILING = (
    "The solver is being compiled for this computer. That takes half a minute, and happens once."
)


class View(QWidget):
    """A tab with a `canvas`. It does no work while it is hidden.

    `hides_answer` asks for the plan to be kept out of sight, and `alone` for the whole window.
    """

    title = ""
    closable = hides_answer = alone = False

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self.bench, self.solution = bench, bench.solution
        self.canvas, self.worker = Canvas(bench, self.title), bench.worker()
        self._asked: object = None
        self._answered = False
        self.worker.stopped.connect(self._stopped)
        for signal in (bench.solution.changed, bench.restyled, bench.document.changed):
            signal.connect(self.refresh)
        bench.solution.state_changed.connect(self._note_state)

    def follow(self) -> None:
        """Bring the view up to date."""
        raise NotImplementedError

    def subject(self) -> Picture | Paged:
        """What Export, Copy and Print take from this view."""
        return self.canvas.exported()

    def result(self) -> Result | Table | None:
        """What an export of data takes from this view."""
        return self.solution.plan

    @property
    def ready(self) -> bool:
        """Whether what it shows is up to date."""
        return (self.alone or self.solution.current) and not self.worker.busy

    @property
    def plan(self) -> Plan | None:
        """The finished plan for the project as it stands. If there is none, the canvas says so."""
        solution = self.solution
        if solution.plan is None:
            self.canvas.show_picture(self.why_no_plan())
        if solution.plan is None or not solution.current or solution.worker.busy:
            self.forget()
            return None
        return solution.plan

    def why_no_plan(self) -> Picture:
        """A notice in place of a picture of the plan."""
        solution = self.solution
        if solution.plan:
            return notice(solution.plan.note)
        if solution.error:
            return notice(sentence(solution.error))
        if solution.started and not solution.worker.busy:
            return notice("Stopped. Press F5 to solve.")
        return notice(COMPILING if solution.compiling else "Solving…")

    def refresh(self) -> None:
        """Follow, if the view can be seen."""
        if self.isVisible():
            self.follow()
            self._note_state()

    def study(
        self,
        question: object,
        doing: str,
        work: Callable[[Study], _Result],
        done: Callable[[_Result], object],
    ) -> bool:
        """Have a question worked out, unless it was the last one. Return whether it is answered."""
        if question != self._asked:
            self._asked = question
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
        """Drop the question that is being worked out."""
        if self.worker.busy:
            self.worker.cancel()
            self._asked = None

    def ask_again(self) -> None:
        """Work the last question out again, as after it was cancelled."""
        self._asked = None
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.forget()

    def _failed(self, error: str) -> None:
        self.canvas.show_picture(notice(sentence(error)))

    def _stopped(self) -> None:
        self.canvas.show_picture(notice("Stopped. Press F5 to start again."))

    def _note_state(self) -> None:
        if self.isVisible() and not (self.alone or self.solution.current):
            for canvas in self.findChildren(Canvas):
                if canvas.picture.name:
                    canvas.outdate()
            if self.solution.plan is None:
                self.follow()
