"""What the pages and the workbook of a job both say."""

from collections import Counter
from dataclasses import replace

from lumberviz.model.orders.order_plan import OrderPlan, Sawing
from lumberviz.model.units import Units
from lumberviz.reports.orders import about_gap, about_order, shortfall_lines
from lumberviz.reports.summaries import rules_line
from lumberviz.reports.unpriced import unpriced_plan

_AIMS = {
    "value": "earn most from the rest",
    "wood": "use least wood",
    "cost": "spend least on logs",
}


def about_job(order: OrderPlan, units: Units, prices: bool = True) -> list[str]:
    """What is sawn, to what end, how near the best it is, and under which rules."""
    aim = f"Planned to fill the order and {_AIMS[order.measure]}."
    lines = [about_order(order, units, prices), f"{aim} {about_gap(order, units, prices)}"]
    for plan in (sawing.plan for sawing in order.sawings[:1]):
        # Species and cants differ from log to log, and are told on each one's sheet.
        lines.append(
            rules_line(replace(plan if prices else unpriced_plan(plan), products=()), units)
        )
    return lines


def warnings(order: OrderPlan, units: Units) -> list[str]:
    """What a sawyer has to know before starting."""
    stopped = ["This plan was stopped early, so there may be a better one."] * (not order.final)
    skipped = [f"Log {tree.name} is left out: {tree.note.rstrip('.')}." for tree in order.skipped]
    return [*stopped, *shortfall_lines(order, units), *order.notes, *skipped]


def in_sawing_order(order: OrderPlan) -> list[Sawing]:
    """The sawings, with those of one pattern together."""
    return sorted(order.sawings, key=order.patterns_of)


def sawn_counts(order: OrderPlan) -> Counter[str]:
    """How many of each row are ticked off."""
    return Counter(sawn.tick.tree for sawn in order.sawn)
