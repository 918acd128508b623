"""Sawing around: the height of the second face, which is the shoulder.

Boards over it gain by its being low, and those under it by its being high. So a range of heights
is bounded by giving each the end that it likes. The most promising range is divided until its
pattern can be sawn at one height. Each part starts from the bounds on flitches that the whole left.
"""

from __future__ import annotations

import heapq
import math
from itertools import pairwise
from typing import NamedTuple

from lumberviz.solver.kernels.records import CENTRE, FAR, SIDE, Ints, Task
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.running import Learnt, no_pattern, resume
from lumberviz.solver.log.tables import Tables

# Widths of range, by how many reach from the saw line to the bark. In the widest, a sift would
# drop too little to pay. Patterns are traced only in narrow ones.
_SIFTED_RANGES, _NARROW_RANGES, _FINE_RANGES = 6, 60, 1000
# After this many, the best pattern so far will do, and its bound shows the doubt.
_MOST_RANGES, _MOST_UNPROVED_RANGES = 630, 110
_MOST_BYTES = 16_000_000


class _Range(NamedTuple):
    """Heights of the shoulder, at which no pattern scores more than minus `rank`."""

    rank: int
    low: int
    high: int
    learnt: Learnt | None


def best_shoulder(task: Task, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    """Like `run`, for a layout with a shoulder."""
    best, bound = no_pattern(tables, floor, 0), 0
    if not task.kinds["over"].any() or task.reach <= 0:
        return best
    over = task.kinds[task.kinds["over"]][0]
    items = task.items[over["first"] : over["last"]]
    thinnest = int((items["dy"] - items["wane_y"]).min())

    # What seldom pays is tried only where that gives a proof, such as a shoulder below the middle.
    proving = task.concentric
    # Where cuts cost, a shoulder can pay by itself, for the edges that it leaves straight.
    # It can also part side boards from those of the cant.
    anywhere = (task.cut and proving) or (task.items["needs"] & (CENTRE | SIDE)).any()

    def between(
        low: int, high: int, hasty: bool, learnt: Learnt | None
    ) -> tuple[Pattern | None, Learnt | None]:
        overhang = task.overhang if anywhere else _leftmost(task, low + task.kerf + thinnest)
        sifts = 0 < high - low < task.reach // _SIFTED_RANGES
        within = task._replace(
            shoulder=(low, high), overhang=overhang, hasty=hasty, bequeaths=sifts
        )
        return resume(within, tables, best.score, halt, learnt)

    ranges = [_Range(-FAR, -task.reach if proving else 0, task.reach, None)]
    for _ in range(_MOST_RANGES if proving else _MOST_UNPROVED_RANGES):
        if not ranges or -ranges[0].rank <= best.score:
            break
        _, low, high, inherited = heapq.heappop(ranges)
        narrow = high - low < max(task.reach // _NARROW_RANGES, 1)
        found, learnt = between(low, high, not narrow, inherited)
        sawn = found
        if found and found.score > best.score and narrow and low < high:
            # A pattern that needs a lower shoulder than `high` is mostly too tall under it.
            likely = (
                not proving or found.shoulder >= high or high - low < task.reach // _FINE_RANGES
            )
            sawn = between(found.shoulder, found.shoulder, False, learnt)[0] if likely else best
        if found is None or sawn is None:
            return None
        if narrow and sawn.score > best.score:
            best = sawn
        if found.score <= best.score:
            bound = max(bound, found.bound)
            continue
        # Just above the pattern's own shoulder, its second face no longer fits.
        telling = narrow and low + (high - low) // 8 <= found.shoulder < high
        split = found.shoulder if telling else (low + high) // 2
        if learnt and learnt.bytes * len(ranges) > _MOST_BYTES:
            learnt = inherited
        heapq.heappush(ranges, _Range(-found.bound, low, split, learnt))
        heapq.heappush(ranges, _Range(-found.bound, split + 1, high, learnt))
    # What a sift dropped was worth no more than the best pattern then.
    return best._replace(bound=max([bound, best.score, *(-each.rank for each in ranges)]))


def _leftmost(task: Task, height: int) -> int:
    """No wood at or above this height lies further left."""
    lefts = []
    for x, y, reach, chord, shear in task.ellipses.tolist():
        tall = math.hypot(chord, shear * reach)
        share = min((height - y) / tall, 1.0)
        lean, half = shear * reach**2 / tall, reach * chord / tall
        below = share <= -lean / reach
        lefts.append(x + (-reach if below else lean * share - half * math.sqrt(1 - share**2)))
    return math.floor(min(max(lefts[a:b]) for a, b in pairwise(task.starts.tolist())))
