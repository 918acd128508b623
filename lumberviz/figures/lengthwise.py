"""One log from the side and from above, and one of its flitches laid flat."""

import math
from collections.abc import Sequence

import numpy as np

from lumberviz.figures.ends import EndView, draw_boards
from lumberviz.figures.grain import Grain
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.pictures import draw_heading, log_title
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.label_layout import callouts
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.sides import colours, draw_flat, draw_side
from lumberviz.model import outline
from lumberviz.model.errors import InputError
from lumberviz.model.lengthwise import Flat, Lengthwise, silhouette
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps.parts import is_cant
from lumberviz.model.units import counted, decimal
from lumberviz.reports.summaries import about_log, with_feet

_CAPTION, _GAP, _TAPE = 14, 6, 20
_SMALL = 7.5


def middle_flitch(log: Log) -> int:
    """The index of the flitch that lies nearest to the saw line."""
    away = [max(flitch.x, -flitch.x - flitch.dx) for flitch in log.flitches]
    return away.index(min(away))


def lengthwise_picture(plan: Plan, log: Log, flitch: int | None = None) -> Picture:
    """The lengthwise view, with a heading."""

    def draw(scene: Scene, box: Box) -> None:
        name, about = log_title(plan, log), about_log(plan, log, scene.units)
        box = draw_heading(scene, box, with_feet(name, log, scene.units), log.value, about)
        draw_lengthwise(scene, box, plan, log, flitch)

    return Picture("lengthwise", (820, 600), draw)


def draw_lengthwise(
    scene: Scene, box: Box, plan: Plan, log: Log, flitch: int | None = None
) -> None:
    """Draw the three views at one scale, with the butt at the left. Boards are spots.

    `flitch` is an index into the log's flitches, by default the middle one.
    """
    index, count = middle_flitch(log) if flitch is None else flitch, len(log.flitches)
    if not 0 <= index < count:
        raise InputError(f"there is no flitch {index}; this log's are 0 to {count - 1}")
    shapes, inks = Lengthwise(plan, log), scene.inks
    palette, flats = Palette.of(plan.products, scene.style), shapes.flats(log.flitches[index])
    barks = [silhouette(plan.stem, log, axis) for axis in (1, 0)]
    edges = [shapes.widest(flat.box, flat.axis) for flat in flats]
    ranges = [_range(parts) for parts in ([barks[0]], [barks[1]], *edges)]
    across = sum(high - low for low, high in ranges)

    grain = Grain(plan.wood, log) if scene.style.grained else None
    products = (board.product for board in log.boards)
    view, keys = EndView(plan, log) if box.width > 420 else None, _keys(scene, plan, log, flats)
    keys += [key for key in view.keys(scene) if key.dashed] if view else []
    box = draw_legend(scene, box, keys, palette, products)
    small = max(_SMALL, least_type(scene))
    lines = len(wrapped(_scale(88.5), box.width / small))
    box, key = box.split_top(box.height - lines * LINE * small - 4, 3)
    spare = box.height - 3 * _CAPTION - len(ranges) * _GAP - _TAPE * scene.style.dimensions
    if spare < 30 or box.width < 60:
        scene.notice(box, "There is no room for the picture.")
        return
    end = min(box.width * 0.2, box.height * 0.3) if view else 0
    body = box.inset(2, 0, end + 14 if end else 2)
    along = body.width / log.length
    shortened = _round_down(spare / across / along)
    along = min(along, spare / across)
    scale, x0 = along * shortened, body.left - log.start * along
    gap = _GAP + min((spare - across * scale) / len(ranges), 14)

    captions = ["From the side", "From above", _about_flitch(scene, plan, log, index, flats)]
    frames, y = [], body.top
    for place, (low, high) in enumerate(ranges):
        if place < len(captions):
            scene.text(body.left, y + 5, captions[place], 8.5, bold=True, room=body.width)
            y += _CAPTION
        frames.append(Frame(x0, y + high * scale, along, scale))
        y += (high - low) * scale + gap
    for frame, bark, axis in zip(frames, barks, (1, 0), strict=False):
        draw_side(scene, frame, shapes, bark, axis, palette, grain)
    for frame, flat, edge in zip(frames[2:], flats, edges, strict=True):
        draw_flat(scene, frame, shapes, flat, edge, palette, grain)
    y += 5 - gap
    if scene.style.dimensions:
        _draw_tape(scene, frames[0], box, y, log, log.flitches[index].boards)
        y += _TAPE
    scene.paragraph(key, _scale(shortened), _SMALL, inks.soft)
    if view:
        top = frames[2].y(ranges[2][1]) - _CAPTION
        aside = Box(box.right - end, top, box.right, min(top + end + _CAPTION, y - _TAPE))
        aside = aside._replace(top=min(top, aside.bottom - end * 0.7 - _CAPTION))
        # A low picture leaves room at its right, where the end can be large.
        used = max(along * log.length, width_of(captions[2], True) * 8.5)
        left = body.left + used + 24
        if (side := min(box.right - left, y - body.top - _CAPTION)) > 1.5 * end:
            aside = Box(left, body.top, left + side, body.top + side + _CAPTION)
        _draw_end(scene, aside, view, flats, palette)


