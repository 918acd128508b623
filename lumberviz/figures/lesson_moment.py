"""What a class knows at one step of a recursion, and the words for it."""

from collections.abc import Collection
from string import ascii_uppercase
from typing import NamedTuple

from lumberviz.figures.scene.style import Style
from lumberviz.model.lesson import Level, Option, Size, Step
from lumberviz.model.units import counted

NAMES = ("ZF", "XF", "YF")
PIECES = ("log", "flitch", "board")
TITLES = ("Logs along the stem", "Flitches across a log", "Boards up a flitch")
_SIZES = ("length", "width", "height")
_TIE = 1e-9


class Choice(NamedTuple):
    """The spot of an option that ends at a stage."""

    stage: int
    option: Option


class Moment:
    """A stage being filled in, or a decision being traced back.

    The frame after the last asks for the `whole` trace back at once. The values of the stages that
    are `withheld` are other questions' answers, and are not shown.
    """

    def __init__(
        self, level: Level, step: Step, style: Style, withheld: Collection[int] = ()
    ) -> None:
        self.level, self.table, self.hidden, self.style = level, level.table, step.hidden, style
        self.name, self.piece = NAMES[level.depth], PIECES[level.depth]
        self.letter = self.name[0].lower()
        self.cell = level.cells.grid if level.depth else level.cells.step
        self.whole, self.tracing = step.frame == level.frames, step.frame >= len(level.stages)
        self.filled = self.stage = level.stages[min(step.frame, len(level.stages) - 1)]
        # The pieces that are drawn on the wood, from the last to the first when tracing.
        self.decided: list[tuple[int, Option]] = []
        self.winner: Option | None = None
        if self.tracing and not self.whole:
            self.decided = level.decisions[: step.frame + 1 - len(level.stages)]
            self.stage, self.winner = self.decided[-1]
        elif not self.hidden:
            self.decided = self.table.trace_back(self.stage)
            self.winner = self.table.winners[self.stage]
        self.unknown = {self.stage} if self.hidden and not self.tracing else set()
        # Waste after a stage repeats its value.
        for stage, winner in enumerate(self.table.winners):
            if stage in withheld or (winner is None and stage - 1 in self.unknown):
                self.unknown.add(stage)

    @property
    def options(self) -> list[Option]:
        """All the pieces that could end here."""
        return [] if self.tracing else self.table.options[self.stage]

    def candidates(self, most: int) -> dict[str, Option]:
        """The strongest options by their letters. They go by size, which gives nothing away."""
        table = self.table
        ranked = sorted(
            self.options, key=lambda o: (o is not table.winners[self.stage], -table.total(o))
        )[:most]
        kept = [option for option in self.options if any(option is own for own in ranked)]
        return dict(zip(ascii_uppercase, sorted(kept, key=lambda o: -o.start), strict=False))

    def wins(self, total: float) -> bool:
        """Whether a total is seen to be the best at this stage."""
        return not self.hidden and total >= self.table.values[self.stage] - _TIE

    def place(self, stage: int) -> str:
        """How far a stage is from the start."""
        units = self.style.units
        return (units.size if self.level.depth else units.length)(stage * self.cell)

    def at(self, stage: int) -> str:
        """Such as `ZF(3 m)`."""
        return f"{self.name}({self.place(stage)})"

    def equation(self, stage: int) -> str:
        """Such as `ZF(3 m) = 12.50`, where prices are shown."""
        return self.at(stage) + f" = {self.table.values[stage]:.2f}" * self.style.prices

    def called(self, stage: int, option: Option) -> str:
        """A piece's size."""
        if isinstance(option.piece, Size):
            return self.style.units.section(*self._sides(option.piece))
        if option.piece:
            return self.style.units.length(option.piece)
        return self.place(stage - option.start)

    def _sides(self, size: Size) -> tuple[float, float]:
        """A board's size across and then up, so that its two turns are told apart."""
        thin, wide = sorted((size.product.thickness, size.product.width))
        return (wide, thin) if size.across > size.up else (thin, wide)

    @property
    def title(self) -> str:
        """The level, and the wood that it works on."""
        level, units = self.level, self.style.units
        if not level.depth:
            return f"{TITLES[0]} · steps of {units.length(self.cell)}"
        log = f"{units.length(level.length)} long, Ø {units.diameter(level.diameter)}"
        return f"{TITLES[level.depth]} · {log}"

    @property
    def rule(self) -> str:
        """The recursion."""
        name, at, cell = self.name, self.letter, self.place(1)
        kerf = " − kerf" * bool(self.level.depth and self.level.settings.kerf)
        return (
            f"{name}({at}) = max( {name}({at} − {cell}),  a {self.piece}'s value + "
            f"{name}({at} − its {_SIZES[self.level.depth]}{kerf}) )"
        )

    @property
    def headline(self) -> str:
        """The question, or its answer."""
        piece, stage, winner = self.piece, self.stage, self.winner
        if self.whole:
            return f"Trace back from {self.place(stage)}: what is the best plan?"
        if not self.tracing:
            if self.hidden:
                return f"What is {self.at(stage)}, and which candidate wins?"
            if winner is None:
                why = "waste wins" if self.options else f"no {piece} ends here"
                return f"{self.equation(stage)}: {why}"
            return f"{self.equation(stage)}: the {self.called(stage, winner)} {piece} wins"
        assert winner
        if self.hidden:
            return f"Trace back: what is left before this {self.called(stage, winner)} {piece}?"
        if len(self.decided) < len(self.level.decisions):
            return f"Trace back: go on from {self.equation(winner.before)}"
        worth = f", worth {self.style.money(self.table.values[-1])}" * self.style.prices
        return f"The best on this grid: {counted(len(self.decided), piece)}{worth}"
