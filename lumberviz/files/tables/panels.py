"""Lists of pieces, and outlines, in tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from lumberviz.files.disk import FilePath
from lumberviz.files.tables.cells import Reader, Record
from lumberviz.files.tables.columns import Layout, find_layout
from lumberviz.files.tables.headers import OUTLINE, PIECES, price_unit, words_of
from lumberviz.files.tables.layout import is_words
from lumberviz.files.tables.quantities import is_no_price
from lumberviz.files.tables.reading import read_sheets
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Blank
from lumberviz.model.polygons import Point, simple_polygon
from lumberviz.model.remarks import remark, rows_named
from lumberviz.model.units import Units


def read_pieces(path: FilePath, columns: Mapping[str, str] | None = None) -> list[Blank]:
    """The pieces in a CSV, TSV or XLSX file."""
    return pieces_of(find_layout(read_sheets(path), PIECES, columns))


def read_outline(path: FilePath, columns: Mapping[str, str] | None = None) -> tuple[Point, ...]:
    """The polygon in a CSV, TSV or XLSX file."""
    return outline_of(find_layout(read_sheets(path), OUTLINE, columns))


def pieces_of(layout: Layout) -> list[Blank]:
    """The pieces in a table."""
    pieces: list[Blank] = []
    left_out: dict[str, list[int]] = defaultdict(list)
    layout = layout.without([row for row in layout.rows if is_words(row[1])])
    for record in Reader(layout):
        try:
            record.check_width()
            if not record.switch("enabled"):
                left_out["that is not enabled"].append(record.number)
            elif is_no_price(record.text("value")):
                left_out["with no price"].append(record.number)
            elif len(pieces) == limits.PRODUCTS:
                raise InputError(f"there are more pieces than the limit of {limits.PRODUCTS:,}")
            else:
                pieces.append(_piece(record, layout))
        except InputError as error:
            raise error.at(layout.sheet.file, record.number) from None
    if not pieces:
        raise InputError("no piece is enabled and has a price", file=layout.sheet.file)
    for why, rows in left_out.items():
        remark("unused", f"{rows_named(rows)}: a piece {why} is left out", layout.sheet.file)
    return pieces


def _piece(record: Record, layout: Layout) -> Blank:
    value, words = record.price()
    per = price_unit(words_of(words)) if words else layout.columns["value"].unit or "piece"
    if per != "piece":
        raise InputError("the value must be that of one piece")
    piece = Blank("", record.length("length"), record.length("width"), value)
    return replace(piece, name=record.text("name") or Units().section(piece.length, piece.width))


def outline_of(layout: Layout) -> tuple[Point, ...]:
    """The polygon in a table."""
    corners = []
    for record in Reader(layout):
        try:
            record.check_width()
            corners.append((record.length("x"), record.length("y")))
        except InputError as error:
            raise error.at(layout.sheet.file, record.number) from None
    try:
        return simple_polygon(corners)
    except InputError as error:
        row = None if error.index is None else layout.rows[error.index][0]
        raise error.at(layout.sheet.file, row) from None
