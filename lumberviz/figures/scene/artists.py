"""Scenes in matplotlib: as artists for files and users' axes, and without them for the screen."""

from collections.abc import Callable
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple, Protocol

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from lumberviz.figures.scene.fonts import families, outline_of
from lumberviz.figures.scene.images import BackdropPatch, paint_backdrop
from lumberviz.figures.scene.shapes import Box, Frame, Label, Scene, Shape, Swatch
from lumberviz.figures.scene.style import Style
from lumberviz.model.stem import Floats

_DASHES = (3.0, 2.5)
_HATCH_INK = "#8a8a8a"
_MOVE, _LINE, _CLOSE = (bytes([code]) for code in (Path.MOVETO, Path.LINETO, Path.CLOSEPOLY))
# matplotlib simplifies a line of so many vertices.
_MANY_VERTICES = 128
_Ink = tuple[float, float, float, float]
_joined = chain.from_iterable


class _BarePath(NamedTuple):
    """All that Agg reads of a path. A real one takes as long to make as a small one to draw."""

    vertices: Floats
    codes: NDArray[np.uint8]
    should_simplify: bool = False
    simplify_threshold: float = 0.0


def _traced(shape: Shape) -> tuple[Floats, NDArray[np.uint8]]:
    """The vertices and the codes of a shape's path."""
    closed, codes = shape.closed, bytearray()
    pieces: list[Any] = []
    part: Any
    for part in shape.parts:
        if count := len(part):
            pieces += (part, part[:1]) if closed else (part,)
            codes += _MOVE + _LINE * (count - 1) + _CLOSE * closed
    if pieces and isinstance(pieces[0], np.ndarray):
        vertices = np.concatenate(pieces)
    else:
        vertices = np.fromiter(_joined(_joined(pieces)), float).reshape(-1, 2)
    return vertices, np.frombuffer(codes, np.uint8)


def _reaches(points: Floats, box: Box) -> bool:
    """Whether any of some points' bounds lie in a box."""
    return bool((points >= box[:2]).any(axis=0).all() and (points <= box[2:]).any(axis=0).all())


def artists_of(scene: Scene, frame: Frame) -> list[Artist]:
    """Patches and texts, in the coordinates that `frame` puts on the page."""
    back = Affine2D().translate(-frame.x0, -frame.y0).scale(1 / frame.sx, -1 / frame.sy)
    artists: list[Artist] = []
    for mark in scene.marks:
        if isinstance(mark, Label):
            # Anchored where it is aligned, so that it stays put in a program with other fonts.
            x, y = mark.start
            x, y = (x, mark.y) if mark.upright else (mark.x, y)
            artists.append(
                Text(
                    *frame.back(x, y), mark.text, color=mark.colour, fontsize=mark.size,
                    fontfamily=[*families(mark.text), "sans-serif"],
                    fontweight="bold" if mark.bold else "normal",
                    horizontalalignment=("left", "center", "right")[round(2 * mark.align)],
                    verticalalignment="baseline", rotation=90 * mark.upright,
                    rotation_mode="anchor", parse_math=False, usetex=False,
                )
            )  # fmt: skip
            continue
        path, fill = Path(*_traced(mark)).transformed(back), mark.fill or "none"
        if mark.backdrop:
            artists.append(BackdropPatch(path, mark.backdrop))
            continue
        if mark.hatch:
            artists.append(PathPatch(path, fc=fill, ec=_HATCH_INK, lw=0, hatch=mark.hatch))
            fill = "none"
        dashes = (0, tuple(size / mark.weight for size in _DASHES)) if mark.dashed else "solid"
        edge = mark.edge or "none"
        artists.append(PathPatch(path, fc=fill, ec=edge, lw=mark.weight, ls=dashes, snap=False))
    for artist in artists:
        artist.set_zorder(2)
    return artists


def draw_in_data(ax: Axes, style: Style, draw: Callable[[Scene, Box], Frame]) -> None:
    """Fill a user's axes with a figure, in the figure's own millimetres."""
    width, height = (side * 72 / ax.figure.dpi for side in (ax.bbox.width, ax.bbox.height))
    scene = Scene(width, height, style)
    frame = draw(scene, scene.box.padded(2))
    for artist in artists_of(scene, frame):
        ax.add_patch(artist) if isinstance(artist, PathPatch) else ax.add_artist(artist)
    (left, top), (right, bottom) = frame.back(0, 0), frame.back(width, height)
    ax.set(xlim=(left, right), ylim=(bottom, top))
    ax.set_axis_off()


