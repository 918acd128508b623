"""Lists of pieces, and outlines, in tables."""

from collections.abc import Mapping

from lumberviz.files.disk import FilePath
from lumberviz.files.tables.cells import Reader
from lumberviz.files.tables.columns import Layout, find_layout
from lumberviz.files.tables.headers import OUTLINE, PIECES
from lumberviz.files.tables.reading import read_sheets
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Blank, Point, simple_polygon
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
    for record in Reader(layout):
        try:
            if len(pieces) == limits.PRODUCTS:
                raise InputError(f"there are more pieces than the limit of {limits.PRODUCTS:,}")
            record.check_width()
            value, per = record.price()
            if per != "piece":
                raise InputError("the value must be that of one piece")
            piece = Blank("", record.length("length"), record.length("width"), value)
        except InputError as error:
            raise error.at(layout.sheet.file, record.number) from None
        name = record.text("name") or Units().section(piece.length, piece.width)
        pieces.append(Blank(name, piece.length, piece.width, value))
    return pieces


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
