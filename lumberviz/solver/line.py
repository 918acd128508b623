"""Pieces along a line: the recursion behind both flitches across a log and boards up a flitch.

The paper keeps a value for every grid point. Here a list keeps only the undominated states,
where the value rises. Every piece is pushed as far up the line as it goes, which loses nothing,
so the result is exact in true sizes.

A stream is one size of piece, with cells that say what it is worth where.
"""

from __future__ import annotations

from lumberviz.solver.compiled import (
    AT,
    CELL,
    FAR,
    FREE,
    HIGH,
    LOW,
    PARENT,
    SCORE,
    SIZE,
    STREAM,
    WORTH,
    Ints,
    inner_kernel,
)


@inner_kernel
def fill(
    cells: Ints,
    counts: Ints,
    sizes: Ints,
    streams: tuple[int, int],
    kerf: int,
    bottom: int,
    source: Ints,
    states: Ints,
    cursors: Ints,
    full: Ints,
) -> int:
    """List in `states` the best ways to fill the line down to `bottom`, and return how many.

    With an empty `source` any number of pieces is used. Otherwise exactly one piece is added
    to the states of `source`, to which the parents then refer.
    """
    repeat = len(source) == 0
    before = states if repeat else source
    states[0, FREE] = FAR
    states[0, SCORE] = 0 if repeat else -FAR
    states[0, PARENT] = -1
    count = 1
    edge, lowest, block = -FAR, FAR, FAR
    for stream in range(streams[0], streams[1]):
        cursors[stream, 0] = 0
        cursors[stream, 1] = counts[stream] - 1
        if counts[stream]:
            edge = max(edge, cells[stream, counts[stream] - 1, HIGH])
            lowest = min(lowest, cells[stream, 0, LOW])
            block = min(block, sizes[stream] + kerf)
    bottom = max(bottom, lowest)
    # No piece in a block as long as the smallest one can follow another in the same block.
    while edge >= bottom:
        stop = max(edge - block, bottom - 1)
        settled = count
        known = settled if repeat else len(source)
        for stream in range(streams[0], streams[1]):
            size = sizes[stream]
            state, cell = cursors[stream, 0], cursors[stream, 1]
            slot, start = settled, edge
            while start > stop:
                while cell >= 0 and cells[stream, cell, LOW] > start:
                    cell -= 1
                if cell < 0:
                    break
                start = min(start, cells[stream, cell, HIGH])
                if start <= stop:
                    break
                while state + 1 < known and before[state + 1, FREE] - size >= start:
                    state += 1
                score = before[state, SCORE] + cells[stream, cell, WORTH]
                free = start - kerf
                while slot < count and states[slot, FREE] >= free:
                    slot += 1
                if score > states[slot - 1, SCORE]:
                    if count == len(states):
                        full[0] = 1
                        return count
                    if states[slot - 1, FREE] == free:
                        slot -= 1
                    count = _make_room(states, count, slot, score)
                    states[slot, FREE] = free
                    states[slot, SCORE] = score
                    states[slot, PARENT] = state
                    states[slot, STREAM] = stream
                    states[slot, CELL] = cell
                start = cells[stream, cell, LOW] - 1
                if state + 1 < known:
                    start = max(start, before[state + 1, FREE] - size)
            cursors[stream, 0], cursors[stream, 1] = state, cell
        edge = stop
    return count


@inner_kernel
def _make_room(states: Ints, count: int, slot: int, score: int) -> int:
    """Free `slot` for a state, and drop those after it that it dominates."""
    kept = slot
    while kept < count and states[kept, SCORE] <= score:
        kept += 1
    shift = slot + 1 - kept
    if shift > 0:
        for row in range(count - 1, kept - 1, -1):
            for column in range(5):
                states[row + 1, column] = states[row, column]
    elif shift < 0:
        for row in range(kept, count):
            for column in range(5):
                states[row + shift, column] = states[row, column]
    return count + shift


@inner_kernel
def join(upper: Ints, lower: Ints, kerf: int) -> tuple[int, int, int]:
    """The best pair of half stacks, filled from opposite ends, that do not meet.

    Return its score and the two states.
    """
    best, best_upper, best_lower = -FAR, 0, 0
    other = len(lower) - 1
    for state in range(len(upper)):
        # Each half has left a kerf behind it, and one is enough.
        while other >= 0 and upper[state, FREE] + lower[other, FREE] + kerf < 0:
            other -= 1
        if other < 0:
            break
        score = upper[state, SCORE] + lower[other, SCORE]
        if score > best:
            best, best_upper, best_lower = score, state, other
    return best, best_upper, best_lower


@inner_kernel
def join_mirrored(
    states: Ints,
    cells: Ints,
    counts: Ints,
    sizes: Ints,
    streams: tuple[int, int],
    kerf: int,
    needs_middle: bool,
) -> tuple[int, int, int, int]:
    """The best half stack with its own mirror image, and perhaps one piece across the middle.

    Return the score, the state, and the stream and cell of the middle piece or -1.
    """
    state = 0 if needs_middle else _last_free(states, -(kerf // 2))
    best = (2 * states[state, SCORE], state, -1, -1)
    for stream in range(streams[0], streams[1]):
        half = sizes[stream] // 2
        for cell in range(counts[stream]):
            if cells[stream, cell, LOW] <= -half <= cells[stream, cell, HIGH]:
                state = _last_free(states, half)
                score = 2 * states[state, SCORE] + cells[stream, cell, WORTH]
                if score > best[0]:
                    best = (score, state, stream, cell)
    return best


@inner_kernel
def _last_free(states: Ints, needed: int) -> int:
    """The best state that leaves the line free up to `needed`."""
    low, high = 0, len(states)
    while high - low > 1:
        middle = (low + high) // 2
        if states[middle, FREE] >= needed:
            low = middle
        else:
            high = middle
    return low


@inner_kernel
def settle(chain: Ints, kerf: int, centred: bool) -> None:
    """Place a chain of pieces, listed from the top down, each between its LOW and HIGH.

    The pieces lie one kerf apart wherever they can, since a gap costs a cut. They take the middle
    of the play that they have, or the middle of the line if that will do and `centred` is set.
    """
    depth, lowest, highest = 0, -FAR, FAR
    for link in range(len(chain)):
        depth += chain[link, SIZE]
        lowest = max(lowest, chain[link, LOW] + depth)
        highest = min(highest, chain[link, HIGH] + depth)
        depth += kerf
    top = (depth - kerf) // 2
    if not (centred and lowest <= top <= highest):
        top = (lowest + highest) // 2
    # The median of three valid placings is valid: pushed down, close together, and pushed up.
    floor = -FAR
    for link in range(len(chain) - 1, -1, -1):
        chain[link, AT] = max(floor, chain[link, LOW])
        floor = chain[link, AT] + chain[link, SIZE] + kerf
    ceiling = FAR
    for link in range(len(chain)):
        top -= chain[link, SIZE]
        ceiling = min(ceiling - chain[link, SIZE], chain[link, HIGH])
        chain[link, AT] = max(chain[link, AT], min(top, ceiling))
        top -= kerf
        ceiling -= kerf
