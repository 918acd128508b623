"""Plans side by side, each with one log large and all its logs small."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from lumberviz.figures.ends import EndView, draw_boards
from lumberviz.figures.legend import draw_legend
from lumberviz.figures.logs import Card, draw_cards
from lumberviz.figures.pictures import rules_of
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import Palette, mixed
from lumberviz.model.plan import Plan
from lumberviz.model.rules import RULES
from lumberviz.model.units import counted
from lumberviz.reports.summaries import in_board_feet, log_name, with_feet

_GAP, _CAPTION, _SMALL = 8.0, 12.0, 8.0
# In a card that is narrower, in points, each figure has a line to itself.
_WIDE = 115
# The least widths and heights of a card, upright and low, in which no name or figure is cut short.
_LEAST = (100, 120), (136, 100)
# With more height than this for its logs, a card shows them all in a strip.
_STRIP_FROM = 90

METHOD_NAMES = {name: label.partition(" (")[0] for name, label in RULES["method"].choices.items()}
METHOD_NAMES["fixed"] = "Fixed spacing"
METHOD_NOTES = {METHOD_NAMES["fixed"]: "All flitches of one thickness."}


class Compared(NamedTuple):
    """The spot of a log: the name of its plan, and its place there."""

    name: str
    log: int


def methods_picture(plans: Mapping[str, Plan], method: str) -> Picture:
    """A plan for each sawing method and for fixed spacing, against that of one `method`."""
    named = {METHOD_NAMES[key]: own for key, own in plans.items()}
    return comparison_picture(named, METHOD_NAMES[method], METHOD_NOTES)


def comparison_picture(
    plans: Mapping[str, Plan],
    against: str,
    notes: Mapping[str, str] | None = None,
    large: int = 0,
    places: Sequence[str] = (),
) -> Picture:
    """Plans with their difference from the one called `against`, and log `large` at one scale.

    If there are `notes`, they take the place of the plans' rules. `places` names every card, while
    some plans are still to come.
    """
    names = list(places or plans)
    chosen = {name: min(large, len(plan.logs) - 1) for name, plan in plans.items() if plan.logs}
    views = {name: EndView(plans[name], plans[name].logs[i]) for name, i in chosen.items()}
    reach = {name: _reach(view) for name, view in views.items()}
    shares = {name: own / max(reach.values()) for name, own in reach.items()}

    def draw(scene: Scene, box: Box) -> None:
        style, boards = scene.style, (board for plan in plans.values() for board in plan.boards)
        keys = dict.fromkeys(key for view in views.values() for key in view.keys(scene))
        # Plans that are priced from different lists give their products different colours.
        alike = all(plan.products == plans[against].products for plan in plans.values())
        palette = Palette.of(plans[against].products, style)
        products = [board.product for board in boards if alike]
        box = draw_legend(scene, box, list(keys), palette, products, rows=1)
        scene.style = replace(style, legend=style.legend and not alike)
        small = max(_SMALL, least_type(scene))
        cells = dict(zip(names, _cells(box, len(names), small / _SMALL), strict=True))
        small_print = {
            name: rules_of(plan, style) if notes is None else notes.get(name, "")
            for name, plan in plans.items()
        }
        captions = {name: _caption(scene, plans[name], index) for name, index in chosen.items()}
        width = cells[against].width - 12
        lines = min(max(len(wrapped(t, width / small)) for t in small_print.values()), 3)
        for name, cell in cells.items():
            plan, inks = plans.get(name), scene.inks
            scene.rect(cell, inks.paper, inks.accent if name == against else inks.rule, 0.8)
            if plan is None:
                inner = cell.padded(6)
                scene.text(inner.left, inner.top + 6, name, 10, bold=True, room=inner.width)
                scene.notice(inner.inset(0, 14), "Solving…")
                continue
            base = None if name == against else plans[against].value
            rest = _draw_heading(scene, cell.padded(6), name, plan, base)
            if name in chosen and _goes_beside(rest, lines, small, captions, small_print):
                scene.spots.append((cell, Compared(name, chosen[name])))
                _draw_beside(
                    scene, rest, small_print[name], captions[name], views[name], shares[name]
                )
                continue
            words, rest = rest.split_top(lines * LINE * small + 0.1, 2)
            scene.paragraph(words, small_print[name], small, inks.soft)
            if name not in chosen:
                scene.notice(rest, "Nothing can be sawn.")
                continue
            scene.spots.append((cell, Compared(name, chosen[name])))
            _draw_logs(scene, rest, name, plan, chosen[name], captions[name], shares[name])
        scene.style = style

    return Picture("comparison", (820, 480 if len(names) < 3 else 680), draw)


def _cells(box: Box, count: int, larger: float) -> list[Box]:
    """The grid in which logs come out largest, of those in which the words have room.

    The small print is so many times `larger` than usual.
    """

    def size(columns: int) -> tuple[float, float]:
        return (box.width + _GAP) / columns, (box.height + _GAP) / math.ceil(count / columns)

    def merit(columns: int) -> tuple[bool, float]:
        width, height = size(columns)
        roomy = any(width >= across * larger and height >= down for across, down in _LEAST)
        return roomy, min(width - 20, height * 0.8 - 70)

    columns = max(range(1, count + 1), key=merit)
    width, height = size(columns)
    corners = [
        (i % columns * width + box.left, i // columns * height + box.top) for i in range(count)
    ]
    return [Box(x, y, x + width - _GAP, y + height - _GAP) for x, y in corners]


def _draw_heading(scene: Scene, box: Box, name: str, plan: Plan, base: float | None) -> Box:
    money, inks = scene.style.money, scene.inks
    scene.text(box.left, box.top + 6, name, 10, bold=True, room=box.width)
    value, change = money(plan.value), ""
    if base is not None:
        change = money(plan.value - base, signed=True)
        share = f"{plan.value / base - 1:+.1%}".replace("-", "−") if base else ""
        change = f"{change} ({share})" if change and share else change or share
        change = "the same" if math.isclose(plan.value, base) else change
    inches = scene.units.imperial
    amount = in_board_feet(plan.boards) if inches else counted(len(plan.boards), "board")
    counts = [amount, f"{plan.recovery:.1%} recovery"]
    wide, y = box.width > _WIDE * max(least_type(scene) / _SMALL, 1), box.top + 20
    scene.text(
        box.left, y, value, 10, inks.accent, bold=True, room=box.width * (0.4 if wide else 1)
    )
    if wide:
        scene.text(box.right, y, change, 9, None, RIGHT, room=box.width * 0.58)
    else:
        y += 12
        scene.text(box.left, y, change, 9, room=box.width)
    for line in [" · ".join(counts)] if wide else counts:
        y += 12
        scene.text(box.left, y, line, _SMALL, inks.soft, room=box.width)
    return box.inset(0, y + 8 - box.top)


def _caption(scene: Scene, plan: Plan, index: int) -> str:
    log = plan.logs[index]
    return scene.style.priced(with_feet(log_name(plan, index), log, scene.units), log.value)


def _goes_beside(
    box: Box, lines: int, size: float, captions: Mapping[str, str], notes: Mapping[str, str]
) -> bool:
    """Whether cards are so low that logs gain by having their words beside them, and those fit.

    Above a log, the notes would take so many `lines`.
    """
    room, under = (box.width - box.height) / size, box.height - lines * LINE * size - _CAPTION
    if not 0 < box.height <= _STRIP_FROM or under > 0.75 * box.height:
        return False
    for name, caption in captions.items():
        parts, words = caption.split(" · "), notes[name].split()
        count = len(parts) + len(wrapped(notes[name], room) if words else ())
        widths = [*(width_of(part, True) for part in parts), *map(width_of, words)]
        if max(widths) > room or count * LINE * size > box.height:
            return False
    return True


def _draw_beside(
    scene: Scene, box: Box, note: str, caption: str, view: EndView, share: float
) -> None:
    """A log as high as a box, with a note and its caption at the left."""
    (words, place), size = box.split_left(box.width - box.height), max(_SMALL, least_type(scene))
    scene.paragraph(words, note, size, scene.inks.soft)
    for line, part in enumerate(reversed(caption.split(" · "))):
        scene.text(words.left, words.bottom - (line + 0.5) * LINE * size, part, size, bold=True)
    _draw_end(scene, place.middle, share * (box.height / 2 - 2) / _reach(view), view, 0.3)


def _draw_logs(
    scene: Scene, box: Box, name: str, plan: Plan, index: int, caption: str, share: float
) -> None:
    if len(plan.logs) > 1 and box.height > _STRIP_FROM:
        height = min(box.height * 0.2, box.width / len(plan.logs), 60)
        box, strip = box.split_top(box.height - height)
        _draw_strip(scene, strip, name, plan, index)
    log, side = plan.logs[index], min(box.width, box.height - _CAPTION)
    spare, start = max(box.height - _CAPTION - side * share, 0) / 2, len(scene.spots)
    draw_cards(scene, box.inset(0, spare, 0, spare), [Card(plan, log, [caption])])
    del scene.spots[start:]


def _draw_strip(scene: Scene, box: Box, name: str, plan: Plan, index: int) -> None:
    views, inks = [EndView(plan, log) for log in plan.logs], scene.inks
    side = box.height
    scale, left = 0.44 * side / max(map(_reach, views)), box.middle[0] - side * len(views) / 2
    for place, view in enumerate(views):
        cell = Box(left + place * side, box.top, left + (place + 1) * side, box.bottom)
        if place == index:
            scene.rect(cell, mixed(inks.paper, inks.accent, 0.1), inks.accent, 0.6)
        _draw_end(scene, cell.middle, scale, view, 0.2)
        scene.spots.append((cell, Compared(name, place)))


def _draw_end(
    scene: Scene, middle: tuple[float, float], scale: float, view: EndView, weight: float
) -> None:
    """A small log with no labels, and no spots of its own."""
    frame, start = Frame(*middle, scale, scale), len(scene.spots)
    view.draw_wood(scene, frame, every=3)
    palette = Palette.of(view.plan.products, scene.style)
    draw_boards(scene, frame, view, view.log.boards, palette, weight)
    del scene.spots[start:]


def _reach(view: EndView) -> float:
    return max(map(abs, (*view.xs, *view.ys)))
