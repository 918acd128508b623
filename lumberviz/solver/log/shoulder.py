"""Sawing around: the height of the second face, which is the shoulder.

Boards over it gain by its being low, and those under it by its being high. So a range of heights
is bounded by giving each the end that it likes. The most promising range is divided until its
pattern can be sawn at one height.
"""

from __future__ import annotations

import heapq
import math
from itertools import pairwise

from lumberviz.solver.kernels.records import CENTRE, FAR, SIDE, Ints, Job
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.running import no_pattern, run
from lumberviz.solver.log.tables import Tables

# These are counted from the saw line to the bark.
_FIRST_RANGES, _FIRST_UNPROVED_RANGES, _NARROW_RANGES = 16, 8, 60
# After this many, the best pattern so far will do, and its bound shows the doubt.
_MOST_RANGES, _MOST_UNPROVED_RANGES = 600, 100


def best_shoulder(job: Job, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    """Like `run`, for a layout with a shoulder."""
    best, bound = no_pattern(tables, floor, 0), 0
    if not job.kinds["over"].any():
        return best
    over = job.kinds[job.kinds["over"]][0]
    items = job.items[over["first"] : over["last"]]
    thinnest = int((items["dy"] - items["wane_y"]).min())

    # What seldom pays is tried only where that gives a proof, such as a shoulder below the middle.
    proving = job.concentric

    def between(low: int, high: int, hasty: bool) -> Pattern | None:
        # Where cuts cost, a shoulder can pay by itself, for the edges that it leaves straight.
        # It can also part side boards from those of the cant.
        anywhere = (job.cut and proving) or (job.items["needs"] & (CENTRE | SIDE)).any()
        overhang = job.overhang if anywhere else _leftmost(job, low + job.kerf + thinnest)
        within = job._replace(shoulder=(low, high), overhang=overhang, hasty=hasty)
        return run(within, tables, best.score, halt)

    step = job.reach // (_FIRST_RANGES if proving else _FIRST_UNPROVED_RANGES) + 1
    lowest = -job.reach if proving else 0
    ranges = [(-FAR, low, low + step - 1) for low in range(lowest, job.reach + 1, step)]
    for _ in range(_MOST_RANGES if proving else _MOST_UNPROVED_RANGES):
        if not ranges or -ranges[0][0] <= best.score:
            break
        _, low, high = heapq.heappop(ranges)
        narrow = high - low < job.reach // _NARROW_RANGES
        found = sawn = between(low, high, hasty=not narrow)
        if found and found.score > best.score and narrow and low < high:
            sawn = between(found.shoulder, found.shoulder, hasty=False)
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
        heapq.heappush(ranges, (-found.bound, low, split))
        heapq.heappush(ranges, (-found.bound, split + 1, high))
    return best._replace(bound=max([bound, *(-promise for promise, _, _ in ranges)]))


def _leftmost(job: Job, height: int) -> int:
    """No wood at or above this height lies further left."""
    lefts = []
    for x, y, reach, chord, shear in job.ellipses.tolist():
        tall = math.hypot(chord, shear * reach)
        share = min((height - y) / tall, 1.0)
        lean, half = shear * reach**2 / tall, reach * chord / tall
        below = share <= -lean / reach
        lefts.append(x + (-reach if below else lean * share - half * math.sqrt(1 - share**2)))
    return math.floor(min(max(lefts[a:b]) for a, b in pairwise(job.starts.tolist())))
