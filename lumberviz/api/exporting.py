"""Any result as a file, or as plain records."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lumberviz.api.picture_keywords import in_keywords, options_of
from lumberviz.api.results import Batch, origin_of, whole
from lumberviz.api.settings import units_with
from lumberviz.cli.exports import figure_of, remark_idle_options
from lumberviz.figures import result_files
from lumberviz.figures.choices import DPI
from lumberviz.figures.result_files import DRAWN, Written, kind_of, kinds_for, tables_for
from lumberviz.figures.scene.style import Style
from lumberviz.files.disk import FilePath, write_bytes
from lumberviz.files.tables.results import batch_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.orders.bill import Bill
from lumberviz.model.plan import Log, Plan
from lumberviz.model.remarks import remark
from lumberviz.model.units import Units
from lumberviz.reports.unpriced import unpriced_data, unpriced_rows

_PIXELS = ("png", "gif")


def export(
    result: object,
    path: FilePath,
    *,
    picture: str | None = None,
    log: int | Log | None = None,
    units: str | None = None,
    currency: str | None = None,
    fraction: int | None = None,
    paper: str | None = None,
    dpi: float | None = None,
    hatching: bool = False,
    labels: bool = True,
    dimensions: bool = True,
    transparent: bool = False,
    **options: Any,
) -> None:
    """Write any result as the file's extension says: a picture, pages, a drawing or a table.

    `picture` names one of a plan's pictures, and `log` is one of its logs, or its number from 0.
    The other keywords are the command line's options for pictures, such as `title="Log 7"`,
    `figure_width=85`, `wood=True` or `prices=False`. The units are those of the result's project.
    The paper's tables need no result: `export(None, "tables.pdf", picture="paper")`.
    """
    own = None if result is None and picture == "paper" else whole(result)
    kind = kind_of(path, _kinds(own))
    if own is not None and picture is not None and not isinstance(own, Plan):
        raise InputError("only a plan has pictures by name, so leave out picture")
    if paper not in (None, "a4", "letter"):
        raise InputError(f'paper "{paper}" is not one of a4, letter')
    if dpi is not None and not DPI[0] <= limits.number(dpi, "dpi") <= DPI[1]:
        raise InputError(f"dpi {dpi:g} is not from {DPI[0]} to {DPI[1]}")
    if isinstance(log, Log):
        if not isinstance(own, Plan) or log not in own.logs:
            raise InputError("log is not one of this plan's logs")
        log = own.logs.index(log)
    origin = origin_of(own)
    shown = units_with(origin.units, {"units": units, "currency": currency, "fraction": fraction})
    style = Style(
        shown, labels=labels, dimensions=dimensions, hatching=hatching, transparent=transparent
    )
    with in_keywords():
        asked = options_of({"picture": None if own is None else picture, "log": log, **options})
        vars(asked).update(export=[path], paper=paper, hatching=hatching)
        figure = figure_of(asked)
        remark_idle_options(asked, None if isinstance(own, Batch) else own)
        _remark_idle(kind, dpi, style)
        if own is None:
            from lumberviz.cli.paper import export_tables
            from lumberviz.studies.paper import paper_tables
            from lumberviz.studies.study import Study

            style = replace(style, **figure.looks)
            export_tables(path, paper_tables(Study()), style, figure.layout, dpi)
        elif isinstance(own, Batch):
            _export_batch(path, own, replace(style, **figure.looks))
        else:
            result_files.export(path, own, style, paper or shown.paper, dpi, figure, origin.margin)


def _kinds(result: Written | Batch | None) -> Iterable[str]:
    if result is None:
        return "png", "svg", "pdf"
    return ("csv", "xlsx", "json") if isinstance(result, Batch) else kinds_for(result)


def _remark_idle(kind: str, dpi: float | None, style: Style) -> None:
    if dpi is not None and kind not in _PIXELS:
        remark("unused", "dpi has no effect, since no .png or .gif is exported")
    for name in ("labels", "dimensions", "transparent"):
        if kind not in DRAWN and getattr(style, name) != getattr(Style(), name):
            remark("unused", f"{name} has no effect, since no picture is exported")


def _export_batch(path: FilePath, batch: Batch, style: Style) -> None:
    if kind_of(path) == "json":
        data = batch.to_dict()
        write_bytes(path, json.dumps(data if style.prices else unpriced_data(data)).encode())
    else:
        table = batch_table(batch.lines, style.units)
        write_tables(path, {"Trees": table if style.prices else unpriced_rows(table)})


def records(
    result: object, table: str | None = None, *, units: str = "metric"
) -> list[dict[str, Any]]:
    """One of a result's tables, with a dict for each row, as `pandas.DataFrame` takes it.

    The tables are the sheets of the result's workbook, and the first is the default. Each value is
    a number, text or None, and there is no row of totals.
    """
    own, shown = whole(result), units_with(Units(), {"units": units})
    if isinstance(own, Batch):
        sheets = {"Trees": batch_table(own.lines, shown)[:-1]}
    else:
        sheets = tables_for(own, Style(shown), origin_of(own).margin)
    if isinstance(own, Bill):
        sheets["Bill"].pop()
    tables = {name.lower(): rows for name, rows in sheets.items()}
    name = next(iter(tables)) if table is None else str(table).lower()
    if name not in tables:
        raise InputError(f'there is no table "{table}"; this result has {", ".join(tables)}')
    header, *rows = tables[name]
    return [
        {str(key): None if cell == "" else cell for key, cell in zip(header, row, strict=True)}
        for row in rows
    ]
