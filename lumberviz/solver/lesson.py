"""The recursions opened up for a class, and the marking of a student's bucking."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product as every
from typing import NamedTuple

from lumberviz.model.errors import Cancelled, InputError
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.reference import Option, Recursions, Table
from lumberviz.solver.studies import Study

MOST_STAGES = 120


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

    lesson: Lesson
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


class Lesson:
    """The paper's model of a plan's stem: round, straight and sound, sawn to fixed sizes."""

    def __init__(self, plan: Plan, settings: Settings) -> None:
        wood, self.settings = plan.wood, settings
        self.stem = Stem(wood.heights, wood.table[1:3].mean(axis=0).tolist())
        self.products = [
            Product(p.name, p.thickness, p.width, p.length, p.piece_value())
            for p in plan.products
            if p.enabled and p.value
        ]
        stages = max(self.stem.length / settings.step, self.stem.widest / settings.grid)
        if stages > MOST_STAGES:
            raise InputError(
                f"that makes {stages:.0f} stages, and {MOST_STAGES} is the most to show"
            )

    def recursions(self, study: Study, mirror: bool = True, reuse: bool = True) -> Recursions:
        """The readable recursions, with no work done yet."""

        def check() -> None:
            if study.cancelled and study.cancelled():
                raise Cancelled

        return Recursions(
            self.stem, self.products, *self.settings[:3], mirror=mirror, reuse=reuse, check=check
        )

    def top(self, study: Study) -> Level:
        """Logs along the stem. The compiled solver saws them, on the same grid."""
        rules = Rules(grid=self.settings.grid, kerf=self.settings.kerf)

        def worth(length: float, diameter: float) -> float:
            own = [product for product in self.products if product.length == length]
            return study.solve(Stem((0, length), (diameter, diameter)), own, rules).value

        return Level(self, 0, self.recursions(study).logs_along(worth))

    def below(self, study: Study, level: Level, stage: int, option: Option) -> Level:
        """The recursion that gave an option its gain."""
        plain = self.recursions(study)
        if level.depth:
            rows = plain.rows(level.length, level.diameter, option.start, stage)
            table = plain.boards_up(level.length, rows)
            return replace(level, lesson=self, depth=2, table=table, flitch=(option.start, stage))
        assert isinstance(option.piece, float)
        length, diameter = option.piece, plain.diameter(option.start, option.piece)
        runs = {(m, r): self.recursions(study, m, r) for m, r in every((False, True), repeat=2)}
        tables = {key: run.flitches_across(length, diameter) for key, run in runs.items()}
        work = {key: run.work for key, run in runs.items()}
        return Level(self, 1, tables[self.settings[3:]], length, diameter, work=work)


class Marks(NamedTuple):
    """A student's plan beside the best. `losses` has what each piece cost against the best."""

    own: Plan
    best: Plan
    pieces: list[tuple[float, float]]
    losses: list[float]


def mark(study: Study, plan: Plan, cuts: Sequence[float]) -> Marks:
    """Saw the pieces between `cuts`, each as one log.

    A piece's loss is the best value from its start, less its own and the best value after it.
    """
    stem = plan.stem
    rules = replace(plan.rules, roundwood=0, chips=0, step=None, single_log=False)

    def part(start: float, end: float, single_log: bool) -> Plan:
        if end - start < 1 or not plan.wood.between(start, end)[1:3].any():
            return Plan(stem, plan.products, rules, ())
        piece = stem.reshaped(stem.between(start, end))
        return study.solve(piece, plan.products, replace(rules, single_log=single_log))

    starts = [stem.start, *(min(cut + rules.crosscut, stem.end) for cut in sorted(cuts))]
    pieces = list(zip(starts, [*sorted(cuts), stem.end], strict=True))
    sawn = [part(*piece, True) for piece in study.each(pieces)]
    rests = [part(start, stem.end, False) for start in starts]
    values = [*(rest.value for rest in rests), 0.0]
    losses = [values[i] - own.value - values[i + 1] for i, own in enumerate(sawn)]
    logs: list[Log] = [log for own in sawn for log in own.logs]
    own = Plan(stem, plan.products, rules, tuple(logs))
    return Marks(own, replace(own, logs=rests[0].logs), pieces, losses)
