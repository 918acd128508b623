"""Boards up a flitch: the paper's recursion YF.

A flitch's score is that of its boards, less the cuts that edge and rip them.
"""

from __future__ import annotations

from lumberviz.solver.kernels.chains import SYMMETRIC, WHOLE, best_chain, best_few, settle
from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.covers import add_uncovered, cover
from lumberviz.solver.kernels.halfstacks import add_size, join_halves
from lumberviz.solver.kernels.line import add_piece
from lumberviz.solver.kernels.places import left_side, list_places
from lumberviz.solver.kernels.records import FAR, TIE, Faces, Line, Record, Records, Stacking, Task
from lumberviz.solver.kernels.shortlist import shortlist

_FEW_PLACES = 6


@inner_kernel
def score_flitches(task: Task, work: Stacking, kind: int, faces: Faces, exact: bool) -> int:
    """Put the score of a kind of flitch in `work.scores`.

    Narrower kinds with the same inner face are often scored on the way, as their boards are the
    first to be stacked. That is the paper's reuse of flitch parts (eq. 4.24). Return the lowest
    kind that was scored.
    """
    kinds, own = task.kinds, task.kinds[kind]
    count = list_places(task, work.places, own, faces, exact)
    nested, in_order = _sort_nested(task, work, count)
    if not nested or task.symmetric or own.layers or (task.cut and (own.over or own.under)):
        covered = not task.symmetric and 2 * count < len(work.line.cells)
        work.scores[kind] = _stack_any(task, work, own, count, task.cut, covered)[0]
        return kind
    lowest = kind
    if in_order and exact and own.shares and task.cut == 0:
        while lowest and kinds[lowest - 1].first == own.first:
            lowest -= 1
    _stack_nested(task, work, count, lowest, kind)
    return lowest


@inner_kernel
def _top(task: Task, place: Record) -> int:
    return int(place.high + task.items[place.item].dy)


@inner_kernel
def _sort_nested(task: Task, work: Stacking, count: int) -> tuple[bool, bool]:
    """Put the places in `work.order`, from the bark inwards.

    Return whether each lies within the one before, and whether they were in that order already.
    """
    # Neighbours with the same wood are sorted as one run.
    places, tops, firsts = work.places, work.half_free[0], work.half_score[0]
    runs, in_order, last_low, last_top = 0, True, FAR, FAR
    for index in range(count):
        place, slot = places[index], runs
        low, top = place.low, _top(task, place)
        # Only stacks that are all centred are sure to close up, and a gap may cost a cut.
        if task.items[place.item].slab or (task.cut and low + top != 0):
            return False, False
        if low == last_low and top == last_top:
            continue
        while slot and tops[slot - 1] < top:
            tops[slot], firsts[slot] = tops[slot - 1], firsts[slot - 1]
            slot -= 1
        within = slot == 0 or places[firsts[slot - 1]].low <= low
        if not within or (slot < runs and places[firsts[slot + 1]].low < low):
            return False, False
        tops[slot], firsts[slot], last_low, last_top = top, index, low, top
        in_order &= slot == runs
        runs += 1
        if runs == len(tops):
            return False, False
    slot = 0
    for run in range(runs):
        index, low = firsts[run], places[firsts[run]].low
        while index < count and places[index].low == low and _top(task, places[index]) == tops[run]:
            work.order[slot] = index
            slot += 1
            index += 1
    return True, in_order


