"""Dragging the pith in a picture of a sawn log."""

from typing import NamedTuple

import numpy as np

from lumberviz.figures.log_end import draw_end
from lumberviz.figures.scene.shapes import Frame, Scene
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model import log_end, outline
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Log
from lumberviz.model.stem import Floats, Stem


class PithDrag(NamedTuple):
    """The log lies still as it lay at the `start`, and the pattern turns on it."""

    stem: Stem
    log: Log
    frame: Frame
    start: Pointer

    def move(self, workspace: Workspace, at: Pointer) -> None:
        """Put the pith under the mouse."""
        stem, log, units = self.stem, self.log, workspace.units
        ends = np.array([self.frame.back(each.x, each.y) for each in (self.start, at)])
        first, last = outline.unplaced(stem, log, ends, log.end)
        x, y = map(units.snapped, (log_end.pith_of(stem) + last - first).tolist())
        try:
            moved = log_end.moved(stem, log_end.PITH, (x, y))
        except InputError as error:
            workspace.told.emit(sentence(error.cause))
            return
        workspace.document.edit("move the pith", workspace.project.with_stem(moved), self)
        workspace.told.emit(f"Pith {units.size(float(np.hypot(*moved.pith_offset)))} off centre")

    def draw(self, workspace: Workspace, scene: Scene) -> None:
        """The end, with the latest pattern on it."""
        project, plan, log = workspace.project, workspace.solution.plan, workspace.solution.log

        def to_page(points: Floats) -> Floats:
            placed = outline.placed(self.stem, self.log, points - self.stem.origin, self.log.end)
            return self.frame.points(placed).reshape(np.shape(points))

        stem, sawn = project.tree.sound_stem(), (plan, log) if plan and log else None
        draw_end(scene, to_page, stem, self.log.end, project.rules.core, sawn, cropped=True)
