"""The pictures of a plan, each with its heading."""

import math
from collections.abc import Collection
from dataclasses import replace

from lumberviz.figures.bucking import draw_bucking
from lumberviz.figures.logs import draw_logs
from lumberviz.figures.scene.fonts import LINE, wrapped
from lumberviz.figures.scene.shapes import RIGHT, Box, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW as NARROW
from lumberviz.figures.scene.sheet import TABLE_ROW, Sheet, leave_out
from lumberviz.figures.scene.style import Palette, Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.section import draw_section
from lumberviz.model.plan import Log, Plan, tally
from lumberviz.reports.summaries import (
    about_log,
    about_plan,
    log_name,
    ring_spans,
    rules_line,
    size_of,
    tree_title,
)
from lumberviz.reports.unpriced import unpriced_plan

_BRIEF = "Length", "Rings", "Bd ft", "m³"
_LEGIBLE = 7.5


def draw_heading(
    scene: Scene,
    box: Box,
    title: str,
    value: float,
    *lines: str,
    shared: bool = False,
    whole: bool = False,
    caption: str = "",
) -> Box:
    """A title with a value at its right, a caption and small print. Return the room below.

    A title that is too long is cut short, unless it is wanted `whole` or is on a sheet. There it
    gives way to the user's own title, unless the sheet is `shared` with other headings.
    """
    whole = whole or isinstance(scene, Sheet)
    if isinstance(scene, Sheet) and scene.title and not shared:
        title, scene.title = scene.title, ""
    size, small = (10, 7) if scene.width < NARROW else (14, 8.5)
    money = scene.style.money(value)
    room, middle = box.width * (0.66 if money else 1), size / 2 + 1
    scene.text(
        box.right, box.top + middle, money, size, None, RIGHT, bold=True, room=box.width * 0.32
    )
    for line in wrapped(title, room / size, True, whole) if whole else [title]:
        scene.text(box.left, box.top + middle, line, size, bold=True, room=room)
        box = box.inset(0, LINE * size)
    box = box.inset(0, (1.5 - LINE) * size)
    if caption:
        for line in wrapped(caption, box.width / 9.5, whole=True):
            scene.text(box.left, box.top + LINE * 9.5 / 2, line, 9.5)
            box = box.inset(0, LINE * 9.5)
        box = box.inset(0, 4)
    for line in lines:
        box = scene.paragraph(box, line, small, scene.inks.soft)
    return box.inset(0, 8)


def rules_of(plan: Plan, style: Style) -> str:
    """The mill and the rules, less those that are prices if prices are hidden."""
    return rules_line(plan if style.prices else unpriced_plan(plan), style.units)


def tally_table(plan: Plan, style: Style, without: Collection[str] = ()) -> Table:
    """A plan's boards counted by product, with their total, and `without` some columns."""
    units, palette, lines = style.units, Palette.of(plan.products, style), tally(plan.boards)
    rings, boards = ring_spans(plan), plan.boards
    feet = [*(line.board_feet for line in lines), sum(board.board_feet for board in boards)]
    volumes = [*(line.volume for line in lines), plan.lumber_volume]
    values = [*(line.value for line in lines), sum(board.value for board in boards)]
    columns = {
        "Product": [*(line.product.name for line in lines), "All boards"],
        "Size": [*(size_of(line.product, units) for line in lines), ""],
        "Length": [*(units.length(line.product.length) for line in lines), ""],
        "Rings": [*(rings[line.product] for line in lines), ""] if rings else [],
        "No.": [*(str(line.pieces) for line in lines), str(len(boards))],
        "Bd ft": [f"{own:,.1f}" for own in feet if units.imperial],
        "m³": [units.volume(own).removesuffix(" m³") for own in volumes if not units.imperial],
        "Value": [units.money(own) for own in values if style.prices],
    }
    columns = {name: cells for name, cells in columns.items() if cells and name not in without}
    looks = [*(palette(line.product) for line in lines), None]
    rows = [Row(row, look, not look) for look, *row in zip(looks, *columns.values(), strict=True)]
    header = [f"Size, {units.across}" if name == "Size" else name for name in columns]
    return Table(header, "w" + "r" * (len(header) - 1), rows)


def _narrow_tally(plan: Plan, style: Style, without: Collection[str] = ()) -> Table:
    products = {board.product for board in plan.boards}
    sizes = {(size_of(product, style.units), product.length) for product in products}
    return tally_table(
        plan, style, ["Product" if len(sizes) == len(products) else "Value", *without]
    )


