"""The paper's tables, as printed and as computed now."""

from functools import partial

from lumberviz.figures.paper import paper_picture, paper_slide
from lumberviz.files.tables import writing
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, column, row
from lumberviz.studies import paper


class PaperView(View):
    """Runs the paper's cases when it is first shown. A presentation has one table at a time."""

    title = "The paper's tables"
    alone = True
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tables: dict[str, list[paper.Line]] = {}
        self.shown = Choice({}, lambda _: self.refresh())
        self.shown.setAccessibleName("Table")
        self.canvas.stepped.connect(self.shown.step)
        column(self, row(self.shown, STRETCH), self.canvas, margin=0).setSpacing(0)

    def result(self) -> writing.Table:
        lines = [line for table in self.tables.values() for line in table]
        rows: writing.Table = [[x.case, x.way, *(x.printed or [""] * 4), *x.now] for x in lines]
        return [[*paper.table_rows([])[0]], *rows]

    def follow(self) -> None:
        self.shown.offer({title: title for title in self.tables})
        self.shown.setVisible(self.workspace.presenting and bool(self.tables))
        keep = partial(setattr, self, "tables")
        if self.study("tables", "Solving the paper's cases", paper.paper_tables, keep):
            rows = {title: paper.table_rows(lines) for title, lines in self.tables.items()}
            note = f"{paper.MEASURES} {paper.WHY_TABLE_2_DIFFERS}"
            self.canvas.exported = partial(paper_picture, rows, note)
            if self.workspace.presenting:
                note = paper.MEASURES if self.shown.currentIndex() else note
                self.canvas.show_picture(paper_slide(rows[self.shown.key], note))
            else:
                self.canvas.show_picture(paper_picture(rows, note))
