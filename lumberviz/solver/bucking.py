"""Logs along the stem: the paper's recursion ZF.

In place of the paper's step, a log may start wherever another can end. On a stem that only
tapers that is exact, as no log loses by moving towards the butt.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumberviz.solver.compiled import Floats, Ints, kernel

MOST_CANDIDATES = 200_000
_NANOMETRES = 1_000_000
# A plan's score is its gain in steps of this, less one for each log: ties go to fewer logs.
_TIE = 4096
_DIGITS = 12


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

    def only(self, kept: np.typing.NDArray[np.bool_]) -> Candidates:
        """Just the candidates that `kept` marks."""
        columns = ("origins", "reaches", "lengths", "starts", "ends")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})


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
    while fresh:
        fresh = {p + pitch for p in fresh for pitch in pitches if p + pitch < end} - places
        places |= fresh
        if len(places) > most:
            return None
    return places


class Bucker:
    """Finds the best run of candidates, again and again as their gains become known.

    `tails[p]` is what the rest of the stretch earns if it is left unsawn from place p, and
    `rests[c]` the same from the end of candidate c, which may fall short of the next place.
    """

    def __init__(self, candidates: Candidates, tails: Floats, rests: Floats, most: float) -> None:
        self._candidates = candidates
        self._scale = 10.0 ** (_DIGITS - math.ceil(math.log10(max(most, tails[0], 1e-30))))
        self._tails, self._rests = (
            np.rint(earned * self._scale).astype(np.int64) * _TIE for earned in (tails, rests)
        )
        self._scores = np.empty((2, len(tails)), dtype=np.int64)
        self._choices = np.empty(len(tails), dtype=np.int64)
        self._path = np.empty(len(tails), dtype=np.int64)

    def best(self, gains: Floats) -> tuple[float, Ints]:
        """The total, and the candidates from the butt up. Ties always fall the same way."""
        count = _best_run(
            self._candidates.origins, self._candidates.reaches, gains, self._scale, self._tails,
            self._rests, self._scores[0], self._choices, self._path,
        )  # fmt: skip
        return -(-int(self._scores[0, 0]) // _TIE) / self._scale, self._path[:count].copy()

    def through(self, gains: Floats) -> Floats:
        """For each candidate, the best total of a run that has it. Call `best` first."""
        origins, reaches = self._candidates.origins, self._candidates.reaches
        _best_below(origins, reaches, gains, self._scale, self._scores[1])
        return gains + (self._scores[1, origins] + self._scores[0, reaches]) / (_TIE * self._scale)


@kernel
def _best_run(
    origins: Ints,
    reaches: Ints,
    gains: Floats,
    scale: float,
    tails: Ints,
    rests: Ints,
    scores: Ints,
    choices: Ints,
    path: Ints,
) -> int:
    stop, skip = -2, -1
    last = len(origins)
    for place in range(len(tails) - 1, -1, -1):
        first = last
        while first and origins[first - 1] == place:
            first -= 1
        best, choice = tails[place], stop
        for log in range(first, last):
            score = round(gains[log] * scale) * _TIE - 1 + max(scores[reaches[log]], rests[log])
            if score > best:
                best, choice = score, log
        if place + 1 < len(tails) and scores[place + 1] > best:
            best, choice = scores[place + 1], skip
        scores[place], choices[place], last = best, choice, first
    place = count = 0
    while choices[place] != stop:
        if choices[place] == skip:
            place += 1
        else:
            path[count] = choices[place]
            place = reaches[choices[place]]
            count += 1
            if rests[path[count - 1]] > scores[place]:
                break
    return count


@kernel
def _best_below(origins: Ints, reaches: Ints, gains: Floats, scale: float, scores: Ints) -> None:
    scores[:] = 0
    log = 0
    for place in range(len(scores)):
        scores[place] = max(scores[place], scores[max(place - 1, 0)])
        while log < len(origins) and origins[log] == place:
            score = scores[place] + round(gains[log] * scale) * _TIE
            scores[reaches[log]] = max(scores[reaches[log]], score)
            log += 1
