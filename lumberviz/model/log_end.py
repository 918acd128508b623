"""What a hand does to a log's end. Points are in the coordinates of the pith."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from lumberviz.model import limits, outline
from lumberviz.model.errors import InputError
from lumberviz.model.marks import NARROWEST_FACE, WIDEST_FACE, BadFace, Check, Mark
from lumberviz.model.photo import Photo
from lumberviz.model.polygons import Point
from lumberviz.model.products import Product
from lumberviz.model.stem import Floats, Stem


class Handle(NamedTuple):
    """The pith, a corner, one end of a check, or the middle (0) or the edge (1) of a bad face."""

    kind: Literal["pith", "corner", "check", "bad face"]
    number: int = 0
    part: int = 0


PITH = Handle("pith")


def end_parts(stem: Stem) -> list[str]:
    """The names of what a stem has on its end."""
    names = ("outline", "pith", "marks", "photo")
    return [name for name in names if getattr(stem, name)]


def pith_of(stem: Stem) -> Point:
    """Where the pith lies, given or not."""
    x, y = (stem.origin + stem.pith_offset).tolist()
    return x, y


def check_end(stem: Stem) -> Stem:
    """Refuse a pith or a check that lies outside the stem, even where that is thickest."""
    if stem.pith is None and not stem.marks:
        return stem
    import shapely

    thickest = stem.heights[int(stem.table.mean_diameters.argmax())]
    wood = shapely.MultiPoint(outline.end_section(stem, thickest)).convex_hull
    frame = "in the outline's coordinates" if stem.outline else "from the centre"
    if stem.pith and wood.distance(shapely.Point(stem.pith)) > limits.SMALLEST_SIZE / 2:
        x, y = map(limits.worded, stem.pith)
        raise InputError(f"the pith, at {x}, {y} {frame}, lies outside the log", field="pith")
    for mark in stem.marks:
        if isinstance(mark, Check) and wood.disjoint(shapely.LineString([mark.start, mark.end])):
            raise InputError(f"a check lies outside the log; its ends are {frame}", field="check")
    return stem


def fault_of(stem: Stem) -> str:
    """Why `check_end` refuses a stem, or nothing."""
    try:
        check_end(stem)
    except InputError as error:
        return error.cause
    return ""


def idle_marks(stem: Stem, products: Sequence[Product]) -> str:
    """A remark if no product has to avoid a stem's marks, or nothing."""
    idle = stem.marks and not any(product.clear and product.enabled for product in products)
    return "no product is clear, so boards may hold a check or a bad face" if idle else ""


def _edited(stem: Stem, **fields: Any) -> Stem:
    """An edit may not put anything outside the log. What is outside already can still be moved."""
    after = replace(stem, **fields)
    return after if fault_of(stem) else check_end(after)


def handles(stem: Stem, radius: float) -> dict[Handle, Point]:
    """Where each handle is. Those of a bad face lie at `radius` from the pith."""
    pith = pith_of(stem)
    places = {PITH: pith}
    for number, mark in enumerate(stem.marks):
        if isinstance(mark, Check):
            places |= {Handle("check", number, i): p for i, p in enumerate((mark.start, mark.end))}
            continue
        for part, angle in enumerate((mark.towards, mark.towards + mark.spread / 2)):
            place = complex(*pith) + cmath.rect(radius, math.radians(angle))
            places[Handle("bad face", number, part)] = place.real, place.imag
    return places | {Handle("corner", i): point for i, point in enumerate(stem.outline or ())}


def bearing(stem: Stem, to: Point) -> float:
    """Whole degrees from the pith to a point."""
    return round(math.degrees(cmath.phase(complex(*to) - complex(*pith_of(stem)))))


def moved(stem: Stem, handle: Handle, to: Point) -> Stem:
    """With a handle somewhere else."""
    kind, number, part = handle
    if kind == "pith":
        return _edited(stem, pith=to)
    if kind == "corner":
        corners = [to if i == number else point for i, point in enumerate(stem.outline or ())]
        if corners.count(to) > 1:
            raise InputError("there is a corner there already")
        return _edited(stem, outline=corners)
    mark = stem.marks[number]
    if isinstance(mark, Check):
        return with_mark(stem, Check(mark.start, to) if part else Check(to, mark.end), number)
    if not part:
        return with_mark(stem, replace(mark, towards=bearing(stem, to)), number)
    spread = 2 * abs((bearing(stem, to) - mark.towards + 180) % 360 - 180)
    return with_mark(
        stem, BadFace(mark.towards, min(max(spread, NARROWEST_FACE), WIDEST_FACE)), number
    )


def with_mark(stem: Stem, mark: Mark, number: int | None = None) -> Stem:
    """With one more mark, or with it in place of the one of a number."""
    at = len(stem.marks) if number is None else number
    return _edited(stem, marks=[*stem.marks[:at], mark, *stem.marks[at + 1 :]])


def removed(stem: Stem, handle: Handle) -> Stem:
    """Without what a handle belongs to. The pith goes back to the centre."""
    if handle.kind == "pith":
        return replace(stem, pith=None)
    name = "outline" if handle.kind == "corner" else "marks"
    rest: Any = [each for i, each in enumerate(getattr(stem, name)) if i != handle.number]
    return _edited(stem, **{name: rest})


def with_corner(stem: Stem, point: Point) -> tuple[Stem, Handle]:
    """With a corner in the side that is nearest to it."""
    corners = list(stem.outline or ())
    starts = np.array(corners) @ (1, 1j)
    sides, away = np.roll(starts, -1) - starts, complex(*point) - starts
    after = int(abs(away - sides * np.clip((away / sides).real, 0, 1)).argmin()) + 1
    if point in corners:
        return stem, Handle("corner", corners.index(point))
    corners.insert(after, point)
    return _edited(stem, outline=corners), Handle("corner", after)


def traced(stem: Stem, corners: Sequence[Point]) -> Stem:
    """With an outline that was drawn on its photo, or else round its pith and marks as they lie."""
    return with_outline(stem, corners) if stem.photo else replace(stem, outline=corners)


def with_outline(stem: Stem, corners: Sequence[Point] | None) -> Stem:
    """With another outline, or none. The pith and the marks keep their places by the centre."""
    outlined = replace(stem, outline=corners)
    placed = _mapped(stem, lambda point: point + outlined.origin - stem.origin)
    return replace(outlined, **placed, xs=None, ys=None) if corners or stem.outline else stem


def with_photo(stem: Stem, photo: Photo) -> Stem:
    """With a photo to trace, and so without the outline that it had."""
    return replace(with_outline(stem, None), photo=photo)


def measured(stem: Stem, photo: Photo, ends: tuple[Point, Point], distance: float) -> Stem:
    """With the photo at the scale that puts two points `distance` apart, and all drawn on it."""
    distance = limits.length(distance, "distance", limits.DIAMETER, limits.SMALLEST_SIZE)
    scale = distance / math.dist(*ends)
    drawn = _mapped(stem, lambda point: point * scale) if stem.outline else {}
    photo = Photo(photo.jpeg, photo.width * scale, photo.height * scale, measured=True)
    corners = stem.outline and (np.array(stem.outline) * scale).tolist()
    return replace(stem, photo=photo, outline=corners, **drawn)


def _mapped(stem: Stem, change: Callable[[Floats], Floats]) -> dict[str, Any]:
    """The pith and the marks, with each of their points changed."""
    marks = [
        Check(*change(np.array([mark.start, mark.end]))) if isinstance(mark, Check) else mark
        for mark in stem.marks
    ]
    return {"pith": stem.pith and change(np.array(stem.pith)), "marks": marks}
