"""Which logs the mill takes: none thicker than `max_log`, and none with a top under `min_top`."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.plan import Plan
from lumberviz.solver.kernels.records import Floats

_HAIR = 1e-6


class SizeLimits:
    """The stretches of a plan's stem that are too thick, and those that are too thin."""

    def __init__(self, plan: Plan) -> None:
        stem, wood, rules = plan.stem, plan.wood, plan.rules
        self._thick: list[tuple[float, float]] = []
        self._thin: list[tuple[float, float]] = []
        if rules.max_log:
            rows = stem.table.both_diameters
            for row in [np.full(len(stem.heights), stem.widest)] if stem.outline else rows:
                self._thick += _above_zero(stem.table.heights, row - rules.max_log)
        if rules.min_top:
            self._thin = _above_zero(wood.table.heights, rules.min_top - wood.table.mean_diameters)

    def seeds(self, lengths: Sequence[float]) -> list[float]:
        """The heights from which on a log may be taken, when one just below is not."""
        thin = [high - length for _, high in self._thin for length in lengths]
        return [high for _, high in self._thick] + thin

    def takes(self, starts: Floats, ends: Floats) -> NDArray[np.bool_]:
        """Whether the mill takes each of some logs."""
        taken = np.ones(len(starts), dtype=bool)
        for low, high in self._thick:
            taken &= (ends <= low + _HAIR) | (starts >= high - _HAIR)
        for low, high in self._thin:
            taken &= (ends <= low + _HAIR) | (ends >= high - _HAIR)
        return taken


def _above_zero(heights: Floats, values: Floats) -> list[tuple[float, float]]:
    """The stretches in which a broken line lies above zero. They reach past the ends."""
    above = values > 1e-9
    rows = np.flatnonzero(above[:-1] != above[1:])
    share = np.clip(values[rows] / (values[rows] - values[rows + 1]), 0, 1)
    ends = (heights[rows] + share * (heights[rows + 1] - heights[rows])).tolist()
    ends = [heights[0] - 1.0] * int(above[0]) + ends + [heights[-1] + 1.0] * int(above[-1])
    return list(zip(ends[::2], ends[1::2], strict=True))
