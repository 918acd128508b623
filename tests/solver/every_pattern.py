"""The best pattern on a small grid that has an order of cuts, by trying them one by one.

Patterns are listed as if the mill had no limits, and each is put to `can_saw`. The only ones
passed over have a cant too thin to stand, or are worth no more than one already found. Each that is
picked is then sawn by the sawyer of `tests/replay.py`.
"""

from functools import cache
from itertools import combinations

from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Shape, can_saw
from lumberviz.model.steps.parts import is_cant
from tests.replay import check_steps
from tests.solver.brute_force import CELL, cells, fitting_boards

# For each method: in each state, the sorts of flitch that may come next, and the state after each.
NEXT = {
    "free": [{"any": 0}],
    "live": [{"upright": 0}],
    "cant": [{"upright": 0, "flat": 1}, {"upright": 1}],
    "quarter": [{"upright": 1, "flat": 1}, {"upright": 1, "flat": 2}, {}],
    "around": [{"upright": 0, "flat": 1}, {"upright": 1}],
}
# With a shoulder. All that comes before the second face, which is "over" it, lies under it.
FOUR_FACES = [{"upright": 0, "flat": 1, "over": 2}, {"over": 2}, {"upright": 2}]


def best_sawable(stem, products, rules, floor):
    """The best log of the whole stem that is worth more than `floor`, or None."""
    mill, log = Rules(**rules), Log(stem.start, stem.end, ())
    boards, shape = fitting_boards(stem, products, rules, stem.start, stem.end), Shape(stem, log)
    reach = max((max(-b.x, -b.y, b.x + b.dx, b.y + b.dy) for b in boards), default=0)
    kerf, edger = cells(mill.kerf), cells(mill.edging_kerf)

    def suits(board, sort, left, right, low, high):
        thickness = cells(board.product.thickness)
        if not low <= board.y <= high - board.dy:
            return False
        if sort == "slab" or board.product.kind == "slab":
            return sort == board.product.kind and (left, right - left) == (board.x, thickness) == (
                board.x,
                board.dx,
            )
        if sort == "upright":
            return board.x == left and board.dx == thickness == right - left
        return left <= board.x <= right - board.dx and (sort == "any" or board.dy == thickness)

    @cache
    def layers(flitch):
        sort, left, right, *_ = flitch
        own = [board for board in boards if suits(board, *flitch)]
        thick = mill.max_edge is not None and (right - left) * CELL > mill.max_edge
        return own, 2 * reach if sort == "slab" else kerf if sort in (
            "flat",
            "over",
        ) or thick else edger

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
    def choices(state, first, shoulder):
        options, high = [], reach if shoulder is None or state == 2 else shoulder
        for sort, to in (NEXT[mill.method] if shoulder is None else FOUR_FACES)[state].items():
            if sort == "over":
                rights = range(first - kerf, reach + 1)
                options += [((sort, -reach, c, shoulder + kerf, reach), to) for c in rights]
                continue
            for own in [sort] if sort == "flat" else [sort, "slab"]:
                spans = combinations(range(first, reach + 1), 2)
                options += [((own, *span, -reach, high), to) for span in spans]
        return [(flitch, to) for flitch, to in options if layers(flitch)[0]]

    @cache
    def most_from(state, first, shoulder):
        each = choices(state, first, shoulder)
        return max(
            (most_in(f, -reach) + most_from(to, f[2] + kerf, shoulder) for f, to in each),
            default=0.0,
        )

    @cache
    def laid(flitch, stack):
        sort, left, right, low, _ = flitch
        placed = tuple(
            Board(b.product, b.value, log.start, log.end, *(CELL * v for v in b[1:])) for b in stack
        )
        if sort != "over":
            return Flitch(left * CELL, (right - left) * CELL, placed, sort == "flat")
        left = min(board.x for board in stack)
        return Flitch(left * CELL, (right - left) * CELL, placed, shoulder=(low - kerf) * CELL)

    def rows(state, first, shoulder, need):
        for flitch, to in choices(state, first, shoulder):
            onward = to, flitch[2] + kerf, shoulder
            for stack in filter(None, stacks(flitch, -reach, need - most_from(*onward))):
                own = laid(flitch, stack)
                if own.dx >= (mill.min_face or 0) or not is_cant(own, mill):
                    for more in rows(*onward, need - sum(board.value for board in stack)):
                        yield (own, *more)
        if need < 0 and (shoulder is None or state == 2):
            yield ()

    best = None
    for shoulder in [None, *(range(-reach, reach) if mill.method == "around" else ())]:
        for flitches in rows(0, -reach, shoulder, max(floor, 0) + 1e-7):
            found = Log(log.start, log.end, flitches)
            if found.value > floor + 1e-7 and can_saw(flitches, mill, shape):
                check_steps(Plan(stem, tuple(products), mill, (found,)))
                best, floor = found, found.value
    return best
