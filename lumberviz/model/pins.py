"""Choices that a user has made, and that the rest of a plan is fitted around."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Board, Log

# A cross-cut that is removed may not come back within this distance.
CLEARANCE = 150.0
MOST_BOARDS = 100


class BoardPin(NamedTuple):
    """A board of the product with this name and length, at its place in a log's saw frame."""

    product: str
    length: float
    x: float
    y: float
    dx: float
    dy: float

    @classmethod
    def of(cls, board: Board) -> BoardPin:
        """The pin that keeps a board where it is."""
        return cls(board.product.name, board.product.length, *board.rectangle)

    def holds(self, board: Board) -> bool:
        """Whether `board` is this one."""
        sizes = zip((self.x, self.y, self.dx, self.dy), board.rectangle, strict=True)
        return (self.product, self.length) == (board.product.name, board.product.length) and all(
            abs(own - other) < 0.51 for own, other in sizes
        )


class LogPin(NamedTuple):
    """A log that holds pinned boards. It keeps its place and its turn.

    `axis` has the x and y of each end of the saw line that they were pinned on, unless all are 0.
    """

    start: float
    end: float
    rotation: float
    boards: tuple[BoardPin, ...]
    axis: tuple[float, ...] = ()


@dataclass(frozen=True)
class Pins:
    """The stem is cross-cut at each of `cuts`, and nowhere near any of `uncut`."""

    cuts: tuple[float, ...] = ()
    uncut: tuple[float, ...] = ()
    logs: tuple[LogPin, ...] = ()

    def __post_init__(self) -> None:
        for name in ("cuts", "uncut"):
            heights = {
                limits.length(height, "pin", limits.LENGTH) for height in getattr(self, name)
            }
            object.__setattr__(self, name, tuple(sorted(heights)))
        object.__setattr__(self, "logs", tuple(sorted(log for log in self.logs if log.boards)))
        for log in self.logs:
            sizes = [size for b in log.boards for size in (b.length, b.x, b.y, b.dx, b.dy)]
            if len(log.axis) not in (0, 4):
                raise InputError("a pinned log's axis must be four numbers")
            for size in (log.start, log.end, log.rotation, *log.axis, *sizes):
                limits.length(size, "pin", limits.LENGTH, -limits.LENGTH)
            if len(log.boards) > MOST_BOARDS:
                raise InputError(f"a log can have at most {MOST_BOARDS} pinned boards")

    def __len__(self) -> int:
        return len(self.cuts) + len(self.uncut) + sum(len(log.boards) for log in self.logs)

    def boards_in(self, log: Log) -> list[Board]:
        """The boards of a log that are pinned."""
        pins = [board for pin in self.logs if pin.start == log.start for board in pin.boards]
        return [board for board in log.boards if any(pin.holds(board) for pin in pins)]

    def with_boards(self, log: Log, boards: Iterable[Board]) -> Pins:
        """These pins, with exactly `boards` pinned in a log."""
        others = [pin for pin in self.logs if pin.end <= log.start or pin.start >= log.end]
        axis, pinned = (*log.axis_start, *log.axis_end), tuple(map(BoardPin.of, boards))
        own = LogPin(log.start, log.end, log.rotation, pinned, axis if any(axis) else ())
        return replace(self, logs=(*others, own))

    def with_cut(self, height: float, instead_of: float | None = None) -> Pins:
        """These pins and a cut, which overrules the pins that it contradicts."""
        return Pins(
            (*(cut for cut in self.cuts if cut != instead_of), height),
            tuple(other for other in self.uncut if abs(other - height) >= CLEARANCE),
            tuple(log for log in self.logs if not log.start < height < log.end),
        )

    def without_cut(self, height: float) -> Pins:
        """These pins, with no cut near `height`."""
        return Pins(
            tuple(cut for cut in self.cuts if abs(cut - height) >= CLEARANCE),
            (*self.uncut, height),
            tuple(
                log
                for log in self.logs
                if min(abs(log.start - height), abs(log.end - height)) >= CLEARANCE
            ),
        )


NO_PINS = Pins()
