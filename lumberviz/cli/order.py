"""The `order` command: which log to saw to which pattern, and whether there are enough."""

import json
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from lumberviz.cli import printing
from lumberviz.cli.bills import terms_of, write_bills
from lumberviz.cli.exports import figure_of, remark_idle_options
from lumberviz.cli.preparing import begin, check_trees, project_of
from lumberviz.figures.result_files import ORDER_KINDS, export
from lumberviz.figures.scene.style import Style
from lumberviz.files import projects
from lumberviz.files.tables import headers
from lumberviz.model.errors import Cancelled
from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.products import has_quantities
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.units import parse_number
from lumberviz.reports import orders
from lumberviz.reports.job import warnings
from lumberviz.reports.summaries import rules_words
from lumberviz.solver.orders import fill_order
from lumberviz.studies.shortfalls import with_shortfalls
from lumberviz.studies.study import Study

_MOST_UNSAWN = 20


def order(options: Namespace) -> None:
    """Fill an order from a deck of logs, or go on with a project's job."""
    columns = begin(options, headers.STEM, headers.LOGS, headers.PRODUCTS, kinds=ORDER_KINDS)
    terms_of(options)
    project, saved = project_of(options, columns)
    project = _with_job(project, options, saved)
    check_trees(project)
    if not has_quantities(project.products):
        remark("doubt", 'nothing is ordered; give the numbers of pieces in a column "wanted"')
    plan = _planned(project)
    style, figure = Style(project.units, hatching=options.hatching), figure_of(options)
    remark_idle_options(options, plan)
    write_bills(options, plan, replace(style, **figure.looks))
    for path in options.export:
        export(path, plan, style, options.paper or project.units.paper, figure=figure)
    if options.save:
        projects.save_project(replace(project, in_hand=PlanInHand.of(plan)), options.save)
    if options.json:
        print(json.dumps(plan.to_dict()))
        for text in warnings(plan, project.units):
            printing.warn(text)
    else:
        _print(plan, project)
    for note in dict.fromkeys(tree.note for tree in project.trees if tree.stem and tree.note):
        printing.warn(note)


def _with_job(project: Project, options: Namespace, saved: bool) -> Project:
    job = project.job
    if options.goal:
        job = replace(job, goal=options.goal)
    elif not saved and not any(product.value for product in project.products):
        remark("understood", "with no prices there is nothing to earn, so the goal is wood")
        job = replace(job, goal="wood")
    if options.patterns is not None:
        lifted = options.patterns.lower() == "none"
        cap = None if lifted else parse_number(options.patterns, "--patterns")
        job = replace(job, patterns=cap)  # type: ignore[arg-type]
    return replace(project, job=job)


def _planned(project: Project) -> OrderPlan:
    """Ctrl+C stops the search with its best so far, and again the look for further logs."""
    with _stoppable() as stop, printing.progress("Planning") as study:
        try:
            plan = fill_order(
                project.trees,
                project.products,
                project.rules,
                project.job,
                project.log_price,
                earlier=project.in_hand,
                cancelled=stop.is_set,
                progress=lambda done, _: study.progress(done),
            )
        except Cancelled:
            printing.warn("stopped before there was any plan")
            raise KeyboardInterrupt from None
    with _stoppable() as stop, suppress(Cancelled):
        plan = with_shortfalls(Study(stop.is_set), plan, project)
    return plan


@contextmanager
def _stoppable() -> Iterator[threading.Event]:
    """An event that the first Ctrl+C sets. The second interrupts as usual."""
    stop, usual = threading.Event(), signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield stop
        return

    def ask(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, ask)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def _print(plan: OrderPlan, project: Project) -> None:
    units = project.units
    print(f"{orders.verdict(plan)}.", *warnings(plan, units), sep="\n")
    print("", orders.about_order(plan, units), orders.about_gap(plan, units), sep="\n")
    print(rules_words(project.rules, units))
    if (rows := orders.product_rows(plan, units))[1:]:
        printing.print_rows(rows)
        print(orders.about_one_more(plan))
    if plan.sawings:
        printing.print_rows(orders.sawing_rows(plan), left=(0, 3))
    if plan.unsawn:
        left = [own.tree.name + f" ({own.count:,})" * (own.count > 1) for own in plan.unsawn]
        rest = f" and {len(left) - _MOST_UNSAWN:,} more rows" if left[_MOST_UNSAWN:] else ""
        print(f"\nLeft unsawn: {', '.join(left[:_MOST_UNSAWN])}{rest}.")
