"""A log in perspective, opening into flitches and then boards, or a stem opening into logs."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.figures.pictures import NARROW, draw_heading, log_title, title_of
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.label_layout import SMALLEST
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Label, Picture, Scene
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette, mixed
from lumberviz.figures.solids import ARC, Solids
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Board, Log, Plan, tally
from lumberviz.model.stem import Floats
from lumberviz.model.units import decimal
from lumberviz.reports.summaries import about_log, about_plan, size_of

# Wood has the same colours on light and on dark paper.
_WOOD, _BARK, _SHADOW, _GRAIN = "#f0dcb4", "#ab7c54", "#24160c", "#4a2f18"
_LIGHT = np.array([-0.15, 0.85, 0.5])
_TONES = 22
# The eye is so many times the size of the whole away from its middle.
_DISTANCE = 2.2


class Pose(NamedTuple):
    """`opening` runs from 0, closed, through flitches at 0.5 to boards at 1.

    The eye is `turn` degrees round from the top end, towards face 1, and `tilt` degrees above.
    """

    opening: float = 1.0
    turn: float = 33.0
    tilt: float = 17.0


LOG_POSE, STEM_POSE = Pose(), Pose(turn=-42.0, tilt=24.0)


class Camera:
    """Sees the pieces in a pose, and fits them into a box. `skins` are their points on the page."""

    def __init__(self, solids: Solids, pose: Pose, box: Box) -> None:
        if not (0 <= pose.opening <= 1 and math.isfinite(pose.turn + pose.tilt)):
            raise InputError("the opening must be from 0 to 1, and turn and tilt must be degrees")
        turn, tilt = math.radians(pose.turn), math.radians(pose.tilt)
        right = np.array([math.cos(turn), 0, -math.sin(turn)])
        out = np.array([-right[2] * math.cos(tilt), math.sin(tilt), right[0] * math.cos(tilt)])
        self.axes = np.array([right, np.cross(out, right), out])
        self.shifts = solids.shifts(pose.opening, math.tanh(4 * right[0]))
        self.lows, self.highs = solids.lows + self.shifts, solids.highs + self.shifts
        low, high = self.lows.min(axis=0), self.highs.max(axis=0)
        self._distance = _DISTANCE * float(np.linalg.norm(high - low))
        self.eye = (low + high) / 2 + out * self._distance
        flat = self._flat(solids.skins + self.shifts[:, None, None])
        xs, ys = ((float(own.min()), float(own.max())) for own in (flat[..., 0], flat[..., 1]))
        self.frame = Frame.to_scale(box, xs, ys)
        self.skins = self.frame.points(flat)

    def page(self, points: Floats) -> Floats:
        """Where points in space lie on the page."""
        return self.frame.points(self._flat(points))

    def _flat(self, points: Floats) -> Floats:
        seen = (points.reshape(-1, 3) - self.eye) @ self.axes.T
        return (seen[:, :2] * (-self._distance / seen[:, 2:])).reshape(*points.shape[:-1], 2)


def draw_exploded(scene: Scene, box: Box, plan: Plan, solids: Solids, pose: Pose) -> Frame:
    """Draw the pieces as large as fits, with a key to their colours and the scale of length."""
    palette = Palette.of(plan.products, scene.style)
    box = _draw_key(scene, box, plan, solids, palette)
    camera = Camera(solids, pose, box.inset(4, 18 if solids.prints else 4, 4, 4))
    order = solids.order(camera.shifts, camera.eye)
    strips = _strips(solids, camera)
    wood, bark = ("#e4e4e4", "#999999") if scene.style.hatching else (_WOOD, _BARK)
    shadow, grain = ("#000000", "#000000") if scene.style.hatching else (_SHADOW, _GRAIN)
    # Which end of each piece faces the eye: 0 for the butt, 1 for the top, or else -1.
    ends = np.where(camera.eye[2] > camera.highs[:, 2], 1, (camera.eye[2] < camera.lows[:, 2]) - 1)
    for index in order:
        thing, skin, end = solids.things[index], camera.skins[index], int(ends[index])
        look = palette(thing.product) if isinstance(thing, Board) else Look(wood, DARK_TEXT)
        rind = mixed(bark, "#c9c9c9", 0.55) if solids.prints and thing is None else bark
        edge = mixed(look.fill, shadow, 0.75 if thing else 0.55)
        for (sawn, tone), parts in sorted(_faces(skin, strips[index]).items()):
            fill = mixed(look.fill if sawn else rind, shadow, tone / _TONES * (0.85 - 0.45 * sawn))
            scene.shapes(parts, fill, edge if sawn else fill, 0.45)
        if end < 0:
            continue
        face, shift = skin[-end], camera.shifts[index]
        fill = mixed(look.fill, "#ffffff", 0.15)
        scene.shapes([face], fill, edge, 0.6, hatch=look.hatch)
        for board, points in solids.prints.get((index, end), ()):
            own = palette(board.product)
            scene.shapes([camera.page(points + shift)], own.fill, grain, 0.3, hatch=own.hatch)
        if not scene.style.hatching:
            rings = solids.rings[index, end][solids.ringed[index, end]]
            scene.lines(list(camera.page(rings + shift)), mixed(fill, grain, 0.3), 0.4)
        if thing:
            scene.spots.append((Box(*face.min(axis=0), *face.max(axis=0)), thing))
    if scene.style.labels:
        _draw_labels(scene, _log_labels(scene, plan, solids, camera, box))
        _draw_labels(
            scene, _board_labels(scene, solids, camera, ends, palette), scene.style.hatching
        )
    return camera.frame


def _strips(solids: Solids, camera: Camera) -> list[list[list[int]]]:
    """For each piece's strips from butt to top: if sawn, the tone, and the stations seen."""
    here, beside = camera.skins, np.roll(camera.skins, -1, axis=2)
    one, other = beside[:, 1:] - here[:, :-1], here[:, 1:] - beside[:, :-1]
    seen = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0] < -1e-4
    first, last = seen.argmax(axis=1), seen.shape[1] - seen[:, ::-1].argmax(axis=1)
    round_about = solids.skins.sum(axis=1)
    along = np.roll(round_about, -1, axis=1) - round_about
    light = camera.axes.T @ _LIGHT
    lit = (along[..., 1] * light[0] - along[..., 0] * light[1]) / (
        np.hypot(along[..., 0], along[..., 1]) + 1e-9
    )
    tone = np.rint(np.arccos(np.clip(lit / max(np.hypot(*light[:2]), 0.6), -1, 1)) / np.pi * _TONES)
    sawn = np.broadcast_to(np.arange(4 * ARC) % ARC == ARC - 1, tone.shape)
    strips: list[list[list[int]]]
    strips = np.stack([sawn, tone, first, last * seen.any(axis=1)], axis=-1).astype(int).tolist()
    return strips


