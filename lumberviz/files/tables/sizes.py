"""The sizes that one row of a price list stands for."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from lumberviz.files.tables.account import quoted
from lumberviz.files.tables.cells import Record
from lumberviz.files.tables.layout import Layout
from lumberviz.files.tables.quantities import (
    LONGEST_CELL,
    alternatives,
    find_size,
    is_quarters,
    is_random,
    least_of,
    numbers_in,
    unit_in,
    units_in,
)
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import Kind
from lumberviz.model.units import FOOT, INCH

Say = Callable[[Kind, str], None]
_IMPERIAL = ("in", "ft")
# The steps of a range, in a metric list and in an imperial one.
_STEPS = {
    "length": ((300.0, "0.3 m"), (2 * FOOT, "2 ft")),
    "width": ((25.0, "25 mm"), (INCH, "1 in")),
}
_LEAST_RANDOM = 3 * INCH
_MOST_FEET, _MOST_METRES = 40, 20


@dataclass(frozen=True)
class Sizes:
    """Every thickness goes with every width and length. A `random` width is the least one."""

    thicknesses: list[float]
    widths: list[float]
    lengths: list[float]
    random: bool
    in_inches: bool
    imperial: bool

    @property
    def count(self) -> int:
        """How many products they make."""
        return len(self.thicknesses) * len(self.widths) * len(self.lengths)


class _Part(NamedTuple):
    """Text that gives sizes, the field that it stands in, and the unit of its bare numbers."""

    text: str
    field: str
    unit: str | None


def check_count(count: float) -> None:
    """Refuse more products than a price list may have."""
    if not count <= limits.PRODUCTS:
        raise InputError(f"the products are above the limit of {limits.PRODUCTS:,}")


def sizes_of(record: Record, layout: Layout, say: Say) -> Sizes:
    """The sizes of a row, from their own columns or from one such as `2x4x8`."""
    parts = {
        name: _Part(record.text(name), name, column.unit)
        for name in ("thickness", "width", "length")
        if (column := layout.columns.get(name))
    }
    if "size" in layout.columns:
        parts |= _parts_of_size(record, layout, say)
    thickness, width, length = (parts[name] for name in ("thickness", "width", "length"))
    if is_quarters(thickness.text):
        thickness = thickness._replace(unit="in")
    feet = max(numbers_in(length.text), default=math.inf) <= _MOST_FEET
    if _unit(length) is None and _unit(thickness) == "in" and feet:
        length = length._replace(unit="ft")
        say("understood", "a length with no unit is in ft")
    least = least_of(width.text)
    if is_random(width.text):
        widths = [_LEAST_RANDOM]
        say("understood", f"{quoted([width.text])} is any width from 3 in (76.2 mm)")
    else:
        widths = _unfold(record, width._replace(text=least or width.text), "width", say)
        if least:
            say("understood", f"{quoted([width.text])} is any width from {least}")
    if shortest := least_of(length.text):
        say("unused", f"{quoted([length.text])} is read as {shortest} only; give a range for more")
        length = length._replace(text=shortest)
    sizes = Sizes(
        _unfold(record, thickness, "thickness", say),
        widths,
        _unfold(record, length, "length", say),
        random=bool(least) or is_random(width.text),
        in_inches=_unit(thickness) == "in" or "in" in (c.unit for c in layout.columns.values()),
        imperial=_unit(length) in _IMPERIAL,
    )
    check_count(sizes.count)
    return sizes


def _unit(part: _Part) -> str | None:
    return unit_in(part.text, part.unit)


def _parts_of_size(record: Record, layout: Layout, say: Say) -> dict[str, _Part]:
    """In `50 × 100 mm` the last unit serves for all. In `2x4x8` the last number is feet."""
    text, column = record.text("size"), layout.columns["size"]
    size = find_size(text)
    named = "name" in layout.columns and layout.columns["name"].place == column.place
    if size is None or (size.rest and not named and re.match(r"[\d.,/x×*]", size.rest, re.I)):
        raise InputError(f'size "{text[:60]}" is not a thickness and a width, such as 50x100')
    if size.rest and not named:
        say("unused", "the words beside the size are not used")
    last = [unit for unit in units_in(size.lengths)[:1] if unit in ("mm", "cm", "in")]
    unit = unit_in(size.width, last[0] if last else column.unit or unit_in(size.thickness, None))
    parts = {name: _Part(getattr(size, name), "size", unit) for name in ("thickness", "width")}
    if "length" in layout.columns and (record.text("length") or not size.lengths):
        return parts
    if not size.lengths:
        raise InputError(f'size "{text[:60]}" has no length')
    lengths = size.lengths
    if unit and not units_in(lengths):
        if unit == "mm" and re.fullmatch(r"\d[.,]\d{3}", lengths):
            lengths = lengths[0] + lengths[2:]
        longest = max(numbers_in(lengths), default=0)
        if longest <= (_MOST_FEET if unit in _IMPERIAL else _MOST_METRES):
            unit = "ft" if unit in _IMPERIAL else "m"
        say("understood", f"the last number of the size is the length in {unit}")
    return parts | {"length": _Part(lengths, "size", unit)}


def _unfold(record: Record, part: _Part, what: str, say: Say) -> list[float]:
    """One size, or all those of a list or a range."""
    if part.field != "size" and not isinstance(record.cell(part.field), str):
        return [record.length(part.field)]
    if len(part.text) > LONGEST_CELL:
        raise InputError(f"the {what} is above the limit of {LONGEST_CELL} characters")
    if what == "length" and part.text.upper() in ("RL", "R/L", "RANDOM"):
        raise InputError(f'length "{part.text}" does not say which; give a range, such as 8-16 ft')
    items = alternatives(part.text, part.unit, along=what == "length")
    if len(items) == 1 and not items[0][1]:
        return [record.length(part.field, part.text, part.unit)]
    unit, sizes = _unit(part), []
    for first, last in items:
        low = record.length(part.field, first, unit)
        sizes.append(low)
        if last:
            high = record.length(part.field, last, unit)
            if what not in _STEPS or not low < high:
                raise InputError(f'{what} "{part.text[:60]}" is not a number or a rising range')
            step, words = _STEPS[what][unit in _IMPERIAL]
            check_count(len(sizes) + (high - low) / step)
            sizes += [low + step * i for i in range(1, math.ceil((high - low) / step - 1e-6))]
            sizes.append(high)
            say("understood", f"a range of {what}s goes in steps of {words}")
    if len(items) > 1:
        say("understood", f"each {what} that the cell lists is a product of its own")
    return list(dict.fromkeys(round(size, 6) for size in sizes))
