"""Boards up a flitch: the paper's recursion YF.

A flitch is named by its side of the log (0 right, 1 left) and by how far its inner face lies
from the middle, which is negative when it lies across the middle. Narrower boards keep to that
face, where the wood is tallest. A flitch whose face is known only to lie between `near` and
`far` gets a score that none of those places can beat.
"""

from __future__ import annotations

import math

from lumberviz.solver.compiled import (
    ALONE,
    CELL,
    CLEAR,
    DX,
    DY,
    FAR,
    FIRST,
    FLAGS,
    FREE,
    GAP,
    HIGH,
    IS_CANT,
    LAST,
    LOW,
    ORIGIN,
    OVERHEAD,
    PARENT,
    PIN_X,
    PIN_Y,
    PINNED,
    PRICE,
    RIP_COST,
    SCORE,
    SECTION,
    SIZE,
    STREAM,
    WANE_X,
    WANE_Y,
    WIDTH,
    WORTH,
    Ints,
    Job,
    Work,
    inner_kernel,
    kernel,
)
from lumberviz.solver.halfstacks import add_size, join_halves
from lumberviz.solver.line import fill, join_mirrored, settle
from lumberviz.solver.sections import core_heights, wood_heights


@kernel
def board_left(job: Job, item: int, side: int, face: int) -> int:
    """Where the left edge of an item lies, in a flitch with its inner face at `face`."""
    size, flags = job.items[item, DX], job.items[item, FLAGS]
    if flags & PINNED:
        left = job.items[item, PIN_X]
        return int(-left - size if side and job.symmetric else left)
    centred = math.ceil((-job.middle if side else job.middle) - size / 2 - 0.5)
    inner = max(face, centred)
    return int(-inner - size if side else inner)


@inner_kernel
def _list_places(job: Job, work: Work, side: int, kind: int, near: int, far: int) -> bool:
    """Fill the cells of a kind's items with the heights at which they may start.

    Return whether each has just one range of them that no other rule cuts short.
    """
    items, cells, counts = job.items, work.board_cells, work.board_counts
    width, simple = job.kinds[kind, WIDTH], True
    size, section, left, right, base, top = -1, -1, 0, 0, 0, 0
    for item in range(job.kinds[kind, FIRST], job.kinds[kind, LAST]):
        flags, height = items[item, FLAGS], items[item, DY]
        counts[item] = 0
        if items[item, DX] != size or items[item, SECTION] != section or flags & PINNED:
            size, section = items[item, DX], items[item, SECTION]
            one, other = board_left(job, item, side, near), board_left(job, item, side, far)
            left, right = max(one, other), min(one, other) + size
            base, top = wood_heights(
                job.ellipses, job.starts[section], job.starts[section + 1], left, right
            )
            if flags & PINNED:
                size = -1
        low, high = base, top
        if top < base and items[item, WANE_Y] == 0:
            continue
        if items[item, WANE_Y]:
            inset = items[item, WANE_X]
            low, high = wood_heights(
                job.ellipses,
                job.starts[section],
                job.starts[section + 1],
                left + inset,
                right - inset,
            )
            low, high = max(low, base - items[item, WANE_Y]), min(high, top + items[item, WANE_Y])
        low = max(low, job.bed)
        if side or job.kinds[kind, IS_CANT]:
            high = min(high, job.shoulder)
        if flags & PINNED:
            inner = -right if side else left
            if inner < near or inner + items[item, DX] > far + width:
                continue
            low, high = max(low, items[item, PIN_Y]), min(high, items[item, PIN_Y] + height)
            simple = False
        worth = items[item, PRICE]
        if items[item, DX] < width:
            worth -= job.kinds[kind, RIP_COST]
        if high - low < height or worth <= 0:
            continue
        if flags & ALONE:
            simple = False
            if items[item, DX] != width:
                continue
        knots_low, knots_high = FAR, -FAR
        if flags & CLEAR and left <= right:
            knots_low, knots_high = core_heights(job.core, left, right)
        if knots_low < knots_high:
            simple = False
            if flags & ALONE:
                continue
            _add_place(cells, counts, item, low, min(high, knots_low) - height, worth)
            low = max(low, knots_high)
        _add_place(cells, counts, item, low, high - height, worth)
    return simple


