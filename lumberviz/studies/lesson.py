"""The recursions opened up for a class."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product as every

from lumberviz.model.errors import Cancelled, InputError
from lumberviz.model.lesson import Cells, Level, Option, Settings
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.reference import Recursions
from lumberviz.studies.study import Study

MOST_STAGES = 120


class Lesson:
    """The paper's model of a plan's stem: round, straight and sound, sawn to fixed sizes."""

    def __init__(self, plan: Plan, settings: Settings) -> None:
        wood, self.settings = plan.wood, settings
        self.stem = Stem(wood.heights, wood.table.mean_diameters.tolist())
        self.cells = Cells(self.stem, settings.grid, settings.step)
        self.products = [
            Product(p.name, p.thickness, p.width, p.length, p.piece_value()) for p in plan.sold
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

        grid, step, kerf = self.settings.grid, self.settings.step, self.settings.kerf
        return Recursions(
            self.stem, self.products, grid, step, kerf, mirror=mirror, reuse=reuse, check=check
        )

    def top(self, study: Study) -> Level:
        """Logs along the stem. The compiled solver saws them, on the same grid."""
        rules = Rules(grid=self.settings.grid, kerf=self.settings.kerf)

        def worth(length: float, diameter: float) -> float:
            own = [product for product in self.products if product.length == length]
            return study.solve(Stem((0, length), (diameter, diameter)), own, rules).value

        return Level(self.cells, self.settings, 0, self.recursions(study).logs_along(worth))

    def below(self, study: Study, level: Level, stage: int, option: Option) -> Level:
        """The recursion that gave an option its gain."""
        plain = self.recursions(study)
        if level.depth:
            rows = plain.rows(level.length, level.diameter, option.start, stage)
            table = plain.boards_up(level.length, rows)
            return replace(
                level, settings=self.settings, depth=2, table=table, flitch=(option.start, stage)
            )
        assert isinstance(option.piece, float)
        length, diameter = option.piece, plain.diameter(option.start, option.piece)
        runs = {(m, r): self.recursions(study, m, r) for m, r in every((False, True), repeat=2)}
        tables = {key: run.flitches_across(length, diameter) for key, run in runs.items()}
        work = {key: run.work for key, run in runs.items()}
        table = tables[self.settings.mirror, self.settings.reuse]
        return Level(self.cells, self.settings, 1, table, length, diameter, work=work)

    def down_from(self, study: Study, levels: Sequence[Level] = ()) -> list[Level]:
        """A whole lesson: `levels`, and below them those of the most valuable pieces."""
        found = [*levels] or [self.top(study)]
        while len(found) < 3 and (richest := found[-1].richest):
            found.append(self.below(study, found[-1], *richest))
        if not found[0].decisions:
            raise InputError("there is no lesson, since no product fits the stem on its grid")
        return found
