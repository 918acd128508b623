"""Results as tables of numbers, for CSV files and workbooks."""

from collections.abc import Sequence

from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table
from lumberviz.model.book import Book
from lumberviz.model.outcomes import TreeResult
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Board, Plan, tally
from lumberviz.model.units import FOOT, MM3_PER_M3, MM_PER, Units
from lumberviz.reports.recovery import log_recovery, top_diameter


class _Measures:
    """Headers and numbers in a user's units."""

    def __init__(self, units: Units) -> None:
        self.across, self.along = ("in", "ft") if units.imperial else ("mm", "mm")
        self.solid = "ft3" if units.imperial else "m3"

    def header(self, names: str) -> list[Cell]:
        return list(names.format(a=self.across, l=self.along, v=self.solid).split())

    def sizes(self, *sizes: float) -> list[Cell]:
        return [round(size / MM_PER[self.across], 6) for size in sizes]

    def lengths(self, *sizes: float) -> list[Cell]:
        return [round(size / MM_PER[self.along], 6) for size in sizes]

    def volume(self, cubic_metres: float) -> float:
        return round(cubic_metres * (1 if self.solid == "m3" else MM3_PER_M3 / FOOT**3), 6)

    def board(self, board: Board) -> list[Cell]:
        return [
            board.product.name,
            round(board.value, 9),
            *self.sizes(board.product.thickness, board.width),
            *self.lengths(board.product.length, board.start, board.end),
            *self.sizes(*board.rectangle),
        ]


_PLACE = "x_{a} y_{a} dx_{a} dy_{a}"
_BOARD = "product value thickness_{a} width_{a} length_{l} start_{l} end_{l} " + _PLACE


def tables_of(result: Plan | Book | Cutting, units: Units) -> dict[str, Table]:
    """Tables by name. The first is the one for a CSV file."""
    own = _Measures(units)
    if isinstance(result, Plan):
        return _plan_tables(result, own)
    if isinstance(result, Cutting):
        boards: Table = [[p.name, p.value, *own.sizes(*place)] for p, *place in result.boards]
        counts: Table = [[p.name, n, round(n * p.value, 9)] for p, n in result.counts.items()]
        return {
            "Boards": [own.header("product value " + _PLACE), *boards],
            "Tally": [own.header("product pieces value"), *counts],
        }
    patterns = [own.header("diameter_{a} value recovery boards lumber_{v} new_pattern")]
    boards = [own.header("diameter_{a} " + _BOARD)]
    for (diameter, plan), new in zip(result.entries, result.changes, strict=True):
        lumber = own.volume(plan.lumber_volume)
        figures = plan.value, round(plan.recovery, 4), len(plan.boards), lumber
        patterns.append([*own.sizes(diameter), *figures, "yes" if new else "no"])
        boards += [own.sizes(diameter) + own.board(board) for board in plan.boards]
    return {"Patterns": patterns, "Boards": boards}


def _plan_tables(plan: Plan, own: _Measures) -> dict[str, Table]:
    boards = [own.header("log " + _BOARD)]
    logs = [
        own.header(
            "log start_{l} end_{l} length_{l} top_diameter_{a} boards lumber_{v} recovery value"
        )
    ]
    for number, log in enumerate(plan.logs, 1):
        boards += [[number, *own.board(board)] for board in log.boards]
        sizes = own.lengths(log.start, log.end, log.length) + own.sizes(top_diameter(plan, log))
        lumber = own.volume(log.lumber_volume), round(log_recovery(plan, log), 4)
        logs.append([number, *sizes, len(log.boards), *lumber, log.value])
    lines = [
        own.header("product thickness_{a} width_{a} length_{l} pieces volume_{v} board_feet value")
    ]
    for product, pieces, volume, feet, value in tally(plan.boards):
        sizes = own.sizes(product.thickness, product.width) + own.lengths(product.length)
        lines.append([product.name, *sizes, pieces, own.volume(volume), round(feet, 3), value])
    return {"Boards": boards, "Logs": logs, "Tally": lines}


def batch_total(results: Sequence[TreeResult]) -> TreeResult:
    """The sum of the trees that were solved."""
    sums = [round(sum(result[column] for result in results), 9) for column in range(1, 7)]  # type: ignore[misc]
    return TreeResult("total", *sums)  # type: ignore[arg-type]


def batch_table(results: Sequence[TreeResult], units: Units) -> Table:
    """A row for each tree, and their total."""
    own = _Measures(units)
    table = [own.header("tree length_{l} logs boards stem_{v} lumber_{v} value error")]
    for name, length, logs, boards, stem, lumber, value, error in [*results, batch_total(results)]:
        figures = [*own.lengths(length), logs, boards, own.volume(stem), own.volume(lumber), value]
        table.append([name, *([""] * len(figures) if error else figures), error])
    return table


def batch_rows(results: Sequence[TreeResult], units: Units) -> list[list[str]]:
    """The same as text."""
    rows = [["Tree", "Length", "Logs", "Boards", "Stem", "Lumber", "Recovery", "Value"]]
    for name, length, logs, boards, stem, lumber, value, error in [*results, batch_total(results)]:
        volumes = units.volume(stem), units.volume(lumber), f"{lumber / (stem or 1):.1%}"
        figures = [units.length(length), f"{logs:,}", f"{boards:,}", *volumes, units.money(value)]
        rows.append([name, *([""] * 6 + ["refused"] if error else figures)])
    return rows
