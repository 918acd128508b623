"""Opens files and pasted tables. The project changes only once one has been read whole."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from lumberviz.files import harvesters
from lumberviz.files.examples import example_plate
from lumberviz.files.tables.columns import Layout, UnclearColumns
from lumberviz.files.tables.headers import LOGS, PIECES, PRODUCTS, STEM, Form
from lumberviz.files.tables.sheets import Sheet
from lumberviz.gui.io.choosers import ask_which
from lumberviz.gui.io.column_dialog import ColumnDialog
from lumberviz.gui.io.reading import Found, Source, gist, read_file, read_layout, read_source
from lumberviz.gui.io.saver import Saver
from lumberviz.gui.io.summary import Report, Summary
from lumberviz.gui.state.mills import choose_mill
from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.project import Project
from lumberviz.model.remarks import Remark
from lumberviz.model.rules import Mill
from lumberviz.model.tree import Tree
from lumberviz.model.units import counted

_TABLES = "*.csv *.tsv *.txt *.xlsx"
_HARVESTERS = " ".join(f"*{extension}" for extension in harvesters.EXTENSIONS)
_PASTED = "Pasted cells"
_FAULTS_NAMED = 200


class Importer:
    """Reads on a worker, one file after another. `summary` says what came of them."""

    def __init__(self, workspace: Workspace, saver: Saver) -> None:
        self._workspace, self._saver, self.worker = workspace, saver, workspace.worker()
        self.summary = Summary(workspace)
        self._queue: list[str] = []
        self._reports: list[Report] = []
        self._taken: list[Remark] | None = None
        self.worker.stopped.connect(self._queue.clear)

    def ask(self, form: Form | None = None) -> None:
        """Choose a file, of any kind or of one."""
        patterns = ["*.lumber *.mill"] * (form is None) + [_HARVESTERS] * (form in (None, STEM))
        noun = form.noun if form else "project, stem, table of logs or price list"
        kinds = f"{noun.capitalize()} ({' '.join([*patterns, _TABLES])})"
        if path := ask_which(self._workspace, f"Open a {noun}", kinds):
            self._reports = []
            self._start(partial(read_file, path, form))

    def open(self, *paths: str) -> None:
        """Open files, each as what it turns out to be."""
        self._queue += paths
        if not self.worker.busy:
            self._reports = []
            self._go_on()

    def take(self, sheets: Sequence[Sheet] | None, form: Form) -> None:
        """Read pasted cells as a table of some form. Without any, ask for a file."""
        if not sheets:
            self.ask(form)
            return
        self._reports, self._taken = [], []
        self._start(partial(read_source, Source(sheets, "", self._taken), form))

    def note_paste(self, remarks: Sequence[Remark]) -> None:
        """Hear what a table says of the cells that were just pasted into it."""
        if self._taken is not None:
            self._taken += remarks
        elif remarks and not self._workspace.document.refusal:
            *others, last = remarks
            self.summary.tell([Report(_PASTED, last.text, others)])
        self._taken = None

    def _go_on(self) -> None:
        if self._queue:
            self._start(partial(read_file, self._queue.pop(0), None))

    def _start(self, read: Callable[[], Found]) -> None:
        self.worker.run("Reading", lambda _: read(), self._place, self._refuse)

    def _refuse(self, error: str) -> None:
        self._workspace.complain(error)
        self._go_on()

    def _preview(self, source: Source, layouts: Sequence[Layout], doubt: str = "") -> None:
        ColumnDialog(
            self._workspace.window, doubt, source, layouts,
            lambda layout: self._start(partial(read_layout, source, layout)),
        ).rejected.connect(self._go_on)  # fmt: skip

    def _place(self, found: Found) -> None:
        source, content = found.source, found.content
        if isinstance(content, UnclearColumns):
            self._preview(source, content.layouts, content.doubt)
            return
        if isinstance(content, Mill):
            choose_mill(self._workspace.document, content)
            self._workspace.wants_view.emit("mill")
        elif not isinstance(content, Project):
            self._put(found)
            if source.path:
                self._saver.remember(source.path)
            if refusal := self._workspace.document.refusal:
                self._workspace.complain(f"Nothing was taken in, because {refusal}.")
            else:
                self._report(found)
        elif self._saver.replace_with(content, source.path):
            self._reports = []
            self._report(found)
        self._go_on()

    def _put(self, found: Found) -> None:
        workspace, form, content = self._workspace, found.form, found.content
        if form in (STEM, LOGS):
            current = next((i for i, tree in enumerate(content) if tree.stem), 0)
            rules = replace(workspace.project.rules, single_log=False)
            workspace.document.change(
                f"open a {form.noun}", trees=tuple(content), current=current, rules=rules
            )
            workspace.wants_view.emit("logs" if form is LOGS else "stem")
        elif form is PRODUCTS:
            workspace.document.change("open a price list", products=tuple(content), note="")
            workspace.wants_view.emit("products")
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

    def _report(self, found: Found) -> None:
        source, layout = found.source, found.layout
        remarks = list(dict.fromkeys([*source.remarks, *found.remarks]))
        if found.form in (STEM, LOGS):
            remarks += _faults(found.content, source.path)
        again = partial(self._preview, source, [layout]) if layout else None
        name = Path(source.path).name or _PASTED
        report = Report(name, gist(found), remarks, again, source.path)
        self._reports = [*(old for old in self._reports if old.path != source.path), report]
        self.summary.tell(self._reports, quietly=found.form is None and not remarks)


def _faults(trees: Sequence[Tree], path: str) -> list[Remark]:
    """A remark for each tree that could not be read."""
    faulty = [tree for tree in trees if not tree.stem]
    texts = [
        f"“{tree.name}” could not be read: {tree.note.removeprefix(path).lstrip(',: ')}"
        for tree in faulty[:_FAULTS_NAMED]
    ]
    if rest := len(faulty[_FAULTS_NAMED:]):
        texts.append(f"{counted(rest, 'more tree')} could not be read; Solve all says why")
    return [Remark("doubt", text) for text in texts]
