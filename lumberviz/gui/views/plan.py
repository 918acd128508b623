"""The Plan view: the stem from the side, the selected log end-on, and all the logs."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QMenu

from lumberviz.figures import pictures
from lumberviz.figures.bucking import CrossCut, draw_bucking
from lumberviz.figures.ends import EndView
from lumberviz.figures.logs import draw_logs
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.section import draw_view
from lumberviz.gui.canvas import Canvas, Pointer, notice
from lumberviz.gui.state.dragging import Paced
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views import pinning
from lumberviz.gui.views.pith import PithDrag
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import column, split
from lumberviz.model.log_end import PITH
from lumberviz.model.pins import Pins
from lumberviz.model.plan import Board, Plan
from lumberviz.reports.summaries import about_log, log_name, worth

# A dragged cut jumps to where a product's log would end, from this many points away.
_MAGNET = 5.0
# In a drag, the small pictures of all the logs follow no more often than this.
_LOGS_MS, _DRAGGED_LOGS_MS = 100, 400


class _Drag(NamedTuple):
    height: float
    start: float
    pins: Pins
    stops: list[float]


class PlanView(View):
    """Shows the plan, and lets the user argue with it."""

    title = "Plan"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.bucking = Canvas(workspace, "Bucking plan", (600, 185))
        self.logs = Canvas(workspace, "All logs", (190, 400))
        self.frame = self._section = Frame(0, 0, 1, 1)
        self._pith: PithDrag | None = None
        self._drag: _Drag | None = None
        self._shown: tuple[object, ...] = ()
        self._later = QTimer(self, singleShot=True, interval=_LOGS_MS)
        self._all_logs = Paced(workspace.dragging, _DRAGGED_LOGS_MS, self._show_logs)
        self._later.timeout.connect(self._all_logs.ask)
        self._drawn: tuple[object, ...] = ()
        workspace.dragging.ended.connect(self._show_afresh)
        ends = split("ends", {self.canvas: 760, self.logs: 240})
        column(self, split("plan", {self.bucking: 280, ends: 720}, stacked=True), margin=0)
        for canvas in (self.bucking, self.canvas, self.logs):
            canvas.stepped.connect(
                lambda step: self.solution.select(max(self.solution.selected + step, 0))
            )
            canvas.pressed.connect(self._press)
            canvas.cursor_for, canvas.tip_for = self._cursor, self._tip
        self.bucking.dragged.connect(self._move)
        self.bucking.released.connect(lambda: setattr(self, "_drag", None))
        self.bucking.double_clicked.connect(self._add_cut)
        self.bucking.menu_wanted.connect(self._stem_menu)
        self.canvas.dragged.connect(self._move_pith)
        self.canvas.released.connect(self._drop_pith)
        self.canvas.double_clicked.connect(self._toggle_board)
        self.canvas.menu_wanted.connect(self._section_menu)
        self.setFocusProxy(self.bucking)

    def subject(self) -> Picture:
        return pictures.sheet_picture(self.solution.plan) if self.solution.plan else notice("")

    def follow(self) -> None:
        plan, selected, pins = self.solution.plan, self.solution.selected, self.solution.pins
        if plan is not None and self._shown[1:] == (selected, pins) and self._shown[0] is plan:
            return
        self._shown = plan, selected, pins
        self.logs.setVisible(not self.workspace.project.rules.single_log)
        if plan is None:
            self._show_logs()
        elif self.solution.current or self.workspace.dragging.on:
            self._all_logs.ask()
        elif not self._later.isActive():
            self._later.start()
        self.logs.hold()
        if plan is None or not plan.logs:
            self._drawn = ()
            self.canvas.show_picture(self.why_no_plan())
        if plan is None:
            self.bucking.show_picture(notice(""))
            return

        def side(scene: Scene, box: Box) -> None:
            self.frame = draw_bucking(scene, box, plan, selected, pins)

        self.bucking.exported = partial(pictures.bucking_picture, plan)
        self.bucking.show_picture(Picture("bucking", (0, 0), side))
        if plan.logs:
            self._show_log(plan, selected, pins)

    def _show_log(self, plan: Plan, index: int, pins: Pins) -> None:
        """A drag elsewhere on the stem often leaves this log as it was, and then its picture."""
        log, before = plan.logs[index], self._drawn
        shape = [column.tolist() for column in plan.stem.between(log.start, log.end)]
        self._drawn = log, shape, index, len(plan.logs), pins, plan.wood.sweep
        self.canvas.exported = partial(pictures.section_picture, plan, index)
        if self.workspace.dragging.on and self._drawn == before and not self.canvas.faded:
            self.canvas.hold()
        else:
            draw = partial(self._draw_log, plan, index, pins)
            self.canvas.show_picture(Picture("log", (0, 0), draw))

    def _show_afresh(self) -> None:
        """Pointing at a board needs the plan's own, not its equal in a picture that was kept."""
        self._shown = ()
        self.refresh()

    def _draw_log(self, plan: Plan, index: int, pins: Pins, scene: Scene, box: Box) -> None:
        log, units = plan.logs[index], scene.units
        value, about = worth(log.boards, log.value, units), about_log(plan, log, units)
        name = log_name(plan, index)
        if width_of(f"{name}  {value}", True) * least_type(scene) > box.width:
            value = units.money(log.value)
        size = min(11, max(box.width, 1) / width_of(f"{name}  {value}", True))
        scene.text(box.left, box.top + 7, name, size, bold=True)
        scene.text(box.right, box.top + 7, value, size, None, RIGHT, bold=True)
        scene.text(box.left, box.top + 21, about, 8.5, scene.inks.soft, room=box.width)
        if self._pith and self._pith.stem is not self.workspace.project.tree.stem:
            self._pith.draw(self.workspace, scene)
            return
        view = EndView(plan, log)
        self._section = draw_view(scene, box.inset(0, 30), view, pins.boards_in(log))
        if view.shows_pith(scene):
            x, y = self._section.points(view.pith)
            scene.spots.append((Box(x, y, x, y).padded(-_MAGNET / scene.magnified), PITH))

    def _move_pith(self, at: Pointer) -> None:
        if self._pith:
            self._pith.move(self.workspace, at)
            self.canvas.hold()
            self.canvas.refresh()

    def _drop_pith(self) -> None:
        if self._pith:
            self._pith = None
            self.canvas.refresh()

    def _show_logs(self) -> None:
        plan, selected = self.solution.plan, self.solution.selected
        self._later.stop()
        if plan is None or not plan.logs:
            self.logs.show_picture(notice(""))
            return
        self.logs.exported = partial(pictures.logs_picture, plan)
        self.logs.show_picture(Picture("logs", (0, 0), partial(_draw_logs, plan, selected)))
        if not self.solution.current:
            self.logs.outdate()

    def _cursor(self, thing: Any) -> Qt.CursorShape | None:
        if thing is PITH:
            return Qt.CursorShape.SizeAllCursor
        if isinstance(thing, CrossCut):
            return Qt.CursorShape.SplitHCursor
        return Qt.CursorShape.PointingHandCursor if isinstance(thing, int) else None

    def _tip(self, thing: Any) -> str:
        plan, units = self.solution.plan, self.workspace.units
        if thing is PITH:
            return "The pith. Drag it off centre."
        if plan and isinstance(thing, CrossCut):
            return (
                f"Cut at {units.length(thing.height - plan.stem.start)}. Drag it, or right-click."
            )
        if plan and isinstance(thing, int) and thing < len(plan.logs):
            log = plan.logs[thing]
            return f"Log {thing + 1} · {units.money(log.value)}\n{about_log(plan, log, units)}"
        return ""

    def _press(self, at: Pointer) -> None:
        plan = self.solution.plan
        if isinstance(at.thing, int):
            self.solution.select(at.thing)
        elif at.thing is PITH and (log := self.solution.log):
            self._pith = PithDrag(self.workspace.project.tree.sound_stem(), log, self._section, at)
        elif plan and isinstance(at.thing, CrossCut):
            rules, height = plan.rules, at.thing.height
            butts = [
                plan.stem.start,
                *(log.end + rules.crosscut for log in plan.logs if log.end < height),
            ]
            stops = [round(butt + size, 6) for butt in butts[-2:] for size in plan.log_lengths]
            self._drag = _Drag(height, at.x, self.workspace.project.tree.pins, [height, *stops])

    def _move(self, at: Pointer) -> None:
        drag, stem, units = self._drag, self.workspace.project.tree.stem, self.workspace.units
        if drag is None or stem is None:
            return
        height = drag.height + (at.x - drag.start) / self.frame.sx
        stop = min(drag.stops, key=lambda stop: abs(stop - height))
        height = (
            stop
            if abs(stop - height) * self.frame.sx < _MAGNET
            else units.snapped(height, along=True)
        )
        if stem.start < height < stem.end:
            pinning.set_pins(
                self.workspace, "drag a cut", drag.pins.with_cut(height, drag.height), drag
            )
            self.workspace.told.emit(f"Cut at {units.length(height - stem.start)}")

    def _height(self, at: Pointer) -> float | None:
        stem = self.workspace.project.tree.stem
        height = self.workspace.units.snapped(self.frame.back(at.x, at.y)[0], along=True)
        return height if stem and stem.start < height < stem.end else None

    def _add_cut(self, at: Pointer) -> None:
        height = at.thing.height if isinstance(at.thing, CrossCut) else self._height(at)
        if height is not None:
            pinned = height in self.workspace.project.tree.pins.cuts
            (pinning.unpin_cut if pinned else pinning.pin_cut)(self.workspace, height)

    def _stem_menu(self, menu: QMenu, at: Pointer) -> None:
        workspace, pins = self.workspace, self.workspace.project.tree.pins
        if isinstance(at.thing, CrossCut):
            text = "&Unpin this cut" if at.thing.height in pins.cuts else "P&in this cut"
            menu.addAction(text, partial(self._add_cut, at))
            menu.addAction(
                "&Remove this cut", partial(pinning.remove_cut, workspace, at.thing.height)
            )
        elif self._height(at) is not None:
            menu.addAction("&Add a cut here", partial(self._add_cut, at))
        for height in pins.uncut:
            if abs(self.frame.x(height) - at.x) < 2 * _MAGNET:
                menu.addAction(
                    "Allow a cut &here again", partial(pinning.unpin_cut, workspace, height)
                )
        if pins:
            menu.addAction("C&lear the pins", partial(pinning.clear_pins, workspace))

    def _toggle_board(self, at: Pointer) -> None:
        if isinstance(board := self._under_pith(at), Board) and (log := self.solution.log):
            on = board not in self.solution.pins.boards_in(log)
            pinning.pin_boards(self.workspace, log, [board], on)

    def _under_pith(self, at: Pointer) -> Any:
        return self.canvas.scene.seen_at(at.x, at.y) if at.thing is PITH else at.thing

    def _section_menu(self, menu: QMenu, at: Pointer) -> None:
        log, at = self.solution.log, at._replace(thing=self._under_pith(at))
        menu.addAction("&Log end…", self.workspace.wants_log_end.emit)
        if log is None:
            return
        pinned = self.solution.pins.boards_in(log)
        for flitch in log.flitches:
            if at.thing in flitch.boards:
                for noun, boards in (("&board", [at.thing]), ("&flitch", flitch.boards)):
                    on = not all(board in pinned for board in boards)
                    act = partial(pinning.pin_boards, self.workspace, log, boards, on)
                    menu.addAction(f"{'Pin' if on else 'Unpin'} this {noun}", act)
        menu.addAction(
            "&Require a product from this log…",
            partial(pinning.ask_product, self.workspace, self.worker),
        )


def _draw_logs(plan: Plan, selected: int, scene: Scene, box: Box) -> None:
    """The two pictures beside it have explained its colours."""
    scene.style = replace(scene.style, legend=False)
    draw_logs(scene, box, plan, selected)
