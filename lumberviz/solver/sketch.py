"""A rough plan that needs no compiled code, to look at while the solver is compiled.

Each flitch is edged to one rectangle, on a grid of millimetres, and logs are chosen by their size.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import cast

from lumberviz.model.lesson import Option, Size, Table
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.reference import Recursions, recurse

_STEP = 100.0
# Past these it would take seconds.
_MOST_PRODUCTS, _WIDEST, _LONGEST = 300, 800, 40_000


def sketch(stem: Stem, products: Sequence[Product], rules: Rules) -> Plan | None:
    """A plan that can be sawn, or None for anything but a plain stem, plain sizes and a kerf."""
    plain = (
        rules == Rules(kerf=rules.kerf)
        and stem == Stem(stem.heights, stem.diameters, name=stem.name, species=stem.species)
        and all(map(_is_plain, products))
    )
    small = len(products) <= _MOST_PRODUCTS and stem.widest <= _WIDEST and stem.length <= _LONGEST
    if not (plain and small and products):
        return None
    grid, logs = Recursions(stem, products, 1.0, _STEP, rules.kerf), list[Log]()
    saws = {length: _Saw(sizes, grid.kerf, stem.widest) for length, sizes in grid.sizes.items()}
    middle = stem.narrowest(stem.start, stem.start + stem.length / 2)
    rates = {length: saw.across(middle).values[-1] for length, saw in saws.items()}
    along = grid.logs_along(lambda length, diameter: rates[length] * diameter**2)
    for _, option in along.trace_back(len(along.values) - 1):
        start, length = stem.start + option.start * _STEP, cast(float, option.piece)
        diameter = stem.narrowest(start, start + length)
        if flitches := saws[length].flitches(diameter, start):
            logs.insert(0, Log(start, start + length, flitches))
    dearest = max(p.piece_value() / (p.thickness * p.width * p.length) for p in products)
    ceiling = dearest * math.pi / 4 * stem.widest**2 * stem.length
    return Plan(stem, tuple(products), rules, tuple(logs), bound=ceiling) if logs else None


def _is_plain(p: Product) -> bool:
    return p == Product(p.name, p.thickness, p.width, p.length, p.value, p.grade, per=p.per)


class _Saw:
    """Saws logs of one length. There is a stack of boards for each width of flitch."""

    def __init__(self, sizes: Sequence[Size], kerf: int, widest: float) -> None:
        def boards(alike: Sequence[tuple[Size, float]], y: int) -> Iterator[Option]:
            for size, value in alike:
                if (start := y - size.up) >= 0:
                    yield Option(start, max(start - kerf, 0), value, size)

        self._kerf, self._stacks = kerf, {}
        for width in sorted({size.across for size in sizes}):
            alike = [(size, size.product.piece_value()) for size in sizes if size.across == width]
            self._stacks[width] = recurse(int(widest), partial(boards, alike))

    def across(self, diameter: float) -> Table:
        """The best value of a log left of each millimetre."""

        def flitches(x: int) -> Iterator[Option]:
            for width, stack in self._stacks.items():
                if (start := x - width) >= 0:
                    gain = stack.values[_height(diameter, start, x)]
                    yield Option(start, max(start - self._kerf, 0), gain)

        return recurse(int(diameter), flitches)

    def flitches(self, diameter: float, butt: float) -> tuple[Flitch, ...]:
        """The pattern of a log."""
        found = []
        for end, flitch in self.across(diameter).trace_back(int(diameter)):
            x, width = flitch.start - diameter / 2, end - flitch.start
            height, boards = _height(diameter, flitch.start, end), []
            for _, board in self._stacks[width].trace_back(height):
                p, across, up = cast(Size, board.piece)
                dx, dy = sorted((p.thickness, p.width), reverse=across > up)
                y = board.start - height / 2
                boards.append(Board(p, board.gain, butt, butt + p.length, x, y, dx, dy))
            found.append(Flitch(x, max(board.dx for board in boards), tuple(boards)))
        return tuple(reversed(found))


def _height(diameter: float, start: int, end: int) -> int:
    reach = max(diameter / 2 - start, end - diameter / 2)
    return int(2 * math.sqrt(max(diameter**2 / 4 - reach**2, 0)))
