"""An order's plan in the words and rows of its paperwork."""

from collections import Counter

from lumberviz.model.order_plan import OrderPlan, Sawing
from lumberviz.model.units import Units, counted

_AIMS = {
    "value": "to fill the order and earn most from the rest",
    "wood": "to fill the order from the least wood",
    "cost": "to fill the order from the cheapest logs",
}


def verdict(order: OrderPlan) -> str:
    """Whether there is enough."""
    wanted = sum(line.product.wanted or 0 for line in order.lines if line.product.enabled)
    if order.missing:
        return f"{order.missing:,} of {counted(wanted, 'piece')} missing"
    return f"{counted(wanted, 'piece')}, none missing" if wanted else "no pieces are wanted"


def about_job(order: OrderPlan, units: Units, prices: bool = True) -> list[str]:
    """What is sawn, to what end, and how near the best it is."""
    left = sum(own.count for own in order.unsawn)
    facts = [f"{counted(order.logs, 'log')} to saw", counted(len(order.patterns), "pattern")]
    facts += [f"{len(order.sawn):,} sawn already"] * bool(order.sawn)
    facts += [f"{left:,} left unsawn"] * bool(left)
    facts.append(f"{units.volume(order.wood)} of logs")
    if prices and order.cost is not None:
        facts.append(f"which cost {units.money(order.cost)}")
    near = f"It is within {max(order.gap, 1e-4):.2%} of the best" if order.gap else "None is better"
    return [" · ".join(facts), f"Planned {_AIMS[order.measure]}. {near}."]


def warnings(order: OrderPlan) -> list[str]:
    """What a sawyer has to know before starting."""
    stopped = ["This plan was stopped early, so there may be a better one."] * (not order.final)
    skipped = [f"Log {tree.name} is left out: {tree.note.rstrip('.')}." for tree in order.skipped]
    return [*stopped, *order.notes, *skipped]


def in_sawing_order(order: OrderPlan) -> list[Sawing]:
    """The sawings, with those of one pattern together."""
    return sorted(order.sawings, key=order.patterns_of)


def sawn_counts(order: OrderPlan) -> Counter[str]:
    """How many of each row are ticked off."""
    return Counter(sawn.tick.tree for sawn in order.sawn)
