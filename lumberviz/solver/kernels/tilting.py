"""The straight line through a bent log that leaves it the most wood."""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import Records


@kernel
def fit_tilt(outline: Records) -> tuple[float, float, float, float]:
    """Tilt the line to make the common wood largest, and then move it to that wood's middle.

    Return the rise in x and y over the log, and the shift. The logarithm of the area is
    concave in the tilt, so a compass search finds the top.
    """
    best, x, y = _common_wood(outline, 0.0, 0.0)
    rise_x = rise_y = step = 0.0
    for row in range(len(outline)):
        step = max(step, 2 * math.hypot(outline[row].x, outline[row].y))
    # Searching along the sweep first keeps a log that bends in one plane in that plane.
    lean = 0.0
    for row in range(len(outline)):
        if 2 * math.hypot(outline[row].x, outline[row].y) == step:
            lean = math.atan2(outline[row].y, outline[row].x)
    cos, sin = math.cos(lean), math.sin(lean)
    flat = True
    for row in range(len(outline)):
        flat &= abs(outline[row].y * cos - outline[row].x * sin) < 1e-5
    while step > 0.1:
        moved = False
        for way in range(0, 8, 4 if flat else 1):
            try_x = rise_x + step * math.cos(lean + way * math.pi / 4)
            try_y = rise_y + step * math.sin(lean + way * math.pi / 4)
            area, middle_x, middle_y = _common_wood(outline, try_x, try_y)
            if area > best * (1 + 1e-6):
                best, x, y, rise_x, rise_y, moved = area, middle_x, middle_y, try_x, try_y, True
        if not moved:
            step /= 2
    if flat:
        x, y = (x * cos + y * sin) * cos, (x * cos + y * sin) * sin
    return rise_x, rise_y, x, y


@inner_kernel
def _common_wood(outline: Records, rise_x: float, rise_y: float) -> tuple[float, float, float]:
    """The area and centroid of the wood common to all the sections, seen along a tilted line."""
    left, right = -math.inf, math.inf
    for row in range(len(outline)):
        centre = outline[row].x - rise_x * outline[row].along
        left, right = (
            max(left, centre - outline[row].radius_x),
            min(right, centre + outline[row].radius_x),
        )
    area = moment_x = moment_y = 0.0
    strips = 48 if left < right else 0
    for strip in range(strips):
        x = left + (right - left) * (strip + 0.5) / strips
        low, high = -math.inf, math.inf
        for row in range(len(outline)):
            share = (x - outline[row].x + rise_x * outline[row].along) / outline[row].radius_x
            half = outline[row].radius_y * math.sqrt(max(1 - share * share, 0.0))
            centre = outline[row].y - rise_y * outline[row].along
            low, high = max(low, centre - half), min(high, centre + half)
        if high > low:
            area += high - low
            moment_x += (high - low) * x
            moment_y += (high - low) * (high + low) / 2
    if area == 0:
        return 0.0, 0.0, 0.0
    return area * (right - left) / strips, moment_x / area, moment_y / area
