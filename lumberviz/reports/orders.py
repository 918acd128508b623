"""An order's plan in words and rows, as the terminal, the window and the pages all show it."""

import math

from lumberviz.model.orders.order_plan import OrderLine, OrderPlan
from lumberviz.model.orders.shortfalls import Shortfall, ShortOrder
from lumberviz.model.rules import RULES
from lumberviz.model.units import Units, counted
from lumberviz.reports.summaries import Rows, size_of

_CAUSES = {
    "short": "no log is long enough",
    "thin": "no log that is long enough is thick enough",
    "pins": "the pins leave no room for it",
    "rules": "no log can give it under these rules",
    "few": "there are too few logs",
    "patterns": "the cap on patterns leaves logs unsawn that would give it",
    "stopped": "the search had not finished",
}
_BEST = {"value": "earns more than", "wood": "uses less than", "cost": "costs less than"}
_TAKES = {
    "value": "what the rest of the deck would earn less",
    "wood": "the further wood that it would take",
    "cost": "what the further wood for it would cost",
}


def verdict(plan: OrderPlan) -> str:
    """Whether there are logs enough."""
    wanted = sum(line.product.wanted or 0 for line in plan.lines if line.product.enabled)
    if plan.missing:
        return f"{plan.missing:,} of {counted(wanted, 'piece')} missing"
    return f"The order is filled: {counted(wanted, 'piece')}" if wanted else "Nothing is ordered"


def about_order(plan: OrderPlan, units: Units, prices: bool = True) -> str:
    """The plan in one line."""
    words = [f"{counted(plan.logs, 'log')} to saw", counted(len(plan.patterns), "pattern")]
    words += [f"{len(plan.sawn):,} sawn"] * bool(plan.sawn)
    words += [f"{sum(left.count for left in plan.unsawn):,} left unsawn"] * bool(plan.unsawn)
    words.append(f"{units.volume(plan.wood)} of logs")
    if prices and plan.cost is not None:
        words.append(f"cost {units.money(plan.cost)}")
    if prices and any(line.product.value for line in plan.lines):
        words.append(f"value {units.money(plan.value)}")
    return " · ".join(words)


def _measured(amount: float, plan: OrderPlan, units: Units) -> str:
    return units.volume(amount) if plan.measure == "wood" else units.money(amount)


def about_gap(plan: OrderPlan, units: Units, prices: bool = True) -> str:
    """How near to the best the plan is known to be."""
    start = "" if plan.final else "The best so far. "
    rivals = "no plan that makes as much of the order" if plan.missing else "no plan"
    if not plan.gap:
        return f"{start}Best possible: {rivals} {_BEST[plan.measure]} this."
    # Rounded up, since it is a promise.
    places = 2 if plan.gap < 0.01 else 1
    percent = math.ceil(plan.gap * 100 * 10**places) / 10**places
    near = f"{start}Within {percent:.{places}f}% of the best"
    if not prices and plan.measure != "wood":
        return f"{near}."
    return f"{near}: {rivals} {_BEST[plan.measure]} {_measured(plan.bound, plan, units)}."


def one_more(line: OrderLine, plan: OrderPlan, units: Units) -> str:
    """What one more piece would cost, as an amount."""
    return "–" if line.one_more is None else _measured(line.one_more, plan, units)


def about_one_more(plan: OrderPlan) -> str:
    """What that amount is."""
    return f"One more is the cost of a further piece: about {_TAKES[plan.measure]}."


def shortfalls_of(plan: OrderPlan) -> tuple[Shortfall, ...]:
    """Why pieces are missing, if that has been looked into."""
    return plan.shortfalls if isinstance(plan, ShortOrder) else ()


def why_short(short: Shortfall) -> str:
    """The cause, in a few words."""
    if short.cause == "species":
        return f"no log is {short.product.species}"
    if short.cause == "mill":
        named = " and ".join(f'"{RULES[name].label}"' for name in short.limits)
        return f"the mill cannot saw it, because of {named}"
    return _CAUSES[short.cause]


def remedy(short: Shortfall, units: Units) -> str:
    """The further logs that would make up for it. Nothing if none would."""
    if short.further is None:
        return ""
    logs, length, top = short.further
    more = counted(logs, " ".join(filter(None, ("more", short.product.species, "log"))))
    size = f"{units.length(length)} long with a top of {units.size(top)}"
    return f"{more}, {size}, would give {'it' if short.missing == 1 else 'them'}."


def shortfall_line(short: Shortfall, units: Units) -> str:
    """What is missing of one product, why, and what would fill it."""
    lack = f"{short.product.name}: {short.missing:,} missing, as {why_short(short)}."
    return f"{lack} {remedy(short, units)}".strip()


def shortfall_lines(plan: OrderPlan, units: Units) -> list[str]:
    """A line for each product that lacks pieces."""
    if found := shortfalls_of(plan):
        return [shortfall_line(short, units) for short in found]
    return [f"{own.product.name}: {own.missing:,} missing." for own in plan.lines if own.missing]


def product_rows(plan: OrderPlan, units: Units, prices: bool = True) -> Rows:
    """A header, and each product that is wanted or made. Empty columns are left out."""
    lines = [own for own in plan.lines if own.made or own.missing]
    lines.sort(key=lambda line: not line.product.wanted)

    def count(number: int | None) -> str:
        return f"{number:,}" if number else ""

    columns = {
        "Product": [line.product.name for line in lines],
        f"Size, {units.across}": [size_of(line.product, units) for line in lines],
        "Length": [units.length(line.product.length) for line in lines],
        "Wanted": [count(line.product.wanted) for line in lines],
        "Made": [f"{line.made:,}" for line in lines],
        "Sawn": [count(line.sawn) for line in lines],
        "Missing": [count(line.missing) for line in lines],
        "Surplus": [count(line.surplus) for line in lines],
    }
    if prices and any(line.value for line in lines):
        columns["Value"] = [units.money(line.value) for line in lines]
    if prices or plan.measure == "wood":
        columns["One more"] = [one_more(line, plan, units) for line in lines]
    kept = {title: cells for title, cells in columns.items() if any(cells)}
    return [list(kept), *map(list, zip(*kept.values(), strict=True))]


def sawing_rows(plan: OrderPlan) -> Rows:
    """A header, and each log to saw, with its patterns and what one such log gives."""
    rows = [["Log", "Count", "Pattern", "Each gives"]]
    for sawing in plan.sawings:
        gives = ", ".join(f"{n:,} of {product.name}" for product, n in sawing.tick().gave)
        patterns = ", ".join(map(str, plan.patterns_of(sawing)))
        rows.append([sawing.tree.name, f"{sawing.count:,}", patterns, gives])
    return rows
