"""Excel workbooks, read as their saved values: formulas and macros are never run."""

import io
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from typing import BinaryIO

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from lumberviz.files.tables.sheets import MOST_COLUMNS, Cell, Sheet, check_size
from lumberviz.model.errors import InputError

MOST_UNPACKED = 50_000_000


def read_workbook(file: str, data: bytes) -> list[Sheet]:
    """Every visible sheet that has something on it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
                limit = f"{MOST_UNPACKED // 1_000_000} MB"
                raise InputError(
                    f"the workbook unpacks to more than the limit of {limit}", file=file
                )
            if not any(name.startswith("xl/") for name in archive.namelist()):
                cause = "this is an archive but not an Excel workbook; save it as .xlsx or .csv"
                raise InputError(cause, file=file)
        with warnings.catch_warnings():
            # openpyxl warns of every style and extension that it skips.
            warnings.simplefilter("ignore")
            sheets = _sheets(file, data)
    except InputError:
        raise
    except Exception as error:  # A damaged archive can fail anywhere in zipfile, XML or openpyxl.
        if "Forbidden" in repr(error.__cause__ or error):
            raise InputError(
                "the workbook declares XML entities, which are refused", file=file
            ) from None
        raise InputError("the workbook is damaged or cut short", file=file) from None
    return sheets or [Sheet(file, [])]


def _sheets(file: str, data: bytes) -> list[Sheet]:
    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=True, keep_links=False
    )
    sheets = []
    for page in book.worksheets:
        if page.sheet_state != "visible":
            continue
        name = f'{file}, sheet "{page.title}"' if len(book.worksheets) > 1 else file
        page.reset_dimensions()
        rows = []
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            check_size(number, 0, name)
            cells = [_cell(value) for value in values[:MOST_COLUMNS]]
            if any(cell != "" for cell in cells):
                rows.append((number, cells))
        if rows:
            sheets.append(Sheet(name, rows))
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def write_workbook(stream: BinaryIO, tables: Mapping[str, Sequence[Sequence[Cell]]]) -> None:
    """One sheet for each table, whose first row is its header. Text is never a formula."""
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in tables.items():
        page = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if not isinstance(value, str):
                    page.cell(number, column, value)
                elif value:
                    cell = page.cell(number, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                    cell.data_type = "s"
                    if number == 1:
                        cell.font = Font(bold=True)
        for column, values in enumerate(zip(*rows[:200], strict=False), 1):
            widest = max(len(str(value)) for value in values)
            page.column_dimensions[get_column_letter(column)].width = min(widest, 40) + 3
        page.freeze_panes = "A2"
    book.save(stream)
