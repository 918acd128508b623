"""Whether a board fits at a place in a log, why not, and where it would."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

import numpy as np

from lumberviz.model import outline, runs
from lumberviz.model.demands import Demands
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.stem import Floats
from lumberviz.model.units import Units, decimal

#: Lengths that differ by no more than this, in millimetres, are the same.
SAME = 4e-6
Span = tuple[float, float]
#: Spans for many boards at once. A board that lacks one of them has NaN there.
Spans = list[tuple[Floats, Floats]]
#: The lower left corner, and the sizes across and up.
Rectangle = tuple[float, float, float, float]
# Between two rows, an oval that changes shape and place at once can fall short of both.
_SAMPLE_GAP, _MARGIN = 25.0, 0.005
_PITH_GAP = 0.5


def without(spans: Iterable[Span], low: float, high: float) -> list[Span]:
    """What is left of `spans` when all strictly between `low` and `high` is taken out."""
    parts = (part for a, b in spans for part in ((a, min(b, low)), (max(a, high), b)))
    return [(a, max(a, b)) for a, b in parts if a <= b + SAME / 4]


def sound(spans: Iterable[tuple[Floats, Floats]]) -> Spans:
    """With NaN for each span that ends before it starts, and without those that no board has."""
    each = ((a, b, a <= b + SAME / 4) for a, b in spans)
    return [(np.where(has, a, np.nan), np.maximum(a, b)) for a, b, has in each if has.any()]


def each_without(spans: Spans, low: Floats, high: Floats) -> Spans:
    """`without`, for many boards at once."""
    return sound(p for a, b in spans for p in ((a, np.minimum(b, low)), (np.maximum(a, high), b)))


def amount(size: float, units: Units) -> str:
    """A size that may be too small to show as a sawyer would."""
    return (
        units.size(size)
        if units.bare(size) != "0"
        else f"{decimal(size, 2 if size > 0.01 else 6)} mm"
    )


class Fit:
    """The wood of one of a plan's logs, in its saw frame. The log's own boards play no part."""

    def __init__(self, plan: Plan, log: Log, units: Units | None = None) -> None:
        self.plan, self.log, self.rules, self.units = plan, log, plan.rules, units or Units()
        #: The length of the longest board that it can give.
        self.longest = log.length - plan.rules.trim
        self._bends = plan.wood.oval and plan.wood.sweep > SAME
        self._fixed: Span | None = None
        self._stretches: dict[float, Span] = {}
        self._sections: dict[Span, Floats] = {}
        self._views: dict[tuple[Span, int], tuple[Span, tuple[Floats, ...]]] = {}
        self._bands: dict[tuple[Span, int, float, float], Span] = {}
        self._demands = Demands(plan.wood, log)

    def stretch(self, length: float) -> Span:
        """Where a board of a length is first tried, with its trim: where the log is thickest."""
        if self._fixed:
            return self._fixed
        if length not in self._stretches:
            stretch = self.log.start, self.log.end
            if self.rules.short_boards:
                stretch = runs.stretches(self.plan.wood, stretch, length + self.rules.trim)[0]
            self._stretches[length] = stretch
        return self._stretches[length]

    def at(self, start: float, end: float) -> Fit:
        """The same wood, for boards that lie between two heights and have their trim beyond."""
        other, half = copy.copy(self), self.rules.trim / 2
        other._fixed = max(start - half, self.log.start), min(end + half, self.log.end)
        return other

    def board(self, product: Product, place: Rectangle) -> Board:
        """A product at a place, priced."""
        start = round((sum(self.stretch(product.length)) - product.length) / 2, 7)
        board = Board(product, 0.0, start, round(start + product.length, 7), *place)
        return board._replace(value=product.piece_value(board.width))

    def wrong_length(self, length: float) -> str:
        """Why this log gives no boards of a length, or nothing if it does."""
        spare, rules = self.longest - length, self.rules
        if spare < -SAME:
            trim = " less its trim" * bool(rules.trim)
            return f"{self.units.length(length)} is longer than the log{trim}"
        if spare > SAME and not rules.short_boards and not rules.single_log:
            return f"{self.units.length(length)} is shorter than the log, and short boards are off"
        return ""

    def misfit(self, product: Product, place: Rectangle) -> str:
        """Why the wood at a place does not give a product, or nothing if it does."""
        if reason := self.wrong_length(product.length):
            return reason
        (x, y, dx, dy), wane = place, self.wane(product)
        corners = [complex(x + dx * i, y + dy * j) for i in (wane, 1 - wane) for j in (0, 1)]
        corners += [complex(x + dx * i, y + dy * j) for i in (0, 1) for j in (wane, 1 - wane)]
        if (outside := self._outside(corners, self.stretch(product.length))) > SAME:
            allowed = ", beyond its wane" * bool(wane)
            return f"outside the wood by {amount(outside, self.units)}{allowed}"
        if product.clear and self.rules.core:
            low, high = self._knotty(0, x, x + dx)
            if low < high and (product.kind == "slab" or (y + dy > low + SAME and y < high - SAME)):
                return "a clear board in the knotty core"
        return self._demands.unmet(self.board(product, place))

    def _outside(self, corners: list[complex], stretch: Span) -> float:
        """How far the convex shape of these corners reaches out of the wood."""
        if self.plan.wood.outline:
            return self._demands.outside(corners)
        xs, ys, a, b = self._ovals(stretch)
        turn = np.exp(1j * math.radians(self.log.rotation))
        points = np.array(corners)[:, None] * turn - (xs + 1j * ys)
        shares = np.maximum(np.hypot(points.real / a, points.imag / b), 1.0)
        return float((abs(points) * (1 - 1 / shares)).max())

    def room(self, product: Product, axis: int, low: float, high: float, size: float) -> list[Span]:
        """Where a board may start along the other axis, on which it has this `size`.

        It lies from `low` to `high` of coordinate `axis`.
        """
        stretch, wane = self.stretch(product.length), self.wane(product)
        base, top = self._band(stretch, axis, low, high)
        if wane:
            inset = wane * (high - low)
            inner = self._band(stretch, axis, low + inset, high - inset)
            base, top = max(inner[0], base - wane * size), min(inner[1], top + wane * size)
        if base > top - size + SAME / 4:
            return []
        spans = [(base, max(top - size, base))]
        for first, last in self._demands.air(axis, (low, high), size, wane):
            spans = without(spans, float(first), float(last))
        for bar in self._demands.bars(product, stretch, axis, (low, high), size):
            spans = without(spans, *bar)
        if product.clear and self.rules.core:
            first, last = self._knotty(axis, low, high)
            if first < last:
                return [] if product.kind == "slab" else without(spans, first - size, last)
        return spans

    def takes_any_wood(self, product: Product) -> bool:
        """Whether only oval sections and the core limit where a product lies."""
        wood = self.plan.wood
        return not (
            product.grain or product.heart or wood.outline or (product.clear and wood.marks)
        )

    def rooms(self, product: Product, axis: int, low: Floats, high: Floats, size: Floats) -> Spans:
        """`room` for many boards at once: in one strip, unless the product takes any wood."""
        stretch, wane = self.stretch(product.length), self.wane(product)
        base, top = self._each_band(stretch, axis, low, high)
        if wane:
            inset = wane * (high - low)
            inner = self._each_band(stretch, axis, low + inset, high - inset)
            base = np.maximum(inner[0], base - wane * size)
            top = np.minimum(inner[1], top + wane * size)
        spans = sound([(base, top - size)])
        if spans and not self.takes_any_wood(product):
            strip = low.item(), high.item()
            for ends in (
                *self._demands.air(axis, strip, size, wane),
                *self._demands.each_bar(product, stretch, axis, strip, size),
            ):
                spans = each_without(spans, *ends)
        if product.clear and self.rules.core:
            strips = zip(low.tolist(), high.tolist(), strict=True)
            first, last = np.array([self._knotty(axis, *strip) for strip in strips]).T
            bar = (-np.inf, np.inf) if product.kind == "slab" else (first - size, last)
            start, end = (np.where(first < last, side, np.inf) for side in bar)
            return each_without(spans, start, end)
        return spans

    def _each_band(
        self, stretch: Span, axis: int, low: Floats, high: Floats
    ) -> tuple[Floats, Floats]:
        (left, right), (centres, reach, middles, shear, chord) = self._seen(stretch, axis)
        across = np.array([low, high])[..., None] - centres
        middle = middles + shear * across
        half = chord * np.sqrt(np.abs(1 - (across / reach) ** 2))
        base, top = (middle - half).max(axis=(0, 2)), (middle + half).min(axis=(0, 2))
        inside = (left <= low) & (high <= right)
        return np.where(inside, base, np.inf), np.where(inside, top, -np.inf)

    def wane(self, product: Product) -> float:
        """The share of each side that a corner may lack."""
        if product.kind == "slab":
            return 0.0
        return (self.rules.wane if product.wane is None else product.wane) / 100

    def _ovals(self, stretch: Span) -> Floats:
        """Rows of x and y from the saw line, and of the two radii, for the sections that limit."""
        if stretch not in self._sections:
            centres, radii = outline.ellipses(self.plan.wood, self.log, *stretch)
            if self.plan.wood.outline:
                # These only have to hold the outline, which does the limiting.
                radii = np.full_like(radii, 2 * self.plan.wood.widest)
            ovals = np.concatenate([centres.T, radii.T])
            if self._bends:
                rows = self.plan.wood.between(*stretch).heights
                heights = np.r_[rows, np.arange(*stretch, _SAMPLE_GAP)]
                ovals = np.array([np.interp(heights, rows, row) for row in ovals])
            xs, ys, a, b = ovals
            least = int(np.argmin(a * b))
            away = np.hypot((xs - xs[least]) / a, (ys - ys[least]) / b)
            limiting = away + np.maximum(a[least] / a, b[least] / b) > 1
            limiting[least] = True
            self._sections[stretch] = ovals[:, limiting]
        return self._sections[stretch]

    def _band(self, stretch: Span, axis: int, low: float, high: float) -> Span:
        """From where to where there is wood all the way from `low` to `high` of `axis`."""
        key = stretch, axis, low, high
        if key not in self._bands:
            (left, right), (centres, reach, middles, shear, chord) = self._seen(stretch, axis)
            band = math.inf, -math.inf
            if left <= low and high <= right:
                across = np.array([[low], [high]]) - centres
                middle = middles + shear * across
                half = chord * np.sqrt(np.abs(1 - (across / reach) ** 2))
                band = float((middle - half).max()), float((middle + half).min())
            self._bands[key] = band
        return self._bands[key]

    def _seen(self, stretch: Span, axis: int) -> tuple[Span, tuple[Floats, ...]]:
        """The span of `axis` that all sections share, and those sections as sheared ellipses."""
        if (stretch, axis) not in self._views:
            xs, ys, a, b = self._ovals(stretch)
            if self._bends:
                a, b = np.maximum(a - _MARGIN, 1e-6), np.maximum(b - _MARGIN, 1e-6)
            angle, sign = math.radians(self.log.rotation + 90 * axis), -1 if axis else 1
            cos, sin = math.cos(angle), math.sin(angle)
            centres, reach = xs * cos + ys * sin, np.hypot(a * cos, b * sin)
            middles, shear = ys * cos - xs * sin, (b * b - a * a) * sin * cos / reach**2
            shared = float((centres - reach).max()), float((centres + reach).min())
            ellipses = centres, reach, sign * middles, sign * shear, a * b / reach
            self._views[stretch, axis] = shared, ellipses
        return self._views[stretch, axis]

    @cached_property
    def _core(self) -> tuple[Floats, float]:
        """The centres and the radius of circles that cover the core all along the log."""
        path = outline.pith(self.plan.wood, self.log)
        parts, gap = [path], 0.0
        for one, other in pairwise(path):
            if (far := math.dist(one, other)) > SAME:
                count = math.ceil(far / _PITH_GAP)
                parts.append(np.linspace(one, other, count + 1))
                gap = max(gap, far / count)
        return np.concatenate(parts), math.hypot((self.rules.core or 0) / 2, gap / 2)

    def _knotty(self, axis: int, low: float, high: float) -> Span:
        """From where to where the core meets all from `low` to `high` of `axis`, or the reverse."""
        centres, radius = self._core
        away = np.maximum(np.maximum(low - centres[:, axis], centres[:, axis] - high), 0)
        meets = away < radius - SAME
        if not meets.any():
            return math.inf, -math.inf
        along, half = centres[meets, 1 - axis], np.sqrt(radius**2 - away[meets] ** 2)
        return float((along - half).min()), float((along + half).max())
