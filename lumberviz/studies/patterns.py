"""A sawyer's own pattern on many logs, beside the best."""

from dataclasses import replace

from lumberviz.model.book import Book
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import OwnPlan, logs_to_saw, own_plan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.plan import Plan
from lumberviz.model.units import Units
from lumberviz.studies.study import Study


def on_every_log(pattern: OwnPattern, best: Plan, units: Units | None = None) -> OwnPlan:
    """A stem bucked and turned as in its best plan, with every log sawn to one pattern."""
    laid = (lay(pattern, best, log, units, any_length=True) for log in logs_to_saw(best))
    return replace(own_plan(best, *laid), pattern=pattern.name)


def across_book(study: Study, pattern: OwnPattern, best: Book, units: Units | None = None) -> Book:
    """A pattern book with one pattern for every diameter. Its chart shows the best beside it."""
    plans = []
    for plan in study.each(best.plans):
        study.check()
        plans.append(on_every_log(pattern, plan, units))
    return replace(best, plans=tuple(plans))
