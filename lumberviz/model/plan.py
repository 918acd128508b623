"""The answer: logs along a stem, flitches across each log, boards up each flitch."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from lumberviz.model.grain import ring_deg
from lumberviz.model.log import Board, Flitch, Log, tidy
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.model.steps import Shape, steps_of

__all__ = ["FORMAT", "Board", "Flitch", "Log", "Plan", "TallyLine", "tally"]

FORMAT = 1


class TallyLine(NamedTuple):
    """All the boards of one product."""

    product: Product
    pieces: int
    volume: float
    board_feet: float
    value: float


def tally(boards: Iterable[Board]) -> list[TallyLine]:
    """Boards counted by product, the most valuable line first."""
    groups: dict[Product, list[Board]] = defaultdict(list)
    for board in boards:
        groups[board.product].append(board)
    lines = [
        TallyLine(
            product,
            len(group),
            sum(board.volume for board in group),
            sum(board.board_feet for board in group),
            tidy(sum(board.value for board in group)),
        )
        for product, group in groups.items()
    ]
    return sorted(lines, key=lambda line: -line.value)


@dataclass(frozen=True)
class Plan:
    """How to cut one stem, and what that is worth.

    `roundwood` lists the stretches that are sold unsawn. `bound` is the most that the solver
    could not rule out. `note` says why a plan has no logs, or lacks a pinned board.
    `pattern` is the name of the user's own, if the plan is sawn to one. An `ordered` plan
    is an order's for this stem, which need not be the stem's own best.
    """

    stem: Stem = field(repr=False)
    products: tuple[Product, ...] = field(repr=False)
    rules: Rules = field(repr=False)
    logs: tuple[Log, ...]
    bound: float = 0.0
    roundwood: tuple[tuple[float, float], ...] = ()
    note: str = ""
    pattern: str = ""
    ordered: bool = field(default=False, kw_only=True)

    def __repr__(self) -> str:
        return f"<Plan worth {self.value:.2f}: {len(self.logs)} logs, {len(self.boards)} boards>"

    @cached_property
    def sold(self) -> list[Product]:
        """The products that are switched on, have a price, and are of the stem's species."""
        own = products_of_species(self.products, self.stem.species)
        return [product for product in own if product.enabled and product.value]

    @cached_property
    def wood(self) -> Stem:
        """The stem under its bark."""
        return self.stem.under_bark(self.rules.bark, self.rules.bark_share / 100)

    @property
    def log_lengths(self) -> list[float]:
        """The lengths worth cutting, with their trim, from the shortest up."""
        return sorted({p.length + self.rules.trim for p in self.sold})

    def longest_in(self, log: Log) -> float:
        """The length of the longest board that could join those of a log."""
        if self.rules.short_boards:
            return round(log.length - self.rules.trim, 6)
        return max(board.product.length for board in log.boards)

    @cached_property
    def boards(self) -> tuple[Board, ...]:
        """Log by log."""
        return tuple(board for log in self.logs for board in log.boards)

    @cached_property
    def stem_volume(self) -> float:
        """Cubic metres under bark."""
        return self.wood.volume()

    @cached_property
    def lumber_volume(self) -> float:
        """Cubic metres of boards."""
        return sum(board.volume for board in self.boards)

    @cached_property
    def roundwood_volume(self) -> float:
        """Cubic metres sold unsawn."""
        return sum(self.wood.volume(*stretch) for stretch in self.roundwood)

    @property
    def roundwood_value(self) -> float:
        """What the unsawn wood fetches."""
        return self.rules.roundwood * self.roundwood_volume

    @property
    def chips_value(self) -> float:
        """What everything but lumber and roundwood fetches."""
        if not self.rules.chips:
            return 0.0
        return self.rules.chips * (self.stem_volume - self.lumber_volume - self.roundwood_volume)

    @cached_property
    def value(self) -> float:
        """Boards, roundwood and chips, less the cost of the cuts."""
        return tidy(sum(log.value for log in self.logs) + self.roundwood_value + self.chips_value)

    @property
    def upper_bound(self) -> float:
        """No plan under these rules is worth more. It is the value if only rounding parts them."""
        proved = self.value * (1 - 1e-9) <= tidy(self.bound) <= self.value * (1 + 1e-6)
        return self.value if proved else tidy(self.bound)

    @property
    def recovery(self) -> float:
        """The share of the wood that becomes lumber, from 0 to 1."""
        return self.lumber_volume / self.stem_volume if self.stem_volume else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The plan as plain data, ready for `json.dumps`."""
        result: dict[str, Any] = {
            "format": FORMAT,
            "value": self.value,
            "upper_bound": self.upper_bound,
            "stem_volume_m3": tidy(self.stem_volume),
            "lumber_volume_m3": tidy(self.lumber_volume),
            "rules": self.rules.changed(),
            "logs": [self._log_to_dict(log) for log in self.logs],
        }
        if self.roundwood:
            result["roundwood"] = [{"start_mm": a, "end_mm": b} for a, b in self.roundwood]
            result["roundwood_value"] = tidy(self.roundwood_value)
        if self.rules.chips:
            result["chips_value"] = tidy(self.chips_value)
        if self.rules.mill:
            result["mill"] = self.rules.mill.name
        if self.stem.species:
            result["species"] = self.stem.species
        if self.pattern:
            result["pattern"] = self.pattern
        if self.ordered:
            result["ordered"] = True
        if self.note:
            result["note"] = self.note
        return result

    def _log_to_dict(self, log: Log) -> dict[str, Any]:
        result, shape = log.to_dict(), Shape(self.stem, log)
        for entry, board in zip(result["boards"], log.boards, strict=True):
            entry["ring_deg"] = round(ring_deg(self.wood, log, board), 6)
        result["cuts"] = []
        for step in steps_of(self, log):
            main = step.kind in ("saw", "stack")
            for cut in step.cuts:
                start, end = ([round(v, 6) + 0.0 for v in point] for point in shape.line(cut))
                entry = {"saw": "main" if main else "edger", "from_mm": start, "to_mm": end}
                result["cuts"].append(entry | {"set_mm": round(cut.reading, 6)} if main else entry)
        return result
