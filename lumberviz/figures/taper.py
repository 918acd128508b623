"""A stem's diameters against height, with a handle on every point."""

from typing import NamedTuple

import numpy as np

from lumberviz.figures.bucking import side_of
from lumberviz.figures.scene.charts import draw_axes
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Scene
from lumberviz.figures.scene.style import mixed
from lumberviz.model.stem import Stem
from lumberviz.reports.curves import Axis

Ranges = tuple[tuple[float, float], tuple[float, float]]


class Handle(NamedTuple):
    """The spot of one number: its `field` of `Stem.table`, and which `point` of the stem."""

    field: str
    point: int


def taper_ranges(stem: Stem) -> Ranges:
    """Heights and sizes to show, with room to drag into."""
    offsets = (stem.table.centres - stem.origin[:, None])[side_of(stem)]
    top = max(stem.widest, float(offsets.max()), 50.0)
    return (stem.start, stem.end + stem.length * 0.05), (
        min(float(offsets.min()) * 1.2, 0),
        top * 1.25,
    )


def draw_taper(
    scene: Scene,
    box: Box,
    stem: Stem,
    ranges: Ranges,
    selected: int | None = None,
    sweep: bool = False,
) -> Frame:
    """Draw the profile. With `sweep` the centre's offset has a line too, even if it is straight."""
    inks, units, table = scene.inks, scene.units, stem.table
    along = Axis.of_lengths("Height", *ranges[0], units.along)
    frame, plot = draw_axes(
        scene, box, along, Axis.of_lengths("Diameter", *ranges[1], units.across)
    )
    outline = np.column_stack([table.heights, table.diameters])
    ground = [(stem.end, 0), (stem.start, 0)]
    scene.shapes([frame.points(np.concatenate([outline, ground]))], inks.wood)
    for low, high in stem.culls:
        band = Box(frame.x(low), plot.top, frame.x(high), plot.bottom).within(plot)
        if band.width > 0:
            scene.shapes([band.corners], mixed(inks.wood, inks.alarm, 0.3), inks.alarm, hatch="xxx")
    lines = [("diameters2", "diameter 2", inks.bark)] * stem.oval
    if (sweep or stem.xs or stem.ys) and not stem.outline:
        side = "xy"[side_of(stem)]
        lines.append((f"{side}s", f"centre {side}", inks.text))
    radius = min(max(plot.width / len(stem.heights) / 3, 1.0), 3.2)
    for number, (field, name, colour) in enumerate(
        [*lines, ("diameters", "diameter", inks.accent)]
    ):
        points = frame.points(np.column_stack([table.heights, getattr(table, field)]))
        scene.lines([points], colour, 1.3, dashed=field != "diameters")
        if radius > 1:
            scene.dots(points, radius, inks.paper, colour)
        if lines:
            scene.text(
                plot.right, plot.top + 4 + 10 * (len(lines) - number), name, 7.5, colour, RIGHT
            )
        reach = min(2.4 * radius, 7) if radius > 1 else 2
        for point, (x, y) in enumerate(points.tolist()):
            scene.spots.append((Box(x - reach, y - 7, x + reach, y + 7), Handle(field, point)))
    if selected is not None and selected < len(stem.heights):
        scene.dots(frame.points(outline[selected]), 4, inks.accent, inks.paper)
    return frame
