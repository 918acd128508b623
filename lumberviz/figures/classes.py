"""Diameter classes: what each log loses on its class's pattern, and those patterns."""

from itertools import pairwise

from lumberviz.figures.logs import Card, draw_cards
from lumberviz.figures.scene.charts import draw_axes
from lumberviz.figures.scene.shapes import CENTRE, Box, Scene
from lumberviz.figures.scene.style import mixed
from lumberviz.model.classes import Sorting
from lumberviz.reports.books import loss, span
from lumberviz.reports.curves import Axis


def draw_loss_chart(scene: Scene, box: Box, sorting: Sorting, selected: int | None = None) -> None:
    """A dot for each size of log, on a band for each class. A band is a spot with its index."""
    inks, classes = scene.inks, sorting.classes
    dots = [((s.first + s.last) / 2, 100 * (1 - s.plan.value / s.plan.best)) for s in sorting.sawn]
    room = max((classes[-1].last - classes[0].first) / 25, 5)
    low, high = classes[0].first - room, classes[-1].last + room
    losses = [lost for _, lost in dots]
    most = max(*losses, 1)
    across = Axis.of_lengths("Top diameter", low, high, scene.units.across)
    up = Axis("Loss, %", min(*losses, 0) - most / 20, most * 1.2)
    frame, plot = draw_axes(scene, box, across, up)
    between = [(a.last + b.first) / 2 for a, b in pairwise(classes)]
    edges = [frame.x(at) for at in (low, *between, high)]
    scene.lines([[(x, plot.top), (x, plot.bottom)] for x in edges[1:-1]], inks.soft, dashed=True)
    for index in range(len(classes)):
        band = Box(edges[index], plot.top, edges[index + 1], plot.bottom)
        scene.spots.append((band, index))
        fill = mixed(inks.paper, inks.accent, 0.35 if index == selected else 0.1)
        scene.rect(band.split_top(12)[0].inset(1, 0, 1, 0), fill)
        if band.width > 12:
            scene.text(band.middle[0], band.top + 6, str(index + 1), 8, None, CENTRE, bold=True)
    scene.dots(frame.points(dots), 2.4, inks.accent, inks.paper)


def draw_classes(scene: Scene, box: Box, sorting: Sorting, selected: int | None = None) -> None:
    """The chart, and each class's pattern on its smallest and its largest log."""
    chart, box = box.split_top(min(200, box.height * 0.38), 6)
    draw_loss_chart(scene, chart, sorting, selected)
    cards = []
    for number, own in enumerate(sorting.classes, 1):
        small, *large = (each.plan for each in own.extremes)
        caption = [f"{number} · Ø {span(own, scene.units)}", f"loses {loss(own)}"]
        cards.append(Card(small, small.logs[0], caption, *large))
    draw_cards(scene, box, cards, selected)
