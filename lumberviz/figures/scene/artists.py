"""Scenes in matplotlib: as artists for files and users' axes, and without them for the screen."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from lumberviz.figures.scene.fonts import families, outline_of
from lumberviz.figures.scene.images import BackdropPatch, paint_backdrop
from lumberviz.figures.scene.shapes import Box, Frame, Label, Scene, Shape
from lumberviz.figures.scene.stamps import Stamps
from lumberviz.figures.scene.style import Style

_DASHES = (3.0, 2.5)
_HATCH_INK = "#8a8a8a"
_MOVE, _LINE, _CLOSE = (bytes([code]) for code in (Path.MOVETO, Path.LINETO, Path.CLOSEPOLY))
_rgba = lru_cache(maxsize=1024)(to_rgba)


def _path(shape: Shape) -> Path:
    parts = [part for part in map(np.asarray, shape.parts) if part.size]
    if not parts:
        return Path(np.zeros((0, 2)))
    vertices, codes = [], bytearray()
    for part in parts:
        vertices += [part, part[:1]] if shape.closed else [part]
        codes += _MOVE + _LINE * (len(part) - 1) + _CLOSE * shape.closed
    return Path(np.concatenate(vertices), np.frombuffer(codes, dtype=Path.code_type))


def _reaches(path: Path, box: Box) -> bool:
    """Whether any of a path's bounds lie in a box."""
    points = np.asarray(path.vertices)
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
        path, fill = _path(mark).transformed(back), mark.fill or "none"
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


@lru_cache(maxsize=256)
def _pen(edge: str | None, weight: float, snaps: bool, dashed: bool) -> GraphicsContextBase:
    pen = GraphicsContextBase()
    pen.set_linewidth(weight)
    pen.set_foreground(_rgba(edge or _HATCH_INK), isRGBA=True)
    pen.set_joinstyle("miter")
    pen.set_snap(None if snaps else False)
    if dashed:
        pen.set_dashes(0, _DASHES)
    return pen


def render_scene(scene: Scene, renderer: Any, seen: Box, stamps: Stamps | None = None) -> None:
    """Draw the part of a scene that is `seen` straight on a renderer.

    Text is drawn as outlines that are kept for reuse, or on a screen with `stamps`. Lines thicken
    less than the rest is magnified, so that zooming in shows what they hid.
    """
    height, magnified = renderer.height, scene.width / seen.width
    scale = renderer.width / seen.width
    page = Affine2D().translate(-seen.left, -seen.top).scale(scale, -scale).translate(0, height)
    zoom = scale / renderer.points_to_pixels(1) / magnified**0.7
    letters, place = renderer.new_gc(), Affine2D()
    matrix = place.get_matrix()
    letters.set_linewidth(0)
    letters.set_snap(False)
    for mark in scene.marks:
        if isinstance(mark, Label):
            if magnified > 1 and min((part := mark.box.within(seen)).width, part.height) < 0:
                continue
            (x, y), size = mark.start, mark.size * scale
            x, y = (x - seen.left) * scale, height - (y - seen.top) * scale
            if stamps and not mark.upright:
                ink = _rgba(mark.colour)
                stamps.draw(renderer, letters, mark.text, mark.bold, size, ink, x, round(y))
                continue
            matrix[:2] = (
                ((0, -size, round(x)), (size, 0, y))
                if mark.upright
                else ((size, 0, x), (0, size, round(y)))
            )
            renderer.draw_path(letters, outline_of(mark.text, mark.bold), place, _rgba(mark.colour))
            continue
        path = _path(mark)
        if magnified > 1 and not _reaches(path, seen.padded(-mark.weight)):
            continue
        if mark.backdrop:
            paint_backdrop(
                renderer, mark.backdrop, page.transform(mark.parts[0]), renderer.new_gc()
            )
            continue
        weight = mark.weight * zoom if mark.edge else 0
        pen = _pen(mark.edge, weight, mark.fill is None, mark.dashed)
        if mark.hatch:
            # A hatch takes its weight from the settings of the moment, so this pen is not kept.
            pen = _pen.__wrapped__(mark.edge, weight, mark.fill is None, mark.dashed)
            pen.set_hatch(mark.hatch)
            pen.set_hatch_color(_rgba(_HATCH_INK))
        renderer.draw_path(pen, path, page, mark.fill and _rgba(mark.fill))
