"""One sheet of a workbook, as someone who opens it sees it."""

import datetime
import re
from bisect import bisect_left, bisect_right
from functools import cache
from typing import IO, Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from lumberviz.files.tables.sheets import MOST_COLUMNS, Cell, Sheet, Unreadable, check_size
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark, rows_named
from lumberviz.model.units import decimal

MOST_CELLS = 10_000_000
MOST_MERGED = 1_000_000
_CHARACTERS_IN_A_CELL = 20
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_DATE = "the cell is a date, as a spreadsheet makes of 5/4; format it as text and type it again"
_UNSAVED = "the cell is a formula with no saved value; open the workbook and save it again"

_Rows = dict[int, dict[int, Cell]]


class Room:
    """How far a workbook may still unfold. Long text counts as several cells."""

    def __init__(self, file: str) -> None:
        self._file, self._cells, self._merged = file, 0, 0

    def take(self, cells: int = 0, merged: int = 0) -> None:
        """Count so many more, and refuse the workbook once it is past a limit."""
        self._cells, self._merged = self._cells + cells, self._merged + merged
        if self._merged > MOST_MERGED:
            cause = f"its merged ranges cover more than the limit of {MOST_MERGED:,} cells"
            raise InputError(cause, file=self._file)
        if self._cells > MOST_CELLS:
            cause = f"the workbook unfolds to more than the limit of {MOST_CELLS:,} cells"
            raise InputError(cause, file=self._file)


class _Parser(WorkSheetParser):
    """openpyxl's parser, which alone cannot tell an unsaved formula from an empty cell."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        if cell["value"] is None and formula is not None and element.get("t") != "str":
            cell["value"] = Unreadable(f"={formula.text or ''}", _UNSAVED)
        return cell


def read_worksheet(
    source: IO[bytes], book: Any, strings: list[str], name: str, room: Room
) -> Sheet:
    """The cells that show, with merged ones filled in."""

    @cache
    def is_percentage(style: int) -> bool:
        code = book._cell_styles[style].numFmtId if style < len(book._cell_styles) else 0
        own = code - BUILTIN_FORMATS_MAX_SIZE
        pattern = book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(code, "")
        return "%" in _LITERAL.sub("", pattern)

    parser: Any = _Parser(
        source, strings, True, book.epoch, book._date_formats, book._timedelta_formats
    )
    rows: _Rows = {}
    hidden = set()
    for number, cells in parser.parse():
        if _is_hidden(parser.row_dimensions.pop(str(number), {}), "ht"):
            hidden.add(number)
        for cell in cells:
            value = _cell(cell["value"], is_percentage(cell["style_id"] or 0))
            if value == "":
                continue
            if cell["column"] > MOST_COLUMNS:
                remark(
                    "unused", f"cells past the limit of {MOST_COLUMNS} columns are not read", name
                )
                continue
            check_size(number, 0, name)
            rows.setdefault(number, {})[cell["column"]] = value
    if parser.merged_cells:
        _fill_merged(rows, [area.bounds for area in parser.merged_cells.mergeCell], room)
    if left_out := [number for number in rows if number in hidden]:
        remark("unused", f"{rows_named(left_out)}: hidden, so left out", name)
    rows = {number: rows[number] for number in sorted(rows) if number not in hidden}
    places = _shown_columns(rows, parser.column_dimensions.values(), name)
    table = []
    for number, row in rows.items():
        shown = {places[column]: value for column, value in row.items() if column in places}
        if shown:
            text = sum(len(value) for value in shown.values() if isinstance(value, str))
            room.take(max(shown) + 1 + text // _CHARACTERS_IN_A_CELL)
            table.append((number, [shown.get(place, "") for place in range(max(shown) + 1)]))
    return Sheet(name, table)


def _cell(value: object, percentage: bool) -> Cell:
    if isinstance(value, Unreadable):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{decimal(value * 100, 9)}%" if percentage else float(value)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(str(value).removesuffix(" 00:00:00"), _DATE)
    return "" if value is None else str(value).strip()


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or attributes.get(size) in ("0", "0.0")


def _fill_merged(rows: _Rows, areas: list[tuple[int, int, int, int]], room: Room) -> None:
    """Rows and columns with nothing of their own only give cells more space, and stay empty."""
    room.take(merged=sum((right - left + 1) * (low - top + 1) for left, top, right, low in areas))
    numbers, columns = sorted(rows), sorted({column for row in rows.values() for column in row})
    alone = {number for number, row in rows.items() if len(row) == 1}
    for left, top, right, low in areas:
        value = rows.get(top, {}).get(left)
        if value is None or (top in alone and right > left and isinstance(value, str)):
            continue  # A title or a heading across the table is still one cell.
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, low)]:
            for column in columns[bisect_left(columns, left) : bisect_right(columns, right)]:
                rows[number][column] = value


def _shown_columns(rows: _Rows, settings: Any, name: str) -> dict[int, int]:
    """For each column that is not hidden, its place among those."""
    hidden: set[int] = set()
    for setting in settings:
        if _is_hidden(setting, "width"):
            last = min(int(setting.get("max", setting["min"])), MOST_COLUMNS)
            hidden.update(range(int(setting["min"]), last + 1))
    used = {column for row in rows.values() for column in row}
    if letters := [get_column_letter(column) for column in sorted(hidden & used)]:
        noun = "columns" if letters[1:] else "column"
        remark("unused", f"{noun} {', '.join(letters)}: hidden, so left out", name)
    shown = (column for column in range(1, max(used, default=0) + 1) if column not in hidden)
    return {column: place for place, column in enumerate(shown)}
