"""Boards end to end: the runs that pay, and where along a log they may lie.

A run's boards are a cross-cut kerf apart. Its span has no trim, which a run takes once.
"""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lumberviz.model.stem import Floats, Stem
from lumberviz.model.units import Units

Stretch = tuple[float, float]
#: Lengths along a log that differ by no more than this, in millimetres, are the same.
HAIR = 1e-6
# Beyond so many runs of one size, the next is longer by at least this share of the room.
_EVERY_RUN, _LEAST_STEP = 64, 1 / 128
# Of two runs that pay alike, that with fewer boards wins, in spite of rounding.
_TIE = 1e-11


class Run(NamedTuple):
    """Boards in a row, by their numbers, the longest first."""

    span: float
    gain: float
    boards: tuple[int, ...]


class Runs(NamedTuple):
    """Runs from the shortest up, each dearer than the last. If `complete`, none beats them."""

    runs: tuple[Run, ...]
    complete: bool

    def within(self, room: float) -> Run:
        """The best that is no longer than `room`, which may have no boards."""
        count = bisect_right(self.runs, room + HAIR, key=lambda run: run.span)
        return self.runs[count - 1] if count else Run(0.0, 0.0, ())


@lru_cache(maxsize=4096)
def best_runs(boards: tuple[Run, ...], room: float, crosscut: float) -> Runs:
    """The runs of these single boards that are the best for some length, up to `room`."""
    waiting = [(b.span, -b.gain, b.gain, b.boards) for b in boards if b.span <= room + HAIR]
    heapq.heapify(waiting)
    runs: list[Run] = []
    singles: list[Run] = []
    complete, most = True, 0.0
    while waiting:
        span, _, gain, row = heapq.heappop(waiting)
        if gain <= most * (1 + _TIE):
            continue
        if row[1:] and len(runs) > _EVERY_RUN and span < runs[-1].span + room * _LEAST_STEP:
            complete = False
            continue
        most = gain
        runs.append(last := Run(span, gain, row))
        # A new single board may head any run so far, and a new run may follow any single.
        singles += [] if row[1:] else [last]
        for head, tail in ((s, last) for s in singles) if row[1:] else ((last, r) for r in runs):
            longer, dearer = round(head.span + crosscut + tail.span, 6), head.gain + tail.gain
            if longer <= room + HAIR:
                both = head.boards + tail.boards
                heapq.heappush(waiting, (longer, -dearer * (1 - _TIE * len(both)), dearer, both))
    lengths = {board.boards[0]: -board.span for board in boards}
    ordered = (r._replace(boards=tuple(sorted(r.boards, key=lengths.__getitem__))) for r in runs)
    return Runs(tuple(ordered), complete)


def span_of(lengths: Sequence[float], crosscut: float) -> float:
    """The length of a run of boards."""
    return round(sum(lengths) + crosscut * (len(lengths) - 1), 6)


def along(lengths: Sequence[float], crosscut: float, stretch: Stretch) -> list[Stretch]:
    """From where to where each board lies, in a run in the middle of a stretch."""
    start, places = (sum(stretch) - span_of(lengths, crosscut)) / 2, []
    for length in lengths:
        places.append((round(start, 7), round(round(start, 7) + length, 7)))
        start += length + crosscut
    return places


def lengths_text(lengths: Iterable[float], units: Units) -> str:
    """The lengths in one place, such as "2 × 8 ft" or "10 ft + 6 ft"."""
    counts = Counter(map(units.length, lengths))
    return " + ".join(f"{count} × " * (count > 1) + text for text, count in counts.items())


def plain(wood: Stem) -> bool:
    """Whether the thickest stretch of a stem has all the wood that any other has."""
    return not wood.oval and wood.sweep <= 0.01


def stretches(wood: Stem, whole: Stretch, length: float) -> list[Stretch]:
    """The stretches of a length that are worth trying in a log, the likeliest first."""
    start, end = whole
    if length >= end - start - HAIR:
        return [whole]
    ends = [(start, start + length), (end - length, end)]
    if wood.swells and wood.narrowest(*ends[1]) > wood.narrowest(*ends[0]):
        ends.reverse()
    thickest = []
    if wood.swells:
        starts, least = thicknesses(wood, whole, length)
        if least.max() > wood.narrowest(*ends[0]) + 1e-9:
            thickest = [(first := float(starts[least.argmax()]), first + length)]
    if plain(wood):
        return thickest or ends[:1]
    return [*ends, ((start + end - length) / 2, (start + end + length) / 2), *thickest]


def thicknesses(wood: Stem, whole: Stretch, length: float) -> tuple[Floats, Floats]:
    """Starts of stretches of a length, and their least diameters. Every peak is among them."""
    rows = wood.between(*whole)
    heights, diameters = rows.heights, rows.mean_diameters

    def ends(starts: Floats) -> Floats:
        return np.interp([starts, starts + length], heights, diameters)

    starts = np.unique(np.clip(np.r_[heights, heights - length], whole[0], whole[1] - length))
    starts = np.unique(np.r_[starts, _crossings(starts, np.diff(ends(starts), axis=0)[0])])
    first, last = np.searchsorted(heights, (starts, starts + length))
    pairs = np.column_stack([first, last]).ravel()
    within = np.minimum.reduceat(np.r_[diameters, np.inf], pairs)[::2]
    return starts, np.minimum(ends(starts).min(axis=0), np.where(first < last, within, np.inf))


def thick_stretches(wood: Stem, whole: Stretch, diameter: float) -> list[Stretch]:
    """The parts of a log that are at least this thick."""
    rows = wood.between(*whole)
    spare = rows.mean_diameters - diameter + 1e-9
    spare[spare == 0] = 1e-12
    edges = [*whole[:1] * int(spare[0] > 0), *_crossings(rows.heights, spare).tolist(), whole[1]]
    return list(zip(edges[::2], edges[1::2], strict=False))


def _crossings(places: Floats, values: Floats) -> Floats:
    """Where a line through these points changes sign."""
    at = np.flatnonzero(values[:-1] * values[1:] < 0)
    return places[at] + np.diff(places)[at] * values[at] / (values[at] - values[at + 1])
