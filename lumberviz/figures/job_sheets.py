"""The paperwork of a job: the order, the logs to pull, their cut sheets, and the tally."""

from collections.abc import Iterator
from functools import partial

from lumberviz.figures.bucking import draw_bucking
from lumberviz.figures.cutsheet import log_pages
from lumberviz.figures.deck import Pile, draw_deck
from lumberviz.figures.job_tables import order_table, pull_table, tally_table
from lumberviz.figures.pictures import draw_heading
from lumberviz.figures.scene.fonts import LINE, wrapped
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.subjects import Paged
from lumberviz.model.orders.in_hand import sheet_number
from lumberviz.model.orders.order_plan import OrderPlan, Sawing
from lumberviz.model.units import counted
from lumberviz.reports import job
from lumberviz.reports.orders import verdict
from lumberviz.reports.summaries import about_plan, log_rows

_PILE = 210


def job_document(order: OrderPlan) -> Paged:
    """The whole job, to export or print."""
    return Paged("job", partial(job_pages, order), takes_words=True)


def job_picture(order: OrderPlan) -> Picture:
    """The deck beside the order."""

    def draw(scene: Scene, box: Box) -> None:
        box = _heading(scene, box.padded(6), order, "")
        said = job.warnings(order, scene.units)
        said[3:] = [f"The PDF has {counted(len(said) - 3, 'more note')}."] * bool(said[3:])
        box = scene.paragraph(box, " ".join(said), 8.5, scene.inks.alarm).inset(0, 6)
        wide, table = box.width > box.height, order_table(order, scene.style, brief=True)
        if table.rows:
            box, aside = (
                box.split_left(box.width * 0.6, 14) if wide else box.split_top(box.height / 2, 8)
            )
            table.draw_most(scene, aside)
        draw_deck(scene, box, Pile(order))

    return Picture("order", (820, 480), draw)


def job_pages(
    order: OrderPlan, style: Style, paper: str, title: str = "", caption: str = ""
) -> Iterator[Scene]:
    """Its pages, one by one."""
    pages = Pages((title or "Order") + " · stopped early" * (not order.final), style, paper)
    pages.room = _heading(pages.scene, pages.room, order, title, caption)
    for warning in job.warnings(order, style.units):
        yield from _words(pages, warning, 9, style.inks.alarm)
    if (wanted := order_table(order, style)).rows:
        yield from pages.flow(wanted, "Order")
    if order.sawings or order.sawn:
        yield from _section(pages, "Logs to pull", _PILE + 60)
        pile, pages.room = pages.room.split_top(_PILE, 8)
        draw_deck(pages.scene, pile, Pile(order))
        yield from pages.flow(pull_table(order, style), "Logs to pull")
        yield from _section(pages, "Tally", 90)
        if order.sawn:
            real = "Logs that are ticked off count with what they really gave."
            yield from _words(pages, real, 8.5, style.inks.soft)
        yield from pages.flow(tally_table(order, style), "Tally")
        rest = order.value - sum(line.value for line in order.lines)
        if style.prices and round(rest, 2):
            more = f"Roundwood and chips, less the cost of cuts: {style.money(rest, signed=True)}."
            yield from _words(pages, more, 8.5, style.inks.soft)
    for sawing in job.in_sawing_order(order):
        yield from _sheets(pages, order, sawing)
    yield pages.scene


def _heading(scene: Scene, box: Box, order: OrderPlan, title: str, caption: str = "") -> Box:
    lines = [verdict(order)] * bool(title) + job.about_job(order, scene.units, scene.style.prices)
    return draw_heading(
        scene, box, title or verdict(order), order.value, *lines, whole=bool(title), caption=caption
    )


def _words(pages: Pages, text: str, size: float, colour: str) -> Iterator[Scene]:
    yield from pages.keep(len(wrapped(text, pages.room.width / size)) * LINE * size)
    pages.room = pages.scene.paragraph(pages.room, text, size, colour).inset(0, 4)


def _section(pages: Pages, title: str, least: float) -> Iterator[Scene]:
    yield from pages.keep(least)
    line, pages.room = pages.room.split_top(20)
    pages.scene.text(line.left, line.top + 7, title, 12, bold=True)


def _sheets(pages: Pages, order: OrderPlan, sawing: Sawing) -> Iterator[Scene]:
    """The sheet of one row of the logs to pull, after its bucking if it makes several logs."""
    plan, name, units = sawing.plan, sawing.tree.name, pages.scene.units
    number = sheet_number(order, sawing.tree, plan)
    patterns, several = order.patterns_of(sawing), len(plan.logs) > 1
    each = " Boards and figures are for one." * (sawing.count > 1)
    noun = "stem" if several else "log"
    what = f"Saw {counted(sawing.count, noun)} this way.{each}"
    if several or not plan.logs:
        yield pages.scene
        pages.turn()
        heading = f"Sheet {number} · cross-cut {noun} {name}"
        about = what, about_plan(plan, units)
        room = draw_heading(pages.scene, pages.room, heading, plan.value, *about)
        side, pages.room = room.split_top(140, 10)
        draw_bucking(pages.scene, side, plan)
        header, *rows = log_rows(plan, units)
        lines = [Row([row[0], str(own), *row[1:]]) for row, own in zip(rows, patterns, strict=True)]
        table = Table([header[0], "Pattern", *header[1:]], "w" + "r" * len(header), lines)
        yield from pages.flow(table, heading)
    for index, (log, pattern) in enumerate(zip(plan.logs, patterns, strict=True), 1):
        yield pages.scene
        pages.turn()
        ends = [units.length(z - plan.stem.start) for z in (log.start, log.end)]
        cut = f" Use the part from {ends[0]} to {ends[1]}, taped from the butt."
        whole = not several and units.length(log.length) == units.length(plan.stem.length)
        heading = f"Sheet {number}{f'.{index}' * several} · pattern {pattern} · {noun} {name}"
        yield from log_pages(pages, plan, log, heading, what + cut * (not whole))
