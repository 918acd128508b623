"""The curves of the what-if charts."""

from __future__ import annotations

import numpy as np

from lumberviz.figures.charts import Axis, Curve
from lumberviz.model import limits
from lumberviz.model.plan import Plan
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.units import INCH, Units
from lumberviz.solver.studies import Study


def kerf_curve(study: Study, plan: Plan, units: Units) -> Curve:
    """Value against kerf."""
    step, own = INCH / 32 if units.imperial else 0.5, plan.rules.kerf
    kerfs = sorted({*(round(step * index, 6) for index in range(13)), own})
    values = study.against_rule(plan, "kerf", kerfs)
    per = INCH / 32 if units.imperial else 1.0
    slope = -float(np.polyfit(kerfs, values, 1)[0]) * per
    remark = f"Each {units.exactly(per)} of kerf costs about {units.money(slope)} on this stem."
    axis = Axis.of_lengths("Kerf", 0, kerfs[-1], units.across)
    return Curve("Value against kerf", axis, kerfs, values, [(own, "your kerf")], remark)


def grid_curve(study: Study, plan: Plan, units: Units) -> Curve:
    """Value against the width of the paper's grid, where 0 is true sizes."""
    grids = (
        [INCH / n for n in (32, 16, 8, 4, 2, 1)]
        if units.imperial
        else [1, 2, 2.5, 4, 5, 8, 10, 15, 20]
    )
    values = study.against_rule(plan, "grid", [None, *grids])
    remark = "A grid rounds every size and the kerf up to whole cells. At 0 the sizes are true."
    axis = Axis.of_lengths("Grid width", 0, grids[-1], units.across)
    return Curve("Value against grid width", axis, [0, *grids], values, (), remark)


def price_curve(study: Study, plan: Plan, index: int, units: Units) -> Curve:
    """Value against one product's price, with the price at which it comes in."""
    product, found = plan.products[index], study.entry(plan, index)
    per = f"per {PRICE_UNITS[product.per]}"
    top = min(1.6 * max(product.value, found[0] if found else 0) or 1.0, limits.PRICE)
    marked = [(product.value, f"now {units.money(product.value)}")]
    remark = "It fits nowhere in this stem, at any price."
    if found:
        marked.append((found[0], f"comes in at {units.money(found[0])}"))
        remark = f"It is in the best plan at any price above {units.money(found[0])} {per}."
        if product not in {board.product for board in plan.boards}:
            remark = (
                f"The plan leaves it out. It would come in above {units.money(found[0])} {per}."
            )
    prices = sorted({*np.linspace(0, top, 13).tolist(), *(at for at, _ in marked)})
    values = [own.value for own in study.against_price(plan, index, prices)]
    title = f"Value against the price of {product.name}"
    return Curve(title, Axis(f"Price {per}", 0, top), prices, values, marked, remark)
