"""The Beat the optimiser view: a student bucks the stem with the answer hidden."""

from functools import partial

from PySide6.QtCore import Qt

from lumberviz.figures.game import attempt_picture, marks_picture
from lumberviz.figures.scene.shapes import Frame
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, button, column, row
from lumberviz.model.outcomes import Marks
from lumberviz.model.plan import Plan
from lumberviz.studies.marking import mark

_NEAR = 6.0


class GameView(View):
    """The student's `cuts` are not part of the project."""

    title = "Beat the optimiser"
    hides_answer = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cuts: list[float] = []
        self.marks: Marks | None = None
        self._stem, self._scoring = workspace.project.tree.stem, False
        self.lengths = Choice({})
        self.add = button("Cut it", self._add_log)
        self.undo = button("Take back", lambda: self._set(self.cuts[:-1]))
        self.score = button("Score", self._score)
        self.again = button("Start again", lambda: self._set([]))
        column(
            self,
            row("Next log", self.lengths, self.add, self.undo, STRETCH, self.again, self.score),
            self.canvas,
        )
        self.canvas.pressed.connect(self._click)
        self.canvas.cursor_for = lambda t: (
            Qt.CursorShape.CrossCursor if isinstance(t, Frame) else None
        )

    def result(self) -> Plan | None:
        return self.marks.own if self.marks and self._scoring else None

    def follow(self) -> None:
        plan, units = self.plan, self.workspace.units
        if plan is None:
            return
        if plan.stem != self._stem:
            self._stem, self.cuts, self._scoring = plan.stem, [], False
        self.lengths.offer({length: units.length(length) for length in plan.log_lengths})
        self.undo.setEnabled(bool(self.cuts))
        cuts = tuple(self.cuts)
        if not self._scoring:
            self.forget()
            self.canvas.show_picture(attempt_picture(plan, cuts))
        elif (
            self.study(
                (plan, cuts),
                "Marking",
                lambda study: mark(study, plan, cuts),
                partial(setattr, self, "marks"),
            )
            and self.marks
        ):
            self.canvas.show_picture(marks_picture(self.marks))

    def _set(self, cuts: list[float]) -> None:
        self.cuts, self._scoring = sorted(cuts), False
        self.refresh()

    def _score(self) -> None:
        self._scoring = True
        self.refresh()

    def _butt_below(self, plan: Plan, height: float) -> float:
        return max(
            (cut + plan.rules.crosscut for cut in self.cuts if cut < height),
            default=plan.stem.start,
        )

    def _add_log(self) -> None:
        if (plan := self.plan) and self.lengths.key:
            cut = round(self._butt_below(plan, plan.stem.end) + self.lengths.key, 6)
            if cut < plan.stem.end:
                self._set([*self.cuts, cut])
            else:
                self.workspace.told.emit(
                    "What is left of the stem is no longer than that. It is your last piece."
                )

    def _click(self, at: Pointer) -> None:
        plan, frame = self.plan, at.thing
        if plan is None or not isinstance(frame, Frame):
            return
        height = frame.back(at.x, at.y)[0]
        if near := [cut for cut in self.cuts if abs(frame.x(cut) - at.x) < _NEAR]:
            self._set([cut for cut in self.cuts if cut not in near])
            return
        stops = [self._butt_below(plan, height) + length for length in plan.log_lengths]
        stop = min(stops, key=lambda stop: abs(stop - height), default=0.0)
        height = (
            stop
            if abs(frame.x(stop) - at.x) < _NEAR
            else self.workspace.units.snapped(height, along=True)
        )
        if plan.stem.start < height < plan.stem.end:
            self._set([*self.cuts, round(height, 6)])
