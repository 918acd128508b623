"""Beat the optimiser, on a log: the student's pattern with the prices, and then their marks."""

from collections.abc import Sequence
from functools import partial

from lumberviz.figures.ends import EndView
from lumberviz.figures.game_parts import (
    LEAST,
    draw_prices,
    draw_verdict,
    loss_table,
    rivals,
    worst_of,
)
from lumberviz.figures.scene.label_layout import callouts
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import draw_title
from lumberviz.figures.section import draw_pattern
from lumberviz.model.outcomes import LogMarks
from lumberviz.model.patterns.own_plan import beyond_method, remarks
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.steps import steps_of


def terms_picture(plan: Plan, log: Log, products: Sequence[Product]) -> Picture:
    """What there is to know before sawing: the log's size, the kerf and the prices."""
    return Picture("prices", (260, 300), partial(_draw_terms, plan, log, products))


def log_attempt_picture(plan: Plan, log: Log, products: Sequence[Product], name: str) -> Picture:
    """A log with the student's boards, beside its terms."""

    def draw(scene: Scene, box: Box) -> None:
        box = draw_title(scene, box, f"{name}: how would you saw this log?", 12, 5)
        end, terms = box.split_left(box.width * 0.55, 14)
        _draw_end(scene, end, plan, log)
        _draw_terms(plan, log, products, scene, terms)

    return Picture("your-sawing", (640, 380), draw)


def log_marks_picture(marks: LogMarks, *, name: str = "") -> Picture:
    """The student's pattern beside the rule of thumb's and the solver's, and each piece's cost."""
    logs, worst = (marks.own.log, marks.thumb, marks.best), worst_of(marks.losses)
    values = logs[0].value, logs[1].value, logs[2].value
    order = sorted(range(len(marks.pieces)), key=lambda index: marks.pieces[index])

    def draw(scene: Scene, box: Box) -> None:
        units, inks = scene.units, scene.inks
        here = f", here {units.size(marks.thickness)}" * bool(marks.thickness)
        thumb = (
            f"The rule of thumb: saw through and through to the one thickness that pays best{here}."
        )
        words = [thumb, *remarks([marks.own]), _why(marks)]
        box = draw_verdict(scene, box, name, values, " ".join(words))
        names = [
            f"{order.index(i) + 1} · {units.size(dx)}" for i, (_, dx) in enumerate(marks.pieces)
        ]
        cells = [[piece] for piece in (*names, "Wood left unused")]
        table = loss_table(scene, ["Your pieces, from the middle out"], cells, marks.losses)
        width, narrow = box.width / 3, min(box.width, 320)
        room = max(box.height - table.height(narrow) - 6, box.height * 0.55)
        ends, box = box.split_top(min(width + 40, room), 4)
        for index, (whose, worth) in enumerate(rivals(scene, values)):
            place = ends.inset(index * width + 4, 0, (2 - index) * width + 4)
            for y, text in ((6, whose), (19, worth)):
                scene.text(
                    place.middle[0],
                    place.top + y,
                    text,
                    10,
                    None,
                    CENTRE,
                    bold=True,
                    room=width - 8,
                )
            end = place.inset(0, 28, 0, 20)
            frame = _draw_end(scene, end, marks.plan, logs[index])
            if index == 0:
                spans = [(frame.x(x), frame.x(x + dx)) for x, dx in marks.pieces]
                notes = [(sum(spans[i]) / 2, str(n)) for n, i in enumerate(order, 1)]
                lit = ""
                if worst is not None and worst < len(spans):
                    blamed = end._replace(left=spans[worst][0], right=spans[worst][1]).within(end)
                    if blamed.width > 0:
                        scene.rect(blamed, None, inks.alarm, 2.2)
                    lit = str(order.index(worst) + 1)
                notes = [note for note in notes if end.left < note[0] < end.right]
                limits = end.left, end.right
                callouts(scene, "bottom", end.bottom, limits, notes, 9, lit=lit, colour=inks.soft)
        if scene.style.prices:
            table.draw_most(scene, box.split_left(narrow)[0])

    return Picture("your-log-score", (820, 520), draw)


def _why(marks: LogMarks) -> str:
    """Why the solver was beaten, if it was anywhere."""
    best = marks.best.value
    over = max(marks.own.log.value, marks.thumb.value) >= best + LEAST
    if not over and min(marks.losses) > -LEAST:
        return ""
    if reason := beyond_method(marks.plan, marks.own.log):
        return f"Yours lies outside the optimiser's method, so it can gain on it: {reason}."
    return (
        "The optimiser does not try every pattern here, nor every way to saw around your pieces: "
        "a gain, or a score over 100%, is one that it missed."
    )


def _draw_end(scene: Scene, box: Box, plan: Plan, log: Log) -> Frame:
    view = EndView(plan, log)
    frame = Frame.to_scale(box.padded(4), view.xs, view.ys)
    draw_pattern(scene, frame, view, steps_of(plan, log) if log.boards else ())
    return frame


def _draw_terms(plan: Plan, log: Log, products: Sequence[Product], scene: Scene, box: Box) -> None:
    units = scene.units
    top = units.diameter(plan.wood.narrowest(log.start, log.end))
    words = f"The log is {units.length(log.length)} long, with a top of {top}. "
    words += f"The kerf is {units.exactly(plan.rules.kerf)}."
    words += " Only lumber counts." * bool(plan.rules.chips)
    box = scene.paragraph(box, words, 9, scene.inks.soft)
    draw_prices(scene, box.inset(0, 8), products)
