"""Diameter classes: logs sorted into bins by their tops, with one pattern for each bin."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lumberviz.model.book import BookRange
from lumberviz.model.fit import SAME
from lumberviz.model.limit_costs import Costs
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.patterns.pattern import Layer, OwnPattern, Strip
from lumberviz.model.patterns.pattern_text import pattern_text
from lumberviz.model.plan import FORMAT, Flitch, Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Floats
from lumberviz.model.units import Units


def saw_lines(log: Log, rules: Rules) -> OwnPattern:
    """The cuts that give a log's boards their thickness. Each piece is edged into what pays most.

    Layers are a main kerf apart, so boards that a finer resaw parts stay as they are, and so do
    those of a second face.
    """

    def strip(flitch: Flitch) -> Strip:
        if flitch.shoulder is not None:
            return Strip.of(flitch)
        if not flitch.cant:
            sizes = {size for b in flitch.boards for size in (b.dx, b.product.thickness)}
            if len(sizes) == 1 and flitch.dx - min(sizes) < (rules.grid or 0) + SAME:
                return Strip(flitch.x, min(sizes), edged=True)
            if rules.edging_kerf < rules.kerf:
                return Strip.of(flitch)
        layers = sorted({Layer(board.y, board.dy) for board in flitch.boards})
        return Strip(flitch.x, flitch.dx, cant=True, layers=tuple(layers))

    return OwnPattern(strips=tuple(map(strip, log.flitches)))


def best_classes(values: Floats, bins: int) -> list[tuple[int, int, int]]:
    """Part the columns into at most `bins` runs, with one row for each, for the greatest sum.

    A run is its first column, the column after its last, and its row. Minus infinity forbids an
    entry; if that leaves no way, there are no runs. Of equal sums, it takes the fewest runs.
    """
    count = values.shape[1]
    sums, rows = np.full((count + 1, count + 1), -np.inf), np.zeros((count + 1, count + 1), int)
    for first in range(count):
        running = values[:, first:].cumsum(axis=1)
        sums[first, first + 1 :], rows[first, first + 1 :] = running.max(0), running.argmax(0)
    reached, starts, totals = np.r_[0.0, np.full(count, -np.inf)], [], []
    for _ in range(min(bins, count)):
        options = reached[:, None] + sums
        reached = options.max(axis=0)
        starts.append(options.argmax(axis=0))
        totals.append(float(reached[-1]))
    if (most := max(totals)) == -np.inf:
        return []
    used = next(n for n, total in enumerate(totals, 1) if total >= most - 1e-12 * abs(most))
    runs, end = [], count
    for start in reversed(starts[:used]):
        first = int(start[end])
        runs.append((first, end, int(rows[first, end])))
        end = first
    return runs[::-1]


class ClassLog(NamedTuple):
    """One log on its class's pattern. It stands for `logs`, with tops from `first` to `last`."""

    first: float
    last: float
    logs: int
    plan: OwnPlan


@dataclass(frozen=True)
class DiameterClass:
    """One bin, with its logs from the smallest up."""

    pattern: OwnPattern
    sawn: tuple[ClassLog, ...]

    @property
    def first(self) -> float:
        """The smallest top, which is the class's lower limit."""
        return min(each.first for each in self.sawn)

    @property
    def last(self) -> float:
        """The largest top."""
        return max(each.last for each in self.sawn)

    @property
    def logs(self) -> int:
        """How many it holds."""
        return sum(each.logs for each in self.sawn)

    @property
    def value(self) -> float:
        """All its logs, sawn to its pattern."""
        return round(sum(each.logs * each.plan.value for each in self.sawn), 6)

    @property
    def best(self) -> float:
        """All its logs, each sawn to its own best."""
        return round(sum(each.logs * each.plan.best for each in self.sawn), 6)

    @property
    def extremes(self) -> list[ClassLog]:
        """Its smallest log, and its largest if that has another top."""
        first, last = self.sawn[0], self.sawn[-1]
        return [first, last] if first.last < last.first else [first]

    @property
    def example(self) -> OwnPlan:
        """The log that the pattern suits best, which stands for the class in the results."""
        return max((each.plan for each in self.sawn), key=lambda p: round(p.value / p.best, 6))


@dataclass(frozen=True)
class Sorting:
    """At most `bins` classes, whose patterns are chosen from so many `candidates`.

    The logs are an even `spread`, or else those of a table. So many are `left_out` for giving no
    boards, the largest of them for the reason `why_left`. With a `band`, one log stands for all of
    its length whose tops lie in a band that wide. It may have the `costs` of the mill's limits.
    """

    bins: int
    classes: tuple[DiameterClass, ...]
    candidates: int
    left_out: int = 0
    band: float = 0.0
    spread: BookRange | None = None
    why_left: str = ""
    costs: Costs | None = None

    @property
    def sawn(self) -> Sequence[ClassLog]:
        """The logs of all the classes."""
        return [each for own in self.classes for each in own.sawn]

    @property
    def value(self) -> float:
        """All the logs, sawn to their classes' patterns."""
        return round(sum(own.value for own in self.classes), 6)

    @property
    def best(self) -> float:
        """All the logs, each sawn to its own best."""
        return round(sum(own.best for own in self.classes), 6)

    def to_dict(self) -> dict[str, Any]:
        """The classes as plain data, ready for `json.dumps`."""
        classes = [
            {
                "from_mm": own.first,
                "to_mm": own.last,
                "logs": own.logs,
                "value": own.value,
                "best_value": own.best,
                "pattern": pattern_text(own.pattern, Units()),
                "plan": own.example.to_dict(),
            }
            for own in self.classes
        ]
        return {
            "format": FORMAT,
            **(self.spread.to_dict() if self.spread else {}),
            "value": self.value,
            "best_value": self.best,
            "loss": round(self.best - self.value, 6),
            "candidates": self.candidates,
            "left_out": self.left_out,
            "band_mm": self.band,
            **(self.costs.amounts() if self.costs else {}),
            "classes": classes,
        }
