"""In words: what a mill's limits cost, and why wood was left. Nothing where they cost nothing."""

from lumberviz.model.limit_costs import Cost, Costs
from lumberviz.model.plan import Plan
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units

NO_COST = "Lifting the mill's limits was found to gain nothing."
_LEAST = 0.005
_TOO = {"max_log": "too thick", "min_top": "too thin"}


def amount(cost: Cost, units: Units) -> str:
    """`about €12.00`."""
    return "about " * (not cost.proved) + units.money(cost.cost)


def cost_rows(rules: Rules, costs: Costs, units: Units) -> list[tuple[str, str]]:
    """The limits that cost something, the dearest first, and then all of them if that is more."""
    dear = sorted((own for own in costs.each if own[1].cost >= _LEAST), key=lambda x: -x[1].cost)
    rows = [(rules.worded(name, units).capitalize(), amount(own, units)) for name, own in dear]
    if costs.together.cost >= (dear[0][1].cost if dear else 0) + _LEAST:
        rows.append(("All the limits together", amount(costs.together, units)))
    return rows


def dearest(costs: Costs) -> Cost:
    """The most that lifting limits was found to gain."""
    return max([costs.together, *(cost for _, cost in costs.each)])


def headline(costs: Costs, units: Units) -> str:
    """That in a sentence."""
    most = dearest(costs)
    return f"The mill's limits cost {amount(most, units)}." * (most.cost >= _LEAST)


def how_found(costs: Costs) -> str:
    """What the amounts mean."""
    rough = any(
        not cost.proved and cost.cost >= _LEAST for _, cost in (*costs.each, ("", costs.together))
    )
    return "Each is what the plan gains without that limit." + rough * (
        " “About” compares plans that are not both proved the best."
    )


def cost_lines(rules: Rules, costs: Costs, units: Units, whom: str = "") -> list[str]:
    """A heading, and a line for each cost. `whom` names the logs, where it is a sum over many."""
    lines = [f"  {limit}: {cost}" for limit, cost in cost_rows(rules, costs, units)]
    heading = f"What the mill's limits cost {whom}".strip()
    return [f"{heading}:", *lines, how_found(costs)] * bool(lines)


def cost_sentences(rules: Rules, costs: Costs, units: Units) -> list[str]:
    """One for each cost."""
    return [f"{limit}: {cost}." for limit, cost in cost_rows(rules, costs, units)]


def in_a_line(plan: Plan, costs: Costs, units: Units) -> str:
    """Why wood is left, and then each cost."""
    return " ".join([*left_lines(plan, costs, units), *cost_sentences(plan.rules, costs, units)])


def left_lines(plan: Plan, costs: Costs, units: Units) -> list[str]:
    """A sentence for each stretch that is left. A plan with no logs has its own note."""
    lines = []
    for start, end, names in costs.left if plan.logs else ():
        low, high = (units.length(z - plan.stem.start) for z in (start, end))
        sized = set(names) <= set(_TOO)
        why = " or ".join(map(_TOO.__getitem__, names)) if sized else "beyond this mill"
        limits = ", ".join(plan.rules.worded(name, units) for name in names)
        lines.append(f"{low} to {high} is left: {why} ({limits}).")
    return lines