def _faces(skin: Floats, strips: list[list[int]]) -> dict[tuple[int, int], list[Floats]]:
    """The polygons of a piece's sides, by whether they are sawn and by tone.

    A sawn face that is seen lies in front of all the rest of its piece, so bark sorts first.
    """
    faces, start = defaultdict(list), 0
    for (sawn, tone, first, last), alike in groupby(strips):
        stop = start + len(list(alike))
        if last:
            rim = [
                skin[first, start:stop],
                skin[first : last + 1, stop % len(strips)],
                skin[last, start:stop][::-1],
                skin[first:last, start][::-1],
            ]
            faces[sawn, tone].append(np.concatenate(rim))
        start = stop
    return faces


def _board_labels(
    scene: Scene, solids: Solids, camera: Camera, ends: NDArray[np.intp], palette: Palette
) -> Iterator[Label]:
    """The size of each board, on its end, if it fits there and nothing can be in front of it."""
    shown = [i for i, own in enumerate(solids.things) if isinstance(own, Board) and ends[i] >= 0]
    if not shown:
        return
    faces = solids.skins[shown, -ends[shown]] + camera.shifts[shown, None]
    low, high = faces.min(axis=1), faces.max(axis=1)
    shares = np.array([(x, y, 0) for x in (0.5, 0.2, 0.8) for y in (0.5, 0.2, 0.8)])
    points = low[:, None] + (high - low)[:, None] * shares
    points[..., 2] = np.where(ends[shown], high[:, 2] + 0.01, low[:, 2] - 0.01)[:, None]
    # Only a piece that reaches beyond an end can hide it.
    before = np.where(
        ends[shown, None],
        camera.highs[:, 2] > points[:, :1, 2],
        camera.lows[:, 2] < points[:, :1, 2],
    )
    for index, probes, page, others in zip(shown, points, camera.page(points), before, strict=True):
        board = solids.things[index]
        assert isinstance(board, Board)
        if others.any():
            bounds = np.array([camera.lows[others], camera.highs[others]])[:, :, None]
            meets = (bounds - probes) / (camera.eye - probes + 1e-9)
            if (meets.min(axis=0).max(axis=-1).clip(0) < meets.max(axis=0).min(axis=-1)).any():
                continue
        text = scene.units.section(board.product.thickness, board.width)
        # A label's corners, as shares of the end's two sides, must stay within the end.
        (a, c), (b, d) = ((page[6] - page[3]) / 0.6).tolist(), ((page[2] - page[1]) / 0.6).tolist()
        length, area = width_of(text, True) + 0.4, abs(a * d - b * c)
        level, upright = (
            area / max(abs(d) * wide + abs(b) * tall, abs(c) * wide + abs(a) * tall, 1e-9)
            for wide, tall in ((length, 1.05), (1.05, length))
        )
        turned = level < min(0.85 * upright, 8)
        size = min(upright if turned else level, 10.5)
        if size >= SMALLEST:
            (x, y), ink = page[0].tolist(), palette(board.product).text
            yield Label(x, y, text, size, ink, CENTRE, True, turned)


