"""A sawyer's own pattern: saw lines and boards in the saw frame, for any log.

`pattern_text.py` reads and writes one as text, and `laying.py` lays one on a log.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.fit import Rectangle
from lumberviz.model.pins import BoardPin
from lumberviz.model.plan import Flitch, Log

UNNAMED = "My pattern"


class Layer(NamedTuple):
    """A piece sawn from a cant, from `y` to `y + dy`. It is edged into what pays most."""

    y: float
    dy: float


class Strip(NamedTuple):
    """The wood between two saw lines, from `x` to `x + dx`: a flitch, or a `cant`.

    `boards` are those that the user placed. If it is `edged`, the room that they leave gives
    whatever pays most, and so do a cant's `layers`. `shoulder` is as in a `Flitch`.
    """

    x: float
    dx: float
    boards: tuple[BoardPin, ...] = ()
    edged: bool = False
    cant: bool = False
    layers: tuple[Layer, ...] = ()
    shoulder: float | None = None

    @classmethod
    def of(cls, flitch: Flitch) -> Strip:
        """A flitch, with every board placed where it lies."""
        boards = tuple(map(BoardPin.of, flitch.boards))
        return cls(flitch.x, flitch.dx, boards, cant=flitch.cant, shoulder=flitch.shoulder)

    def moved(self, across: float, up: float) -> Strip:
        """This strip with all that is in it, in another place."""
        if not across and not up:
            return self
        return self._replace(
            x=round(self.x + across, 7),
            boards=tuple(
                b._replace(x=round(b.x + across, 7), y=round(b.y + up, 7)) for b in self.boards
            ),
            layers=tuple(Layer(round(y + up, 7), dy) for y, dy in self.layers),
            shoulder=None if self.shoulder is None else round(self.shoulder + up, 7),
        )


@dataclass(frozen=True)
class OwnPattern:
    """Strips in any order, all moved by `offset` from the saw line. With none, the log is empty.

    It need not be sawable: laying it on a log finds its faults.
    """

    name: str = UNNAMED
    strips: tuple[Strip, ...] = ()
    offset: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a pattern needs a name", field="name")
        if len(self.name) > limits.PATTERN_NAME:
            raise InputError(
                f"a pattern's name has at most {limits.PATTERN_NAME} characters", field="name"
            )
        across, up = self.offset
        object.__setattr__(self, "offset", (across, up))
        object.__setattr__(self, "strips", tuple(self.strips))
        refuse_too_many_pieces(sum(1 + len(s.boards) + len(s.layers) for s in self.strips))
        places, sizes = [across, up], []
        for strip in self.strips:
            if strip.layers and not strip.cant:
                raise InputError("only a cant is sawn into layers")
            places += [strip.x, *(layer.y for layer in strip.layers)]
            sizes += [layer.dy for layer in strip.layers]
            if strip.shoulder is None:
                sizes.append(strip.dx)
            else:
                places.append(strip.shoulder)
                limits.length(strip.dx, "size", limits.DIAMETER)
            for board in strip.boards:
                limits.length(board.length, "length", limits.LENGTH)
                places += [board.x, board.y]
                sizes += [board.dx, board.dy]
        for place in places:
            limits.length(place, "place", limits.OFFSET, -limits.OFFSET)
        for size in sizes:
            limits.length(size, "size", limits.DIAMETER, limits.SMALLEST_SIZE)

    @classmethod
    def of(cls, log: Log, name: str = UNNAMED) -> OwnPattern:
        """The pattern that a log is sawn to, with every board placed."""
        return cls(name, tuple(map(Strip.of, log.flitches)))

    @property
    def in_place(self) -> tuple[Strip, ...]:
        """The strips where the offset puts them."""
        return tuple(strip.moved(*self.offset) for strip in self.strips)


class Fault(NamedTuple):
    """Why something cannot be sawn, and where in the saw frame, with the pattern's offset.

    `strip` counts the pattern's strips, and `board` that strip's placed boards, if one is at fault.
    """

    place: Rectangle
    reason: str
    strip: int
    board: int | None = None


def refuse_too_many_pieces(count: int) -> None:
    """Refuse a pattern of this many flitches, layers and boards, if that is above the limit."""
    if count > limits.PATTERN_PIECES:
        raise InputError(
            f"a pattern of {count:,} pieces is above the limit of {limits.PATTERN_PIECES:,}"
        )


def named_patterns(patterns: Iterable[OwnPattern]) -> tuple[OwnPattern, ...]:
    """`patterns` as a tuple that is within the limit, and has no name twice."""
    kept = tuple(patterns)
    if len(kept) > limits.PATTERNS:
        raise InputError(f"{len(kept):,} patterns are above the limit of {limits.PATTERNS:,}")
    names = [pattern.name for pattern in kept]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f'there is already a pattern called "{twice}"', field="name")
    return kept
