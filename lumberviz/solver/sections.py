"""The one question that the recursions ask of a section: where does this strip lie in wood?"""

from __future__ import annotations

import math

from lumberviz.solver.compiled import (
    CENTRE_X,
    CENTRE_Y,
    CHORD,
    FAR,
    REACH,
    SHEAR,
    Floats,
    inner_kernel,
)

# A share of a tick. It keeps rounding errors from spoiling a fit that is exact.
_DUST = 1e-5


@inner_kernel
def wood_heights(
    ellipses: Floats, first: int, last: int, left: float, right: float
) -> tuple[int, int]:
    """The heights between which the strip from `left` to `right` lies in all the ellipses.

    If `right` is less than `left`, return heights outside which no point between them is wood.
    """
    low, high = -math.inf, math.inf
    for row in range(first, last):
        reach, shear = ellipses[row, REACH], ellipses[row, SHEAR]
        near, far = left - ellipses[row, CENTRE_X], right - ellipses[row, CENTRE_X]
        if near < -reach - _DUST or far > reach + _DUST:
            return FAR, -FAR
        scale = ellipses[row, CHORD] / reach
        if far < near:
            apex = reach * shear / math.hypot(shear, scale)
            near, far = min(max(apex, far), near), min(max(-apex, far), near)
            top = shear * near + scale * _half_chord(reach, near)
            base = shear * far - scale * _half_chord(reach, far)
        else:
            at_near, at_far = scale * _half_chord(reach, near), scale * _half_chord(reach, far)
            top = min(shear * near + at_near, shear * far + at_far)
            base = max(shear * near - at_near, shear * far - at_far)
        low = max(low, ellipses[row, CENTRE_Y] + base)
        high = min(high, ellipses[row, CENTRE_Y] + top)
    return math.ceil(low - _DUST), math.floor(high + _DUST)


@inner_kernel
def core_heights(core: Floats, left: float, right: float) -> tuple[int, int]:
    """The heights between which the strip meets the knotty core. Reversed if it does not."""
    low, high = FAR, -FAR
    for row in range(len(core)):
        away = max(left - core[row, 0], core[row, 0] - right, 0.0)
        if away < core[row, 2] - _DUST:
            half = _half_chord(core[row, 2], away)
            low = min(low, math.floor(core[row, 1] - half + _DUST))
            high = max(high, math.ceil(core[row, 1] + half - _DUST))
    return low, high


@inner_kernel
def _half_chord(radius: float, offset: float) -> float:
    return math.sqrt(max((radius - offset) * (radius + offset), 0.0))
