"""A value function as bars, each with its number."""

from collections.abc import Collection

from lumberviz.figures.lesson_moment import Moment
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import CENTRE, LEFT, Box, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import mixed
from lumberviz.model.units import MM_PER, decimal

# Numbers shrink to this share of the type before bars go out of view.
_SMALLEST = 0.85
_UPRIGHT_PITCH, _ROOMY_PITCH = 1.15, 2.3


def charted(scene: Scene, box: Box, moment: Moment, size: float) -> range:
    """The stages in view. They close up as the table fills, while each can carry its number."""
    count, least = len(moment.table.values), max(_SMALLEST * size, least_type(scene))
    count = min(count, max(moment.filled + 1, int(box.width / (_ROOMY_PITCH * size))))
    room = min(max(int(box.width / (_UPRIGHT_PITCH * least)), 2), count)
    end = min(max(moment.stage + 1, room), count)
    return range(end - room, end)


def draw_chart(scene: Scene, box: Box, moment: Moment, used: Collection[int], size: float) -> None:
    """The bars so far. Those of the `used` stages, which the sums draw on, stand out."""
    inks, values, stages = scene.inks, moment.table.values, charted(scene, box, moment, size)
    pitch, small = box.width / len(stages), max(0.9 * size, least_type(scene))
    longest = width_of(f"{values[-1]:.2f}", True)
    upright = pitch < (longest + 0.3) * max(_SMALLEST * size, least_type(scene))
    size = min(size, pitch / (_UPRIGHT_PITCH if upright else longest + 0.3))
    plot = box.inset(0, 0 if upright else 1.3 * size, 0, 2.6 * small)
    middles = {stage: plot.left + (index + 0.5) * pitch for index, stage in enumerate(stages)}
    for stage in range(stages.start, min(moment.filled + 1, stages.stop)):
        x, now, known = middles[stage], stage == moment.stage, stage not in moment.unknown
        share = values[stage] / (values[-1] or 1) if known else 0.0
        top = plot.bottom - share * max(plot.height, 0)
        bar = Box(x - 0.46 * pitch, top, x + 0.46 * pitch, plot.bottom)
        ink, marked = inks.alarm if now else inks.accent, now or stage in used
        if share:
            scene.rect(bar, mixed(inks.paper, ink, 0.4 if marked else 0.14))
            scene.spots.append((bar, moment.equation(stage)))
        text = (f"{values[stage]:.2f}" if share else "0") * scene.style.prices if known else "?"
        ink, length = inks.text if known else inks.alarm, width_of(text, marked) * size + 5
        if upright and len(text) > 1:
            above = bar.height < length <= top - plot.top
            foot = top if above else min(top + length, plot.bottom)
            scene.text(x, foot - 2.5, text, size, ink, LEFT, bold=marked, upright=True)
        else:
            scene.text(x, top - 0.7 * size, text, size, ink, CENTRE, bold=marked or not known)
    scene.lines([[(plot.left, plot.bottom), (plot.right, plot.bottom)]], inks.soft)
    _draw_axis(scene, box._replace(top=plot.bottom), moment, middles, used, small)


def _draw_axis(
    scene: Scene,
    box: Box,
    moment: Moment,
    middles: dict[int, float],
    used: Collection[int],
    size: float,
) -> None:
    """Name the stages under their bars. Where they crowd, those that matter now come first."""
    inks, units, depth = scene.inks, scene.units, moment.level.depth
    unit = units.across if depth else units.along
    texts = {stage: decimal(stage * moment.cell / MM_PER[unit]) for stage in middles}
    taken: list[tuple[float, float]] = []
    for stage in sorted(middles, key=lambda s: (s != moment.stage, s not in used, s % 2, s)):
        marked = stage == moment.stage or stage in used
        half = (width_of(texts[stage], marked) + 0.35) * size / 2
        x = min(max(middles[stage], box.left + half - 4), box.right - half + 4)
        if all(abs(x - other) >= half + reach for other, reach in taken):
            taken.append((x, half))
            ink = inks.alarm if stage == moment.stage else inks.text if marked else inks.soft
            scene.text(x, box.top + 0.9 * size, texts[stage], size, ink, CENTRE, bold=marked)
            scene.lines([[(middles[stage], box.top), (middles[stage], box.top + 2.5)]], inks.soft)
    at = moment.letter
    title = f"{moment.name}({at}), the best value up to {at} ({unit})"
    scene.text(
        box.middle[0], box.bottom - 0.5 * size, title, size, inks.soft, CENTRE, room=box.width
    )
