"""A sawn log: flitches across it, and boards up each flitch."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3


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
            "value": tidy(self.value),
            **{f"{name}_mm": tidy(getattr(self, name)) for name in sizes},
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
        return tidy(sum(board.value for board in self.boards) - self.cost)

    @cached_property
    def lumber_volume(self) -> float:
        """Cubic metres of boards."""
        return sum(board.volume for board in self.boards)

    def to_dict(self) -> dict[str, Any]:
        """The log as it stands in a plan's JSON."""
        return {
            "start_mm": tidy(self.start),
            "end_mm": tidy(self.end),
            "value": self.value,
            "axis_start_mm": [tidy(v) for v in self.axis_start],
            "axis_end_mm": [tidy(v) for v in self.axis_end],
            "rotation_deg": self.rotation,
            "boards": [board.to_dict() for board in self.boards],
        }


def tidy(number: float) -> float:
    """Without the dust that sums of floats gather."""
    return round(number, 9) + 0.0
