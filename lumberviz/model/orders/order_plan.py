"""The answer to an order: which log to saw to which pattern."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from lumberviz.model.log import Flitch, Log, tidy
from lumberviz.model.orders.order import Tick
from lumberviz.model.plan import FORMAT, Plan
from lumberviz.model.products import Product
from lumberviz.model.tree import Tree

#: For each flitch across a log, its thickness and those that it is resawn to.
Settings = tuple[tuple[float, tuple[float, ...]], ...]
# A flitch of more than three inches gives timbers, and each of their sizes is a setting.
_THICKEST_PLANK = 77.0


def is_resawn(flitch: Flitch) -> bool:
    """Whether it takes more than edging: as a cant, for timbers, or to another thickness."""
    if flitch.cant or flitch.shoulder is not None:
        return True
    return any(
        board.dx != board.product.thickness or not flitch.dx - 1e-3 < board.dx <= _THICKEST_PLANK
        for board in flitch.boards
        if board.product.kind != "slab"
    )


def settings(log: Log) -> Settings:
    """What the saw is set to. Logs that agree in this, either way round, share a pattern.

    Their lengths may differ, and so may the widths that their flitches are edged to.
    """
    pieces = []
    for flitch in log.flitches:
        boards = flitch.boards if is_resawn(flitch) else ()
        layers = sorted({(round(b.y, 3), round(b.dy, 3)) for b in boards})
        sizes = tuple(size for _, size in layers)
        pieces.append((round(flitch.dx, 3), min(sizes, sizes[::-1])))
    return min(tuple(pieces), tuple(pieces[::-1]))


class Sawing(NamedTuple):
    """`count` logs of the deck's `row`, which is `tree`, each to be cut as in `plan`."""

    tree: Tree
    count: int  # type: ignore[assignment]
    plan: Plan
    row: int

    def tick(self) -> Tick:
        """One of these logs, sawn as planned."""
        return Tick.of(self.tree.name, self.plan.logs)


class TickedLog(NamedTuple):
    """A log that is ticked off, at the place `at` among the job's ticks, and its `plan`.

    `row` is None, and so are `tree` and `plan`, if the deck no longer has it.
    """

    tick: Tick
    at: int
    tree: Tree | None
    plan: Plan | None
    row: int | None


class Unsawn(NamedTuple):
    """`count` logs of a row that stay on the deck."""

    tree: Tree
    count: int  # type: ignore[assignment]
    row: int


class Issued(NamedTuple):
    """The sheet of this `number`, for the row called `tree`."""

    tree: str
    number: int


class OrderLine(NamedTuple):
    """`made` pieces of a product, of which `sawn` come from logs that are ticked off.

    `value` counts them up to the product's `most`. `one_more` is what a further piece would take
    from the rest of the plan, in the plan's `measure`. It is None if no way to make one was found.
    """

    product: Product
    made: int
    missing: int
    sawn: int
    value: float
    one_more: float | None

    @property
    def surplus(self) -> int:
        """The pieces that earn nothing."""
        most = self.product.most
        return 0 if most is None else max(self.made - most, 0)