@inner_kernel
def _add_place(cells: Ints, counts: Ints, item: int, low: int, high: int, worth: int) -> None:
    if low <= high:
        cell = counts[item]
        cells[item, cell, LOW], cells[item, cell, HIGH], cells[item, cell, WORTH] = low, high, worth
        counts[item] = cell + 1


@inner_kernel
def score_flitches(job: Job, work: Work, side: int, kind: int, near: int, far: int) -> int:
    """Put the score of a kind of flitch in `work.flitch_scores`.

    Narrower kinds are often scored on the way, as their boards are the first to be stacked.
    That is the paper's reuse of flitch parts. Return the lowest kind that was scored.
    """
    kinds, order = job.kinds, work.order
    first, last = kinds[kind, FIRST], kinds[kind, LAST]
    simple = _list_places(job, work, side, kind, near, far) and not job.symmetric
    count, moved = 0, False
    if simple:
        for item in range(first, last):
            if work.board_counts[item]:
                slot = count
                while slot and _top(job, work, order[slot - 1]) < _top(job, work, item):
                    order[slot] = order[slot - 1]
                    slot -= 1
                order[slot] = item
                moved |= slot != count
                count += 1
        for slot in range(1, count):
            lows = work.board_cells[order[slot], 0, LOW], work.board_cells[order[slot - 1], 0, LOW]
            simple &= lows[0] >= lows[1]
    if not simple:
        score, _ = _stack_any(job, work, kind)
        work.flitch_scores[kind] = max(score - kinds[kind, OVERHEAD], 0)
        return kind
    lowest = kind
    if not moved and kinds[kind, RIP_COST] == 0:
        while lowest and kinds[lowest - 1, FIRST] == first:
            lowest -= 1
    _stack_nested(job, work, count, lowest, kind)
    return lowest


@inner_kernel
def _top(job: Job, work: Work, item: int) -> int:
    return int(work.board_cells[item, 0, HIGH] + job.items[item, DY])


