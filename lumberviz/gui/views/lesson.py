"""The How it works view: the three recursions, stage by stage, on the user's own stem."""

import math
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from lumberviz.figures import lesson as figure
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, button, column, row
from lumberviz.gui.widgets.player import Player
from lumberviz.model.lesson import Level, Settings
from lumberviz.model.plan import Plan
from lumberviz.model.units import FOOT, INCH
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.study import Study

_GRIDS = {
    False: (5, 10, 20, 25, 50, 100, 250),
    True: tuple(INCH * n for n in (0.25, 0.5, 0.75, 1, 2, 4, 10)),
}
_STEPS = {
    False: (100, 250, 300, 500, 600, 1000, 2000, 5000),
    True: tuple(FOOT * n for n in (0.5, 1, 2, 4, 8, 16)),
}
_HINTS = (
    "Click a log to go down to its flitches, where the speed-ups work. This is the paper's model, "
    "on a grid and without the other rules, so its value is not the plan's.",
    "Click a flitch to go down to its boards.",
    "",
)


class LessonView(View):
    """`levels` holds the recursion that is shown, after those that it was reached through."""

    title = "How it works"
    hides_answer = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.levels: list[Level] = []
        self._path: list[tuple[figure.Choice, int]] = []
        self._basis: tuple[object, ...] = ()
        self._resume: int | None = 0
        self.grid, self.step = (Choice({}, lambda _: self.refresh()) for _ in range(2))
        self.kerf, self.mirror, self.reuse = map(
            QCheckBox, ("Kerf", "Mirror symmetry", "Reuse flitch parts")
        )
        self.kerf.setToolTip("Charge the kerf, rounded up to whole cells")
        self.mirror.setToolTip("A flitch is worth what its mirror image is")
        self.reuse.setToolTip(
            "The rectangular part of a flitch starts like every other of its width"
        )
        for box in (self.kerf, self.mirror, self.reuse):
            box.setChecked(box is not self.kerf)
            box.clicked.connect(self.refresh)
        self.up, self.player, self.work = button("Back up", self._go_up), Player(), Note(soft=False)
        self._hint = Note()
        options = row(
            "Grid", self.grid, "Step", self.step, self.kerf, self.mirror, self.reuse, STRETCH
        )
        column(self, options, self.work, self.canvas, self._hint, row(self.up, self.player))
        self.player.moved.connect(self.refresh)
        self.canvas.stepped.connect(self.player.step)
        self.canvas.pressed.connect(self._go_down)
        self.canvas.cursor_for = lambda t: (
            Qt.CursorShape.PointingHandCursor if self._opens(t) else None
        )

    def follow(self) -> None:
        plan = self.plan
        if plan is None:
            return
        self._offer_grids(plan)
        kerf = plan.rules.kerf * self.kerf.isChecked()
        settings = Settings(
            self.grid.key, self.step.key, kerf, self.mirror.isChecked(), self.reuse.isChecked()
        )
        basis = plan.wood, plan.products, (settings.grid, settings.step, settings.kerf)
        if basis != self._basis:
            self._basis, self._path, self._resume = basis, [], 0
        choices = [choice for choice, _ in self._path]

        def work(study: Study) -> list[Level]:
            lesson = Lesson(plan, settings)
            levels = [lesson.top(study)]
            for choice in choices:
                levels.append(lesson.below(study, levels[-1], *choice))
            return levels

        self.up.setEnabled(bool(choices))
        if self.study(
            (basis, settings, choices),
            "Running the recursions",
            work,
            partial(setattr, self, "levels"),
        ):
            level = self.levels[-1]
            self.player.set_frames(level.frames, self._resume)
            self._resume = None
            self.work.say(self._savings(level))
            self._hint.say(_HINTS[level.depth])
            self.canvas.show_picture(figure.lesson_picture(level, self.player.frame))

    def _offer_grids(self, plan: Plan) -> None:
        """Offer grids that are coarse enough to see, and start with one that suits the products."""
        units, stem, products = self.workspace.units, plan.wood, plan.products
        for choice, sizes, extent, wanted, name in [
            (
                self.grid,
                _GRIDS,
                stem.widest,
                [s for p in products for s in (p.thickness, p.width)],
                units.exactly,
            ),
            (self.step, _STEPS, stem.length, [p.length for p in products], units.length),
        ]:
            offered = [s for s in sizes[units.imperial] if extent / s <= 60] or [
                sizes[units.imperial][-1]
            ]
            labels, before = {float(size): name(size) for size in offered}, choice.key
            choice.offer(labels)

            def waste(size: float, wanted: list[float] = wanted, extent: float = extent) -> float:
                rounded = sum(math.ceil(w / size - 1e-6) * size / w for w in wanted) / (
                    len(wanted) or 1
                )
                return rounded + extent / size / 300

            same = self._basis[1:2] == (products,) and before in labels
            choice.key = before if same else min(labels, key=waste)

    def _savings(self, level: Level) -> str:
        if not level.work:
            return ""
        work, plain = level.work, level.work[False, False] or 1
        tried = work[level.settings.mirror, level.settings.reuse]
        return (
            f"Boards tried in this log: {tried:,}. Of {plain:,} without "
            f"speed-ups, mirror symmetry saves {plain - work[True, False]:,}, reuse "
            f"{plain - work[False, True]:,}, and both {plain - work[True, True]:,}."
        ) + " The grid lies lopsided on this log, so few flitches are mirror images." * (
            work[True, False] > 0.75 * plain
        )

    def _opens(self, thing: object) -> bool:
        return isinstance(thing, figure.Choice) and len(self._path) < 2 and not self.worker.busy

    def _go_down(self, at: Pointer) -> None:
        if self._opens(at.thing):
            self._path.append((at.thing, self.player.frame))
            self._resume = 0
            self.player.set_playing(False)
            self.refresh()

    def _go_up(self) -> None:
        if self._path:
            self._resume = self._path.pop()[1]
            self.refresh()
