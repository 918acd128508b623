"""Faults marked on a log's end. Each runs the whole length."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.polygons import Point

NARROWEST_FACE, WIDEST_FACE = 10.0, 180.0


def checked_point(point: object, field: str) -> Point:
    """`point` as an x and a y."""
    if not isinstance(point, tuple | list | np.ndarray) or len(point) != 2:
        raise InputError(f"the {field} needs an x and a y", field=field)
    x, y = (limits.length(value, field, limits.OFFSET, -limits.OFFSET) for value in point)
    return x, y


@dataclass(frozen=True)
class Check:
    """A heart check: a straight crack between two points, which are given as the pith is."""

    start: Point
    end: Point

    def __post_init__(self) -> None:
        for name in ("start", "end"):
            object.__setattr__(self, name, checked_point(getattr(self, name), "check"))
        if math.dist(self.start, self.end) < limits.SMALLEST_SIZE:
            least = limits.worded(limits.SMALLEST_SIZE)
            raise InputError(f"the ends of a check must be {least} apart or more", field="check")

    def shape(self, pith: Point, reach: float) -> NDArray[np.float64]:
        """Its two ends."""
        return np.array([self.start, self.end])


@dataclass(frozen=True)
class BadFace:
    """A wedge of poor wood from the pith to the bark, `spread` degrees wide.

    Its middle lies `towards` so many degrees anticlockwise from x.
    """

    towards: float
    spread: float = 90.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "towards", round(limits.number(self.towards, "bad_face"), 6) % 360)
        spread = limits.number(self.spread, "bad_face")
        if not NARROWEST_FACE <= spread <= WIDEST_FACE:
            raise InputError(
                f"a bad face is from {NARROWEST_FACE:g}° to {WIDEST_FACE:g}° wide, not {spread:g}°",
                field="bad_face",
            )
        object.__setattr__(self, "spread", spread)

    def shape(self, pith: Point, reach: float) -> NDArray[np.float64]:
        """A convex polygon, anticlockwise from the pith, that holds the wedge out to `reach`."""
        angles = np.radians(self.towards + self.spread * np.array([-0.5, 0, 0.5]))
        far = reach / math.cos(math.radians(self.spread / 4))
        return np.array([pith, *(pith + far * np.column_stack([np.cos(angles), np.sin(angles)]))])


Mark = Check | BadFace


def checked_marks(marks: object) -> tuple[Mark, ...]:
    """`marks` as a tuple of no more than the limit."""
    if not isinstance(marks, tuple | list) or not all(isinstance(mark, Mark) for mark in marks):
        raise InputError("marks must be a list of checks and bad faces", field="marks")
    if len(marks) > limits.MARKS:
        raise InputError(f"{len(marks):,} marks are above the limit of {limits.MARKS}")
    return tuple(marks)
