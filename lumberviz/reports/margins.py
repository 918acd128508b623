"""A log's cost, its margin and its break-even price, in words and cells."""

from lumberviz.model.costs import COST_UNITS, LogPrice, Margin
from lumberviz.model.units import Units

_SHORT = {"piece": "each", "m3": "per m³"}


def about_price(price: LogPrice, units: Units) -> str:
    """`Logs cost 60.00 per m³.`"""
    return f"Logs cost {units.money(price.amount)} per {COST_UNITS[price.per]}."


def margin_lines(margin: Margin | None, units: Units) -> list[str]:
    """The margin, and the price that would leave none."""
    if margin is None:
        return []
    money, per = units.money, COST_UNITS[margin.per]
    return [
        f"Margin {money(margin.amount)} on a cost of {money(margin.cost)}",
        f"It scales nothing by {margin.per.capitalize()}"
        if margin.break_even is None
        else f"Breaks even at {money(margin.break_even)} per {per}",
    ]


def margin_header(per: str) -> list[str]:
    """The titles of `margin_cells`."""
    return ["Margin", f"Break-even {_SHORT.get(per, 'per MBF')}"]


def margin_cells(margin: Margin | None, units: Units) -> list[str]:
    """The margin and the break-even price."""
    amounts = (margin.amount, margin.break_even) if margin else (None, None)
    return ["" if amount is None else units.money(amount) for amount in amounts]