def _range(parts: Sequence[Floats]) -> tuple[float, float]:
    across = np.concatenate(parts)[:, 1] if parts else np.zeros(1)
    return float(across.min()), float(across.max())


def _round_down(times: float) -> float:
    """A factor that is easy to read, and at least 1."""
    step = 0.1 if times < 3 else 0.5 if times < 10 else 1
    return max(math.floor(times / step) * step, 1)


def _scale(shortened: float) -> str:
    scale = f"Lengths are shortened {decimal(shortened, 1)} times" if shortened > 1 else "To scale"
    return f"{scale}, with the butt at the left."


def _keys(scene: Scene, plan: Plan, log: Log, flats: Sequence[Flat]) -> list[Key]:
    inks, (wood, bark, wane) = scene.inks, colours(scene)
    keys = [Key("offcuts", (wood,), bark), Key("wane", (wane,), bark)]
    keys += [Key("bark", (bark,))] * (plan.wood is not plan.stem)
    keys += [Key("cut", (), inks.alarm, "line", dashed=True)] * any(flat.cuts for flat in flats)
    hidden = len(log.boards) > 1 and not scene.style.grained
    return keys + [Key("board behind", (), inks.rule, "line")] * hidden


def _about_flitch(scene: Scene, plan: Plan, log: Log, index: int, flats: Sequence[Flat]) -> str:
    flitch = log.flitches[index]
    name = f"Flitch {index + 1} of {len(log.flitches)}, laid flat"
    if flitch.shoulder is not None:
        return f"{name}: {counted(len(flats), 'piece')} off face 2"
    cants = [own for own in log.flitches if is_cant(own, plan.rules)]
    cant = ("a cant, " if cants[1:] else "the cant, ") * (flitch in cants)
    return f"{name}: {cant}{scene.units.size(flitch.dx)} thick"


def _draw_tape(
    scene: Scene, frame: Frame, box: Box, y: float, log: Log, boards: Sequence[Board]
) -> None:
    """Distances from the butt: of the log's ends, and of as many boards' ends as can be read."""
    ends = [log.start, log.end, *sorted({z for b in boards for z in (b.start, b.end)})]
    marks: dict[str, float] = {}
    room = box.width
    for z in ends:
        text = scene.units.length(z - log.start)
        if text not in marks and (room := room - (width_of(text) + 1) * _SMALL) > 0:
            marks[text] = frame.x(z)
    scene.lines([[(frame.x(log.start), y), (frame.x(log.end), y)]], scene.inks.soft, 0.5)
    notes = [(x, text) for text, x in marks.items()]
    callouts(scene, "bottom", y, (box.left, box.right), notes, _SMALL, colour=scene.inks.soft)


def _draw_end(
    scene: Scene, box: Box, view: EndView, flats: Sequence[Flat], palette: Palette
) -> None:
    """The log from its top, to show where the flitch comes from."""
    inks = scene.inks
    scene.text(box.middle[0], box.top + 5, "Where it lies", 8.5, None, CENTRE, bold=True)
    frame = Frame.to_scale(box.inset(0, _CAPTION).padded(2), view.xs, view.ys)
    view.draw_wood(scene, frame, every=3)
    draw_boards(scene, frame, view, view.log.boards, palette, 0.3)
    parts = (outline.clipped(view.widest, *flat.box) for flat in flats)
    scene.shapes([frame.points(part) for part in parts if len(part)], None, inks.alarm, 1.6)
