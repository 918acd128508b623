"""The best chain of pieces along a line: found, traced back, and placed."""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.line import (
    EVERY,
    add_piece,
    fill,
    leads_into,
    lowest_free,
    piece_starts,
)
from lumberviz.solver.kernels.records import FAR, Line, Record, Records

#: The streams cover the whole line; or half of it, and the other half has the same choice; or
#: half of it, and the other half has the same pieces.
WHOLE, MIRRORED, SYMMETRIC = range(3)


@inner_kernel
def best_chain(
    line: Line, streams: int, stages: int, kerf: int, gap_cost: int, halves: int
) -> tuple[int, int]:
    """Leave the best chain in `line.chain`, from the top down. Return its score and its length."""
    bottom = (kerf + 1) // 2 if halves == SYMMETRIC else -FAR
    score = fill(line, streams, stages, kerf, gap_cost, bottom)
    upper, lower = line.states[stages, : line.counts[stages]], line.states[1, : line.counts[1]]
    free, middle = -FAR, -1
    if halves == MIRRORED:
        score, free = _join(upper, lower, kerf, gap_cost)
    elif halves == SYMMETRIC:
        score, free, middle = _join_alike(line, streams, upper, kerf, gap_cost)
    if score <= 0 or line.full[0]:
        return 0, 0
    chain = line.chain
    links = _trace(line, 0, stages - 1, free, kerf, gap_cost, bottom)
    for link in range(links // 2):
        chain[-1] = chain[link]
        chain[link] = chain[links - 1 - link]
        chain[links - 1 - link] = chain[-1]
    if middle >= 0:
        stream = line.streams[middle]
        at = -(stream.least // 2)
        _link(chain[links], stream, line.cells[stream.first], at, stream.least, at)
        chain[links].high = at
        links += 1
    uppers = links
    if halves == MIRRORED:
        links = _trace(line, links, 0, -free - kerf, kerf, gap_cost, bottom)
    elif halves == SYMMETRIC:
        for link in range(links - 1 - (middle >= 0), -1, -1):
            chain[links] = chain[link]
            links += 1
    for link in range(uppers, links):
        piece = chain[link]
        piece.low, piece.high = -piece.high - piece.size, -piece.low - piece.size
        piece.at, piece.side = -piece.at - piece.size, 1
    return score, links


@inner_kernel
def best_few(
    line: Line, streams: int, most: int, reach: int, kerf: int, gap_cost: int, halves: int
) -> tuple[int, int]:
    """Like `best_chain` in one stage, but with at most `most` of the pieces that repeat.

    They lie within `reach` of the middle. Links that only pass a stage by have the origin -1.
    """
    score, links = best_chain(line, streams, 1, kerf, gap_cost, halves)
    if links <= most:
        return score, links
    for index in range(streams):
        if line.streams[index].repeats:
            line.streams[index].repeats, line.streams[index].enters = 0, EVERY
    passing = add_piece(line, streams, -kerf, -1, -reach, reach + kerf, 0)
    passing.repeats, passing.enters = 0, EVERY
    stages = (most if halves == WHOLE else (most - 1) // 2) + 1
    score, links = best_chain(line, streams + 1, stages, kerf, gap_cost, halves)
    if halves == WHOLE or most % 2:
        return score, links
    # An even count leaves room for one more in each half, if none lies across the middle.
    for index in range(streams):
        line.streams[index].middle = False
    even, links = best_chain(line, streams + 1, stages + 1, kerf, gap_cost, halves)
    if even >= score:
        return even, links
    for index in range(streams):
        line.streams[index].middle = line.streams[index].origin >= 0
    return best_chain(line, streams + 1, stages, kerf, gap_cost, halves)


@inner_kernel
def _join(upper: Records, lower: Records, kerf: int, gap_cost: int) -> tuple[int, int]:
    """The best pair of halves, filled from opposite ends (eq. 4.21), and where the lower ends."""
    best, place, one, other = 0, 0, 0, len(lower) - 1
    while one < len(upper) and other >= 0:
        own_low, other_low = lowest_free(upper, one), -lower[other].free - kerf
        low = max(own_low, other_low)
        high = min(upper[one].free, -lowest_free(lower, other) - kerf)
        score = upper[one].score + lower[other].score - gap_cost
        if low <= high and score > best:
            best, place = score, low if high > FAR // 2 else high
            if low > -FAR // 2 and high < FAR // 2:
                place = (low + high) // 2
        one += own_low >= other_low
        other -= other_low >= own_low
    return best, place


@inner_kernel
def _join_alike(
    line: Line, streams: int, half: Records, kerf: int, gap_cost: int
) -> tuple[int, int, int]:
    """The best half with its own mirror image, and perhaps one piece across the middle.

    Return the score, where the half leaves the line free, and the middle piece's stream or -1.
    """
    best = (2 * half[state_at(half, -(kerf // 2))].score - gap_cost, -(kerf // 2), -1)
    if 2 * half[-1].score > best[0]:
        best = (2 * half[-1].score, -FAR, -1)
    for index in range(streams):
        stream = line.streams[index]
        cell, end = line.cells[stream.first], stream.least // 2
        if stream.middle and cell.low <= -end <= cell.high:
            score = 2 * half[state_at(half, end)].score + cell.worth - stream.charge - gap_cost
            if score > best[0]:
                best = (score, end, index)
    return best


@inner_kernel
def state_at(states: Records, free: int) -> int:
    """The state that holds at a place."""
    low, high = 0, len(states)
    while high - low > 1:
        middle = (low + high) // 2
        if states[middle].free >= free:
            low = middle
        else:
            high = middle
    return low


@inner_kernel
def _trace(
    line: Line, links: int, stage: int, free: int, kerf: int, gap_cost: int, bottom: int
) -> int:
    """Add to the chain, from the last to the first, the pieces that leave the line `free`.

    Each takes the middle of the play that it has. Return the chain's new length.
    """
    layer = stage + 1
    while True:
        last = line.states[layer, state_at(line.states[layer, : line.counts[layer]], free)]
        if last.stream < 0:
            return links
        if 2 * links + 4 > len(line.chain):
            line.full[0] = 1
            return 0
        stream = line.streams[last.stream]
        layer -= leads_into(stream.enters, layer - 1)
        before = line.states[layer, : line.counts[layer]]
        low, high, end_low, end_high = piece_starts(line, last, before)
        low, at = max(low, bottom), free + kerf
        if gap_cost == 0 or at < low:
            at = (max(low, at) + high) // 2
        free = (max(end_low, at + stream.least) + min(end_high, at + stream.most)) // 2
        _link(line.chain[links], stream, line.cells[last.cell], at, free - at, bottom)
        links += 1


@inner_kernel
def _link(link: Record, stream: Record, cell: Record, at: int, size: int, bottom: int) -> None:
    link.at, link.size, link.worth = at, size, cell.worth
    link.low = max(cell.low, stream.end_low - size, bottom)
    link.high = min(cell.high, stream.end_high - size)
    link.origin, link.side, link.tag = stream.origin, stream.side, stream.tag


@inner_kernel
def settle(chain: Records, kerf: int, spread: bool) -> None:
    """Place a chain whose gaps cost nothing, each piece between its `low` and `high`.

    The pieces lie one kerf apart wherever they can. They take the middle of the line if that will
    do, and otherwise the middle of the play that they have. If they cannot all lie together, each
    takes the middle of its own play with `spread`.
    """
    depth, lowest, highest = 0, -FAR, FAR
    for link in range(len(chain)):
        depth += chain[link].size
        lowest = max(lowest, chain[link].low + depth)
        highest = min(highest, chain[link].high + depth)
        depth += kerf
    top = (depth - kerf) // 2
    if not lowest <= top <= highest:
        top = (lowest + highest) // 2
    # The median of three valid placings is valid: pushed down, close together, and pushed up.
    floor = -FAR
    for link in range(len(chain) - 1, -1, -1):
        chain[link].at = max(floor, chain[link].low)
        floor = chain[link].at + chain[link].size + kerf
    ceiling = FAR
    for link in range(len(chain)):
        piece = chain[link]
        top -= piece.size
        ceiling = min(ceiling - piece.size, piece.high)
        wanted = (piece.at + ceiling) // 2 if spread and lowest > highest else top
        piece.at = max(piece.at, min(wanted, ceiling))
        top -= kerf
        ceiling -= kerf
