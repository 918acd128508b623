"""Tables out, as CSV or XLSX."""

import csv
import errno
import io
import os
import traceback
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from lumberviz.files.disk import FilePath, replacing
from lumberviz.files.tables.cells import escaped
from lumberviz.files.tables.sheets import Cell
from lumberviz.model.errors import InputError
from lumberviz.model.units import MM_PER

Table = list[list[Cell]]


def in_unit(size: float | None, unit: str) -> Cell:
    """A length with as few decimals as read back to the same nanometre."""
    if size is None:
        return ""
    value = size / MM_PER[unit]
    short = (round(value, places) for places in range(12))
    return next((v for v in short if round(v * MM_PER[unit], 6) == round(size, 6)), value)


def table_text(table: Table, separator: str = ",") -> str:
    """A table as CSV, or with tabs for the clipboard."""
    text = io.StringIO()
    rows = (
        [escaped(c) if isinstance(c, str) else repr(float(c)).removesuffix(".0") for c in row]
        for row in table
    )
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_tables(path: FilePath, tables: Mapping[str, Table]) -> None:
    """Write all the tables to a workbook, or the first one to a CSV or TSV file."""
    extension = Path(path).suffix.lower()
    if extension not in (".csv", ".tsv", ".xlsx"):
        raise InputError("a table is written as .csv, .tsv or .xlsx", file=os.fspath(path))
    with replacing(path) as stream:
        if extension == ".xlsx":
            stream.write(_workbook(tables))
        else:
            text = table_text(next(iter(tables.values())), "\t" if extension == ".tsv" else ",")
            # Excel needs the mark to read UTF-8, and other programs are better off without it.
            stream.write(text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))


def _workbook(tables: Mapping[str, Table]) -> bytes:
    """An XLSX file. openpyxl spools each sheet to the temporary folder, which may be full."""
    from lumberviz.files.tables.workbooks import write_workbook

    archive = io.BytesIO()
    try:
        write_workbook(archive, tables)
    except Exception as error:
        # openpyxl leaves its files open. When collected, they would fail again with a traceback.
        for frame, _ in traceback.walk_tb(error.__traceback__):
            for name, method in [("writer", "close"), ("writer", "cleanup"), ("archive", "close")]:
                if frame.f_globals["__name__"].startswith("openpyxl."):
                    with suppress(Exception):
                        getattr(frame.f_locals[name], method)()
        if isinstance(error, FileNotFoundError):
            raise OSError("the temporary folder is full or cannot be written") from None
        # Where lxml is installed it does the writing, and words a failure as IO_ENOSPC.
        if str(error).startswith("IO_"):
            code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
            raise OSError(code, os.strerror(code)) from None
        raise
    return archive.getvalue()
