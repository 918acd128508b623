"""Why a stem gives no logs."""

from __future__ import annotations

import math

from lumberviz.model import limits
from lumberviz.model.plan import Plan
from lumberviz.model.species import listed, species_of


def why_nothing(plan: Plan) -> str:
    """The first cause that is enough to leave a plan empty."""
    rules, wood, sold = plan.rules, plan.wood, plan.sold
    if not sold and plan.stem.species and (names := species_of(plan.products)):
        return (
            f'No product with a price is of this stem\'s species, "{plan.stem.species}". '
            f"The price list has {listed(names)}."
        )
    if not sold:
        return "No product is switched on with a price above zero."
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
    if rules.roundwood or rules.chips or rules.cut_cost:
        return (
            "No board that fits this stem pays more than its cuts cost and its wood fetches unsawn."
        )
    return "No product fits: the stem is nowhere thick enough for long enough, under these rules."
