"""The plan that a sawyer is working to, in a form that outlasts the program."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from typing import NamedTuple

from lumberviz.model.log import Log
from lumberviz.model.orders.order import Tick
from lumberviz.model.orders.order_plan import Issued, OrderPlan, Settings
from lumberviz.model.plan import Plan
from lumberviz.model.products import FIT_FIELDS, Product
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree

SEAL_DIGITS = 16
SHEET_NUMBERS = range(1000, 10_000)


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
    """An order's sheets, and its `patterns` by their numbers. A `saved` one came from a file.

    `issued` are the sheets that may have been printed: its own, and any since the job was begun.
    """

    sheets: tuple[Sheet, ...]
    patterns: tuple[Settings, ...]
    saved: bool = False
    issued: tuple[Issued, ...] = ()

    @classmethod
    def of(cls, plan: OrderPlan) -> PlanInHand:
        """What is to be kept of a plan."""
        sawn, sheets, issued = _sawn(done.tick for done in plan.sawn), [], [*plan.issued]
        for tree, count, own, _ in plan.sawings:
            done = sawn.pop(geometry(tree.name, own.logs), 0)
            sealed = seal(tree, own.rules, own.logs)
            sheets.append(Sheet(tree.name, count, done, own.logs, sealed))
            issued.append(Issued(tree.name, _number(plan, tree.name, own.logs, sealed)))
        for tick, _, old, cut, _ in plan.sawn:
            if sawn.pop(geometry(tick.tree, tick.logs), 0) and old and cut:
                issued.append(Issued(tick.tree, sheet_number(plan, old, cut)))
        return cls(tuple(sheets), plan.numbered, issued=tuple(dict.fromkeys(issued)))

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


def sheet_number(order: OrderPlan, tree: Tree, plan: Plan) -> int:
    """That of the sheet by which an order saws a tree as in `plan`.

    It comes from the cuts, and from how many logs are cut so, sawn or not. So a tick leaves it as
    it is, and a sheet that says anything else has another, all but once in 9,000 times.
    """
    return _number(order, tree.name, plan.logs, seal(tree, plan.rules, plan.logs))


def _number(order: OrderPlan, name: str, logs: Iterable[Log], sealed: str) -> int:
    alike = geometry(name, logs)
    count = sum(n for cut, n in order.cut_into[name] if geometry(name, cut) == alike)
    digest = hashlib.sha256(ascii((name, count, sealed)).encode())
    return SHEET_NUMBERS[int(digest.hexdigest(), 16) % len(SHEET_NUMBERS)]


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
    text = _spelt((stem, tree.pins, rules.unpriced().changed(), cuts))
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
