"""The three recursions as the paper states them, on its grid, written to be read.

Tests hold the fast solver to this one, and the window's lesson shows its tables. It knows round
stems, fixed sizes and one kerf, and nothing else.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from lumberviz.model.lesson import Cells, Option, Size, Table
from lumberviz.model.products import Product
from lumberviz.model.stem import Stem

_DUST = 1e-9


def recurse(
    cells: int, options_at: Callable[[int], Iterable[Option]], known: Sequence[float] = (0.0,)
) -> Table:
    """F(s) = max(F(s - 1), max over options of gain + F(before)): all three levels have this form.

    The first values may be `known` already.
    """
    values = list(known[: cells + 1])
    table = Table(values, [[] for _ in values], [None for _ in values])
    for stage in range(len(values), cells + 1):
        options = list(options_at(stage))
        best, winner = values[-1], None
        for option in options:
            if option.gain + values[option.before] > best + _DUST:
                best, winner = option.gain + values[option.before], option
        values.append(best)
        table.options.append(options)
        table.winners.append(winner)
    return table


Rows = dict[int, tuple[int, int]]


class Recursions(Cells):
    """ZF, XF and YF for one stem. `work` counts the boards that have been tried.

    `mirror` and `reuse` are the paper's two speed-ups (eq. 4.21 and 4.24).
    """

    def __init__(
        self,
        stem: Stem,
        products: Sequence[Product],
        grid: float,
        step: float,
        kerf: float = 0.0,
        *,
        mirror: bool = True,
        reuse: bool = True,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(stem, grid, step)
        self.mirror, self.reuse, self._check = mirror, reuse, check
        self.kerf = _cells(kerf, grid)
        self.work = 0
        self.sizes: dict[float, list[Size]] = {}
        for product in products:
            thickness, width = _cells(product.thickness, grid), _cells(product.width, grid)
            turns = dict.fromkeys([(thickness, width), (width, thickness)])
            self.sizes.setdefault(product.length, []).extend(Size(product, *t) for t in turns)
        self._rectangles: dict[tuple[float, int], list[float]] = {}

    def logs_along(self, worth: Callable[[float, float], float] | None = None) -> Table:
        """ZF(z): the best value of the stem below z. The decision is the last log's length.

        `worth(length, diameter)` may stand in for the two inner recursions, to save time.
        """
        worth = worth or (lambda *log: self.flitches_across(*log).values[-1])
        # A log at the top may end part of the way into a last cell.
        cells = _cells(self.stem.length, self.step)

        def logs_ending_at(z: int) -> Iterator[Option]:
            for length in sorted(self.sizes):
                start = z - _cells(length, self.step)
                if start >= 0 and start * self.step + length <= self.stem.length + 1e-6:
                    yield Option(start, start, worth(length, self.diameter(start, length)), length)

        return recurse(cells, logs_ending_at)

    def flitches_across(self, length: float, diameter: float) -> Table:
        """XF(x): the best value of a log left of x. The decision is the last flitch's width."""
        widths = sorted({size.across for size in self.sizes[length]})
        solved: dict[tuple[int, int], tuple[Rows, float]] = {}

        def flitches_ending_at(x: int) -> Iterator[Option]:
            self._check()
            for start in (x - width for width in widths if width <= x):
                rows = self.rows(length, diameter, start, x)
                # Where the grid does not divide the diameter it is lopsided, and the flitch
                # opposite is only sometimes a true mirror image.
                last = round(diameter / self.grid)
                twin = solved.get((last - x, last - start)) if self.mirror else None
                if twin is not None and twin[0] == rows:
                    gain = twin[1]
                else:
                    gain = self._flitch_value(length, rows)
                solved[start, x] = rows, gain
                yield Option(start, max(start - self.kerf, 0), gain)

        return recurse(int(diameter / self.grid + _DUST), flitches_ending_at)

    def rows(self, length: float, diameter: float, start: int, end: int) -> Rows:
        """For each board width that fits a flitch, the grid lines between which it is in wood."""
        radius, rows = diameter / 2, {}
        for across in sorted({size.across for size in self.sizes[length]}):
            if across <= end - start:
                left = self.left_edge(diameter, start, end, across) * self.grid
                reach = max(radius - left, left + across * self.grid - radius)
                half = math.sqrt(max(radius**2 - reach**2, 0))
                low, high = _cells(radius - half, self.grid), (radius + half) / self.grid + _DUST
                if low < int(high):
                    rows[across] = low, int(high)
        return rows

    def boards_up(self, length: float, rows: Rows, known: Sequence[float] = (0.0,)) -> Table:
        """YF(y): the best value of a flitch below y. The decision is the last board, turned."""
        sizes = [size for size in self.sizes[length] if size.across in rows]

        def boards_ending_at(y: int) -> Iterator[Option]:
            for size in sizes:
                self.work += 1
                low, high = rows[size.across]
                if low <= y - size.up and y <= high:
                    start = y - size.up
                    yield Option(start, max(start - self.kerf, 0), size.product.piece_value(), size)

        return recurse(max((high for _, high in rows.values()), default=0), boards_ending_at, known)

    def _flitch_value(self, length: float, rows: Rows) -> float:
        if not rows:
            return 0.0
        foot, top = min(low for low, _ in rows.values()), min(high for _, high in rows.values())
        known = [0.0] * (foot + 1)
        # A flitch whose boards all start from one line is a rectangle up to `top`, and its table
        # begins like that of every other rectangle of its width.
        if not self.reuse or any(low != foot for low, _ in rows.values()):
            return self.boards_up(length, rows, known).values[-1]
        rectangle = self._rectangles.get((length, max(rows)), [0.0])
        values = self.boards_up(length, rows, known + rectangle[1 : top - foot + 1]).values
        if top - foot >= len(rectangle):
            self._rectangles[length, max(rows)] = values[foot : top + 1]
        return values[-1]


def _cells(size: float, grid: float) -> int:
    return math.ceil(size / grid - _DUST)
