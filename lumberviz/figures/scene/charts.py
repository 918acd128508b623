"""Charts: axes with round ticks, and a curve on them."""

from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import CENTRE, RIGHT, Box, Frame, Scene
from lumberviz.figures.scene.sheet import draw_title
from lumberviz.model.units import decimal
from lumberviz.reports.curves import Axis, Curve


def _ticks(scene: Scene, axis: Axis, most: float) -> list[tuple[float, str]]:
    shown = scene.style.prices or not axis.money
    return [(at, text * shown) for at, text in axis.ticks(most)]


def draw_axes(scene: Scene, box: Box, x: Axis, y: Axis) -> tuple[Frame, Box]:
    """Draw axes and a grid. Return their frame, and the box that they enclose."""
    inks, levels = scene.inks, _ticks(scene, y, (box.height - 30) / 28)
    if y.money and not scene.style.prices:
        y = y._replace(title=y.title.removesuffix(f", {scene.units.currency}"))
    indent = 18 + 7.5 * max((width_of(text) for _, text in levels), default=0)
    plot = box.inset(indent, 5, 12, 27)
    frame = Frame.filling(plot, (x.low, x.high), (y.low, y.high))
    marks = _ticks(scene, x, plot.width / 48)
    grid = [[(plot.left, frame.y(level)), (plot.right, frame.y(level))] for level, _ in levels]
    scene.lines(grid, inks.rule, 0.5)
    stubs = [[(frame.x(at), plot.bottom), (frame.x(at), plot.bottom + 3)] for at, _ in marks]
    scene.lines([[(plot.left, plot.bottom), (plot.right, plot.bottom)], *stubs], inks.soft)
    for level, text in levels:
        scene.text(plot.left - 4, frame.y(level), text, 7.5, inks.soft, RIGHT)
    for at, text in marks:
        scene.text(frame.x(at), plot.bottom + 9.5, text, 7.5, inks.soft, CENTRE)
    scene.text(plot.middle[0], box.bottom - 5, x.title, 8, inks.soft, CENTRE, room=plot.width)
    scene.text(
        box.left + 4,
        plot.middle[1],
        y.title,
        8,
        inks.soft,
        CENTRE,
        upright=True,
        room=box.height - 22,
    )
    return frame, plot


def draw_curve(scene: Scene, box: Box, curve: Curve) -> None:
    """A what-if chart. Each point is a spot that holds its numbers."""
    inks, units = scene.inks, scene.units
    if not scene.style.prices:
        marked = [(at, text * (not curve.axis.money)) for at, text in curve.marked]
        curve = curve._replace(remark="", marked=marked)
    box = draw_title(scene, box, curve.title, 12, 4)
    box = scene.paragraph(box, curve.remark, 9, inks.soft).inset(0, 6)
    money = Axis.of_money("Value of the stem", curve.values, units)
    frame, plot = draw_axes(scene, box, curve.axis, money)
    # Labels step down towards the side that they lie on, so that no line runs through one.
    late = sum(frame.x(at) - plot.middle[0] for at, _ in curve.marked) > 0
    for row, (at, text) in enumerate(sorted(curve.marked, reverse=late)):
        x = frame.x(at)
        scene.lines([[(x, plot.top + 13 * row), (x, plot.bottom)]], inks.alarm, 0.9, dashed=True)
        scene.text(
            x + (-4 if late else 4),
            plot.top + 7 + 13 * row,
            text,
            8.5,
            inks.alarm,
            late,
            room=plot.width / 2 - 6,
        )
    points = frame.points(list(zip(curve.xs, curve.values, strict=True)))
    scene.lines([points], inks.accent, 1.6)
    scene.dots(points, 2.6, inks.accent, inks.paper)
    for (x, y), at, value in zip(points.tolist(), curve.xs, curve.values, strict=True):
        text = f"{curve.axis.title}: {decimal(at / curve.axis.per)}\nValue: {units.money(value)}"
        scene.spots.append((Box(x, y, x, y).padded(-8), text))
