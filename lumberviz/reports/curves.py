"""A curve and its axes, ready to be drawn."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from lumberviz.model.units import MM_PER, Units, decimal, round_step


class Axis(NamedTuple):
    """A range of numbers, which are shown divided by `per`."""

    title: str
    low: float
    high: float
    per: float = 1.0
    money: bool = False

    @classmethod
    def of_lengths(cls, title: str, low: float, high: float, unit: str) -> Axis:
        """An axis for millimetres that are shown in `unit`."""
        return cls(f"{title}, {unit}", low, high, MM_PER[unit])

    @classmethod
    def of_money(
        cls, title: str, values: Sequence[float], units: Units, zero: bool = False
    ) -> Axis:
        """An axis with room around some amounts."""
        low, high = 0.0 if zero else min(values), max(values)
        room = (high - low or high or 1) * 0.08
        title = f"{title}, {units.currency}" if units.currency else title
        return cls(title, max(low - room, 0), high + room, money=True)

    def ticks(self, most: float) -> list[tuple[float, str]]:
        """Round numbers in the range, each with its text."""
        low, high = self.low / self.per, self.high / self.per
        step = round_step(max(high - low, 1e-6) / max(most, 2))
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        return [(count * step * self.per, decimal(count * step, 7)) for count in counts]


class Curve(NamedTuple):
    """A plan's value against something. `marked` has places on the x axis to point out.

    With a `close_up` it is a step function, of which that span is drawn large too. Each value then
    holds back to the place before its own, but for the `open_spans`, whose steps are not placed.
    """

    title: str
    axis: Axis
    xs: Sequence[float]
    values: Sequence[float]
    marked: Sequence[tuple[float, str]] = ()
    remark: str = ""
    close_up: tuple[float, float] | None = None
    open_spans: Sequence[tuple[float, float]] = ()
