"""Results as tables of numbers, for CSV files and workbooks."""

from collections.abc import Sequence

from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table
from lumberviz.model.book import Book
from lumberviz.model.grain import ring_deg
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Board, Plan, tally
from lumberviz.model.products import Product
from lumberviz.model.units import FOOT, MM3_PER_M3, MM_PER, Units
from lumberviz.reports.limit_costs import amount
from lumberviz.reports.margins import margin_cells, margin_header
from lumberviz.reports.recovery import log_recovery, top_diameter


class Measures:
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
BOARD = "product value thickness_{a} width_{a} length_{l} start_{l} end_{l} " + _PLACE


def tables_of(result: Plan | Book | Cutting, units: Units) -> dict[str, Table]:
    """Tables by name. The first is the one for a CSV file."""
    own = Measures(units)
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
    boards = [own.header("diameter_{a} " + BOARD)]
    for (diameter, plan), new in zip(result.entries, result.changes, strict=True):
        lumber = own.volume(plan.lumber_volume)
        figures = plan.value, round(plan.recovery, 4), len(plan.boards), lumber
        patterns.append([*own.sizes(diameter), *figures, "yes" if new else "no"])
        boards += [own.sizes(diameter) + own.board(board) for board in plan.boards]
    if result.pattern:
        column: list[Cell] = ["best", *result.best_values]
        patterns = [[*row, cell] for row, cell in zip(patterns, column, strict=True)]
    return {"Patterns": patterns, "Boards": boards}


def _plan_tables(plan: Plan, own: Measures) -> dict[str, Table]:
    graded = any(product.grain for product in plan.sold)
    angles: dict[Product, list[float]] = {}
    boards = [own.header("log " + BOARD + " volume_{v} board_feet" + " ring_deg" * graded)]
    logs = [
        own.header(
            "log start_{l} end_{l} length_{l} top_diameter_{a} boards lumber_{v} recovery value"
        )
    ]
    for number, log in enumerate(plan.logs, 1):
        for board in log.boards:
            angle = [round(ring_deg(plan.wood, log, board), 2)] if graded else []
            angles.setdefault(board.product, []).extend(angle)
            amounts = own.volume(board.volume), round(board.board_feet, 3)
            boards.append([number, *own.board(board), *amounts, *angle])
        sizes = own.lengths(log.start, log.end, log.length) + own.sizes(top_diameter(plan, log))
        lumber = own.volume(log.lumber_volume), round(log_recovery(plan, log), 4)
        logs.append([number, *sizes, len(log.boards), *lumber, log.value])
    lines = [
        own.header("product thickness_{a} width_{a} length_{l} pieces volume_{v} board_feet value")
    ]
    lines[0] += ["least_ring_deg", "most_ring_deg"] * graded
    for product, pieces, volume, feet, value in tally(plan.boards):
        sizes = own.sizes(product.thickness, product.width) + own.lengths(product.length)
        lines.append([product.name, *sizes, pieces, own.volume(volume), round(feet, 3), value])
        lines[-1] += [min(angles[product]), max(angles[product])] if graded else []
    if plan.ordered:
        for table in (boards, logs, lines):
            for number, row in enumerate(table):
                row.append("as the order saws it" if number else "plan")
    return {"Boards": boards, "Logs": logs, "Tally": lines}


def _extras(results: Sequence[TreeResult]) -> list[str]:
    """The optional fields of a batch that say something."""
    usual = TreeResult("")
    names = ("species", "count", "cost", "best")
    return [n for n in names if any(getattr(r, n) != getattr(usual, n) for r in results)]


def batch_table(results: Sequence[TreeResult], units: Units) -> Table:
    """A row for one of each tree, and the total of them all."""
    own, extras = Measures(units), _extras(results)
    table = [[*own.header("tree length_{l} logs boards stem_{v} lumber_{v} value error"), *extras]]
    bought = ["margin", "break_even", "break_even_per"] * any(line.margin for line in results)
    costed = any(line.limits for line in results)
    table[0] += bought + ["limits_cost", "limits_proved", "note"] * costed
    for line in [*results, total(results)]:
        volumes = own.volume(line.stem_volume), own.volume(line.lumber_volume)
        figures = [*own.lengths(line.length), line.logs, line.boards, *volumes, line.value]
        more = ["" if (cell := getattr(line, name)) is None else cell for name in extras]
        money = line.margin.to_dict() if line.margin else {}
        more += ["" if money.get(name) is None else money[name] for name in bought]
        if costed:
            cost, proved = line.limits or ("", None)
            more += [cost, {None: "", True: "yes", False: "no"}[proved], line.note]
        table.append([line.name, *([""] * 6 if line.error else figures), line.error, *more])
    return table


def batch_rows(results: Sequence[TreeResult], units: Units) -> list[list[str]]:
    """The same as text. Here the figures of a row are for all of its count."""
    extras = _extras(results)
    header = ["Length", "Logs", "Boards", "Stem", "Lumber", "Recovery", "Value"]
    if "best" in extras:
        extras.remove("best")
        header[-1:] = ["Yours", "Best"]
    if bought := total(results).margin:
        header += margin_header(bought.per)
    if costed := total(results).limits:
        header.append("Limits cost")
    rows = [["Tree", *map(str.capitalize, extras), *header]]
    for one in [*results, None]:
        line = total([one]) if one else total(results)
        texts = {
            "species": one.species if one else "",
            "count": f"{(one or line).count:,}",
            "cost": "" if line.cost is None else units.money(line.cost),
        }
        figures = [
            units.length((one or line).length),
            *(f"{number:,}" for number in (line.logs, line.boards)),
            *map(units.volume, (line.stem_volume, line.lumber_volume)),
            f"{line.lumber_volume / (line.stem_volume or 1):.1%}",
            units.money(line.value),
        ]
        figures += [] if line.best is None else [units.money(line.best)]
        figures += margin_cells(line.margin, units) if bought else []
        if costed:
            figures.append(amount(line.limits, units) if line.limits else "")
        figures = [""] * (len(header) - 1) + ["refused"] if one and one.error else figures
        rows.append([(one or line).name, *(texts[name] for name in extras), *figures])
    return rows
