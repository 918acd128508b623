"""The logs that might be cut from a stem.

In place of the paper's step, a log may start wherever another can end. On a stem that only
tapers that is exact, as no log loses by moving towards the butt.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lumberviz.solver.kernels.records import Floats, Ints

MOST_CANDIDATES = 200_000
_NANOMETRES = 1_000_000


@dataclass(frozen=True)
class Candidates:
    """Every log that might be cut from one sound stretch of a stem.

    Candidate c runs from `starts[c]` to `ends[c]` and has the length numbered `lengths[c]`.
    It leaves from the place numbered `origins[c]` and reaches `reaches[c]`. `complete` says that
    every candidate ends exactly one cross-cut before a place.
    """

    places: Floats
    origins: Ints
    reaches: Ints
    lengths: Ints
    starts: Floats
    ends: Floats
    complete: bool

    @cached_property
    def by_length(self) -> dict[int, Ints]:
        """The numbers of the candidates of each length."""
        order = np.argsort(self.lengths, kind="stable")
        lengths, firsts = np.unique(self.lengths[order], return_index=True)
        return dict(zip(lengths.tolist(), np.split(order, firsts)[1:], strict=True))

    def only(self, kept: np.typing.NDArray[np.bool_]) -> Candidates:
        """Just the candidates that `kept` marks."""
        columns = ("origins", "reaches", "lengths", "starts", "ends")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})

    def overlapping(self, crosscut: float) -> Candidates | None:
        """These, each followed from the last place that it passes. None if any passes no other.

        Where no log loses by moving towards the butt, a run of them bounds logs from any height.
        """
        reaches = np.searchsorted(self.places, self.ends + crosscut + 1e-7, side="right") - 1
        return replace(self, reaches=reaches) if (reaches > self.origins).all() else None


def as_one_log(stretch: tuple[float, float], lengths: Sequence[float]) -> Candidates:
    """The whole stretch, once for each of the `lengths` that fits in it."""
    fitting = np.flatnonzero(np.array(lengths) <= stretch[1] - stretch[0] + 1e-6)
    places, first = np.array(stretch, dtype=float), np.zeros_like(fitting)
    return Candidates(places, first, first + 1, fitting, places[first], places[first + 1], True)


def list_candidates(
    stretch: tuple[float, float],
    lengths: Sequence[float],
    crosscut: float,
    *,
    seeds: Iterable[float] = (),
    extras: Iterable[float] = (),
    step: tuple[float, float] | None = None,
) -> Candidates:
    """The logs of `lengths`, trim included, in a stretch.

    Runs of logs start at its butt and at `seeds`. Single logs also start at `extras`. With `step`,
    which is an origin and a spacing, logs start only on that grid.
    """
    start, end = (_whole(height) for height in stretch)
    spans = np.array([_whole(length) for length in lengths], dtype=np.int64)
    pitches = (spans + _whole(crosscut)).tolist()
    most = MOST_CANDIDATES // len(lengths)
    places = None
    if step is None:
        places = _sums({start, *map(_whole, seeds)}, pitches, end, most)
    complete = places is not None
    if places is None:
        origin, spacing = (start, 0) if step is None else map(_whole, step)
        # Too many places: fall back on the finest grid that there is room for.
        unit = spacing or 5 * _NANOMETRES
        spacing = unit * math.ceil((end - start) / most / unit)
        places = set(range(start + (origin - start) % spacing, end, spacing))
        places.update(map(_whole, seeds))
    places.update(map(_whole, extras))
    whole = np.array([*sorted(p for p in places if start <= p < end), end], dtype=np.int64)
    origins, kinds = np.nonzero(whole[:, None] + spans <= end)
    ends = whole[origins] + spans[kinds]
    reaches = np.minimum(np.searchsorted(whole, ends + _whole(crosscut)), len(whole) - 1)
    return Candidates(
        whole / _NANOMETRES,
        np.ascontiguousarray(origins),
        reaches,
        kinds,
        whole[origins] / _NANOMETRES,
        ends / _NANOMETRES,
        complete,
    )


def _whole(millimetres: float) -> int:
    return round(millimetres * _NANOMETRES)


def _sums(seeds: set[int], pitches: list[int], end: int, most: int) -> set[int] | None:
    """Every place that a run of logs from a seed can reach. None if there are more than `most`."""
    places, fresh = set(seeds), seeds
    while fresh and len(places) <= most:
        fresh = {p + pitch for p in fresh for pitch in pitches if p + pitch < end} - places
        places |= fresh
    return places if len(places) <= most else None