def _log_labels(
    scene: Scene, plan: Plan, solids: Solids, camera: Camera, box: Box
) -> Iterator[Label]:
    """Each log's number and length, over its middle."""
    for skin, log in zip(camera.skins, solids.things, strict=True):
        if isinstance(log, Log):
            text = f"{plan.logs.index(log) + 1} · {scene.units.length(log.length)}"
            half = width_of(text, True) * 4.5
            x = min(
                max(float(skin[len(skin) // 2, :, 0].mean()), box.left + half), box.right - half
            )
            under = camera.skins[np.abs(camera.skins[..., 0] - x) < half + 8]
            y = float(under[:, 1].min() if len(under) else skin[..., 1].min())
            yield Label(x, y - 10, text, 9, scene.inks.text, CENTRE, True)


def _draw_labels(scene: Scene, labels: Iterator[Label], backed: bool = False) -> None:
    taken: list[Box] = []
    for label in labels:
        box = label.box
        if all(min(both.width, both.height) <= 0 for both in map(box.within, taken)):
            taken.append(box)
            if backed:
                scene.rect(box, "#ffffff")
            scene.marks.append(label)


def _draw_key(scene: Scene, box: Box, plan: Plan, solids: Solids, palette: Palette) -> Box:
    """Say at the foot what the colours are, and what is not to scale. Return the room above."""
    units, size = scene.units, 6.5 if scene.width < NARROW else 8.0
    share = decimal(100 * solids.squeeze, 0 if solids.squeeze > 0.1 else 2)
    words = [f"Shown shortened, to {share}% of its length."] * (solids.squeeze < 0.995)
    words += ["Shown under bark."] * (plan.wood is not plan.stem)
    words += ["Trim is left out."] * bool(plan.rules.trim and not solids.prints)
    words += ["Grey wood is not sawn."] * bool(solids.prints and None in solids.things)
    if words:
        note = " ".join(words)
        box, foot = box.split_top(
            box.height - LINE * size * len(wrapped(note, box.width / size)) - 4, 3
        )
        scene.paragraph(foot, note, size, scene.inks.soft)
    boards = plan.boards if solids.prints else [b for b in solids.things if isinstance(b, Board)]
    keys: dict[str, Look] = {}
    for line in tally(boards):
        text = size_of(line.product, units)
        text += "" if solids.prints else f", {units.length(line.product.length)}"
        keys[text] = palette(line.product)
    if not (solids.prints or scene.style.hatching):
        keys["offcuts"] = Look(_BARK, DARK_TEXT)
    places, x, row = [], 0.0, 0
    for text in keys:
        width = width_of(text) * size + 13
        if x and x + width > box.width:
            x, row = 0.0, row + 1
        places.append((box.left + x, row))
        x += width + 12
    height = 13 * (row + 1)
    if not scene.style.labels or height > box.height / 4:
        return box
    for (text, look), (x, row) in zip(keys.items(), places, strict=True):
        y = box.bottom - height + 13 * row + 7
        swatch = Box(x, y - 4, x + 9, y + 4).corners
        scene.shapes([swatch], look.fill, DARK_TEXT, 0.4, hatch=look.hatch * 2)
        scene.text(x + 13, y, text, size, room=box.width - 13)
    return box.inset(0, 0, 0, height + 4)


def exploded_picture(
    plan: Plan,
    log: Log | None,
    pose: Pose | None = None,
    solids: Solids | None = None,
    title: str = "",
) -> Picture:
    """A log, or with None the stem. Pass its `solids` to save making them for each pose."""
    pieces, seen = solids or Solids(plan, log), pose or (LOG_POSE if log else STEM_POSE)
    number = plan.logs.index(log) + 1 if log else 0

    def draw(scene: Scene, box: Box) -> None:
        name = title or (log_title(plan, log) if log else title_of(plan))
        box = box if scene.width < NARROW else box.padded(6)
        line = about_log(plan, log, scene.units) if log else about_plan(plan, scene.units)
        box = draw_heading(scene, box, name, (log or plan).value, line, whole=bool(title))
        draw_exploded(scene, box, plan, pieces, seen)

    return Picture(f"exploded-log-{number}" if log else "exploded-stem", (820, 540), draw)
