"""A table as rows of cells, from text in any usual encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice

from lumberviz.files.tables import codepages
from lumberviz.files.tables.aligned import is_aligned, split_aligned
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark

Cell = str | float
MOST_ROWS = 1_000_000
MOST_COLUMNS = 500
_SEPARATORS = "\t;,|"
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Full-width digits, and spaces that cannot be told from an ordinary one or from none.
_LOOKALIKES = str.maketrans("０１２３４５６７８９．\xa0\u202f", "0123456789.  ", "\u200b\ufeff")
_SIGNATURES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"\xd0\xcf\x11\xe0": "an old or protected Excel workbook; save it as .xlsx or .csv",
}


class Unreadable(str):
    """A workbook's cell that holds no number to use, such as a date. `why` is for a message."""

    why: str

    def __new__(cls, text: str, why: str = "") -> "Unreadable":
        cell = super().__new__(cls, text)
        cell.why = why
        return cell


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, each with its number as a spreadsheet would show it."""

    file: str
    rows: list[tuple[int, list[Cell]]]
    separator: str = ""


def decode(data: bytes, file: str, is_header: Callable[[str], bool] = lambda _: False) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, or failing those from the likeliest code page."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"this is not a table but {kind}", file=file)
    head = data[:200]
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    text = None
    try:
        text = data.decode(encoding)
    except UnicodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
        legacy = encoding == "utf-8" and not _BINARY.search(data.decode("latin-1"))
        if legacy and (page := codepages.guess(data, is_header)):
            text = data.decode(page)
            advice = "if letters look wrong, save the file as UTF-8"
            remark("understood", f"the text is taken to be {codepages.NAMES[page]}; {advice}", file)
    if text is not None and not _BINARY.search(text):
        return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError("this is not text: the file is binary, damaged or cut short", file=file)


def parse_sheet(text: str, file: str, separator: str | None = None) -> Sheet:
    """Split text into cells."""
    first = 1
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text, first = declared[1], text[declared.end() :], 2
    reader: Iterable[list[str]]
    likeliest = separator or _separator(text[:50_000])
    if not separator and is_aligned(text[:50_000].translate(_LOOKALIKES), likeliest):
        lines = re.split(r"\r\n|\r|\n", text.translate(_LOOKALIKES).rstrip(), maxsplit=MOST_ROWS)
        check_size(len(lines), 0, file)
        separator, reader = " ", split_aligned(lines, file)
    else:
        separator, stream = likeliest, io.StringIO(text, newline="")
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    rows: list[tuple[int, list[Cell]]] = []
    number = first - 1
    cells: list[str] = []
    try:
        for number, cells in enumerate(reader, first):
            check_size(number, len(cells), file)
            stripped: list[Cell] = [cell.translate(_LOOKALIKES).strip() for cell in cells]
            if any(stripped):
                rows.append((number, stripped))
    except csv.Error as error:
        cause = f"this is not a table ({error}); is a quotation mark left open?"
        raise InputError(cause, file=file, row=number + 1) from None
    if rows and text.count('"') % 2 and cells and re.search("[\r\n]", cells[-1]):
        raise InputError("a quotation mark is opened and never closed", file=file, row=rows[-1][0])
    return Sheet(file, rows, separator)


def check_size(row: int, columns: int, file: str) -> None:
    """Refuse a table that is too long or too wide."""
    if row > MOST_ROWS:
        raise InputError(f"the table is above the limit of {MOST_ROWS:,} rows", file=file)
    if columns > MOST_COLUMNS:
        raise InputError(
            f"the row is above the limit of {MOST_COLUMNS} columns", file=file, row=row
        )


def _separator(sample: str) -> str:
    """The one that gives most rows the same number of cells, if that is more than one."""

    def agreement(separator: str) -> int:
        try:
            rows = list(
                islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), 60)
            )
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        # Decimal commas agree from row to row as well, but rarely also with the header.
        return max(widths.values(), default=0) + widths.total()

    best = max(_SEPARATORS, key=agreement)
    return best if agreement(best) else ","
