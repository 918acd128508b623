"""Results and progress in a terminal."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from lumberviz.files.tables.results import batch_rows
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.limit_costs import CostedPlan, Costs
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.panel import Cutting
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.plan import Plan, tally
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units
from lumberviz.reports import books, summaries
from lumberviz.reports.limit_costs import NO_COST, cost_lines, in_a_line, left_lines
from lumberviz.reports.patterns import beside_best
from lumberviz.reports.recovery import assurance
from lumberviz.studies import paper
from lumberviz.studies.study import Study

_NOTES = 20


def _console() -> Console:
    # Users' text is never markup, and a table that goes to a file is never squeezed.
    width = None if sys.stdout.isatty() else 160
    return Console(markup=False, emoji=False, highlight=False, width=width)


def print_rows(rows: Sequence[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """A header and its rows. The columns `left` are text, and the others numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(rows[0]))
    for column, title in enumerate(rows[0]):
        table.add_column(title, justify="left" if column in left else "right", overflow="fold")
    for row in rows[1:]:
        table.add_row(*row)
    _console().print("", table)


def warn(text: str) -> None:
    """Say something that is not part of the result."""
    print(f"lumberviz: {text}", file=sys.stderr)


def remark(remarks: Sequence[str], aside: bool) -> None:
    """Say what bears on the result: under it, or `aside` where only JSON may be printed."""
    if remarks and not aside:
        print()
    for text in remarks:
        warn(text) if aside else print(f"{text[0].upper()}{text[1:]}.")


@contextmanager
def progress(doing: str) -> Iterator[Study]:
    """A study whose progress shows on standard error: as a bar, or in a log as a few lines."""
    if sys.stderr.isatty():
        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(doing, total=1.0)
            yield Study(progress=lambda done: bar.update(task, completed=done))
        return
    calls = 0

    def report(done: float) -> None:
        nonlocal calls
        calls += 1
        if calls % 100 == 0:
            print(f"{doing}: {done:.0%}", file=sys.stderr)

    yield Study(progress=report)


def _tally(plan: Plan, units: Units) -> summaries.Rows:
    sizes = [summaries.size_of(line.product, units) for line in tally(plan.boards)]
    rows = summaries.tally_rows(plan, units)
    rows[0][1] = "Pieces"
    return [
        [name, size, length, count, *more, value]
        for size, (name, count, value, length, *more) in zip(
            [f"Size, {units.across}", *sizes], rows, strict=True
        )
    ]


def print_result(result: Plan | Book | Sorting | Cutting, units: Units) -> None:
    """A readable summary."""
    if isinstance(result, Book | Sorting):
        print(f"{books.title(result, units)}.", books.terms(result, units), sep="\n")
        rows = books.rows(result, units)
        print_rows(rows, left=[len(rows[0]) - 1])
        if isinstance(result, Sorting):
            print(books.about_loss(result, units))
        if warnings := books.warnings(result, units):
            print(warnings)
        _print_book_costs(result, units)
    elif isinstance(result, Cutting):
        print(f"Value {units.money(result.value)}: {summaries.about_cutting(result, units)}")
        if result.boards:
            print_rows(summaries.cutting_rows(result, units))
    else:
        if isinstance(result, OwnPlan):
            print(beside_best(result, units))
        else:
            print(f"Value {units.money(result.value)}, {assurance(result)}")
        print(summaries.about_plan(result, units), summaries.rules_line(result, units), sep="\n")
        if result.logs:
            print_rows(summaries.log_rows(result, units))
            print_rows(_tally(result, units))
            print_rows([("", ""), *summaries.totals(result, units)])
    if not isinstance(result, Book | Sorting) and result.note:
        print(result.note)
    if isinstance(result, CostedPlan):
        costs = result.costs
        if lines := [*cost_lines(result.rules, costs, units), *left_lines(result, costs, units)]:
            print("", *lines, sep="\n")


def _print_book_costs(result: Book | Sorting, units: Units) -> None:
    shown = books.plans(result, units)
    lines = [
        f"Ø {top}: {said}"
        for top, plan in shown
        if isinstance(plan, CostedPlan) and (said := in_a_line(plan, plan.costs, units))
    ]
    if lines:
        print("", *lines, sep="\n")
    whom = "one log of each diameter" if isinstance(result, Book) else "these logs, sorted afresh"
    _print_sum(shown[0][1].rules, result.costs, units, whom)


def _print_sum(rules: Rules, costs: Costs | None, units: Units, whom: str) -> None:
    if costs:
        lines = cost_lines(rules, costs, units, whom)
        print("", *lines or [NO_COST], sep="\n")


def print_batch(results: Sequence[TreeResult], rules: Rules, units: Units) -> None:
    """The mill and rules, a row for each tree, the totals, why wood is left, and any costs."""
    print(summaries.rules_words(rules, units))
    print_rows(batch_rows(results, units))
    left = [
        f"{summaries.tree_title(own.name)}{':' if own.logs else ' is left.'} {own.note}"
        for own in results
        if own.note
    ]
    if rest := len(left[_NOTES:]):
        lose = "lose by the limits or " * any(own.logs and own.note for own in results)
        left[_NOTES:] = [f"{rest:,} more {lose}are left; --json says why."]
    if left:
        print("", *left, sep="\n")
    _print_sum(rules, total(results).costs, units, "all the trees")


def print_paper(tables: Mapping[str, Sequence[paper.Line]]) -> None:
    """The paper's tables, then and now."""
    for title, lines in tables.items():
        print(title)
        header, *rows = paper.table_rows(lines)
        print_rows([[name.replace(" ", "\n") for name in header], *rows], left=(0, 1))
        print()
    _console().print(paper.MEASURES, paper.WHY_TABLE_2_DIFFERS, sep="\n\n")
