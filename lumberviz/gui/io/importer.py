"""Opens files and pasted tables. The project changes only once one has been read whole."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lumberviz.files import projects
from lumberviz.files.disk import read_bytes
from lumberviz.files.examples import example_plate
from lumberviz.files.tables.columns import Layout, UnclearColumns, find_layout, likeness
from lumberviz.files.tables.headers import OUTLINE, PIECES, PRODUCTS, STEM, Form
from lumberviz.files.tables.panels import outline_of, pieces_of
from lumberviz.files.tables.products import products_of
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sheets import Sheet
from lumberviz.files.tables.stems import trees_of
from lumberviz.files.trees import harvester_trees
from lumberviz.gui.io.choosers import ask_which
from lumberviz.gui.io.column_dialog import ColumnDialog
from lumberviz.gui.io.saver import Saver
from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.project import Project
from lumberviz.model.units import counted

_TABLES = "*.csv *.tsv *.txt *.xlsx"
_READERS: dict[str, Callable[[Layout], Any]] = {
    STEM.noun: trees_of,
    PRODUCTS.noun: products_of,
    PIECES.noun: pieces_of,
    OUTLINE.noun: outline_of,
}
_Found = tuple[Form | None, Any]


class Importer:
    """Reads on a worker, one file after another."""

    def __init__(self, workspace: Workspace, saver: Saver) -> None:
        self._workspace, self._saver, self.worker = workspace, saver, workspace.worker()
        self._queue: list[str] = []
        self.worker.stopped.connect(self._queue.clear)

    def ask(self, form: Form | None = None) -> None:
        """Choose a file, of any kind or of one."""
        extra = "*.lumber *.hpr *.stm " if form is None else "*.hpr *.stm " * (form is STEM)
        noun = form.noun if form else "project, stem or price list"
        if path := ask_which(
            self._workspace, f"Open a {noun}", f"{noun.capitalize()} ({extra}{_TABLES})"
        ):
            self._start(partial(_read_file, path, form), path)

    def open(self, *paths: str) -> None:
        """Open files, each as what it turns out to be."""
        self._queue += paths
        if self._queue and not self.worker.busy:
            path = self._queue.pop(0)
            self._start(partial(_read_file, path, None), path)

    def take(self, sheets: Sequence[Sheet] | None, form: Form) -> None:
        """Read pasted cells as a table of some form. Without any, ask for a file."""
        self._start(partial(_read_sheets, sheets, form)) if sheets else self.ask(form)

    def _start(self, read: Callable[[], _Found], path: str = "") -> None:
        self.worker.run("Reading", lambda _: read(), partial(self._place, path), self._refuse)

    def _refuse(self, error: str) -> None:
        self._workspace.complain(error)
        self.open()

    def _place(self, path: str, found: _Found) -> None:
        workspace, (form, content) = self._workspace, found
        if isinstance(content, UnclearColumns):
            dialog = ColumnDialog(
                workspace.window, content.doubt, content.layouts,
                lambda layout: self._start(partial(_read_layout, layout), path),
            )  # fmt: skip
            dialog.rejected.connect(self.open)
            return
        if isinstance(content, Project):
            self._saver.replace_with(content, path)
        elif form is STEM:
            current = next((i for i, tree in enumerate(content) if tree.stem), 0)
            rules = replace(workspace.project.rules, single_log=False)
            workspace.document.change(
                "open a stem", trees=tuple(content), current=current, rules=rules
            )
            workspace.wants_view.emit("stem")
            workspace.told.emit(f"Opened {counted(len(content), 'tree')}.")
        elif form is PRODUCTS:
            workspace.document.change("open a price list", products=tuple(content), note="")
            workspace.wants_view.emit("products")
            workspace.told.emit(f"Opened {counted(len(content), 'product')}.")
        else:
            fields = (
                {"pieces": content}
                if form is PIECES
                else {"outline": content, "method": "parallel"}
            )
            workspace.document.change(
                "open a table", panel=replace(workspace.project.panel or example_plate(), **fields)
            )
            workspace.wants_view.emit("plates")
        if path and not isinstance(content, Project):
            self._saver.remember(path)
        self.open()


def _read_file(path: str, form: Form | None) -> _Found:
    data = read_bytes(path)
    if projects.is_project(path, data):
        return None, projects.parse_project(data, path)
    if form in (None, STEM) and (trees := harvester_trees(path, data)):
        return STEM, trees
    sheets = read_sheets(path, data)
    return _read_sheets(sheets, form or _form_of(sheets))


def _form_of(sheets: Sequence[Sheet]) -> Form:
    """The kind of table that has most of its required columns here."""

    def likelihood(form: Form) -> tuple[bool, float]:
        share = likeness(sheets, form) / sum(field.required for field in form.fields.values())
        return share == 1, share

    best = max((PRODUCTS, STEM, PIECES, OUTLINE), key=likelihood)
    priced = likeness(sheets, PRODUCTS) > 1
    return best if likelihood(best)[0] else PRODUCTS if priced else STEM


def _read_sheets(sheets: Sequence[Sheet], form: Form) -> _Found:
    try:
        return _read_layout(find_layout(sheets, form))
    except UnclearColumns as unclear:
        return form, unclear


def _read_layout(layout: Layout) -> _Found:
    content = _READERS[layout.form.noun](layout)
    if layout.form is STEM and not any(tree.stem for tree in content):
        content[0].sound_stem()
    return layout.form, content
