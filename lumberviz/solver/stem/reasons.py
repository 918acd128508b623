"""Why a stem gives no logs."""

from __future__ import annotations

import math
from collections.abc import Callable

from lumberviz.model import limits
from lumberviz.model.demands import lacking_a_cant
from lumberviz.model.mills import lifted
from lumberviz.model.plan import Plan
from lumberviz.model.rules import LIMITS, RULES, Rules
from lumberviz.model.species import listed, species_of
from lumberviz.model.units import counted


def why_nothing(plan: Plan, gives_logs: Callable[[Rules], bool]) -> str:
    """The first cause that is enough to leave a plan empty. `gives_logs` tries other rules."""
    rules, wood, sold = plan.rules, plan.wood, plan.sold
    if not sold and plan.stem.species and (names := species_of(plan.products)):
        return (
            f'No product with a price is of this stem\'s species, "{plan.stem.species}". '
            f"The price list has {listed(names)}."
        )
    if not sold:
        return "No product is switched on with a price above zero."
    if all(product.place == "centre" for product in sold) and (reason := lacking_a_cant(plan)):
        return reason
    stretches = wood.sound_stretches()
    if not stretches:
        return "The whole stem is marked as cull."
    shortest = min(product.length for product in sold) + rules.trim
    longest = max(end - start for start, end in stretches)
    if shortest > longest + 1e-6:
        return (
            f"The shortest product needs a log of {limits.worded(shortest)}, and the longest sound "
            f"stretch of this stem is {limits.worded(longest)}."
        )
    # Real stems are at most a few hundred diameters long.
    doubt = " Is the unit of its diameters right?" if wood.length > 400 * wood.widest > 0 else ""
    smallest = min(sold, key=lambda product: math.hypot(product.thickness, product.width))
    needed = math.hypot(smallest.thickness, smallest.width)
    if needed > wood.widest:
        return (
            f'The smallest product, "{smallest.name}", needs a diameter of '
            f"{limits.worded(round(needed))}, and "
            f"this stem is at most {limits.worded(round(wood.widest, 1))} thick.{doubt}"
        )
    if blamed := _limits_to_blame(rules, gives_logs):
        named = (_worded(name, getattr(rules, name)) for name in blamed)
        return f"This mill can saw nothing from this stem, because of {', and '.join(named)}."
    if rules.roundwood or rules.chips or rules.cut_cost:
        return (
            "No board that fits this stem pays more than its cuts cost and its wood fetches unsawn."
        )
    return "No product fits: the stem is nowhere thick enough for long enough, under these rules."


def _limits_to_blame(rules: Rules, gives_logs: Callable[[Rules], bool]) -> list[str]:
    """Limits that have to be lifted for any log to be sawn, with none to spare."""
    blamed = [name for name in LIMITS if getattr(rules, name) is not None]
    if not blamed or not gives_logs(lifted(rules, *blamed)):
        return []
    for name in blamed[::-1]:
        others = [other for other in blamed if other != name]
        if others and gives_logs(lifted(rules, *others)):
            blamed = others
    return blamed


def _worded(name: str, value: float) -> str:
    if name == "blades":
        return f"its gang of {counted(int(value), 'blade')}"
    if name == "max_edge":
        return f"its edger's limit of {limits.worded(value)}" if value else "having no edger"
    return f"its {RULES[name].label.lower()} of {limits.worded(value)}"
