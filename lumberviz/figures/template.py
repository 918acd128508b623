"""A log's small end at full size, tiled over pages, to mark the log from."""

import math
from collections.abc import Iterator
from itertools import product

from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.pages import PAPERS
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Scene
from lumberviz.figures.scene.style import Palette, Style
from lumberviz.figures.section import EndView, draw_pattern, pattern_keys
from lumberviz.model import outline
from lumberviz.model.plan import Plan
from lumberviz.model.steps import steps_of
from lumberviz.model.units import INCH
from lumberviz.reports.summaries import as_ordered

POINTS_PER_MM = 72 / INCH


def template(plan: Plan, index: int, style: Style, paper: str) -> Iterator[Scene]:
    """Its pages, row by row. Trimmed along their frames, they meet edge to edge."""
    log, inks = plan.logs[index], style.inks
    view, steps = EndView(plan, log), steps_of(plan, log)
    small = min((log.end, log.start), key=lambda z: float(plan.wood.at(z).both_diameters.sum()))
    end = outline.section(plan.wood, log, small)
    tile = Box(0, 0, *PAPERS[paper]).inset(30, 46, 30, 74)
    width, height = ((high - low + 4) * POINTS_PER_MM for low, high in (view.xs, view.ys))
    columns, rows = math.ceil(width / tile.width), math.ceil(height / tile.height)
    for row, column in product(range(rows), range(columns)):
        scene = Scene(*PAPERS[paper], style)
        x = tile.left + (columns / 2 - column) * tile.width - sum(view.xs) / 2 * POINTS_PER_MM
        y = tile.top + (rows / 2 - row) * tile.height + sum(view.ys) / 2 * POINTS_PER_MM
        frame = Frame(x, y, POINTS_PER_MM, POINTS_PER_MM)
        draw_pattern(scene, frame, view, steps, within=tile)
        scene.shapes([frame.points(end)], None, inks.text, 1.2)
        scene.lines([[(x - 14, y), (x + 14, y)], [(x, y - 14), (x, y + 14)]], inks.text, 0.8)
        page = scene.box.padded(-1)
        for margin in (
            {"bottom": tile.top},
            {"top": tile.bottom},
            {"right": tile.left},
            {"left": tile.right},
        ):
            scene.rect(page._replace(**margin), inks.paper)
        scene.shapes([tile.corners], None, inks.soft, 0.5, dashed=True)
        place = f"row {row + 1} of {rows}, column {column + 1} of {columns}"
        title = f"Log {index + 1} at 1:1, seen from the top of the stem: {place}{as_ordered(plan)}"
        scene.text(tile.left, tile.top - 10, title, 10, bold=True, room=tile.width)
        _scale_bar(scene, tile)
        keys = [*pattern_keys(scene, view), Key("small end", (), inks.text, "ring")]
        keys.append(Key("saw line", edge=inks.text, shape="+"))
        foot, products = tile._replace(bottom=tile.bottom + 54), (b.product for b in log.boards)
        draw_legend(scene, foot, keys, Palette.of(plan.products, style), products)
        yield scene


def _scale_bar(scene: Scene, tile: Box) -> None:
    parts, size = (4, INCH) if scene.units.imperial else (10, 10.0)
    step, top, ink = size * POINTS_PER_MM, tile.bottom + 10, scene.inks.text
    for part in range(parts):
        left = tile.left + part * step
        scene.rect(Box(left, top, left + step, top + 5), None if part % 2 else ink, ink)
    right = tile.left + parts * step
    scene.text((tile.left + right) / 2, top + 14, scene.units.size(parts * size), 8, None, CENTRE)
    advice = (
        "Print at 100% and check this bar. Trim along the dashed frame. Face 1 is to the right."
    )
    scene.paragraph(Box(right + 14, top - 3, tile.right, top + 30), advice, 8, scene.inks.soft)
