"""A sawyer's own pattern as it is being drawn: saw lines to grip, and faults with their reasons."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.figures.ends import EndView
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.label_layout import callouts
from lumberviz.figures.scene.shapes import CENTRE, RIGHT, Box, Frame, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.section import draw_pattern, pattern_keys
from lumberviz.figures.thicknesses import Span, draw_brackets, uncrowded
from lumberviz.model import outline
from lumberviz.model.patterns.drawn_lines import Line, lines_of, pieces
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.own_plan import remarks, why_it_wins
from lumberviz.model.patterns.pattern import Fault
from lumberviz.model.pins import BoardPin
from lumberviz.model.plan import Plan
from lumberviz.model.steps import steps_of
from lumberviz.model.units import counted

_ROWS, _ROW, _GRIP = 2, 12.0, 3.5
# In points. From this width on, the warning fits beside the value, and reasons in two columns.
_WIDE = 460
_HINT = "Drag a saw line, a board or the wood, or use Space and the arrows. Right-click for more."
_EMPTY = "Drag a product into the log, or double-click for a saw line."


class Whole(NamedTuple):
    """The grip of the whole pattern."""


def draw_drawing(
    scene: Scene,
    box: Box,
    plan: Plan,
    laid: Laid,
    headline: str,
    chosen: Line | BoardPin | None = None,
) -> Frame:
    """The log keeps its place and size, whatever is drawn on it."""
    inks, log, faults = scene.inks, laid.log, laid.faults
    warning = f"{counted(len(faults), 'piece')} cannot be sawn" if faults else ""
    scene.text(box.left, box.top + 8, headline, 12, bold=True, room=box.width)
    under = 14 * (box.width < _WIDE)
    scene.text(box.right, box.top + 8 + under, warning, 9, inks.alarm, RIGHT, room=box.width)
    box = box.inset(0, 16 + under)
    box, foot = box.split_top(box.height - _ROWS * _ROW)
    view = EndView(plan, log)
    keys = [Key("saw line", (inks.paper,), inks.accent, "dot"), *pattern_keys(scene, view)]
    box = draw_legend(scene, box, keys, Palette.of((), scene.style), ())
    ends = [log.start, log.end] if plan.rules.short_boards or plan.wood.sweep > 1 else []
    shapes = [outline.common(plan.stem, log), *(outline.section(plan.wood, log, z) for z in ends)]
    points = np.concatenate(shapes)
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    frame = Frame.to_scale(box.inset(40, 18, 18, 28), (left, right), (bottom, top))
    around = frame.box(left, bottom, right - left, top - bottom).padded(-7)
    draw_pattern(scene, frame, view, steps_of(plan, log) if log.boards else ())
    reasons = list(dict.fromkeys(fault.reason for fault in faults))
    room = box.inset(0, 6, 0, 2)
    _draw_faults(scene, frame, room, faults, reasons)
    _draw_lines(scene, frame, around, laid, plan.rules.kerf, chosen)
    _draw_sizes(scene, frame, around, laid)
    if isinstance(chosen, BoardPin):
        place = _kept_in(frame.box(*chosen[2:]), room)
        scene.rect(place, None, inks.paper, 3.5)
        scene.rect(place, None, inks.accent, 2)
    if laid.pattern.strips:
        _draw_grip(scene, around.left - 6, around.top + 2)
    _draw_foot(scene, foot, laid, reasons, why_it_wins(plan, log))
    return frame


def _kept_in(place: Box, room: Box) -> Box:
    """Cut off at the top and the bottom of the room, but never so far that no badge fits."""
    top = min(max(place.top, room.top), room.bottom - min(place.height, _ROW))
    bottom = max(min(place.bottom, room.bottom), room.top + min(place.height, _ROW))
    return place._replace(top=top, bottom=bottom)


def _draw_faults(
    scene: Scene, frame: Frame, room: Box, faults: Sequence[Fault], reasons: list[str]
) -> None:
    inks, places = scene.inks, [_kept_in(frame.box(*fault.place), room) for fault in faults]
    corners = [place.corners for place in places]
    scene.shapes(corners, inks.paper + "90", inks.alarm, 1.4)
    crosses = [[own[i], own[i + 2]] for own in corners for i in (0, 1)]
    scene.lines(crosses, inks.alarm, 0.7)
    scene.spots += zip(places, faults, strict=True)
    marked: list[Box] = []
    for place, fault in zip(places, faults, strict=True):
        badge = Box(*place.middle, *place.middle).padded(-11)
        if not any(other.holds(*place.middle) for other in marked):
            marked.append(badge)
            _draw_badge(scene, *place.middle, reasons.index(fault.reason) + 1)


def _draw_badge(scene: Scene, x: float, y: float, number: int) -> None:
    scene.dots([(x, y)], 5.5, scene.inks.alarm)
    scene.text(x, y, str(number), 7.5, scene.inks.paper, CENTRE, bold=True)


def _draw_lines(
    scene: Scene, frame: Frame, around: Box, laid: Laid, kerf: float, chosen: object
) -> None:
    inks, strips = scene.inks, laid.pattern.in_place
    drawn, grips = {}, []
    for line in lines_of(laid.pattern, kerf):
        if line.cant is None:
            x = frame.x(line.at)
            one, other = (x, around.top - 5), (x, around.bottom)
        else:
            cant, y = strips[line.cant], frame.y(line.at)
            one, other = (frame.x(cant.x), y), (frame.x(cant.x + cant.dx), y)
        grip = one if line.cant is None else (min(one[0] + 11, other[0]), y)
        drawn[line] = [one, other]
        grips.append(grip)
        scene.spots.append((Box(*one, *other).padded(-2.5), line))
        scene.spots.append((Box(*grip, *grip).padded(-_GRIP - 2), line))
    scene.lines(list(drawn.values()), inks.accent, 0.7)
    scene.lines([ends for line, ends in drawn.items() if line == chosen], inks.accent, 2.5)
    scene.dots(grips, _GRIP, inks.paper, inks.accent)


def _draw_sizes(scene: Scene, frame: Frame, around: Box, laid: Laid) -> None:
    """Thicknesses under the pieces, and those of the first cant's layers at the left."""
    bare, soft, pattern = scene.units.bare, scene.inks.soft, laid.pattern
    spans = [Span.between(frame.x(x), frame.x(x + dx), bare(dx)) for x, dx in pieces(pattern)]
    spans = uncrowded((span for span in spans if 0 < span.middle < scene.width), "bottom", 8)
    draw_brackets(scene, "bottom", around.bottom + 2, (span for span in spans if span.pieces > 1))
    across = [span.note for span in spans]
    callouts(scene, "bottom", around.bottom, (4, scene.width - 4), across, 8, colour=soft)
    cants = (pieces(pattern, i) for i, strip in enumerate(pattern.strips) if strip.cant)
    up = [(frame.y(low + size / 2), bare(size)) for low, size in next(filter(None, cants), [])]
    up = sorted(note for note in up if around.top < note[0] < around.bottom)
    callouts(scene, "left", around.left, (around.top + 12, around.bottom), up, 8, colour=soft)


