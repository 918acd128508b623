"""The cut sheet: a page for the stem, and then one for each log with its cuts in order."""

from collections.abc import Iterator

from lumberviz.figures.bucking import draw_bucking
from lumberviz.figures.pictures import draw_heading, tally_table, title_of
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.section import draw_section
from lumberviz.model.plan import Plan
from lumberviz.reports.instructions import how_to_read, instructions
from lumberviz.reports.summaries import (
    about_log,
    about_plan,
    log_name,
    log_rows,
    rules_line,
    totals,
)


def cut_sheet(plan: Plan, style: Style, paper: str) -> Iterator[Scene]:
    """Its pages, one by one."""
    units, title = style.units, title_of(plan)
    pages = Pages(title, style, paper)
    lines = about_plan(plan, units), rules_line(plan, units), plan.note
    room = draw_heading(pages.scene, pages.room, title, plan.value, *lines)
    side, pages.room = room.split_top(140, 10)
    draw_bucking(pages.scene, side, plan)
    header, *rows = log_rows(plan, units)
    if rows:
        logs = Table(header, "w" + "r" * (len(header) - 1), [*map(Row, rows)])
        yield from pages.flow(logs, "Logs")
    yield from pages.flow(
        Table(["Totals", ""], "wr", [*map(Row, totals(plan, units))]), "Totals", 2
    )
    if rows:
        yield from pages.flow(tally_table(plan, plan.boards, style), "Tally")
    for index in range(len(plan.logs)):
        yield pages.scene
        pages.turn()
        yield from _log_page(pages, plan, index)
    yield pages.scene


def _log_page(pages: Pages, plan: Plan, index: int) -> Iterator[Scene]:
    scene, log, units = pages.scene, plan.logs[index], pages.scene.units
    heading = log_name(plan, index)
    room = draw_heading(scene, pages.room, heading, log.value, about_log(plan, log, units))
    rows = []
    for line in instructions(plan, log, units):
        rows += [Row([line.before])] if line.before else []
        rows.append(Row([str(line.step.number), line.setting, line.text]))
    # The largest type that leaves the pattern enough room. Too long a list runs on overleaf.
    for size in (10.5, 9.5, 8.5, 7.5):
        table = Table(["Cut", f"Set, {units.across}", ""], "lrw", rows, size)
        height = room.height - table.height(room.width / 2 - 8) / 2 - 85
        if height >= (340 if size > 8.5 else 270):
            break
    else:
        table, height = table._replace(size=8.5), 480
    picture, room = room.split_top(min(height, 480), 4)
    draw_section(scene, picture, plan, log, for_sawing=True)
    pages.room = scene.paragraph(room, how_to_read(plan, units), 8).inset(0, 6)
    yield from pages.flow(table, heading, columns=2)