@dataclass(frozen=True)
class OrderPlan:
    """The logs still to saw, with a line for each product of the list, in its order.

    `value`, `wood` in cubic metres, and `cost` include the logs that are `sawn`. `cost` is None
    unless every log has one. `measure` is the one of those three that the goal is judged by, and
    no plan that misses no more pieces is better than `bound` in it. `skipped` are the trees
    that could not be used, each with the reason as its note. `notes` are for the user.
    """

    goal: str
    sawings: tuple[Sawing, ...]
    lines: tuple[OrderLine, ...] = field(repr=False)
    value: float
    wood: float
    cost: float | None
    measure: str
    bound: float
    final: bool = True
    sawn: tuple[TickedLog, ...] = ()
    unsawn: tuple[Unsawn, ...] = ()
    skipped: tuple[Tree, ...] = ()
    notes: tuple[str, ...] = ()
    #: No plan misses fewer pieces than this.
    least_missing: int = 0
    #: Patterns that have their numbers from an earlier plan, by their places here.
    inherited: tuple[Settings, ...] = field(default=(), repr=False)
    #: The sheets of the plans before this one, since the job was begun.
    issued: tuple[Issued, ...] = field(default=(), repr=False)

    def __repr__(self) -> str:
        return f"<Order worth {self.value:.2f}: {self.logs} logs, {self.missing} pieces missing>"

    @property
    def logs(self) -> int:
        """How many are still to saw."""
        return sum(sawing.count for sawing in self.sawings)

    @property
    def missing(self) -> int:
        """Pieces that are wanted and not made."""
        return sum(line.missing for line in self.lines)

    @property
    def gap(self) -> float:
        """The share by which it may fall short of the best, or 0 if that is only rounding."""
        reached: float = getattr(self, self.measure)
        apart = self.bound - reached if self.measure == "value" else reached - self.bound
        share = apart / (max(abs(self.bound), abs(reached)) or 1.0)
        return 0.0 if abs(share) <= 1e-6 else share

    @cached_property
    def numbered(self) -> tuple[Settings, ...]:
        """The inherited patterns, and then the others as they first come."""
        each = (settings(log) for sawing in self.sawings for log in sawing.plan.logs)
        return tuple(dict.fromkeys((*self.inherited, *each)))

    @cached_property
    def patterns(self) -> dict[Settings, int]:
        """The different patterns still to saw, with their numbers from 1."""
        used = {settings(log) for sawing in self.sawings for log in sawing.plan.logs}
        return {own: number for number, own in enumerate(self.numbered, 1) if own in used}

    @cached_property
    def cut_into(self) -> dict[str, list[tuple[tuple[Log, ...], int]]]:
        """By the name of each row: what its logs are cut into, sawn or not, and how many so."""
        rows: dict[str, list[tuple[tuple[Log, ...], int]]] = {}
        for sawing in self.sawings:
            rows.setdefault(sawing.tree.name, []).append((sawing.plan.logs, sawing.count))
        for done in self.sawn:
            rows.setdefault(done.tick.tree, []).append((done.tick.logs, 1))
        return rows

    def patterns_of(self, sawing: Sawing) -> list[int]:
        """The number of the pattern of each log that a sawing cuts its tree into."""
        return [self.patterns[settings(log)] for log in sawing.plan.logs]

    def to_dict(self) -> dict[str, Any]:
        """The plan as plain data, ready for `json.dumps`."""
        result: dict[str, Any] = {
            "format": FORMAT,
            "goal": self.goal,
            "value": self.value,
            "wood_m3": self.wood,
            "bound": self.bound,
            "measure": self.measure,
            "gap": tidy(self.gap),
            "final": self.final,
            "patterns": len(self.patterns),
            "sawings": [
                {
                    "log": sawing.tree.name,
                    "count": sawing.count,
                    "patterns": self.patterns_of(sawing),
                    "plan": sawing.plan.to_dict(),
                }
                for sawing in self.sawings
            ],
            "products": [
                {
                    "product": line.product.name,
                    "made": line.made,
                    "missing": line.missing,
                    "sawn": line.sawn,
                    "one_more": line.one_more,
                }
                for line in self.lines
            ],
            "unsawn": [{"log": left.tree.name, "count": left.count} for left in self.unsawn],
        }
        if self.cost is not None:
            result["cost"] = self.cost
        if self.missing:
            result["least_missing"] = self.least_missing
        if self.sawn:
            result["sawn"] = [sawn.tick.tree for sawn in self.sawn]
        if self.skipped:
            result["skipped"] = [{"log": tree.name, "note": tree.note} for tree in self.skipped]
        if self.notes:
            result["notes"] = list(self.notes)
        return result
