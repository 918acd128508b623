"""The cut sheet: a page for the stem, and then one for each log with its cuts in order."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from lumberviz.figures.bed import Bed
from lumberviz.figures.bucking import draw_bucking
from lumberviz.figures.pictures import draw_heading, draw_tally, rules_of, tally_table, title_of
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.subjects import Paged
from lumberviz.figures.turned import draw_turned
from lumberviz.figures.turns import Turns
from lumberviz.model.plan import Log, Plan
from lumberviz.reports.instructions import how_to_read, instructions
from lumberviz.reports.summaries import about_log, about_plan, log_name, log_rows, totals

# Sizes of type, each with the least height that it must leave for the pattern, in points.
_FITS = (9.25, 220), (8.5, 200), (8, 180), (7.5, 175)
_TALLEST_PATTERN, _PATTERN_OVERLEAF = 300, 260


def cut_sheet_document(plan: Plan) -> Paged:
    """The cut sheet, to export or print."""
    return Paged("cut-sheet", partial(cut_sheet, plan), takes_words=True)


def cut_sheet(
    plan: Plan, style: Style, paper: str, title: str = "", caption: str = ""
) -> Iterator[Scene]:
    """Its pages, one by one. Under a user's `title`, the stem's name goes in the small print."""
    units, heading = style.units, title or title_of(plan)
    pages = Pages(heading, style, paper)
    about = f"{title_of(plan)} · " * bool(title and plan.stem.name) + about_plan(plan, units)
    lines = about, rules_of(plan, style), plan.note
    room = draw_heading(
        pages.scene, pages.room, heading, plan.value, *lines, whole=bool(title), caption=caption
    )
    side, pages.room = room.split_top(140, 10)
    draw_bucking(pages.scene, side, plan)
    header, *rows = log_rows(plan, units)
    if rows:
        logs = Table(header, "w" + "r" * (len(header) - 1), [*map(Row, rows)])
        yield from pages.flow(logs, "Logs")
    sums = [Row(line) for line in totals(plan, units) if style.prices or "value" not in line[0]]
    yield from pages.flow(Table(["Totals", ""], "wr", sums), "Totals", 2)
    if rows:
        yield from pages.flow(tally_table(plan, style), "Tally")
    for index, log in enumerate(plan.logs):
        yield pages.scene
        pages.turn()
        yield from log_pages(pages, plan, log, log_name(plan, index))
    yield pages.scene


def log_pages(pages: Pages, plan: Plan, log: Log, heading: str, *lines: str) -> Iterator[Scene]:
    """Set one log's sheet on the fresh page of `pages`, with `lines` of small print.

    Like `Pages.flow`, it yields the pages that it fills, and leaves the last in `pages.scene`.
    """
    scene, units = pages.scene, pages.scene.units
    about = *lines, about_log(plan, log, units), rules_of(plan, scene.style)
    room = draw_heading(scene, pages.room, heading, log.value, *about)
    if not (steps := instructions(plan, log, units)):
        return
    bed, key = Bed(plan, log, [line.step for line in steps]), how_to_read(plan, units)
    spare = Scene(scene.width, scene.height, scene.style).paragraph(room, key, 7.5).height - 10
    for size, least in _FITS:
        turns = Turns(bed, steps, size, room.width)
        if height := turns.least_height(spare - least):
            break
    else:
        turns, height = Turns(bed, steps, 8.5, room.width), spare - _PATTERN_OVERLEAF
    top, room = room.split_top(min(spare - height, _TALLEST_PATTERN), 4)
    pattern, aside = top.split_left(top.width * 0.53, 10)
    draw_turned(scene, pattern, bed.view, bed.steps, steps[0].step.face)
    draw_tally(scene, aside, replace(plan, logs=(log,)))
    room = scene.paragraph(room, key, 7.5, scene.inks.soft).inset(0, 6)
    blocks = turns.blocks
    while True:
        columns = list(islice(turns.columns(blocks, height), 2))
        turns.draw(pages.scene, room, columns)
        if not (blocks := turns.blocks_after(columns[-1][-1].lines[-1].step.number)):
            return
        yield pages.scene
        pages.turn()
        line, room = pages.room.split_top(22)
        words, height = f"{heading}, continued", room.height
        pages.scene.text(line.left, line.top + 6, words, 11, bold=True, room=line.width)
