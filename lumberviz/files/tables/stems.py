"""Stems in tables: one, or many told apart by a column of tree numbers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest
from pathlib import Path

import numpy as np

from lumberviz.files.tables.cells import Reader, Record
from lumberviz.files.tables.columns import Layout
from lumberviz.files.tables.headers import text_of, words_of
from lumberviz.files.tables.oddities import question
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table, in_unit
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark
from lumberviz.model.stem import Stem, checked_cull
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units

_MEASURES = ("height", "diameter", "diameter2", "x", "y")
_BREAST = {"dbh", "bhd", "dap", "dhp", "brusthöhendurchmesser"}
_HIGHEST_STUMP = 1_400.0
_EACH_ROW_A_TREE = (
    "each row seems to be another tree, and one diameter and a height do not give a tree's shape; "
    "give diameters at several heights of each tree, or each log's top diameter and length"
)


@dataclass
class _Rows:
    """The rows of one tree so far."""

    name: str
    numbers: list[int] = field(default_factory=list)
    values: list[list[float]] = field(default_factory=list)
    culls: list[tuple[float, float]] = field(default_factory=list)
    error: InputError | None = None
    species: str = ""

    def starts_again(self, height: float, apart: bool) -> bool:
        """Whether a row at this height is another tree's. It lies `apart` from the last one."""
        if len(self.values) < 2:
            return False
        first, second, last = (self.values[i][0] for i in (0, 1, -1))
        sign = 1 if last > first else -1
        return sign * height <= sign * last if apart else sign * height < sign * second


def trees_of(layout: Layout) -> list[Tree]:
    """Every tree in a table. One that is faulty has its error in place of a stem."""
    file, many = layout.sheet.file, "tree" in layout.columns
    found: list[_Rows] = []
    latest: dict[str, _Rows] = {}
    rows = None
    for record in Reader(layout):
        # Field sheets often give a tree's number on its first row only.
        name = label(record, "tree", file) or (rows.name if rows else "")
        values, culls, error = _read_row(record, layout)
        before, rows = rows, latest.get(name)
        if rows is None or (many and values and rows.starts_again(values[0], rows is not before)):
            rows = latest[name] = _Rows(name)
            found.append(rows)
        if values and values != (rows.values or [[]])[-1]:
            rows.numbers.append(record.number)
            rows.values.append(values)
        rows.culls += culls
        species = label(record, "species", file)
        rows.species = rows.species or species
        if species.lower() not in ("", rows.species.lower()):
            cause = f'the species is "{species}", but was "{rows.species}" above'
            error = error or InputError(cause)
        rows.error = rows.error or (error and error.at(file, record.number))
    if len(found) > 1 and all(len(rows.values) == 1 for rows in found):
        header = layout.headers[layout.columns["tree"].place]
        if not _like_a_profile([rows.values[0] for rows in found]):
            raise InputError(_EACH_ROW_A_TREE, file=file, row=layout.header_row)
        remark("understood", f'"{header}" numbers the rows of one stem, not trees', file)
        others = {name: column for name, column in layout.columns.items() if name != "tree"}
        return trees_of(replace(layout, columns=others))
    if len(found) == 1 and _like_an_inventory(layout, found[0].values):
        raise InputError(_EACH_ROW_A_TREE, file=file, row=layout.header_row)
    trees = []
    for name, rows in zip(told_apart([rows.name for rows in found]), found, strict=True):
        name = name or Path(file.partition(', sheet "')[0]).stem
        try:
            trees.append(Tree(name, _stem(rows, name)))
        except InputError as error:
            row = rows.numbers[error.index or 0] if rows.numbers else None
            trees.append(Tree(name, None, str(error.at(file, row))))
    question(trees, [min(rows.numbers, default=0) for rows in found], file, "stem")
    return trees


def refuse_inventory(layout: Layout) -> None:
    """Refuse a list of standing trees, whose only diameter is the one at breast height."""
    breast = [place for place, header in enumerate(layout.headers) if _at_breast_height(header)]
    if not breast or "diameter" in layout.columns:
        return
    sizes = [text_of(cells[breast[0]]) for _, cells in layout.rows if len(cells) > breast[0]]
    # A table of profiles may repeat the tree's breast-height diameter on each of its rows.
    if sum(bool(b) and a != b for a, b in pairwise(["", *sizes])) > 0.6 * len(layout.rows):
        raise InputError(_EACH_ROW_A_TREE, file=layout.sheet.file, row=layout.header_row)


def _at_breast_height(header: str) -> bool:
    words = words_of(header)
    return bool(_BREAST & {*words}) or "breast" in words or words[:3] == ["d", "1", "3"]


