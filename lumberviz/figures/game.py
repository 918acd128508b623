"""Beat the optimiser: a stem with a student's cuts, and then their marks."""

from collections.abc import Sequence
from itertools import pairwise

from lumberviz.figures.bucking import draw_bucking, profile, side_of, stem_frame
from lumberviz.figures.scene.label_layout import callouts, label_box
from lumberviz.figures.scene.shapes import RIGHT, Box, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW, draw_title
from lumberviz.figures.scene.style import Look, mixed
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.model.outcomes import Marks
from lumberviz.model.plan import Plan


def attempt_picture(plan: Plan, cuts: Sequence[float]) -> Picture:
    """The stem with no sign of its plan. The stem is a spot that holds its frame."""

    def draw(scene: Scene, box: Box) -> None:
        inks, units, stem = scene.inks, scene.units, plan.stem
        box = draw_title(scene, box, "Where would you cut this stem?", 12, 5)
        advice = (
            "Add logs from the butt with the buttons, or click the stem to add or remove a cut. "
            "Dashes show where the next log could end. Each piece is then sawn as well as it "
            "can be, as one log."
        )
        box = scene.paragraph(box, advice, 7.5 if scene.width < NARROW else 9, inks.soft)
        body = box.inset(4, max(box.height * 0.2, 38), 4).split_top(min(box.height * 0.4, 130))[0]
        frame = stem_frame(body, stem)
        scene.shapes(
            [frame.points(profile(stem, stem.start, stem.end, side_of(stem)))],
            inks.wood,
            inks.bark,
            1,
        )
        for low, high in ((max(a, stem.start), min(b, stem.end)) for a, b in stem.culls):
            if low < high:
                shape = frame.points(profile(stem, low, high, side_of(stem)))
                scene.shapes([shape], mixed(inks.paper, inks.alarm, 0.3), inks.alarm, hatch="xxx")
        ends = [stem.start, *cuts, stem.end]
        for start, end in pairwise(ends):
            lines = [
                units.length(end - start),
                f"Ø {units.diameter(plan.wood.narrowest(start, end))}",
            ]
            label_box(
                scene,
                Box(frame.x(start), body.top - 36, frame.x(end), body.top - 4),
                lines,
                Look("", inks.text),
            )
        scene.lines(
            [[(frame.x(z), body.top - 4), (frame.x(z), body.bottom + 4)] for z in cuts],
            inks.alarm,
            1.8,
        )
        butt = cuts[-1] + plan.rules.crosscut if cuts else stem.start
        guides = [frame.x(butt + size) for size in plan.log_lengths if butt + size < stem.end]
        scene.lines([[(x, body.top), (x, body.bottom)] for x in guides], inks.soft, dashed=True)
        scene.lines([[(body.left, body.bottom + 4), (body.right, body.bottom + 4)]], inks.soft)
        marks = [(frame.x(z), units.length(z - stem.start)) for z in ends]
        callouts(scene, "bottom", body.bottom + 4, (box.left, box.right), marks, colour=inks.soft)
        scene.spots.append((body.padded(-4), frame))

    return Picture("your-bucking", (820, 330), draw)


def marks_picture(marks: Marks) -> Picture:
    """The student's plan above the best one, and what each of their pieces cost."""

    def draw(scene: Scene, box: Box) -> None:
        units, own, best = scene.units, marks.own, marks.best
        score = own.value / best.value if best.value else 1.0
        verdict = (
            "You matched the optimiser"
            if own.value >= best.value - 0.005
            else f"Your score is {min(score, 0.999):.1%}"
        )
        box = draw_title(scene, box, verdict, 14, 6.5)
        height = min(box.height * 0.31, 160)
        for name, plan in (("Yours", own), ("The optimiser's", best)):
            side, box = box.split_top(height, 4)
            scene.text(side.left, side.top + 6, name, 10, bold=True)
            scene.text(
                side.right, side.top + 6, scene.style.money(plan.value), 10, None, RIGHT, bold=True
            )
            draw_bucking(scene, side.inset(0, 12), plan)
        rows = [
            Row([
                f"{units.length(start - own.stem.start)} to {units.length(end - own.stem.start)}",
                units.money(sum(log.value for log in own.logs if start <= log.start < end)),
                units.money(-loss, signed=True) if abs(loss) >= 0.005 else "nothing",
            ], bold=loss == max(marks.losses) and loss >= 0.005)
            for (start, end), loss in zip(marks.pieces, marks.losses, strict=True)
        ]  # fmt: skip
        header = ["Where the value went: your piece", "Its value", "Lost by choosing it"]
        header[0] = "Your piece" if scene.width < NARROW else header[0]
        if scene.style.prices:
            Table(header, "wrr", rows).draw_most(scene, box)

    return Picture("your-score", (820, 600), draw)
