"""Sets of heights: the places of one item, and short lists of spans that do not meet.

A list of spans is a row of whole numbers: a key, the count, and each span's two ends.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import FAR, Ints, Records

COUNT, FIRST, ROW = 4, 5, 37


@inner_kernel
def put(
    places: Records, count: int, item: int, x_low: int, x_high: int, low: int, high: int, worth: int
) -> int:
    """Add a place, unless it is empty. Return the new count."""
    place = places[count]
    place.item, place.x_low, place.x_high = item, x_low, x_high
    place.low, place.high, place.worth = low, high, worth
    return count + (low <= high and count + 1 < len(places))


@inner_kernel
def cut_out(places: Records, first: int, count: int, low: int, high: int) -> int:
    """Take the heights from `low` to `high` out of the places from `first` on."""
    for index in range(count - 1, first - 1, -1):
        place = places[index]
        if place.high < low or place.low > high:
            continue
        if place.high > high and count + 1 < len(places):
            places[count] = place
            places[count].low = high + 1
            count += 1
        place.high = low - 1
        if place.high < place.low:
            count -= 1
            places[index] = places[count]
    return count


@inner_kernel
def drop_covered(places: Records, first: int, count: int) -> int:
    """Drop the places from `first` on whose heights another offers for as much."""
    for index in range(count - 1, first - 1, -1):
        place = places[index]
        for each in range(first, count):
            other = places[each]
            covers = other.low <= place.low and place.high <= other.high
            if covers and each != index and other.worth >= place.worth:
                count -= 1
                places[index] = places[count]
                break
    return count


@inner_kernel
def unite(spans: Ints, low: int, high: int) -> None:
    """Add a span to a list. If that is full, it is joined to the last, with all in between."""
    end = FIRST + 2 * spans[COUNT]
    for at in range(end - 2, FIRST - 1, -2):
        if end == ROW or (spans[at] <= high and low <= spans[at + 1]):
            low, high, end = min(low, spans[at]), max(high, spans[at + 1]), end - 2
            spans[at], spans[at + 1] = spans[end], spans[end + 1]
    spans[end], spans[end + 1], spans[COUNT] = low, high, (end - FIRST) // 2 + 1


@inner_kernel
def keep_only(places: Records, first: int, count: int, spans: Ints) -> int:
    """Keep of the places from `first` on the heights from each span's start to before its end."""
    reached = -FAR
    while reached < FAR and count > first:
        low, high = FAR, FAR
        for at in range(FIRST, FIRST + 2 * spans[COUNT], 2):
            if reached < spans[at] < low:
                low, high = spans[at], spans[at + 1]
        count, reached = cut_out(places, first, count, reached, low - 1), high
    return count
