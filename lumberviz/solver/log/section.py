"""A log end-on, as the saw sees it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.flaws import Points
from lumberviz.solver.kernels.records import (
    CIRCLE,
    EDGE,
    ELLIPSE,
    OVAL,
    PITH,
    Floats,
    Ints,
    Records,
)
from lumberviz.solver.kernels.spans import ROW

NO_CORE = np.zeros(0, dtype=CIRCLE)
#: In millimetres. A section has at least this radius, and less is no offset.
TINY = 1e-6
#: So that no rounding gives a board's grain another name.
GRAIN_MARGIN = 1e-5
NO_EDGES = np.zeros(0, dtype=EDGE)
_PITH_ON_THE_LINE = np.array([(-1, 0, 0, 0, 0, 0, 0, GRAIN_MARGIN)], PITH)
# How many strips of an outline the kernels remember.
_STRIPS = 4093


class Section(NamedTuple):
    """Boards of section s lie in `ellipses[starts[s]:starts[s + 1]]`; clear ones out of `core`.

    They also lie within the bark among `edges`, clear ones off its marks, and have their grain and
    heart for each of `piths`.
    """

    ellipses: Records
    starts: list[int]
    core: Records = NO_CORE
    piths: Records = _PITH_ON_THE_LINE
    edges: Records = NO_EDGES

    @property
    def lopsided(self) -> bool:
        """Whether its left and right differ."""
        return any(x or shear for x, _, _, _, shear in self.ellipses.tolist())

    @property
    def centred(self) -> bool:
        """Whether it is nothing but ellipses round the saw line, and perhaps a core."""
        shapes = *self.ellipses.tolist(), *self.core.tolist()
        return not (len(self.edges) or any(x or y for x, y, *_ in shapes))

    @property
    def off_middle(self) -> bool:
        """Whether the pith anywhere lies left or right of the saw line."""
        return any(left or right for _, _, _, left, right, *_ in self.piths.tolist())

    @property
    def circular(self) -> bool:
        """Whether each section is one circle round the saw line, and the pith is straight."""
        ellipses, piths = self.ellipses.tolist(), self.piths.tolist()
        return (
            len(ellipses) < len(self.starts)
            and not any(x or y or shear or reach != chord for x, y, reach, chord, shear in ellipses)
            and [section for section, *_ in piths] == [-1]
            and not (len(self.edges) and self.edges["bark"][0])
        )

    @property
    def concentric(self) -> bool:
        """Whether it is circular, has no marks, and has its pith and core on the saw line."""
        return (
            self.circular
            and not len(self.edges)
            and not any(self.piths.tolist()[0][1:3])
            and not any(x or y for x, y, _ in self.core.tolist())
        )

    @property
    def bare_radius(self) -> float:
        """Its radius, if it is one circle round its pith with no core, marks or outline. Else 0."""
        if len(self.ellipses) > 1 or len(self.starts) > 2 or len(self.core) or len(self.edges):
            return 0.0
        x, y, reach, chord, shear = self.ellipses.item(0)
        bare = self.piths is _PITH_ON_THE_LINE and reach == chord and not (x or y or shear)
        return float(reach) if bare else 0.0

    def scratch(self) -> Ints:
        """Room for the kernels' lists of spans."""
        return np.zeros(
            (1 + _STRIPS * (len(self.edges) and int(self.edges["bark"][0])), ROW), np.int64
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
        # At the finest, the pith and the corners lie on ticks, so that a board can touch them.
        snap = round if tick < TINY else float
        piths = []
        for section, x, y, x_low, x_high, y_low, y_high, margin in self.piths.tolist():
            places = (
                x - left,
                y - bottom,
                x_low - left,
                x_high - left,
                y_low - bottom,
                y_high - bottom,
            )
            piths.append((section, *[snap(place / tick) for place in places], margin / tick))
        edges = self.edges
        if len(edges):
            edges = edges.copy()
            for field, zero in zip(
                ("left", "right", "at_left", "at_right"), (left, left, bottom, bottom), strict=True
            ):
                edges[field] = np.round((edges[field] - zero) / tick, 0 if tick < TINY else 9)
        seen = np.array(core, CIRCLE), np.array(piths, PITH), edges
        return Section(np.array(ellipses, ELLIPSE), self.starts, *seen)

    def grown(self, margin: float) -> Section:
        """With at least this much more wood all round, and no core, pith, marks or outline."""
        ellipses = self.ellipses.copy()
        scale = 1 + margin / np.minimum(ellipses["reach"], ellipses["chord"])
        ellipses["reach"] *= scale
        ellipses["chord"] *= scale
        return Section(ellipses, self.starts, piths=self.piths[:0])

    def grid_origin(self, grid: float) -> tuple[float, float]:
        """The grid point nearest the pith. The paper's grid starts at the bounding box's corner."""
        own = self.ellipses[: self.starts[1]]
        tall = np.hypot(own["chord"], own["shear"] * own["reach"])
        left, bottom = (own["centre_x"] - own["reach"]).max(), (own["centre_y"] - tall).max()
        return math.remainder(left, grid), math.remainder(bottom, grid)


def circle(diameter: float, core: float | None) -> Section:
    """The section of a straight, round log."""
    radius = max(diameter / 2, TINY)
    return Section(np.array([(0.0, 0.0, radius, radius, 0.0)], ELLIPSE), [0, 1], _knots(core))


def circles(diameters: Sequence[float], core: float | None) -> Section:
    """The sections of a straight, round log with a berth of each diameter."""
    radii = [max(diameter / 2, TINY) for diameter in diameters]
    ellipses = np.array([(0.0, 0.0, radius, radius, 0.0) for radius in radii], ELLIPSE)
    return circle(0.0, core)._replace(ellipses=ellipses, starts=[*range(len(radii) + 1)])


def oval(first: float, second: float, angle: float, core: float | None = None) -> Section:
    """The section of a straight log of two diameters, in a frame that is turned by `angle`."""
    ovals = np.array([(0.0, 0.0, max(first / 2, TINY), max(second / 2, TINY), 0.0)], OVAL)
    return Section(as_ellipses(ovals, angle), [0, 1], _knots(core))


def _knots(core: float | None) -> Records:
    return np.array([(0.0, 0.0, core / 2)], CIRCLE) if core else NO_CORE


def centres_of(ovals: Records) -> Records:
    """The centres of ovals, as complex numbers."""
    return ovals["x"] + 1j * ovals["y"]


def cleaned(values: Floats) -> Floats:
    """With no offsets that are only rounding."""
    return np.where(np.abs(values) < 3 * TINY, 0.0, values)


def in_frame(points: Records, angle: float) -> tuple[Floats, Floats]:
    """The x and y of points in a frame that is turned."""
    turned = points * np.exp(-1j * math.radians(angle))
    return cleaned(turned.real), cleaned(turned.imag)


def as_ellipses(ovals: Records, angle: float) -> Records:
    """Ovals as the kernels see them, in a frame that is turned."""
    cos, sin = (round(f(math.radians(angle)), 15) for f in (math.cos, math.sin))
    a, b, ellipses = ovals["radius_x"], ovals["radius_y"], np.empty(len(ovals), dtype=ELLIPSE)
    ellipses["centre_x"], ellipses["centre_y"] = in_frame(centres_of(ovals), angle)
    ellipses["reach"] = reach = np.where(a == b, a, np.hypot(a * cos, b * sin))
    ellipses["chord"] = a / reach * b
    ellipses["shear"] = (b * b - a * a) * sin * cos / reach**2
    return ellipses


def as_edges(polygons: Sequence[Points], bark: int) -> Records:
    """The sides of anticlockwise polygons, of which so many come first and are `bark`."""
    if not polygons:
        return NO_EDGES
    starts, sizes = np.concatenate(polygons), [len(polygon) for polygon in polygons]
    ends = np.concatenate([np.roll(polygon, -1) for polygon in polygons])
    edges = np.zeros(len(starts), dtype=EDGE)
    edges["leftwards"] = back = ends.real < starts.real
    for side, points in (
        ("left", np.where(back, ends, starts)),
        ("right", np.where(back, starts, ends)),
    ):
        edges[side], edges[f"at_{side}"] = points.real, points.imag
    edges["end"] = np.repeat(np.cumsum(sizes), sizes)
    edges["bark"][: sum(sizes[:bark])] = True
    return edges
