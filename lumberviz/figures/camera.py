"""The eye that sees an exploded log in perspective."""

import math
from typing import NamedTuple

import numpy as np

from lumberviz.figures.scene.shapes import Box, Frame
from lumberviz.figures.solids import Solids
from lumberviz.model.errors import InputError
from lumberviz.model.stem import Floats

# The eye is so many times the size of the whole away from its middle.
_DISTANCE = 2.2


class Pose(NamedTuple):
    """`opening` runs from 0, closed, through flitches at 0.5 to boards at 1.

    The eye is `turn` degrees round from the top end, towards face 1, and `tilt` degrees above.
    """

    opening: float = 1.0
    turn: float = 33.0
    tilt: float = 17.0


class Camera:
    """Sees the pieces in a pose, and fits them into a box. `skins` are their points on the page."""

    def __init__(self, solids: Solids, pose: Pose, box: Box) -> None:
        if not (0 <= pose.opening <= 1 and math.isfinite(pose.turn + pose.tilt)):
            raise InputError("the opening must be from 0 to 1, and turn and tilt must be degrees")
        turn, tilt = math.radians(pose.turn), math.radians(pose.tilt)
        right = np.array([math.cos(turn), 0, -math.sin(turn)])
        out = np.array([-right[2] * math.cos(tilt), math.sin(tilt), right[0] * math.cos(tilt)])
        self.axes = np.array([right, np.cross(out, right), out])
        self.shifts = solids.shifts(pose.opening, math.tanh(4 * right[0]))
        self.lows, self.highs = solids.lows + self.shifts, solids.highs + self.shifts
        low, high = self.lows.min(axis=0), self.highs.max(axis=0)
        self._distance = _DISTANCE * float(np.linalg.norm(high - low))
        self.eye = (low + high) / 2 + out * self._distance
        flat = self._flat(solids.skins + self.shifts[:, None, None])
        xs, ys = ((float(own.min()), float(own.max())) for own in (flat[..., 0], flat[..., 1]))
        self.frame = Frame.to_scale(box, xs, ys)
        self.skins = self.frame.points(flat)
        # Which end of each piece faces the eye: 0 for the butt, 1 for the top, or else -1.
        self.ends = np.where(self.eye[2] > self.highs[:, 2], 1, (self.eye[2] < self.lows[:, 2]) - 1)

    def page(self, points: Floats) -> Floats:
        """Where points in space lie on the page."""
        return self.frame.points(self._flat(points))

    def _flat(self, points: Floats) -> Floats:
        seen = (points.reshape(-1, 3) - self.eye) @ self.axes.T
        return (seen[:, :2] * (-self._distance / seen[:, 2:])).reshape(*points.shape[:-1], 2)
