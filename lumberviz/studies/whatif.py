"""What if: a stem's value against the kerf, the grid, or one product's price."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model import limits
from lumberviz.model.plan import Plan
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.rules import RULES
from lumberviz.model.units import INCH, MM_PER, Units, decimal
from lumberviz.reports.curves import Axis, Curve
from lumberviz.solver.drafting import is_slow
from lumberviz.studies.falls import Falls
from lumberviz.studies.study import Study

_HAIR = 1e-5
_INTERIM_SECONDS = 0.5
# Steps of the kerf are placed with so many solves, or with fewer where each takes long.
_HALVINGS, _SLOW_HALVINGS, _LONG_LIST = 160, 40, 500


def kerf_curve(
    study: Study,
    plan: Plan,
    units: Units,
    interim: Callable[[Curve], object] = lambda curve: None,
    halvings: int | None = None,
) -> Curve:
    """Value against kerf, with as many of its steps as so many `halvings` place.

    A thinner blade can saw whatever a thicker one can, so the value only falls.
    `interim` gets the curve now and then as it grows.
    """
    step, within = (INCH / 32, INCH / 1024) if units.imperial else (0.5, 0.02)
    own, per = plan.rules.kerf, INCH / 32 if units.imperial else 1.0
    start = max(own - step / 2, 0.0)
    near = round(start, 6), round(min(start + step, RULES["kerf"].most), 6)
    even = sorted({*(round(step * index, 6) for index in range(13)), own})

    def value_at(kerf: float) -> float:
        return study.solve(plan.stem, plan.products, replace(plan.rules, kerf=kerf)).value

    falls = Falls(value_at, within, within / 4, near)
    falls.try_at(sorted({*even, *near}))
    slope = -float(np.polyfit(even, [falls.values[kerf] for kerf in even], 1)[0]) * per

    def curve() -> Curve:
        (kerfs, values), spans = zip(*sorted(falls.values.items()), strict=True), falls.open_spans()
        placed = f"Steps are placed to within {decimal(within / MM_PER[units.across])}"
        remark = (
            f"Each {units.exactly(per)} of kerf costs about {units.money(slope)} on this stem. "
            "The value holds until a board no longer fits, and then drops. "
            f"{placed} {units.across}{', but for those in the shaded boxes' * bool(spans)}."
        )
        axis, marked = Axis.of_lengths("Kerf", 0, kerfs[-1], units.across), [(own, "your kerf")]
        return Curve("Value against kerf", axis, kerfs, values, marked, remark, near, spans)

    most, due = _halvings(plan) if halvings is None else halvings, 0.0
    for done in range(most):
        if not (spans := falls.open_spans()):
            break
        study.check()
        study.progress(max(done / most, 1 - sum(b - a for a, b in spans) / even[-1]))
        if time.monotonic() >= due:
            interim(curve())
            due = time.monotonic() + _INTERIM_SECONDS
        falls.try_at([falls.middle(spans[0])])
    study.progress(1.0)
    return curve()


def _halvings(plan: Plan) -> int:
    """It follows from the problem alone, so that every machine draws the same chart."""
    rules = plan.rules
    dear = rules.cut_cost or rules.core or len(plan.sold) > _LONG_LIST
    return _SLOW_HALVINGS if dear or is_slow(plan.stem, rules) else _HALVINGS


def grid_curve(study: Study, plan: Plan, units: Units) -> Curve:
    """Value against the width of the paper's grid, where 0 is true sizes."""
    grids = (
        [INCH / n for n in (32, 16, 8, 4, 2, 1)]
        if units.imperial
        else [1, 2, 2.5, 4, 5, 8, 10, 15, 20]
    )
    values = against_rule(study, plan, "grid", [None, *grids])
    remark = "A grid rounds every size and the kerf up to whole cells. At 0 the sizes are true."
    axis = Axis.of_lengths("Grid width", 0, grids[-1], units.across)
    return Curve("Value against grid width", axis, [0, *grids], values, (), remark)


def price_curve(study: Study, plan: Plan, index: int, units: Units) -> Curve:
    """Value against one product's price, with the price at which it comes in."""
    product, found = plan.products[index], entry_price(study, plan, index)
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
    values = [own.value for own in against_price(study, plan, index, prices)]
    title = f"Value against the price of {product.name}"
    return Curve(title, Axis(f"Price {per}", 0, top, money=True), prices, values, marked, remark)


def against_rule(study: Study, plan: Plan, name: str, sizes: Sequence[float | None]) -> list[float]:
    """The best value with a rule such as `kerf` at each of `sizes`."""
    varied = [replace(plan.rules, **{name: size}) for size in sizes]  # type: ignore[arg-type]
    return [study.solve(plan.stem, plan.products, rules).value for rules in study.each(varied)]


def against_price(study: Study, plan: Plan, index: int, prices: Sequence[float]) -> list[Plan]:
    """The best plan with one product at each of `prices`."""
    return [_priced(study, plan, index, price) for price in study.each(prices)]


def entry_price(study: Study, plan: Plan, index: int) -> tuple[float, Plan] | None:
    """The price above which a product comes in, and the plan then. None if it fits nowhere.

    A plan's value is a line in that price. Each solve finds a line that breaks even sooner.
    """
    product = plan.products[index]
    without = _priced(study, plan, index, 0.0).value
    price = min(4 * (without + 1) / replace(product, value=1).piece_value(), limits.PRICE)
    found = None
    for _ in range(30):
        trial = _priced(study, plan, index, price)
        takings = sum(b.value for b in trial.boards if b.product == trial.products[index])
        if not takings:
            break
        even = max(price * (without - trial.value + takings) / takings, 0.0)
        if found and even >= found[0] * (1 - _HAIR):
            break
        found, price = (even, trial), even * (1 + _HAIR) + 1e-9
    return found


def _priced(study: Study, plan: Plan, index: int, price: float) -> Plan:
    products = list(plan.products)
    products[index] = replace(products[index], value=price, enabled=True)
    return study.solve(plan.stem, products, plan.rules)
