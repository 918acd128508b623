"""What the Order view and the Results pane say of an order."""

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.ticking import lot_title
from lumberviz.gui.views.view import Summary, Totals
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model.orders.in_hand import sheet_number
from lumberviz.model.orders.lots import Lot
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.order_tally import stacks
from lumberviz.model.products import Product
from lumberviz.model.units import Units, counted
from lumberviz.reports import orders
from lumberviz.reports.summaries import rules_line

_HEADING = "The order"
_NAMED = 8


def troubles(workspace: Workspace) -> list[str]:
    """What is missing and why, and what else the plan has to say."""
    ordering, plan = workspace.ordering, workspace.ordering.plan
    if plan is None:
        return []
    hopeful = ordering.busy and not plan.final
    short = [] if hopeful else orders.shortfall_lines(plan, workspace.units)
    return [*short, *map(sentence, plan.notes)]


def _named(lot: Lot) -> str:
    return lot_title(lot)[:40] + f" ×{lot.logs:,}" * (lot.logs > 1)


def _sheet(order: OrderPlan, lot: Lot) -> list[str]:
    """The sheet that a lot is still to be sawn from, to hold against the printed one."""
    if lot.ticks or not lot.plan:
        return []
    tree = next(sawing.tree for sawing in order.sawings if sawing.row == lot.row)
    return [f"sheet {sheet_number(order, tree, lot.plan)}"]


def about_lot(order: OrderPlan | None, lot: Lot | None, lit: Product | None) -> str:
    """The line under the pile."""
    if order is None or lot is None:
        return " "
    if not lot.plan:
        return f"{_named(lot)} · left unsawn"
    tick = lot.gives
    words = [_named(lot), *["sawn"] * bool(lot.ticks), *["corrected"] * tick.corrected]
    words += _sheet(order, lot)
    each = " each" * (lot.logs > 1)
    if lit:
        return " · ".join([*words, f"{tick.pieces(lit):,} of {lit.name[:40]}{each}"])
    return " · ".join([*words, counted(sum(n for _, n in tick.gave), "piece") + each])


def lot_tip(units: Units, order: OrderPlan | None, lot: Lot) -> str:
    """A lot's size, and what one of its logs gives."""
    stem, gave = lot.stem, lot.gives.gave
    top = units.diameter(float(stem.at([stem.end]).mean_diameters[0]))
    lines = [about_lot(order, lot, None), f"Top Ø {top} · {units.length(stem.length)}"]
    lines += [f"{pieces:,} of {product.name}" for product, pieces in gave[:_NAMED]]
    lines += [f"and {counted(len(gave) - _NAMED, 'more product')}"] * (len(gave) > _NAMED)
    return "\n".join(lines + ["Click to open it, or right-click."] * bool(lot.plan))


def _state(workspace: Workspace) -> str:
    ordering = workspace.ordering
    if ordering.error:
        return "No plan"
    if not (ordering.plan and ordering.current):
        return "Planning…" if ordering.busy else "Stopped before it was planned"
    gap = orders.about_gap(ordering.plan, workspace.units)
    return gap if ordering.ready else f"{gap} {'Still refining…' if ordering.busy else 'Stopped.'}"


def order_totals(workspace: Workspace) -> Totals:
    """The whole job's value, wood and tally."""
    ordering, units = workspace.ordering, workspace.units
    if (plan := ordering.plan) is None:
        return Totals(_HEADING, None, _state(workspace))
    values = {line.product: line.value for line in plan.lines}
    piles = [stack for stack in stacks(plan) if stack.widths]
    piles.sort(key=lambda stack: -values.get(stack.product, 0))
    feet, volume = sum(s.board_feet for s in piles), sum(s.volume for s in piles)
    tally = [["Product", "No.", "Value", "Length", "Board feet" if units.imperial else "Volume"]]
    for stack in piles:
        amount = f"{stack.board_feet:,.0f} bd ft" if units.imperial else units.volume(stack.volume)
        cells = f"{stack.widths.total():,}", units.money(values.get(stack.product, 0))
        tally.append([stack.product.name, *cells, units.length(stack.product.length), amount])
    wood = [("Logs used", units.volume(plan.wood)), ("Lumber", units.volume(volume))]
    wood += [("Recovery", f"{volume / (plan.wood or 1):.1%}"), ("Board feet sawn", f"{feet:,.0f}")]
    figures = orders.about_order(plan, units, prices=False).split(" · ")
    if plan.cost is not None:
        margin = units.money(plan.value - plan.cost)
        figures += [f"Logs cost {units.money(plan.cost)}", f"Margin {margin}"]
    verdict, money = orders.verdict(plan), units.money(plan.value)
    rules = [rules_line(own.plan, units) for own in plan.sawings[:1]]
    summary = Summary(
        value=f"{feet:,.0f} bd ft" if units.imperial else money,
        money=money * units.imperial,
        alarm=(verdict + " so far" * (not plan.final)) * bool(plan.missing),
        figures="\n".join([verdict] * (not plan.missing) + figures),
        rules="".join(rules),
        tally=tally,
        products=[stack.product for stack in piles],
        wood=wood,
        current=ordering.current,
        final=ordering.ready,
    )
    return Totals(_HEADING, None, _state(workspace), summary)
