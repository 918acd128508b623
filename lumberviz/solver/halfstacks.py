"""The innermost loops: half a flitch, stacked with one size of board after another.

`halves[h]` is a list of undominated states, as a row of FREE and a row of SCORE. Lists come in
pairs, and each new size is merged from one of a pair into the other.
"""

from __future__ import annotations

from lumberviz.solver.compiled import (
    DY,
    FAR,
    FLAGS,
    FREE,
    PRICE,
    SCORE,
    SECTION,
    WANE_X,
    WANE_Y,
    Ints,
    inner_kernel,
    kernel,
)


@inner_kernel
def add_size(
    halves: Ints, half: int, count: int, low: int, high: int, height: int, gap: int, worth: int
) -> int:
    """Offer any number of boards that may start from `low` to `high`. Return the new length."""
    old_free, old_score = halves[half, FREE], halves[half, SCORE]
    free, score = halves[half ^ 1, FREE], halves[half ^ 1, SCORE]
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
def join_halves(halves: Ints, upper: int, uppers: int, lower: int, lowers: int, gap: int) -> int:
    """The best score of an upper and a lower half stack that do not meet."""
    best, other = 0, lowers - 1
    for state in range(uppers):
        while halves[upper, FREE, state] + halves[lower, FREE, other] + gap < 0:
            other -= 1
        best = max(best, halves[upper, SCORE, state] + halves[lower, SCORE, other])
    return best


@kernel
def mark_beaten(items: Ints, gap: int, halves: Ints, beaten: Ints) -> None:
    """Mark the plain items that are worth no more than a stack of earlier, narrower ones."""
    tallest = 0
    for item in range(len(items)):
        tallest = max(tallest, items[item, DY])
    half, count = 0, 1
    halves[0, FREE, 0], halves[0, SCORE, 0] = FAR, 0
    for item in range(len(items)):
        if items[item, FLAGS] | items[item, WANE_X] | items[item, WANE_Y] | items[item, SECTION]:
            continue
        height, worth, state = items[item, DY], items[item, PRICE], 0
        while state + 1 < count and halves[half, FREE, state + 1] + gap >= -height:
            state += 1
        if halves[half, SCORE, state] >= worth:
            beaten[item] = 1
            continue
        count = add_size(halves, half, count, -tallest, -height, height, gap, worth)
        half ^= 1
        if count >= halves.shape[2] - 3:
            return
