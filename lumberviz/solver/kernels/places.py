"""Where in a flitch each board may lie: the paper's rows, in true sizes.

A flitch whose faces are known only to lie in ranges gets places that none of those flitches lacks.
"""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.outlines import keep_off_marks, keep_to_outline
from lumberviz.solver.kernels.records import (
    BOXED,
    FAR,
    FREE,
    RINGS,
    SECTORS,
    TIE,
    Faces,
    Record,
    Records,
    Task,
)
from lumberviz.solver.kernels.rings import keep_to_rings, nearest_left_side, slides_freely
from lumberviz.solver.kernels.sections import (
    DUST,
    core_heights,
    half_chord,
    sliding_heights,
    squeezed_heights,
    wood_heights,
)
from lumberviz.solver.kernels.spans import cut_out, drop_covered, put


@inner_kernel
def list_places(task: Task, places: Records, kind: Record, faces: Faces, exact: bool) -> int:
    """List the places of a kind's items, in their order, and return how many there are.

    With `exact`, the flitch is just as wide as its kind. A board that is narrower lies nearest the
    middle. It is tried elsewhere too where its needs, the wood or the cost of a rip call for it.
    """
    count, reach = 0, task.reach
    floor = task.shoulder[0] + task.kerf if kind.over else -reach - reach
    ceiling = task.shoulder[1] if kind.under else reach + reach
    centre = task.symmetric and faces.left_high < 0
    outlined = len(task.edges) > 0 and task.edges[0].bark
    # Many items in a row are equally wide, and so have the same wood.
    size, section, x_low, x_high, base, top = -1, -1, 0, 0, 0, 0
    for index in range(kind.first, kind.last):
        item = task.items[index]
        dx = item.dx
        fills = exact and dx == kind.width
        if dx != size or item.section != section:
            size, section, centred = dx, item.section, _centred(task, dx)
            x_low = max(faces.left_low, min(centred, faces.right_low - dx))
            x_high = min(faces.right_high - dx, max(centred, faces.left_high))
            if task.slides:
                x_low, x_high = faces.left_low, faces.right_high - dx
            base, top = _wood(task, item, x_low, x_high, 0)
        # A slab is a whole flitch, and takes no edging.
        if item.slab and not fills:
            continue
        worth = item.score if item.slab else item.score - task.cut - TIE
        ripped = worth if fills else worth - 2 * task.cut
        if item.pinned:
            x = item.pin_x
            lopsided = centre and abs(2 * x + dx) > 2
            if faces.left_low <= x <= faces.right_high - dx and not lopsided:
                worth -= task.cut * ((x > faces.left_high) + (x + dx < faces.right_low))
                low, high = max(floor, item.pin_y), min(ceiling, item.pin_y + item.dy)
                count = _add(task, places, count, index, x, x, low, high, worth)
            continue
        if outlined or _heeds_rings(task, item) or (item.clear and len(task.edges)):
            if fills or centre:
                count = _add(task, places, count, index, x_low, x_high, floor, ceiling, ripped)
            else:
                count = _add_anywhere(task, places, count, index, faces, floor, ceiling, ripped)
            continue
        if top < base and not item.wane_y:
            continue
        slides = item.clear and not fills and not centre and _meets_core(task, x_low, x_high, dx)
        if slides and task.concentric:
            leftmost, rightmost = faces.left_low, faces.right_high - dx
            count = _add(task, places, count, index, leftmost, rightmost, floor, ceiling, ripped)
        elif item.clear or item.wane_y:
            count = _add(task, places, count, index, x_low, x_high, floor, ceiling, ripped)
        else:
            low, high = max(base, floor), min(top, ceiling) - item.dy
            count = put(places, count, index, x_low, x_high, low, high, ripped)
        if (task.cut and not fills and not centre) or (slides and not task.concentric):
            worth -= task.cut
            low, high = faces.left_low, faces.left_high
            count = _add(task, places, count, index, low, high, floor, ceiling, worth)
            low, high = faces.right_low - dx, faces.right_high - dx
            count = _add(task, places, count, index, low, high, floor, ceiling, worth)
    return count


@inner_kernel
def _heeds_rings(task: Task, item: Record) -> bool:
    """Whether it has needs that keeping out of a core does not meet already."""
    return bool(item.needs & (SECTORS | BOXED if item.clear and len(task.core) else RINGS))


