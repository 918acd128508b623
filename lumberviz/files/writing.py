"""Tables out, as CSV or XLSX."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Mapping
from pathlib import Path

from lumberviz.files.cells import escaped
from lumberviz.files.disk import FilePath, replacing
from lumberviz.files.sheets import Cell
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
            from lumberviz.files.workbooks import write_workbook

            write_workbook(stream, tables)
        else:
            text = table_text(next(iter(tables.values())), "\t" if extension == ".tsv" else ",")
            # Excel needs the mark to read UTF-8, and other programs are better off without it.
            stream.write(text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))
