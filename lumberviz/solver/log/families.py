"""The pieces of a catalogue that can share a place, and the runs of them that pay."""

from __future__ import annotations

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from lumberviz.model.runs import HAIR, Run, Runs, best_runs
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.needs import combined, meets

_MAY_DIFFER = ("product", "section", "length", "wane", "clear", "needs")


class Family(NamedTuple):
    """Pieces of one size, of which none asks more of its place than this `wane` and `clear`.

    No run of them gains more than `most`.
    """

    pieces: frozenset[int]
    wane: float
    clear: bool
    runs: Runs
    most: float


def families(catalogue: Catalogue, gains: Floats) -> list[Family]:
    """Those of which a log has room for two pieces in a row."""
    if not catalogue.rules.short_boards:
        return []
    pieces, room, crosscut = catalogue.pieces, catalogue.room, catalogue.rules.crosscut
    paying = np.flatnonzero(gains > 0)
    shortest = pieces["length"][paying].min(initial=np.inf)
    if 2 * shortest + crosscut > room + HAIR:
        return []
    alike = [name for name in pieces.dtype.names if name not in _MAY_DIFFER]
    sizes: dict[tuple[object, ...], list[tuple[float, bool, int, Run]]] = defaultdict(list)
    for number, size, (length, wane, clear, needs), gain in zip(
        paying.tolist(),
        pieces[alike][paying].tolist(),
        pieces[["length", "wane", "clear", "needs"]][paying].tolist(),
        gains[paying].tolist(),
        strict=True,
    ):
        sizes[size].append((wane, clear, needs, Run(length, gain, (number,))))
    found = []
    for own in sizes.values():
        wanes, clears, each, _ = zip(*own, strict=True)
        for wane, clear, needs in product(sorted(set(wanes)), sorted(set(clears)), combined(each)):
            boards = tuple(b for w, c, n, b in own if w >= wane and c <= clear and meets(needs, n))
            if not boards or 2 * min(b.span for b in boards) + crosscut > room + HAIR:
                continue
            runs = best_runs(boards, room, crosscut)
            most = runs.runs[-1].gain
            if not runs.complete:
                most = (room + crosscut) * max(b.gain / (b.span + crosscut) for b in boards)
            found.append(Family(frozenset(b.boards[0] for b in boards), wane, clear, runs, most))
    return found