@inner_kernel
def _add_anywhere(
    task: Task,
    places: Records,
    count: int,
    index: int,
    faces: Faces,
    floor: int,
    ceiling: int,
    worth: int,
) -> int:
    """Add the places of an item that is narrower than its flitch, and may gain by lying aside.

    Unless it slides freely, it is tried nearest the middle, at each face, and at the pith.
    """
    item, first = task.items[index], count
    dx, free = item.dx, slides_freely(task, item)
    for trial in range(6):
        low, high, gain = faces.left_low, faces.right_high - dx, worth
        if trial in (1, 2):
            if free and not task.cut:
                break
            low, high = (low, faces.left_high) if trial == 1 else (faces.right_low - dx, high)
            gain += task.cut
        elif not free:
            x = _centred(task, dx)
            if trial:
                if not (item.needs & (RINGS if trial == 3 else FREE) and len(task.piths)):
                    break
                pith = task.piths[0]
                around, left = math.ceil(pith.x - dx / 2), math.floor(pith.left) - dx
                x = (around, math.ceil(pith.right), left)[trial - 3]
            low, high = max(low, min(x, faces.right_low - dx)), min(high, max(x, faces.left_high))
        elif trial:
            break
        count = _add(task, places, count, index, low, high, floor, ceiling, gain)
    return drop_covered(places, first, count)


@inner_kernel
def _centred(task: Task, dx: int) -> int:
    return math.ceil(task.middle - dx / 2 - 0.5)


@inner_kernel
def _meets_core(task: Task, x_low: int, x_high: int, dx: int) -> bool:
    low, high = core_heights(task.core, x_low, x_high + dx)
    return low < high


@inner_kernel
def _wood(task: Task, item: Record, x_low: int, x_high: int, inset: int) -> tuple[int, int]:
    """The heights of the wood for an item, less `inset` at each side, wherever it lies best."""
    if task.slides:
        ellipse = task.ellipses[task.starts[item.section]]
        return sliding_heights(ellipse, x_low + inset, x_high + inset, item.dx - 2 * inset)
    if task.tallest_in_middle:
        x_low = x_high = min(max(_centred(task, item.dx), x_low), x_high)
    first, last = task.starts[item.section], task.starts[item.section + 1]
    return wood_heights(task.ellipses, first, last, x_high + inset, x_low + item.dx - inset)


@inner_kernel
def _add(
    task: Task,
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
    item, first = task.items[index], count
    low, high = _wood(task, item, x_low, x_high, 0)
    if item.wane_y:
        base, top = _wood(task, item, x_low, x_high, item.wane_x)
        low, high = max(base, low - item.wane_y), min(top, high + item.wane_y)
    low, high = max(low, floor), min(high, ceiling) - item.dy
    count = put(places, count, index, x_low, x_high, low, high, worth)
    left, right = x_high, x_low + item.dx
    if count > first and _heeds_rings(task, item):
        count = keep_to_rings(task, places, first, count, item, x_low, x_high)
    if count > first and len(task.edges) and left < right:
        if task.edges[0].bark:
            count = keep_to_outline(task, places, first, count, item, left, right)
        if item.clear:
            count = keep_off_marks(task, places, first, count, item, left, right)
    if not item.clear or count == first:
        return count
    if task.concentric:
        left = _farthest(x_low, x_high, item.dx)
        right = left + item.dx
    low, high = core_heights(task.core, left, right) if left <= right else (FAR, -FAR)
    if low < high:
        # A slab is not edged, so it keeps all the wood of its flitch.
        low, high = (-FAR, FAR) if item.slab else (low - item.dy + 1, high - 1)
        count = cut_out(places, first, count, low, high)
    if task.concentric and x_low < x_high and len(task.core) and not item.slab:
        bark, core = task.ellipses[task.starts[item.section]].reach, task.core[0].radius
        for corner in range(2 if item.wane_x or item.wane_y else 1):
            across, up = item.dx - corner * item.wane_x, item.dy - (1 - corner) * item.wane_y
            low, high = squeezed_heights(bark, core, across, up)
            low = max(low, -(item.dy // 2))
            if low <= high:
                count = cut_out(places, first, count, low, high)
                count = cut_out(places, first, count, -high - item.dy, -low - item.dy)
    return count


@inner_kernel
def _farthest(x_low: int, x_high: int, dx: int) -> int:
    """The end of a range that lies farther from the pith."""
    return x_high if x_low + x_high + dx >= 0 else x_low


@inner_kernel
def left_side(task: Task, place: Record, y: int) -> int:
    """Where a board that starts at height `y` lies: as near the middle as it may."""
    item = task.items[place.item]
    if place.x_low < place.x_high and _heeds_rings(task, item) and len(task.piths):
        return nearest_left_side(task, item, place.x_low, place.x_high, y)
    x = min(max(_centred(task, item.dx), place.x_low), place.x_high)
    if item.clear and task.concentric and len(task.core):
        away = math.ceil(half_chord(task.core[0].radius, max(y, -y - item.dy, 0)) - DUST)
        if away > max(x, -x - item.dx, 0):
            farthest = _farthest(place.x_low, place.x_high, item.dx)
            x = min(away, farthest) if farthest > x else max(-away - item.dx, farthest)
    return int(x)
