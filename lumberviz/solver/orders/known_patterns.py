"""Patterns that were met on the way, at every length, to be tried before the solver is asked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.log import Log
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Cutting, Pool
from lumberviz.solver.orders.lending import Lender, circle
from lumberviz.solver.orders.master import Relaxed

# No more is put by once the table of which kinds take which pattern has this many cells.
_MOST_CELLS = 4_000_000
_Entry = tuple[float | None, list[tuple[int, float, int]], float, NDArray[np.bool_]]


class KnownPatterns:
    """Each entry is a column, and a length to cut its one log to, or None for as it is."""

    def __init__(self, pool: Pool, lender: Lender) -> None:
        self._pool, self._lender, self._seen = pool, lender, 0
        self._cuttings: set[Hashable] = set()
        self._entries: list[tuple[int, float | None]] = []
        self._made: dict[int, Cutting] = {}
        self._takers: list[NDArray[np.bool_]] = []
        self._values: list[float] = []
        #: A row for each product of each entry: the entry, the product, one's value, the count.
        self._pieces = np.zeros((0, 4))
        alike: dict[Hashable, dict[float, int]] = defaultdict(dict)
        #: For each product, the others that differ from it in nothing but length, by theirs.
        self._lengths: list[dict[float, int]] = []
        for at, p in enumerate(pool.deck.products):
            self._lengths.append(alike[p.thickness, p.width, p.sort, p.species])
            if p.enabled and p.kind == "board":
                self._lengths[-1].setdefault(p.length, at)

    def _take_in(self) -> None:
        pool, products, rows = self._pool, self._pool.deck.products, []
        for number in range(self._seen, len(pool.columns)):
            kind, cutting, value = pool.columns[number]
            full = len(self._entries) * len(pool.deck.kinds) > _MOST_CELLS
            if full or cutting.key in self._cuttings or not self._lender.takers(number).any():
                continue
            self._cuttings.add(cutting.key)
            pieces = [(*piece, count) for piece, count in cutting.pieces.items()]
            entries: list[_Entry] = [(None, pieces, value, self._lender.takers(number))]
            for length in self._other_lengths(cutting):
                (log,) = cutting.logs
                places = [(self._lengths[at][length], count) for at, _, count in pieces]
                recut = [(at, products[at].piece_value(), count) for at, count in places]
                end = log.start + length + pool.deck.rules.trim
                takers = self._lender.alike(kind) & (self._lender.diameters(end) >= circle(log))
                more = sum(each * count for _, each, count in recut) - log.value - log.cost
                if takers.any():
                    entries.append((length, recut, value + more, takers))
            for cut_to, own, earned, takers in entries:
                rows += [(len(self._entries), *piece) for piece in own]
                self._entries.append((number, cut_to))
                self._values.append(earned)
                self._takers.append(takers)
        self._seen = len(pool.columns)
        self._pieces = np.vstack([self._pieces, np.reshape(rows, (-1, 4))])

    def _other_lengths(self, cutting: Cutting) -> list[float]:
        if len(cutting.logs) != 1:
            return []
        common = set.intersection(*(set(self._lengths[at]) for at in cutting.at.tolist()))
        return sorted(common - {cutting.logs[0].boards[0].product.length})

    def _recut(self, log: Log, length: float) -> Log:
        pool, trim = self._pool, self._pool.deck.rules.trim
        start = round(log.start + trim / 2, 6)
        flitches = []
        for flitch in log.flitches:
            boards = []
            for board in flitch.boards:
                product = pool.deck.products[self._lengths[pool.place(board.product)][length]]
                boards.append(board._replace(product=product, start=start, end=start + length))
            flitches.append(flitch._replace(boards=tuple(boards)))
        return replace(log, end=round(log.start + length + trim, 6), flitches=tuple(flitches))

    def spread(self, relaxed: Relaxed, kinds: Sequence[int]) -> bool:
        """Give each kind the entry that would gain it most, if any would. Whether any did."""
        self._take_in()
        pool, (plus, less), before = self._pool, relaxed.duals, len(self._pool.columns)
        if not self._entries:
            return False
        entries, at = self._pieces[:, :2].T.astype(np.int64)
        each, counts = self._pieces[:, 2:].T
        change = plus[at] if less is None else plus[at] - np.minimum(each, less[at])
        worths: Floats = np.bincount(entries, change * counts, len(self._entries)).astype(float)
        worths = worths if less is None else worths + self._values
        falling = np.argsort(-worths, kind="stable")
        takers = np.array(self._takers)[falling]
        first = takers.argmax(axis=0)
        for kind in kinds:
            entry = int(falling[first[kind]])
            if takers[first[kind], kind] and worths[entry] > relaxed.rents[kind] * (1 + 1e-7):
                number, length = self._entries[entry]
                cutting = pool.columns[number].cutting
                if length is not None and entry not in self._made:
                    recut = self._recut(cutting.logs[0], length)
                    self._made[entry] = pool.cutting(kind, [recut], pool.place)
                self._lender.lend(self._made.get(entry, cutting), kind)
        return len(pool.columns) > before
