"""The plan that a sawyer is working to, in a form that outlasts the program."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from typing import NamedTuple

from lumberviz.model.log import Log
from lumberviz.model.orders.order import Tick
from lumberviz.model.orders.order_plan import OrderPlan, Settings
from lumberviz.model.products import FIT_FIELDS, Product
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree

SEAL_DIGITS = 16


class Sheet(NamedTuple):
    """`left` logs of the row called `tree` are to be cut into `logs`, and `sawn` already were.

    `seal` is that of the tree and the rules for which they were planned.
    """

    tree: str
    left: int
    sawn: int
    logs: tuple[Log, ...]
    seal: str


@dataclass(frozen=True)
class PlanInHand:
    """An order's sheets, and its `patterns` by their numbers. A `saved` one came from a file."""

    sheets: tuple[Sheet, ...]
    patterns: tuple[Settings, ...]
    saved: bool = False

    @classmethod
    def of(cls, plan: OrderPlan) -> PlanInHand:
        """What is to be kept of a plan."""
        sawn, sheets = _sawn(done.tick for done in plan.sawn), []
        for tree, count, own, _ in plan.sawings:
            done = sawn.pop(geometry(tree.name, own.logs), 0)
            sheets.append(Sheet(tree.name, count, done, own.logs, seal(tree, own.rules, own.logs)))
        return cls(tuple(sheets), plan.numbered)

    def after(self, ticks: Iterable[Tick]) -> list[Sheet]:
        """The sheets that still have logs left, once these are all the job's ticks."""
        sawn, sheets = _sawn(ticks), []
        for sheet in self.sheets:
            key, logs = geometry(sheet.tree, sheet.logs), sheet.left + sheet.sawn
            done = min(sawn[key], logs)
            sawn[key] -= done
            if done < logs:
                sheets.append(sheet._replace(left=logs - done, sawn=done))
        return sheets


def geometry(name: str, logs: Iterable[Log]) -> Hashable:
    """Equal for the logs of one row that are cut alike."""
    return name, tuple((b.product.name, b.start, b.rectangle) for log in logs for b in log.boards)


def _sawn(ticks: Iterable[Tick]) -> Counter[Hashable]:
    return Counter(geometry(tick.tree, tick.logs) for tick in ticks)


def seal(tree: Tree, rules: Rules, logs: Iterable[Log]) -> str:
    """A digest of some patterns, and of all that made them sawable. Prices are no part of it."""
    stem = replace(tree.sound_stem(), name="", photo=None)
    cuts = [
        (
            (log.start, log.end, log.axis_start, log.axis_end, log.rotation),
            [(f.x, f.dx, f.cant, f.shoulder, len(f.boards)) for f in log.flitches],
            [(b.product, b.start, b.end, b.rectangle) for b in log.boards],
        )
        for log in logs
    ]
    text = _spelt((stem, tree.pins, rules.changed(), cuts))
    return hashlib.sha256(text.encode()).hexdigest()[:SEAL_DIGITS]


def _spelt(value: object) -> str:
    """The same text before and after saving, and when a class gains a field with a default."""
    if isinstance(value, int | float):
        return f"{round(value, 6) + 0.0:.6f}"
    if isinstance(value, tuple | list):
        return f"[{','.join(map(_spelt, value))}]"
    if isinstance(value, Mapping):
        return _spelt(sorted(value.items()))
    if is_dataclass(value):
        own = FIT_FIELDS if isinstance(value, Product) else fields(value)
        pairs = ((item, getattr(value, item.name)) for item in own)
        return _spelt({f.name: v for f, v in pairs if f.default is MISSING or v != f.default})
    return ascii(value)
