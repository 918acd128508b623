"""A picture as plain shapes and labels, in points from its top left corner.

Figures lay out a scene, and `artists` hands it to matplotlib. As a scene knows the size of its
text, labels are fitted once, and the screen, the files and the tests all see the same picture.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lumberviz.figures.scene.fonts import CAP, LINE, one_line, shortened, width_of, wrapped
from lumberviz.figures.scene.style import Style
from lumberviz.model.stem import Floats

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0


class Box(NamedTuple):
    """A rectangle on the page."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> list[tuple[float, float]]:
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    def inset(self, left: float, top: float = 0, right: float = 0, bottom: float = 0) -> Box:
        """With each side moved in."""
        return Box(self.left + left, self.top + top, self.right - right, self.bottom - bottom)

    def padded(self, margin: float) -> Box:
        """With all sides moved in alike."""
        return self.inset(margin, margin, margin, margin)

    def split_top(self, height: float, gap: float = 0) -> tuple[Box, Box]:
        """The top `height` of it, and the rest."""
        return self._replace(bottom=self.top + height), self._replace(top=self.top + height + gap)

    def split_left(self, width: float, gap: float = 0) -> tuple[Box, Box]:
        """The left `width` of it, and the rest."""
        return self._replace(right=self.left + width), self._replace(left=self.left + width + gap)

    def within(self, other: Box) -> Box:
        """The part that lies in `other`. If there is none, its width or height is negative."""
        left, top = max(self.left, other.left), max(self.top, other.top)
        return Box(left, top, min(self.right, other.right), min(self.bottom, other.bottom))

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom


class Frame(NamedTuple):
    """Where millimetres, or a chart's numbers, lie on the page. Their y runs upwards."""

    x0: float
    y0: float
    sx: float
    sy: float

    @classmethod
    def filling(cls, box: Box, xs: tuple[float, float], ys: tuple[float, float]) -> Frame:
        """The frame that stretches two ranges over a box."""
        sx, sy = (
            max(size, 1) / ((b - a) or 1) for size, (a, b) in [(box.width, xs), (box.height, ys)]
        )
        return cls(box.left - xs[0] * sx, box.bottom + ys[0] * sy, sx, sy)

    @classmethod
    def to_scale(cls, box: Box, xs: tuple[float, float], ys: tuple[float, float]) -> Frame:
        """The frame that centres two ranges in a box, at one scale."""
        scale, (x, y) = min(cls.filling(box, xs, ys)[2:]), box.middle
        return cls(x - sum(xs) / 2 * scale, y + sum(ys) / 2 * scale, scale, scale)

    def x(self, x: float) -> float:
        return self.x0 + x * self.sx

    def y(self, y: float) -> float:
        return self.y0 - y * self.sy

    def points(self, points: ArrayLike) -> Floats:
        return np.multiply(points, (self.sx, -self.sy)) + (self.x0, self.y0)  # noqa: RUF005

    def box(self, x: float, y: float, dx: float, dy: float) -> Box:
        return Box(self.x(x), self.y(y + dy), self.x(x + dx), self.y(y))

    def back(self, x: float, y: float) -> tuple[float, float]:
        """The place that a point on the page stands for."""
        return (x - self.x0) / self.sx, (self.y0 - y) / self.sy


class Backdrop(NamedTuple):
    """A photo that fills a polygon. `shares` place its corners across the photo, and down it."""

    jpeg: bytes
    shares: Floats


class Shape(NamedTuple):
    """Polygons, or open lines, that are all drawn alike."""

    parts: Sequence[ArrayLike]
    fill: str | None
    edge: str | None
    weight: float
    closed: bool = True
    dashed: bool = False
    hatch: str = ""
    backdrop: Backdrop | None = None


class Swatch(Shape):
    """A small, plain shape that comes again in frame after frame. Its parts are tuples."""


class Label(NamedTuple):
    """One line of text. The middle of its capitals is at the anchor, and `align` of it before that.

    An `upright` label reads upwards.
    """

    x: float
    y: float
    text: str
    size: float
    colour: str
    align: float = LEFT
    bold: bool = False
    upright: bool = False

    @property
    def length(self) -> float:
        return width_of(self.text, self.bold) * self.size

    @property
    def start(self) -> tuple[float, float]:
        """Where its baseline begins."""
        before, down = self.length * self.align, CAP * self.size / 2
        return (
            (self.x + down, self.y + before) if self.upright else (self.x - before, self.y + down)
        )

    @property
    def box(self) -> Box:
        (x, y), above, below = self.start, 0.78 * self.size, 0.2 * self.size
        if self.upright:
            return Box(x - above, y - self.length, x + below, y)
        return Box(x, y - above, x + self.length, y + below)


class Outline(NamedTuple):
    """The polygons that a thing covers. Without a thing, it only hides what is behind it."""

    parts: Sequence[ArrayLike]
    thing: Any

    def holds(self, x: float, y: float) -> bool:
        return any(
            len(points) > 2 and Path(points).contains_point((x, y))
            for points in map(np.asarray, self.parts)
        )


