"""Where a student answers an exercise: by cutting, by drawing a pattern or by typing a number."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from lumberviz.figures.exercise import end_picture, order_picture, stem_picture
from lumberviz.figures.scene.shapes import Frame
from lumberviz.gui.canvas import Canvas, Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_editor import PatternEditor
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, button, column, row, sentence
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Answer
from lumberviz.model.handouts import is_order
from lumberviz.model.patterns.own_plan import own_plan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern, pattern_text
from lumberviz.model.plan import Plan
from lumberviz.model.units import decimal, parse_number

# In points on the screen: how near a cut, or the end of a log, pulls a click.
_NEAR = 6.0


def change_answer(workspace: Workspace, text: str, **fields: Any) -> None:
    """Change some of the fields of the project's answer."""
    if answer := workspace.project.answer:
        workspace.document.change(text, answer=replace(answer, **fields))


def _unsolved(workspace: Workspace) -> Plan:
    project = workspace.project
    return Plan(project.tree.sound_stem(), project.products, project.rules, ())


class Cutting(QWidget):
    """Buttons that cut logs from the butt up, and clicks on the stem in `canvas`."""

    def __init__(self, workspace: Workspace, canvas: Canvas) -> None:
        super().__init__()
        self._workspace, self.canvas, self.lengths = workspace, canvas, Choice({})
        self.lengths.setAccessibleName("Next log")
        self.back = button("Take back", lambda: self._set(self._cuts[:-1]))
        cut = button("Cut it", self._add_log)
        column(self, row("Next log", self.lengths, cut, self.back, STRETCH), margin=0)
        canvas.pressed.connect(self._click)
        canvas.cursor_for = lambda thing: (
            Qt.CursorShape.CrossCursor if self.isVisible() and isinstance(thing, Frame) else None
        )

    def follow(self) -> None:
        """Show the stem with the answer's cuts."""
        plan, units = _unsolved(self._workspace), self._workspace.units
        self.lengths.offer({length: units.length(length) for length in plan.log_lengths})
        self.back.setEnabled(bool(self._cuts))
        self.canvas.show_picture(stem_picture(plan, self._cuts))

    @property
    def _cuts(self) -> list[float]:
        project = self._workspace.project
        stem, answer = project.tree.sound_stem(), project.answer or Answer()
        return [cut for cut in answer.cuts if stem.start < cut < stem.end]

    def _set(self, cuts: list[float]) -> None:
        try:
            change_answer(self._workspace, "cut the stem", cuts=tuple(cuts))
        except InputError as error:
            self._workspace.told.emit(sentence(error.cause))

    def _butt(self, plan: Plan, height: float) -> float:
        below = [cut + plan.rules.crosscut for cut in self._cuts if cut < height]
        return below[-1] if below else plan.stem.start

    def _add_log(self) -> None:
        plan = _unsolved(self._workspace)
        if self.lengths.key:
            cut = round(self._butt(plan, plan.stem.end) + self.lengths.key, 6)
            if cut < plan.stem.end:
                self._set([*self._cuts, cut])
            else:
                self._workspace.told.emit("What is left is no longer than that: your last piece.")

    def _click(self, at: Pointer) -> None:
        if not (self.isVisible() and isinstance(frame := at.thing, Frame)):
            return
        plan, height = _unsolved(self._workspace), frame.back(at.x, at.y)[0]

        def near(heights: list[float]) -> list[float]:
            close = (z for z in heights if abs(frame.x(z) - at.x) < _NEAR)
            return sorted(close, key=lambda z: abs(z - height))

        if taken := near(self._cuts):
            self._set([cut for cut in self._cuts if cut != taken[0]])
            return
        stops = [self._butt(plan, height) + length for length in plan.log_lengths]
        stops += [z for cull in plan.stem.culls for z in cull]
        cut = [*near(stops), self._workspace.units.snapped(height, along=True)][0]
        if plan.stem.start < cut < plan.stem.end:
            self._set([*self._cuts, cut])


class Drawing(PatternEditor):
    """The answer's pattern on a log that shows nothing of the best."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Your pattern")
        self.text = Field(self._write, "Thicknesses across the log, with a cant's in brackets")
        self.text.setAccessibleName("Thicknesses")
        self.text.setPlaceholderText("Or type the thicknesses")
        self.tools.takeAt(self.tools.count() - 1)
        self.tools.addWidget(self.text, 1)
        self.canvas.edited.connect(lambda text, own: change_answer(workspace, text, pattern=own))

    def follow(self, bare: Plan) -> None:
        """Lay the pattern on the one log of `bare`."""
        units, answer = self._workspace.units, self._workspace.project.answer or Answer()
        pattern = answer.pattern or OwnPattern()
        self.canvas.headline = lambda laid: f"Yours: {units.money(own_plan(bare, laid).value)}"
        self.canvas.show_pattern(bare, bare.logs[0], pattern)
        self.text.show_value(pattern_text(pattern, units))

    def _write(self, text: str) -> None:
        project = self._workspace.project
        kerf, unit = project.rules.kerf, project.units.across
        pattern = parse_pattern(text, kerf, unit=unit) if text.strip() else None
        change_answer(self._workspace, "write a pattern", pattern=pattern)


class Typing(QWidget):
    """A field for the number. `canvas` shows what the question is about."""

    def __init__(self, workspace: Workspace, canvas: Canvas) -> None:
        super().__init__()
        self._workspace, self._canvas = workspace, canvas
        self.number = Field(self._write, "A number, with no unit", 14)
        self.number.setAccessibleName("Your answer")
        column(self, row("Your answer", self.number, STRETCH), margin=0)

    def follow(self) -> None:
        """Show the answer's number, and the wood."""
        project = self._workspace.project
        number = project.answer.number if project.answer else None
        self.number.show_value("" if number is None else decimal(number, 9))
        if is_order(project):
            self._canvas.show_picture(order_picture(project))
        else:
            picture = end_picture if project.rules.single_log else stem_picture
            self._canvas.show_picture(picture(_unsolved(self._workspace)))

    def _write(self, text: str) -> None:
        sign = self._workspace.units.currency
        digits = text.strip().removeprefix(sign).removesuffix(sign)
        number = parse_number(digits, "your answer") if text.strip() else None
        change_answer(self._workspace, "type the answer", number=number)
