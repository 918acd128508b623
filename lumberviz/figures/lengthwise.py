"""One log from the side and from above, and one of its flitches laid flat."""

import math
from collections.abc import Sequence

import numpy as np

from lumberviz.figures.pictures import draw_heading, log_title
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.label_layout import callouts, fitting_size, label_box
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette, mixed
from lumberviz.figures.section import EndView, draw_boards
from lumberviz.model import outline
from lumberviz.model.errors import InputError
from lumberviz.model.lengthwise import Flat, Lengthwise, extent, silhouette
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.units import counted, decimal
from lumberviz.reports.summaries import about_log

_CAPTION, _GAP, _TAPE = 14, 6, 20
_SMALL, _LEAST = 7.5, 6


def middle_flitch(log: Log) -> int:
    """The index of the flitch that lies nearest to the saw line."""
    away = [max(flitch.x, -flitch.x - flitch.dx) for flitch in log.flitches]
    return away.index(min(away))


def lengthwise_picture(plan: Plan, log: Log, flitch: int | None = None, title: str = "") -> Picture:
    """The lengthwise view, with a heading."""

    def draw(scene: Scene, box: Box) -> None:
        name, about = title or log_title(plan, log), about_log(plan, log, scene.units)
        box = draw_heading(scene, box, name, log.value, about, whole=bool(title))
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

    lines = len(wrapped(_key(plan, 88.5), box.width / _SMALL))
    box, key = box.split_top(box.height - lines * LINE * _SMALL - 4, 3)
    spare = box.height - 3 * _CAPTION - len(ranges) * _GAP - _TAPE * scene.style.dimensions
    if spare < 30 or box.width < 60:
        scene.notice(box, "There is no room for the picture.")
        return
    end = min(box.width * 0.2, box.height * 0.3) if box.width > 420 else 0
    body = box.inset(2, 0, end + 14 if end else 2)
    along = body.width / log.length
    shortened = _round_down(spare / across / along)
    along = min(along, spare / across)
    scale, x0 = along * shortened, body.left - log.start * along
    gap = _GAP + min((spare - across * scale) / len(ranges), 14)

    captions = ["From the side", "From above", _about_flitch(scene, log, index, flats)]
    frames, y = [], body.top
    for place, (low, high) in enumerate(ranges):
        if place < len(captions):
            scene.text(body.left, y + 5, captions[place], 8.5, bold=True, room=body.width)
            y += _CAPTION
        frames.append(Frame(x0, y + high * scale, along, scale))
        y += (high - low) * scale + gap
    for frame, bark, axis in zip(frames, barks, (1, 0), strict=False):
        _draw_log(scene, frame, shapes, bark, axis, palette)
    for frame, flat, edge in zip(frames[2:], flats, edges, strict=True):
        _draw_flat(scene, frame, shapes, flat, edge, palette)
    y += 5 - gap
    if scene.style.dimensions:
        _draw_tape(scene, frames[0], box, y, log, log.flitches[index].boards)
        y += _TAPE
    scene.paragraph(key._replace(top=min(key.top, y + 6)), _key(plan, shortened), _SMALL, inks.soft)
    if end:
        top = frames[2].y(ranges[2][1]) - _CAPTION
        aside = Box(box.right - end, top, box.right, min(top + end + _CAPTION, y - _TAPE))
        aside = aside._replace(top=min(top, aside.bottom - end * 0.7 - _CAPTION))
        _draw_end(scene, aside, EndView(plan, log), flats, palette)


def _range(parts: Sequence[Floats]) -> tuple[float, float]:
    across = np.concatenate(parts)[:, 1] if parts else np.zeros(1)
    return float(across.min()), float(across.max())


def _round_down(times: float) -> float:
    """A factor that is easy to read, and at least 1."""
    step = 0.1 if times < 3 else 0.5 if times < 10 else 1
    return max(math.floor(times / step) * step, 1)


def _key(plan: Plan, shortened: float) -> str:
    scale = f"Lengths are shortened {decimal(shortened, 1)} times" if shortened > 1 else "To scale"
    bark = "" if plan.wood is plan.stem else "The log's rim is bark. "
    return (
        f"{scale}, with the butt at the left. Faint lines are boards behind others. "
        f"{bark}On the flitch, dashed lines are cuts and the rim is wane."
    )


def _about_flitch(scene: Scene, log: Log, index: int, flats: Sequence[Flat]) -> str:
    flitch = log.flitches[index]
    name = f"Flitch {index + 1} of {len(log.flitches)}, laid flat"
    if flitch.shoulder is not None:
        return f"{name}: {counted(len(flats), 'piece')} off face 2"
    return f"{name}: {'the cant, ' * flitch.cant}{scene.units.size(flitch.dx)} thick"


