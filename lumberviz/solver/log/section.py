"""A log end-on, as the saw sees it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from lumberviz.solver.kernels.records import CIRCLE, ELLIPSE, Records

NO_CORE = np.zeros(0, dtype=CIRCLE)
#: In millimetres. A section has at least this radius, and less is no offset.
TINY = 1e-6


class Section(NamedTuple):
    """Boards of section s lie in `ellipses[starts[s]:starts[s + 1]]`; clear ones out of `core`."""

    ellipses: Records
    starts: list[int]
    core: Records = NO_CORE

    @property
    def lopsided(self) -> bool:
        """Whether its left and right differ."""
        return any(x or shear for x, _, _, _, shear in self.ellipses.tolist())

    @property
    def concentric(self) -> bool:
        """Whether each section, and the core, is one circle round the saw line."""
        ellipses, core = self.ellipses.tolist(), self.core.tolist()
        return (
            len(ellipses) < len(self.starts)
            and not any(x or y or shear or reach != chord for x, y, reach, chord, shear in ellipses)
            and not any(x or y for x, y, _ in core)
        )

    def in_ticks(self, origin: tuple[float, float], tick: float) -> Section:
        """This section, measured in ticks from `origin`."""
        left, bottom = origin
        ellipses = [
            ((x - left) / tick, (y - bottom) / tick, reach / tick, chord / tick, shear)
            for x, y, reach, chord, shear in self.ellipses.tolist()
        ]
        core = [
            ((x - left) / tick, (y - bottom) / tick, r / tick) for x, y, r in self.core.tolist()
        ]
        return Section(np.array(ellipses, ELLIPSE), self.starts, np.array(core, CIRCLE))

    def grown(self, margin: float) -> Section:
        """With at least this much more wood all round, and no core."""
        ellipses = self.ellipses.copy()
        scale = 1 + margin / np.minimum(ellipses["reach"], ellipses["chord"])
        ellipses["reach"] *= scale
        ellipses["chord"] *= scale
        return Section(ellipses, self.starts)

    def grid_origin(self, grid: float) -> tuple[float, float]:
        """The grid point nearest the pith. The paper's grid starts at the bounding box's corner."""
        own = self.ellipses[: self.starts[1]]
        tall = np.hypot(own["chord"], own["shear"] * own["reach"])
        left, bottom = (own["centre_x"] - own["reach"]).max(), (own["centre_y"] - tall).max()
        return math.remainder(left, grid), math.remainder(bottom, grid)


def circle(diameter: float, core: float | None) -> Section:
    """The section of a straight, round log."""
    radius = max(diameter / 2, TINY)
    knots = np.array([(0.0, 0.0, core / 2)], CIRCLE) if core else NO_CORE
    return Section(np.array([(0.0, 0.0, radius, radius, 0.0)], ELLIPSE), [0, 1], knots)
