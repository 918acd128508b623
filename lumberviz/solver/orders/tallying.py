"""What a choice of columns comes to, and the plan that it stands for."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lumberviz.model.log import tidy
from lumberviz.model.orders.order_plan import OrderLine, OrderPlan, Sawing, Unsawn
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Pool
from lumberviz.solver.orders.master import Choice
from lumberviz.solver.planner import plan_of


class Tally(NamedTuple):
    """The pieces `made` and the value `earned` of each product, and the logs `used` of each kind.

    `value` and those two include the logs that are ticked off, and `used` and `outlay` do not.
    `pieces` counts them by product and value, and they would bring `if_all_sold`.
    """

    made: Floats
    earned: Floats
    used: Floats
    missing: int
    outlay: float
    value: float
    pieces: Mapping[tuple[int, float], int]
    if_all_sold: float

    def beats(self, other: Tally, saving: bool, slack: float = 0.0) -> bool:
        """Whether it misses less, or else lays out less if `saving`, or else earns more.

        It has to earn more by over `slack`.
        """
        if self.missing != other.missing:
            return self.missing < other.missing
        if saving and abs(self.outlay - other.outlay) > 1e-9 * other.outlay:
            return self.outlay < other.outlay
        return self.value > other.value + slack + 1e-9 * abs(other.value)


def tally(pool: Pool, choice: Mapping[int, int], besides: Tally | None = None) -> Tally:
    """What these logs give, `besides` those of another tally. A count under zero takes some off."""
    deck = pool.deck
    if besides is None:
        used, gross, pieces = np.zeros(len(deck.kinds)), deck.sawn_value, dict(deck.pieces)
    else:
        used, gross, pieces = besides.used.copy(), besides.if_all_sold, dict(besides.pieces)
    for number, logs in choice.items():
        column = pool.columns[number]
        used[column.kind] += logs
        gross += logs * column.value
        for piece, count in column.cutting.pieces.items():
            pieces[piece] = pieces.get(piece, 0) + logs * count
    made, earned, most = [0.0] * len(deck.most), [0.0] * len(deck.most), deck.most.tolist()
    value = gross
    for (at, each), count in sorted(pieces.items(), reverse=True):
        sold = min(count, max(most[at] - made[at], 0))
        made[at] += count
        earned[at] += sold * each
        value -= (count - sold) * each
    missing, outlay = int(np.maximum(deck.wanted - made, 0).sum()), float(used @ deck.outlays)
    return Tally(np.array(made), np.array(earned), used, missing, outlay, value, pieces, gross)


def order_plan(
    pool: Pool,
    choice: Choice,
    bound: float,
    ceilings: Floats,
    quotes: Sequence[float | None],
    kept: Mapping[tuple[int, int], int],
) -> OrderPlan:
    """The plan. No log of a kind is worth more than its one of `ceilings`, at the list's prices.

    As far as it can, each row keeps the logs that `kept` gives it, by row and column.
    """
    deck, total = pool.deck, tally(pool, choice)
    left = {row: count for kind in deck.kinds for row, count in kind.rows.items()}
    unplaced, placed = choice.copy(), Counter[tuple[int, int]]()

    def place(row: int, number: int, most: int) -> None:
        if count := min(most, left[row], unplaced[number]):
            placed[row, number] += count
            left[row] -= count
            unplaced[number] -= count

    for (row, number), count in kept.items():
        place(row, number, count)
    for number, count in choice.most_common():
        for row in deck.kinds[pool.columns[number].kind].rows:
            place(row, number, count)
    sawings = []
    for (row, number), count in sorted(placed.items(), key=lambda p: (p[0][0], -p[1], p[0][1])):
        tree, (kind, cutting, _) = deck.trees[row], pool.columns[number]
        empty = replace(deck.kinds[kind].empty, stem=tree.sound_stem())
        sawings.append(Sawing(tree, count, plan_of(empty, cutting.logs, ceilings[kind]), row))
    sawn = [
        done._replace(plan=replace(done.plan, bound=ceilings[deck.kind_of[done.row]]))
        if done.plan and done.row is not None
        else done
        for done in deck.sawn
    ]
    lines = []
    for at, product in enumerate(deck.products):
        made, missing = int(total.made[at]), int(max(deck.wanted[at] - total.made[at], 0))
        quote = None if missing else quotes[at]
        earned = tidy(float(total.earned[at]))
        lines.append(OrderLine(product, made, missing, int(deck.given[at]), earned, quote))
    used = total.used + deck.sawn_logs
    plan = OrderPlan(
        deck.job.goal,
        tuple(sawings),
        tuple(lines),
        tidy(float(total.value)),
        tidy(float(used @ deck.volumes)),
        tidy(float(used @ deck.costs)) if deck.costed else None,
        deck.measure,
        tidy(float(bound)),
        sawn=tuple(sawn),
        unsawn=tuple(Unsawn(deck.trees[row], n, row) for row, n in sorted(left.items()) if n),
        skipped=tuple(deck.skipped),
        notes=tuple(dict.fromkeys(deck.notes)),
    )
    reached = getattr(plan, plan.measure)
    only_rounding = math.isclose(reached, plan.bound, rel_tol=1e-8)
    return replace(plan, bound=reached) if only_rounding else plan