def _draw_log(
    scene: Scene, frame: Frame, shapes: Lengthwise, bark: Floats, axis: int, palette: Palette
) -> None:
    """The log with its boards, as seen from face 3 or, along x, from face 2."""
    plan, log, inks = shapes.plan, shapes.log, scene.inks
    if plan.wood is not plan.stem:
        scene.shapes([frame.points(bark)], inks.bark)
    scene.shapes([frame.points(silhouette(plan.wood, log, axis))], inks.wood, inks.bark, 0.9)
    boards = sorted(log.boards, key=lambda board: -board.x if axis else board.y + board.dy)
    places = [_draw_board(scene, frame, shapes, b, axis, palette(b.product)) for b in boards]
    seen = [_in_sight(place, places[index + 1 :]) for index, place in enumerate(places)]
    # A board that shows nowhere is drawn through those before it.
    for index, place in enumerate(places):
        if seen[index].height > 0.5:
            continue
        for front, board in zip(places[index + 1 :], boards[index + 1 :], strict=True):
            part = place.within(front)
            if min(part.width, part.height) > 0:
                ink = mixed(palette(board.product).fill, DARK_TEXT, 0.14)
                scene.lines(_sides_within(place, front), ink, 0.3)
    for board, part in zip(boards, seen, strict=True):
        _label(scene, part, board, palette(board.product))


def _sides_within(place: Box, front: Box) -> list[list[tuple[float, float]]]:
    """The sides of a box, where they pass behind another."""
    part, inner = place.within(front), front.padded(0.3)
    level = [y for y in (place.top, place.bottom) if inner.top < y < inner.bottom]
    upright = [x for x in (place.left, place.right) if inner.left < x < inner.right]
    return [[(part.left, y), (part.right, y)] for y in level] + [
        [(x, part.top), (x, part.bottom)] for x in upright
    ]


def _in_sight(place: Box, nearer: Sequence[Box]) -> Box:
    """A part of a box that none of the `nearer` ones covers. It may have no height."""
    for other in nearer:
        shared = place.within(other)
        if min(shared.width, shared.height) > 1e-6:
            parts = [
                place._replace(bottom=shared.top),
                place._replace(top=shared.bottom),
                place._replace(right=shared.left),
                place._replace(left=shared.right),
            ]
            place = max(parts, key=lambda part: part.height * (part.width > 30))
    return place


def _draw_board(
    scene: Scene, frame: Frame, shapes: Lengthwise, board: Board, axis: int, look: Look
) -> Box:
    parts = [frame.points(part) for part in shapes.board(board, axis)]
    scene.shapes(parts, look.fill, DARK_TEXT, 0.4, hatch=look.hatch)
    low, high = extent(board, axis)
    place = frame.box(board.start, low, board.end - board.start, high - low)
    scene.spots.append((place, board))
    return place


def _label(scene: Scene, place: Box, board: Board, look: Look) -> None:
    units = scene.units
    size = units.section(board.product.thickness, board.width)
    text = [f"{size} · {units.length(board.product.length)}"]
    fitted, upright = fitting_size(place, text, 8)
    if scene.style.labels and fitted >= _LEAST and not upright:
        (x, y), half = place.middle, (width_of(text[0]) + 0.4) * fitted / 2
        blank = Box(x - half, y - fitted * 0.6, x + half, y + fitted * 0.6)
        scene.rect(blank.within(place.padded(0.4)), look.fill)
        label_box(scene, place, text, look._replace(hatch=""), 8)


def _draw_flat(
    scene: Scene, frame: Frame, shapes: Lengthwise, flat: Flat, edge: list[Floats], palette: Palette
) -> None:
    log, inks = shapes.log, scene.inks
    sound = [frame.points(part) for part in shapes.sound(flat.box, flat.axis)]
    wane = mixed(inks.wood, inks.bark, 0.55)
    scene.shapes([frame.points(part) for part in edge], wane, inks.bark, 0.9)
    scene.shapes(sound, inks.wood, inks.bark, 0.4)
    looks = [palette(board.product) for board in flat.boards]
    places = [
        _draw_board(scene, frame, shapes, board, flat.axis, look)
        for board, look in zip(flat.boards, looks, strict=True)
    ]
    for board, look in zip(flat.boards, looks, strict=True):
        edges = [frame.points(part) for part in shapes.wane(board, flat.axis)]
        scene.shapes(edges, mixed(look.fill, inks.bark, 0.6))
    levels = [frame.y((cut.low + cut.high) / 2) for cut in flat.cuts]
    left, right = frame.x(log.start) - 2, frame.x(log.end) + 2
    scene.lines([[(left, y), (right, y)] for y in levels], inks.alarm, 0.9, dashed=True)
    for board, place, look in zip(flat.boards, places, looks, strict=True):
        _label(scene, place, board, look)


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
    frame = Frame.to_scale(box.inset(0, _CAPTION), view.xs, view.ys)
    view.draw_wood(scene, frame, every=3)
    draw_boards(scene, frame, view, view.log.boards, palette, 0.3)
    parts = (outline.clipped(view.widest, *flat.box) for flat in flats)
    scene.shapes([frame.points(part) for part in parts if len(part)], None, inks.alarm, 1.6)
