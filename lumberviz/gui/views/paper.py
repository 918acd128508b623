"""The paper's tables, as printed and as computed now."""

from functools import partial

from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.files.tables import writing
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import column
from lumberviz.studies import paper


class PaperView(View):
    """Runs the paper's cases when it is first shown."""

    title = "The paper's tables"
    alone = True
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tables: dict[str, list[paper.Line]] = {}
        column(self, self.canvas, margin=0)

    def result(self) -> writing.Table:
        lines = [line for table in self.tables.values() for line in table]
        rows: writing.Table = [[x.case, x.way, *(x.printed or [""] * 4), *x.now] for x in lines]
        return [[*paper.table_rows([])[0]], *rows]

    def follow(self) -> None:
        keep = partial(setattr, self, "tables")
        if self.study("tables", "Solving the paper's cases", paper.paper_tables, keep):
            self.canvas.show_picture(Picture("paper", (820, 600), partial(_draw, self.tables)))


def _draw(tables: dict[str, list[paper.Line]], scene: Scene, box: Box) -> None:
    box = box.inset(max(box.width - 800, 0) / 2, 0, max(box.width - 800, 0) / 2)
    size = min((box.height - 85) / 1.7 / (sum(map(len, tables.values())) + 2.5), 9.5)
    for title, lines in tables.items():
        scene.text(box.left, box.top + 6, title, 10.5, bold=True)
        header, *rows = paper.table_rows(lines)
        _, box = Table(header, "lw" + "r" * 8, [*map(Row, rows)], max(size, 3)).draw(
            scene, box.inset(0, 14)
        )
        box = box.inset(0, 6)
    scene.paragraph(box, f"{paper.MEASURES} {paper.WHY_TABLE_2_DIFFERS}", 8, scene.inks.soft)
