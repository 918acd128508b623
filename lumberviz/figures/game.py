"""Beat the optimiser, on a stem: the student's cuts, and then their marks."""

from collections.abc import Sequence
from itertools import pairwise

from lumberviz.figures.bucking import profile, side_of, stem_frame
from lumberviz.figures.game_parts import (
    LEAST,
    draw_prices,
    draw_verdict,
    loss_table,
    rivals,
    worst_of,
)
from lumberviz.figures.scene.label_layout import callouts, label_box
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW, draw_title
from lumberviz.figures.scene.style import Look, mixed
from lumberviz.model.outcomes import Marks
from lumberviz.model.plan import Log, Plan
from lumberviz.model.stem import Stem

_ADVICE = (
    "Add logs from the butt with the buttons, or click the stem to add or remove a cut. Dashes "
    "show where the next log could end. Each piece is sawn as one log, as well as it can be: a "
    "bend costs boards, and a piece with a cull gives only its larger sound part. "
    "Thickness and bends are drawn larger than lengths."
)
_THUMB = "The rule of thumb: cut out the culls, and from the butt take the longest log that fits."
# In millimetres. A piece that is bent less is not said to be.
_STRAIGHT = 1.0


def attempt_picture(
    plan: Plan, cuts: Sequence[float], *, name: str = "", priced: bool = False
) -> Picture:
    """The stem with no sign of its plan. The stem is a spot that holds its frame."""

    def draw(scene: Scene, box: Box) -> None:
        inks, stem = scene.inks, plan.stem
        question = f"{name}: where" if name else "Where"
        box = draw_title(scene, box, f"{question} would you cut this stem?", 12, 5)
        advice = _ADVICE + " Only lumber counts." * bool(plan.rules.chips or plan.rules.roundwood)
        box = scene.paragraph(box, advice, 7.5 if scene.width < NARROW else 9, inks.soft)
        above = 48 if priced else max(box.height * 0.2, 44)
        body = box.inset(4, above, 4).split_top(min(box.height * (0.3 if priced else 0.4), 130))[0]
        frame = _draw_stem(scene, body, stem)
        ends = [stem.start, *cuts, stem.end]
        starts = [stem.start, *(cut + plan.rules.crosscut for cut in cuts)]
        for start, end in zip(starts, ends[1:], strict=True):
            if start < end:
                place = Box(frame.x(start), body.top - 42, frame.x(end), body.top - 4)
                label_box(scene, place, _about(scene, plan, start, end), Look("", inks.text))
        _draw_cuts(scene, frame, body.inset(0, -4, 0, -4), cuts, inks.alarm, 1.8)
        guides = [starts[-1] + size for size in plan.log_lengths if starts[-1] + size < stem.end]
        lines = [[(frame.x(z), body.top), (frame.x(z), body.bottom)] for z in guides]
        scene.lines(lines, inks.soft, dashed=True)
        culls = (z for stretch in stem.sound_stretches() for z in stretch)
        _draw_tape(scene, frame, box, body.bottom + 4, stem, [*ends, *culls])
        scene.spots.append((body.padded(-4), frame))
        if priced:
            draw_prices(scene, box._replace(top=body.bottom + 34), plan.sold)

    return Picture("your-bucking", (820, 440 if priced else 330), draw)


def marks_picture(marks: Marks, *, name: str = "") -> Picture:
    """The student's plan above the rule of thumb's and the solver's, and what each cut cost."""
    own, worst = marks.own, worst_of(marks.losses)
    values = own.value, marks.thumb.value, marks.best.value

    def draw(scene: Scene, box: Box) -> None:
        box = draw_verdict(scene, box, name, values, f"{_THUMB} {_why(marks)}")
        if worst is not None:
            blame = _blame(scene, marks, worst)
            box = scene.paragraph(box.inset(0, -4), blame, 9.5, scene.inks.alarm).inset(0, 3)
        better = "Better" if scene.width < NARROW else "The optimiser's next log"
        header, width = ["Your piece", "Its value", better], min(box.width, 480)
        table = loss_table(scene, header, _rows(scene, marks), marks.losses)
        height = min(max((box.height - table.height(width) - 12) / 3, box.height * 0.19), 125)
        plans = own, marks.thumb, marks.best
        for plan, (whose, worth) in zip(plans, rivals(scene, values), strict=True):
            side, box = box.split_top(height, 2)
            scene.text(side.left, side.top + 6, whose, 10, bold=True)
            scene.text(side.right, side.top + 6, worth, 10, None, RIGHT, bold=True)
            body = side.inset(4, 26, 4, 20)
            frame, stem = _draw_logs(scene, body, plan), plan.stem
            cuts = [z for log in plan.logs for z in (log.start, log.end)]
            if plan is own:
                cuts = [end for _, end in marks.pieces[:-1]]
            _draw_cuts(scene, frame, body, cuts, scene.inks.text, 0.9)
            blamed = [marks.pieces[worst][1]] if plan is own and worst is not None else []
            blamed = [cut for cut in blamed if cut < stem.end]
            _draw_cuts(scene, frame, body.inset(0, -2, 0, -2), blamed, scene.inks.alarm, 2.8)
            _draw_tape(scene, frame, side, body.bottom + 2, stem, cuts, blamed)
        if scene.style.prices:
            table.draw_most(scene, box.inset(0, 3).split_left(width)[0])

    return Picture("your-score", (820, 600), draw)


