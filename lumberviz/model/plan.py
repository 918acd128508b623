"""The answer: logs along a stem, flitches across each log, boards up each flitch."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM3_PER_M3

FORMAT = 1


class Board(NamedTuple):
    """One board. `x`, `y` is its lower left corner in its log's saw frame."""

    product: Product
    value: float
    start: float
    end: float
    x: float
    y: float
    dx: float
    dy: float

    @property
    def rectangle(self) -> tuple[float, float, float, float]:
        """Its end: `x`, `y`, `dx` and `dy`."""
        return self.x, self.y, self.dx, self.dy

    @property
    def width(self) -> float:
        """The side that is not the product's thickness."""
        return self.dy if self.dx == self.product.thickness else self.dx

    @property
    def volume(self) -> float:
        """Cubic metres, as sawn."""
        return self.dx * self.dy * (self.end - self.start) / MM3_PER_M3

    @property
    def board_feet(self) -> float:
        """Board feet, as sold."""
        return self.product.board_feet(self.width)

    def to_dict(self) -> dict[str, Any]:
        """The board as it stands in a plan's JSON."""
        sizes = "start", "end", "x", "y", "dx", "dy"
        return {
            "product": self.product.name,
            "value": _tidy(self.value),
            **{f"{name}_mm": _tidy(getattr(self, name)) for name in sizes},
        }


class Flitch(NamedTuple):
    """The wood between two first cuts, from `x` to `x + dx`, with its boards from the top down.

    A cant goes back on the saw and is sawn through. In sawing around, the boards of the second
    face stand among the flitches too. They lie over the height `shoulder`, and all the flitches
    before them lie under it.
    """

    x: float
    dx: float
    boards: tuple[Board, ...]
    cant: bool = False
    shoulder: float | None = None


@dataclass(frozen=True)
class Log:
    """One log and its pattern. `value` is that of its boards, less `cost` for the cuts.

    The saw frame's origin runs straight from `axis_start` to `axis_end`, and the frame is
    turned anticlockwise by `rotation` degrees.
    """

    start: float
    end: float
    flitches: tuple[Flitch, ...]
    cost: float = 0.0
    axis_start: tuple[float, float] = (0.0, 0.0)
    axis_end: tuple[float, float] = (0.0, 0.0)
    rotation: float = 0.0

    @property
    def length(self) -> float:
        """With its trim."""
        return self.end - self.start

    @cached_property
    def boards(self) -> tuple[Board, ...]:
        """Flitch by flitch."""
        return tuple(board for flitch in self.flitches for board in flitch.boards)

    @cached_property
    def value(self) -> float:
        """What its boards fetch, less the cost of the cuts."""
        return _tidy(sum(board.value for board in self.boards) - self.cost)

    @property
    def lumber_volume(self) -> float:
        """Cubic metres of boards."""
        return sum(board.volume for board in self.boards)

    def to_dict(self) -> dict[str, Any]:
        """The log as it stands in a plan's JSON."""
        return {
            "start_mm": _tidy(self.start),
            "end_mm": _tidy(self.end),
            "value": self.value,
            "axis_start_mm": [_tidy(v) for v in self.axis_start],
            "axis_end_mm": [_tidy(v) for v in self.axis_end],
            "rotation_deg": self.rotation,
            "boards": [board.to_dict() for board in self.boards],
        }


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
            _tidy(sum(board.value for board in group)),
        )
        for product, group in groups.items()
    ]
    return sorted(lines, key=lambda line: -line.value)


@dataclass(frozen=True)
class Plan:
    """How to cut one stem, and what that is worth.

    `roundwood` lists the stretches that are sold unsawn. `bound` is the most that the solver
    could not rule out. `note` says why a plan has no logs, or lacks a pinned board.
    `pattern` is the name of the user's own, if the plan is sawn to one.
    """

    stem: Stem = field(repr=False)
    products: tuple[Product, ...] = field(repr=False)
    rules: Rules = field(repr=False)
    logs: tuple[Log, ...]
    bound: float = 0.0
    roundwood: tuple[tuple[float, float], ...] = ()
    note: str = ""
    pattern: str = ""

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
        return _tidy(sum(log.value for log in self.logs) + self.roundwood_value + self.chips_value)

    @property
    def upper_bound(self) -> float:
        """No plan under these rules is worth more. It is the value if only rounding parts them."""
        proved = self.value * (1 - 1e-9) <= _tidy(self.bound) <= self.value * (1 + 1e-6)
        return self.value if proved else _tidy(self.bound)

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
            "stem_volume_m3": _tidy(self.stem_volume),
            "lumber_volume_m3": _tidy(self.lumber_volume),
            "rules": self.rules.changed(),
            "logs": [log.to_dict() for log in self.logs],
        }
        if self.roundwood:
            result["roundwood"] = [{"start_mm": a, "end_mm": b} for a, b in self.roundwood]
            result["roundwood_value"] = _tidy(self.roundwood_value)
        if self.rules.chips:
            result["chips_value"] = _tidy(self.chips_value)
        if self.stem.species:
            result["species"] = self.stem.species
        if self.pattern:
            result["pattern"] = self.pattern
        if self.note:
            result["note"] = self.note
        return result


def _tidy(number: float) -> float:
    """Without the dust that sums of floats gather."""
    return round(number, 9) + 0.0
