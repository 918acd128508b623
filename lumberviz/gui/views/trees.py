"""The All trees view: every tree of the project solved, with the totals."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QModelIndex

from lumberviz.figures.pages import table_pages
from lumberviz.figures.tables import Row, Table
from lumberviz.files import writing
from lumberviz.files.results import batch_rows, batch_table, batch_total
from lumberviz.gui.bench import Bench
from lumberviz.gui.canvas import notice
from lumberviz.gui.listing import TextTable
from lumberviz.gui.outputs import Paged
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets import STRETCH, Note, button, column, row
from lumberviz.model.units import counted
from lumberviz.solver.studies import Study, TreeResult


class TreesView(View):
    """Double-clicking a tree opens its plan."""

    title = "All trees"
    closable, of_plan = True, False

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.results: list[TreeResult] = []
        self.table, self.total = TextTable(texts=(8, 0)), Note(" ", soft=False)
        self.total.setWordWrap(False)
        export = button("Export table…", lambda: bench.wants_output.emit("data", None))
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
        return batch_table(self.results, self.bench.units)

    def subject(self) -> Paged:
        header, *rows = batch_rows(self.results, self.bench.units)
        return Paged(
            "trees",
            partial(table_pages, "All trees", Table(header, "w" + "r" * 7, [*map(Row, rows)])),
        )

    def follow(self) -> None:
        project, units = self.bench.project, self.bench.units
        question = project.trees, project.products, project.rules

        def work(study: Study) -> list[TreeResult]:
            return [result for result, _ in study.batch(*question)]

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
                f"{units.money(batch_total(self.results).value)} from {solved}"
                + f", and {refused} refused" * bool(refused)
            )

    def _open(self, index: QModelIndex) -> None:
        if index.row() < len(self.results):
            self.bench.document.show_tree(index.row())
            self.bench.wants_view.emit("plan")
