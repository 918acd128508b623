"""Plans side by side, each with one log large and all its logs small."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lumberviz.figures.logs import Card, draw_cards
from lumberviz.figures.scene.fonts import LINE, wrapped
from lumberviz.figures.scene.shapes import RIGHT, Box, Picture, Scene
from lumberviz.figures.section import EndView
from lumberviz.model.plan import Plan
from lumberviz.model.units import counted
from lumberviz.reports.summaries import log_name, rules_line, worth

_GAP, _CAPTION, _SMALL = 8.0, 20.0, 8.0


class Compared(NamedTuple):
    """The spot of a log: the name of its plan, and its place there."""

    name: str
    log: int


def comparison_picture(
    plans: Mapping[str, Plan], against: str, notes: Mapping[str, str] | None = None, large: int = 0
) -> Picture:
    """Plans with their difference from the one called `against`, and log `large` at one scale.

    If there are `notes`, they take the place of the plans' rules.
    """
    chosen = {name: min(large, len(plan.logs) - 1) for name, plan in plans.items() if plan.logs}
    views = {name: EndView(plans[name], plans[name].logs[i]) for name, i in chosen.items()}
    reach = {name: max(map(abs, (*view.xs, *view.ys))) for name, view in views.items()}

    def draw(scene: Scene, box: Box) -> None:
        cells = dict(zip(plans, _cells(box, len(plans)), strict=True))
        small_print = {
            name: rules_line(plan, scene.units) if notes is None else notes.get(name, "")
            for name, plan in plans.items()
        }
        width = cells[against].width - 12
        lines = min(max(len(wrapped(t, width / _SMALL)) for t in small_print.values()), 3)
        for name, cell in cells.items():
            plan, inks = plans[name], scene.inks
            scene.rect(cell, inks.paper, inks.accent if name == against else inks.rule, 0.8)
            base = None if name == against else plans[against].value
            rest = _draw_heading(scene, cell.padded(6), name, plan, base)
            words, rest = rest.split_top(lines * LINE * _SMALL + 0.1, 2)
            scene.paragraph(words, small_print[name], _SMALL, inks.soft)
            if name not in chosen:
                scene.notice(rest, "Nothing can be sawn.")
                continue
            scene.spots.append((cell, Compared(name, chosen[name])))
            _draw_logs(scene, rest, name, plan, chosen[name], reach[name] / max(reach.values()))

    return Picture("comparison", (820, 480 if len(plans) < 3 else 680), draw)


def _cells(box: Box, count: int) -> list[Box]:
    """The grid in which logs come out largest."""

    def size(columns: int) -> tuple[float, float]:
        return (box.width + _GAP) / columns, (box.height + _GAP) / math.ceil(count / columns)

    columns = max(range(1, count + 1), key=lambda n: min(size(n)[0], size(n)[1] * 0.8 - 60))
    width, height = size(columns)
    corners = [
        (i % columns * width + box.left, i // columns * height + box.top) for i in range(count)
    ]
    return [Box(x, y, x + width - _GAP, y + height - _GAP) for x, y in corners]


def _draw_heading(scene: Scene, box: Box, name: str, plan: Plan, base: float | None) -> Box:
    units, inks, half = scene.units, scene.inks, box.width / 2 - 2
    scene.text(box.left, box.top + 6, name, 10, bold=True, room=box.width)
    value = units.money(plan.value)
    scene.text(box.left, box.top + 20, value, 10, inks.accent, bold=True, room=half * 0.8)
    if base is not None:
        change = units.money(plan.value - base, signed=True)
        change += f" ({plan.value / base - 1:+.1%})".replace("-", "−") if base else ""
        scene.text(box.right, box.top + 20, change, 9, None, RIGHT, room=half * 1.2)
    counts = f"{counted(len(plan.boards), 'board')} · {plan.recovery:.1%} recovery"
    scene.text(box.left, box.top + 33, counts, _SMALL, inks.soft, room=box.width)
    return box.inset(0, 40)


def _draw_logs(scene: Scene, box: Box, name: str, plan: Plan, index: int, share: float) -> None:
    def draw(room: Box, cards: Sequence[Card], first: int, selected: int | None = None) -> None:
        start = len(scene.spots)
        draw_cards(scene, room, cards, selected)
        scene.spots[start:] = [
            (spot, Compared(name, first + thing))
            for spot, thing in scene.spots[start:]
            if isinstance(thing, int)
        ]

    if len(plan.logs) > 1 and box.height > 90:
        box, strip = box.split_top(box.height - min(box.height * 0.22, 70), 2)
        draw(strip, [Card(plan, log, [""]) for log in plan.logs], 0, index)
    log, side = plan.logs[index], min(box.width, box.height - _CAPTION)
    spare = max(box.height - _CAPTION - side * share, 0) / 2
    caption = f"{log_name(plan, index)} · {worth(log.boards, log.value, scene.units)}"
    draw(box.inset(0, spare, 0, spare + 7), [Card(plan, log, [caption])], index)
