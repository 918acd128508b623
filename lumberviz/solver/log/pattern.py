"""A sawn section, and the way from the kernels' ticks back to boards and money."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lumberviz.model.plan import Board, Flitch, Log
from lumberviz.model.steps import count_cuts
from lumberviz.solver.kernels.records import Ints, Records
from lumberviz.solver.kernels.sections import farthest_wood
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Tables

Stretch = tuple[float, float]


class Pattern(NamedTuple):
    """Flitches and boards, in the ticks of `tables` from `origin`. No pattern beats `bound`."""

    score: int
    bound: int
    flitches: Records
    boards: Records
    tables: Tables
    origin: tuple[float, float] = (0.0, 0.0)
    shoulder: int = 0

    @property
    def pieces(self) -> Ints:
        """The number of each board's piece."""
        return self.tables.items["piece"][self.boards["item"]]

    def least_diameter(self) -> float:
        """That of the circle round the saw line that holds all its wood."""
        return 2 * self.tables.rounding.tick * farthest_wood(self.boards, self.tables.items)

    def gain(self, prices: Prices) -> float:
        """What its boards gain, less the cuts of its cut sheet."""
        cost = 0.0
        if prices.catalogue.rules.cut_cost:
            cost = self.log(prices, (0, 0), [(0, 0)] * len(prices.catalogue.lengths)).cost
        return prices.gain(self.pieces, cost)

    def log(self, prices: Prices, whole: Stretch, stretches: Sequence[Stretch]) -> Log:
        """The log along `whole`. Boards of section s lie in the middle of `stretches[s]`."""
        rules, tick, (left, bottom) = prices.catalogue.rules, self.tables.rounding.tick, self.origin
        numbers, pieces = self.pieces, prices.catalogue.pieces
        stacks: list[list[Board]] = [[] for _ in range(len(self.flitches))]
        for flitch, x, y, number, section, width, flat, value in zip(
            *(self.boards[field].tolist() for field in ("flitch", "x", "y")),
            *(pieces[field][numbers].tolist() for field in ("product", "section", "width")),
            self.tables.items["flat"][self.boards["item"]].tolist(),
            prices.values[numbers].tolist(),
            strict=True,
        ):
            product = prices.products[number]
            start = round((sum(stretches[section]) - product.length) / 2, 7)
            along = start, round(start + product.length, 7)
            corner = round(left + x * tick, 7), round(bottom + y * tick, 7)
            size = (width, product.thickness) if flat else (product.thickness, width)
            stacks[flitch].append(Board(product, value, *along, *corner, *size))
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
