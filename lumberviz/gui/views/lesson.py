"""The How it works view: the three recursions, stage by stage, on the user's own stem."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QMenu

from lumberviz.figures import lesson as figure
from lumberviz.figures.lesson_moment import Moment
from lumberviz.figures.lesson_pages import lesson_document
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace, study_of
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, button, column, row
from lumberviz.gui.widgets.player import Player
from lumberviz.model.lesson import Level, Settings, Step, offers
from lumberviz.model.plan import Plan
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.study import Study

_HINTS = (
    "Page Down steps on. Click a log to go down to its flitches. This is the paper's model, "
    "on a grid and without the other rules, so its value is not the plan's.",
    "Click a flitch to go down to its boards.",
    "",
)
# Whether each is slides, and whether it has the answers.
_DOCUMENTS = {
    "&Slides with answers…": (True, True),
    "S&lides without answers…": (True, False),
    "&Handout with answers…": (False, True),
    "Ha&ndout without answers…": (False, False),
}
_START = Step(0, True)


class LessonView(View):
    """`levels` holds the recursion that is shown, after those that it was reached through."""

    title = "How it works"
    hides_answer = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.levels: list[Level] = []
        self._path: list[tuple[figure.Choice, Step]] = []
        self._basis: tuple[object, ...] = ()
        self._solved: tuple[object, list[figure.Choice]] = None, []
        self._steps, self._at, self._exporter = [_START], _START, workspace.worker()
        self.grid, self.step = (Choice({}, lambda _: self.refresh()) for _ in range(2))
        self.kerf, self.mirror, self.reuse, self.ask = map(
            QCheckBox, ("Kerf", "Mirror symmetry", "Reuse flitch parts", "&Ask first")
        )
        self.kerf.setToolTip("Charge the kerf, rounded up to whole cells")
        self.mirror.setToolTip("A flitch is worth what its mirror image is")
        self.reuse.setToolTip(
            "The rectangular part of a flitch starts like every other of its width"
        )
        self.ask.setToolTip("Hide each result, and ask for it before it is shown")
        for box in (self.kerf, self.mirror, self.reuse):
            box.setChecked(box is not self.kerf)
            box.clicked.connect(self.refresh)
        self.ask.clicked.connect(self._ask_this)
        self.up = button("Back &up", self._go_up)
        self.down = button("Go &down", self._go_into_winner, "Into the piece that is red")
        self.player, self.work, self._hint = Player(), Note(soft=False), Note()
        options = row(
            "Grid", self.grid, "Step", self.step, self.kerf, self.mirror, self.reuse, STRETCH
        )
        controls = row(self.ask, self.up, self.down, self.player)
        column(self, options, self.work, self.canvas, self._hint, controls)
        self._connect()

    def _connect(self) -> None:
        self.player.moved.connect(self._moved)
        self.player.overran.connect(self._overrun)
        self.canvas.stepped.connect(self._turn)
        self.canvas.pressed.connect(self._click)
        self.canvas.menu_wanted.connect(lambda menu, _: self.add_exports(menu))
        self.canvas.cursor_for = lambda t: (
            Qt.CursorShape.PointingHandCursor if self._opens(t) else None
        )
        # A shortcut comes before the widget with the focus, and only while this view is seen.
        for key, way in (("PgDown", 1), ("PgUp", -1)):
            QShortcut(QKeySequence(key), self).activated.connect(partial(self._turn, way))
        # Some clickers send arrow keys, which the picture takes as steps and a list would not.
        self.setFocusProxy(self.canvas)

    def follow(self) -> None:
        plan = self.plan
        if plan is None:
            return
        self._offer_grids(plan)
        settings = self._settings(plan)
        basis = plan.wood, plan.products, (settings.grid, settings.step, settings.kerf)
        if basis != self._basis:
            self._basis, self._path, self._at = basis, [], _START
        choices = [choice for choice, _ in self._path]
        solved, taken = self._solved
        shared = choices[: len(taken)] == taken[: len(choices)]
        known = self.levels[: len(choices) + 1 if shared else 1] * (solved == (basis, settings))

        def work(study: Study) -> list[Level]:
            lesson = Lesson(plan, settings)
            levels = [*known] or [lesson.top(study)]
            for choice in choices[len(levels) - 1 :]:
                levels.append(lesson.below(study, levels[-1], *choice))
            return levels

        def done(levels: list[Level]) -> None:
            self.levels, self._solved = levels, ((basis, settings), choices)

        self.up.setEnabled(bool(choices))
        if self.study((basis, settings, choices), "Running the recursions", work, done):
            self._show(self.levels[-1])

    def _settings(self, plan: Plan) -> Settings:
        kerf = plan.rules.kerf * self.kerf.isChecked()
        return Settings(
            self.grid.key, self.step.key, kerf, self.mirror.isChecked(), self.reuse.isChecked()
        )

    def _show(self, level: Level) -> None:
        self._steps = steps = level.steps(self.ask.isChecked())
        if self._at not in steps:
            self._at = Step(min(self._at.frame, level.frames - 1))
        self.player.set_frames(len(steps), steps.index(self._at))
        presenting = self.workspace.presenting
        self.work.say(self._savings(level, presenting))
        self._hint.say("" if presenting else _HINTS[level.depth])
        self.down.setEnabled(level.depth < 2)
        self.canvas.show_picture(figure.lesson_picture(level, *self._at))

    def _offer_grids(self, plan: Plan) -> None:
        units = self.workspace.units
        offered = offers(plan.wood, plan.products, units.imperial)
        for choice, offer, name in zip(
            (self.grid, self.step), offered, (units.exactly, units.length), strict=True
        ):
            before = choice.key
            choice.offer({size: name(size) for size in offer.sizes})
            same = self._basis[1:2] == (plan.products,) and before in offer.sizes
            choice.key = before if same else offer.usual

    def _savings(self, level: Level, brief: bool) -> str:
        if not level.work:
            return ""
        work, plain = level.work, level.work[False, False] or 1
        tried = work[level.settings.mirror, level.settings.reuse]
        if brief:
            return f"Boards tried in this log: {tried:,}, of {plain:,} without speed-ups."
        return (
            f"Boards tried in this log: {tried:,}. Of {plain:,} without "
            f"speed-ups, mirror symmetry saves {plain - work[True, False]:,}, reuse "
            f"{plain - work[False, True]:,}, and both {plain - work[True, True]:,}."
        ) + " The grid lies lopsided on this log, so few flitches are mirror images." * (
            work[True, False] > 0.75 * plain
        )

    def _moved(self) -> None:
        if self.ready:
            self._at = self._steps[self.player.frame]
            self.refresh()

    def _ask_this(self) -> None:
        self._arrive(Step(self._at.frame, self.ask.isChecked()))

    def _turn(self, way: int) -> None:
        self.player.set_playing(False)
        self.player.step(way)

    def _overrun(self, way: int) -> None:
        """Past a level's end lies its most valuable piece, and before its start the level above."""
        if not self.ready:
            return
        level = self.levels[-1]
        if way < 0:
            self._go_up()
        elif level.depth < 2 and (richest := level.richest):
            self._go_down(figure.Choice(*richest))
        else:
            self.workspace.told.emit("That was the last step. Page Up goes back.")

    def _opens(self, thing: object) -> bool:
        return isinstance(thing, figure.Choice) and len(self._path) < 2 and self.ready

    def _click(self, at: Pointer) -> None:
        self._go_down(at.thing)

    def _go_into_winner(self) -> None:
        if self.ready:
            moment = Moment(self.levels[-1], self._at, self.workspace.style)
            if moment.winner:
                self._go_down(figure.Choice(moment.stage, moment.winner))
            else:
                self.workspace.told.emit(f"Step on until a {moment.piece} is red, or click one.")

    def _go_down(self, choice: figure.Choice) -> None:
        if self._opens(choice):
            self._path.append((choice, self._at))
            self._arrive(_START)

    def _go_up(self) -> None:
        if self._path:
            self._arrive(self._path.pop()[1])

    def _arrive(self, step: Step) -> None:
        self._at = step
        self.player.set_playing(False)
        self.canvas.setFocus()
        self.refresh()

    def add_exports(self, menu: QMenu) -> None:
        """Offer the slides and the handout in a menu."""
        lesson = menu.addMenu("Export the &lesson")
        for text, kind in _DOCUMENTS.items():
            lesson.addAction(text, partial(self._export, *kind))

    def _export(self, slides: bool, answers: bool) -> None:
        """The lesson goes by way of the pieces that are open, and then of the most valuable."""
        workspace = self.workspace

        def send(levels: list[Level]) -> None:
            workspace.wants_output.emit("export", lesson_document(levels, slides, answers))

        def begin() -> None:
            plan, levels = self.solution.plan, self.levels
            assert plan
            lesson = Lesson(plan, self._settings(plan))
            self._exporter.run(
                "Preparing the lesson",
                lambda ticket: lesson.down_from(study_of(ticket), levels),
                send,
                workspace.complain,
            )

        workspace.wants_view.emit("lesson")
        workspace.waiting.when_ready(self, "the export", begin)
