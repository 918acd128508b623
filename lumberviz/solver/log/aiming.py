"""The turn and the saw line at which a given pattern lies deepest in a bent log's wood."""

from __future__ import annotations

import numpy as np

from lumberviz.model.plan import Log
from lumberviz.model.stem import Stem

Axis = tuple[complex, complex]

# The worst corner is found as a soft maximum, over a band of so many millimetres.
_BANDS = (1.0, 1.0, 0.3, 0.3, 0.1, 0.1, 0.1, 0.03, 0.03, 0.03)
_LONGEST_STEP = 4.0


def axis_of(log: Log) -> Axis:
    """The ends of a log's saw line."""
    return complex(*log.axis_start), complex(*log.axis_end)


def aim(wood: Stem, log: Log) -> tuple[Axis, float]:
    """The saw line and turn, near a log's own, at which its worst corner sticks out least."""
    corners, heights = [], []
    rows = wood.between(log.start, log.end).heights
    for board in log.boards:
        own = np.r_[board.start, rows[(board.start < rows) & (rows < board.end)], board.end]
        box = complex(board.x, board.y) + np.array([0, board.dx, 0, board.dx])
        box[2:] += 1j * board.dy
        corners.append(np.tile(box, len(own)))
        heights.append(np.repeat(own, 4))
    points, at = np.concatenate(corners), wood.at(np.concatenate(heights))
    along, reach = (at.heights - log.start) / log.length, float(abs(points).max())
    across, up = np.maximum(at.both_diameters / 2, 1e-3)
    radius, centres = np.minimum(across, up), at.xs + 1j * at.ys
    # A pose is the x and y of both ends of the line, and the turn as an arc: all in millimetres.
    shifts = np.array([1 - along, 1j * (1 - along), along, 1j * along])

    def excess(pose: np.ndarray, band: float) -> tuple[float, np.ndarray, np.ndarray]:
        turned = points * np.exp(1j * pose[4] / reach)
        off = turned + (pose[:4, None] * shifts).sum(axis=0) - centres
        size = np.maximum(np.hypot(off.real / across, off.imag / up), 1e-9)
        out = (size - 1) * radius
        weights = np.exp((out - out.max()) / band)
        normals = (off.real / across**2 - 1j * off.imag / up**2) * radius / size
        slopes = (np.vstack([shifts, 1j * turned / reach]) * normals).real
        return out.max() + band * np.log(weights.sum()), weights / weights.sum(), slopes

    pose = np.array([*log.axis_start, *log.axis_end, np.radians(log.rotation) * reach])
    for band in _BANDS:
        worst, weights, slopes = excess(pose, band)
        slope = (slopes * weights).sum(axis=1)
        spread = slopes - slope[:, None]
        curve = np.einsum("in,jn->ij", spread * weights, spread) / band + np.eye(5) / reach
        step = -np.linalg.solve(curve, slope)
        step /= max(float(abs(step).max()) / _LONGEST_STEP, 1.0)
        steps = (step * share for share in (1, 0.3, 0.1))
        pose = pose + next((s for s in steps if excess(pose + s, band)[0] < worst), 0.0)
    ends = pose[:4].round(3).tolist()
    turn = round(float(np.degrees(pose[4] / reach)) % 180, 2) % 180
    return (complex(*ends[:2]), complex(*ends[2:])), turn
