"""A lesson as slides or as a handout: at each level, its two key stages and its trace back."""

from collections.abc import Iterator, Sequence
from functools import partial

from lumberviz.figures.lesson import draw_step
from lumberviz.figures.lesson_moment import Moment
from lumberviz.figures.scene.fonts import LINE, wrapped
from lumberviz.figures.scene.pages import PAPERS, Pages
from lumberviz.figures.scene.shapes import RIGHT, Box, Scene
from lumberviz.figures.scene.sheet import draw_title
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged
from lumberviz.model.lesson import Level, Step

_TITLE = "Why that plan wins"
_IDEA = (
    "The best value up to a place takes one choice: leave the last step as waste, or end a piece "
    "there and add the best value before that piece. Fill in the values from the start, note each "
    "winner, and follow the winners back from the end."
)
_LEADS = (
    "A log's value comes from the next level.",
    "A flitch's value comes from the next level.",
    "A board's value is its price. Its size is given across, and then up.",
)
_SLIDE_TYPE, _HANDOUT_TYPE = 16.0, 9.0


def lesson_document(levels: Sequence[Level], slides: bool, answers: bool) -> Paged:
    """Slides, on which each answer follows its question, or a handout with a page for a level."""
    name = f"lesson-{'slides' if slides else 'handout'}{'-with-answers' * answers}"
    return Paged(name, partial(_slides if slides else _handout, levels, answers), takes_words=True)


def _questions(level: Level) -> list[tuple[Step, Step]]:
    """Each question with its answer."""
    frames = [level.stages.index(stage) for stage in level.key_stages]
    trace = [(Step(level.frames, True), Step(level.frames - 1))] * bool(level.decisions)
    return [(Step(frame, True), Step(frame)) for frame in frames] + trace


def _model(level: Level, style: Style) -> str:
    """What the numbers rest on."""
    units, stem, settings = style.units, level.cells.stem, level.settings
    kerf = (
        f"a kerf of {units.exactly(settings.kerf)} in whole cells" if settings.kerf else "no kerf"
    )
    money = f" Values are in {units.currency}." * bool(units.currency and style.prices)
    return (
        f"The stem is {units.length(stem.length)} long, and taken as round, straight and sound. "
        f"Sizes are rounded up to a grid of {units.exactly(settings.grid)} and to steps of "
        f"{units.length(settings.step)}, with {kerf} and no other rule.{money}"
    )


def _words(scene: Scene, box: Box, text: str, size: float, most: float) -> Box:
    """A user's words, in type that shrinks until they are no higher than `most`."""
    while len(lines := wrapped(text, box.width / size, whole=True)) * LINE * size > most:
        size *= 0.95
    for line in filter(None, lines):
        scene.text(box.left, box.top + LINE * size / 2, line, size)
        box = box.inset(0, LINE * size)
    return box


def _slides(
    levels: Sequence[Level],
    answers: bool,
    style: Style,
    paper: str,
    title: str = "",
    caption: str = "",
) -> Iterator[Scene]:
    height, width = PAPERS[paper]
    cover, title = Scene(width, height, style), title or _TITLE
    long = len(title) > 60 or len(caption) > 200
    box = draw_title(
        cover, cover.box.inset(60, 40 if long else 110, 60, 30), title, 20 if long else 36, 16
    )
    box = _words(cover, box, caption, 20, 150).inset(0, 16 * bool(caption))
    box = cover.paragraph(box, _IDEA, 20).inset(0, 20)
    cover.paragraph(box, _model(levels[0], style), _SLIDE_TYPE, cover.inks.soft)
    yield cover
    steps = [
        (own, step) for own in levels for pair in _questions(own) for step in pair[: 1 + answers]
    ]
    for number, (level, step) in enumerate(steps, 2):
        scene = Scene(width, height, style)
        box, withheld = scene.box.inset(26, 24, 26, 40), () if answers else level.key_stages
        draw_step(scene, box, level, step, withheld=withheld, largest=_SLIDE_TYPE)
        scene.text(box.left, height - 20, title, 11, scene.inks.soft, room=box.width - 80)
        scene.text(
            box.right, height - 20, f"{number} of {len(steps) + 1}", 11, scene.inks.soft, RIGHT
        )
        yield scene


def _handout(
    levels: Sequence[Level],
    answers: bool,
    style: Style,
    paper: str,
    title: str = "",
    caption: str = "",
) -> Iterator[Scene]:
    title = (title or _TITLE) + ": answers" * answers
    pages, number = Pages(title, style, paper), 0
    for level in (level for level in levels if level.decisions):
        if level.depth:
            pages.turn()
        scene, box, soft = pages.scene, pages.room, style.inks.soft
        if not level.depth:
            box = draw_title(scene, box, title, 11 if len(title) > 60 else 16)
            box = _words(scene, box, caption, _HANDOUT_TYPE, 50).inset(0, 4 * bool(caption))
            box = scene.paragraph(box, f"{_IDEA} {_model(level, style)}", 8.5).inset(0, 8)
        moment, questions = Moment(level, Step(0), style), _questions(level)
        box = draw_title(scene, box, moment.title, 12)
        box = scene.paragraph(box, moment.rule, _HANDOUT_TYPE)
        box = scene.paragraph(box, _LEADS[level.depth], 8.5, soft).inset(0, 4)
        height, withheld = box.height / 3, () if answers else level.key_stages
        for pair in questions:
            (panel, box), number = box.split_top(height), number + 1
            scene.lines([panel.corners[:2]], style.inks.rule)
            room, step = panel.inset(0, 5, 0, 5), pair[answers]
            draw_step(
                scene, room, level, step, withheld=withheld, largest=_HANDOUT_TYPE, number=number
            )
        yield scene
