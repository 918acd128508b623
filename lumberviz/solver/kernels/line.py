"""Pieces along a line: the recursion behind both flitches across a log and boards up a flitch.

The paper keeps a value for every grid point. Here a list keeps only the states at which the value
changes, so the result is exact in true sizes. The line is filled from its top down.

Neighbours that are one kerf apart share a cut. So each run of pieces costs one cut more than it has
pieces, which is its `gap_cost`. Where that is nothing, the value only rises down the line.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import FAR, Line, Record, Records

#: What `enters` this leads into every stage but the first. So stages can count pieces.
EVERY = -2


@inner_kernel
def leads_into(enters: int, stage: int) -> bool:
    """Whether a piece with this `enters` leads from the stage before into `stage`."""
    return enters == stage or (enters == EVERY and stage > 0)


@inner_kernel
def open_stream(line: Line, index: int, cells: int, size: int, origin: int) -> Record:
    """Begin the stream `index`, for any number of pieces of one size, and return it to be amended.

    It takes the next `cells` cells.
    """
    stream = line.streams[index]
    stream.first = line.streams[index - 1].last if index else 0
    stream.last = stream.first + cells
    stream.least, stream.most, stream.end_low, stream.end_high = size, size, -FAR, FAR
    stream.charge, stream.repeats, stream.enters, stream.middle = 0, 1, -1, False
    stream.origin, stream.side, stream.tag = origin, 0, -1
    return stream


@inner_kernel
def add_piece(
    line: Line, index: int, size: int, origin: int, low: int, high: int, worth: int
) -> Record:
    """Like `open_stream`, for a piece that is worth the same from `low` to `high`."""
    stream = open_stream(line, index, 1, size, origin)
    set_cell(line.cells[stream.first], low, high, worth)
    return stream


@inner_kernel
def set_cell(cell: Record, low: int, high: int, worth: int) -> None:
    """Fill in a cell."""
    cell.low, cell.high, cell.worth, cell.met = low, high, worth, -FAR


@inner_kernel
def fill(line: Line, streams: int, stages: int, kerf: int, gap_cost: int, bottom: int) -> int:
    """List the best ways to fill the line down to `bottom`, and return the best score."""
    for layer in range(stages + 1):
        start = line.states[layer, 0]
        start.free, start.score, start.stream = FAR, 0 if layer <= 1 else -FAR, -1
        line.counts[layer] = 1
    for stage in range(stages):
        line.counts[stage + 1] = _sweep(line, streams, stage, kerf, gap_cost, bottom)
    return int(line.states[stages, line.counts[stages] - 1].score)


@inner_kernel
def _sweep(line: Line, streams: int, stage: int, kerf: int, gap_cost: int, bottom: int) -> int:
    """F(s) = the best of a piece that starts at s, plus F where it ends. Return the states' count.

    This is the form of the paper's XF and YF, but each state is pushed on to those that follow.
    """
    cells, earlier, states = line.cells, line.states[stage], line.states[stage + 1]
    edge, lowest, block = -FAR, FAR, FAR
    for index in range(streams):
        stream = line.streams[index]
        repeats = stream.repeats >> stage & 1
        stream.cell = stream.last - 1 if repeats or leads_into(stream.enters, stage) else -1
        stream.state = 0
        if stream.cell >= stream.first:
            edge, lowest = max(edge, cells[stream.cell].high), min(lowest, cells[stream.first].low)
            block = min(block, stream.least + kerf) if repeats else block
    bottom, count, settled = max(bottom, lowest), 1, 0
    # No piece in a block as long as the smallest one can follow another in the same block.
    while edge >= bottom:
        stop = max(edge - block, bottom - 1)
        while settled + 1 < count and states[settled + 1].free > edge - kerf:
            settled += 1
        for index in range(streams):
            stream = line.streams[index]
            cell, first = stream.cell, stream.first
            if cell < first or cells[cell].high <= stop:
                continue
            before, known = states, settled + 1
            if leads_into(stream.enters, stage):
                before, known = earlier, line.counts[stage]
            least, most, state, slot, start = stream.least, stream.most, stream.state, settled, edge
            while start > stop:
                while cell >= first and cells[cell].low > start:
                    cell -= 1
                if cell < first:
                    break
                start = min(start, cells[cell].high)
                if start <= stop:
                    break
                top_end = min(start + most, stream.end_high)
                while state + 1 < known and before[state + 1].free >= top_end:
                    state += 1
                low = max(cells[cell].low, stop + 1)
                worth = cells[cell].worth - stream.charge
                if count + 4 > len(states):
                    line.full[0] = 1
                    return count
                if least < most:
                    count = _stretch(
                        line, states, count, settled, before[:known], state, index, low, start,
                        kerf, gap_cost,
                    )  # fmt: skip
                    break
                if state + 1 < known:
                    low = max(low, before[state + 1].free - least + 1)
                score = before[state].score + worth
                while slot + 1 < count and states[slot + 1].free >= start - kerf:
                    slot += 1
                if score > states[slot].score - gap_cost:
                    piece = (score, state, index, cell)
                    count = _offer(states, count, slot, start - kerf, low - kerf, piece, gap_cost)
                    slot = max(slot - 1, settled)
                start = low - 1
            stream.cell, stream.state = cell, state
        edge = stop
    return count


@inner_kernel
def _stretch(
    line: Line,
    states: Records,
    count: int,
    settled: int,
    before: Records,
    state: int,
    index: int,
    low: int,
    high: int,
    kerf: int,
    gap_cost: int,
) -> int:
    """Offer a piece of no fixed size, which starts from `low` to `high`, after each state."""
    stream = line.streams[index]
    worth, slot = line.cells[stream.first].worth - stream.charge, settled
    for parent in range(state, len(before)):
        end_low, end_high = _ends(stream, before, parent)
        top, bottom = min(high, end_high - stream.least), max(low, end_low - stream.most)
        line.full[0] |= count + 4 > len(states)
        if end_low > end_high or top < low or line.full[0]:
            break
        while slot + 1 < count and states[slot + 1].free >= top - kerf:
            slot += 1
        piece = (before[parent].score + worth, parent, index, stream.first)
        if bottom <= top and piece[0] > states[slot].score - gap_cost:
            count = _offer(states, count, slot, top - kerf, bottom - kerf, piece, gap_cost)
            slot = max(slot - 1, settled)
    return count


@inner_kernel
def lowest_free(states: Records, state: int) -> int:
    """How far down a state holds."""
    return int(states[state + 1].free + 1) if state + 1 < len(states) else -FAR


@inner_kernel
def _ends(stream: Record, before: Records, state: int) -> tuple[int, int]:
    """Where a stream's piece may end, if it follows a state."""
    return max(lowest_free(before, state), stream.end_low), min(before[state].free, stream.end_high)


