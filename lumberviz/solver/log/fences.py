"""The part of a section that lies within straight sides."""

from __future__ import annotations

import math

import numpy as np

from lumberviz.model.steps import Box
from lumberviz.solver.kernels.records import ELLIPSE
from lumberviz.solver.log.section import Section

# An ellipse this long has straight sides, to within rounding, all across a log.
_ENDLESS = 1e8
_HAIR = 1e-6


def fenced(section: Section, box: Box, far: float) -> Section | None:
    """The wood that also lies in a box, if any can. There is none `far` from the saw line."""
    left, low, right, high = (min(max(side, -far), far) for side in box)
    if left >= right or low >= high:
        return None
    fences = []
    if math.isfinite(box[0]) or math.isfinite(box[2]):
        fences.append(((left + right) / 2, 0.0, (right - left) / 2 + _HAIR, _ENDLESS, 0.0))
    if math.isfinite(box[1]) or math.isfinite(box[3]):
        fences.append((0.0, (low + high) / 2, _ENDLESS, (high - low + _HAIR) / 2, 0.0))
    rows, starts = [], [0]
    for first, last in zip(section.starts, section.starts[1:], strict=False):
        rows += [*section.ellipses[first:last].tolist(), *fences]
        starts.append(len(rows))
    return section._replace(ellipses=np.array(rows, ELLIPSE), starts=starts)
