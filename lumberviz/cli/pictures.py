"""A plan's pictures by name."""

from functools import partial
from pathlib import Path

from lumberviz.cli.picture_options import OF_A_LESSON, OF_ONE_LOG, Asked
from lumberviz.figures import animations, pictures
from lumberviz.figures.comparison import comparison_picture, methods_picture
from lumberviz.figures.exploded import exploded_picture
from lumberviz.figures.game import attempt_picture, marks_picture
from lumberviz.figures.lengthwise import lengthwise_picture
from lumberviz.figures.lesson import lesson_picture
from lumberviz.figures.lesson_pages import lesson_document
from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.shapes import Picture
from lumberviz.figures.subjects import Paged, Subject
from lumberviz.figures.taper import draw_taper, taper_ranges
from lumberviz.figures.template import template
from lumberviz.files.projects import read_project
from lumberviz.model.errors import InputError
from lumberviz.model.lesson import Level, Option, Settings, offers
from lumberviz.model.log_end import check_end
from lumberviz.model.plan import Plan
from lumberviz.model.species import listed, products_of_species
from lumberviz.model.units import Units
from lumberviz.studies import whatif
from lumberviz.studies.comparison import by_method
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study

_NOTHING = Asked()


def subject_of(
    name: str, log: int | None, plan: Plan, units: Units, moving: bool, asked: Asked = _NOTHING
) -> Subject:
    """The picture called `name`, of log number `log` from 1. If `moving`, its animation."""
    if not plan.logs and name in (*OF_ONE_LOG, "logs", "exploded-stem"):
        raise InputError(f"there is no {name} picture, since the plan has no logs")
    if name in OF_ONE_LOG:
        return _of_log(name, plan, _index(log, "log", len(plan.logs), "the plan"), moving)
    match name:
        case "bucking":
            return pictures.bucking_picture(plan)
        case "logs":
            return pictures.logs_picture(plan)
        case "exploded-stem":
            return animations.opening(plan, None) if moving else exploded_picture(plan, None)
        case "taper":
            draw = partial(draw_taper, stem=plan.stem, ranges=taper_ranges(plan.stem))
            return Picture("taper", (600, 300), draw)
        case "methods":
            return methods_picture(by_method(Study(), plan), plan.rules.method)
        case "comparison":
            return _comparison(plan, asked.against, log, units)
        case "what-if-price":
            curve = whatif.price_curve(Study(), plan, _product(plan, asked.product), units)
            return Picture("what-if", (640, 420), partial(draw_curve, curve=curve))
        case "what-if-kerf" | "what-if-grid":
            study = whatif.kerf_curve if name == "what-if-kerf" else whatif.grid_curve
            curve = study(Study(), plan, units)
            return Picture("what-if", (640, 420), partial(draw_curve, curve=curve))
        case "lesson" | "lesson-flitches" | "lesson-boards":
            depth = OF_A_LESSON.index(name)
            level = _levels(_lesson(plan, units, asked), depth, log, asked.flitch)[-1]
            return lesson_picture(level, level.frames - 1)
        case "slides" | "handout":
            lesson, depth = _lesson(plan, units, asked), 2 if asked.flitch else int(bool(log))
            levels = lesson.down_from(Study(), _levels(lesson, depth, log, asked.flitch))
            return lesson_document(levels, name == "slides", asked.answers)
        case "game":
            return attempt_picture(plan, _heights(plan, asked.cuts, units))
        case "score":
            return marks_picture(mark(Study(), plan, _heights(plan, asked.cuts, units)))
    return pictures.sheet_picture(plan)


def _index(number: int | None, what: str, count: int, whole: str) -> int:
    if (number := number or 1) > count:
        raise InputError(f"there is no {what} {number} in {whole}, which has {count}")
    return number - 1


def _comparison(plan: Plan, file: str, log: int | None, units: Units) -> Picture:
    name, kept = f"Kept: {Path(file).stem}", _kept(file, units)
    most = max(len(kept.logs), len(plan.logs))
    large = _index(log, "log", most, "the longer plan") if log else 0
    return comparison_picture({name: kept, "Now": plan}, name, large=large)


def _kept(file: str, units: Units) -> Plan:
    project = read_project(file)
    if project.units.currency != units.currency:
        raise InputError("its prices are in another currency, so they do not compare", file=file)
    try:
        stem = check_end(project.tree.sound_stem())
        return Study().solve(stem, project.products, project.rules, project.tree.pins)
    except InputError as error:
        raise error.at(file) from None


def _product(plan: Plan, name: str | None) -> int:
    """Which product has that name. With no name, the one that earns most."""
    own = products_of_species(plan.products, plan.stem.species)
    if not own:
        raise InputError("there is no price to vary, since the list has nothing for this stem")
    if not (named := [product for product in own if name in (None, product.name)]):
        names = listed([product.name for product in own])
        raise InputError(f'--product "{name}" is not among the products for this stem: {names}')
    best = max(named, key=lambda p: sum(b.value for b in plan.boards if b.product == p))
    return plan.products.index(best)


def _heights(plan: Plan, cuts: tuple[float, ...], units: Units) -> list[float]:
    for cut in cuts:
        if not 0 < cut < plan.stem.length:
            length = units.length(plan.stem.length)
            raise InputError(
                f"--cuts has {units.length(cut)}, which is not inside a stem of {length}"
            )
    return [plan.stem.start + cut for cut in cuts]


def _lesson(plan: Plan, units: Units, asked: Asked) -> Lesson:
    """On the grid that is asked for, or else on the one that the window starts with."""
    grids, steps = offers(plan.wood, plan.products, units.imperial)
    return Lesson(
        plan, Settings(asked.lesson_grid or grids.usual, asked.lesson_step or steps.usual)
    )


def _levels(lesson: Lesson, depth: int, log: int | None, flitch: int | None) -> list[Level]:
    """The recursions along the stem, across one of its best logs and up a flitch, to a depth."""
    levels = [lesson.top(study := Study())]
    for asked in [(log, "log", "the lesson's stem"), (flitch, "flitch", "the lesson's log")][
        :depth
    ]:
        levels.append(lesson.below(study, levels[-1], *_decision(levels[-1], *asked)))
    return levels


def _decision(level: Level, number: int | None, what: str, whole: str) -> tuple[int, Option]:
    """With no number, the most valuable."""
    if number is None and level.richest:
        return level.richest
    decisions = level.decisions[::-1]
    return decisions[_index(number, what, len(decisions), whole)]


def _of_log(name: str, plan: Plan, index: int, moving: bool) -> Subject:
    log = plan.logs[index]
    match name:
        case "sawing":
            return animations.sawing(plan, index)
        case "template":
            return Paged("template", partial(template, plan, index))
        case "exploded":
            return animations.opening(plan, index) if moving else exploded_picture(plan, log)
        case "lengthwise":
            return lengthwise_picture(plan, log)
    return pictures.section_picture(plan, index)