def draw_tally(scene: Scene, box: Box, plan: Plan) -> None:
    """A plan's tally in a narrow box. Names give way to sizes, unless sizes repeat."""
    _narrow_tally(plan, scene.style).draw_most(scene, box)


def _draw_tally_aside(scene: Scene, box: Box, plan: Plan) -> Box:
    """Return the room at its left. On a small screen it drops its volumes, and widens."""
    tables = [_narrow_tally(plan, scene.style, without) for without in ((), ("Bd ft", "m³"))]
    for share, table in ((share, table) for share in (0.64, 0.57, 0.5) for table in tables):
        rest, aside = box.split_left(box.width * share, 12)
        if table.size_in(aside.width) >= _LEGIBLE or isinstance(scene, Sheet):
            break
    table.draw_most(scene, aside)
    return rest


def title_of(plan: Plan) -> str:
    """The stem's name, as a heading."""
    return tree_title(plan.stem.name)


def log_title(plan: Plan, log: Log) -> str:
    """Which of a plan's logs this is, as a heading."""
    if plan.rules.single_log or log not in plan.logs:
        return title_of(plan)
    return log_name(plan, plan.logs.index(log))


def tally_height(plan: Plan) -> float:
    """The room that a plan's tally wants."""
    return 40 + 15 * (min(len(tally(plan.boards)), 60) + 1)


def sheet_picture(plan: Plan) -> Picture:
    """The whole plan on one sheet: the stem, every log and the tally."""
    if plan.rules.single_log and plan.logs:
        return section_picture(plan, 0)
    columns = min(len(plan.logs), 5 if len(plan.logs) <= 20 else 8) or 1
    cards = min(math.ceil(len(plan.logs) / columns) * (min(780 / columns, 250) + 36), 1400)
    listed = tally_height(plan)

    def draw(scene: Scene, box: Box) -> None:
        units, narrow = scene.units, scene.width < NARROW
        box = box if narrow else box.padded(10)
        lines = about_plan(plan, units), rules_of(plan, scene.style), plan.note
        box = draw_heading(scene, box, title_of(plan), plan.value, *lines)
        # Where there is little room, as on a slide, the pictures get all of it.
        with_tally = bool(plan.logs) and box.height > 0.65 * (170 + cards + listed)
        share = min(box.height / (170 + cards + listed * with_tally), max(box.width / 800, 1.3))
        heights = 160 * share, cards * share
        if narrow:
            with_tally = bool(plan.logs) and box.height > 190 + listed * 0.8
            heights = 110, box.height - 130 - (listed * 0.8 - 10) * with_tally
        side, box = box.split_top(heights[0], 10)
        draw_bucking(scene, side, plan)
        ends, box = box.split_top(heights[1], 10)
        draw_logs(scene, ends, plan)
        if with_tally:
            table = tally_table(plan, scene.style, _BRIEF * narrow)
            (table._replace(size=7) if narrow else table).draw_most(scene, box)
        elif plan.logs:
            leave_out(scene, TABLE_ROW, len(tally(plan.boards)))

    return Picture("plan", (820, 280 + cards + listed), draw)


def section_picture(plan: Plan, index: int, title: str = "") -> Picture:
    """One log, with the tally of its boards."""
    log = plan.logs[index]

    def draw(scene: Scene, box: Box) -> None:
        lines = about_log(plan, log, scene.units), rules_of(plan, scene.style)
        key = " The outer numbers are the cuts in order, and the sizes that come off."
        box = draw_heading(
            scene,
            box if scene.width < NARROW else box.padded(6),
            title or log_title(plan, log),
            log.value,
            lines[0],
            lines[1] + key * scene.style.dimensions,
        )
        if scene.style.labels and box.width > 1.25 * box.height:
            box = _draw_tally_aside(scene, box, replace(plan, logs=(log,)))
        draw_section(scene, box, plan, log)

    return Picture(f"log-{index + 1}", (780, 560), draw)


def bucking_picture(plan: Plan) -> Picture:
    """The stem from the side."""

    def draw(scene: Scene, box: Box) -> None:
        name, about = title_of(plan), about_plan(plan, scene.units)
        box = draw_heading(scene, box, name, plan.value, about)
        draw_bucking(scene, box, plan)

    return Picture("bucking", (820, 250), draw)


def logs_picture(plan: Plan) -> Picture:
    """All the logs side by side."""
    rows = min(math.ceil(len(plan.logs) / 5), 6) or 1

    return Picture("logs", (820, 20 + 200 * rows), lambda scene, box: draw_logs(scene, box, plan))
