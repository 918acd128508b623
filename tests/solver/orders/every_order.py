"""The best plan for a tiny order, from every count of pieces that each log can give.

Every board is tried at every cell, every flitch between any two cells, and every log from every
place along its stem. No prices are involved until all the counts are known.
"""

from functools import cache

from tests.solver.brute_force import cells, fitting_boards

STEP = 1000


def sums(ones, others):
    return {tuple(a + b for a, b in zip(x, y, strict=True)) for x in ones for y in others}


def counts_of_log(stem, products, rules, start, length):
    own, nothing = [p for p in products if p.length == length], {(0,) * len(products)}
    boards, kerf = fitting_boards(stem, own, rules, start, start + length), cells(rules["kerf"])
    reach = cells(round(stem.widest / 2 + 5, -1))

    @cache
    def stacks(left, right, low):
        found = set(nothing)
        for board in boards:
            if left <= board.x <= right - board.dx and board.y >= low:
                one = {tuple(int(p is board.product) for p in products)}
                found |= sums(one, stacks(left, right, board.y + board.dy + kerf))
        return found

    @cache
    def flitches(left):
        rights = range(left + 1, reach + 1)
        each = (sums(stacks(left, right, -reach), flitches(right + kerf)) for right in rights)
        return nothing.union(*each)

    return flitches(-reach)


def counts_of_stem(stem, products, rules, start=0):
    if start >= stem.end:
        return {(0,) * len(products)}
    found = counts_of_stem(stem, products, rules, start + STEP)
    for length in {p.length for p in products if start + p.length <= stem.end}:
        above = counts_of_stem(stem, products, rules, start + length)
        found |= sums(counts_of_log(stem, products, rules, start, length), above)
    return found


def best_order(trees, products, rules, goal):
    """The fewest pieces missing, then the least outlay if that is the goal, then the most value."""
    least = {(0,) * len(products): 0.0}
    for tree in trees:
        own = counts_of_stem(tree.stem, products, rules)
        outlay = tree.stem.volume() if tree.cost is None else tree.cost
        for _ in range(tree.count):
            for made, before in list(least.items()):
                for total in sums({made}, own):
                    least[total] = min(least.get(total, float("inf")), before + outlay)

    def rank(made):
        pairs = list(zip(products, made, strict=True))
        missing = sum(max((p.wanted or 0) - n, 0) for p, n in pairs)
        value = sum(p.value * (n if p.most is None else min(n, p.most)) for p, n in pairs)
        return missing, round(least[made], 9) * (goal == "wood"), -value

    missing, outlay, loss = min(map(rank, least))
    return missing, outlay, -loss