def _draw_grip(scene: Scene, x: float, y: float) -> None:
    scene.dots([(x, y)], 9, scene.inks.paper, scene.inks.accent)
    ways = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
    scene.lines([[(x, y), (x, y) + 4 * way] for way in ways], scene.inks.accent, 1)
    heads = [np.add((x, y), [7 * w, 4 * w + 2.4 * w[::-1], 4 * w - 2.4 * w[::-1]]) for w in ways]
    scene.shapes(heads, scene.inks.accent)
    scene.spots.append((Box(x, y, x, y).padded(-10), Whole()))


def _draw_foot(scene: Scene, box: Box, laid: Laid, reasons: list[str], wins: str) -> None:
    if not reasons:
        hint = _HINT if laid.pattern.strips else _EMPTY
        words = " ".join([wins, *remarks([laid])]).strip()
        scene.paragraph(box, words or hint, 8.5, scene.inks.soft, CENTRE)
    columns = 2 if box.width >= _WIDE and len(reasons) > _ROWS else 1
    shown, width = reasons[: columns * _ROWS], box.width / columns
    for number, reason in enumerate(shown, 1):
        column, row = divmod(number - 1, _ROWS)
        x, y = box.left + column * width, box.top + _ROW * (row + 0.5)
        _draw_badge(scene, x + 6, y, number)
        text = reason + "; point at others" * (number == len(shown) < len(reasons))
        scene.text(x + 16, y, text, 8.5, scene.inks.alarm, room=width - 20)