def _like_a_profile(values: list[list[float]]) -> bool:
    """Whether rows run in order between a stump and a thinner top."""
    heights, (low, *_, high) = [row[0] for row in values], sorted(values)
    in_order = sorted(set(heights)) in (heights, heights[::-1])
    return in_order and low[0] <= _HIGHEST_STUMP and high[1] <= low[1]


def _like_an_inventory(layout: Layout, values: list[list[float]]) -> bool:
    """Whether no row is near the ground, and the higher rows are the thicker, as tall trees are."""
    if len(values) < 2 or min(values)[0] <= _HIGHEST_STUMP:
        return False
    header = layout.headers[layout.columns["diameter"].place]
    return _at_breast_height(header) or max(values)[1] > min(values)[1] * 1.05


def label(record: Record, name: str, file: str) -> str:
    """A name in a row. One that cannot be read faults the file, since it tells trees apart."""
    try:
        return record.text(name)
    except InputError as error:
        raise error.at(file, record.number) from None


def told_apart(names: Sequence[str]) -> list[str]:
    """The names, with `#1`, `#2` after those that are used more than once."""
    uses, seen = Counter(names), Counter[str]()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(f"{name}#{seen[name]}" if uses[name] > 1 else name)
    return distinct


def _read_row(
    record: Record, layout: Layout
) -> tuple[list[float], list[tuple[float, float]], InputError | None]:
    culls = []
    try:
        record.check_width()
        if record.cell("cull_from") != "" or record.cell("cull_to") != "":
            if not {"cull_from", "cull_to"} <= layout.columns.keys():
                raise InputError("a cull needs both a cull_from and a cull_to column")
            culls = [checked_cull(record.length("cull_from"), record.length("cull_to"))]
            if record.cell("height") == "" and record.cell("diameter") == "":
                return [], culls, None
        height, diameter = record.length("height"), record.length("diameter")
        second, x, y = (record.optional_length(name) for name in _MEASURES[2:])
    except InputError as error:
        return [], [], error
    values = [height, diameter, diameter if second is None else second, x or 0.0, y or 0.0]
    return values, culls, None


def _stem(rows: _Rows, name: str) -> Stem:
    if rows.error:
        raise rows.error
    falling = sum(b[0] < a[0] for a, b in pairwise(rows.values))
    if falling > len(rows.values) / 2 - 0.5:
        rows.values.reverse()
        rows.numbers.reverse()
    columns = [list(column) for column in zip(*rows.values, strict=True)] or [[]] * 5
    stem = Stem(*columns, culls=rows.culls, name=name, species=rows.species)  # type: ignore[misc, arg-type]
    return plausible(stem.reshaped(stem.table))


def plausible(stem: Stem) -> Stem:
    """Refuse a stem so small that its numbers must be in another unit than they say."""
    if stem.length < limits.SHORTEST_STEM:
        cause = f"the whole stem is {limits.worded(stem.length)} long"
        raise InputError(f"{cause}; {limits.WRONG_UNIT}", index=len(stem.heights) - 1)
    if 0 < stem.widest < limits.THINNEST_STEM:
        cause = f"the stem is nowhere more than {limits.worded(stem.widest)} thick"
        raise InputError(f"{cause}; {limits.WRONG_UNIT}", index=0)
    return stem


def stems_table(stems: Sequence[Stem], units: Units) -> Table:
    """Stems as `trees_of` reads them. Columns that say nothing are left out."""
    across, along = units.across, "ft" if units.imperial else "mm"
    fields = [("height", along), *((name, across) for name in _MEASURES[1:])]
    fields += [("cull_from", along), ("cull_to", along)]
    used = [True, True, *(any(getattr(s, n) for s in stems) for n in ("diameters2", "xs", "ys"))]
    used += [any(stem.culls for stem in stems)] * 2
    table: Table = [
        ["tree", *(f"{n}_{u}" for (n, u), use in zip(fields, used, strict=True) if use)]
    ]
    species = any(stem.species for stem in stems)
    table[0] += ["species"] * species
    for stem in stems:
        for row, cull in zip_longest(np.transpose(stem.table).tolist(), stem.culls):
            sizes = [*(row or [None] * 5), *(cull or [None] * 2)]
            cells: list[Cell] = [
                in_unit(size, unit)
                for size, (_, unit), use in zip(sizes, fields, used, strict=True)
                if use
            ]
            table.append([stem.name, *cells, *[stem.species] * species])
    return table if len(stems) > 1 else [row[1:] for row in table]
