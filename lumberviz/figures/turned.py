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
from lumberviz.model.steps.cuts import axis_of, span_of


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
    room = (box.inset(12, 12, 32, 28) if noted else box).padded(rind)
    frame = Turned.of(Frame.to_scale(room, (left, right), (low, high)), face)
    draw_pattern(scene, frame, view, steps)
    if lit:
        kerfs = [frame.box(*kerf).padded(-0.9).corners for kerf in map(view.kerf, lit.cuts) if kerf]
        scene.shapes(kerfs, inks.alarm, inks.paper, 0.5)
    if noted:
        _annotate(scene, around(frame.points(corners)).padded(-rind), frame, steps, lit)


def _annotate(
    scene: Scene, drawn: Box, frame: Turned, steps: Sequence[Step], lit: Step | None
) -> None:
    """Letter the pieces that lie flat at the right, and those that stand underneath."""
    notes: dict[bool, list[tuple[float, str]]] = {True: [], False: []}
    for piece in (p for s in steps if s.kind == "saw" for p in (s.piece, s.rest) if p):
        if not piece.returns:
            flat, middle = (
                piece.axis == axis_of(frame.face),
                sum(span_of(piece.box, piece.axis)) / 2,
            )
            notes[flat].append((float(frame.points((middle, middle))[int(flat)]), piece.name))
    name, ink = lit.piece.name if lit and lit.piece else "", scene.inks.accent
    down, across = (drawn.top, drawn.bottom), (drawn.left, drawn.right)
    callouts(scene, "right", drawn.right, down, notes[True], lit=name, colour=ink)
    callouts(scene, "bottom", drawn.bottom, across, notes[False], lit=name, colour=ink)
    x, y = drawn.middle
    places = [
        (x, drawn.top - 6),
        (drawn.left - 6, y),
        (x, drawn.bottom + (23 if notes[False] else 6)),
        (drawn.right + (27 if notes[True] else 6), y),
    ]
    for turns, place in enumerate(places):
        text = f"face {(frame.face + turns - 1) % 4 + 1}"
        scene.text(*place, text, 7.5, scene.inks.soft, CENTRE, upright=turns % 2 == 1)
