"""The tables of the paper's recursions, as the reference solver fills them for a class."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lumberviz.model.products import Product
from lumberviz.model.stem import Stem
from lumberviz.model.units import FOOT, INCH

# By whether the units are inches.
_GRIDS = {
    False: (5, 10, 20, 25, 50, 100, 250),
    True: tuple(INCH * n for n in (0.25, 0.5, 0.75, 1, 2, 4, 10)),
}
_STEPS = {
    False: (100, 250, 300, 500, 600, 1000, 2000, 5000),
    True: tuple(FOOT * n for n in (0.5, 1, 2, 4, 8, 16)),
}
_MOST_OFFERED_STAGES = 60


class Size(NamedTuple):
    """A product turned one way, in whole cells."""

    product: Product
    across: int
    up: int


class Option(NamedTuple):
    """A decision that ends at some stage: a piece from `start` that is worth `gain`.

    `before` is the stage that is left when the piece and its kerf are taken away.
    """

    start: int
    before: int
    gain: float
    piece: Size | float | None = None


@dataclass(frozen=True)
class Table:
    """A value function. `values[s]` is the best that the first s cells can give.

    `winners[s]` is the option that gives it, or None if cell s is best left as waste.
    """

    values: list[float]
    options: list[list[Option]]
    winners: list[Option | None]

    def total(self, option: Option) -> float:
        """What a stage is worth if an option is taken there."""
        return option.gain + self.values[option.before]

    def trace_back(self, stage: int) -> list[tuple[int, Option]]:
        """The decisions behind a value, from the last to the first, each with its stage."""
        decisions = []
        while stage > 0:
            winner = self.winners[stage]
            if winner is None:
                stage -= 1
            else:
                decisions.append((stage, winner))
                stage = winner.before
        return decisions


@dataclass
class Cells:
    """A round stem in cells that are `grid` across and `step` along."""

    stem: Stem
    grid: float
    step: float

    def diameter(self, start: int, length: float) -> float:
        """The least diameter of the log that starts at a stage."""
        butt = self.stem.start + start * self.step
        return round(self.stem.narrowest(butt, butt + length), 9)

    def left_edge(self, diameter: float, start: int, end: int, across: int) -> int:
        """Where in a flitch a board lies nearest the pith."""
        return min(max(round((diameter / self.grid - across) / 2), start), end - across)


class Settings(NamedTuple):
    """The lesson's grid across and step along, its kerf, and the paper's two speed-ups."""

    grid: float
    step: float
    kerf: float = 0.0
    mirror: bool = True
    reuse: bool = True


class Offer(NamedTuple):
    """Sizes of a cell that are coarse enough to see, and the one that suits the products."""

    sizes: list[float]
    usual: float


def offers(stem: Stem, products: Sequence[Product], imperial: bool) -> tuple[Offer, Offer]:
    """The grids across a stem, and the steps along it."""
    sides = [side for product in products for side in (product.thickness, product.width)]
    return (
        _offer(_GRIDS[imperial], stem.widest, sides),
        _offer(_STEPS[imperial], stem.length, [product.length for product in products]),
    )


def _offer(sizes: Sequence[float], extent: float, wanted: list[float]) -> Offer:
    def waste(size: float) -> float:
        rounded = sum(math.ceil(own / size - 1e-6) * size / own for own in wanted)
        return rounded / (len(wanted) or 1) + extent / size / 300

    seen = [float(s) for s in sizes if extent / s <= _MOST_OFFERED_STAGES] or [float(sizes[-1])]
    return Offer(seen, min(seen, key=waste))


class Step(NamedTuple):
    """A frame of a level. If its result is `hidden`, the class is asked for it."""

    frame: int
    hidden: bool = False


@dataclass(frozen=True)
class Level:
    """One recursion's table: `depth` is 0 for logs, 1 for a log's flitches, 2 for their boards.

    Below the top it has the log's `length` and `diameter`, and then the `flitch` in cells.
    `work` counts the boards tried in that log, by whether mirror and reuse are on.
    """

    cells: Cells
    settings: Settings
    depth: int
    table: Table
    length: float = 0.0
    diameter: float = 0.0
    flitch: tuple[int, int] = (0, 0)
    work: dict[tuple[bool, bool], int] | None = None

    @property
    def stages(self) -> range:
        """From the first stage with a choice to the last."""
        count = len(self.table.values)
        return range(next((s for s, o in enumerate(self.table.options) if o), count - 1), count)

    @property
    def decisions(self) -> list[tuple[int, Option]]:
        """The trace back."""
        return self.table.trace_back(self.stages[-1])

    @property
    def frames(self) -> int:
        """A frame for each stage, and then one for each decision that is traced back."""
        return len(self.stages) + len(self.decisions)

    def steps(self, asking: bool) -> list[Step]:
        """The frames in turn. When `asking`, each that has a choice comes first as a question."""
        choices = [any(own.gain for own in self.table.options[stage]) for stage in self.stages]
        return [
            Step(frame, hidden)
            for frame, choice in enumerate(choices + [True] * len(self.decisions))
            for hidden in ((True, False) if asking and choice else (False,))
        ]

    @property
    def richest(self) -> tuple[int, Option] | None:
        """The most valuable piece of the trace back, which a lesson goes down into."""
        return max(self.decisions, key=lambda decision: decision[1].gain, default=None)

    @property
    def key_stages(self) -> list[int]:
        """Up to two stages that teach most.

        One is the first whose winner builds on an earlier value. The other is where taking the
        most valuable piece would lose most, or else the last with a winner.
        """
        table = self.table
        won = {stage: winner for stage in self.stages if (winner := table.winners[stage])}
        if not won:
            return []

        def regret(stage: int) -> tuple[float, int]:
            greedy = max(table.options[stage], key=lambda own: (own.gain, table.total(own)))
            # As a share, so that the choice does not depend on the currency.
            return round(1 - table.total(greedy) / table.values[stage], 9), stage

        first = next((s for s, winner in won.items() if table.values[winner.before]), min(won))
        other = max((stage for stage in won if stage != first), key=regret, default=first)
        return sorted({first, other})
