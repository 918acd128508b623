"""Sawing around: the height of the second face, which is the shoulder.

A scan rules out most heights at once, and most flitches at the others. Boards over the shoulder
gain by its being low, and those under it by its being high. So a range of heights is bounded by
giving each the end that it likes. The most promising range is divided until its pattern can be sawn
at one height. Each part starts from the bounds on flitches that the whole left.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from lumberviz.solver.kernels.records import CENTRE, FAR, SIDE, Ints, Task
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.running import Learnt, no_pattern, resume
from lumberviz.solver.log.scanning import Scanned, Slots, leftmost, scan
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


class Shoulders:
    """Like `run`, for a layout with a shoulder. It finds the same whether or not it is paused.

    Patterns whose second face cannot overhang the cant are left to the plain layout, unless this
    one stands `alone`.
    """

    def __init__(
        self, task: Task, tables: Tables, floor: int, halt: Ints, scans: bool, alone: bool
    ) -> None:
        self._task, self._tables, self._halt = task, tables, halt
        self._best, self._bound = no_pattern(tables, floor, 0), 0
        self._ranges: list[_Range] = []
        self._slots: Slots | None = None
        # What seldom pays is tried only where that gives a proof, such as a low shoulder.
        self._proving = task.concentric
        self._tries = _MOST_RANGES if self._proving else _MOST_UNPROVED_RANGES
        self._outgrown = False
        self._empty = not task.kinds["over"].any() or task.reach <= 0
        if self._empty:
            return
        over = task.kinds[task.kinds["over"].argmax()]
        items = task.items[over["first"] : over["last"]]
        self._rise = task.kerf + int((items["dy"] - items["wane_y"]).min())
        # Where cuts cost, a shoulder can pay by itself, for the edges that it leaves straight. It
        # can also part side boards from the cant's, or spare a cant that may be no wider.
        kinds, parts = task.kinds, (task.items["needs"] & (CENTRE | SIDE)).any()
        fixed = (kinds["cant"] & kinds["under"] & (kinds["width"] == kinds["widest"])).any()
        self._anywhere = bool(alone or task.cut or parts or fixed)
        lowest = -task.reach if self._proving else 0
        self._slots = scan(task, lowest, self._rise, self._anywhere, halt, floor) if scans else None
        whole = _Range(-FAR, lowest, task.reach, None)
        self._ranges = _promising(self._slots, task.reach) if self._slots else [whole]

    @property
    def bytes(self) -> int:
        """What it holds of bounds on flitches."""
        held = {id(each.learnt): each.learnt.bytes for each in self._ranges if each.learnt}
        kept = self._slots.kept if self._slots else None
        return sum(held.values()) + (kept.flitches.nbytes if kept else 0)

    def best(self, tolerance: float) -> Pattern | None:
        """Go on until the bound is within this share of the best score."""
        ranges = self._ranges
        while ranges and self._tries and not self._outgrown:
            if -ranges[0].rank - self._best.score <= tolerance * self._best.score:
                break
            self._tries -= 1
            self._divide(heapq.heappop(ranges))
        if self._outgrown or self._empty:
            return None if self._outgrown else self._best
        # What a sift dropped was worth no more than the best pattern then.
        bound = max([self._bound, self._best.score, *(-each.rank for each in ranges)])
        return self._best._replace(bound=bound)

    def _divide(self, whole: _Range) -> None:
        (_, low, high, inherited), reach = whole, self._task.reach
        if self._slots and not inherited:
            inherited = Scanned(self._slots, (low, high))
        narrow = high - low < max(reach // _NARROW_RANGES, 1)
        found, learnt = self._between(low, high, not narrow, inherited)
        sawn = found
        if found and found.score > self._best.score and narrow and low < high:
            # A pattern that needs a lower shoulder than `high` is mostly too tall under it.
            fine, sawn = high - low < reach // _FINE_RANGES, self._best
            if fine or found.shoulder >= high or not self._proving:
                sawn, _ = self._between(found.shoulder, found.shoulder, False, learnt)
        if found is None or sawn is None:
            self._outgrown = True
            return
        if narrow and sawn.score > self._best.score:
            self._best = sawn
        if found.score <= self._best.score:
            self._bound = max(self._bound, found.bound)
            return
        # Just above the pattern's own shoulder, its second face no longer fits.
        telling = narrow and low + (high - low) // 8 <= found.shoulder < high
        split = found.shoulder if telling else (low + high) // 2
        if learnt and learnt.bytes * len(self._ranges) > _MOST_BYTES:
            learnt = inherited
        for part in ((low, split), (split + 1, high)):
            most = min(found.bound, _most(self._slots, *part))
            heapq.heappush(self._ranges, _Range(-most, *part, learnt))

    def _between(
        self, low: int, high: int, hasty: bool, learnt: Learnt | None
    ) -> tuple[Pattern | None, Learnt | None]:
        task = self._task
        overhang = (
            task.overhang if self._anywhere else _overhang(task, self._slots, low, self._rise)
        )
        sifts = 0 < high - low < task.reach // _SIFTED_RANGES
        task = task._replace(shoulder=(low, high), overhang=overhang, hasty=hasty, bequeaths=sifts)
        return resume(task, self._tables, self._best.score, self._halt, learnt)


def _overhang(task: Task, slots: Slots | None, low: int, rise: int) -> int:
    """How far left the boards over a shoulder can reach, if it is no lower than this."""
    if slots is None:
        return int(leftmost(task, np.array([low + rise], dtype=np.int64))[0])
    return max(slots.overhangs[min(slots.holding(low), len(slots.bounds) - 1)], task.overhang)


def _promising(slots: Slots, reach: int) -> list[_Range]:
    """A heap of the slots in which a pattern may beat the floor.

    Neighbours are joined as long as that makes a narrow range, or they have the same bound. Where
    the scan has ruled out little, all are joined, as a wide range may yet be ruled out at once.
    """
    runs: list[tuple[int, int, int]] = []
    loose = slots.kept is None
    for slot in slots.promising:
        rank, low, high = -slots.bounds[slot], slots.edges[slot], slots.edges[slot + 1] - 1
        if runs and runs[-1][2] + 1 == low:
            before, lowest, _ = runs[-1]
            if loose or rank == before or high - lowest < reach // _NARROW_RANGES:
                rank, low = min(rank, runs.pop()[0]), lowest
        if low <= high:
            runs.append((rank, low, high))
    return [_Range(*run, None) for run in sorted(runs)]


def _most(slots: Slots | None, low: int, high: int) -> int:
    """The scan's bound on a range."""
    if slots is None or low > high:
        return FAR
    return max(slots.bounds[slots.holding(low) : slots.holding(high) + 1])
