"""A pattern that was found for one log fits others that are as thick and as long."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.plan import Log
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.log.narrowing import Sawyer
from lumberviz.solver.orders.columns import Cutting, Pool
from lumberviz.solver.orders.deck import Kind
from lumberviz.solver.stem.mill_check import needs_an_order
from lumberviz.solver.stem.sizes import SizeLimits


def _plain(kind: Kind) -> bool:
    """Whether its diameter at the top of a log says all about what fits in that log."""
    wood, rules = kind.empty.wood, kind.empty.rules
    shaped = wood.oval or wood.swells or wood.table.centres.any() or wood.outline
    flawed = wood.culls or wood.marks or wood.pith_offset.any()
    ruled = rules.short_boards or rules.single_log or rules.grid
    return not (shaped or flawed or ruled or kind.pins or wood.start)


class Lender:
    """Lends the cuttings of plain logs to each other, which takes no solving."""

    def __init__(self, pool: Pool) -> None:
        self._pool, self._kinds = pool, pool.deck.kinds
        self._plain = np.array([_plain(kind) for kind in self._kinds])
        self._species = np.array([kind.empty.stem.species for kind in self._kinds])
        self._diameters: dict[float, Floats] = {}
        self._takers: dict[Cutting, NDArray[np.bool_]] = {}
        self._lent: dict[tuple[int, Cutting], int | None] = {}

    def alike(self, kind: int) -> NDArray[np.bool_]:
        """The kinds that differ from one in nothing but their sizes."""
        same: NDArray[np.bool_] = self._species == self._species[kind]
        return self._plain & self._plain[kind] & same

    def diameters(self, height: float) -> Floats:
        """That of each kind under its bark, or -1 if it is shorter."""
        if height not in self._diameters:
            woods = (kind.empty.wood for kind in self._kinds)
            self._diameters[height] = np.array(
                [
                    np.interp(height, w.heights, w.diameters) if height <= w.end else -1.0
                    for w in woods
                ]
            )
        return self._diameters[height]

    def takers(self, number: int) -> NDArray[np.bool_]:
        """The kinds that have the wood for a column."""
        kind, cutting, _ = self._pool.columns[number]
        if cutting not in self._takers:
            takers = self.alike(kind)
            for log in cutting.logs if takers.any() else ():
                diameters = self.diameters(log.end)
                takers &= diameters >= min(diameters[kind], circle(log))
                takers &= all(board.product.kind != "slab" for board in log.boards)
            self._takers[cutting] = takers
        return self._takers[cutting]

    def lend(self, cutting: Cutting, kind: int) -> int | None:
        """A column for one of its takers, if the mill can saw that log so."""
        pool, empty = self._pool, self._kinds[kind].empty
        rules = empty.rules
        if (key := (kind, cutting)) not in self._lent:
            logs, sawable = cutting.logs, True
            if logs and (rules.max_log or rules.min_top):
                starts, ends = np.array([(log.start, log.end) for log in logs]).T
                sawable = bool(SizeLimits(empty).takes(starts, ends).all())
            if sawable and needs_an_order(rules):
                sawable = all(map(Sawyer(empty.stem, rules).can_saw, logs))
                if sawable and rules.cut_cost:
                    cutting = pool.cutting(kind, logs, pool.place)
            self._lent[key] = pool.add(kind, cutting) if sawable else None
        return self._lent[key]


def circle(log: Log) -> float:
    """The diameter that holds every corner of a log's boards."""
    corners = ((max(-b.x, b.x + b.dx), max(-b.y, b.y + b.dy)) for b in log.boards)
    return 2 * max(math.hypot(*corner) for corner in corners)
