"""Where a student answers an exercise: by cutting, by drawing a pattern or by typing a number."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from lumberviz.figures.exercise import end_picture, order_picture, stem_picture
from lumberviz.files.tables.cells import parse_price
from lumberviz.gui.canvas import Canvas
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_editor import PatternEditor
from lumberviz.gui.views.game_rounds import StemRound
from lumberviz.gui.widgets.basic import STRETCH, Field, column, row
from lumberviz.model.exercise import Answer
from lumberviz.model.handouts import is_order
from lumberviz.model.patterns.own_plan import own_plan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern, pattern_text
from lumberviz.model.plan import Plan
from lumberviz.model.units import Units, decimal
from lumberviz.reports.recovery import top_diameter


def change_answer(workspace: Workspace, text: str, **fields: Any) -> None:
    """Change some of the fields of the project's answer."""
    if answer := workspace.project.answer:
        workspace.document.change(text, answer=replace(answer, **fields))


def typed_number(units: Units, text: str, field: str) -> float | None:
    """An answer, which may be written as money is. None if nothing is typed."""
    digits = text.strip().removeprefix(units.currency).removesuffix(units.currency)
    return parse_price(digits.strip(), field) if text.strip() else None


def _unsolved(workspace: Workspace) -> Plan:
    project = workspace.project
    return Plan(project.tree.sound_stem(), project.products, project.rules, ())


class Cutting(StemRound):
    """The game's stem to buck, with its cuts kept in the answer."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.changed.connect(
            lambda: change_answer(workspace, "cut the stem", cuts=self.attempts.latest)
        )

    def follow(self) -> None:
        """Show the stem with those of the answer's cuts that lie on it."""
        plan, answer = _unsolved(self._workspace), self._workspace.project.answer or Answer()
        self.attempts.wood = stem = plan.stem
        self.attempts.take(tuple(cut for cut in answer.cuts if stem.start < cut < stem.end))
        self.play(plan, "")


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
        log = bare.logs[0]
        size = f"{units.length(log.length)} long · top Ø {units.diameter(top_diameter(bare, log))}"
        self.canvas.headline = lambda laid: (
            f"Yours: {units.money(own_plan(bare, laid).value)} · {size}"
        )
        self.canvas.show_pattern(bare, log, pattern)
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
        number = typed_number(self._workspace.units, text, "your answer")
        change_answer(self._workspace, "type the answer", number=number)
