"""Many logs side by side at one scale, as in the paper's Figure 7."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lumberviz.figures.demand_marks import sign_places
from lumberviz.figures.ends import EndView, draw_boards
from lumberviz.figures.legend import draw_legend
from lumberviz.figures.scene.fonts import LINE, width_of
from lumberviz.figures.scene.label_layout import label_box
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import Palette, mixed
from lumberviz.model.plan import Log, Plan
from lumberviz.reports.recovery import top_diameter

# In points. So narrow a strip stands beside a larger picture, whose legend serves for both.
_STRIP = 190


class Card(NamedTuple):
    """A log, if there is one, with the lines of its caption. `beside` it lies another plan's."""

    plan: Plan
    log: Log | None
    caption: Sequence[str]
    beside: Plan | None = None

    @property
    def views(self) -> list[EndView]:
        """Its logs, from the left."""
        first = [EndView(self.plan, self.log)] if self.log else []
        return first + ([EndView(self.beside, self.beside.logs[0])] if self.beside else [])


def draw_logs(scene: Scene, box: Box, plan: Plan, selected: int | None = None) -> None:
    """All the logs of a plan. Each is a spot that holds its index."""
    units = scene.units

    def caption(number: int, log: Log) -> list[str]:
        top, length = f"Ø {units.diameter(top_diameter(plan, log))}", units.length(log.length)
        if box.width > _STRIP:
            return [scene.style.priced(str(number), log.value), top, length]
        return list(filter(None, (f"{number} · {length}", scene.style.money(log.value), top)))

    cards = [Card(plan, log, caption(number, log)) for number, log in enumerate(plan.logs, 1)]
    draw_cards(scene, box, cards, selected)


def _shortened(captions: Sequence[Sequence[str]], room: float) -> list[Sequence[str]]:
    """The lines that fit on every card. Of a first line that is too long, the first part."""
    kept = []
    for number, texts in enumerate(zip(*captions, strict=False)):
        parts = [text.partition(" · ")[0] for text in texts]
        for own in (texts, parts):
            if all(width_of(text, not number) <= room for text in own):
                kept.append(own)
                break
    return [[line[card] for line in kept] for card in range(len(captions))]


def draw_cards(
    scene: Scene, box: Box, cards: Sequence[Card], selected: int | None = None, columns: int = 0
) -> None:
    """Cards in the grid that shows them largest, or in so many `columns`."""
    if not cards:
        return
    inks, lines = scene.inks, len(cards[0].caption)
    shown = [card.views for card in cards]
    views, abreast = [view for own in shown for view in own], max(1, *map(len, shown))
    palette = Palette.of(cards[0].plan.products, scene.style)
    keys = dict.fromkeys(key for view in views for key in view.keys(scene))
    products = (board.product for view in views for board in view.log.boards)
    if box.width > _STRIP:
        box = draw_legend(scene, box, list(keys), palette, products, rows=1)

    def diameter(columns: int) -> float:
        height = box.height / math.ceil(len(cards) / columns)
        return min(box.width / columns / abreast, height - min(lines * 10, height * 0.4))

    columns = columns or max(range(1, len(cards) + 1), key=diameter)
    height = box.height / math.ceil(len(cards) / columns)
    width = box.width / columns
    size = min(8, height * 0.4 / (LINE * lines))
    size = min(
        size, *((width - 3) / (width_of(text, True) or 1) for c in cards for text in c.caption)
    )
    captions: list[Sequence[str]] = [card.caption for card in cards]
    if size < (least := least_type(scene)):
        captions, size = _shortened(captions, (width - 3) / least), least
        lines = min(len(captions[0]), int(height * 0.5 / (LINE * least)))
    elif size < 4.5:
        lines, size = 0, 0
    reach = max((abs(end) for view in views for end in (*view.xs, *view.ys)), default=1.0)
    # Logs of one card lie closer to each other than to those of the next.
    side = max(min((width - 12 * (abreast - 1)) / abreast, height - lines * LINE * size - 2) - 8, 2)
    for index, own in enumerate(shown):
        row, column = divmod(index, columns)
        left, top = box.left + column * width, box.top + row * height
        cell = Box(left, top, left + width, top + height)
        scene.spots.append((cell, index))
        top += (height - side - lines * LINE * size - 4) / 2
        if index == selected:
            scene.rect(cell.padded(0.5), mixed(inks.paper, inks.accent, 0.1), inks.accent, 1)
        for place, view in enumerate(own):
            x = cell.middle[0] + (place - (len(own) - 1) / 2) * (side + 3)
            frame = Frame(x, top + side / 2, side / 2 / reach, side / 2 / reach)
            view.draw_wood(scene, frame, every=3)
            draw_boards(scene, frame, view, view.log.boards, palette, 0.3)
            for board in (
                view.log.boards if side * scene.magnified > 110 and scene.style.labels else ()
            ):
                text = scene.units.section(board.product.thickness, board.width)
                _, room = sign_places(scene, frame.box(*board.rectangle), board.product)
                label_box(scene, room, [text], palette(board.product), 7)
        for line, text in enumerate(captions[index][:lines]):
            y = top + side + 4 + (line + 0.5) * LINE * size
            ink = inks.soft if line else None
            scene.text(cell.middle[0], y, text, size, ink, CENTRE, bold=not line)
