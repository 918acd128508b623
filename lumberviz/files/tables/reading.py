"""The sheets of a file, whichever kind it is."""

import os

from lumberviz.files.disk import FilePath, read_bytes
from lumberviz.files.tables.headers import LOGS, PRODUCTS, STEM, match
from lumberviz.files.tables.sheets import Sheet, decode, parse_sheet
from lumberviz.model.errors import InputError


def read_sheets(path: FilePath, data: bytes | None = None) -> list[Sheet]:
    """The one table of a text file, or every sheet of a workbook."""
    name, data = os.fspath(path), data or read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        from lumberviz.files.tables.workbooks import read_workbook

        return read_workbook(name, data)
    if name.lower().endswith(".xlsx"):
        raise InputError("this is named as a workbook but is not one", file=name)
    return [parse_sheet(decode(data, name, _is_header), name)]


def _is_header(text: str) -> bool:
    forms = (PRODUCTS, STEM, LOGS)
    return any(match(text, *field) for form in forms for field in form.fields.items())
