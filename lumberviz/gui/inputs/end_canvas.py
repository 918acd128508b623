"""The picture in which a log's end is marked and traced."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from lumberviz.figures.legend import draw_legend
from lumberviz.figures.log_end import draw_draft, draw_end, draw_handles, end_keys
from lumberviz.figures.scene.shapes import Box, Frame, Picture, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.gui.canvas import Canvas, Pointer, notice
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model import limits, log_end, outline
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import PITH, Handle
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.polygons import Point
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.units import INCH

_Key = Qt.Key
_WAYS = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
}
# In points: a press that moves less than this is a click.
_STILL = 3.0


class EndCanvas(Canvas):
    """What a press does depends on the `tool`: pith, check, bad face, outline or scale.

    `draft` is an outline that is not closed yet, or the line to scale by. It is not in the project.
    """

    said = Signal(str, bool)
    shown = Signal()
    line_drawn = Signal()
    worked_out = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Log end", (620, 480))
        self.tool, self.frame = "pith", Frame(0, 0, 1, 1)
        self.selected: Handle | None = None
        self.draft: list[Point] = []
        self._press_at: Pointer | None = None
        self._extent: Floats = np.eye(2)
        self._moving = False
        cursors = Qt.CursorShape
        self.cursor_for = lambda thing: cursors.SizeAllCursor if thing else cursors.CrossCursor
        self.tip_for = lambda thing: thing.kind.capitalize() if thing else ""
        self.exported = lambda: Picture("log end", (480, 500), partial(self._draw, editing=False))
        self.pressed.connect(self._press)
        self.dragged.connect(self._move)
        self.released.connect(self._release)
        self.double_clicked.connect(self._double_click)

    @property
    def stem(self) -> Stem:
        """The current one."""
        return self._workspace.project.tree.sound_stem()

    @property
    def handles(self) -> dict[Handle, Point]:
        """What can be taken hold of."""
        if self.draft or (self.stem.photo and not self.stem.outline):
            return {Handle("corner", i): point for i, point in enumerate(self.draft)}
        every = log_end.handles(self.stem, self._radius * 0.8)
        return {h: p for h, p in every.items() if h.kind != "corner" or self.tool == "outline"}

    @property
    def _height(self) -> float:
        log = self._workspace.solution.log
        return log.end if log else self.stem.start

    @property
    def _radius(self) -> float:
        return max(float(self.stem.at(self._height).both_diameters.min()) / 2, 5.0)

    def follow(self) -> None:
        """Show the project. Nothing shifts under the hand in a drag."""
        if (stem := self._workspace.project.tree.stem) is None:
            self.show_picture(notice("This tree could not be read."))
            return
        if self._press_at is None:
            wood = [*outline.end_section(stem, self._height), log_end.pith_of(stem)]
            points = stem.photo.corners if stem.photo else np.array(wood)
            margin = 0 if stem.photo else np.ptp(points) * 0.06
            self._extent = np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
        self.selected = self.selected if self.selected in self.handles else None
        self.show_picture(Picture("log end", (0, 0), self._draw))
        self.shown.emit()

    def _draw(self, scene: Scene, box: Box, editing: bool = True) -> None:
        solution, stem, core = (
            self._workspace.solution,
            self.stem,
            self._workspace.project.rules.core,
        )
        plan, log = solution.plan, solution.log
        sawn = (plan, log) if plan and log and not self.draft else None
        if not editing:
            products = [board.product for board in log.boards] if log else []
            palette = Palette.of(plan.products if plan else (), scene.style)
            box = draw_legend(scene, box, end_keys(scene, stem, core), palette, products)
        frame = Frame.to_scale(box, *self._extent.T.tolist())
        draw_end(scene, frame.points, stem, self._height, core, sawn)
        if editing:
            self.frame = frame
            draw_draft(scene, frame.points, self.draft)
            draw_handles(scene, frame.points, self.handles, self.selected)

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Say why something cannot be done, and show what is."""
        try:
            yield
        except InputError as error:
            self.said.emit(sentence(error.cause), True)
        self.follow()

    def change(self, text: str, stem: Stem) -> None:
        """Edit the stem. All of one drag is one step to undo."""
        self._workspace.document.edit(text, self._workspace.project.with_stem(stem), self._press_at)
        self.tell("")

    def tell(self, news: str) -> None:
        """Say something, and with it what lies outside the log."""
        fault = log_end.fault_of(self.stem)
        idle = log_end.idle_marks(self.stem, self._workspace.project.products)
        self.said.emit(f"{news} {sentence(fault or idle)}".strip(), bool(fault))

    def move_to(self, point: Point) -> None:
        """Move what is selected."""
        if (handle := self.selected) and self.draft:
            self.draft[handle.number] = point
        elif handle:
            self.change(f"move the {handle.kind}", log_end.moved(self.stem, handle, point))

    def remove(self) -> None:
        """Remove what is selected."""
        if self.draft:
            del self.draft[self.selected.number if self.selected else -1]
        elif handle := self.selected:
            text = "centre the pith" if handle == PITH else f"remove a {handle.kind}"
            self.change(text, log_end.removed(self.stem, handle))
        self.selected = None

    def finish(self) -> None:
        """Close the outline that is being traced, or ask for the length of the line."""
        if self.tool == "scale" and len(set(self.draft)) == 2:
            self.line_drawn.emit()
        elif self.tool == "outline" and self.draft:
            before = self.stem
            self.change("trace an outline", log_end.traced(before, self.draft))
            self.draft, self.selected = [], None
            self.tell(about_outline(before))

    def add(self, point: Point) -> None:
        """Do what the tool does at a point."""
        stem, number = self.stem, len(self.stem.marks)
        if self.tool == "scale":
            self.draft = [*self.draft, point] if len(self.draft) == 1 else [point]
            self.selected = Handle("corner", len(self.draft) - 1)
        elif stem.photo and not stem.photo.measured:
            raise InputError("set the photo's scale first")
        elif self.tool == "outline" and stem.outline:
            stem, self.selected = log_end.with_corner(stem, point)
            self.change("add a corner", stem)
        elif self.tool == "outline":
            if len(self.draft) == limits.CORNERS:
                raise InputError(f"an outline has {limits.CORNERS:,} corners at most")
            self.draft.append(point)
            self.selected = Handle("corner", len(self.draft) - 1)
        elif stem.photo and not stem.outline:
            raise InputError("trace the outline first")
        elif self.tool == "pith":
            self.selected = PITH
            self.move_to(point)
        elif self.tool == "check":
            check = Check(self._point(self._press_at), point)
            self.change("mark a check", log_end.with_mark(stem, check))
            self.selected = Handle("check", number, 1)
        else:
            face = BadFace(log_end.bearing(stem, point))
            self.change("mark a bad face", log_end.with_mark(stem, face))
            self.selected = Handle("bad face", number)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, far = _Key(event.key()), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        acts: dict[Qt.Key, Callable[[], None]] = {
            _Key.Key_Space: partial(self._step, -1 if far else 1),
            **dict.fromkeys((_Key.Key_Insert, _Key.Key_A), self._add_by_key),
            **dict.fromkeys((_Key.Key_Delete, _Key.Key_Backspace), self.remove),
            **dict.fromkeys((_Key.Key_Return, _Key.Key_Enter), self.finish),
            **{k: partial(self._nudge, way, far) for k, way in _WAYS.items() if self.selected},
        }
        if key in acts and self.picture.name:
            with self.refusals():
                acts[key]()
        else:
            super().keyPressEvent(event)

    def _step(self, by: int) -> None:
        if ring := list(self.handles):
            place = ring.index(self.selected) + by if self.selected in ring else min(by, 0)
            self.selected = ring[place % len(ring)]

    def _nudge(self, way: tuple[int, int], far: bool) -> None:
        if (handle := self.selected) is None:
            return
        (x, y), step = self.handles[handle], INCH / 16 if self._workspace.units.imperial else 1
        # A bad face turns by whole degrees.
        step = max(step, self._radius / 50) if handle.kind == "bad face" else step
        step *= 10 if far else 1
        self.move_to((x + way[0] * step, y + way[1] * step))

    def _add_by_key(self) -> None:
        """Add something near at hand, to be moved to its place."""
        x, y = self.handles[self.selected] if self.selected else log_end.pith_of(self.stem)
        if self.tool == "outline" and (corners := self.stem.outline):
            after = self.selected.number if self.selected and self.selected.kind == "corner" else 0
            x, y = np.add(corners[after], corners[(after + 1) % len(corners)]) / 2
        elif self.tool != "pith":
            x += self._radius / 2
        self.add((x, y))

    def _point(self, at: Pointer | None) -> Point:
        """Where the mouse is, to a round size unless it is zoomed in; or else the pith."""
        if at is None:
            return log_end.pith_of(self.stem)
        x, y = self.frame.back(at.x, at.y)
        fine = self.zoom.zoomed or self.tool == "scale" or self.frame.sx > 3
        snapped = partial(round, ndigits=2) if fine else self._workspace.units.snapped
        return snapped(x), snapped(y)

    def _press(self, at: Pointer) -> None:
        if not self.picture.name:
            return
        self._press_at, self._moving, self.selected = at, False, at.thing
        if self.tool == "check" and at.thing == PITH:
            self.selected = None
        with self.refusals():
            if self.selected is None and self.tool != "check":
                self.add(self._point(at))

    def _move(self, at: Pointer) -> None:
        if (start := self._press_at) is None:
            return
        if not self._moving and math.dist(at[:2], start[:2]) * self.zoom.scale < _STILL:
            return
        self._moving = True
        with self.refusals():
            new_check = self.tool == "check" and self.selected is None
            if new_check or (self.tool == "scale" and len(self.draft) == 1):
                self.add(self._point(at))
            else:
                self.move_to(self._point(at))

    def _release(self) -> None:
        at, self._press_at = self._press_at, None
        closes = at and at.thing == Handle("corner") and not self._moving and len(self.draft) > 2
        if at:
            with self.refusals():
                if closes or self.tool == "scale":
                    self.finish()

    def _double_click(self, at: Pointer) -> None:
        if self.tool == "outline" and len(self.draft) > 2 and at.thing:
            with self.refusals():
                self.finish()
        else:
            self._press(at)


def about_outline(before: Stem) -> str:
    """What a stem loses when it is given an outline."""
    if np.ptp(np.array(before.table[1:]), axis=1).any():
        return "The outline is now the section all along, in place of the stem's taper and sweep."
    return "The outline is the section all along."
