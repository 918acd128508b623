"""A log from one side with its boards in it, and a flitch on its face."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.grain import Grain
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.label_layout import fitting_size, label_box
from lumberviz.figures.scene.shapes import Box, Frame, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette, mixed
from lumberviz.model.lengthwise import Flat, Lengthwise, extent, silhouette
from lumberviz.model.plan import Board
from lumberviz.model.stem import Floats
from lumberviz.model.steps.parts import places

# In points: the smallest label.
_LEAST = 6


def colours(scene: Scene) -> tuple[str, str, str]:
    """Those of wood, bark and wane."""
    wood, bark = timber.colours(scene.style)
    return wood, bark, mixed(wood, bark, 0.55)


def draw_side(
    scene: Scene,
    frame: Frame,
    shapes: Lengthwise,
    rim: Floats,
    axis: int,
    palette: Palette,
    grain: Grain | None,
) -> None:
    """The log with its boards, as seen from face 3 or, along x, from face 2."""
    plan, log, (wood, bark, _) = shapes.plan, shapes.log, colours(scene)
    if plan.wood is not plan.stem:
        scene.shapes([frame.points(rim)], bark)
    under = silhouette(plan.wood, log, axis)
    scene.shapes([frame.points(under)], wood, bark, 1.8 if grain else 0.9)
    if grain:
        _draw_grain(scene, frame, grain, [under], axis, 0)
    boards = sorted(log.boards, key=lambda board: -board.x if axis else board.y + board.dy)
    boxes = [_place(frame, board, axis) for board in boards]
    seen = [_in_sight(place, boxes[index + 1 :]) for index, place in enumerate(boxes)]
    for board, part in zip(boards, seen, strict=True):
        shown = grain if part.height > 0.5 else None
        _draw_board(scene, frame, shapes, board, axis, palette(board.product), shown)
    # A board that shows nowhere is drawn through those before it, unless that would pass for grain.
    for index, place in enumerate(boxes):
        if grain or seen[index].height > 0.5:
            continue
        for front, board in zip(boxes[index + 1 :], boards[index + 1 :], strict=True):
            part = place.within(front)
            if min(part.width, part.height) > 0:
                ink = mixed(palette(board.product).fill, DARK_TEXT, 0.14)
                scene.lines(_sides_within(place, front), ink, 0.3)
    for board, part in zip(boards, seen, strict=True):
        _label(scene, part, board, palette(board.product))


def _draw_grain(
    scene: Scene, frame: Frame, grain: Grain, bands: Sequence[Floats], axis: int, depth: float
) -> None:
    """The grain of a face at a `depth`, within bands that run along the log."""
    lines = []
    for band in (band for band in bands if len(band) > 2):
        points = np.full((len(band), 3), float(depth))
        points[:, [2, axis]] = band
        low, high = np.split(points, 2)
        lines += [frame.points(line[:, [2, axis]]) for line in grain.lines(low, high[::-1])]
    scene.lines(lines, timber.RING, 0.5)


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


def _place(frame: Frame, board: Board, axis: int) -> Box:
    low, high = extent(board, axis)
    return frame.box(board.start, low, board.end - board.start, high - low)


def _draw_board(
    scene: Scene,
    frame: Frame,
    shapes: Lengthwise,
    board: Board,
    axis: int,
    look: Look,
    grain: Grain | None,
) -> None:
    bands = shapes.board(board, axis)
    parts = [frame.points(band) for band in bands]
    fill = timber.stained(look) if scene.style.grained else look.fill
    scene.shapes(parts, fill, DARK_TEXT, 0.4, hatch=look.hatch)
    if grain:
        _draw_grain(scene, frame, grain, bands, axis, board.x if axis else board.y + board.dy)
    wane = [frame.points(part) for part in shapes.wane(board, axis)]
    scene.shapes(wane, mixed(fill, colours(scene)[1], 0.6))
    if grain:
        scene.shapes(parts, None, mixed(look.fill, DARK_TEXT, 0.2), 1.4)
    scene.spots.append((_place(frame, board, axis), board))
    scene.outline(parts, board)


def _label(scene: Scene, place: Box, board: Board, look: Look) -> None:
    units = scene.units
    size = units.section(board.product.thickness, board.width)
    text = [f"{size} · {units.length(board.product.length)}"]
    fitted, upright = fitting_size(place, text, max(8, least_type(scene)))
    if scene.style.labels and fitted >= max(_LEAST, least_type(scene)) and not upright:
        (x, y), half = place.middle, (width_of(text[0]) + 0.4) * fitted / 2
        blank = Box(x - half, y - fitted * 0.6, x + half, y + fitted * 0.6)
        if not scene.style.grained:
            scene.rect(blank.within(place.padded(0.4)), look.fill)
        label_box(scene, place, text, look._replace(hatch=""), 8)


def draw_flat(
    scene: Scene,
    frame: Frame,
    shapes: Lengthwise,
    flat: Flat,
    edge: list[Floats],
    palette: Palette,
    grain: Grain | None,
) -> None:
    """A flitch with its boards, its edging lines, and the cross-cuts between boards in a row."""
    log, inks, (wood, bark, wane) = shapes.log, scene.inks, colours(scene)
    sound = shapes.sound(flat.box, flat.axis)
    scene.shapes([frame.points(part) for part in edge], wane, bark, 0.9)
    scene.shapes([frame.points(part) for part in sound], wood, bark, 0.4)
    if grain:
        _draw_grain(scene, frame, grain, sound, flat.axis, flat.box[0 if flat.axis else 3])
    for board in flat.boards:
        _draw_board(scene, frame, shapes, board, flat.axis, palette(board.product), grain)
    levels = [frame.y((cut.low + cut.high) / 2) for cut in flat.cuts]
    left, right = frame.x(log.start) - 2, frame.x(log.end) + 2
    cuts = [[(left, y), (right, y)] for y in levels]
    for one, other in (pair for run in places(flat.boards) for pair in pairwise(run)):
        ends = frame.box(one.end, 0, other.start - one.end, 0)
        _, top, _, bottom = _place(frame, one, flat.axis)
        for x in (ends.middle[0],) if ends.width < 3 else (ends.left, ends.right):
            cuts.append([(x, top), (x, bottom)])
    scene.lines(cuts, inks.alarm, 0.9, dashed=True)
    for board in flat.boards:
        _label(scene, _place(frame, board, flat.axis), board, palette(board.product))
