"""Many trees under the same prices and rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lumberviz.model.costs import LogPrice, margin_of
from lumberviz.model.errors import InputError
from lumberviz.model.outcomes import TreeResult
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.pins import Pins
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.limit_costs import dearest, in_a_line
from lumberviz.studies.limits import costs_of
from lumberviz.studies.patterns import on_every_log
from lumberviz.studies.study import Study


def solve_trees(
    study: Study,
    trees: Sequence[Tree],
    products: Sequence[Product],
    rules: Rules,
    prove: bool = False,
    pattern: OwnPattern | None = None,
    units: Units | None = None,
    price: LogPrice | None = None,
) -> Iterator[tuple[TreeResult, Plan | None]]:
    """Every tree in turn. One that is faulty does not stop the rest.

    With a `pattern`, every log is sawn to that, and `units` word its faults. A tree with no
    cost of its own is bought at `price`.
    """
    for tree in study.each(trees):
        species = tree.stem.species if tree.stem else ""
        line = TreeResult(tree.name, count=tree.count, species=species, cost=tree.cost)
        try:
            plan = study.solve(tree.sound_stem(), products, rules, tree.pins, prove)
        except InputError as error:
            yield line._replace(error=str(error)), None
        else:
            if pattern:
                line, plan = line._replace(best=plan.value), on_every_log(pattern, plan, units)
            margin = margin_of(plan, price, tree.cost)
            result = line._replace(
                cost=margin.cost if margin else None,
                margin=margin,
                length=plan.stem.length,
                logs=len(plan.logs),
                boards=len(plan.boards),
                stem_volume=plan.stem_volume,
                lumber_volume=plan.lumber_volume,
                value=plan.value,
                note="" if plan.logs else plan.note,
            )
            yield result, plan


def with_limit_costs(
    study: Study, result: TreeResult, plan: Plan, pins: Pins, units: Units
) -> TreeResult:
    """A tree's line, with what the mill's limits cost its best plan."""
    try:
        costs = costs_of(replace(study, progress=lambda done: None), plan, pins)
    except InputError as error:
        return result._replace(note=f"{result.note} The limits are not costed: {error}.".strip())
    most = dearest(costs)
    note = f"{result.note} {in_a_line(plan, costs, units)}".strip()
    return result._replace(limits=most, costs=costs, note=note)