@inner_kernel
def _stack_nested(job: Job, work: Work, count: int, lowest: int, kind: int) -> None:
    """Stack size by size from the bark inwards, which is exact where the items' ranges nest.

    The lower half is the mirror image of the upper one if the wood is (the paper's eq. 4.21).
    """
    cells, halves, gap = work.board_cells, work.halves, job.kinds[kind, GAP]
    least, most = FAR, -FAR
    for slot in range(count):
        twice_middle = cells[work.order[slot], 0, LOW] + _top(job, work, work.order[slot])
        least, most = min(least, twice_middle), max(most, twice_middle)
    alike = least == 0 and most == 0
    for half in (0, 2):
        halves[half, FREE, 0], halves[half, SCORE, 0] = FAR, 0
    upper, lower, uppers, lowers, slot, score = 0, 2, 1, 1, 0, 0
    for each in range(lowest, kind + 1):
        changed = False
        while slot < count and work.order[slot] < job.kinds[each, LAST]:
            item = work.order[slot]
            height, worth = job.items[item, DY], cells[item, 0, WORTH]
            low, high = cells[item, 0, LOW], cells[item, 0, HIGH]
            # A board belongs to the half that its own centre is in.
            limit = max(low, (least - height) // 2)
            uppers = add_size(halves, upper, uppers, limit, high, height, gap, worth)
            upper ^= 1
            if not alike:
                limit = max(-high - height, (-most - height) // 2)
                lowers = add_size(halves, lower, lowers, limit, -low - height, height, gap, worth)
                lower ^= 1
            if max(uppers, lowers) >= halves.shape[2] - 3:
                work.full[0] = 1
                return
            slot += 1
            changed = True
        if changed and alike:
            score = join_halves(halves, upper, uppers, upper, uppers, gap)
        elif changed:
            score = join_halves(halves, upper, uppers, lower, lowers, gap)
        work.flitch_scores[each] = max(score - job.kinds[each, OVERHEAD], 0)


@inner_kernel
def _stack_any(job: Job, work: Work, kind: int) -> tuple[int, int]:
    """Stack the listed items in any order. Leave the best chain, and return its score and size."""
    cells, counts, states = work.board_cells, work.board_counts, work.board_states
    streams, gap = (job.kinds[kind, FIRST], job.kinds[kind, LAST]), job.kinds[kind, GAP]
    heights, chain = work.sizes[0], work.chains[2]
    slab, slab_score = -1, 0
    for item in range(streams[0], streams[1]):
        heights[item] = job.items[item, DY]
        if job.items[item, FLAGS] & ALONE and counts[item]:
            counts[item] = 0
            if cells[item, 0, WORTH] > slab_score:
                slab, slab_score = item, cells[item, 0, WORTH]
    bottom = (gap + 1) // 2 if job.symmetric else -FAR
    count = fill(
        cells, counts, heights, streams, gap, bottom, states[:0], states, work.cursors, work.full
    )
    score, state, across, across_cell = states[count - 1, SCORE], count - 1, -1, -1
    if job.symmetric:
        score, state, across, across_cell = join_mirrored(
            states[:count], cells, counts, heights, streams, gap, False
        )
    if slab_score > score:
        score, state, across, across_cell = slab_score, 0, slab, 0
    links, at = 0, state
    while at:
        links, at = links + 1, states[at, PARENT]
    total = links * (2 if job.symmetric else 1) + (across >= 0)
    if total > len(chain):
        work.full[0] = 1
        return 0, 0
    for link in range(links - 1, -1, -1):
        item, cell = states[state, STREAM], states[state, CELL]
        low, high, height = cells[item, cell, LOW], cells[item, cell, HIGH], heights[item]
        if job.symmetric:
            low = max(low, bottom)
            _link(chain, total - 1 - link, item, -high - height, -low - height, height)
        _link(chain, link, item, low, high, height)
        state = states[state, PARENT]
    if across >= 0:
        low, high = cells[across, across_cell, LOW], cells[across, across_cell, HIGH]
        _link(chain, links, across, low, high, heights[across])
    return score, total


@inner_kernel
def _link(chain: Ints, link: int, item: int, low: int, high: int, size: int) -> None:
    chain[link, ORIGIN], chain[link, SIZE] = item, size
    chain[link, LOW], chain[link, HIGH] = low, high


@kernel
def trace_flitch(job: Job, work: Work, side: int, kind: int, face: int) -> int:
    """Leave a flitch's boards, from the top down, in `work.chains[2]`, and return how many."""
    _list_places(job, work, side, kind, face, face)
    score, count = _stack_any(job, work, kind)
    if score <= job.kinds[kind, OVERHEAD]:
        return 0
    settle(work.chains[2, :count], job.kinds[kind, GAP], True)
    return count


@kernel
def list_top_stacks(job: Job, work: Work, kind: int) -> int:
    """Leave in `work.board_states` every good way to saw boards off the top of the log.

    They lie over the middle, and are no wider than `kind`. Return how many ways there are.
    """
    face = -(job.kinds[kind, WIDTH] // 2)
    _list_places(job, work, 0, kind, face, face)
    streams, states = (job.kinds[kind, FIRST], job.kinds[kind, LAST]), work.board_states
    for item in range(streams[0], streams[1]):
        work.sizes[0, item] = job.items[item, DY]
    return fill(
        work.board_cells, work.board_counts, work.sizes[0], streams, job.kinds[kind, GAP], -FAR,
        states[:0], states, work.cursors, work.full,
    )  # fmt: skip
