"""The Logs tab: the project's trees as a table with a row for each, to type and paste in."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, zip_longest

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lumberviz.files.tables.cells import parse_price
from lumberviz.files.tables.columns import find_layout, likeness
from lumberviz.files.tables.headers import LOGS
from lumberviz.files.tables.logs import is_log, logs_of, logs_table
from lumberviz.files.tables.sheets import Cell, Sheet
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row
from lumberviz.gui.widgets.forms import Form
from lumberviz.gui.widgets.grid import Column, Grid, Record, length_column
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units, counted, parse_number, price_text
from lumberviz.reports.books import taper_run, typed_taper

_SIZES = ("top", "butt", "length", "sweep")
_BLANK: Record = {"name": "", "species": "", "count": None, "cost": None, **dict.fromkeys(_SIZES)}
_HINT = "Type a log's top and length in the last row, or paste. With no butt it is a cylinder."


def _columns(units: Units) -> list[Column]:
    return [
        Column("name", "Log", parse=str.strip, text=True),
        length_column("top", "Top", units.across, optional=True),
        length_column("butt", "Butt", units.across, optional=True),
        length_column("length", "Length", units.along, optional=True),
        Column(
            "count",
            "Count",
            lambda number: "" if number is None else f"{number:.0f}",
            lambda text: parse_number(text, "count") if text.strip() else None,
        ),
        Column("species", "Species", parse=str.strip, text=True),
        Column(
            "cost",
            f"Cost\n{units.currency}".strip(),
            lambda cost: "" if cost is None else price_text(cost),
            lambda text: parse_price(text) if text.strip() else None,
        ),
        length_column("sweep", "Sweep", units.across, optional=True),
    ]


def _record(tree: Tree) -> Record:
    record = {**_BLANK, "name": tree.name, "count": tree.count, "cost": tree.cost}
    if stem := tree.stem:
        top, butt = stem.diameters[-1], stem.diameters[0]
        sweep = round(stem.sweep, 6) if stem.xs or stem.ys else 0
        sizes = top, None if butt == top else butt, stem.length, sweep or None
        record.update(zip(_SIZES, sizes, strict=True), species=stem.species)
    return record


def _log(*sizes: float) -> Stem:
    """A log that is typed has the shape and the limits of one that is read."""
    header: list[Cell] = [f"{size}_mm" for size in _SIZES]
    with listening():
        [tree] = logs_of(find_layout([Sheet("", [(1, header), (2, [*sizes])])], LOGS))
    if tree.stem is None:
        raise InputError(tree.note.partition(": ")[2])
    return tree.stem


def _tree(record: Record, old: Tree | None) -> Tree:
    """The tree that a row stands for. What the row does not say, it keeps from the `old` one."""
    tree = old or Tree("", None)
    stem, (top, butt, length, sweep) = tree.stem, (record[size] for size in _SIZES)
    if stem is None or any(record[size] != _record(tree)[size] for size in _SIZES):
        if stem and not is_log(tree):
            raise InputError("this has more to its shape than a log; change it in the Stem tab")
        if top is None or length is None:
            raise InputError("a log needs its top and its length")
        stem = _log(top, top if butt is None else butt, length, sweep or 0.0)
    return replace(
        tree,
        name=record["name"],
        stem=replace(stem, name=record["name"], species=record["species"]),
        note=tree.note if tree.stem else "",
        count=1 if record["count"] is None else record["count"],
        cost=record["cost"],
    )


def resized(log: Tree, **sizes: float) -> Tree:
    """A log with another `top`, `butt` or `length`."""
    return _tree({**_record(log), **sizes}, log)


class LogsTab(QWidget):
    """The last row is empty. A row becomes a log once it has a top and a length."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: tuple[object, ...] = ()
        self._following = False
        self.table, self.note = Grid(self._commit, self._paste, self._delete), Note()
        buttons = row(
            button("Add", self._add, "Type another log"),
            button("Delete", lambda: self.table.attempt(self._delete)),
            button("Taper…", self._ask_taper, "Give a butt to the logs that have none"),
            button("Save…", self.save, "Save the table of logs as CSV or XLSX"),
            STRETCH,
            button("Solve all", lambda: workspace.wants_view.emit("trees")),
        )
        column(self, buttons, self.table, self.table.error, self.note)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        workspace.document.opened.connect(self.table.grid.forget_marks)
        workspace.document.changed.connect(self._follow)

    def save(self) -> None:
        """Save the trees that are logs, and say which are not."""
        workspace = self._workspace
        logs = [tree for tree in workspace.project.trees if is_log(tree)]
        if not logs:
            workspace.complain("There are no logs yet. Stem › Table of logs lets you type some.")
            return
        workspace.wants_saved.emit("logs", logs_table(logs, workspace.units))
        if others := [tree.name for tree in workspace.project.trees if not is_log(tree)]:
            workspace.complain(
                f"The table of logs leaves out {counted(len(others), 'tree')} whose shape it "
                f"cannot hold: {', '.join(others[:20])}{', …' * (len(others) > 20)}. "
                "File › Save the stem as a table keeps any shape."
            )

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        project = self._workspace.project
        if not self.isVisible():
            return
        self._following = True
        if (project.trees, project.units) != self._shown:
            self._shown = project.trees, project.units
            self._load([*map(_record, project.trees), _BLANK])
        if self.table.currentIndex().row() not in (project.current, len(project.trees)):
            self.table.go_to(project.current, max(self.table.currentIndex().column(), 0))
        self._following = False
        logs = counted(sum(tree.count for tree in project.trees if tree.stem), "log")
        self.note.say(project.tree.note if not project.tree.stem else f"{logs} in all. {_HINT}")

    def _load(self, records: list[Record]) -> None:
        self.table.grid.load(_columns(self._workspace.units), records)
        self.table.fit_columns()

    def _choose(self, index: QModelIndex) -> None:
        project = self._workspace.project
        if not self._following and 0 <= index.row() < len(project.trees):
            self._workspace.document.show_tree(index.row())

    def _commit(self, records: list[Record], text: str) -> None:
        project, before = self._workspace.project, self.table.grid.records
        trees: list[Tree] = []
        names = {record["name"] for record in records}
        free = (name for name in map(str, count(len(project.trees) + 1)) if name not in names)
        current = project.current
        for index, (record, shown, old) in enumerate(zip_longest(records, before, project.trees)):
            unfinished = not (old and old.stem) and None in (record["top"], record["length"])
            if record is shown or (unfinished and text != "paste"):
                trees += [old] if old else []
                continue
            try:
                trees.append(_tree({**record, "name": record["name"] or next(free)}, old))
            except InputError as error:
                raise error.at(row=index + 1) from None
            current = len(trees) - 1
        _check_names(trees, project.trees)
        if tuple(trees) == project.trees:
            self._load(records)
        else:
            self._workspace.document.change(text, trees=tuple(trees), current=current)

    def _paste(self, sheet: Sheet, row: int, first: int) -> None:
        if likeness([sheet], LOGS):
            self._workspace.wants_table.emit([sheet], LOGS)
        else:
            self._commit(self.table.grid.pasted(sheet, row, first, _BLANK), "paste")

    def _add(self) -> None:
        self.table.setFocus()
        self.table.go_to(len(self._workspace.project.trees), 1)
        self.table.edit(self.table.currentIndex())

    def _delete(self) -> None:
        project, rows = self._workspace.project, set(self.table.chosen_rows)
        trees = tuple(tree for index, tree in enumerate(project.trees) if index not in rows)
        if not rows:
            self._workspace.told.emit("Select the logs to delete first.")
        elif not trees:
            raise InputError("a project needs at least one tree or log; add another first")
        else:
            self._shown = ()
            current = min(*rows, len(trees) - 1)
            self._workspace.document.change("delete logs", trees=trees, current=current)
            self._follow()

    def _ask_taper(self) -> None:
        units = self._workspace.units

        def apply(text: str) -> None:
            taper, trees = typed_taper(text, units) / 1000, []
            for tree in self._workspace.project.trees:
                record = _record(tree)
                if is_log(tree) and record["butt"] is None:
                    tree = _tree({**record, "butt": record["top"] + taper * record["length"]}, tree)
                trees.append(tree)
            if tuple(trees) == self._workspace.project.trees and taper:
                raise InputError("every log has its butt already")
            self._workspace.document.change("taper the logs", trees=tuple(trees))

        words = taper_run(units)[1]
        fields = {f"Diameter gained in each {words}": "1 in" if units.imperial else "10 mm"}
        about = "Every log that has no butt gets one, from its top and its length."
        Form(self, "Taper", about, fields, apply)


def _check_names(trees: Sequence[Tree], before: Sequence[Tree]) -> None:
    """Refuse an edit that gives two trees one name."""
    repeats = len(trees) - len({tree.name for tree in trees})
    if repeats > len(before) - len({tree.name for tree in before}):
        raise InputError("each log needs a name of its own")