def _blame(scene: Scene, marks: Marks, worst: int) -> str:
    stem = marks.own.stem
    start, end = (scene.units.length(z - stem.start) for z in marks.pieces[worst])
    last = worst == len(marks.pieces) - 1
    cause = f"Making no cut above {start}" if last else f"Your cut at {end}"
    amount = scene.style.money(marks.losses[worst])
    return f"{cause} lost the most" + (f": {amount}." if amount else ".")


def _why(marks: Marks) -> str:
    """Why the solver can be beaten, wherever it is, and on any bent stem."""
    beaten = min(*marks.losses, marks.best.value - marks.thumb.value) <= -LEAST
    beaten = beaten or marks.own.value >= marks.best.value + LEAST
    bent = marks.own.stem.sweep >= _STRAIGHT
    if not (beaten or bent):
        return ""
    where = "On a bent stem" if bent else "On this stem"
    why = f"{where} the optimiser's plan is not proved the best"
    return why + (
        ": a gain, or a score over 100%, is one that its search missed." if beaten else "."
    )


def _rows(scene: Scene, marks: Marks) -> list[list[str]]:
    units, own, rows = scene.units, marks.own, []

    def taped(height: float) -> str:
        return units.length(height - own.stem.start)

    for index, (start, end) in enumerate(marks.pieces):
        loss, log = marks.losses[index], marks.instead[index]
        better = f"{taped(log.start)} to {taped(log.end)}" if log and loss >= LEAST else ""
        value = units.money(sum(log.value for log in own.logs if start <= log.start < end))
        rows.append([f"{taped(start)} to {taped(end)}", value, better])
    return rows


def _about(scene: Scene, plan: Plan, start: float, end: float) -> list[str]:
    units, wood = scene.units, plan.wood
    lines = [units.length(end - start), f"Ø {units.diameter(wood.narrowest(start, end))}"]
    bend = wood.sweep and end - start >= 1 and wood.reshaped(wood.between(start, end)).sweep
    return lines + [f"bend {units.diameter(bend)}"] * (bend >= _STRAIGHT)


def _draw_stem(scene: Scene, body: Box, stem: Stem, fill: str = "") -> Frame:
    inks, frame, axis = scene.inks, stem_frame(body, stem), side_of(stem)
    whole = frame.points(profile(stem, stem.start, stem.end, axis))
    scene.shapes([whole], fill or inks.wood, inks.bark, 1)
    for low, high in ((max(a, stem.start), min(b, stem.end)) for a, b in stem.culls):
        if low < high:
            shape = frame.points(profile(stem, low, high, axis))
            scene.shapes([shape], mixed(inks.paper, inks.alarm, 0.3), inks.alarm, hatch="xxx")
    return frame


def _draw_logs(scene: Scene, body: Box, plan: Plan) -> Frame:
    """A stem with the wood that gives boards, and over each log its length and its value."""
    inks, stem = scene.inks, plan.stem
    frame = _draw_stem(scene, body, stem, inks.wash)
    for log in plan.logs:
        start, end = _boarded(plan, log)
        scene.shapes([frame.points(profile(stem, start, end, side_of(stem)))], inks.wood, inks.bark)
        words = scene.style.priced(scene.units.length(end - start), log.value)
        place = Box(frame.x(log.start), body.top - 13, frame.x(log.end), body.top)
        label_box(scene, place, [words], Look("", inks.text), 8.5)
    return frame


def _boarded(plan: Plan, log: Log) -> tuple[float, float]:
    """The part of a log that its boards take, with the trim."""
    start, end = min(b.start for b in log.boards), max(b.end for b in log.boards)
    length = end - start + plan.rules.trim
    start = max(min(start - plan.rules.trim / 2, log.end - length), log.start)
    return start, min(start + length, log.end)


def _draw_cuts(
    scene: Scene, frame: Frame, body: Box, cuts: Sequence[float], colour: str, weight: float
) -> None:
    scene.lines([[(frame.x(z), body.top), (frame.x(z), body.bottom)] for z in cuts], colour, weight)


def _draw_tape(
    scene: Scene,
    frame: Frame,
    box: Box,
    y: float,
    stem: Stem,
    heights: Sequence[float],
    lit: Sequence[float] = (),
) -> None:
    def taped(height: float) -> str:
        return scene.units.length(height - stem.start)

    scene.lines([[(frame.x(stem.start), y), (frame.x(stem.end), y)]], scene.inks.soft)
    heights = sorted({stem.start, *heights, stem.end})
    apart = [heights[0], *(z for below, z in pairwise(heights) if z - below > 25 or z in lit)]
    marks, word = [(frame.x(z), taped(z)) for z in apart], "".join(map(taped, lit))
    callouts(scene, "bottom", y, (box.left, box.right), marks, lit=word, colour=scene.inks.soft)
