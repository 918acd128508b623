"""Charts: axes with round ticks, and a curve on them."""

from itertools import pairwise

from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import CENTRE, RIGHT, Box, Frame, Scene
from lumberviz.figures.scene.sheet import draw_title, least_type
from lumberviz.figures.scene.style import mixed
from lumberviz.model.units import decimal
from lumberviz.reports.curves import Axis, Curve

_CLOSE_UP = ", close up"


def _ticks(scene: Scene, axis: Axis, most: float) -> list[tuple[float, str]]:
    shown = scene.style.prices or not axis.money
    return [(at, text * shown) for at, text in axis.ticks(most)]


def draw_axes(scene: Scene, box: Box, x: Axis, y: Axis) -> tuple[Frame, Box]:
    """Draw axes and a grid. Return their frame, and the box that they enclose."""
    inks, levels = scene.inks, _ticks(scene, y, (box.height - 30) / 28)
    if y.money and not scene.style.prices:
        y = y._replace(title=y.title.removesuffix(f", {scene.units.currency}"))
    size = max(least_type(scene), 7.5)
    indent = 10.5 + size * (1 + max((width_of(text) for _, text in levels), default=0))
    plot = box.inset(indent, 5, 12, 12 + 2 * size)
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
    scene.text(plot.middle[0], box.bottom - 5, x.title, 8, inks.soft, CENTRE, room=plot.width + 24)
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
    if not scene.style.prices:
        marked = [(at, text * (not curve.axis.money)) for at, text in curve.marked]
        curve = curve._replace(remark="", marked=marked)
    box = draw_title(scene, box, curve.title, 12, 4)
    box = scene.paragraph(box, curve.remark, 9, scene.inks.soft).inset(0, 6)
    if not curve.close_up:
        _draw_plot(scene, box, curve)
        return
    tall = box.height > box.width
    whole, part = box.split_top(box.height / 2, 8) if tall else box.split_left(box.width * 0.55, 8)
    low, high = curve.close_up
    xs, values = zip(
        *((x, v) for x, v in zip(curve.xs, curve.values, strict=True) if low <= x <= high),
        strict=True,
    )
    axis = curve.axis._replace(title=f"{curve.axis.title}{_CLOSE_UP}", low=low, high=high)
    _draw_plot(scene, whole, curve)
    _draw_plot(scene, part, curve._replace(axis=axis, xs=xs, values=values))


def _draw_plot(scene: Scene, box: Box, curve: Curve) -> None:
    inks, units = scene.inks, scene.units
    money = Axis.of_money("Value" if curve.close_up else "Value of the stem", curve.values, units)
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
            room=(x - plot.left if late else box.right - x) - 4,
        )
    points = frame.points(list(zip(curve.xs, curve.values, strict=True)))
    if curve.close_up:
        _draw_steps(
            scene, points.tolist(), [span in curve.open_spans for span in pairwise(curve.xs)]
        )
    else:
        scene.lines([points], inks.accent, 1.6)
        scene.dots(points, 2.6, inks.accent, inks.paper)
    for (x, y), at, value in zip(points.tolist(), curve.xs, curve.values, strict=True):
        name = curve.axis.title.removesuffix(_CLOSE_UP)
        text = f"{name}: {decimal(at / curve.axis.per, 4)}\nValue: {units.money(value)}"
        scene.spots.append((Box(x, y, x, y).padded(-4 if curve.close_up else -8), text))


def _draw_steps(scene: Scene, points: list[list[float]], unplaced: list[bool]) -> None:
    """A drop and then a level from each point to the next, or a box where that is not known."""
    runs, boxes = [[points[0]]], []
    for (first, last), is_open in zip(pairwise(points), unplaced, strict=True):
        if is_open:
            boxes.append(Box(*first, *last).corners)
            runs.append([last])
        else:
            runs[-1] += [[first[0], last[1]], last]
    accent = scene.inks.accent
    scene.shapes(boxes, mixed(accent, scene.inks.paper, 0.7), accent, 1.0)
    scene.lines([run for run in runs if len(run) > 1], accent, 1.3)
