"""Tables with a row for each log: its top, its length, and perhaps its butt."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lumberviz.files.tables.cells import Reader, Record, without_currency
from lumberviz.files.tables.columns import Layout
from lumberviz.files.tables.oddities import question
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.stems import label, plausible, told_apart
from lumberviz.files.tables.writing import Table, in_unit
from lumberviz.model import limits
from lumberviz.model.book import checked_taper
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import end_parts
from lumberviz.model.remarks import Kind, remark, rows_named
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units

MOST_LOGS = 100_000
# Where along a swept log its sections lie. One is at the middle, where the sweep is measured.
_SHARES = np.linspace(0, 1, 9)


def logs_of(layout: Layout, *, taper: float | None = None) -> list[Tree]:
    """A tree for each row. One that is faulty has its error in place of a stem.

    A log with no butt gains `taper` millimetres of diameter in each metre from its top.
    """
    file = layout.sheet.file
    taper = None if taper is None else checked_taper(taper)
    if len(layout.rows) > MOST_LOGS:
        cause = f"{len(layout.rows):,} rows of logs are above the limit of {MOST_LOGS:,}"
        raise InputError(cause, file=file)
    reader = Reader(layout)
    rows: dict[str, list[int]] = defaultdict(list)
    records = []
    for record in reader:
        no_size = record.raw("top") == record.raw("butt") == ""
        if no_size and (record.raw("length") == "" or "total" in record.first_text().lower()):
            rows["no log"].append(record.number)
        elif record.raw("count") in (0, "0"):
            rows["none"].append(record.number)
        else:
            records.append(record)
    if not records:
        raise InputError("the table holds no logs", file=file, row=layout.header_row)
    names = told_apart([label(row, "log", file) or str(i) for i, row in enumerate(records, 1)])
    trees = []
    for name, record in zip(names, records, strict=True):
        try:
            trees.append(_log(name, record, reader, taper or 0.0))
        except InputError as error:
            trees.append(Tree(name, None, str(error.at(file, record.number))))
            continue
        if record.cell("butt") == "":
            rows["no butt"].append(record.number)
    _tell(layout, rows, taper)
    question(trees, [record.number for record in records], file, "log")
    return trees


def _log(name: str, record: Record, reader: Reader, taper: float) -> Tree:
    def amount(field: str) -> float | None:
        cell = record.cell(field)
        if not isinstance(cell, str):
            return cell
        return reader.number(without_currency(cell) or cell, field) if cell else None

    record.check_width()
    top = limits.length(record.length("top"), "top", limits.DIAMETER, limits.THINNEST_STEM)
    length = limits.length(record.length("length"), "length", limits.LENGTH, limits.SHORTEST_STEM)
    butt = record.optional_length("butt")
    butt = top + taper * length / 1000 if butt is None else butt
    butt = limits.length(butt, "butt", limits.DIAMETER, limits.THINNEST_STEM)
    sweep = limits.length(record.optional_length("sweep") or 0.0, "sweep", limits.DIAMETER)
    stem = plausible(_shaped(top, butt, length, sweep, name, record.text("species")))
    count = amount("count")
    return Tree(name, stem, count=1 if count is None else count, cost=amount("cost"))  # type: ignore[arg-type]


def _shaped(top: float, butt: float, length: float, sweep: float, name: str, species: str) -> Stem:
    """A straight log, or one whose centre bows out by `sweep` at its middle."""
    if not sweep:
        return Stem((0, length), (butt, top), name=name, species=species)
    return Stem(
        (_SHARES * length).tolist(),
        (butt + _SHARES * (top - butt)).tolist(),
        xs=(4 * sweep * _SHARES * (1 - _SHARES)).tolist(),
        name=name,
        species=species,
    )


def _tell(layout: Layout, rows: dict[str, list[int]], taper: float | None) -> None:
    def say(kind: Kind, text: str) -> None:
        remark(kind, text, layout.sheet.file)

    if rows["no log"]:
        say(
            "unused",
            f"{rows_named(rows['no log'])}: left out, as a heading or a total with no diameter",
        )
    if rows["none"]:
        say("unused", f"{rows_named(rows['none'])}: left out, since the count is 0")
    if not rows["no butt"]:
        if taper:
            say("unused", "the taper is not used, since every log has its butt diameter")
        return
    shape = f"gain {taper:g} mm in each metre" if taper else "are cylinders unless a taper is given"
    if "butt" in layout.columns:
        say("understood", f"logs with no butt diameter ({rows_named(rows['no butt'])}) {shape}")
    else:
        header = layout.headers[layout.columns["top"].place]
        say("understood", f'each row is a log, and "{header}" is its top; the logs {shape}')


def _measures(stem: Stem) -> tuple[float, float, float, float]:
    """Top, butt, length and sweep."""
    return stem.diameters[-1], stem.diameters[0], stem.end, max(stem.xs or [0.0])


def is_log(tree: Tree) -> bool:
    """Whether a row in a table of logs says all that there is to say of this tree's stem."""
    stem = tree.stem
    if stem is None or stem.culls or min(stem.diameters) < limits.THINNEST_STEM:
        return False
    if end_parts(stem):
        return False
    if len(stem.heights) not in (2, len(_SHARES)) or stem.length < limits.SHORTEST_STEM:
        return False
    log = _shaped(*_measures(stem), "", "")
    return len(log.heights) == len(stem.heights) and np.allclose(log.table, stem.table, 0, 1e-5)


def logs_table(trees: Sequence[Tree], units: Units) -> Table:
    """Logs as `logs_of` reads them. Columns that say nothing are left out."""
    if other := next((tree for tree in trees if not is_log(tree)), None):
        raise InputError(f'tree "{other.name}" has a shape that a table of logs cannot hold')
    stems = [tree.sound_stem() for tree in trees]
    across, along = units.across, "ft" if units.imperial else "mm"
    sizes = [_measures(stem) for stem in stems]
    columns: dict[str, list[Cell]] = {
        "log": [tree.name for tree in trees],
        f"top_{across}": [in_unit(size[0], across) for size in sizes],
        f"butt_{across}": [in_unit(size[1], across) for size in sizes],
        f"length_{along}": [in_unit(size[2], along) for size in sizes],
    }
    optional: dict[str, tuple[Cell, list[Cell]]] = {
        "count": (1, [tree.count for tree in trees]),
        "species": ("", [stem.species for stem in stems]),
        "cost": ("", ["" if tree.cost is None else tree.cost for tree in trees]),
        f"sweep_{across}": (0, [in_unit(size[3], across) for size in sizes]),
    }
    columns |= {name: cells for name, (usual, cells) in optional.items() if set(cells) - {usual}}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
