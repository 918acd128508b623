"""Labels that come again in frame after frame, kept as pixels."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from lumberviz.figures.scene.fonts import outline_of

#: A stamp is made for each of so many places within a pixel.
_PHASES = 4
_MOST_STAMPS, _LARGEST_TYPE = 1024, 40.0
Ink = tuple[float, float, float, float]


class _Stamp(NamedTuple):
    """Pixels from the bottom row up, and their corner from the pixel in which the text starts."""

    pixels: NDArray[np.uint8]
    left: int
    bottom: int


class Stamps:
    """Draws text on Agg. Text that it meets a second time is copied, which is quicker."""

    def __init__(self) -> None:
        self._kept: dict[object, _Stamp | None] = {}

    def draw(
        self,
        renderer: Any,
        pen: Any,
        text: str,
        bold: bool,
        size: float,
        ink: Ink,
        x: float,
        y: int,
    ) -> None:
        """Draw level text from a point of its baseline. Sizes are in pixels."""
        column, phase = divmod(round(x * _PHASES), _PHASES)
        key = text, bold, size, ink, phase
        if (stamp := self._kept.get(key)) is None:
            if key not in self._kept or size > _LARGEST_TYPE:
                if len(self._kept) >= _MOST_STAMPS:
                    self._kept.clear()
                self._kept[key] = None
                place = _placed(size, column + phase / _PHASES, y)
                renderer.draw_path(pen, outline_of(text, bold), place, ink)
                return
            stamp = self._kept[key] = _stamp(pen, *key)
        renderer.draw_image(pen, column + stamp.left, y + stamp.bottom, stamp.pixels)


def _placed(size: float, x: float, y: float) -> Affine2D:
    return Affine2D(np.array([[size, 0, x], [0, size, y], [0, 0, 1.0]]))


def _stamp(pen: Any, text: str, bold: bool, size: float, ink: Ink, phase: int) -> _Stamp:
    path = outline_of(text, bold)
    points = np.asarray(path.vertices) * size
    left, bottom = (math.floor(least) - 1 for least in points.min(axis=0, initial=0))
    right, top = (math.ceil(most) + 2 for most in points.max(axis=0, initial=0))
    own = RendererAgg(right - left, top - bottom, 72)
    own.draw_path(pen, path, _placed(size, phase / _PHASES - left, -bottom), ink)
    return _Stamp(np.asarray(own.buffer_rgba())[::-1].copy(), left, bottom)
