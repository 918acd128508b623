"""The two rounds of the game. Each keeps the student's attempts, apart from the project."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from lumberviz.figures.game import attempt_picture
from lumberviz.figures.game_log import log_attempt_picture, terms_picture
from lumberviz.figures.scene.shapes import Frame, Picture
from lumberviz.gui.canvas import Canvas, Pointer, notice
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_editor import PatternEditor
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, button, column, row
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern, pattern_text
from lumberviz.model.plan import Log, Plan
from lumberviz.model.units import parse_length

_Attempt = TypeVar("_Attempt")
_NEAR = 6.0
_MOST_CUTS = 40
_TEXT_TIP = "Thicknesses across the log, with a cant's in brackets. Press Enter to saw to those."


class Attempts(Generic[_Attempt]):
    """Every step taken on each piece of wood. Those on `wood` are in hand."""

    def __init__(self, empty: _Attempt) -> None:
        self.empty = empty
        self.wood: Hashable = None
        self._steps: dict[Hashable, list[_Attempt]] = {}

    @property
    def steps(self) -> list[_Attempt]:
        """The attempt after each step, the latest last."""
        return self._steps.setdefault(self.wood, [])

    @property
    def latest(self) -> _Attempt:
        """The attempt as it stands."""
        return self.steps[-1] if self.steps else self.empty

    def take(self, attempt: _Attempt) -> None:
        """Take a step, if it changes anything."""
        if attempt != self.latest:
            self.steps.append(attempt)

    def start_again(self) -> None:
        """Take a step back to nothing."""
        self.take(self.empty)


class StemRound(QWidget):
    """A stem to buck. `changed` follows each cut."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self.attempts = workspace, Attempts[tuple[float, ...]](())
        self._plan: Plan | None = None
        self.canvas, self.lengths = Canvas(workspace, "The stem to buck"), Choice({})
        self.lengths.setAccessibleName("Next log")
        self.at = Field(self._cut_at, "A distance from the butt. Press Enter to cut there.")
        self.at.setAccessibleName("Cut at")
        cut = button("&Cut it", self._add_log)
        column(
            self,
            row("Next log", self.lengths, cut, " or cut at", self.at, STRETCH),
            self.canvas,
            margin=0,
        )
        self.at.setMaximumWidth(self.at.sizeHint().width() * 3 // 2)
        self.canvas.pressed.connect(self._click)
        self.canvas.cursor_for = lambda t: (
            Qt.CursorShape.CrossCursor if isinstance(t, Frame) else None
        )

    def play(self, plan: Plan, name: str) -> None:
        """Show a stem, with the cuts that it has so far."""
        units, cuts = self._workspace.units, self.attempts
        self._plan, cuts.wood = plan, plan.stem
        self.lengths.offer({length: units.length(length) for length in plan.log_lengths})
        self.at.setPlaceholderText(units.along)
        self.canvas.show_picture(attempt_picture(plan, cuts.latest, name=name, priced=True))

    def subject(self) -> Picture:
        """The attempt, to export."""
        return self.canvas.subject()

    def _set(self, cuts: set[float]) -> None:
        if len(cuts) > _MOST_CUTS:
            self._workspace.told.emit(f"The game takes at most {_MOST_CUTS} cuts.")
            return
        self.attempts.take(tuple(sorted(cuts)))
        self.changed.emit()

    def _add(self, height: float) -> None:
        self._set({*self.attempts.latest, round(height, 6)})

    def _butt_below(self, plan: Plan, height: float) -> float:
        butts = (cut + plan.rules.crosscut for cut in self.attempts.latest if cut < height)
        return max(butts, default=plan.stem.start)

    def _add_log(self) -> None:
        if (plan := self._plan) and self.lengths.key:
            cut = round(self._butt_below(plan, plan.stem.end) + self.lengths.key, 6)
            if cut < plan.stem.end:
                self._add(cut)
            else:
                self._workspace.told.emit(
                    "What is left of the stem is no longer than that. It is your last piece."
                )

    def _cut_at(self, text: str) -> None:
        if plan := self._plan:
            stem, units = plan.stem, self._workspace.units
            height = parse_length(text, units.along, "distance")
            if not 1 <= height <= stem.length - 1:
                raise InputError(f"a cut lies between the butt and {units.length(stem.length)}")
            self._add(stem.start + height)

    def _click(self, at: Pointer) -> None:
        plan, frame, cuts = self._plan, at.thing, set(self.attempts.latest)
        if plan is None or not isinstance(frame, Frame):
            return
        height = frame.back(at.x, at.y)[0]
        if near := {cut for cut in cuts if abs(frame.x(cut) - at.x) < _NEAR}:
            self._set(cuts - near)
            return
        stops = [self._butt_below(plan, height) + length for length in plan.log_lengths]
        stops += [z for low, high in plan.stem.culls for z in (low, high - plan.rules.crosscut)]
        stop = min(stops, key=lambda stop: abs(stop - height), default=0.0)
        snapped = self._workspace.units.snapped(height, along=True)
        height = stop if abs(frame.x(stop) - at.x) < _NEAR else snapped
        if plan.stem.start < height < plan.stem.end:
            self._add(height)


class LogRound(QWidget):
    """A log to saw. Its editor is never given the solver's boards."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self.attempts = workspace, Attempts(OwnPattern())
        self._plan: Plan | None = None
        self._name = ""
        self.editor, self.terms = (
            PatternEditor(workspace, "The log to saw"),
            Canvas(workspace, "Prices"),
        )
        self.canvas = self.editor.canvas
        self.text = Field(self._write, _TEXT_TIP)
        self.text.setAccessibleName("Thicknesses")
        self.editor.tools.takeAt(self.editor.tools.count() - 1)
        self.editor.tools.addWidget(self.text, 1)
        both = row(self.editor, self.terms)
        both.setStretch(0, 7)
        both.setStretch(1, 3)
        column(self, both, margin=0)
        self.canvas.headline = lambda laid: (
            f"{self._name}: {workspace.units.money(laid.log.value)} so far"
        )
        self.canvas.exported = self.terms.exported = self.subject
        self.canvas.edited.connect(lambda _, pattern: self._set(pattern))

    def play(self, plan: Plan, log: Log, name: str) -> None:
        """Show one of a plan's logs, with the pattern that it has so far."""
        units, bare = self._workspace.units, replace(log, flitches=(), cost=0.0)
        if (unsawn := replace(plan, logs=(), bound=0.0)) != self._plan:
            self._plan = unsawn
        self._name, self.attempts.wood = name, (plan.stem, log.start, log.end)
        assert self._plan
        self.canvas.show_pattern(self._plan, bare, self.attempts.latest)
        example = "1, 6(1, 3*2, 1), 1" if units.imperial else "25, 150(25, 3*50, 25), 25"
        self.text.setPlaceholderText(f"Or type thicknesses, such as {example}")
        self.text.show_value(pattern_text(self.attempts.latest, units))
        assert self.canvas.snapping
        self.terms.show_picture(terms_picture(self._plan, bare, self.canvas.snapping.products))

    def subject(self) -> Picture:
        """The attempt, to export."""
        laid, snapping = self.canvas.laid, self.canvas.snapping
        if not (laid and snapping):
            return notice("")
        return log_attempt_picture(snapping.plan, laid.log, snapping.products, self._name)

    def _write(self, text: str) -> None:
        if self._plan:
            unit, kerf = self._workspace.units.across, self._plan.rules.kerf
            self._set(parse_pattern(text, kerf, unit=unit) if text.strip() else OwnPattern())

    def _set(self, pattern: OwnPattern) -> None:
        self.attempts.take(pattern)
        self.changed.emit()
