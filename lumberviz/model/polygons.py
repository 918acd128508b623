"""Simple polygons, which need not be convex. Shapely is loaded only when one is met."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import limits
from lumberviz.model.errors import InputError

Point = tuple[float, float]
Corners = NDArray[np.float64]


def simple_polygon(corners: Sequence[Sequence[float]]) -> tuple[Point, ...]:
    """`corners` without repeats, or an error that says where the outline crosses itself."""
    import shapely

    if len(corners) > limits.CORNERS:
        raise InputError(f"{len(corners):,} corners are above the limit of {limits.CORNERS:,}")
    most = limits.PANEL
    given = [
        (limits.length(x, "x", most, -most, index), limits.length(y, "y", most, -most, index))
        for index, (x, y) in enumerate(corners)
    ]
    kept = [i for i in range(len(given)) if given[i] != given[(i + 1) % len(given)]]
    points = [given[index] for index in kept]
    if len(points) < 3:
        raise InputError("an outline needs at least three different corners")
    if shapely.LinearRing(points).is_simple and shapely.Polygon(points).area:
        return tuple(points)
    if not shapely.MultiPoint(points).convex_hull.area:
        raise InputError("all the corners lie on one line")
    sides = [shapely.LineString([p, points[(i + 1) % len(points)]]) for i, p in enumerate(points)]
    for one, other in sorted(shapely.STRtree(sides).query(sides, "intersects").T.tolist()):
        shared = sides[one].intersection(sides[other]) if one < other else None
        if shared and (shared.length or other - one not in (1, len(points) - 1)):
            x, y = shared.centroid.coords[0]
            raise InputError(
                f"the outline crosses itself at x = {x:g}, y = {y:g}: the side from corner "
                f"{kept[one] + 1} meets the side from corner {kept[other] + 1}",
                index=kept[one],
            )
    raise InputError("the outline crosses itself")


def signed_area(corners: Corners) -> float:
    """Square millimetres, above zero if the corners run anticlockwise."""
    xs, ys = (corners - corners[0]).T
    return float(xs @ np.roll(ys, -1) - ys @ np.roll(xs, -1)) / 2


def round_diameter(corners: Corners) -> float:
    """The diameter of a circle of the same area."""
    return math.sqrt(4 * abs(signed_area(corners)) / math.pi)


def greatest_diameter(corners: Corners) -> float:
    """The distance between the two corners that lie furthest apart."""
    points = corners @ (1, 1j)
    return float(abs(points[:, None] - points).max())


def middle(corners: Corners) -> Point:
    """The centre of gravity, or a point inside if that lies outside."""
    import shapely

    shape = shapely.Polygon(corners)
    point = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
    return point.x, point.y


def is_convex(corners: Corners) -> bool:
    """Whether it turns the same way at every corner."""
    points = corners[:, 0] + 1j * corners[:, 1]
    sides = np.diff(np.concatenate([points, points[:2]]))
    turns = (sides[1:] * sides[:-1].conj()).imag
    return bool(turns.min() > -1e-6 or turns.max() < 1e-6)


def parts(shape: Any) -> list[Corners]:
    """The polygons in a shapely geometry, each anticlockwise, the largest first."""
    import shapely

    found = [p for p in shapely.get_parts(shape) if p.geom_type == "Polygon" and p.area]
    rings = [part.exterior for part in sorted(found, key=lambda part: -part.area)]
    return [np.array(ring.coords)[:-1][:: 1 if ring.is_ccw else -1] for ring in rings]


def shrunk(corners: Corners, by: float) -> Corners | None:
    """The largest part that is left when a layer is taken off all round."""
    import shapely

    return next(iter(parts(shapely.Polygon(corners).buffer(-by, join_style="mitre"))), None)


def grown(corners: Corners, by: float) -> Corners:
    """With a layer put on all round."""
    import shapely

    return parts(shapely.Polygon(corners).buffer(by, quad_segs=3))[0]


def overlap(one: Corners, other: Corners) -> list[Corners]:
    """The parts that two polygons share."""
    import shapely

    return parts(shapely.Polygon(one).buffer(0) & shapely.Polygon(other).buffer(0))


def less(one: Corners, other: Corners) -> list[Corners]:
    """The parts of one polygon that lie outside another."""
    import shapely

    return parts(shapely.Polygon(one).buffer(0) - shapely.Polygon(other).buffer(0))


def slid(corners: Corners, by: Corners) -> list[Corners]:
    """The parts that stay covered while a polygon slides so far."""
    import shapely

    onward = np.roll(corners, -1, axis=0)
    swept = shapely.polygons(np.stack([corners, onward, onward + by, corners + by], axis=1))
    return parts(shapely.Polygon(corners) - shapely.union_all(shapely.convex_hull(swept)))


def joined(pieces: Sequence[Corners]) -> Corners:
    """Several polygons as one, tied together by bridges of no width."""
    if len(pieces) == 1:
        return pieces[0]
    loops = [np.concatenate([piece, piece[:1], pieces[0][:1]]) for piece in pieces]
    return np.concatenate([np.empty((0, 2)), *loops])
