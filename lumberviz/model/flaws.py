"""Which boards the marks on a log's end run through. Points are complex numbers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.plan import Board
from lumberviz.model.stem import Floats

Points = NDArray[np.complex128]
# A mark that reaches no further than this into a board, in millimetres, lies on its face.
_ON_THE_FACE = 4e-6
_ENDLESS = 1e5


def along(shape: Points, path: Points) -> Points:
    """A convex shape, anticlockwise, that holds this one wherever on a path it is put."""
    if abs(path - path[0]).max() < _ON_THE_FACE / 2:
        return np.asarray(shape + path[0])
    import shapely

    points = (shape[:, None] + path).ravel()
    hull = shapely.MultiPoint(np.column_stack([points.real, points.imag])).convex_hull
    corners = shapely.get_coordinates(hull) @ (1, 1j)
    return np.asarray(corners[:0:-1] if len(corners) > 2 else corners)


def touched(boards: Sequence[Board], shapes: Points) -> NDArray[np.bool_]:
    """For each row of corners of a convex shape, whether it reaches into each of the boards."""
    x, y, dx, dy = np.array([board.rectangle for board in boards]).T
    # A slab keeps all the wood of its flitch.
    tall: Floats = np.where([board.product.kind == "slab" for board in boards], _ENDLESS, dy)
    sides = np.roll(shapes, -1, axis=1) - shapes
    axes = np.column_stack([1j * np.exp(1j * np.angle(sides)), np.tile([1, 1j], (len(shapes), 1))])[
        ..., None
    ]
    seen = (shapes[:, None] * axes.conj()).real
    middles = ((x + dx / 2 + 1j * (y + dy / 2)) * axes.conj()).real
    reach = (abs(axes.real) * dx + abs(axes.imag) * tall) / 2 - _ON_THE_FACE
    low, high = seen.min(axis=2, keepdims=True), seen.max(axis=2, keepdims=True)
    return np.asarray(((low < middles + reach) & (high > middles - reach)).all(axis=1))
