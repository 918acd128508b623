"""The tables of the paper's recursions, as the reference solver fills them for a class."""

from dataclasses import dataclass
from typing import NamedTuple

from lumberviz.model.products import Product
from lumberviz.model.stem import Stem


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
