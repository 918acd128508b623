"""The quantities that make an order of a price list."""

import re
from dataclasses import replace

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.account import quoted
from lumberviz.files.tables.cells import Reader, Record
from lumberviz.files.tables.headers import is_one, mentioned
from lumberviz.files.tables.layout import Layout
from lumberviz.files.tables.sizes import Say
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.products import PRICE_UNITS, QUANTITIES
from lumberviz.model.remarks import listening, remark

_PIECES = f"{vocabulary.BASES['piece']}, boards, off, stuks, piezas, pièces"
_AFTER_NUMBER = re.compile(r"(?<=\d) ?([^\W\d_]+|×)\.?$")


def quantities_of(record: Record) -> dict[str, int | None]:
    """A row's `wanted` and `most`."""
    return {name: _count(record, name) for name in QUANTITIES}


def without_stock(layout: Layout) -> Layout:
    """A price list without a column such as Qty, if that holds what no order could."""
    for name in QUANTITIES:
        column = layout.columns.get(name)
        header = layout.headers[column.place] if column else ""
        if "value" not in layout.columns or not is_one(header, vocabulary.PLAIN_COUNTS):
            continue
        with listening():
            fault = _first_fault(layout, name)
        if fault:
            remark("doubt", f'"{header}" is not taken as an order. {fault}', layout.sheet.file)
            layout = replace(layout, columns={n: c for n, c in layout.columns.items() if n != name})
    return layout


def _first_fault(layout: Layout, name: str) -> str:
    for record in Reader(layout):
        try:
            _count(record, name)
        except InputError as error:
            return f"Row {record.number}: {error.cause}"
    return ""


def _count(record: Record, name: str) -> int | None:
    cell = record.cell(name)
    if not isinstance(cell, str):
        return limits.pieces(cell, name)
    if cell in ("", "-", "–", "—") or (name == "most" and is_one(cell, vocabulary.NO_MOST)):
        return None
    if after := _AFTER_NUMBER.search(cell[:60]):
        if after[1] not in "xX×" and not is_one(after[1], _PIECES):
            raise InputError(f"{name} {quoted([cell])} is not a number of pieces", field=name)
        cell = cell[: after.start()] + cell[60:]
    return limits.pieces(record.number_in(cell, name), name)


def question_quantities(layout: Layout, sizes: int, per: str, say: Say) -> None:
    """Say how a row's quantities are taken, where they could mean something else."""
    if sizes > 1:
        say("doubt", "the row has several sizes, and its quantity is taken for each of them")
    column = layout.columns.get("wanted")
    if column and per != "piece" and mentioned(layout.headers[column.place], vocabulary.AMOUNTS):
        say(
            "doubt",
            f"the quantity is taken as a number of pieces, though the price is per "
            f"{PRICE_UNITS[per]}",
        )
