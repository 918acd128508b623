"""The deck of an order, as lots of logs that fare alike."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from lumberviz.model.orders.order import Tick
from lumberviz.model.orders.order_plan import OrderPlan, TickedLog
from lumberviz.model.plan import Plan
from lumberviz.model.stem import Stem


class Lot(NamedTuple):
    """So many logs or stems of the deck's `row`. Without a `plan` they are left unsawn.

    Those that are ticked off have their places among the job's `ticks`, and each is like `tick`.
    """

    name: str
    row: int
    stem: Stem
    logs: int
    plan: Plan | None
    ticks: tuple[int, ...] = ()
    tick: Tick | None = None

    @property
    def gives(self) -> Tick:
        """What one of them gave, or is to give."""
        return self.tick or Tick.of(self.name, self.plan.logs if self.plan else ())


def _ordered(plan: Plan) -> Plan:
    return replace(plan, ordered=True)


def lots_of(order: OrderPlan) -> list[Lot]:
    """Row by row: those to saw, those that are sawn, and those that are left."""
    lots = [Lot(s.tree.name, s.row, s.plan.stem, s.count, _ordered(s.plan)) for s in order.sawings]
    alike: dict[object, list[TickedLog]] = defaultdict(list)
    for sawn in order.sawn:
        alike[sawn.row, sawn.tick].append(sawn)
    for group in alike.values():
        tick, _, _, plan, row = group[0]
        if plan and row is not None:
            ticks = tuple(sawn.at for sawn in group)
            lots.append(Lot(tick.tree, row, plan.stem, len(group), _ordered(plan), ticks, tick))
    lots += [
        Lot(u.tree.name, u.row, u.tree.stem, u.count, None) for u in order.unsawn if u.tree.stem
    ]
    return sorted(lots, key=lambda lot: lot.row)
