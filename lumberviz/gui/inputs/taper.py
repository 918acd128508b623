"""The stem's profile, with points to drag, add and remove."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from lumberviz.figures.scene.shapes import Box, Frame, Picture, Scene
from lumberviz.figures.taper import Handle, Ranges, draw_taper, taper_ranges
from lumberviz.gui.canvas import Canvas, Pointer, notice
from lumberviz.gui.inputs import shaping
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import deletes, sentence
from lumberviz.model import limits
from lumberviz.model.log_end import fault_of
from lumberviz.model.stem import Sections, Stem

# A point keeps its height until the mouse has gone this many points sideways.
_SIDEWAYS = 8.0


class _Drag(NamedTuple):
    handle: Handle
    stem: Stem
    start: Pointer
    ranges: Ranges


class TaperEditor(Canvas):
    """`point_chosen` says which point the user has picked."""

    point_chosen = Signal(int)
    worked_out = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Taper editor", (360, 210))
        self.selected: int | None = None
        self.sweep = False
        self.frame = Frame(0, 0, 1, 1)
        self._drag: _Drag | None = None
        self.cursor_for = lambda thing: Qt.CursorShape.SizeAllCursor if thing else None
        self.tip_for = self._tip
        self.pressed.connect(self._press)
        self.dragged.connect(self._move)
        self.released.connect(self._release)
        self.double_clicked.connect(self._add_at)
        self.menu_wanted.connect(self._fill_menu)
        self.stepped.connect(
            lambda step: self.point_chosen.emit(max((self.selected or 0) + step, 0))
        )

    def follow(self) -> None:
        """Show the project's stem."""
        stem = self._workspace.project.tree.stem
        if stem is None:
            self.show_picture(notice("This tree could not be read."))
            return
        ranges = self._drag.ranges if self._drag else taper_ranges(stem)

        def draw(scene: Scene, box: Box) -> None:
            self.frame = draw_taper(scene, box, stem, ranges, self.selected, self.sweep)

        self.exported = lambda: Picture(
            "taper", (600, 300), partial(draw_taper, stem=stem, ranges=ranges)
        )
        self.show_picture(Picture("taper", (600, 300), draw))

    def add_point(self, height: float) -> None:
        """Add a point on the profile."""
        stem = self._workspace.project.tree.stem
        height = min(max(self._workspace.units.snapped(height, along=True), 0), limits.LENGTH)
        if stem and height not in stem.heights and len(stem.heights) < limits.STEM_ROWS:
            place = int(np.searchsorted(stem.heights, height))
            table = np.insert(stem.table, place, np.ravel(stem.at(height)).round(3), axis=1)
            shaping.set_stem(self._workspace, "add a point", stem.reshaped(Sections(*table)))
            self.point_chosen.emit(place)

    def remove_points(self, points: list[int]) -> None:
        """Remove points, if two are left."""
        stem = self._workspace.project.tree.stem
        if stem and len(stem.heights) - len(points) < 2:
            self._workspace.told.emit("A stem needs at least two points.")
        elif stem:
            table = Sections(*np.delete(stem.table, points, axis=1))
            shaping.set_stem(self._workspace, "remove a point", stem.reshaped(table))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if deletes(event) and self.selected is not None:
            self.remove_points([self.selected])
        else:
            super().keyPressEvent(event)

    def _tip(self, handle: Handle | None) -> str:
        stem, units = self._workspace.project.tree.stem, self._workspace.units
        if not (handle and stem):
            return ""
        size = getattr(stem.table, handle.field)[handle.point]
        return f"{units.size(size)} at {units.length(stem.heights[handle.point])}"

    def _add_at(self, at: Pointer) -> None:
        if at.thing is None:
            self.add_point(self.frame.back(at.x, at.y)[0])

    def _press(self, at: Pointer) -> None:
        stem = self._workspace.project.tree.stem
        if stem and isinstance(at.thing, Handle):
            self._drag = _Drag(at.thing, stem, at, taper_ranges(stem))
            self.point_chosen.emit(at.thing.point)

    def _move(self, at: Pointer) -> None:
        if self._drag is None:
            return
        self._workspace.dragging.on = True
        (field, point), stem, start, (along, across) = self._drag
        units, table, heights = self._workspace.units, Sections(*np.array(stem.table)), stem.heights
        sizes = getattr(table, field)
        size = units.snapped(sizes[point] + (start.y - at.y) / self.frame.sy)
        least = min(across[0], -across[1] / 8) if field in ("xs", "ys") else 0
        sizes[point] = min(max(size, least), across[1], limits.DIAMETER)
        if not stem.oval:
            table = table._replace(diameters2=table.diameters)
        if abs(at.x - start.x) > _SIDEWAYS:
            height = units.snapped(heights[point] + (at.x - start.x) / self.frame.sx, along=True)
            low = heights[point - 1] + 10 if point else along[0]
            high = (
                heights[point + 1] - 10
                if point + 1 < len(heights)
                else min(along[1], limits.LENGTH)
            )
            table.heights[point] = min(max(height, low), high) if low <= high else heights[point]
        moved = stem.reshaped(table)
        shaping.set_stem(self._workspace, "drag a point", moved, self._drag)
        refused = shaping.OUTLINED if stem.outline else fault_of(moved)
        self._workspace.told.emit(sentence(refused) or self._tip(self._drag.handle))

    def _release(self) -> None:
        self._drag = None
        self._workspace.dragging.end()
        self.follow()

    def _fill_menu(self, menu: QMenu, at: Pointer) -> None:
        stem, height = self._workspace.project.tree.stem, self.frame.back(at.x, at.y)[0]
        if stem is None:
            return
        if isinstance(at.thing, Handle):
            menu.addAction("&Remove this point", lambda: self.remove_points([at.thing.point]))
        else:
            menu.addAction("&Add a point here", lambda: self.add_point(height))
        if others := [cull for cull in stem.culls if cull[0] <= height <= cull[1]]:
            kept = replace(stem, culls=[cull for cull in stem.culls if cull not in others])
            menu.addAction(
                "Remove this c&ull",
                lambda: shaping.set_stem(self._workspace, "remove a cull", kept),
            )
        else:
            menu.addAction(
                "Mark a c&ull from here…", lambda: shaping.ask_cull(self._workspace, height)
            )
