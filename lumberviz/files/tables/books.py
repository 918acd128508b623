"""The columns that a taper and a log cost add to tables of results, and the table of classes."""

from lumberviz.files.tables.results import tables_of
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table, in_unit
from lumberviz.model.book import Book, BookRange
from lumberviz.model.classes import Sorting
from lumberviz.model.costs import Margin
from lumberviz.model.limit_costs import CostedPlan, Costs
from lumberviz.model.patterns.pattern_text import pattern_text
from lumberviz.model.units import Units
from lumberviz.reports import books


def book_tables(result: Book | Sorting, units: Units, prices: bool = True) -> dict[str, Table]:
    """Tables by name. The first is the one for a CSV file, and the last says what they rest on."""
    if isinstance(result, Sorting):
        tables = _class_tables(result, units)
    else:
        tables = tables_of(result, units)
        more = [
            _shape(result.range, units) | (_cells(margin) if margin else {})
            for margin in result.margins
        ]
        tables["Patterns"] = [
            [*row, *cells] for row, cells in zip(tables["Patterns"], _table(more), strict=True)
        ]
    if result.costs and prices:
        tables["Limits"] = _limits_table(result, result.costs, units)
    notes = (
        books.title(result, units),
        books.terms(result, units, prices),
        books.warnings(result, units),
    )
    return {**tables, "Notes": _table([{"notes": note} for note in notes if note])}


def _limits_table(result: Book | Sorting, whole: Costs, units: Units) -> Table:
    """What each limit costs each diameter of a book, and then all the logs."""
    rows: list[tuple[Cell, Costs]] = [
        (in_unit(diameter, units.across), plan.costs)
        for diameter, plan in (result.entries if isinstance(result, Book) else ())
        if isinstance(plan, CostedPlan)
    ]
    body: Table = [
        [logs, name, cost, "yes" if proved else "no"]
        for logs, costs in (*rows, ("all", whole))
        for name, (cost, proved) in (*costs.each, ("all", costs.together))
    ]
    return [[f"diameter_{units.across}", "limit", "cost", "proved"], *body]


def margin_table(margin: Margin) -> Table:
    """A plan's value beside its log's cost."""
    return _table([{"value": margin.value, **_cells(margin)}])


def _cells(margin: Margin) -> dict[str, Cell]:
    return {name: "" if cell is None else cell for name, cell in margin.to_dict().items()}


def _table(records: list[dict[str, Cell]]) -> Table:
    return [[*records[0]], *([*record.values()] for record in records)]


def _shape(sizes: BookRange, units: Units) -> dict[str, Cell]:
    if not units.imperial:
        return {"length_mm": sizes.length, "taper_mm_per_m": sizes.taper}
    gain = in_unit(sizes.taper * books.taper_run(units)[0], "in")
    return {"length_ft": in_unit(sizes.length, "ft"), "taper_in_per_10ft": gain}


def _class_tables(sorting: Sorting, units: Units) -> dict[str, Table]:
    across, along = units.across, "ft" if units.imperial else "mm"
    classes: list[dict[str, Cell]] = []
    logs: list[dict[str, Cell]] = []
    for number, own in enumerate(sorting.classes, 1):
        classes.append(
            {
                "class": number,
                f"from_{across}": in_unit(own.first, across),
                f"to_{across}": in_unit(own.last, across),
                "logs": own.logs,
                "value": own.value,
                "best": own.best,
                "loss": round(own.best - own.value, 6),
                "pattern": pattern_text(own.pattern, units),
                **(_shape(sorting.spread, units) if sorting.spread else {}),
            }
        )
        logs += [
            {
                "class": number,
                "log": each.plan.stem.name,
                f"from_{across}": in_unit(each.first, across),
                f"to_{across}": in_unit(each.last, across),
                f"length_{along}": in_unit(each.plan.stem.length, along),
                "count": each.logs,
                "value_each": each.plan.value,
                "best_each": each.plan.best,
            }
            for each in own.sawn
        ]
    return {"Classes": _table(classes), "Logs": _table(logs)}
