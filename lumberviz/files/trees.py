"""Stems from any kind of file that holds them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

from lumberviz.files.disk import FilePath, read_bytes
from lumberviz.files.harvesters import harvester_trees
from lumberviz.files.tables.cells import Reader
from lumberviz.files.tables.columns import Layout, UnclearColumns, find_layout
from lumberviz.files.tables.headers import LOGS, PRODUCTS, STEM, Form, text_of
from lumberviz.files.tables.logs import logs_of
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sheets import Sheet
from lumberviz.files.tables.stems import refuse_inventory, trees_of
from lumberviz.files.tables.tapers import unfolded
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening, remark
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree, find_tree

# A profile starts at the stump or at breast height, which is shorter than any saw log.
_BREAST_HEIGHT = 1_400.0
_ROWS_SEEN = 500


def read_stem(
    path: FilePath, *, tree: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Stem:
    """The stem in a CSV, TSV, XLSX, `.hpr` or `.stm` file.

    `tree` picks one from a file of many. `columns` says which column is which where the headers
    do not: `{"height": "hi:m"}`.
    """
    trees = read_trees(path, columns)
    name = None if tree is None else str(tree)
    return trees[find_tree(trees, name, os.fspath(path))].sound_stem()


def read_logs(
    path: FilePath, *, taper: float | None = None, columns: Mapping[str, str] | None = None
) -> list[Tree]:
    """The deck in a table of logs, or in any file of stems, for `fill_order`.

    A log with no butt diameter gains `taper` millimetres in each metre from its top.
    """
    return read_trees(path, columns, taper=taper)


def read_trees(
    path: FilePath,
    columns: Mapping[str, str] | None = None,
    data: bytes | None = None,
    *,
    taper: float | None = None,
) -> list[Tree]:
    """Every tree or log in a file. Only a file's one tree is refused for a fault of its own.

    A log with no butt diameter gains `taper` millimetres in each metre from its top.
    """
    data = data or read_bytes(path)
    trees, form = harvester_trees(path, data), STEM
    if trees is None:
        layout = stem_layout(read_sheets(path, data), columns)
        form = layout.form
        trees = logs_of(layout, taper=taper) if form is LOGS else trees_of(layout)
    if taper and form is STEM:
        remark("unused", "the taper is not used, since this is no table of logs", os.fspath(path))
    if len(trees) == 1:
        trees[0].sound_stem()
    return trees


def stem_layout(sheets: Sequence[Sheet], columns: Mapping[str, str] | None = None) -> Layout:
    """The table of stems or of logs. A wide taper table is given a row for each measurement."""
    long = _long(sheets, columns or {})
    return find_layout(long, stem_form(sheets, columns), _meant_here(long, columns or {}))


def stem_form(sheets: Sequence[Sheet], columns: Mapping[str, str] | None = None) -> Form:
    """`STEM` if the sheets hold profiles, and `LOGS` if they have a row for each log.

    Where they could be either, `UnclearColumns` has a layout for each reading.
    """
    with listening():
        sheets = _long(sheets, columns or {})
        chosen = _meant_here(sheets, columns or {})
        if "height" in chosen:
            return STEM
        if {"top", "butt"} & chosen.keys():
            return LOGS
        stem, logs = (_attempt(sheets, form, chosen) for form in (STEM, LOGS))
        height, diameter = stem.columns.get("height"), stem.columns.get("diameter")
        length = logs.columns.get("length")
        if not length or (height and stem.headers[height.place] != logs.headers[length.place]):
            if diameter or not (length and "top" in logs.columns):
                refuse_inventory(stem)
                return LOGS if "butt" in logs.columns and not height else STEM
            return LOGS
        if "butt" in logs.columns and "diameter" not in chosen:
            return LOGS
        if not diameter:
            refuse_inventory(stem)
            return LOGS if {"top", "log", "count"} & logs.columns.keys() else STEM
        named = "top" in logs.columns and "diameter" not in chosen
        if not named:
            logs = replace(logs, columns={**logs.columns, "top": diameter})
        form = _by_lengths(stem, logs)
        if form is STEM or (form is LOGS and named):
            return form
    along, top = (logs.headers[logs.columns[name].place] for name in ("length", "top"))
    raise UnclearColumns(
        f'each row could be a log, or "{along}" could be the height along one stem',
        ("For logs say ", {"top": top}, ", and for a stem ", {"height": along}),
        [logs, stem],
    )


def _long(sheets: Sequence[Sheet], chosen: Mapping[str, str]) -> list[Sheet]:
    return [sheet if "height" in chosen else unfolded(sheet) or sheet for sheet in sheets]


def _meant_here(sheets: Sequence[Sheet], chosen: Mapping[str, str]) -> dict[str, str]:
    """Without choices that price lists share, such as a length, if they name no header here."""
    rows = (cells for sheet in sheets for _, cells in sheet.rows[:_ROWS_SEEN])
    texts = {" ".join(text_of(cell).lower().split()) for cells in rows for cell in cells}
    return {
        name: text
        for name, text in chosen.items()
        if name not in PRODUCTS.fields
        or texts & {text.lower(), text.lower().rpartition(":")[0] or text}
    }


def _attempt(sheets: Sequence[Sheet], form: Form, chosen: Mapping[str, str]) -> Layout:
    try:
        return find_layout(sheets, form, chosen)
    except UnclearColumns as unclear:
        return unclear.layouts[0]


def _by_lengths(stem: Layout, logs: Layout) -> Form | None:
    """Whether the lengths are those of logs or heights along a stem. None if it cannot be told."""
    lengths, names = [], []
    for record, _ in zip(Reader(logs), range(_ROWS_SEEN), strict=False):
        try:
            length, name = record.length("length"), record.text("log")
        except InputError:
            continue
        lengths.append(length)
        names.append(name)
    if not lengths:
        return LOGS if {"log", "count"} & logs.columns.keys() else STEM
    own_names = all(names) and len(set(names)) == len(names)
    if min(lengths) == 0:
        return LOGS if own_names and lengths.count(0) == 1 and not _in_order(lengths) else STEM
    if "count" in logs.columns or len(lengths) == 1:
        return LOGS
    low = min(lengths) <= _BREAST_HEIGHT
    if own_names and not (low and _in_order(lengths)):
        return LOGS
    by_name: dict[str, list[float]] = {}
    for name, length in zip(names, lengths, strict=True):
        by_name.setdefault(name or next(reversed(by_name), ""), []).append(length)
    ordered = sum(len(run) > 1 and _in_order(run) for run in by_name.values()) > len(by_name) / 2
    if low and ordered:
        return STEM
    if low and own_names and "tree" in stem.columns:
        return STEM  # The reader of stems asks, unless the column only numbers the rows.
    return None if low or ordered else LOGS


def _in_order(lengths: list[float]) -> bool:
    return sorted(set(lengths)) in (lengths, lengths[::-1])
