"""Excel workbooks, read as their saved values: formulas and macros are never run."""

import io
import re
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any, BinaryIO

import openpyxl
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles import Font
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import get_column_letter

from lumberviz.files.tables.sheets import Cell, Sheet
from lumberviz.files.tables.worksheets import Room, read_worksheet
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark

MOST_UNPACKED = 50_000_000
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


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
    # Loading the whole workbook would unfold its ranges before any limit could be checked.
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    pages = [
        (page, to.target) for page, to in reader.parser.find_sheets() if "chart" not in to.Type
    ]
    if len({part for _, part in pages}) < len(pages):
        raise ValueError("two sheets share their cells")
    sheets, room = [], Room(file)
    for page, part in pages:
        if page.state not in (None, "visible"):
            remark("unused", f'the hidden sheet "{page.name}" is left out', file)
            continue
        name = f'{file}, sheet "{page.name}"' if len(pages) > 1 else file
        with reader.archive.open(part) as source:
            sheets.append(read_worksheet(source, reader.wb, reader.shared_strings, name, room))
    return [sheet for sheet in sheets if sheet.rows]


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
                    cell = page.cell(number, column, _NOT_XML.sub(" ", value))
                    cell.data_type = "s"
                    if number == 1:
                        cell.font = Font(bold=True)
        for column, values in enumerate(zip(*rows[:200], strict=False), 1):
            widest = max(len(str(value)) for value in values)
            page.column_dimensions[get_column_letter(column)].width = min(widest, 40) + 3
        page.freeze_panes = "A2"
    book.save(stream)
