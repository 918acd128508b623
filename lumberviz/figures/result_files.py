"""Write a plan, a pattern book or a cutting to a file, in the form that its extension names."""

import json
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lumberviz.figures.choices import USUAL, Figure
from lumberviz.figures.scene.style import Style
from lumberviz.files.disk import FilePath, check_writable, write_bytes
from lumberviz.model.book import Book
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Plan
from lumberviz.model.units import INCH

Result = Plan | Book | Cutting
EXTENSIONS = ("png", "svg", "pdf", "dxf", "csv", "xlsx", "json")


def kind_of(path: FilePath, kinds: Iterable[str] = EXTENSIONS) -> str:
    """The extension of a file that can be written, without its dot."""
    kind, kinds = Path(path).suffix.lower().removeprefix("."), list(kinds)
    if kind not in kinds:
        found = f'the extension ".{kind}" is unknown' if kind else "the name has no extension"
        listed = ", ".join(f".{known}" for known in kinds)
        raise InputError(f"{found}; use one of {listed}", file=os.fspath(path))
    check_writable(path)
    return kind


def export(
    path: FilePath,
    result: Result,
    style: Style,
    paper: str = "a4",
    dpi: float = 200,
    figure: Figure = USUAL,
) -> None:
    """Write `result`. A PDF of a plan is its cut sheet, on `paper`, or else its `figure`."""
    kind = kind_of(path)
    if kind == "json":
        write_bytes(path, (json.dumps(result.to_dict(), indent=1) + "\n").encode())
    elif kind in ("csv", "xlsx"):
        from lumberviz.files.tables.results import tables_of
        from lumberviz.files.tables.writing import write_tables

        write_tables(path, tables_of(result, style.units))
    elif kind == "dxf":
        from lumberviz.files.drawings import drawing_of

        write_bytes(path, drawing_of(result, style.units))
    else:
        write_bytes(path, _drawn(result, kind, style, paper, dpi, figure))


def _drawn(
    result: Result, kind: str, style: Style, paper: str, dpi: float, figure: Figure
) -> bytes:
    # Loaded here, so that a table is written without matplotlib.
    from lumberviz.figures.book import book_pages, book_picture
    from lumberviz.figures.cutsheet import cut_sheet
    from lumberviz.figures.panel import cuttings_picture
    from lumberviz.figures.publishing import figure_scene
    from lumberviz.figures.scene.rendering import rendered

    if isinstance(result, Cutting):
        return rendered([cuttings_picture([result]).scene(style)], kind, dpi)
    if kind == "pdf" and isinstance(result, Book):
        return rendered(book_pages(result, style, paper), kind, dpi)
    if isinstance(result, Book):
        return rendered([book_picture(result).scene(style)], kind, dpi)
    if kind == "pdf" and not figure.replaces_cut_sheet:
        if figure.title:
            result = replace(result, stem=replace(result.stem, name=figure.title))
        return rendered(cut_sheet(result, style, paper), kind, dpi)
    # Small type needs more pixels.
    dpi = max(dpi, min(600, 2000 * INCH / figure.width)) if figure.width else dpi
    return rendered([figure_scene(result, figure, style)], kind, dpi)
