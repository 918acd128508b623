"""Choices that a user has made, and that the rest of a plan is fitted around."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError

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


class LogPin(NamedTuple):
    """A log that holds pinned boards. It keeps its place and its turn."""

    start: float
    end: float
    rotation: float
    boards: tuple[BoardPin, ...]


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
            sizes = [size for board in log.boards for size in board[1:]]
            for size in (log.start, log.end, log.rotation, *sizes):
                limits.length(size, "pin", limits.LENGTH, -limits.LENGTH)
            if len(log.boards) > MOST_BOARDS:
                raise InputError(f"a log can have at most {MOST_BOARDS} pinned boards")

    def __len__(self) -> int:
        return len(self.cuts) + len(self.uncut) + sum(len(log.boards) for log in self.logs)
