"""The All trees view: every tree of the project solved, with the totals."""

from functools import partial

from PySide6.QtCore import QModelIndex

from lumberviz.figures.scene.pages import table_pages
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.files.tables import writing
from lumberviz.files.tables.results import batch_rows, batch_table
from lumberviz.gui.canvas import notice
from lumberviz.gui.io.exportable import Paged
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.units import counted
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.study import Study


class TreesView(View):
    """Double-clicking a tree opens its plan."""

    title = "All trees"
    closable, of_plan = True, False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.results: list[TreeResult] = []
        self.table, self.total = TextTable(texts=(8, 0)), Note(" ", soft=False)
        self.total.setWordWrap(False)
        export = button("Export table…", lambda: workspace.wants_output.emit("data", None))
        column(
            self,
            row(self.total, STRETCH, export),
            self.canvas,
            self.table,
            Note("Double-click a tree to see its plan."),
        )
        self.table.activated.connect(self._open)

    @property
    def worded(self) -> bool:
        return any(result.error for result in self.results)

    def result(self) -> writing.Table:
        return batch_table(self.results, self.workspace.units)

    def subject(self) -> Paged:
        header, *rows = batch_rows(self.results, self.workspace.units)
        return Paged(
            "trees",
            partial(table_pages, "All trees", Table(header, "w" + "r" * 7, [*map(Row, rows)])),
        )

    def follow(self) -> None:
        project, units = self.workspace.project, self.workspace.units
        question = project.trees, project.products, project.rules

        def work(study: Study) -> list[TreeResult]:
            return [result for result, _ in solve_trees(study, *question)]

        done = self.study(question, "Solving every tree", work, partial(setattr, self, "results"))
        self.table.setVisible(done)
        self.canvas.setVisible(not done)
        self.total.setText(" ")
        if done:
            self.canvas.show_picture(notice(""))
            notes = ["Note", *(result.error for result in self.results), ""]
            self.table.fill(
                [
                    [*cells, note]
                    for cells, note in zip(batch_rows(self.results, units), notes, strict=True)
                ]
            )
            refused = sum(bool(result.error) for result in self.results)
            solved = counted(len(self.results) - refused, "tree")
            self.total.setText(
                f"{units.money(total(self.results).value)} from {solved}"
                + f", and {refused} refused" * bool(refused)
            )

    def _open(self, index: QModelIndex) -> None:
        if index.row() < len(self.results):
            self.workspace.document.show_tree(index.row())
            self.workspace.wants_view.emit("plan")
