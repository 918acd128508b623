"""From a stretch of stem to the sections that the saw sees: the saw line, and the turn."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lumberviz.model import flaws
from lumberviz.model.methods.method import Layout
from lumberviz.model.plan import Log
from lumberviz.model.stem import Sections, Stem
from lumberviz.solver.assumptions import STRAIGHT
from lumberviz.solver.kernels.records import (
    CIRCLE,
    ELLIPSE,
    OVAL,
    TIE,
    Floats,
    Ints,
    Records,
)
from lumberviz.solver.kernels.tilting import fit_tilt
from lumberviz.solver.log import turning
from lumberviz.solver.log.aiming import Axis
from lumberviz.solver.log.berths import Berths, berths
from lumberviz.solver.log.needs import PLAIN, End, Shape
from lumberviz.solver.log.pattern import Pattern, Stretch
from lumberviz.solver.log.piths import as_piths, middles
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import (
    NO_CORE,
    TINY,
    Section,
    as_edges,
    as_ellipses,
    centres_of,
    cleaned,
    in_frame,
)

TURNS = 8
# Where an oval changes shape and place at once, the wood between two rows can fall a little short
# of what they have in common. Sections this close together, less this margin, make up for it.
_SAMPLE_GAP = 250.0
_MARGIN = 0.02


@dataclass(frozen=True)
class SawLine:
    """The log along `whole`, seen along the straight line that leaves it the most wood.

    `berths` are where boards may lie along it, and `outlines` has the ovals that limit each.
    `pith` has an oval for every row of the log. `end` is what its boards have to heed, and `marks`
    are all that are on it. Points are complex numbers.
    """

    whole: Stretch
    axis_start: complex
    axis_end: complex
    berths: Berths
    outlines: list[Records]
    pith: Records
    end: End = PLAIN
    marks: tuple[Shape, ...] = ()

    @property
    def key(self) -> Hashable:
        """Equal for logs that saw alike."""
        shapes = [o[field] for o in self.outlines for field in ("x", "y", "radius_x", "radius_y")]
        # Where the pith wanders, it matters how far along the log it does.
        path = centres_of(self.pith), self.pith["along"] * (centres_of(self.pith) != 0)
        return b"|".join(array.tobytes() for array in (*shapes, *path)), self.berths.key, self.marks

    @property
    def bend(self) -> float:
        """How far the log's centre strays from the straight line between its ends."""
        centres, along = centres_of(self.pith), self.pith["along"]
        return float(abs(centres - centres[0] * (1 - along) - centres[-1] * along).max())

    def angles(self) -> list[float]:
        """The turns that are worth trying, in degrees, starting from the log's own long axis."""
        ovals = np.concatenate([self.outlines[berth] for berth in self.berths.usual])
        centres, oval = centres_of(ovals), bool((ovals["radius_x"] != ovals["radius_y"]).any())
        if not oval and not centres.any():
            return turning.turns(self.end)
        first = 0.0 if oval else np.angle(centres[np.argmax(abs(centres))], deg=True) % 90
        mirror = any(abs(part).max() < 10 * TINY for part in in_frame(centres, first))
        mirror &= self.end == PLAIN and not self.marks
        turns = [180 * turn / TURNS for turn in range(TURNS // 2 + 1 if mirror else TURNS)]
        own = [round(float(first + t), 9) for t in sorted(turns, key=lambda turn: turn % 90 != 0)]
        return list(dict.fromkeys(own + turning.telling_turns(self.end._replace(marks=self.marks))))

    def section(self, angle: float, core: float | None, symmetric: bool) -> Section:
        """What the saw sees when its frame is turned anticlockwise by `angle` degrees."""
        groups = [as_ellipses(outline, angle) for outline in self.outlines]
        path = in_frame(centres_of(self.pith) + self.end.pith, angle)
        knots = _knots(*path, core / 2) if core else NO_CORE
        outline = [np.array(self.end.outline)] if self.end.outline else []
        back = np.exp(-1j * math.radians(angle))
        polygons = [shape * back for shape in (*outline, *self._along(self.end.marks))]
        paths = [path]
        if symmetric:
            groups = [_with_reflections(g, "centre_x", "centre_y", "shear") for g in groups]
            knots = _with_reflections(knots, "x", "y")
            paths = [(path[0] * across, path[1] * up) for across in (1, -1) for up in (1, -1)]
            polygons = [
                s * p for shape in polygons for p in (shape, shape[::-1].conj()) for s in (1, -1)
            ]
        heights = self.whole[0] + self.pith["along"] * (self.whole[1] - self.whole[0])
        piths = as_piths(paths, heights, self.berths.each, self._middles)
        edges = as_edges(polygons, len(outline) * len(paths))
        starts = np.cumsum([0, *map(len, groups)]).tolist()
        return Section(np.concatenate(groups, dtype=ELLIPSE), starts, knots, piths, edges)

    def _along(self, marks: Sequence[Shape]) -> list[flaws.Points]:
        """Marks from the saw line, each grown to all that it passes through along the log."""
        return [flaws.along(np.array(mark), centres_of(self.pith)) for mark in marks]

    @cached_property
    def _middles(self) -> list[list[float]]:
        return middles(self.berths)

    def best_turn(
        self,
        prices: Prices,
        halt: Ints,
        angles: Sequence[float] = (),
        layouts: Sequence[Layout] = (),
        earlier: Sequence[tuple[Pattern, float]] = (),
    ) -> tuple[Pattern, float]:
        """The best pattern at any of the angles worth trying, and that angle.

        Of those that pay alike, it is the one that the marks spoil least. It has one of `layouts`,
        if they are given, or is one that was found `earlier`.
        """
        rules, marks = prices.catalogue.rules, self._along(self.marks)
        found = list(earlier)

        def merit(sawn: tuple[Pattern, float]) -> tuple[float, ...]:
            pattern, angle = sawn
            if not (marks and len(pattern.boards)):
                return (0.0, 0.0, pattern.score * bool(len(pattern.boards)))
            log = pattern.log(prices, self.whole, self.berths.each)
            return pattern.gain(prices), -turning.spoilt(log, marks, [angle])[0], pattern.score

        def saw(angle: float) -> None:
            floor = max((pattern.score for pattern, _ in found), default=0)
            if marks and found:
                floor -= 4 * TIE * max(len(pattern.boards) for pattern, _ in found)
            section = self.section(angle, rules.core, rules.symmetric)
            pattern = saw_section(self.berths.prices, section, halt, max(floor, 0), layouts)
            found.append((self.berths.sawn(pattern), angle))

        for angle in angles or self.angles():
            saw(angle)
        for nudge in turning.NUDGES if self.end.outline and not angles else ():
            turn = max(found, key=merit)[1]
            for angle in turning.distinct([turn - nudge, turn + nudge]):
                saw(angle)
        best, turn = max(found, key=merit)
        return best._replace(bound=max(pattern.bound for pattern, _ in found)), turn

    def spun(self, log: Log) -> Log:
        """A log of this line, turned so that its marks spoil least, as far as its boards allow."""
        ovals = np.concatenate([self.pith, *self.outlines])
        if (
            not (self.marks and log.boards)
            or self.end.pith
            or self.end.outline
            or centres_of(ovals).any()
        ):
            return log
        freely = bool((ovals["radius_x"] == ovals["radius_y"]).all())
        return turning.spun(log, self._along(self.marks), freely)

    def log(self, prices: Prices, pattern: Pattern, angle: float) -> Log:
        """The log as `best_turn` sawed it."""
        return replace(
            pattern.log(prices, self.whole, self.berths.each),
            axis_start=(self.axis_start.real, self.axis_start.imag),
            axis_end=(self.axis_end.real, self.axis_end.imag),
            rotation=angle,
        )


def is_free(wood: Stem) -> bool:
    """Whether a log of this wood may gain by a saw line other than the one that is fitted."""
    return (wood.oval or wood.sweep > STRAIGHT) and not End.of(wood).outline


def fit(
    wood: Stem, whole: Stretch, prices: Prices, check: Callable[[], None], axis: Axis | None = None
) -> SawLine:
    """Fit the saw line to a log, or where that line `is_free`, lay it along a given `axis`."""
    given = axis if axis and is_free(wood) else None
    butt, top = given or (complex(*wood.at(height).centres.ravel()) for height in whole)
    ovals = _ovals(wood, whole, whole, butt, top)
    if not given and abs(centres_of(ovals)).max() > 10 * TINY:
        rise_x, rise_y, x, y = fit_tilt(ovals)
        butt, top = butt + complex(x, y), top + complex(x + rise_x, y + rise_y)
        ovals = _ovals(wood, whole, whole, butt, top)
    along, outlines = berths(wood, whole, (butt, top), prices, check), []
    for berth in along.each:
        check()
        own = [ovals if part == whole else _ovals(wood, part, whole, butt, top) for part in berth]
        outlines.append(_limiting(np.concatenate(own) if own[1:] else own[0]))
    end = prices.catalogue.end
    if end.outline:
        outlines = [_around(0.0, end)] * len(outlines)
    return SawLine(whole, butt, top, along, outlines, ovals, end, End.of(wood).marks)


def straight(diameter: float, prices: Prices, marks: tuple[Shape, ...]) -> SawLine:
    """The line through the centre of a log that is the same all along."""
    end, whole = prices.catalogue.end, (0.0, prices.catalogue.length)
    ovals = _around(diameter, end)
    return SawLine(whole, 0j, 0j, Berths([(whole,)], [0], prices), [ovals], ovals, end, marks)


def _around(diameter: float, end: End) -> Records:
    """The circle of a diameter, or else the one that holds the end's outline."""
    radius = max(map(abs, end.outline)) + 10 * TINY if end.outline else max(diameter / 2, TINY)
    return np.array([(0.0, 0.0, radius, radius, 0.0)], OVAL)


def _samples(wood: Stem, start: float, end: float) -> Sections:
    rows = wood.between(start, end)
    if not (wood.oval and wood.sweep > TINY):
        return rows
    change = np.abs(np.diff(np.log((rows.diameters + 1) / (rows.diameters2 + 1))))
    heights = set(rows.heights.tolist())
    for index in np.flatnonzero(change > 0.002):
        low, high = rows.heights[index], rows.heights[index + 1]
        count = max((high - low) / _SAMPLE_GAP * min(change[index] * 20, 1), change[index] * 50)
        heights.update(np.linspace(low, high, min(int(count), 30) + 2).tolist())
    rows = wood.at(sorted(heights))
    first, second = rows.both_diameters - 2 * _MARGIN
    return rows._replace(diameters=first, diameters2=second)


def _ovals(wood: Stem, stretch: Stretch, whole: Stretch, butt: complex, top: complex) -> Records:
    """The sections of a stretch, from the line that runs from `butt` to `top` of the whole log."""
    heights, diameters, diameters2, xs, ys = _samples(wood, *stretch)
    ovals, (start, end) = np.empty(len(heights), dtype=OVAL), whole
    ovals["along"] = along = (heights - start) / (end - start)
    centres = xs + 1j * ys - butt - along * (top - butt)
    ovals["x"], ovals["y"] = cleaned(centres.real), cleaned(centres.imag)
    ovals["radius_x"] = np.maximum(diameters / 2, TINY)
    ovals["radius_y"] = np.maximum(diameters2 / 2, TINY)
    return ovals


def _limiting(ovals: Records) -> Records:
    """Without the ovals that hold another whole."""
    kept: list[tuple[float, ...]] = []
    for row in ovals[np.argsort(ovals["radius_x"] * ovals["radius_y"], kind="stable")].tolist():
        x, y, a, b, _ = row
        if not any(
            math.hypot((x - other_x) / a, (y - other_y) / b) + max(other_a / a, other_b / b) <= 1
            for other_x, other_y, other_a, other_b, _ in kept
        ):
            kept.append(row)
    return np.array(kept, dtype=OVAL)


def _with_reflections(shapes: Records, x: str, y: str, *slants: str) -> Records:
    """Shapes and their mirror images both ways. The arguments name the fields that change sign."""
    for axis in (x, y):
        mirrored = shapes.copy()
        for field in (axis, *slants):
            mirrored[field] = 0.0 - shapes[field]
        shapes = np.concatenate([shapes, mirrored], dtype=shapes.dtype)
    return np.unique(shapes)


def _knots(xs: Floats, ys: Floats, radius: float) -> Records:
    """Circles that together cover the core all along a wandering pith."""
    path = np.r_[0, np.cumsum(np.hypot(np.diff(xs), np.diff(ys)))]
    places, spacing = np.linspace(0, path[-1], 24 if path[-1] else 2, retstep=True)
    knots = np.empty(len(places) if path[-1] else 1, dtype=CIRCLE)
    knots["x"], knots["y"] = (np.interp(places[: len(knots)], path, part) for part in (xs, ys))
    knots["radius"] = radius + spacing / 2
    return knots
