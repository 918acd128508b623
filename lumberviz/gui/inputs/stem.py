"""The Stem tab: which tree, its profile, and a table of the same numbers."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QHeaderView, QMenu, QWidget

from lumberviz.files.tables.columns import likeness
from lumberviz.files.tables.headers import STEM
from lumberviz.files.tables.sheets import Sheet
from lumberviz.gui.inputs import shaping
from lumberviz.gui.inputs.log_end import show_log_end
from lumberviz.gui.inputs.log_sizes import LogSizes
from lumberviz.gui.inputs.species import SpeciesField
from lumberviz.gui.inputs.taper import TaperEditor
from lumberviz.gui.state.dragging import Paced
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, button, column, row, split
from lumberviz.gui.widgets.grid import Grid, Record, length_column
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import end_parts
from lumberviz.model.stem import Stem

# In a drag, the table follows no more often than this.
_DRAGGED_MS = 150
_FIELDS = {
    "height": "Height",
    "diameter": "Diameter",
    "diameter2": "Diam. 2",
    "x": "Centre x",
    "y": "Centre y",
}


class StemTab(QWidget):
    """Edits the current tree."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self._listing = Paced(workspace.dragging, _DRAGGED_MS, self._list_points)
        self.trees = Choice({}, self.show_tree)
        self.trees.setSizeAdjustPolicy(
            Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._picker = QWidget()
        picks = row(
            "Tree", self.trees,
            button("", lambda: self.step_tree(-1), "The tree before", "chevron-left"),
            button("", lambda: self.step_tree(1), "The next tree", "chevron-right"),
            button("Solve all", lambda: workspace.wants_view.emit("trees")),
        )  # fmt: skip
        picks.setStretch(1, 1)
        column(self._picker, picks, margin=0)
        self.note, self.bark = Note(), button("Use the file's bark function", self._use_bark)
        self.buck = button("Every tree is sawn as one log. Buck them again", self._buck)
        self.end = button("Log end…", partial(show_log_end, workspace))
        self.editor = TaperEditor(workspace)
        self.table = Grid(self._commit, self._paste, self._remove)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.more = QCheckBox("Oval and swept")
        self.more.setToolTip("Show the second diameter and where the centre lies")
        shape, menu = button("Shape"), QMenu(self)
        for text, act in shaping.ACTIONS.items():
            menu.addAction(text, partial(act, workspace))
        shape.setMenu(menu)
        shape.setMinimumWidth(shape.minimumWidth() + 14)
        self.add = button("Add", self._add, "Add a point")
        self.remove = button("Remove", self._remove, "Remove the selected points")
        upper, lower = QWidget(), QWidget()
        column(upper, self.editor, Note("Drag a point. Double-click to add one."), margin=0)
        column(
            lower,
            row(self.add, self.remove, shape, STRETCH),
            self.table,
            self.table.error,
            self.more,
            margin=0,
        )
        halves = split("stem", {upper: 520, lower: 480}, stacked=True)
        self.species = SpeciesField(workspace)
        self.sizes = LogSizes(workspace)
        parts = self._picker, self.sizes, self.species, self.note, self.bark, self.buck
        column(self, *parts, self.end, halves).setStretch(7, 1)

        self.editor.point_chosen.connect(lambda point: self.table.go_to(point, 1))
        self.table.selectionModel().currentChanged.connect(self._select)
        self.more.clicked.connect(self._follow)
        workspace.wants_log_end.connect(partial(show_log_end, workspace))
        workspace.document.opened.connect(self._reset)
        workspace.document.changed.connect(self._follow)
        self._follow()

    def show_tree(self, index: int) -> None:
        """Look at another tree."""
        self.table.grid.forget_marks()
        self._workspace.document.show_tree(index)

    def step_tree(self, step: int) -> None:
        """Look at the tree before or after."""
        project = self._workspace.project
        self.show_tree((project.current + step) % len(project.trees))

    def _reset(self) -> None:
        self.more.setChecked(False)
        self.table.grid.forget_marks()

    def _follow(self) -> None:
        project = self._workspace.project
        tree, units, rules = project.tree, project.units, project.rules
        self._picker.setVisible(len(project.trees) > 1)
        self.trees.offer(
            {
                i: t.name + f" (×{t.count:,})" * (t.count > 1) + " (faulty)" * (not t.stem)
                for i, t in enumerate(project.trees)
            }
        )
        self.trees.key = project.current
        self.note.say(tree.note)
        self.bark.setVisible(bool(tree.bark and tree.bark != (rules.bark, rules.bark_share)))
        self.buck.setVisible(rules.single_log and len(project.trees) > 1)
        stem = tree.stem
        parts, outlined = end_parts(stem) if stem else [], bool(stem and stem.outline)
        self.end.setText(f"Log end: {', '.join(parts)}…")
        self.end.setVisible(bool(parts))
        irregular = bool(stem and (stem.oval or stem.xs or stem.ys))
        self.more.setChecked((self.more.isChecked() or irregular) and not outlined)
        self.more.setEnabled(not irregular)
        shown = stem, units, self.more.isChecked()
        if shown != self._shown:
            self._shown = shown
            self._listing.ask()
            self.editor.sweep = self.more.isChecked()
            self._select()

    def _list_points(self) -> None:
        project = self._workspace.project
        stem, units = project.tree.stem, project.units
        fields = list(_FIELDS.items())[: 5 if self.more.isChecked() else 2]
        columns = [
            length_column(*f, units.across if i else units.along) for i, f in enumerate(fields)
        ]
        points = np.transpose(stem.table).tolist() if stem else []
        self.table.grid.load(columns, [dict(zip(_FIELDS, point, strict=True)) for point in points])

    def _select(self) -> None:
        index = self.table.currentIndex()
        self.editor.selected = index.row() if index.isValid() else None
        self.editor.follow()

    def _commit(self, records: list[Record], text: str) -> None:
        tree, before = self._workspace.project.tree, self.table.grid.records
        heights, first, second, xs, ys = ([each[field] for each in records] for field in _FIELDS)
        for point, record in enumerate(records):
            # A round section stays round when only its first diameter is given.
            old = before[point] if point < len(before) else {"diameter": 0, "diameter2": 0}
            if (
                record["diameter2"] is None
                or record["diameter2"] == old["diameter2"] == old["diameter"]
            ):
                second[point] = record["diameter"]
        stem = Stem(heights, first, second, xs, ys, name=tree.name)
        if tree.stem and tree.stem.outline and not np.allclose(first, tree.stem.diameters[0]):
            raise InputError(shaping.OUTLINED)
        stem = replace(tree.stem, name=tree.name).reshaped(stem.table) if tree.stem else stem
        shaping.set_stem(self._workspace, text, stem.reshaped(stem.table))

    def _paste(self, sheet: Sheet, row: int, first: int) -> None:
        if likeness([sheet], STEM) or any(str(cell)[:1].isalpha() for cell in sheet.rows[0][1]):
            self._workspace.wants_table.emit([sheet], STEM)
            return
        blank = {"height": 0.0, "diameter": 0.0, "diameter2": None, "x": 0.0, "y": 0.0}
        grid = self.table.grid
        if (row, first) == (0, 0) and len(sheet.rows) > 1 and len(sheet.rows[0][1]) > 1:
            records = grid.pasted(sheet, len(grid.records), 0, blank)[len(grid.records) :]
            records = records[::-1] if records[0]["height"] > records[-1]["height"] else records
        else:
            records = grid.pasted(sheet, row, first, blank)
        self._commit(records, "paste")

    def _add(self) -> None:
        if stem := self._workspace.project.tree.stem:
            point = min((self.table.chosen_rows or [len(stem.heights)])[-1], len(stem.heights) - 2)
            self.editor.add_point((stem.heights[point] + stem.heights[point + 1]) / 2)

    def _remove(self) -> None:
        if rows := self.table.chosen_rows:
            self.editor.remove_points(rows)
            self.table.go_to(rows[0])
        else:
            self._workspace.told.emit("Select the points to remove first.")

    def _buck(self) -> None:
        rules = replace(self._workspace.project.rules, single_log=False)
        self._workspace.document.change("buck the trees", rules=rules)

    def _use_bark(self) -> None:
        if bark := self._workspace.project.tree.bark:
            rules = replace(self._workspace.project.rules, bark=bark[0], bark_share=bark[1])
            self._workspace.document.change("use the file's bark", rules=rules)
