"""Letters, labels and swatches that come again in frame after frame, kept as pixels."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Affine2D
from PySide6.QtGui import QImage, QPainter, QTransform

from lumberviz.figures.scene.artists import Stroke, lettering
from lumberviz.figures.scene.fonts import letters_of
from lumberviz.figures.scene.shapes import Label

#: A stamp is made for each of so many places within a pixel.
_PHASES = 4
_MOST_STAMPS, _LARGEST_TYPE = 1024, 40.0
_CLEAR = QImage.Format.Format_ARGB32_Premultiplied


class _Stamp(NamedTuple):
    """Pixels, and how far their top left corner is to the right of their place, and above it."""

    image: QImage
    right: int
    up: int


class Stamps:
    """A `Screen` that copies with Qt, in a tenth of the time that Agg takes.

    Type is copied once its size has been in two frames running, which it has not during a zoom.
    """

    def __init__(self) -> None:
        self._painter, self._shape, self._steady = QPainter(), (0, 0), False
        self._kept: dict[object, _Stamp] = {}
        self._sizes: set[float] = set()
        self._earlier_sizes: set[float] = set()

    def onto(self, image: QImage) -> QPainter:
        """The context of one frame, on an image that shares its pixels with the renderer."""
        self._earlier_sizes, self._sizes = self._sizes, set()
        if len(self._kept) > _MOST_STAMPS:
            self._kept.clear()
        shape = image.width(), image.height()
        self._painter, self._shape, self._steady = QPainter(image), shape, shape == self._shape
        return self._painter

    def write(self, label: Label, size: float, x: float, y: float) -> bool:
        """Copy a label, if its type is worth keeping."""
        self._sizes.add(size)
        if size not in self._earlier_sizes or size > _LARGEST_TYPE:
            return False
        text, colour, bold, upright = label.text, label.colour, label.bold, label.upright
        along, phase = divmod(round((y if upright else x) * _PHASES), _PHASES)
        key = text, bold, size, colour, phase, upright
        if (stamp := self._kept.get(key)) is None:
            stamp = _set(text, bold, size, colour, phase)
            stamp = self._kept[key] = _stood_up(stamp) if upright else stamp
        x, y = (round(x), along) if upright else (along, round(y))
        self._painter.drawImage(x + stamp.right, self._shape[1] - y - stamp.up, stamp.image)
        return True

    def repeat(self, key: object) -> bool:
        """Copy the stroke that is kept under a key, if there is one."""
        if (stamp := self._kept.get(key)) is not None:
            self._painter.drawImage(stamp.right, self._shape[1] - stamp.up, stamp.image)
        return stamp is not None

    def keep(self, key: object, stroke: Stroke, dpi: float) -> None:
        """Keep a stroke, unless the picture has just changed its size."""
        if self._steady:
            self._kept[key] = _stamp(stroke, dpi)


def _set(text: str, bold: bool, size: float, colour: str, phase: int) -> _Stamp:
    """A line of text, put together from its letters."""
    letters = []
    for letter, start in letters_of(text, bold):
        along, own = divmod(round(start * size * _PHASES) + phase, _PHASES)
        image, right, up = _letter(letter, bold, size, colour, own)
        letters.append((image, along + right, up))
    left, top = min([right for _, right, _ in letters]), max([up for *_, up in letters])
    width = max([right + image.width() for image, right, _ in letters]) - left
    line = QImage(width, top - min([up - image.height() for image, _, up in letters]), _CLEAR)
    line.fill(0)
    with QPainter(line) as painter:
        for image, right, up in letters:
            painter.drawImage(right - left, top - up, image)
    return _Stamp(line, left, top)


@lru_cache(maxsize=4096)
def _letter(letter: str, bold: bool, size: float, colour: str, phase: int) -> _Stamp:
    label = Label(0, 0, letter, size, colour, bold=bold)
    return _stamp(lettering(label, size, phase / _PHASES, 0, blue_first=True), 72)


def _stood_up(stamp: _Stamp) -> _Stamp:
    image = stamp.image.transformed(QTransform().rotate(-90))
    return _Stamp(image, -stamp.up, stamp.right + image.height())


def _stamp(stroke: Stroke, dpi: float) -> _Stamp:
    pen, path, place, fill = stroke
    points = place.transform(path.vertices) if len(path.vertices) else np.zeros((1, 2))
    margin = pen.get_linewidth() * dpi / 72 + 0.5
    left, bottom = (math.floor(least - margin) for least in points.min(axis=0).tolist())
    right, top = (math.ceil(most + margin) for most in points.max(axis=0).tolist())
    own, matrix = RendererAgg(right - left, top - bottom, dpi), np.array(place.get_matrix())
    matrix[:2, 2] -= left, bottom
    own.draw_path(pen, path, Affine2D(matrix), fill)
    image = QImage(own.buffer_rgba(), right - left, top - bottom, QImage.Format.Format_ARGB32)
    return _Stamp(image.convertedTo(_CLEAR), left, top)
