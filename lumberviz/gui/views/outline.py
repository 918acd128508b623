"""A polygon to draw and to drag the corners of, on the canvas that shows its cutting."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from lumberviz.figures.panel import draw_cutting, draw_key, panel_frame
from lumberviz.figures.pictures import draw_heading
from lumberviz.figures.scene.shapes import Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.gui.canvas import Canvas, Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.panel import Cutting, Panel
from lumberviz.model.polygons import Point
from lumberviz.reports.summaries import about_cutting

_DRAWING = "Click each corner in turn. Click the first one again to close the outline."
_EDITING = "Drag a corner. Double-click to add one, and right-click to remove one."


class Corner(NamedTuple):
    """The spot of a corner."""

    number: int


class OutlineEditor:
    """`commit(corners, gesture)` gets each new outline, and says whether it is accepted."""

    def __init__(
        self,
        workspace: Workspace,
        canvas: Canvas,
        commit: Callable[[Sequence[Point], object], bool],
    ) -> None:
        self.panel: Panel | None = None
        self.frame = Frame(0, 0, 1, 1)
        self.drawn: list[Point] | None = None
        self._workspace, self._canvas, self._commit = workspace, canvas, commit
        self._drag: Corner | None = None
        canvas.pressed.connect(self._press)
        canvas.dragged.connect(self._move)
        canvas.released.connect(self._release)
        canvas.double_clicked.connect(self._add)
        canvas.menu_wanted.connect(self._fill_menu)
        canvas.cursor_for = lambda t: (
            Qt.CursorShape.SizeAllCursor if isinstance(t, Corner) else None
        )

    def show(self, panel: Panel, cutting: Cutting | None, currency: str) -> None:
        """Show a panel, with its cutting once there is one."""
        self.panel = panel
        picture = Picture("shape", (0, 0), partial(self._draw, panel, cutting))
        self._canvas.show_picture(picture.priced_in(currency))

    def _draw(self, panel: Panel, cutting: Cutting | None, scene: Scene, box: Box) -> None:
        inks, drawing = scene.inks, self.drawn is not None
        head, box = box.split_top(50)
        if cutting and not drawing:
            draw_heading(
                scene,
                head,
                "Parallel cuts",
                cutting.value,
                f"{about_cutting(cutting, scene.units)} {cutting.note}",
                _EDITING,
            )
        else:
            scene.text(
                head.left, head.top + 8, _DRAWING if drawing else "Cutting…", 10, room=head.width
            )
        # The key's room is kept while there is no cutting, so that the shape stays still.
        foot, box = box, box.inset(0, 0, 0, 3 * max(least_type(scene), 7.5))
        if cutting and not drawing:
            draw_key(scene, foot, [cutting])
        if self._drag is None:
            self.frame = panel_frame(box.padded(14), panel)
        if drawing:
            scene.shapes([self.frame.points(panel.outline)], None, inks.rule, dashed=True)
        else:
            draw_cutting(scene, self.frame, cutting or Cutting(panel, ()))
        corners = panel.outline if self.drawn is None else self.drawn
        points = self.frame.points(np.reshape(corners, (-1, 2)))
        scene.lines([points] * drawing, inks.accent, 1.4)
        scene.dots(points, 3.2, inks.paper, inks.accent)
        scene.spots += [
            (Box(x, y, x, y).padded(-7), Corner(i)) for i, (x, y) in enumerate(points.tolist())
        ]

    def _place(self, at: Pointer) -> Point:
        x, y = map(self._workspace.units.snapped, self.frame.back(at.x, at.y))
        return x, y

    def _press(self, at: Pointer) -> None:
        if self.panel is None:
            return
        if self.drawn is None:
            self._drag = Corner(at.thing.number) if isinstance(at.thing, Corner) else None
        elif at.thing == Corner(0) and len(self.drawn) > 2:
            corners, self.drawn = self.drawn, None
            if not self._commit(corners, None):
                self.drawn = []
        else:
            self.drawn.append(self._place(at))
        self._canvas.refresh()

    def _move(self, at: Pointer) -> None:
        if self.panel and self._drag is not None and self._drag.number < len(self.panel.outline):
            corners = [*self.panel.outline]
            corners[self._drag.number] = self._place(at)
            self._commit(corners, self._drag)

    def _release(self) -> None:
        if self._drag is not None:
            self._drag = None
            self._canvas.refresh()

    def _add(self, at: Pointer) -> None:
        if self.panel and self.drawn is None and not isinstance(at.thing, Corner):
            corners, new = np.array(self.panel.outline), np.array(self._place(at))
            before = np.roll(corners, 1, axis=0)
            detours = (
                np.hypot(*(corners - new).T)
                + np.hypot(*(before - new).T)
                - np.hypot(*(corners - before).T)
            )
            self._commit(np.insert(corners, np.argmin(detours), new, axis=0).tolist(), None)

    def _fill_menu(self, menu: QMenu, at: Pointer) -> None:
        if self.panel and self.drawn is None and isinstance(at.thing, Corner):
            rest = [corner for i, corner in enumerate(self.panel.outline) if i != at.thing.number]
            menu.addAction("&Remove this corner", partial(self._commit, rest, None))
