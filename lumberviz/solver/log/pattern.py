"""A sawn section, and the way from the kernels' ticks back to boards and money."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from lumberviz.model.plan import Board, Flitch, Log
from lumberviz.model.products import Product
from lumberviz.model.runs import along
from lumberviz.model.steps import count_cuts
from lumberviz.solver.kernels.records import ITEM, Ints, Records
from lumberviz.solver.kernels.sections import farthest_wood
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Tables

Stretch = tuple[float, float]
#: The stretches of a log in which a place has to be wood. Each takes one run of boards.
Berth = tuple[Stretch, ...]
#: The pieces in each of a berth's stretches.
Row = tuple[tuple[int, ...], ...]
# A board, but for its place in the section: its product, value, start, end and two sizes.
_Laid = tuple[Product, float, float, float, float, float]
_SECTION_PIECE_FLAT = itemgetter(*map((ITEM.names or ()).index, ("section", "piece", "flat")))
# A plan has hundreds of boards, and most of a log's lie along the same stretch.
_along = lru_cache(maxsize=64)(along)


def _tidy(size: float) -> float:
    """To seven decimals, several times as fast as `round` would."""
    return round(size * 1e7) / 1e7


class Pattern(NamedTuple):
    """Flitches and boards, in the ticks of `tables` from `origin`. No pattern beats `bound`.

    Where boards may lie end to end, each item's piece stands for that one of `rows`.
    """

    score: int
    bound: int
    flitches: Records
    boards: Records
    tables: Tables
    origin: tuple[float, float] = (0.0, 0.0)
    shoulder: int = 0
    rows: Sequence[Row] = ()

    @property
    def pieces(self) -> Ints:
        """The number of each board's piece."""
        numbers: Ints = self.tables.items["piece"][self.boards["item"]]
        if not self.rows:
            return numbers
        rows = (self.rows[number] for number in numbers.tolist())
        return np.array([piece for row in rows for run in row for piece in run], dtype=np.int64)

    def least_diameter(self) -> float:
        """That of the circle round the saw line that holds all its wood."""
        return 2 * self.tables.rounding.tick * farthest_wood(self.boards, self.tables.items)

    def gain(self, prices: Prices) -> float:
        """What its boards gain, less the cuts of its cut sheet."""
        cost = 0.0
        if prices.catalogue.rules.cut_cost:
            cost = self.log(prices, (0, 0), ()).cost
        return prices.gain(self.pieces, cost)

    def _stacks(self, prices: Prices, berths: Sequence[Berth]) -> list[list[Board]]:
        """The boards of each flitch."""
        tick, (left, bottom) = self.tables.rounding.tick, self.origin
        stacks: list[list[Board]] = [[] for _ in range(len(self.flitches))]
        laid: dict[int, list[_Laid]] = {}
        for flitch, item, x, y in self.boards.tolist():
            if item not in laid:
                laid[item] = self._laid(prices, berths, item)
            x, y = _tidy(left + x * tick), _tidy(bottom + y * tick)
            for product, value, start, end, dx, dy in laid[item]:
                stacks[flitch].append(Board(product, value, start, end, x, y, dx, dy))
        return stacks

    def _laid(self, prices: Prices, berths: Sequence[Berth], item: int) -> list[_Laid]:
        """The boards that an item stands for."""
        section, number, flat = _SECTION_PIECE_FLAT(self.tables.items.item(item))
        catalogue, laid = prices.catalogue, []
        for part, run in enumerate(self.rows[number] if self.rows else ((number,),)):
            lengths = tuple([prices.products[catalogue.cut_from[n][0]].length for n in run])
            stretch = berths[section][part] if berths else (0, 0)
            places = _along(lengths, catalogue.rules.crosscut, stretch)
            for piece, (start, end) in zip(run, places, strict=True):
                index, width = catalogue.cut_from[piece]
                product = prices.products[index]
                dx, dy = (width, product.thickness) if flat else (product.thickness, width)
                laid.append((product, prices.values.item(piece), start, end, dx, dy))
        return laid

    def log(self, prices: Prices, whole: Stretch, berths: Sequence[Berth]) -> Log:
        """The log along `whole`. Boards of section s lie in the middle of `berths[s]`.

        With no berths, they lie right only in the section.
        """
        rules, tick, (left, bottom) = prices.catalogue.rules, self.tables.rounding.tick, self.origin
        flitches, kinds = [], self.tables.kinds
        cants, overs = kinds["cant"].tolist(), kinds["over"].tolist()
        stacks = self._stacks(prices, berths)
        for (at, size, _, _, _, kind, *_), boards in zip(
            self.flitches.tolist(), stacks, strict=True
        ):
            x, dx = _tidy(left + at * tick), _tidy(size * tick)
            if overs[kind]:
                face, shoulder = x + dx, round(bottom + self.shoulder * tick, 7)
                x = min((board.x for board in boards), default=face)
                flitches.append(Flitch(x, round(face - x, 7), tuple(boards), shoulder=shoulder))
            elif boards:
                flitches.append(Flitch(x, dx, tuple(boards), cants[kind]))
        flitches.reverse()
        cost = rules.cut_cost and rules.cut_cost * count_cuts(flitches, rules)
        return Log(*whole, tuple(flitches), cost)
