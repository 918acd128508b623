"""A plan's pictures by name."""

from functools import partial

from lumberviz.cli.picture_options import OF_ONE_LOG
from lumberviz.figures import animations, pictures
from lumberviz.figures.comparison import methods_picture
from lumberviz.figures.exploded import exploded_picture
from lumberviz.figures.game import attempt_picture
from lumberviz.figures.lengthwise import lengthwise_picture
from lumberviz.figures.lesson import lesson_picture
from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.shapes import Picture
from lumberviz.figures.subjects import Paged, Subject
from lumberviz.figures.taper import draw_taper, taper_ranges
from lumberviz.figures.template import template
from lumberviz.model.errors import InputError
from lumberviz.model.lesson import Settings
from lumberviz.model.plan import Plan
from lumberviz.model.units import Units, counted
from lumberviz.studies import whatif
from lumberviz.studies.comparison import by_method
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.study import Study


def subject_of(name: str, log: int | None, plan: Plan, units: Units, moving: bool) -> Subject:
    """The picture called `name`, of log number `log` from 1. If `moving`, its animation."""
    if not plan.logs and name in (*OF_ONE_LOG, "logs", "exploded-stem"):
        raise InputError(f"there is no {name} picture, since the plan has no logs")
    if name in OF_ONE_LOG:
        if log and log > len(plan.logs):
            raise InputError(f"there is no log {log} in a plan of {counted(len(plan.logs), 'log')}")
        return _of_log(name, plan, (log or 1) - 1, moving)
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
            plans = by_method(Study(), plan)
            return methods_picture(plans, plan.rules.method)
        case "what-if-kerf" | "what-if-grid":
            study = whatif.kerf_curve if name == "what-if-kerf" else whatif.grid_curve
            curve = study(Study(), plan, units)
            return Picture("what-if", (640, 420), partial(draw_curve, curve=curve))
        case "lesson":
            level = Lesson(plan, Settings(20, 500)).top(Study())
            return lesson_picture(level, level.frames - 1)
        case "game":
            return attempt_picture(plan, [])
    return pictures.sheet_picture(plan)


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
