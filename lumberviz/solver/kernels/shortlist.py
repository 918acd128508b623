"""The few places that a flitch's best stack uses, so that tracing it takes no longer than scoring.

Halves are stacked as in `halfstacks.py`, but each state also has a bit, in its `stream`, for every
place that it uses. Places share bits, so some are kept that are not needed.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import FAR, Record, Records, Stacking, Task

_BITS = 63


@inner_kernel
def shortlist(task: Task, work: Stacking, count: int, gap: int) -> int:
    """Keep, of places that nest in `work.order`, those of a best stack. Return how many."""
    places, lists, least, most = work.places, work.line.states, FAR, -FAR
    for index in range(count):
        twice_middle = places[index].low + places[index].high + task.items[places[index].item].dy
        least, most = min(least, twice_middle), max(most, twice_middle)
    alike = least == 0 and most == 0
    _set(lists[0, 0], FAR, 0, 0)
    _set(lists[2, 0], FAR, 0, 0)
    upper, lower, uppers, lowers = 0, 2, 1, 1
    for slot in range(count):
        place, bit = places[work.order[slot]], 1 << work.order[slot] % _BITS
        dy = task.items[place.item].dy
        board = dy, gap, place.worth, bit
        low, high = max(place.low, (least - dy) // 2), place.high
        uppers = _add(lists[upper, :uppers], lists[upper ^ 1], low, high, board)
        upper ^= 1
        if not alike:
            low, high = max(-place.high - dy, (-most - dy) // 2), -place.low - dy
            lowers = _add(lists[lower, :lowers], lists[lower ^ 1], low, high, board)
            lower ^= 1
        if max(uppers, lowers) == lists.shape[1]:
            return count
    if alike:
        lower, lowers = upper, uppers
    used, kept = _join(lists[upper, :uppers], lists[lower, :lowers], gap), 0
    for index in range(count):
        if used >> index % _BITS & 1:
            places[kept] = places[index]
            kept += 1
    return kept


@inner_kernel
def _set(state: Record, free: int, score: int, bits: int) -> None:
    state.free, state.score, state.stream = free, score, bits


@inner_kernel
def _add(old: Records, new: Records, low: int, high: int, board: tuple[int, int, int, int]) -> int:
    """Offer any number of a board that may start from `low` to `high`. Return the new length."""
    height, gap, worth, bit = board
    taken = 0
    while taken < len(old) and old[taken].free - height >= high:
        _set(new[taken], old[taken].free, old[taken].score, old[taken].stream)
        taken += 1
    count, under, best = taken, taken - 1, old[taken - 1].score
    while count < len(new):
        start = min(high, new[under].free - height) if under < count else -FAR
        if taken < len(old) and (start < low or old[taken].free >= start - gap):
            free, score, bits = old[taken].free, old[taken].score, old[taken].stream
            taken += 1
        elif start >= low:
            free, score, bits = start - gap, new[under].score + worth, new[under].stream | bit
            under += 1
        else:
            break
        _set(new[count], free, score, bits)
        count += score > best
        best = max(best, score)
    return count


@inner_kernel
def _join(upper: Records, lower: Records, gap: int) -> int:
    """The bits of the best two halves that do not meet."""
    best, bits, other = 0, 0, len(lower) - 1
    for state in range(len(upper)):
        while upper[state].free + lower[other].free + gap < 0:
            other -= 1
        if upper[state].score + lower[other].score > best:
            best = upper[state].score + lower[other].score
            bits = upper[state].stream | lower[other].stream
    return bits
