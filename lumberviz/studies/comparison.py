"""One stem by each sawing method."""

from collections.abc import Callable
from dataclasses import replace

from lumberviz.model.methods import METHODS
from lumberviz.model.plan import Plan
from lumberviz.studies.study import Study

WAYS = (*METHODS, "fixed")


def by_method(
    study: Study, plan: Plan, arrived: Callable[[dict[str, Plan]], object] = lambda plans: None
) -> dict[str, Plan]:
    """A plan's stem by each sawing method, and with one fixed flitch spacing.

    After each, `arrived` gets those found so far. The plan's own method comes first, and sawing
    around, which has the most to search, last.
    """
    plans = {}
    for way in study.each(sorted(WAYS, key=lambda w: (w != plan.rules.method, w == "around"))):
        if way in METHODS:
            plans[way] = study.solve(plan.stem, plan.products, replace(plan.rules, method=way))
        elif fixed := _fixed(study, plan):
            plans[way] = fixed
        arrived(dict(plans))
    return {way: plans[way] for way in WAYS if way in plans}


def _fixed(study: Study, plan: Plan) -> Plan | None:
    """As Faaland and Briggs (1984) saw. They get the spacing that suits this stem best."""
    rules = replace(plan.rules, method="live")
    plans = [
        study.solve(plan.stem, [p for p in plan.products if p.thickness == thickness], rules)
        for thickness in sorted({p.thickness for p in plan.sold})
    ]
    return replace(max(plans, key=lambda p: p.value), products=plan.products) if plans else None
