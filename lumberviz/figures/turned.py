"""A log's whole pattern as it lies on the bed, with its faces and the letters of its pieces."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lumberviz.figures import timber
from lumberviz.figures.ends import EndView
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.label_layout import callouts
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.section import draw_pattern, pattern_keys
from lumberviz.model.stem import Floats
from lumberviz.model.steps import UP, Step
from lumberviz.model.steps.cuts import axis_of
from lumberviz.model.steps.parts import box_of

# Anticlockwise, as the faces are numbered.
_SIDES = "top", "left", "bottom", "right"
_LETTERS = 19


def turned(points: ArrayLike, face: int) -> Floats:
    """Points of the saw frame, with `face` up."""
    x, y = UP[face]
    return np.asarray(points, float) @ np.array([[y, x], [-x, y]])


def around(points: Floats) -> Box:
    """The least box that holds some points of a page."""
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


class Turned(Frame):
    """A frame that shows the saw frame's points and boxes with `face` up."""

    face = 2

    @classmethod
    def of(cls, frame: Frame, face: int) -> "Turned":
        own = cls(*frame)
        own.face = face
        return own

    def points(self, points: ArrayLike) -> Floats:
        return super().points(turned(points, self.face))

    def box(self, x: float, y: float, dx: float, dy: float) -> Box:
        return around(self.points([(x, y), (x + dx, y + dy)]))


def draw_turned(
    scene: Scene, box: Box, view: EndView, steps: Sequence[Step], face: int, lit: Step | None = None
) -> None:
    """The pattern with `face` up, as large as fits, and the cuts of one step `lit`."""
    inks = scene.inks
    keys = pattern_keys(scene, view) + [Key("this cut", (inks.alarm,))] * bool(lit and lit.cuts)
    products = [board.product for board in view.log.boards]
    box = draw_legend(scene, box, keys, Palette.of(view.plan.products, scene.style), products)
    noted = scene.style.dimensions and min(box.width, box.height) > 110
    rind = timber.RIND * bool(scene.style.grained or view.photo(scene)) + 2
    corners = list(zip(view.xs, view.ys, strict=True))
    left, low, right, high = around(turned(corners, face))
    margins = {side: 12 + _LETTERS * bool(own) for side, own in _letters(steps, face).items()}
    room = (box.inset(**margins) if noted else box).padded(rind)
    frame = Turned.of(Frame.to_scale(room, (left, right), (low, high)), face)
    draw_pattern(scene, frame, view, steps)
    if lit:
        kerfs = [frame.box(*kerf).padded(-0.9).corners for kerf in view.kerfs(lit.cuts)]
        scene.shapes(kerfs, inks.alarm, inks.paper, 0.5)
    if noted:
        _annotate(scene, around(frame.points(corners)).padded(-rind), frame, steps, lit)


def _letters(steps: Sequence[Step], face: int) -> dict[str, list[tuple[Floats, str]]]:
    """The middle and letter of each piece, by the side of the picture that it is lettered on."""
    sides: dict[str, list[tuple[Floats, str]]] = {side: [] for side in _SIDES}
    for piece in (p for s in steps if s.kind == "saw" for p in (s.piece, s.rest) if p):
        if not piece.returns:
            corners = np.reshape(box_of(piece.boards), (2, 2))
            _, low, right, _ = around(turned(corners, face))
            if piece.axis == axis_of(face):
                side = "left" if right < 0 else "right"
            else:
                side = "top" if low > 0 else "bottom"
            sides[side].append((corners.mean(axis=0), piece.name))
    return sides


def _annotate(
    scene: Scene, drawn: Box, frame: Turned, steps: Sequence[Step], lit: Step | None
) -> None:
    name, (x, y) = lit.piece.name if lit and lit.piece else "", drawn.middle
    for turns, (side, letters) in enumerate(_letters(steps, frame.face).items()):
        edge, upright = getattr(drawn, side), turns % 2
        notes = [(float(frame.points(middle)[upright]), text) for middle, text in letters]
        limits = (drawn.top, drawn.bottom) if upright else (drawn.left, drawn.right)
        callouts(scene, side, edge, limits, notes, lit=name, colour=scene.inks.accent)
        out = edge + (6 + _LETTERS * bool(letters)) * (1 if turns > 1 else -1)
        place, text = (out, y) if upright else (x, out), f"face {(frame.face + turns - 1) % 4 + 1}"
        scene.text(place[0], place[1], text, 7.5, scene.inks.soft, CENTRE, upright=bool(upright))
