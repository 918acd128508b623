"""One step of a recursion: the candidates on the wood, their sums, and the value function."""

from collections.abc import Collection
from functools import partial

from lumberviz.figures import lesson_sums as sums
from lumberviz.figures.lesson_chart import charted, draw_chart
from lumberviz.figures.lesson_moment import Choice, Moment
from lumberviz.figures.lesson_wood import Wood
from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW, draw_title, least_type
from lumberviz.model.lesson import Level, Step

__all__ = ["Choice", "draw_step", "lesson_picture"]

_LEAST_TYPE, _MOST_TYPE = 7.0, 12.5
_SHORT_TRACE = 7


def lesson_picture(level: Level, frame: int, hidden: bool = False) -> Picture:
    """The table filled up to a stage or, in the later frames, being traced back.

    If the frame's result is `hidden`, the picture asks for it.
    """
    draw = partial(draw_step, level=level, step=Step(frame, hidden))
    return Picture("how-it-works", (820, 560), draw)


def draw_step(
    scene: Scene,
    box: Box,
    level: Level,
    step: Step,
    *,
    withheld: Collection[int] = (),
    largest: float = _MOST_TYPE,
    number: int = 0,
) -> None:
    """Draw in type as large as `box` allows. A question with a `number` has that for its title."""
    moment = Moment(level, step, scene.style, withheld)
    size = min(box.width / 50, box.height / 25, largest)
    size = max(size, _LEAST_TYPE, least_type(scene))
    box = _draw_heading(scene, box, moment, size, number)
    if moment.whole:
        beside = box.split_left(min(box.width * 0.36, box.height), size)
        wood, table = beside if level.depth else box.split_top(box.height * 0.3, 4)
        Wood(scene, moment, {}, size).draw(wood, 0)
        sums.draw_winners(scene, table, moment, size)
        return
    # A long trace back takes room from the chart, or the whole width under the stem.
    long = moment.tracing and len(level.decisions) > _SHORT_TRACE
    if box.width < 1.25 * NARROW and box.height > box.width:
        wood, rest = box.split_top(box.height * (0.4 if level.depth else 0.3), 6)
        chart, table = rest.split_top(min(rest.height * 0.4, 120), 6)
    elif level.depth:
        wood, rest = box.split_left(min(box.width * 0.36, box.height), size)
        share = max(rest.height * 0.6, (rest.height - 7 * size) * long)
        table, chart = rest.split_top(share, 2)
    elif long:
        wood, rest = box.split_top(box.height * 0.2, 2)
        table, chart = rest.split_top(rest.height * 0.6, 2)
    else:
        rest, chart = box.split_top(min(box.height * 0.63, 19 * size), 2)
        wood, table = rest.split_left(rest.width * 0.46, size)
    most = sums.room_for_candidates(table, size)
    shown = moment.candidates(most)
    bars = 0 if long else min(most, max(map(len, level.table.options)))
    Wood(scene, moment, shown, size).draw(wood, bars)
    if moment.tracing:
        sums.draw_trace(scene, table, moment, size)
    else:
        sums.draw_candidates(scene, table, moment, shown, charted(scene, chart, moment, size), size)
    if not moment.hidden:
        used = [moment.winner.before if moment.winner else moment.stage - 1]
    else:
        used = [] if moment.tracing else [moment.stage - 1, *(o.before for o in shown.values())]
    draw_chart(scene, chart, moment, used, size)


def _draw_heading(scene: Scene, box: Box, moment: Moment, size: float, number: int) -> Box:
    inks = scene.inks
    if not number:
        box = draw_title(scene, box, moment.title, 1.1 * size, 1)
        box = scene.paragraph(box, moment.rule, 0.95 * size, inks.soft).inset(0, 0.3 * size)
    words = f"{number}. " * bool(number) + moment.headline
    ink = inks.accent if moment.hidden else inks.alarm
    scene.text(box.left, box.top + 0.7 * size, words, 1.25 * size, ink, bold=True, room=box.width)
    return box.inset(0, 1.9 * size)
