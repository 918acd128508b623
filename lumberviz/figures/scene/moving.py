"""Marks moved and scaled after they are laid out."""

import numpy as np

from lumberviz.figures.scene.shapes import Label, Shape


def moved(mark: Shape | Label, scale: float, x: float = 0.0, y: float = 0.0) -> Shape | Label:
    """A mark scaled about the page's corner, with its type and its line, and then shifted."""
    if isinstance(mark, Label):
        return mark._replace(x=mark.x * scale + x, y=mark.y * scale + y, size=mark.size * scale)
    shift = np.array([x, y])
    parts = [np.reshape(part, (-1, 2)) * scale + shift for part in mark.parts]
    return Shape(*mark)._replace(parts=parts, weight=mark.weight * scale)
