"""The best pattern on a small grid that has an order of cuts, by trying them one by one.

Patterns are listed as if the mill had no limits, and each is put to `can_saw`. The only ones
passed over have a cant too thin to stand, or are worth no more than one already found.
"""

from functools import cache
from itertools import combinations

from lumberviz.model.plan import Board, Flitch, Log
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Shape, can_saw
from lumberviz.model.steps.parts import is_cant
from tests.solver.brute_force import CELL, cells, fitting_boards

# For each method: in each state, the sorts of flitch that may come next, and the state after each.
NEXT = {
    "free": [{"any": 0}],
    "live": [{"upright": 0}],
    "cant": [{"upright": 0, "flat": 1}, {"upright": 1}],
    "quarter": [{"upright": 1, "flat": 1}, {"upright": 1, "flat": 2}, {}],
}


def best_sawable(stem, products, rules, floor):
    """The best log of the whole stem that is worth more than `floor`, or None."""
    mill, log = Rules(**rules), Log(stem.start, stem.end, ())
    boards, shape = fitting_boards(stem, products, rules, stem.start, stem.end), Shape(stem, log)
    reach = max((max(-b.x, -b.y, b.x + b.dx, b.y + b.dy) for b in boards), default=0)
    kerf, edger = cells(mill.kerf), cells(mill.edging_kerf)

    def suits(board, sort, left, right):
        thickness = cells(board.product.thickness)
        if sort == "upright":
            return board.x == left and board.dx == thickness == right - left
        return left <= board.x <= right - board.dx and (sort == "any" or board.dy == thickness)

    @cache
    def layers(flitch):
        sort, left, right = flitch
        own = [board for board in boards if suits(board, *flitch)]
        thick = mill.max_edge is not None and (right - left) * CELL > mill.max_edge
        return own, kerf if sort == "flat" or thick else edger

    @cache
    def most_in(flitch, low):
        own, gap = layers(flitch)
        each = (b.value + most_in(flitch, b.y + b.dy + gap) for b in own if b.y >= low)
        return max(each, default=0.0)

    def stacks(flitch, low, need):
        own, gap = layers(flitch)
        for board in own:
            above = board.y + board.dy + gap
            if board.y >= low and board.value + most_in(flitch, above) > need:
                for more in stacks(flitch, above, need - board.value):
                    yield (*more, board)
        if need < 0:
            yield ()

    @cache
    def choices(state, first):
        spans = combinations(range(first, reach + 1), 2)
        options = (((s, *span), to) for span in spans for s, to in NEXT[mill.method][state].items())
        return [(flitch, to) for flitch, to in options if layers(flitch)[0]]

    @cache
    def most_from(state, first):
        each = (most_in(f, -reach) + most_from(to, f[2] + kerf) for f, to in choices(state, first))
        return max(each, default=0.0)

    def rows(state, first, need):
        for flitch, to in choices(state, first):
            sort, left, right = flitch
            for stack in filter(None, stacks(flitch, -reach, need - most_from(to, right + kerf))):
                placed = tuple(
                    Board(b.product, b.value, log.start, log.end, *(CELL * v for v in b[1:]))
                    for b in stack
                )
                own = Flitch(left * CELL, (right - left) * CELL, placed, sort == "flat")
                for more in rows(to, right + kerf, need - sum(board.value for board in stack)):
                    yield (own, *more)
        if need < 0:
            yield ()

    @cache
    def works(flitches):
        stand = all(f.dx >= (mill.min_face or 0) for f in flitches if is_cant(f, mill))
        return stand and can_saw(flitches, mill, shape)

    best = None
    while found := next(filter(works, rows(0, -reach, max(floor, 0) + 1e-7)), None):
        best = Log(log.start, log.end, found)
        floor = best.value
    return best
