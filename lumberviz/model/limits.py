"""Limits on input. They lie well above real use, and keep time and memory bounded."""

import math
from collections.abc import Callable
from numbers import Real

from lumberviz.model.errors import InputError
from lumberviz.model.units import FOOT, INCH, exact

DIAMETER = 5_000.0
LENGTH = 150_000.0
OFFSET = 50_000.0
STEM_ROWS = 20_000
PRODUCTS = 5_000
SMALLEST_SIZE = 1.0
SHORTEST_PRODUCT = 10.0
SHORTEST_STEM = 60.0
THINNEST_STEM = 2.0
PRICE = 1e12
BOARDS = 100_000
COUNT = 1_000_000
PIECES = 10_000_000
PANEL = 50_000.0
CORNERS = 1_000
MARKS = 12
PHOTO_BYTES = 50_000_000
PHOTO_PIXELS = 120_000_000
BOOK_PAGES = 500
PATTERNS = 500
PATTERN_PIECES = 2_000
PATTERN_NAME = 80
PATTERN_TEXT = 4_000
FILE_BYTES = 200_000_000

WRONG_UNIT = "is the unit right?"
_inches: bool | Callable[[], bool] = False


def number(value: object, field: str, index: int | None = None) -> float:
    """Return `value` as a finite float."""
    label = field.replace("_", " ")
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise InputError(f'{label} "{value}" is not a number', index=index, field=field)
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{label} {result} is not a finite number", index=index, field=field)
    return result


def length(
    value: object, field: str, most: float, least: float = 0.0, index: int | None = None
) -> float:
    """Return `value` as a length between `least` and `most`, rounded to the nanometre."""
    size = round(number(value, field, index), 6) + 0.0
    if least <= size <= most:
        return size
    if size < 0 <= least:
        fault = "is negative"
    elif size == 0:
        fault = "must be more than zero"
    elif size < least:
        fault = f"is below the limit of {worded(least)}; {WRONG_UNIT}"
    else:
        fault = f"is above the limit of {worded(most)}; {WRONG_UNIT}"
    shown = f" {worded(size)}" if size else ""
    raise InputError(f"{field.replace('_', ' ')}{shown} {fault}", index=index, field=field)


def price(value: object, field: str) -> float:
    """Return `value` as a price."""
    amount = number(value, field) + 0.0
    if not 0 <= amount <= PRICE:
        fault = "is negative" if amount < 0 else f"is above the limit of {PRICE:,.0f}"
        raise InputError(f"{field.replace('_', ' ')} {amount:g} {fault}", field=field)
    return amount


def pieces(value: object, field: str) -> int:
    """Return `value` as a number of pieces."""
    count = number(value, field)
    if count < 0:
        fault = "is negative"
    elif count > PIECES:
        fault = f"is above the limit of {PIECES:,} pieces"
    elif not count.is_integer():
        fault = "is not a whole number of pieces"
    else:
        return int(count)
    raise InputError(f"{field} {count:,.15g} {fault}", field=field)


def speak_inches(on: bool | Callable[[], bool]) -> None:
    """Have all later messages give their lengths in inches and feet too.

    Where it takes work to find out, `on` is a function, which is asked only for a message.
    """
    global _inches
    _inches = on


def worded(size: float) -> str:
    """A length for a message."""
    text = f"{size / 1000:g} m" if abs(size) >= 1000 else f"{size:g} mm"
    if not (_inches() if callable(_inches) else _inches):
        return text
    unit = "ft" if round(abs(size) / FOOT, 6) >= 6 else "in"
    shown = exact(size, unit)
    if size and shown == "0":
        shown = f"{size / INCH:.2g}"
    return f"{shown} {unit} ({text})"
