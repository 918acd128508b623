"""Write a result to a file, in the form that its extension names."""

import json
import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lumberviz.figures.choices import USUAL, Figure, Layout
from lumberviz.figures.scene.style import Style
from lumberviz.files.disk import FilePath, check_writable, write_bytes
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.costs import Margin
from lumberviz.model.errors import InputError
from lumberviz.model.orders.bill import Bill
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Plan
from lumberviz.model.units import INCH
from lumberviz.reports.unpriced import unpriced_data, unpriced_rows

if TYPE_CHECKING:
    from lumberviz.figures.subjects import Subject
    from lumberviz.files.tables.writing import Table

Result = Plan | Book | Sorting | Cutting
DRAWN = ("png", "svg", "pdf", "gif")
EXTENSIONS = (*DRAWN, "dxf", "csv", "xlsx", "json")
BILL_KINDS = ("pdf", "xlsx", "csv", "json")
ORDER_KINDS = (*BILL_KINDS, "png", "svg")
Written = Result | OrderPlan | Bill


def kind_of(path: FilePath, kinds: Iterable[str] = EXTENSIONS) -> str:
    """The extension of a file that can be written, without its dot."""
    kind, kinds = Path(path).suffix.lower().removeprefix("."), list(kinds)
    if kind not in kinds:
        found = f'the extension ".{kind}" is unknown' if kind else "the name has no extension"
        listed = ", ".join(f".{known}" for known in kinds)
        raise InputError(f"{found}; use one of {listed}", file=os.fspath(path))
    check_writable(path)
    return kind


def kinds_for(result: Written) -> tuple[str, ...]:
    """The extensions that a result can be written with."""
    if isinstance(result, OrderPlan):
        return ORDER_KINDS
    return BILL_KINDS if isinstance(result, Bill) else EXTENSIONS


def data_of(result: Written, margin: Margin | None = None) -> dict[str, Any]:
    """A result as plain data, with the margin on it."""
    return result.to_dict() | (margin.to_dict() if margin else {})


def export(
    path: FilePath,
    result: Written,
    style: Style,
    paper: str = "a4",
    dpi: float | None = None,
    figure: Figure = USUAL,
    margin: Margin | None = None,
) -> None:
    """Write `result`. A PDF of a plan is its cut sheet, on `paper`, or else its `figure`."""
    kind, style = kind_of(path, kinds_for(result)), replace(style, **figure.looks)
    if kind == "json":
        data = data_of(result, margin)
        text = json.dumps(data if style.prices else unpriced_data(data), indent=1)
        write_bytes(path, f"{text}\n".encode())
    elif kind in ("csv", "xlsx"):
        from lumberviz.files.tables.writing import write_tables

        write_tables(path, tables_for(result, style, margin))
    elif kind == "dxf" and isinstance(result, Result):
        from lumberviz.files.drawings import drawing_of

        write_bytes(path, drawing_of(result, style.units))
    else:
        _draw(path, result, style, paper, dpi, figure)


def tables_for(result: Written, style: Style, margin: Margin | None) -> dict[str, "Table"]:
    """The sheets of a result's workbook. The first is the one for a CSV file."""
    from lumberviz.files.tables.books import book_tables, margin_table
    from lumberviz.files.tables.jobs import bill_tables, job_tables
    from lumberviz.files.tables.results import tables_of

    if isinstance(result, Book | Sorting):
        tables = book_tables(result, style.units, style.prices)
    elif isinstance(result, OrderPlan):
        tables = job_tables(result, style.units, style.prices)
    elif isinstance(result, Bill):
        tables = bill_tables(result, style.units, style.prices)
    else:
        tables = tables_of(result, style.units)
    if not style.prices:
        tables = {name: unpriced_rows(table) for name, table in tables.items()}
    elif margin:
        tables["Margin"] = margin_table(margin)
    return tables


def _draw(
    path: FilePath, result: Written, style: Style, paper: str, dpi: float | None, figure: Figure
) -> None:
    # Loaded here, so that a table is written without matplotlib.
    from lumberviz.figures.bill import bill_document
    from lumberviz.figures.book import book_pages, book_picture
    from lumberviz.figures.cutsheet import cut_sheet_document
    from lumberviz.figures.job_sheets import job_document, job_picture
    from lumberviz.figures.panel import cuttings_picture
    from lumberviz.figures.pictures import sheet_picture
    from lumberviz.figures.subjects import Paged

    kind, layout = kind_of(path), figure.layout
    paged = kind == "pdf" and not figure.replaces_pages
    subject: Subject
    if isinstance(result, Cutting):
        subject = cuttings_picture([result])
    elif isinstance(result, Bill):
        subject = bill_document(result)
    elif isinstance(result, OrderPlan):
        subject = job_document(result) if paged else job_picture(result)
    elif isinstance(result, Book | Sorting):
        pages = Paged("pattern-book", partial(book_pages, result))
        subject = pages if paged and not (layout.title or layout.caption) else book_picture(result)
    elif paged:
        subject = cut_sheet_document(result)
    elif figure.subject:
        subject = figure.subject(result, style.units, kind == "gif")
    else:
        subject = sheet_picture(result)
    publish(path, subject, style, layout, paper, dpi)


def publish(
    path: FilePath,
    subject: "Subject",
    style: Style,
    layout: Layout,
    paper: str = "a4",
    dpi: float | None = None,
) -> None:
    """Write a picture, a document or an animation. With no `dpi`, one suits its width."""
    from lumberviz.figures.publishing import Publication

    kind = kind_of(path)
    if dpi is None and kind == "gif":
        dpi = 1100 * INCH / layout.width if layout.width else 100
    elif dpi is None:
        # Small type needs more pixels.
        dpi = max(200, min(600, 2000 * INCH / layout.width)) if layout.width else 200
    Publication(subject, style, layout, dpi, paper).write(path, kind)
