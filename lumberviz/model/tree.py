"""One tree of a file, or one row of a table of logs."""

from __future__ import annotations

from dataclasses import dataclass, field

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.pins import Pins
from lumberviz.model.stem import Stem


@dataclass(frozen=True)
class Tree:
    """One tree of a file. If it could not be read it has no `stem`, and `note` says why.

    `bark` is the file's own bark function: a thickness, and a percentage of the diameter.
    A row of a table of logs stands for `count` alike, each bought for `cost`.
    """

    name: str
    stem: Stem | None
    note: str = ""
    bark: tuple[float, float] | None = None
    pins: Pins = field(default_factory=Pins)
    count: int = 1
    cost: float | None = None

    def __post_init__(self) -> None:
        count = limits.number(self.count, "count")
        if not (count.is_integer() and 1 <= count <= limits.COUNT):
            raise InputError(
                f"count {count:g} is not a whole number from 1 to {limits.COUNT:,}", field="count"
            )
        object.__setattr__(self, "count", int(count))
        if self.cost is not None:
            object.__setattr__(self, "cost", limits.price(self.cost, "cost"))

    def sound_stem(self) -> Stem:
        """The stem, or the error that it was read with."""
        if self.stem is None:
            raise InputError(self.note)
        return self.stem
