"""A command's input files: they are never written over, and they tell who works in inches."""

import json
import os
import re
from argparse import Namespace
from collections.abc import Mapping
from contextlib import suppress

from lumberviz.files import projects
from lumberviz.files.disk import read_bytes
from lumberviz.files.tables import headers
from lumberviz.files.tables.columns import find_layout
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sheets import decode
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening
from lumberviz.model.rules import RULES
from lumberviz.model.units import split_unit

_FORMS = {
    "stem": headers.STEM,
    "logs": headers.LOGS,
    "products": headers.PRODUCTS,
    "pieces": headers.PIECES,
    "outline": headers.OUTLINE,
}
_LENGTHS = ("diameter", "butt", "length", "first", "last", "by", "size", *RULES)
_IMPERIAL = ("in", "ft")
_ROWS_SEEN = 20


def _files(options: Namespace) -> dict[str, str]:
    return {name: path for name in _FORMS if (path := getattr(options, name, None))}


def refuse_input_as_output(options: Namespace, flag: str, path: str) -> None:
    """Refuse `path` if it is one of the command's input files, under any name.

    Only a project may be saved over itself.
    """
    for own in _files(options).values():
        if flag == "--save" and own.lower().endswith(projects.EXTENSION):
            continue
        with suppress(OSError):
            if os.path.samefile(own, path):
                alias = "" if own == path else f' "{own}"'
                raise InputError(
                    f"{flag} would overwrite the input file{alias}; choose another name", file=path
                )


def typed_in_inches(text: str) -> bool:
    """Whether a length, or a size such as `8ftx4ft`, has inches or feet as its unit."""
    with suppress(InputError):
        return any(split_unit(side)[1] in _IMPERIAL for side in re.split(r"[xX×*]", text))
    return False


def works_in_inches(options: Namespace, columns: Mapping[str, str]) -> bool:
    """Whether --units asks for inches, or without it, whether any option or file is in them.

    A file is only glanced at, so that one with a fault can still tell.
    """
    if options.units:
        return bool(options.units == "imperial")
    typed = (getattr(options, name, None) for name in _LENGTHS)
    return any(isinstance(text, str) and typed_in_inches(text) for text in typed) or any(
        _file_in_inches(path, _FORMS[name], columns) for name, path in _files(options).items()
    )


def _file_in_inches(path: str, form: headers.Form, columns: Mapping[str, str]) -> bool:
    if not os.path.isfile(path):  # A pipe can be read only once.
        return False
    with suppress(ValueError, LookupError, TypeError, RecursionError), listening():
        data = read_bytes(path)
        if projects.is_project(path, data):
            return json.loads(decode(data, path))["units"]["imperial"] is True
        layout = find_layout(read_sheets(path, data), form, columns)
        return any(column.unit in _IMPERIAL for column in layout.columns.values()) or any(
            typed_in_inches(str(cells[column.place]))
            for name, column in layout.columns.items()
            for _, cells in layout.rows[:_ROWS_SEEN]
            if name != "name" and column.place < len(cells)
        )
    return False