@inner_kernel
def _stack_nested(task: Task, work: Stacking, count: int, lowest: int, kind: int) -> None:
    """Stack size by size from the bark inwards, which is exact where the places nest.

    The lower half is the mirror image of the upper one if the wood is (eq. 4.21).
    """
    frees, scores, gap = work.half_free, work.half_score, task.kinds[kind].gap
    # A wider board is no stand-in for the kinds that are too narrow for it.
    least, most, covered = FAR, -FAR, lowest == kind
    if covered:
        cover(task, work, count)
    for index in range(count):
        twice_middle = work.places[index].low + _top(task, work.places[index])
        least, most = min(least, twice_middle), max(most, twice_middle)
    alike = least == 0 and most == 0
    for half in (0, 2):
        frees[half, 0], scores[half, 0] = FAR, 0
    upper, lower, uppers, lowers, slot, score = 0, 2, 1, 1, 0, 0
    for each in range(lowest, kind + 1):
        changed = False
        while slot < count and work.places[work.order[slot]].item < task.kinds[each].last:
            place = work.places[work.order[slot]]
            dy, worth = task.items[place.item].dy, place.worth
            # A board belongs to the half that its own centre is in.
            low, high = max(place.low, (least - dy) // 2), place.high
            if covered and place.cover_low <= low:
                low = max(low, place.cover_high + 1)
            if low <= high:
                uppers = add_size(frees, scores, upper, uppers, low, high, dy, gap, worth)
                upper ^= 1
            low, high = max(-place.high - dy, (-most - dy) // 2), -place.low - dy
            if covered and -place.cover_high - dy <= low:
                low = max(low, -place.cover_low - dy + 1)
            if low <= high and not alike:
                lowers = add_size(frees, scores, lower, lowers, low, high, dy, gap, worth)
                lower ^= 1
            if max(uppers, lowers) >= frees.shape[1] - 3:
                work.line.full[0] = 1
                return
            slot += 1
            changed = True
        if changed:
            other, others = (upper, uppers) if alike else (lower, lowers)
            score = join_halves(frees, scores, upper, uppers, other, others, gap)
        work.scores[each] = max(score - task.cut - TIE, 0)


@inner_kernel
def _stack_any(
    task: Task, work: Stacking, kind: Record, count: int, gap_cost: int, covered: bool
) -> tuple[int, int]:
    """Stack the places in any order, and leave the best chain. Return its score and its length.

    A link's `origin` is its place, or -1 for the shoulder. Places that are `covered` give the same
    score sooner, but leave their links less play.
    """
    if covered:
        cover(task, work, count)
    line, streams, stages, slab = work.line, 0, 1, -1
    for index in range(count):
        place = work.places[index]
        item = task.items[place.item]
        if covered and not item.slab:
            streams = add_uncovered(line, streams, item.dy, work.places, index)
        elif not item.slab:
            stream = add_piece(line, streams, item.dy, index, place.low, place.high, place.worth)
            stream.middle = True
            streams += 1
        elif slab < 0 or place.worth > work.places[slab].worth:
            slab = index
    if kind.over or (kind.under and gap_cost):
        # The cut along the shoulder is made anyway, so a stack that touches it saves one.
        low, high = task.shoulder[0] + kind.gap, task.shoulder[1] + kind.gap
        stream = add_piece(line, streams, -kind.gap, -1, low, high, gap_cost)
        stream.repeats, stream.enters = 0, 1 if kind.over else 0
        streams, stages = streams + 1, stream.enters + 1
    halves = SYMMETRIC if task.symmetric else WHOLE
    if kind.layers:
        score, links = best_few(line, streams, kind.layers, task.reach, kind.gap, gap_cost, halves)
    else:
        score, links = best_chain(line, streams, stages, kind.gap, gap_cost, halves)
    score = max(score - TIE, 0)
    if slab >= 0 and work.places[slab].worth > score:
        place, link = work.places[slab], line.chain[0]
        link.origin, link.size, link.low, link.high = (
            slab,
            task.items[place.item].dy,
            place.low,
            place.high,
        )
        link.at = (place.low + place.high) // 2
        return place.worth, 1
    return score, links if score else 0


@inner_kernel
def trace_flitch(
    task: Task, work: Stacking, kind: Record, faces: Faces, exact: bool, boards: Records
) -> int:
    """Leave a flitch's boards in `boards`, from the top down, and return how many there are."""
    count = list_places(task, work.places, kind, faces, exact)
    # Even where cuts cost nothing, boards had best touch the shoulder.
    gap_cost = max(task.cut, 1) if kind.over or kind.under else task.cut
    free = gap_cost == 0 and not (task.symmetric or kind.layers)
    if free and count > _FEW_PLACES and _sort_nested(task, work, count)[0]:
        count = shortlist(task, work, count, kind.gap)
    chain = work.line.chain[: _stack_any(task, work, kind, count, gap_cost, False)[1]]
    if kind.over:
        work.highest_shoulder[0] = _highest_shoulder(work.line) if len(chain) else task.shoulder[1]
    if gap_cost == 0:
        settle(chain, kind.gap, False)
    found = 0
    for link in range(len(chain)):
        if chain[link].origin >= 0 and found < len(boards):
            place, board = work.places[chain[link].origin], boards[found]
            board.item, board.y = place.item, chain[link].at
            board.x = left_side(task, place, board.y)
            found += 1
    return found


@inner_kernel
def _highest_shoulder(line: Line) -> int:
    """The highest shoulder over which the second face, just stacked, scores its most."""
    states, best = line.states[2, : line.counts[2]], 0
    for state in range(len(states)):
        if states[state].score > states[best].score:
            best = state
    return int(states[best].free)
