"""A few lines of warning, which scroll where there are more than there is room for."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea

from lumberviz.gui.widgets.basic import Note

_LINES = 4


class Remarks(QScrollArea):
    """Takes no room while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.note = Note(" ", alarm=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(self.note)
        self.hide()

    def say(self, lines: Sequence[str], current: bool = True) -> None:
        """Show other lines, greyed unless they are `current`."""
        self.note.setText("\n".join(lines))
        self.note.setEnabled(current)
        self.setVisible(bool(lines))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        most = _LINES * self.fontMetrics().lineSpacing() + 2
        self.setFixedHeight(min(max(self.note.heightForWidth(self.width()), 0), most))
