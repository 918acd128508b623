"""One stem by each sawing method."""

from dataclasses import replace

from lumberviz.model.methods import METHODS
from lumberviz.model.plan import Plan
from lumberviz.studies.study import Study


def by_method(study: Study, plan: Plan) -> dict[str, Plan]:
    """A plan's stem by each sawing method, and with one fixed flitch spacing.

    That is how Faaland and Briggs (1984) saw. They get the spacing that suits this stem best.
    """
    thicknesses = sorted({p.thickness for p in plan.sold})
    plans, fixed = {}, []
    for way in study.each([*METHODS, *thicknesses]):
        if isinstance(way, str):
            plans[way] = study.solve(plan.stem, plan.products, replace(plan.rules, method=way))
        else:
            alike = [product for product in plan.products if product.thickness == way]
            fixed.append(study.solve(plan.stem, alike, replace(plan.rules, method="live")))
    if fixed:
        plans["fixed"] = replace(max(fixed, key=lambda p: p.value), products=plan.products)
    return plans
