"""The innermost loops: half a flitch, stacked with one size of board after another.

Half h is a list of undominated states: boards worth `scores[h, s]` leave it free below
`frees[h, s]`. Lists come in pairs, and each new size is merged from one of a pair into the other.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import FAR, RINGS, TIE, Ints, Records


@inner_kernel
def add_size(
    frees: Ints,
    scores: Ints,
    half: int,
    count: int,
    low: int,
    high: int,
    height: int,
    gap: int,
    worth: int,
) -> int:
    """Offer any number of boards that may start from `low` to `high`. Return the new length."""
    old_free, old_score = frees[half], scores[half]
    free, score = frees[half ^ 1], scores[half ^ 1]
    old_free[count] = -FAR
    # Nothing changes above the place where the first new board would end.
    old = 0
    while old_free[old] > high - gap:
        free[old], score[old] = old_free[old], old_score[old]
        old += 1
    new, under = old, 0
    while under + 1 < new and free[under + 1] - height >= high:
        under += 1
    best, room = score[new - 1], len(free) - 1
    start = min(high, free[under] - height)
    while start >= low and new < room:
        next_free, next_score = start - gap, score[under] + worth
        while old_free[old] > next_free and new < room - 1:
            free[new], score[new] = old_free[old], old_score[old]
            new += old_score[old] > best
            best = max(best, old_score[old])
            old += 1
        if old_free[old] == next_free:
            next_score = max(next_score, old_score[old])
            old += 1
        free[new], score[new] = next_free, next_score
        new += next_score > best
        best = max(best, next_score)
        under += 1
        if under == new:
            # The board was no gain, so the next state to build on is still in the old list.
            while old < count and old_score[old] <= best:
                old += 1
            if old == count:
                break
            free[new], score[new], best = old_free[old], old_score[old], old_score[old]
            new += 1
            old += 1
        start = free[under] - height
    while old < count and new < room:
        free[new], score[new] = old_free[old], old_score[old]
        new += old_score[old] > best
        old += 1
    return int(new)


@inner_kernel
def join_halves(
    frees: Ints, scores: Ints, upper: int, uppers: int, lower: int, lowers: int, gap: int
) -> int:
    """The best score of an upper and a lower half stack that do not meet."""
    best, other = 0, lowers - 1
    for state in range(uppers):
        while frees[upper, state] + frees[lower, other] + gap < 0:
            other -= 1
        best = max(best, scores[upper, state] + scores[lower, other])
    return best


@kernel
def mark_beaten(items: Records, gap: int, frees: Ints, scores: Ints, beaten: Ints) -> None:
    """Mark the items that are worth no more than a stack of earlier ones with no needs."""
    tallest = 0
    for index in range(len(items)):
        tallest = max(tallest, items[index].dy)
    half, count = 0, 1
    frees[0, 0], scores[0, 0] = FAR, 0
    for index in range(len(items)):
        item = items[index]
        if item.clear or item.slab or item.pinned or item.wane_x or item.wane_y or item.section:
            continue
        worth, state = item.score - TIE, 0
        while state + 1 < count and frees[half, state + 1] + gap >= -item.dy:
            state += 1
        if scores[half, state] >= worth:
            beaten[index] = 1
            continue
        if item.needs & RINGS:
            continue
        count = add_size(frees, scores, half, count, -tallest, -item.dy, item.dy, gap, worth)
        half ^= 1
        if count >= frees.shape[1] - 3:
            return