@inner_kernel
def piece_starts(line: Line, last: Record, before: Records) -> tuple[int, int, int, int]:
    """The ranges in which the last piece of a state may start, and end."""
    stream, cell = line.streams[last.stream], line.cells[last.cell]
    end_low, end_high = _ends(stream, before, last.parent)
    low, high = max(cell.low, end_low - stream.most), min(cell.high, end_high - stream.least)
    return low, high, end_low, end_high


_Piece = tuple[int, int, int, int]


@inner_kernel
def _offer(
    states: Records, count: int, slot: int, top: int, bottom: int, piece: _Piece, gap_cost: int
) -> int:
    """Let the next piece end from `bottom` to `top`, or lower at the cost of a gap.

    `slot` is the state that holds at `top`. Return the new count.
    """
    score, parent, stream, cell = piece
    if gap_cost == 0:
        return _raise(states, count, slot, top, -FAR, piece, True)
    count = _raise(states, count, slot, top, bottom, piece, False)
    slot = max(slot - 1, 0)
    while slot + 1 < count and states[slot + 1].free >= bottom - 1:
        slot += 1
    apart = (score - gap_cost, parent, stream, cell)
    return _raise(states, count, slot, bottom - 1, -FAR, apart, False)


@inner_kernel
def _raise(
    states: Records, count: int, slot: int, top: int, bottom: int, piece: _Piece, rising: bool
) -> int:
    """Put a piece in place of the worse states from `bottom` to `top`. Return the new count.

    If the scores are `rising`, those states all lie together.
    """
    score, parent, stream, cell = piece
    while slot < count and states[slot].free >= bottom:
        if states[slot].score >= score:
            slot += 1
            continue
        after = slot + 1
        while after < count and states[after].free >= bottom and states[after].score < score:
            after += 1
        free, above = min(top, states[slot].free), states[max(slot - 1, 0)]
        joins = slot > 0 and free == states[slot].free and above.score == score
        joins = joins and above.stream == stream and above.cell == cell and above.parent == parent
        slot += free < states[slot].free
        # The last of the worse states may still hold below `bottom`.
        outlasts = lowest_free(states[:count], after - 1) < bottom
        after -= outlasts
        shift = slot + (not joins) - after
        if shift > 0:
            for row in range(count - 1, after - 1, -1):
                states[row + shift] = states[row]
        elif shift < 0:
            for row in range(after, count):
                states[row + shift] = states[row]
        count += shift
        if not joins:
            new = states[slot]
            new.free, new.score, new.parent, new.stream, new.cell = (
                free,
                score,
                parent,
                stream,
                cell,
            )
            slot += 1
        if outlasts:
            states[slot].free = bottom - 1
        if rising:
            break
    return count
