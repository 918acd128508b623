"""The cut sheet: a page for the stem, and then one for each log with its cuts in order."""

from __future__ import annotations

from collections.abc import Iterator

from lumberviz.figures.bucking import draw_bucking
from lumberviz.figures.pages import Pages
from lumberviz.figures.pictures import draw_heading, tally_table, title_of
from lumberviz.figures.scene import Scene
from lumberviz.figures.section import draw_section
from lumberviz.figures.style import Style
from lumberviz.figures.tables import Row, Table
from lumberviz.model.instructions import how_to_read, instructions
from lumberviz.model.plan import Plan
from lumberviz.model.reports import about_log, about_plan, log_rows, rules_line, totals


def cut_sheet(plan: Plan, style: Style, paper: str) -> Iterator[Scene]:
    """Its pages, one by one."""
    units, title = style.units, title_of(plan)
    pages = Pages(title, style, paper)
    lines = about_plan(plan, units), rules_line(plan, units), plan.note
    room = draw_heading(pages.scene, pages.room, title, plan.value, *lines)
    side, pages.room = room.split_top(140, 10)
    draw_bucking(pages.scene, side, plan)
    if plan.logs:
        header, *rows = log_rows(plan, units)
        yield from pages.flow(
            Table(header, "w" + "r" * (len(header) - 1), [*map(Row, rows)]), "Logs"
        )
        yield from pages.flow(tally_table(plan, plan.boards, style), "Tally")
    figures = [Row(pair) for pair in totals(plan, units)]
    yield from pages.flow(Table(["Totals", ""], "wr", figures), "Totals")
    for number, log in enumerate(plan.logs, 1):
        yield pages.scene
        pages.turn()
        heading = f"Log {number} of {len(plan.logs)}"
        room = draw_heading(
            pages.scene, pages.room, heading, log.value, about_log(plan, log, units)
        )
        picture, room = room.split_top(330 if len(log.boards) < 45 else 480, 4)
        draw_section(pages.scene, picture, plan, log, for_sawing=True)
        pages.room = pages.scene.paragraph(room, how_to_read(plan, units), 8).inset(0, 6)
        steps = []
        for line in instructions(plan, log, units):
            steps += [Row([line.before])] if line.before else []
            steps.append(Row([str(line.step.number), line.setting, line.text]))
        table = Table(["Cut", f"Set, {units.across}", ""], "lrw", steps)
        yield from pages.flow(table, heading, columns=2)
    yield pages.scene
