"""The All trees view: every tree of the project solved, with the totals."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox

from lumberviz.figures.scene.pages import table_pages
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.files.tables import writing
from lumberviz.files.tables.logs import is_log
from lumberviz.files.tables.results import batch_rows, batch_table
from lumberviz.gui.canvas import notice
from lumberviz.gui.io.exportable import Paged
from lumberviz.gui.state.solution import WHICH_SPECIES, without_species
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_choice import TriedPattern
from lumberviz.gui.views.log_cost import log_cost_button
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row, sentence
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.units import counted
from lumberviz.studies.batch import solve_trees, with_limit_costs
from lumberviz.studies.limits import limits_on
from lumberviz.studies.study import Study

_TEXTS = ("Note", "Tree", "Species")


class TreesView(View):
    """Double-clicking a tree opens its plan."""

    title = "All trees"
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.results: list[TreeResult] = []
        self.table, self.total = TextTable(tight=True), Note(" ", soft=False)
        self.total.setWordWrap(False)
        self.tried, self.faults = TriedPattern(workspace.document), Note(alarm=True)
        self._faulty = ""
        self.costing = QCheckBox("Show what the mill's limits cost")
        self.costing.setToolTip(
            "Solves every tree again with each limit lifted, which takes longer"
        )
        self.costing.clicked.connect(self.refresh)
        self.chosen = Note(soft=False)
        export = button("Export table…", lambda: workspace.wants_output.emit("data", None))
        column(
            self,
            row(self.total, STRETCH, log_cost_button(workspace), export),
            row(self.tried, self.costing, STRETCH),
            self.faults,
            self.canvas,
            self.table,
            self.chosen,
            Note("Double-click a tree to see its plan."),
        )
        self.table.activated.connect(self._open)
        self.table.selectionModel().currentRowChanged.connect(self._tell)

    @property
    def worded(self) -> bool:
        return self._noted or bool(self._faulty)

    @property
    def _noted(self) -> bool:
        return any(result.error or result.note for result in self.results)

    @property
    def error(self) -> str:
        return WHICH_SPECIES if without_species(self.workspace.project) else super().error

    def result(self) -> writing.Table:
        return batch_table(self.results, self.workspace.units)

    def subject(self) -> Paged:
        header, *rows = self._rows()
        aligns = "".join("w" if title in _TEXTS else "r" for title in header)
        table = Table(header, aligns, [*map(Row, rows)])
        tried = self.workspace.document.tried
        title = f"All trees, sawn to {tried.name}" if tried else "All trees"
        return Paged("trees", partial(table_pages, title, table))

    def page(self, way: int) -> None:
        self.table.selectRow(max(self.table.currentIndex().row() + way, 0))

    def follow(self) -> None:
        project, units = self.workspace.project, self.workspace.units
        question = project.trees, project.products, project.rules
        pattern, price = self.workspace.document.tried, project.log_price
        self.tried.follow()
        limited = bool(limits_on(project.rules)) and not pattern
        self.costing.setVisible(limited)
        costing = limited and self.costing.isChecked()

        def work(study: Study) -> tuple[list[TreeResult], str]:
            results, reasons = [], []
            solved = solve_trees(study, *question, False, pattern, units, price)
            for (result, plan), tree in zip(solved, project.trees, strict=True):
                if costing and plan:
                    result = with_limit_costs(study, result, plan, tree.pins, units)
                results.append(result)
                if isinstance(plan, OwnPlan) and plan.faults:
                    reasons.append(plan.faults[0][1].reason)
            where = f"In {counted(len(reasons), 'row')}, pieces that cannot be sawn are left out"
            return results, f"{where}; in the first: {reasons[0]}." if reasons else ""

        def keep(answer: tuple[list[TreeResult], str]) -> None:
            self.results, self._faulty = answer

        if without_species(project):
            self.forget()
            self.canvas.show_picture(notice(sentence(WHICH_SPECIES)))
            done = False
        else:
            asked = question, pattern, price, costing and units
            done = self.study(asked, "Solving every tree", work, keep)
        self.table.setVisible(done)
        self.canvas.setVisible(not done)
        self.total.setText(" ")
        self.faults.say(self._faulty if done else "")
        if done:
            self.canvas.show_picture(notice(""))
            rows = self._rows()
            self.table.table.texts = [rows[0].index(text) for text in _TEXTS if text in rows[0]]
            self.table.fill(rows)
            self.total.setText(self._sum())
        self._tell(self.table.currentIndex())

    def _rows(self) -> list[list[str]]:
        notes = ["Note", *(result.error or result.note for result in self.results), ""]
        return [
            [*cells, note] if self._noted else cells
            for cells, note in zip(
                batch_rows(self.results, self.workspace.units), notes, strict=True
            )
        ]

    def _tell(self, index: QModelIndex) -> None:
        """The note of the selected row, or else the first, in full: the table has little room."""
        at = index.row()
        among = self.results if at < 0 else self.results[at : at + 1]
        notes = (f"{own.name}: {own.error or own.note}" for own in among if own.error or own.note)
        self.chosen.say(next(notes, "") if self.table.isVisibleTo(self) else "")

    def _sum(self) -> str:
        workspace, whole = self.workspace, total(self.results)
        money = workspace.units.money
        logs = all(is_log(tree) for tree in workspace.project.trees if tree.stem)
        text = f"{money(whole.value)} from {counted(whole.count, 'log' if logs else 'tree')}"
        if whole.best is not None:
            text += f", best {money(whole.best)}"
        if whole.cost is not None:
            text += f", bought for {money(whole.cost)}"
        if whole.margin:
            text += f", margin {money(whole.margin.amount)}"
        refused = sum(result.count for result in self.results if result.error)
        return text + f", and {refused:,} refused" * bool(refused)

    def _open(self, index: QModelIndex) -> None:
        if index.row() < len(self.results):
            self.workspace.document.show_tree(index.row())
            self.workspace.wants_view.emit("plan")
