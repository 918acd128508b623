"""Where in a flitch each board may lie: the paper's rows, in true sizes.

A flitch whose faces are known only to lie in ranges gets places that none of those flitches lacks.
"""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import FAR, TIE, Faces, Job, Record, Records
from lumberviz.solver.kernels.sections import (
    DUST,
    core_heights,
    half_chord,
    squeezed_heights,
    wood_heights,
)


@inner_kernel
def list_places(job: Job, places: Records, kind: Record, faces: Faces, exact: bool) -> int:
    """List the places of a kind's items, in their order, and return how many there are.

    With `exact`, the flitch is just as wide as its kind. A board that is narrower lies nearest the
    pith. It is tried elsewhere too where the core or the cost of ripping it may make that pay.
    """
    count, reach = 0, job.reach
    floor = job.shoulder[0] + job.kerf if kind.over else -reach - reach
    ceiling = job.shoulder[1] if kind.under else reach + reach
    centre = job.symmetric and faces.left_high < 0
    # Many items in a row are equally wide, and so have the same wood.
    size, section, x_low, x_high, base, top = -1, -1, 0, 0, 0, 0
    for index in range(kind.first, kind.last):
        item = job.items[index]
        dx = item.dx
        fills = exact and dx == kind.width
        if dx != size or item.section != section:
            size, section, centred = dx, item.section, _centred(job, dx)
            x_low = max(faces.left_low, min(centred, faces.right_low - dx))
            x_high = min(faces.right_high - dx, max(centred, faces.left_high))
            base, top = _wood(job, item, x_low, x_high, 0)
        # A slab is a whole flitch, and takes no edging.
        if item.slab and not fills:
            continue
        worth = item.score if item.slab else item.score - job.cut - TIE
        ripped = worth if fills else worth - 2 * job.cut
        if item.pinned:
            x = item.pin_x
            lopsided = centre and abs(2 * x + dx) > 2
            if faces.left_low <= x <= faces.right_high - dx and not lopsided:
                worth -= job.cut * ((x > faces.left_high) + (x + dx < faces.right_low))
                low, high = max(floor, item.pin_y), min(ceiling, item.pin_y + item.dy)
                count = _add(job, places, count, index, x, x, low, high, worth)
            continue
        if top < base and not item.wane_y:
            continue
        slides = item.clear and not fills and not centre and _meets_core(job, x_low, x_high, dx)
        if slides and job.concentric:
            leftmost, rightmost = faces.left_low, faces.right_high - dx
            count = _add(job, places, count, index, leftmost, rightmost, floor, ceiling, ripped)
        elif item.clear or item.wane_y:
            count = _add(job, places, count, index, x_low, x_high, floor, ceiling, ripped)
        else:
            low, high = max(base, floor), min(top, ceiling) - item.dy
            count = _put(places, count, index, x_low, x_high, low, high, ripped)
        if (job.cut and not fills and not centre) or (slides and not job.concentric):
            worth -= job.cut
            low, high = faces.left_low, faces.left_high
            count = _add(job, places, count, index, low, high, floor, ceiling, worth)
            low, high = faces.right_low - dx, faces.right_high - dx
            count = _add(job, places, count, index, low, high, floor, ceiling, worth)
    return count


@inner_kernel
def _centred(job: Job, dx: int) -> int:
    return math.ceil(job.middle - dx / 2 - 0.5)


@inner_kernel
def _meets_core(job: Job, x_low: int, x_high: int, dx: int) -> bool:
    low, high = core_heights(job.core, x_low, x_high + dx)
    return low < high


@inner_kernel
def _wood(job: Job, item: Record, x_low: int, x_high: int, inset: int) -> tuple[int, int]:
    """The heights of the wood for an item, less `inset` at each side, wherever it lies best."""
    if job.tallest_in_middle:
        x_low = x_high = min(max(_centred(job, item.dx), x_low), x_high)
    first, last = job.starts[item.section], job.starts[item.section + 1]
    return wood_heights(job.ellipses, first, last, x_high + inset, x_low + item.dx - inset)


@inner_kernel
def _add(
    job: Job,
    places: Records,
    count: int,
    index: int,
    x_low: int,
    x_high: int,
    floor: int,
    ceiling: int,
    worth: int,
) -> int:
    """Add the places of an item whose left side lies in a range. Return the new count."""
    item, first = job.items[index], count
    low, high = _wood(job, item, x_low, x_high, 0)
    if item.wane_y:
        base, top = _wood(job, item, x_low, x_high, item.wane_x)
        low, high = max(base, low - item.wane_y), min(top, high + item.wane_y)
    low, high = max(low, floor), min(high, ceiling) - item.dy
    count = _put(places, count, index, x_low, x_high, low, high, worth)
    if not item.clear or count == first:
        return count
    left, right = x_high, x_low + item.dx
    if job.concentric:
        left = _farthest(x_low, x_high, item.dx)
        right = left + item.dx
    low, high = core_heights(job.core, left, right) if left <= right else (FAR, -FAR)
    if low < high:
        # A slab is not edged, so it keeps all the wood of its flitch.
        low, high = (-FAR, FAR) if item.slab else (low - item.dy + 1, high - 1)
        count = _cut_out(places, first, count, low, high)
    if job.concentric and x_low < x_high and len(job.core) and not item.slab:
        bark, core = job.ellipses[job.starts[item.section]].reach, job.core[0].radius
        for corner in range(2 if item.wane_x or item.wane_y else 1):
            across, up = item.dx - corner * item.wane_x, item.dy - (1 - corner) * item.wane_y
            low, high = squeezed_heights(bark, core, across, up)
            low = max(low, -(item.dy // 2))
            if low <= high:
                count = _cut_out(places, first, count, low, high)
                count = _cut_out(places, first, count, -high - item.dy, -low - item.dy)
    return count


@inner_kernel
def _farthest(x_low: int, x_high: int, dx: int) -> int:
    """The end of a range that lies farther from the pith."""
    return x_high if x_low + x_high + dx >= 0 else x_low


@inner_kernel
def _put(
    places: Records, count: int, item: int, x_low: int, x_high: int, low: int, high: int, worth: int
) -> int:
    place = places[count]
    place.item, place.x_low, place.x_high = item, x_low, x_high
    place.low, place.high, place.worth = low, high, worth
    return count + (low <= high)


@inner_kernel
def _cut_out(places: Records, first: int, count: int, low: int, high: int) -> int:
    """Take the heights from `low` to `high` out of the places from `first` on."""
    for index in range(count - 1, first - 1, -1):
        place = places[index]
        if place.high < low or place.low > high:
            continue
        if place.high > high:
            places[count] = place
            places[count].low = high + 1
            count += 1
        place.high = low - 1
        if place.high < place.low:
            count -= 1
            places[index] = places[count]
    return count


@inner_kernel
def left_side(job: Job, place: Record, y: int) -> int:
    """Where a board that starts at height `y` lies: as near the pith as the core lets it."""
    item = job.items[place.item]
    x = min(max(_centred(job, item.dx), place.x_low), place.x_high)
    if item.clear and job.concentric and len(job.core):
        away = math.ceil(half_chord(job.core[0].radius, max(y, -y - item.dy, 0)) - DUST)
        if away > max(x, -x - item.dx, 0):
            farthest = _farthest(place.x_low, place.x_high, item.dx)
            x = min(away, farthest) if farthest > x else max(-away - item.dx, farthest)
    return int(x)
