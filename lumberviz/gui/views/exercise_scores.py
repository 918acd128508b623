"""The table of an exercise's scores."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import Note, button, column, row
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.scores import Score
from lumberviz.reports.scores import HEADER, about_scores, score_rows

TEXTS = ("Name", "File", "Note")


class ScoresPane(QWidget):
    """`picked` comes when another row is `chosen`, and `closed` when the teacher is done."""

    picked = Signal()
    closed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.scores: Sequence[Score] = ()
        self.table = TextTable([HEADER.index(title) for title in TEXTS], tight=True)
        self.table.setAccessibleName("Scores")
        self.table.setSelectionMode(self.table.SelectionMode.ExtendedSelection)
        self.total, self.note = Note(" ", soft=False), Note(alarm=True)
        export = button("Export table…", lambda: workspace.wants_output.emit("data", None))
        top = row(self.total, export, button("Close", self.closed.emit, "Put the scores away"))
        top.setStretch(0, 1)
        column(self, top, self.table, self.note, margin=0)
        self.table.selectionModel().currentRowChanged.connect(self._tell)

    @property
    def chosen(self) -> Score | None:
        """The score in the current row."""
        at = self.table.currentIndex().row()
        return self.scores[at] if 0 <= at < len(self.scores) else None

    def show_scores(self, scores: Sequence[Score]) -> None:
        """List these. The same row stays the current one, or else the first is."""
        at, self.scores = self.table.currentIndex().row(), scores
        self.total.setText(about_scores(scores))
        self.table.fill(score_rows(scores, self._workspace.units))
        self.table.horizontalHeader().setStretchLastSection(True)
        if not self.table.currentIndex().isValid():
            self.table.selectRow(at if 0 <= at < len(scores) else 0)

    def _tell(self) -> None:
        score = self.chosen
        self.note.say(score.note if score and score.key else "")
        self.picked.emit()