@lru_cache(maxsize=1024)
def _ink(colour: str, blue_first: bool) -> _Ink:
    red, green, blue, alpha = to_rgba(colour)
    return (blue, green, red, alpha) if blue_first else (red, green, blue, alpha)


@lru_cache(maxsize=256)
def _pen(ink: _Ink, weight: float, snaps: bool, dashed: bool) -> GraphicsContextBase:
    pen = GraphicsContextBase()
    pen.set_linewidth(weight)
    pen.set_foreground(ink, isRGBA=True)
    pen.set_joinstyle("miter")
    pen.set_snap(None if snaps else False)
    if dashed:
        pen.set_dashes(0, _DASHES)
    return pen


class Stroke(NamedTuple):
    """What a renderer needs to draw a path."""

    pen: GraphicsContextBase
    path: Any
    place: Affine2D
    fill: _Ink | None


class Screen(Protocol):
    """Shares Agg's pixels, which it wants with blue first, and copies small strokes onto them."""

    def write(self, label: Label, size: float, x: float, y: float) -> bool:
        """Copy a label as `lettering` has it, or else say that it has to be drawn."""

    def repeat(self, key: object) -> bool:
        """Copy the stroke that is kept under a key, or else say that it has to be drawn."""

    def keep(self, key: object, stroke: Stroke, dpi: float) -> None:
        """Hear of a stroke that is likely to come again."""


def render_scene(scene: Scene, renderer: Any, seen: Box, screen: Screen | None = None) -> None:
    """Draw the part of a scene that is `seen` straight on a renderer.

    Text is drawn as outlines that are kept for reuse, or is copied by a `screen`. Lines thicken
    less than the rest is magnified, so that zooming in shows what they hid.
    """
    height, magnified = renderer.height, scene.width / seen.width
    scale = renderer.width / seen.width
    rows = [scale, 0, -seen.left * scale], [0, -scale, height + seen.top * scale], [0, 0, 1]
    page = Affine2D(np.array(rows))
    zoom = scale / renderer.points_to_pixels(1) / magnified**0.7
    blue_first = screen is not None
    for mark in scene.marks:
        if isinstance(mark, Label):
            if magnified > 1 and min((part := mark.box.within(seen)).width, part.height) < 0:
                continue
            (x, y), size = mark.start, mark.size * scale
            x, y = (x - seen.left) * scale, height - (y - seen.top) * scale
            if not (screen and screen.write(mark, size, x, y)):
                renderer.draw_path(*lettering(mark, size, x, y, blue_first))
            continue
        key = None
        if screen and magnified <= 1 and isinstance(mark, Swatch):
            key = mark, zoom, scale, height
            if screen.repeat(key):
                continue
        vertices, codes = _traced(mark)
        if magnified > 1 and not _reaches(vertices, seen.padded(-mark.weight)):
            continue
        if mark.backdrop:
            polygon = page.transform(mark.parts[0])
            paint_backdrop(renderer, mark.backdrop, polygon, renderer.new_gc(), blue_first)
            continue
        edge = _ink(mark.edge or _HATCH_INK, blue_first)
        how = edge, mark.weight * zoom if mark.edge else 0, mark.fill is None, mark.dashed
        # A hatch takes its weight from the settings of the moment, so its pen is not kept.
        pen = _pen.__wrapped__(*how) if mark.hatch else _pen(*how)
        if mark.hatch:
            pen.set_hatch(mark.hatch)
            pen.set_hatch_color(_ink(_HATCH_INK, blue_first))
        bare = screen and len(codes) < _MANY_VERTICES
        path = _BarePath(vertices, codes) if bare else Path(vertices, codes)
        fill = _ink(mark.fill, blue_first) if mark.fill else None
        renderer.draw_path(pen, path, page, fill)
        if screen and key:
            screen.keep(key, Stroke(pen, path, page, fill), renderer.dpi)


def lettering(label: Label, size: float, x: float, y: float, blue_first: bool) -> Stroke:
    """A label from where its baseline starts, which is put between two rows of pixels."""
    rows = (
        [(0, -size, round(x)), (size, 0, y)]
        if label.upright
        else [(size, 0, x), (0, size, round(y))]
    )
    ink, place = _ink(label.colour, blue_first), Affine2D(np.array([*rows, (0, 0, 1.0)]))
    return Stroke(_pen(ink, 0, False, False), outline_of(label.text, label.bold), place, ink)
