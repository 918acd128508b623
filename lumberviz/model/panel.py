"""Flat stock: a plate or any other polygon, the blanks to cut from it, and the answer."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.plan import FORMAT
from lumberviz.model.polygons import Point, simple_polygon
from lumberviz.model.rules import RULES

PANEL_METHODS = {"parallel": "Parallel cuts", "guillotine": "General guillotine cuts"}


@dataclass(frozen=True)
class Blank:
    """A rectangle that is wanted, with its `length` along x unless it is turned."""

    name: str
    length: float
    width: float
    value: float

    def __post_init__(self) -> None:
        for name in ("length", "width"):
            size = limits.length(getattr(self, name), name, limits.PANEL, limits.SMALLEST_SIZE)
            object.__setattr__(self, name, size)
        object.__setattr__(self, "value", limits.price(self.value, "value"))


def rectangle(length: float, width: float) -> tuple[Point, ...]:
    """The outline of a plate with a corner at the origin."""
    length = limits.length(length, "the plate's length", limits.PANEL, limits.SMALLEST_SIZE)
    width = limits.length(width, "the plate's width", limits.PANEL, limits.SMALLEST_SIZE)
    return (0.0, 0.0), (length, 0.0), (length, width), (0.0, width)


@dataclass(frozen=True)
class Panel:
    """An outline to cut into `pieces`. General guillotine cuts need it to be a rectangle."""

    outline: tuple[Point, ...]
    pieces: tuple[Blank, ...]
    kerf: float = 0.0
    rotate: bool = True
    method: str = "parallel"

    def __post_init__(self) -> None:
        object.__setattr__(self, "outline", simple_polygon(self.outline))
        object.__setattr__(self, "pieces", tuple(self.pieces))
        object.__setattr__(self, "kerf", RULES["kerf"].checked("kerf", self.kerf))
        if len(self.pieces) > limits.PRODUCTS:
            raise InputError(
                f"{len(self.pieces):,} pieces are above the limit of {limits.PRODUCTS:,}"
            )
        if self.method not in PANEL_METHODS:
            raise InputError(f'method "{self.method}" is not one of {", ".join(PANEL_METHODS)}')
        if self.method == "guillotine" and not self.is_plate:
            raise InputError("general guillotine cuts need a rectangular plate")

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        xs, ys = zip(*self.outline, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def is_plate(self) -> bool:
        """Whether the outline is an upright rectangle."""
        left, bottom, right, top = self.bounds
        return set(self.outline) == {(x, y) for x in (left, right) for y in (bottom, top)}

    @property
    def area(self) -> float:
        """Square millimetres."""
        sides = zip(self.outline, (*self.outline[1:], self.outline[0]), strict=True)
        return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in sides)) / 2


class Placed(NamedTuple):
    """A blank with its lower left corner at `x`, `y`."""

    piece: Blank
    x: float
    y: float
    dx: float
    dy: float


@dataclass(frozen=True)
class Cutting:
    """How to cut a panel. `note` says if sizes had to be rounded up, or why nothing fits."""

    panel: Panel
    boards: tuple[Placed, ...]
    note: str = ""

    @property
    def value(self) -> float:
        """What the blanks fetch."""
        return round(sum(board.piece.value for board in self.boards), 9) + 0.0

    @property
    def recovery(self) -> float:
        """The share of the panel that is used, from 0 to 1."""
        return sum(board.dx * board.dy for board in self.boards) / self.panel.area

    @property
    def counts(self) -> Counter[Blank]:
        """How many of each blank there are."""
        return Counter(board.piece for board in self.boards)

    def to_dict(self) -> dict[str, Any]:
        """The cutting as plain data, ready for `json.dumps`."""
        keys = ("x_mm", "y_mm", "dx_mm", "dy_mm")
        boards = [
            {"product": piece.name, "value": piece.value, **dict(zip(keys, place, strict=True))}
            for piece, *place in self.boards
        ]
        note = {"note": self.note} if self.note else {}
        return {"format": FORMAT, "value": self.value, "boards": boards, **note}
