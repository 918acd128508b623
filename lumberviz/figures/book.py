"""The pattern book: value against diameter, and the pattern for each diameter."""

import math
from collections.abc import Iterator

from lumberviz.figures.classes import draw_classes, draw_loss_chart
from lumberviz.figures.logs import Card, draw_cards
from lumberviz.figures.scene.charts import draw_axes
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import RIGHT, Box, Picture, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.section import draw_section
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.reports import books
from lumberviz.reports.curves import Axis


def draw_book_chart(scene: Scene, box: Box, book: Book, selected: int | None = None) -> None:
    """Value against top diameter. Each diameter is a spot that holds its index.

    The curve of an own pattern has that of the best patterns beside it.
    """
    inks, units, sizes = scene.inks, scene.units, book.range
    values = [plan.value for plan in book.plans]
    low, high = sizes.first - sizes.by / 2, sizes.diameters[-1] + sizes.by / 2
    across = Axis.of_lengths("Top diameter", low, high, units.across)
    money = Axis.of_money("Value", values + book.best_values, units, zero=True)
    frame, plot = draw_axes(scene, box, across, money)
    points = frame.points(list(zip(sizes.diameters, values, strict=True)))
    if selected is not None:
        x = points[selected, 0]
        # Where the key is, the line starts below it.
        top = min(plot.top + 40 * (x < plot.left + 100), plot.bottom)
        scene.lines([[(x, top), (x, plot.bottom)]], inks.alarm, 1.2)
    scene.lines([points], inks.accent, 1.2)
    radius = min(max(sizes.by * frame.sx / 3, 1.2), 3)
    scene.dots(points, radius, inks.paper, inks.accent)
    scene.dots(points[book.changes], radius, inks.accent, inks.accent)
    keys = [("new pattern", inks.accent), ("as before", inks.paper)]
    if book.pattern:
        keys = [("yours, new boards", inks.accent), ("yours, as before", inks.paper)]
        best = frame.points(list(zip(sizes.diameters, book.best_values, strict=True)))
        left, y = plot.left + 5, plot.top + 32
        scene.lines([best, [(left, y), (left + 10, y)]], inks.soft, 1.2, dashed=True)
        scene.dots(best, radius / 2, inks.soft, inks.soft)
        scene.text(plot.left + 17, y, "best", 8, inks.soft)
    for line, (text, fill) in enumerate(keys):
        scene.dots([(plot.left + 10, plot.top + 8 + 12 * line)], 3, fill, inks.accent)
        scene.text(plot.left + 17, plot.top + 8 + 12 * line, text, 8, inks.soft)
    for index, x in enumerate(points[:, 0].tolist()):
        half = sizes.by * frame.sx / 2
        scene.spots.append((Box(x - half, plot.top, x + half, plot.bottom), index))


def book_cards(book: Book, style: Style) -> list[Card]:
    """A card for each diameter."""
    units = style.units
    return [
        Card(plan, plan.logs[0] if plan.logs else None, [
            f"Ø {units.size(diameter)}", style.priced("", plan.value, f"{plan.recovery:.0%}")
        ])
        for diameter, plan in book.entries
    ]  # fmt: skip


def _heading(scene: Scene, box: Box, book: Book | Sorting) -> Box:
    units, soft, prices = scene.units, scene.inks.soft, scene.style.prices
    scene.text(box.left, box.top + 8, books.title(book, units), 14, bold=True, room=box.width)
    box = box.inset(0, 21)
    if isinstance(book, Sorting):
        box = scene.paragraph(box, books.about_loss(book, units, prices), 10).inset(0, 2)
    box = scene.paragraph(box, books.terms(book, units, prices), 8.5, soft)
    return scene.paragraph(box, books.warnings(book, units), 8.5, scene.inks.alarm).inset(0, 8)


def _draw_chart(scene: Scene, box: Box, book: Book | Sorting) -> None:
    if isinstance(book, Sorting):
        draw_loss_chart(scene, box, book)
    else:
        draw_book_chart(scene, box, book)


def book_picture(book: Book | Sorting) -> Picture:
    """The chart, and every pattern."""

    def draw(scene: Scene, box: Box) -> None:
        box = _heading(scene, box.padded(10), book)
        if isinstance(book, Sorting):
            draw_classes(scene, box, book)
        else:
            chart, box = box.split_top(min(240, box.height * 0.4), 10)
            draw_book_chart(scene, chart, book)
            draw_cards(scene, box, book_cards(book, scene.style))

    name = "book" if isinstance(book, Book) else "classes"
    count = len(book.plans) if isinstance(book, Book) else 2 * len(book.classes)
    return Picture(name, (820, 340 + 180 * min(math.ceil(count / 5), 7)), draw)


def book_pages(book: Book | Sorting, style: Style, paper: str) -> Iterator[Scene]:
    """The chart and the table, and then six patterns to a page."""
    name = "Pattern book" if isinstance(book, Book) else "Diameter classes"
    units, pages = style.units, Pages(name, style, paper)
    chart, pages.room = _heading(pages.scene, pages.room, book).split_top(240, 12)
    _draw_chart(pages.scene, chart, book)
    header, *rows = books.rows(book, units)
    yield from pages.flow(Table(header, "r" * (len(header) - 1) + "w", [*map(Row, rows)]), name)
    for index, (name, plan) in enumerate(books.pictured(book, units)):
        if index % 6 == 0:
            yield pages.scene
            pages.turn()
        scene, room, (row, column) = pages.scene, pages.room, divmod(index % 6, 2)
        left, top = room.left + column * room.width / 2, room.top + row * room.height / 3
        cell = Box(left, top, left + room.width / 2, top + room.height / 3)
        cell = cell.inset(12 * column, 0, 12 * (1 - column), 6)
        scene.text(cell.left, cell.top + 6, name, 11, bold=True, room=cell.width / 2)
        worth = style.priced("", plan.value, f"{plan.recovery:.1%}")
        scene.text(cell.right, cell.top + 6, worth, 9, None, RIGHT, room=cell.width / 2)
        scene.lines([[(cell.left, cell.top + 14), (cell.right, cell.top + 14)]], scene.inks.rule)
        draw_section(scene, cell.inset(0, 16), plan, plan.logs[0])
    yield pages.scene
