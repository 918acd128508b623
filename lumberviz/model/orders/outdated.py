"""Which sheets a sawyer may still hold, though the job has been planned again."""

from dataclasses import replace

from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.order_plan import OrderPlan

_NAMED = 12


def with_outdated(plan: OrderPlan, earlier: PlanInHand | None) -> OrderPlan:
    """A begun job's plan, with a note of the earlier sheets that it has given up.

    A sheet stays in the note for as long as its row has a log on the deck.
    """
    if not (earlier and plan.sawn):
        return plan
    on_deck = {own.tree.name for own in plan.sawings} | {own.tree.name for own in plan.unsawn}
    good = set(PlanInHand.of(replace(plan, issued=())).issued)
    stale = [sheet for sheet in earlier.issued if sheet.tree in on_deck and sheet not in good]
    plan = replace(plan, issued=earlier.issued)
    if not stale:
        return plan
    named = [f"{number} for {tree}" for tree, number in stale[:_NAMED]]
    named += [f"and {len(stale) - _NAMED:,} more"] * (len(stale) > _NAMED)
    which = "these sheets" if len(stale) > 1 else "this sheet"
    note = f"The job was planned again. Do not saw from {which}: {', '.join(named)}."
    return replace(plan, notes=(note, *plan.notes))
