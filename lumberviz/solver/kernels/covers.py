"""Where a place in a flitch is needed: only where no place as tall and as dear covers it.

So a short or a narrow board is tried only near the bark, beyond the reach of its betters.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.line import open_stream, set_cell
from lumberviz.solver.kernels.records import FAR, Line, Records, Stacking, Task

# Places are chained by their height, in this many chains. Heights that share one only cover less.
_CHAINS = 127


@inner_kernel
def cover(task: Task, work: Stacking, count: int) -> None:
    """Find a span of starts at which each place can give way to one that is listed later."""
    places, latest = work.places, work.half_free[0]
    latest[:_CHAINS] = -1
    for index in range(count - 1, -1, -1):
        place = places[index]
        item = task.items[place.item]
        place.cover_low, place.cover_high = FAR, -FAR
        if item.slab:
            continue
        chain = item.dy % _CHAINS
        better = latest[chain]
        while better >= 0 and places[better].worth < place.worth:
            better = places[better].better
        place.better, latest[chain] = better, index
        if better >= 0 and task.items[places[better].item].dy == item.dy:
            other = places[better]
            place.cover_low, place.cover_high = other.low, other.high
            if other.cover_low <= other.high and other.low <= other.cover_high:
                place.cover_low = min(other.low, other.cover_low)
                place.cover_high = max(other.high, other.cover_high)


@inner_kernel
def add_uncovered(line: Line, streams: int, size: int, places: Records, index: int) -> int:
    """Offer a place below its cover and above it. Return the new count of streams."""
    place, stream = places[index], open_stream(line, streams, 0, size, index)
    if place.low < place.cover_low:
        high = min(place.high, place.cover_low - 1)
        set_cell(line.cells[stream.last], place.low, high, place.worth)
        stream.last += 1
    if place.cover_low <= place.high > place.cover_high:
        set_cell(
            line.cells[stream.last], max(place.low, place.cover_high + 1), place.high, place.worth
        )
        stream.last += 1
    return int(streams + (stream.last > stream.first))
