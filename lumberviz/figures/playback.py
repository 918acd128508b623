"""The sawing, cut by cut: what lies on the bed or at the edger, turned as the sawyer sees it."""

from lumberviz.figures import timber
from lumberviz.figures.bed import Bed
from lumberviz.figures.scene.label_layout import callouts, label_box
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Picture, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.turned import draw_turned
from lumberviz.model.plan import Log, Plan
from lumberviz.model.steps import Step
from lumberviz.reports.instructions import Instruction, instructions

_PLACES = {"saw": "bed", "stack": "bed", "edge": "edger", "resaw": "resaw"}


def playback_picture(plan: Plan, log: Log, index: int) -> Picture:
    """One step: the wood as it then lies, beside the whole pattern, turned the same way."""

    def draw(scene: Scene, box: Box) -> None:
        lines = instructions(plan, log, scene.units)
        line, bed = lines[index], Bed(plan, log, [line.step for line in lines])
        scene.text(box.left, box.top + 7, f"Cut {line.step.number} of {len(lines)}", 12, bold=True)
        words, box = box.inset(0, 18).split_top(25 if box.width > 500 else 48, 2)
        scene.paragraph(words, _sentence(line, scene), 9.5)
        wide = box.width > box.height
        pattern, aside = (
            box.split_left(box.width * 0.5, 6) if wide else box.split_top(box.height * 0.56, 6)
        )
        draw_turned(scene, pattern, bed.view, bed.steps, bed.lying(index)[0].face, line.step)
        if line.step.kind == "crosscut":
            _draw_row(scene, aside, plan, log, line.step)
        else:
            _draw_on_bed(scene, aside, bed, index)

    return Picture(f"cut-{index + 1}", (780, 460), draw)


def _sentence(line: Instruction, scene: Scene) -> str:
    setting = line.setting and f"Set the blade to {line.setting} {scene.units.across}."
    return " ".join(filter(None, [line.before, setting, line.text]))


def _draw_on_bed(scene: Scene, box: Box, bed: Bed, index: int) -> None:
    inks, step, extent = scene.inks, bed.steps[index], bed.extent(index)
    half, high = max(1.06 * bed.reach, extent.right), max(2.05 * bed.reach, extent.bottom)
    frame = Frame.to_scale(box.inset(2, 6, 50, 18), (-half, half), (0, high))
    left, right = frame.x(-half), frame.x(half)
    bed.draw(scene, frame, index, (left, right))
    scene.text(left, frame.y0 + 11, _PLACES[step.kind], 8, inks.soft)
    if step.kind in ("edge", "resaw"):
        scene.lines([bed.blade(frame, step, cut) for cut in step.cuts], inks.alarm, 1.8)
        return
    readings = [own.cuts[0].reading for own in bed.run(index) if own.number >= step.number]
    notes = [(frame.y(reading), scene.units.bare(reading)) for reading in readings]
    now, *later = ([(left, y), (right, y)] for y, _ in notes)
    scene.lines(later, inks.text, 0.5, dashed=True)
    scene.lines([now], inks.alarm, 1.8)
    callouts(scene, "right", right, (box.top, frame.y0 + 3), notes, 8.5, lit=notes[0][1])


def _draw_row(scene: Scene, box: Box, plan: Plan, log: Log, step: Step) -> None:
    """Boards that lie end to end, from above."""
    frame = Frame.filling(box.inset(8, 0, 8), (log.start, log.end), (0, 1))
    y, palette = box.middle[1], Palette.of(plan.products, scene.style)
    whole = Box(frame.x(log.start), y - 14, frame.x(log.end), y + 14)
    scene.rect(whole, timber.colours(scene.style)[0], scene.inks.bark)
    for board in step.boards:
        place = whole._replace(left=frame.x(board.start), right=frame.x(board.end))
        look = palette(board.product)
        scene.shapes([place.corners], look.fill, scene.inks.alarm, 1.2, hatch=look.hatch)
        label_box(scene, place, [scene.units.length(board.product.length)], look)
    scene.text(whole.left, y + 23, "butt", 8, scene.inks.soft)
    scene.text(whole.right, y + 23, "small end", 8, scene.inks.soft, RIGHT)
