"""The best run of candidate logs, again and again as their gains become known."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.kernels.bucking import TIE_PER_LOG, best_below, best_run
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.stem.candidates import Candidates

_DIGITS = 15
# With many lengths, a round tries one log for every so many of them.
_LENGTHS_PER_LOG = 8


class Bucker:
    """The paper's recursion ZF, over a list of candidates that together gain at most `most`.

    `tails[p]` is what the rest of the stretch earns if it is left unsawn from place p, and
    `rests[c]` the same from the end of candidate c, which may fall short of the next place.
    """

    def __init__(self, candidates: Candidates, tails: Floats, rests: Floats, most: float) -> None:
        self._candidates = candidates
        self._scale = 10.0 ** (_DIGITS - math.ceil(math.log10(max(most, tails[0], 1e-30))))
        self._tails, self._rests = (
            np.rint(earned * self._scale).astype(np.int64) for earned in (tails, rests)
        )
        self._above, self._below, self._choices, self._path = np.empty((4, len(tails)), np.int64)

    def best(self, gains: Floats) -> tuple[float, Ints]:
        """The total, and the candidates from the butt up. Ties always fall the same way."""
        count = best_run(
            self._candidates.origins, self._candidates.reaches, np.ascontiguousarray(gains),
            self._scale, self._tails, self._rests, self._above, self._choices, self._path,
        )  # fmt: skip
        return (int(self._above[0]) + count * TIE_PER_LOG) / self._scale, self._path[:count].copy()

    def to_saw(self, gains: Floats, known: NDArray[np.bool_], path: Ints, cores: int) -> list[int]:
        """The unsawn logs of the `best` path, and the likeliest of other lengths.

        Those keep all cores busy, and save rounds where there are many lengths.
        """
        unsawn, lengths = path[~known[path]], self._candidates.lengths
        count = int(lengths.max(initial=0)) + 1
        spare = count // _LENGTHS_PER_LOG if len(unsawn) else 0
        spare += -(len(unsawn) + spare) % cores
        if spare:
            promise = np.where(known, -np.inf, self.through(gains))
            promise[unsawn] = -np.inf
            most, likeliest = np.full(count, -np.inf), np.zeros(count, dtype=np.int64)
            np.maximum.at(most, lengths, promise)
            leading = (promise == most[lengths]).nonzero()[0]
            likeliest[lengths[leading]] = leading
            best = (-most).argsort(kind="stable")[:spare]
            unsawn = np.concatenate([unsawn, likeliest[best[most[best] > -np.inf]]])
        return list(unsawn.tolist())

    def through(self, gains: Floats) -> Floats:
        """For each candidate, the best total of a run that has it. Call `best` first."""
        origins, reaches = self._candidates.origins, self._candidates.reaches
        best_below(origins, reaches, np.ascontiguousarray(gains), self._scale, self._below)
        return gains + (self._below[origins] + self._above[reaches]) / self._scale
