"""Results with their money left out, for those who should not see it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from lumberviz.model.plan import Plan

_Cell = TypeVar("_Cell")

# The headers of columns, on a page and in a file, and the keys of JSON.
_MONEY = {
    *("Value", "Yours", "Best", "Cost", "Margin", "Price", "Amount", "One more"),
    *("value", "best", "cost", "margin", "price", "amount", "loss", "upper_bound", "bound"),
    *("best_each", "one_more", "chips", "roundwood"),
}
_STARTS, _ENDS = ("Break-even", "break_even", "value_", "cost_"), ("_value", "_cost")


def _is_money(name: object) -> bool:
    return name in _MONEY or str(name).startswith(_STARTS) or str(name).endswith(_ENDS)


def unpriced_columns(header: Sequence[object]) -> list[int]:
    """The places of the columns that hold no money."""
    return [place for place, name in enumerate(header) if not _is_money(name)]


def unpriced_rows(rows: Sequence[Sequence[_Cell]]) -> list[list[_Cell]]:
    """A header and its rows, without the columns of money."""
    kept = unpriced_columns(rows[0])
    return [[row[place] for place in kept if place < len(row)] for row in rows]


def unpriced_plan(plan: Plan) -> Plan:
    """A plan whose rules can be put in words, as none of them is a price."""
    return replace(plan, rules=plan.rules.unpriced())


def unpriced_data(data: Any) -> Any:
    """Plain data without its amounts."""
    if isinstance(data, dict):
        return {
            key: unpriced_data(own)
            for key, own in data.items()
            if isinstance(own, list) or not _is_money(key)
        }
    return [*map(unpriced_data, data)] if isinstance(data, list) else data
