"""Reads a file or pasted cells as whatever they hold, with all that the readers say of them."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from lumberviz.files import mills, projects
from lumberviz.files.disk import read_bytes
from lumberviz.files.harvesters import harvester_trees
from lumberviz.files.tables.columns import Layout, UnclearColumns, find_layout, likeness
from lumberviz.files.tables.headers import LOGS, OUTLINE, PIECES, PRODUCTS, STEM, Form
from lumberviz.files.tables.logs import logs_of
from lumberviz.files.tables.panels import outline_of, pieces_of
from lumberviz.files.tables.products import products_of
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sheets import Sheet
from lumberviz.files.tables.stems import trees_of
from lumberviz.files.tables.tapers import unfolded
from lumberviz.files.trees import stem_layout
from lumberviz.model.errors import InputError
from lumberviz.model.products import PRICE_UNITS, Product
from lumberviz.model.project import Project
from lumberviz.model.remarks import Remark, listening
from lumberviz.model.units import counted

_ROWS_SEEN = 300
_READERS: dict[str, Callable[[Layout], Any]] = {
    STEM.noun: trees_of,
    LOGS.noun: logs_of,
    PRODUCTS.noun: products_of,
    PIECES.noun: pieces_of,
    OUTLINE.noun: outline_of,
}


class Source(NamedTuple):
    """Cells from the file at `path`, or pasted ones, with what was said as they were split."""

    sheets: Sequence[Sheet]
    path: str = ""
    remarks: Sequence[Remark] = ()


class Found(NamedTuple):
    """What a source holds. Where the user has to choose, `content` is an `UnclearColumns`."""

    source: Source
    form: Form | None
    content: Any
    remarks: Sequence[Remark] = ()
    layout: Layout | None = None


def read_file(path: str, form: Form | None) -> Found:
    """A project, a mill, a harvester's trees, or a table: of `form`, or else the likeliest."""
    with listening() as said:
        if mills.is_mill(path):
            return Found(Source((), path), None, mills.read_mill(path), said)
        data = read_bytes(path)
        if projects.is_project(path, data):
            return Found(Source((), path), None, projects.parse_project(data, path), said)
        if form in (None, STEM, LOGS) and (trees := harvester_trees(path, data)):
            return Found(Source((), path), STEM, trees, said)
        sheets = read_sheets(path, data)
    return read_source(Source(sheets, path, said), form)


def read_source(source: Source, form: Form | None) -> Found:
    """A table. Where a stem is asked for, a table of logs will do."""
    with listening():
        form = form or _form_of(source.sheets)
    try:
        with listening() as said:
            layout = _layout(source.sheets, form)
    except UnclearColumns as unclear:
        return Found(source, form, unclear)
    try:
        return read_layout(source, layout, said)
    except UnclearColumns as unclear:
        return Found(source, form, unclear)
    except InputError as error:
        if "has no unit" not in error.cause:
            raise
        # Only some cells give their unit, and the preview is where to give that of the others.
        return Found(source, form, UnclearColumns(f"row {error.row}: {error.cause}", "", [layout]))


def _layout(sheets: Sequence[Sheet], form: Form) -> Layout:
    return stem_layout(sheets) if form is STEM else find_layout(sheets, form)


def read_layout(source: Source, layout: Layout, before: Sequence[Remark] = ()) -> Found:
    """A table whose columns are settled."""
    with listening() as said:
        content = _READERS[layout.form.noun](layout)
    if layout.form in (STEM, LOGS) and not any(tree.stem for tree in content):
        content[0].sound_stem()
    remarks = list(dict.fromkeys([*source.remarks, *before, *said]))
    return Found(source, layout.form, content, remarks, layout)


def layouts_of(sheets: Sequence[Sheet], form: Form) -> list[Layout]:
    """Each sheet as a table of this form, as far as it can be made out, the likeliest first."""
    try:
        with listening():
            long = [(form is STEM and unfolded(sheet)) or sheet for sheet in sheets]
            return [find_layout(long, form)]
    except UnclearColumns as unclear:
        return unclear.layouts


def unit_in(layout: Layout, name: str, place: int) -> str | None:
    """The unit that a column has as this field, as the command line would take it."""
    head = replace(layout.sheet, rows=layout.sheet.rows[:_ROWS_SEEN])
    try:
        with listening():
            chosen = find_layout([head], layout.form, {name: layout.headers[place]})
    except UnclearColumns as unclear:
        chosen = unclear.layouts[0]
    except InputError:
        return None
    return chosen.columns[name].unit if name in chosen.columns else None


def _form_of(sheets: Sequence[Sheet]) -> Form:
    """The first kind of table that has all its columns here. `STEM` stands for logs too."""
    for form in (PRODUCTS, STEM, LOGS, PIECES, OUTLINE):
        if likeness(sheets, form) == sum(field.required for field in form.fields.values()):
            return STEM if form is LOGS else form
        with suppress(InputError):
            _layout(sheets, form)
            return form
    trees = max(likeness(sheets, form) for form in (STEM, LOGS))
    return PRODUCTS if likeness(sheets, PRODUCTS) > min(trees, 1) else STEM


def basis_of(products: Sequence[Product]) -> str:
    """What the prices are per, the commonest first."""
    pers = Counter(product.per for product in products).most_common()
    return ", ".join(f"per {PRICE_UNITS[per]}" for per, _ in pers)


def gist(found: Found) -> str:
    """What was read, in a few words."""
    form, content = found.form, found.content
    if isinstance(content, Project):
        trees, products = len(content.trees), len(content.products)
        return f"a project of {counted(trees, 'tree')} and {counted(products, 'product')}"
    if form is PRODUCTS:
        return f"{counted(len(content), 'product')}, priced {basis_of(content)}"
    if form is LOGS:
        logs = sum(tree.count for tree in content if tree.stem)
        return counted(logs, "log") + f" in {counted(len(content), 'row')}" * (logs != len(content))
    if form is STEM and len(content) == 1 and content[0].stem:
        return f"one stem, measured at {len(content[0].stem.heights):,} heights"
    if form is OUTLINE:
        return "an outline"
    return counted(len(content), "tree" if form is STEM else "piece")
