"""An order to fill from a deck of logs, as far as it has been sawn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.log import Log
from lumberviz.model.plan import tally
from lumberviz.model.products import Product

GOALS = {"value": "Earn most", "wood": "Use least wood"}


def whole(value: object, field: str, least: int) -> int:
    """A count that is within its limits."""
    count = limits.number(value, field)
    if not (count.is_integer() and least <= count <= limits.COUNT):
        raise InputError(
            f"{field} {count:g} is not a whole number from {least} to {limits.COUNT:,}", field=field
        )
    return int(count)


class Given(NamedTuple):
    """So many pieces of a product."""

    product: Product
    pieces: int


@dataclass(frozen=True)
class Tick:
    """One log of the row called `tree`, which was cut into `logs`, and really `gave` these."""

    tree: str
    logs: tuple[Log, ...]
    gave: tuple[Given, ...]

    def __post_init__(self) -> None:
        gave = (Given(product, whole(pieces, "pieces", 0)) for product, pieces in self.gave)
        object.__setattr__(self, "gave", tuple(given for given in gave if given.pieces))
        object.__setattr__(self, "logs", tuple(self.logs))

    @classmethod
    def of(cls, tree: str, logs: Iterable[Log]) -> Tick:
        """A log that gave what was planned."""
        logs = tuple(logs)
        lines = tally(board for log in logs for board in log.boards)
        return cls(tree, logs, tuple(Given(line.product, line.pieces) for line in lines))

    @property
    def corrected(self) -> bool:
        """Whether it gave anything but what was planned."""
        planned = Tick.of(self.tree, self.logs).gave
        return {(p.identity, n) for p, n in planned} != {(p.identity, n) for p, n in self.gave}

    def pieces(self, product: Product) -> int:
        """How many it gave of a product, whatever that now sells for."""
        return sum(n for given, n in self.gave if given.identity == product.identity)

    def with_pieces(self, product: Product, pieces: int) -> Tick:
        """This log, corrected to so many of a product."""
        others = [given for given in self.gave if given.product.identity != product.identity]
        return replace(self, gave=(*others, Given(product, pieces)))


@dataclass(frozen=True)
class Job:
    """`goal` is a key of `GOALS`. The logs still to saw take at most `patterns` different ones."""

    goal: str = "value"
    patterns: int | None = None
    ticks: tuple[Tick, ...] = ()

    def __post_init__(self) -> None:
        if self.goal not in list(GOALS):
            raise InputError(f'goal "{self.goal}" is not one of {", ".join(GOALS)}', field="goal")
        if self.patterns is not None:
            object.__setattr__(self, "patterns", whole(self.patterns, "patterns", 1))
        object.__setattr__(self, "ticks", tuple(self.ticks))

    def with_tick(self, tick: Tick, instead_of: int | None = None) -> Job:
        """This job with one more log sawn, or with the tick at that place corrected."""
        at = len(self.ticks) if instead_of is None else instead_of
        return replace(self, ticks=(*self.ticks[:at], tick, *self.ticks[at + 1 :]))

    def without_tick(self, at: int) -> Job:
        """This job with that log back on the deck."""
        return replace(self, ticks=(*self.ticks[:at], *self.ticks[at + 1 :]))


def place_in(products: Sequence[Product], product: Product) -> int | None:
    """Where a product that was sawn stands in a list, in which it may since have been edited.

    It is the same one, or else the only one of its name, or else the only one of its sizes.
    """
    for same in (
        lambda other: other == product,
        lambda other: other.identity == product.identity,
    ):
        if found := [at for at, other in enumerate(products) if same(other)]:
            return found[0]
    for same in (
        lambda other: other.name == product.name,
        lambda other: other.identity[1:] == product.identity[1:],
    ):
        if len(found := [at for at, other in enumerate(products) if same(other)]) == 1:
            return found[0]
    return None