@dataclass
class Scene:
    """What is on one page.

    For the mouse, `spots` say what lies in which box, and `outlines` give true shapes, from the
    back to the front. The page is to be seen `magnified` so many times, so its type may be smaller.
    """

    width: float
    height: float
    style: Style
    marks: list[Shape | Label] = field(default_factory=list)
    spots: list[tuple[Box, Any]] = field(default_factory=list)
    outlines: list[Outline] = field(default_factory=list)
    magnified: float = 1.0

    def __post_init__(self) -> None:
        self.inks, self.units = self.style.inks, self.style.units

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)

    def at(self, x: float, y: float) -> Any:
        """What a click at a point is on, or None. A thing's outline stands in for its spots."""
        outlined = {id(outline.thing) for outline in self.outlines}
        for box, thing in reversed(self.spots):
            if box.holds(x, y) and id(thing) not in outlined:
                return thing
        return self.seen_at(x, y)

    def seen_at(self, x: float, y: float) -> Any:
        """The thing of the foremost outline at a point, or None."""
        return next((each.thing for each in reversed(self.outlines) if each.holds(x, y)), None)

    def outline(self, parts: Sequence[ArrayLike], thing: Any) -> None:
        """Say which polygons a thing covers, in front of all so far. None only hides those."""
        self.outlines.append(Outline(parts, thing))

    def shapes(
        self,
        parts: Sequence[ArrayLike],
        fill: str | None,
        edge: str | None = None,
        weight: float = 0.6,
        *,
        dashed: bool = False,
        hatch: str = "",
    ) -> None:
        """Add polygons."""
        if len(parts):
            self.marks.append(Shape(parts, fill, edge, weight, True, dashed, hatch))

    def rect(
        self, box: Box, fill: str | None, edge: str | None = None, weight: float = 0.6
    ) -> None:
        """Add a rectangle."""
        self.shapes([box.corners], fill, edge, weight)

    def lines(
        self, parts: Sequence[ArrayLike], colour: str, weight: float = 0.6, dashed: bool = False
    ) -> None:
        """Add open lines."""
        if len(parts):
            self.marks.append(Shape(parts, None, colour, weight, False, dashed))

    def dots(
        self, points: ArrayLike, radius: float, fill: str | None, edge: str | None = None
    ) -> None:
        """Add circles."""
        self.shapes(list(np.reshape(points, (-1, 1, 2)) + radius * CIRCLE[::3]), fill, edge, 1.0)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 9,
        colour: str | None = None,
        align: float = LEFT,
        *,
        bold: bool = False,
        upright: bool = False,
        room: float | None = None,
    ) -> None:
        """Add a line of text. To fit `room` it shrinks a little, and is then cut short."""
        text = one_line(text)
        if room is not None and text:
            size = max(min(size, room / max(width_of(text[:400], bold), 0.1)), 0.8 * size)
            text = shortened(text, room / size, bold)
        if text.strip():
            self.marks.append(
                Label(x, y, text, size, colour or self.inks.text, align, bold, upright)
            )

    def paragraph(
        self, box: Box, text: str, size: float = 9, colour: str | None = None, align: float = LEFT
    ) -> Box:
        """Add text in as many lines as it takes and `box` holds. Return the room that is left."""
        lines = wrapped(text, box.width / size) if text else []
        for line in lines[: max(int(box.height / (LINE * size)), 1)]:
            x, y = box.left + align * box.width, box.top + LINE * size / 2
            self.text(x, y, line, size, colour, align)
            box = box.inset(0, LINE * size)
        return box

    def notice(self, box: Box, text: str) -> None:
        """Say, in the middle of a box, why there is nothing in it."""
        lower = box.inset(box.width / 10, max(box.height / 2 - 20, 0), box.width / 10)
        self.paragraph(lower, text, 10, self.inks.soft, CENTRE)


_TURN = np.linspace(0, 2 * np.pi, 60, endpoint=False)
CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


class Picture(NamedTuple):
    """Something that can be drawn at any size. `size` is the one that suits it, in points."""

    name: str
    size: tuple[float, float]
    draw: Callable[[Scene, Box], object]

    def priced_in(self, currency: str) -> Picture:
        """With its amounts in a currency of its own, whatever the style's."""

        def draw(scene: Scene, box: Box) -> None:
            style, scene.units = scene.style, replace(scene.units, currency=currency)
            scene.style = replace(style, units=scene.units)
            self.draw(scene, box)
            scene.style, scene.units = style, style.units

        return self._replace(draw=draw)

    def scene(self, style: Style, size: tuple[float, float] | None = None) -> Scene:
        """The picture laid out."""
        scene = Scene(*(size or self.size), style)
        self.draw(scene, scene.box.padded(10))
        return scene
