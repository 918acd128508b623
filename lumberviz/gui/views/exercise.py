"""The Exercise view: a student answers in it, and a teacher sets and marks."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lumberviz.figures.exercise import answer_picture
from lumberviz.figures.pictures import section_picture
from lumberviz.figures.scene.shapes import Picture
from lumberviz.files.tables.scores import scores_table
from lumberviz.files.tables.writing import Table
from lumberviz.gui.canvas import notice
from lumberviz.gui.io.choosers import ask_folder
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.exercise_answer import Cutting, Drawing, Typing, change_answer
from lumberviz.gui.views.exercise_dialog import hand_out, is_teachers, set_exercise
from lumberviz.gui.views.exercise_scores import ScoresPane
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import (
    STRETCH,
    Field,
    Note,
    button,
    column,
    finish_typing,
    row,
    sentence,
    split,
)
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Answer, Exercise
from lumberviz.model.handouts import check_way, named
from lumberviz.model.patterns.own_plan import own_plan
from lumberviz.model.plan import Plan
from lumberviz.model.project import Project
from lumberviz.model.scores import Key, Score
from lumberviz.studies.exercises import answer_key, bare, mark_folder
from lumberviz.studies.study import Study

_NONE = (
    "Set a question on the stem, log or order that is open. Students answer in a copy of the "
    "file, and you mark a folder of their answers here. The Examples menu has six exercises."
)


class ExerciseView(View):
    """`folder` holds the answers that are being marked. They are no part of the project."""

    wants_save = Signal()
    title = "Exercise"
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.folder = ""
        self.key: Key | None = None
        self._scores: list[Score] = []
        self._bare: Plan | None = None
        self._fault = ""
        self.cutting, self.typing = Cutting(workspace), Typing(workspace, self.canvas)
        self.drawing, self.marks = Drawing(workspace), ScoresPane(workspace)
        self.drawing.canvas.exported = self._drawn
        self.name = Field(lambda name: change_answer(workspace, "give a name", name=name), "", 24)
        self.name.setAccessibleName("Your name")
        self.terms, self._teacher, self._student = Note(), QWidget(), QWidget()
        self._set = button("Set an exercise…", partial(set_exercise, workspace))
        self._once_set = [
            button("Hand out…", partial(hand_out, workspace), "Save the copy that students get"),
            button("Mark a folder…", self.ask_folder, "Score the answers that are in a folder"),
        ]
        column(self._teacher, row(self._set, *self._once_set, STRETCH), margin=0)
        save = button("Save my answer", self._save)
        column(self._student, row("Your name", self.name, save, STRETCH), margin=0)
        self._halves = split("scores", {self.marks: 340, self.canvas: 660}, stacked=True)
        above = self.terms, self._teacher, self.cutting, self.typing
        layout = column(self, *above, self._halves, self.drawing, self._student)
        for widget in (self.cutting, self._halves, self.drawing):
            layout.setStretchFactor(widget, 1)
        self.marks.picked.connect(self._show_answer)
        self.marks.closed.connect(partial(self.mark, ""))
        workspace.document.opened.connect(self._start_afresh)

    @property
    def error(self) -> str:
        return self._fault or super().error

    def ask_folder(self) -> None:
        """Choose a folder of answers, and mark them."""
        workspace = self.workspace
        if is_teachers(workspace) and (folder := ask_folder(workspace, "Mark a folder of answers")):
            self.mark(folder)

    def mark(self, folder: str) -> None:
        """Read a folder afresh and show its scores, or with none put them away."""
        self.folder = folder
        self.workspace.wants_view.emit("exercise")
        self.ask_again()

    def subject(self) -> Picture:
        own = (pane.canvas for pane in (self.cutting, self.drawing) if pane.isVisible())
        return next(own, self.canvas).subject()

    def result(self) -> Table | None:
        return scores_table(self._scores) if self.marks.isVisible() else None

    def follow(self) -> None:
        project, shown = self.workspace.project, list[QWidget]()
        exercise, answer, self._fault = project.exercise, project.answer, ""
        self._set.setText("Change…" if exercise else "Set an exercise…")
        self._set.setMinimumWidth(0)
        self.name.show_value(answer.name if answer else "")
        try:
            if exercise is None:
                self.forget()
                self.canvas.show_picture(notice(_NONE))
            else:
                check_way(project)
                shown = self._ask(project, exercise.way) if answer else self._teach(project)
        except InputError as error:
            self.forget()
            self._fault = sentence(error.cause)
            self.canvas.show_picture(notice(self._fault))
        shown += [self._student] if answer else [self._teacher, *self._once_set * bool(exercise)]
        ways = self.cutting, self.typing, self.drawing
        for widget in (*ways, self.marks, self._student, self._teacher, *self._once_set):
            widget.setVisible(widget in shown)
        self._halves.setVisible(not (self.cutting in shown or self.drawing in shown))
        if self.marks in shown and not self.alone:
            self.marks.table.setFocus()
        self.alone = self.marks in shown
        self.terms.say(_terms(exercise, bool(answer)) if exercise and not self.alone else "")

    def _ask(self, project: Project, way: str) -> list[QWidget]:
        """Bring up to date what a student answers in, and return it."""
        if way != "pattern":
            self.forget()
            pane = self.cutting if way == "cuts" else self.typing
            pane.follow()
            return [pane]

        def work(study: Study) -> Plan:
            best = answer_key(study, project).best
            assert isinstance(best, Plan)
            return bare(best)

        question = project.tree.stem, project.products, project.rules
        if self.study(question, "Loading the log", work, partial(setattr, self, "_bare")):
            assert self._bare
            self.drawing.follow(self._bare)
            return [self.drawing]
        return []

    def _teach(self, project: Project) -> list[QWidget]:
        """Show the right answer, and return the table of scores if there is one."""
        folder = self.folder

        def work(study: Study) -> tuple[Key, list[Score]]:
            key = answer_key(study, project)
            return key, mark_folder(study, project, key, folder) if folder else []

        def keep(found: tuple[Key, list[Score]]) -> None:
            self.key, self._scores = found

        if not self.study((project, folder), "Marking" if folder else "Solving", work, keep):
            return []
        if folder:
            self.marks.show_scores(self._scores)
        self._show_answer()
        return [self.marks] if folder else []

    def _show_answer(self) -> None:
        score = self.marks.chosen if self.folder else None
        if score and not score.key:
            self.canvas.show_picture(notice(f"{score.file} is not marked. {score.note}"))
        elif key := score.key if score else self.key:
            self.canvas.show_picture(answer_picture(key, score))

    def _drawn(self) -> Picture:
        laid, answer = self.drawing.canvas.laid, self.workspace.project.answer or Answer()
        if not (self._bare and laid and laid.log.boards):
            return notice("")
        return section_picture(own_plan(self._bare, laid), 0, answer.name or "My answer")

    def _save(self) -> None:
        finish_typing()
        project = self.workspace.project
        if not (project.exercise and project.answer):
            return
        if error := self.name.error or (self.typing.isVisible() and self.typing.number.error):
            self.workspace.complain(error)
        elif not project.answer.name:
            self.workspace.told.emit("Give your name first.")
            self.name.setFocus()
        elif not project.answer.is_given(project.exercise.way):
            self.workspace.complain("There is no answer yet. File › Save keeps your work so far.")
        else:
            self.wants_save.emit()

    def _start_afresh(self) -> None:
        """Nothing of one project may be seen in the next, which may hide its answer."""
        self.worker.cancel()
        self.folder, self.key, self._asked, self._error = "", None, None, ""
        self.canvas.show_picture(notice(""))
        self.drawing.canvas.let_go()


def _terms(exercise: Exercise, student: bool) -> str:
    free, tolerance = exercise.free, exercise.tolerance
    sentences = [] if student else ["Teacher's copy. Students are told:"]
    sentences.append(f"Only {named(free)} may be changed." if free else "All inputs are locked.")
    sentences.append("The answer is hidden." if exercise.hidden else "Every view is open.")
    if exercise.way == "number":
        near = f"within {tolerance:g}%" if tolerance else "exact"
        sentences.append(f"The number must be {near}.")
    return " ".join(sentences)
