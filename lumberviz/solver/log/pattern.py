"""A sawn section, and the way from the kernels' ticks back to boards and money."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.plan import Board, Flitch, Log
from lumberviz.model.runs import along
from lumberviz.model.steps import count_cuts
from lumberviz.solver.kernels.records import Ints, Records
from lumberviz.solver.kernels.sections import farthest_wood
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Tables

Stretch = tuple[float, float]
#: The stretches of a log in which a place has to be wood. Each takes one run of boards.
Berth = tuple[Stretch, ...]
#: The pieces in each of a berth's stretches.
Row = tuple[tuple[int, ...], ...]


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

    def _boards(self, prices: Prices, berths: Sequence[Berth]) -> Iterator[tuple[int, Board]]:
        """Each board, after the number of its flitch."""
        tick, (left, bottom) = self.tables.rounding.tick, self.origin
        pieces, crosscut = prices.catalogue.pieces, prices.catalogue.rules.crosscut
        products, widths = pieces["product"], pieces["width"]
        for flitch, x, y, number, section, flat in zip(
            *(self.boards[field].tolist() for field in ("flitch", "x", "y")),
            *(
                self.tables.items[field][self.boards["item"]].tolist()
                for field in ("piece", "section", "flat")
            ),
            strict=True,
        ):
            corner = round(left + x * tick, 7), round(bottom + y * tick, 7)
            for part, run in enumerate(self.rows[number] if self.rows else ((number,),)):
                own = [prices.products[products[piece]] for piece in run]
                stretch = berths[section][part] if berths else (0, 0)
                places = along([product.length for product in own], crosscut, stretch)
                for piece, product, place in zip(run, own, places, strict=True):
                    width, value = float(widths[piece]), float(prices.values[piece])
                    size = (width, product.thickness) if flat else (product.thickness, width)
                    yield flitch, Board(product, value, *place, *corner, *size)

    def log(self, prices: Prices, whole: Stretch, berths: Sequence[Berth]) -> Log:
        """The log along `whole`. Boards of section s lie in the middle of `berths[s]`.

        With no berths, they lie right only in the section.
        """
        rules, tick, (left, bottom) = prices.catalogue.rules, self.tables.rounding.tick, self.origin
        stacks: list[list[Board]] = [[] for _ in range(len(self.flitches))]
        for flitch, board in self._boards(prices, berths):
            stacks[flitch].append(board)
        flitches = []
        kinds, chain = self.tables.kinds, self.flitches
        for at, size, cant, over, boards in zip(
            *(chain[field].tolist() for field in ("at", "size")),
            *(kinds[field][chain["origin"]].tolist() for field in ("cant", "over")),
            stacks,
            strict=True,
        ):
            x, dx = round(left + at * tick, 7), round(size * tick, 7)
            if over:
                face, shoulder = x + dx, round(bottom + self.shoulder * tick, 7)
                x = min((board.x for board in boards), default=face)
                flitches.append(Flitch(x, round(face - x, 7), tuple(boards), shoulder=shoulder))
            elif boards:
                flitches.append(Flitch(x, dx, tuple(boards), cant))
        flitches.reverse()
        cost = rules.cut_cost and rules.cut_cost * count_cuts(flitches, rules)
        return Log(*whole, tuple(flitches), cost)
