"""What a log's pith, marks and traced outline allow of a board, in the log's saw frame.

A strip lies from `low` to `high` of coordinate `axis`, and a board has a `size` along it. A bar is
an open span of the places at which the board may not start.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from lumberviz.model import flaws, outline, polygons
from lumberviz.model.grain import RIFT_DEG, grain_of, pith_at, ring_deg
from lumberviz.model.marks import Check
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.products import GRAINS, Product
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.units import counted

Span = tuple[float, float]
_HAIR, _MARGIN, _FAR = 1e-6, 1e-5, 1e5
_ALL = -math.inf, math.inf
_ANGLES = {"flat": (0.0, RIFT_DEG[0]), "rift": RIFT_DEG, "quarter": (RIFT_DEG[1], 90.0)}


def lacking_a_cant(plan: Plan) -> str:
    """A sentence on the products that the plan's method has no cant for, if there are any."""
    stages = (stage for layout in plan.rules.sawing.layouts for stage in layout)
    count = sum(product.place == "centre" for product in plan.sold)
    if not count or plan.pattern or any(stage.cant for stage in stages):
        return ""
    return f"This method saws no cant, which leaves out {counted(count, 'centre product')}."


class Demands:
    """One log of some wood."""

    def __init__(self, wood: Stem, log: Log) -> None:
        self._wood, self._log = wood, log
        self._paths: dict[Span, flaws.Points] = {}
        self._sweeps: dict[tuple[Span, int], list[Floats]] = {}
        self._air: dict[tuple[int, float, float, float], list[tuple[Floats, Floats]]] = {}

    def _path(self, stretch: Span) -> flaws.Points:
        """The pith at each row of a stretch."""
        if stretch not in self._paths:
            heights = self._wood.between(*stretch).heights
            self._paths[stretch] = np.array([pith_at(self._wood, self._log, h) for h in heights])
        return self._paths[stretch]

    @cached_property
    def _marks(self) -> list[flaws.Points]:
        """Each mark, from the pith."""
        back = np.exp(-1j * math.radians(self._log.rotation))
        return [(s - self._wood.pith_offset) @ (1, 1j) * back for s in self._wood.mark_shapes]

    def _swept(self, stretch: Span, axis: int) -> list[Floats]:
        """The corners of all that each mark covers along a stretch, with `axis` first."""
        if (stretch, axis) not in self._sweeps:
            shapes = (flaws.along(shape, self._path(stretch)) for shape in self._marks)
            self._sweeps[stretch, axis] = [np.column_stack(_parts(s, axis)) for s in shapes]
        return self._sweeps[stretch, axis]

    def unmet(self, board: Board) -> str:
        """Why a board is not what its product has to be, or nothing if it is."""
        product = board.product
        if not (product.grain or product.heart or (product.clear and self._marks)):
            return ""
        path = self._path((board.start, board.end))
        if product.free_of_heart and flaws.touched([board], np.c_[path[:-1], path[1:]]).any():
            return "holds the pith, and has to be free of heart"
        away = path - complex(board.x + board.dx / 2, board.y + board.dy / 2)
        beyond = np.maximum(abs(away.real) - board.dx / 6, abs(away.imag) - board.dy / 6)
        if product.heart == "boxed" and beyond.max() > 4 * _HAIR:
            return "the pith is not in its middle third, so its heart is not boxed"
        angle = ring_deg(self._wood, self._log, board)
        if product.grain and (grain := grain_of(angle)) != product.grain:
            return f"with rings at {angle:.0f}° it is {GRAINS[grain]}, not {GRAINS[product.grain]}"
        for mark, shape in zip(self._wood.marks, self._marks, strict=True):
            if product.clear and flaws.touched([board], flaws.along(shape, path)[None]).any():
                return (
                    f"a clear board {'on a check' if isinstance(mark, Check) else 'in a bad face'}"
                )
        return ""

    def bars(
        self, product: Product, stretch: Span, axis: int, strip: Span, size: float
    ) -> Iterator[Span]:
        """Where a product in a strip lacks its grain or its heart, or is not clear of marks."""
        return self._bars(product, stretch, axis, strip, size, size)

    def _bars(
        self, product: Product, stretch: Span, axis: int, strip: Span, size: Any, like: float
    ) -> Iterator[tuple[Any, Any]]:
        """For one size or an array of them, with the same wide face as the size `like`."""
        if not (product.grain or product.heart or (product.clear and self._marks)):
            return
        (low, high), path, slab = strip, self._path(stretch), product.kind == "slab"
        across, along = _parts(path, axis)
        if product.free_of_heart and across.max() > low + _HAIR and across.min() < high - _HAIR:
            yield _ALL if slab else (along.min() - size, along.max())
        if product.heart == "boxed":
            if abs(across - (low + high) / 2).max() > (high - low) / 6 + _HAIR:
                yield _ALL
            yield from ((-math.inf, along.max() - size * 2 / 3), (along.min() - size / 3, math.inf))
        if product.grain:
            aside, level = _parts(np.array(pith_at(self._wood, self._log, sum(stretch) / 2)), axis)
            middle, reached = float(level) - size / 2, -math.inf
            for near, far in _offsets(
                product.grain, abs((low + high) / 2 - float(aside)), high - low, like
            ):
                if near > max(reached, 0):
                    inner = max(reached, -near)
                    yield from ((middle - near, middle - inner), (middle + inner, middle + near))
                reached = far
        for corners in self._swept(stretch, axis) if product.clear else ():
            if len(part := outline.clipped(corners, low + _HAIR, -_FAR, high - _HAIR, _FAR)):
                yield _ALL if slab else (part[:, 1].min() - size, part[:, 1].max())

    def each_bar(
        self, product: Product, stretch: Span, axis: int, strip: Span, sizes: Floats
    ) -> Iterator[tuple[Floats, Floats]]:
        """`bars` for many sizes at once. A bar that a size lacks lies endlessly far off."""
        # The grain is judged by the wide face, which is another on each side of a square.
        shapes = np.sign(sizes - (strip[1] - strip[0])) * bool(product.grain)
        for shape in np.unique(shapes):
            own = shapes == shape
            for low, high in self._bars(product, stretch, axis, strip, sizes, sizes[own].item(0)):
                yield np.where(own, low, np.inf), np.where(own, high, np.inf)

    @cached_property
    def _solid(self) -> Any:
        """What is within the traced outline all along."""
        import shapely

        return shapely.Polygon(outline.common(self._wood, self._log)).buffer(0)

    def outside(self, corners: Sequence[complex]) -> float:
        """Roughly how far a convex shape reaches out of the traced outline."""
        import shapely

        shape = shapely.MultiPoint([(corner.real, corner.imag) for corner in corners]).convex_hull
        if (beyond := shape.buffer(-4 * _HAIR, join_style="mitre") - self._solid).is_empty:
            return 0.0
        points = shapely.points(shapely.get_coordinates(beyond.segmentize(1.0)))
        return float(np.nan_to_num(shapely.distance(self._solid, points).max())) + 5 * _HAIR

    def air(self, axis: int, strip: Span, size: Any, wane: float) -> Iterator[tuple[Any, Any]]:
        """Where a board in a strip reaches out of the traced outline, beyond its share of wane.

        For an array of sizes, the ends of each bar are arrays.
        """
        if not self._wood.outline:
            return
        key = axis, *strip, wane
        if key not in self._air:
            self._air[key] = list(self._pockets(axis, *strip, wane * (strip[1] - strip[0])))
        for heights, share in self._air[key]:
            lack = np.multiply.outer(size, share * wane)
            yield (heights + lack).min(axis=-1) - size, (heights - lack).max(axis=-1)

    def _pockets(
        self, axis: int, low: float, high: float, inset: float
    ) -> Iterator[tuple[Floats, Floats]]:
        """The corners of the air in a strip: their heights, and how much of the wane is there."""
        import shapely

        sides = np.clip([low, low + inset, high - inset, high], low + _HAIR, high - _HAIR)
        for first, last in pairwise(sorted(set(sides.tolist()))):
            box = (-_FAR, first, _FAR, last) if axis else (first, -_FAR, last, _FAR)
            for corners in polygons.parts(shapely.box(*box) - self._solid):
                depth = np.minimum(corners[:, axis] - low, high - corners[:, axis])
                yield corners[:, 1 - axis], np.maximum(1 - depth / inset, 0) if inset else 0 * depth


def _parts(points: flaws.Points, axis: int) -> tuple[Floats, Floats]:
    """Coordinate `axis` of some points, and the other."""
    return (points.imag, points.real) if axis else (points.real, points.imag)


def _offsets(grain: str, aside: float, thick: float, size: float) -> list[Span]:
    """How far along a strip from the pith a board's middle may lie, from near to endlessly far."""
    first, last = _ANGLES[grain]
    angles = [(first, last)] * (size >= thick) + [(90 - last, 90 - first)] * (size <= thick)

    def at(angle: float, sign: int) -> float:
        if angle in (0, 90):
            return math.inf if angle else 0.0
        return aside * math.tan(math.radians(angle)) + sign * 2 * _MARGIN

    spans = sorted({(at(low, 1), at(high, -1)) for low, high in angles})
    return [*((near, far) for near, far in spans if near <= far), (math.inf, math.inf)]
