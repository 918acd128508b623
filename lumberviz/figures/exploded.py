"""A log in perspective, opening into flitches and then boards, or a stem opening into logs."""

from collections.abc import Iterator

import numpy as np

from lumberviz.figures.camera import Camera, Pose
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.painter import Painter, colours
from lumberviz.figures.pictures import NARROW, draw_heading, log_title, title_of
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.label_layout import SMALLEST
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Label, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import DARK_TEXT, Palette
from lumberviz.figures.solids import Solids
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.units import decimal
from lumberviz.reports.summaries import about_log, about_plan, with_feet

__all__ = ["LOG_POSE", "STEM_POSE", "Pose", "draw_exploded", "exploded_picture"]

LOG_POSE, STEM_POSE = Pose(), Pose(turn=-42.0, tilt=24.0)


def draw_exploded(
    scene: Scene, box: Box, plan: Plan, solids: Solids, pose: Pose, moving: bool = False
) -> Frame:
    """Draw the pieces as large as fits, with a key to their colours and the scale of length.

    A picture that is `moving` has less detail, to be quick.
    """
    palette = Palette.of(plan.products, scene.style)
    box = _draw_key(scene, box, plan, solids, palette)
    camera = Camera(solids, pose, box.inset(4, 18 if solids.prints else 4, 4, 4))
    painter = Painter(scene, solids, camera, palette, moving)
    for index in solids.order(camera.shifts, camera.eye):
        painter.paint(index)
    if scene.style.labels:
        _draw_labels(scene, _log_labels(scene, plan, solids, camera, box))
        _draw_labels(scene, _board_labels(scene, solids, camera, palette), scene.style.hatching)
    return camera.frame


def _board_labels(
    scene: Scene, solids: Solids, camera: Camera, palette: Palette
) -> Iterator[Label]:
    """The size of each board, on its end, if it fits there and nothing can be in front of it."""
    ends = camera.ends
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
        turned = level < min(0.85 * upright, 8) or level < least_type(scene) <= upright
        size = min(upright if turned else level, max(least_type(scene), 10.5))
        if size * scene.magnified >= max(SMALLEST, least_type(scene)):
            (x, y), ink = page[0].tolist(), palette(board.product).text
            yield Label(x, y, text, size, ink, CENTRE, True, turned)


def _log_labels(
    scene: Scene, plan: Plan, solids: Solids, camera: Camera, box: Box
) -> Iterator[Label]:
    """Each log's number and length, over its middle."""
    for skin, log in zip(camera.skins, solids.things, strict=True):
        if isinstance(log, Log):
            text = f"{plan.logs.index(log) + 1} · {scene.units.length(log.length)}"
            size = max(least_type(scene), 9)
            half = width_of(text, True) * size / 2
            x = min(
                max(float(skin[len(skin) // 2, :, 0].mean()), box.left + half), box.right - half
            )
            under = camera.skins[np.abs(camera.skins[..., 0] - x) < half + 8]
            y = float(under[:, 1].min() if len(under) else skin[..., 1].min())
            yield Label(x, y - 10, text, size, scene.inks.text, CENTRE, True)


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
    size = max(6.5 if scene.width < NARROW else 7.5, least_type(scene))
    share = decimal(100 * solids.squeeze, 0 if solids.squeeze > 0.1 else 2)
    words = [f"Shown shortened, to {share}% of its length."] * (solids.squeeze < 0.995)
    words += ["Shown under bark."] * (plan.wood is not plan.stem)
    words += ["Trim is left out."] * solids.trimmed
    if words:
        note = " ".join(words)
        box, foot = box.split_top(
            box.height - LINE * size * len(wrapped(note, box.width / size)) - 4, 3
        )
        scene.paragraph(foot, note, size, scene.inks.soft)
    boards = plan.boards if solids.prints else [b for b in solids.things if isinstance(b, Board)]
    (wood, bark, unsawn), offcuts = colours(scene.style), None in solids.things
    if solids.prints:
        keys = [Key("logs", (bark,))] + [Key("not sawn", (unsawn,))] * offcuts
    else:
        keys = [Key("offcuts", (wood, bark), DARK_TEXT)] * offcuts
    return draw_legend(scene, box, keys, palette, (board.product for board in boards), rows=1)


def exploded_picture(
    plan: Plan,
    log: Log | None,
    pose: Pose | None = None,
    solids: Solids | None = None,
    moving: bool = False,
) -> Picture:
    """A log, or with None the stem. Pass its `solids` to save making them for each pose."""
    pieces, seen = solids or Solids(plan, log), pose or (LOG_POSE if log else STEM_POSE)
    number = plan.logs.index(log) + 1 if log else 0

    def draw(scene: Scene, box: Box) -> None:
        name = log_title(plan, log) if log else title_of(plan)
        box = box if scene.width < NARROW else box.padded(6)
        line = about_log(plan, log, scene.units) if log else about_plan(plan, scene.units)
        box = draw_heading(
            scene, box, with_feet(name, log or plan, scene.units), (log or plan).value, line
        )
        draw_exploded(scene, box, plan, pieces, seen, moving)

    return Picture(f"exploded-log-{number}" if log else "exploded-stem", (820, 540), draw)
