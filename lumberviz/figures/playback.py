"""The sawing, cut by cut: what lies on the bed or at the edger, turned as the sawyer sees it."""

import math

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.grain import Rings, latewood
from lumberviz.figures.scene.label_layout import label_box
from lumberviz.figures.scene.shapes import Box, Frame, Picture, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.section import EndView, draw_section
from lumberviz.model import outline
from lumberviz.model.plan import Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps import UP, Step
from lumberviz.reports.instructions import Instruction, instructions

_EVERYTHING = (-math.inf, -math.inf, math.inf, math.inf)
_Limits = tuple[float, ...]


def playback_picture(plan: Plan, log: Log, index: int) -> Picture:
    """One step: the pattern with its cut lit, beside the wood as it then lies."""

    def draw(scene: Scene, box: Box) -> None:
        lines = instructions(plan, log, scene.units)
        line = lines[index]
        scene.text(box.left, box.top + 7, f"Cut {line.step.number} of {len(lines)}", 12, bold=True)
        words, box = box.inset(0, 18).split_top(25, 2)
        scene.paragraph(words, _sentence(line, scene), 9.5)
        wide = box.width > box.height
        pattern, bed = (
            box.split_left(box.width * 0.56, 6) if wide else box.split_top(box.height * 0.6, 6)
        )
        draw_section(scene, pattern, plan, log, lit=line.step, for_sawing=True)
        _draw_on_bed(scene, bed, EndView(plan, log), [line.step for line in lines[: index + 1]])

    return Picture(f"cut-{index + 1}", (780, 460), draw)


def _sentence(line: Instruction, scene: Scene) -> str:
    if line.step.kind != "saw":
        return line.text
    turn = f"{line.before} " if line.before else ""
    return f"{turn}Set the blade to {line.setting} {scene.units.across}. {line.text}"


def _draw_on_bed(scene: Scene, box: Box, view: EndView, steps: list[Step]) -> None:
    inks, step = scene.inks, steps[-1]
    parts: list[tuple[_Limits, float]] = []
    if step.piece and step.kind != "saw":
        face, limits = step.piece.axis + 1, list(step.piece.box)
        if step.kind == "resaw":
            limits[1 - step.piece.axis :: 2] = step.cuts[0].span
        parts.append((tuple(limits), 0.0))
    else:
        face, rest = step.face, list(_EVERYTHING)
        for done in steps:
            cut, off = done.cuts[0], rest.copy()
            near, far = (cut.axis + 2, cut.axis) if done.face < 3 else (cut.axis, cut.axis + 2)
            rest[near], off[far] = (cut.low, cut.high) if done.face < 3 else (cut.high, cut.low)
        parts += [(tuple(rest), 0.0), (tuple(off), 0.07)]
    x, y = UP[face]
    turn = np.array([[y, x], [-x, y]])
    reach = max(map(abs, (*view.xs, *view.ys)))
    frame = Frame.to_scale(box.inset(4, 4, 4, 14), (-1.1 * reach, 1.1 * reach), (0, 2.2 * reach))
    body = outline.clipped(view.widest, *parts[0][0])
    if not len(body):
        return
    heights = (body @ turn)[:, 1]
    floor = float(heights.min() - (0 if step.kind == "saw" else 1.1 * reach - np.ptp(heights) / 2))

    def placed(points: Floats, lift: float = 0.0) -> Floats:
        return frame.points(points @ turn + (0, lift * reach - floor))

    bed = float(placed(body)[:, 1].max())
    scene.rect(Box(frame.x(-1.1 * reach), bed, frame.x(1.1 * reach), bed + 4), inks.soft)
    scene.text(
        frame.x(-1.1 * reach),
        bed + 11 + (step.kind != "saw") * 0.08 * reach * frame.sy,
        {"saw": "bed", "edge": "edger"}.get(step.kind, step.kind),
        8,
        inks.soft,
    )
    palette = Palette.of(view.plan.products, scene.style)
    bands = Rings(view.widest, view.pith).bands() if scene.style.grained else None
    for held, lift in parts:
        piece = [placed(outline.clipped(view.widest, *held), lift)]
        scene.shapes(piece, timber.colours(scene.style)[0], inks.bark, 0.8)
        if bands is not None:
            scene.shapes([placed(band, lift) for band in latewood(bands, held)], timber.RING)
        for board in view.log.boards:
            if Box(*held).holds(board.x + board.dx / 2, board.y + board.dy / 2):
                shape, look = placed(view.shape(board), lift), palette(board.product)
                timber.draw_ends(scene, [shape], look, 0.4)
                scene.outline([shape], board)
                size = scene.units.section(board.product.thickness, board.width)
                label_box(scene, Box(*shape.min(axis=0), *shape.max(axis=0)), [size], look, 8)
    for cut in step.cuts:
        span = (
            (-1.1 * reach, 1.1 * reach)
            if step.kind == "saw"
            else np.add(cut.span, (-0.08 * reach, 0.08 * reach))
        )
        line = np.array([((cut.low + cut.high) / 2, end) for end in span])
        scene.lines([placed(line[:, ::-1] if cut.axis else line)], inks.alarm, 1.8)
