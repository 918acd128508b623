"""The work that a project holds, done for a script."""

from collections.abc import Iterable
from dataclasses import replace

from lumberviz.api.results import Batch, Origin, handed_out, with_origin
from lumberviz.api.settings import check_ready
from lumberviz.model.book import tapered_log
from lumberviz.model.classes import Sorting
from lumberviz.model.costs import margin_of
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import idle_marks
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import typed_pattern
from lumberviz.model.plan import Plan
from lumberviz.model.project import Project
from lumberviz.model.remarks import listening, remark
from lumberviz.model.species import listed
from lumberviz.model.tree import Tree
from lumberviz.reports import books
from lumberviz.reports.summaries import about_quantities
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.lending import borrowed_cache
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.classes import diameter_classes, spread_classes
from lumberviz.studies.patterns import on_every_log
from lumberviz.studies.shortfalls import with_shortfalls
from lumberviz.studies.study import Study


def plan_of(project: Project, pattern: str | None) -> Plan:
    """The plan of the current tree."""
    tree, own = project.tree, _pattern(project, pattern)
    stem = tree.sound_stem()
    check_ready(project, [tree])
    _remark_quantities(project)
    if idle := idle_marks(stem, project.products):
        remark("unused", idle)
    with borrowed_cache() as cache:
        plan = make_plan(stem, project.products, project.rules, pins=tree.pins, cache=cache)
    return _handed_out(on_every_log(own, plan, project.units) if own else plan, project, tree)


def batch_of(project: Project, pattern: str | None) -> Batch:
    """The plan of every tree. One that is faulty does not stop the rest."""
    own, trees, lines, plans = _pattern(project, pattern), project.trees, [], []
    check_ready(project, trees)
    _remark_quantities(project)
    with borrowed_cache() as cache:
        terms = project.products, project.rules, True, own, project.units, project.log_price
        solved = solve_trees(Study(cache=cache), trees, *terms)
        for tree, (line, plan) in zip(trees, solved, strict=True):
            if line.error:
                remark("unused", f"tree {tree.name} is left out: {line.error}")
            lines.append(line)
            plans.append(plan and _handed_out(plan, project, tree))
    batch = Batch(tuple(plans), tuple(lines), own.name if own else "")
    return with_origin(batch, Origin(project.units))


def order_of(project: Project) -> OrderPlan:
    """The plan of the order, less the logs that are ticked off."""
    # Loaded here, so that other work need not wait for HiGHS.
    from lumberviz.solver.orders import fill_order

    check_ready(project, project.trees)
    terms = project.products, project.rules, project.job, project.log_price
    plan = fill_order(project.trees, *terms, earlier=project.in_hand)
    for tree in plan.skipped:
        remark("unused", f"log {tree.name} is left out: {tree.note}")
    with borrowed_cache() as cache:
        plan = with_shortfalls(Study(cache=cache), plan, project)
    for sawing in plan.sawings:
        with_origin(sawing.plan, Origin(project.units))
    return with_origin(plan, Origin(project.units))


def book_of(
    project: Project,
    tops: Iterable[float],
    length: float,
    taper: float,
    species: str,
    pattern: str | None,
) -> list[Plan]:
    """The plan of one log of each top diameter, sawn whole."""
    project = replace(project, rules=replace(project.rules, single_log=True), current=0)
    trees = (Tree("", tapered_log(top, length, taper, species)) for top in tops)
    with listening() as heard:
        plans = [plan_of(replace(project, trees=(tree,)), pattern) for tree in trees]
    for once in heard:
        remark(*once)
    if said := books.about_trim(plans[:1], project.units):
        remark("doubt", said)
    return plans


def classes_of(project: Project, classes: int, species: str | None = None) -> Sorting:
    """The classes of the project's logs, or with a `species`, of its book's diameters."""
    terms, sizes = (project.products, project.rules), project.book
    _remark_quantities(project)
    if project.log_price:
        remark("unused", "the cost of logs has no effect on classes, since every log is sawn")
    with borrowed_cache() as cache:
        if sizes and species is not None:
            check_ready(project, [Tree("", sizes.log(sizes.last, species))])
            sizes = replace(sizes, classes=classes)
            sorting = spread_classes(Study(cache=cache), sizes, *terms, species)
        else:
            check_ready(project, project.trees)
            for tree in project.trees:
                if tree.stem is None:
                    remark("unused", f"log {tree.name} is left out: {tree.note}")
            sorting = diameter_classes(Study(cache=cache), project.trees, *terms, classes)
    if said := books.warnings(sorting, project.units):
        remark("doubt", said)
    return with_origin(sorting, Origin(project.units))


def _pattern(project: Project, text: str | None) -> OwnPattern | None:
    saved = {pattern.name: pattern for pattern in project.patterns}
    if text is None or text in saved:
        return None if text is None else saved[text]
    try:
        return typed_pattern(text, project.rules, project.units)
    except InputError as error:
        names = f"; the project's patterns are {listed(list(saved))}" if saved else ""
        raise InputError(error.cause + names, field="pattern") from None


def _remark_quantities(project: Project) -> None:
    if said := about_quantities(project.products):
        remark("unused", f"{said}; fill_order fills an order")


def _handed_out(plan: Plan, project: Project, tree: Tree) -> Plan:
    if tree.pins:
        remark("understood", f"tree {tree.name} has pins in force; unpin() lifts them")
        if plan.note:
            remark("doubt", f"tree {tree.name}: {plan.note}")
    margin = margin_of(plan, project.log_price, tree.cost)
    return handed_out(plan, Origin(project.units, project.log_price, margin, tree.pins))
