"""The dialog in which a teacher sets an exercise, and the saving of the students' copy."""

import os
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit

from lumberviz.files.projects import save_project
from lumberviz.gui.io.choosers import ask_where
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.exercise_answer import typed_number
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, column, finish_typing, row, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import PARTS, WAYS, Exercise
from lumberviz.model.handouts import check_way, handout
from lumberviz.model.products import has_quantities
from lumberviz.model.units import decimal, parse_number

_ABOUT = (
    "The exercise is on the wood, products, mill and rules that are open. "
    "Your pins, ticks and patterns are left out of it."
)
_COURTESY = "Hiding is a courtesy, not security: a student can solve the same wood elsewhere."
_NOT_YOURS = "This is a student's copy. An exercise is set and marked in the teacher's own."


class ExerciseDialog(Dialog):
    """Sets or changes the project's exercise."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window, "Set an exercise")
        self._workspace, project = workspace, workspace.project
        old = project.exercise
        self.name = QLineEdit(old.title if old else "")
        self.question = QPlainTextEdit(old.question if old else "", tabChangesFocus=True)
        self.question.setFixedHeight(6 * self.fontMetrics().lineSpacing())
        self.way = Choice(WAYS)
        likely = "pattern" if project.rules.single_log else "cuts"
        self.way.key = old.way if old else "number" if has_quantities(project.products) else likely
        self.number = QLineEdit(decimal(old.number, 9) if old and old.number is not None else "")
        self.number.setPlaceholderText("the best plan's value")
        self.number.setAccessibleName("Right answer")
        self.tolerance = QLineEdit(f"{decimal(old.tolerance if old else 1)}%")
        self.tolerance.setAccessibleName("Tolerance")
        self.tolerance.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 9)
        self.free = {part: QCheckBox(part.capitalize()) for part in PARTS}
        self.free["wood"].setToolTip("The stem, the log or the table of logs")
        for part, box in self.free.items():
            box.setChecked(bool(old and part in old.free))
        self.hidden = QCheckBox("Hide the answer")
        self.hidden.setChecked(old.hidden if old else True)
        self._form = form = QFormLayout()
        self._right = row(self.number, "give or take", self.tolerance)
        form.addRow("&Title", self.name)
        form.addRow("&Question", self.question)
        form.addRow("&Answer by", self.way)
        form.addRow("Right answer", self._right)
        form.addRow("Students may change", row(*self.free.values(), STRETCH))
        form.addRow("", self.hidden)
        parts = Note(_ABOUT), form, Note(_COURTESY), self.error, STRETCH, self.buttons
        column(self, *parts, margin=14).setSpacing(10)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 72)
        self.way.currentIndexChanged.connect(self._follow)
        self._follow()
        self.open()

    def accept(self) -> None:
        """Put the exercise in the project, unless it makes no sense."""
        try:
            project = replace(self._workspace.project, exercise=self._exercise())
            check_way(project)
        except InputError as error:
            self.error.say(sentence(error.cause))
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
            return
        self._workspace.document.edit("set the exercise", project)
        super().accept()
        self._workspace.wants_view.emit("exercise")

    def _exercise(self) -> Exercise:
        free = tuple(part for part, box in self.free.items() if box.isChecked())
        words = self.name.text(), self.question.toPlainText()
        exercise = Exercise(*words, self.way.key, free, self.hidden.isChecked())
        if exercise.way != "number":
            return exercise
        return replace(
            exercise,
            number=typed_number(self._workspace.units, self.number.text(), "the right answer"),
            tolerance=parse_number(self.tolerance.text().strip().removesuffix("%"), "tolerance"),
        )

    def _follow(self) -> None:
        for widget in (self.number, self.tolerance, self._form.labelForField(self._right)):
            widget.setEnabled(self.way.key == "number")


def is_teachers(workspace: Workspace) -> bool:
    """Whether a teacher's copy of an exercise is open. If not, the user hears what to do."""
    project = workspace.project
    if project.answer:
        workspace.complain(_NOT_YOURS)
    elif not project.exercise:
        workspace.complain("Set an exercise first, or open your own copy of one.")
    return bool(project.exercise and not project.answer)


def set_exercise(workspace: Workspace) -> None:
    """Ask for an exercise on the open project."""
    finish_typing()
    if workspace.project.answer:
        workspace.complain(_NOT_YOURS)
    else:
        ExerciseDialog(workspace)


def hand_out(workspace: Workspace) -> None:
    """Save the copy that students get."""
    finish_typing()
    if not (is_teachers(workspace) and (exercise := workspace.project.exercise)):
        return
    try:
        copy, own = handout(workspace.project), workspace.document.path
        name, kinds = f"{exercise.title} - for students", {"lumber": "lumberviz project"}
        if not (path := ask_where(workspace, "Save the students' copy", name, kinds)):
            return
        if own and os.path.realpath(path) == os.path.realpath(own):
            raise InputError("this is your own copy; choose another name", file=path)
        save_project(copy, path)
    except InputError as error:
        workspace.complain(str(error) if error.file else sentence(error.cause))
    else:
        workspace.told.emit(f"Keep your own copy to mark with. The students' is {path}")
