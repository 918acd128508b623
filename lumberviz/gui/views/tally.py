"""The tally in the Results pane, which is too narrow for all its columns side by side."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from lumberviz.gui.widgets.listing import Index, TextTable

_BESIDE = 3


class _FirstLine(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.text += "\N{LINE SEPARATOR}"


class Tally(TextTable):
    """Each row takes two lines: its first columns, and under them the others. All are copied."""

    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_FirstLine(self))

    def _fit_rows(self) -> None:
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 5)

    def fill(self, rows: Sequence[Sequence[str]], swatches: Sequence[str] = ()) -> None:
        """Show a header and its rows."""
        super().fill(rows, swatches)
        for column in range(_BESIDE, len(rows[0])):
            self.hideColumn(column)

    def selectedIndexes(self) -> list[QModelIndex]:
        return self.selectionModel().selectedIndexes()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        rows, palette, metrics = self.table.rows, self.palette(), self.fontMetrics()
        first = max(self.rowAt(0), 0)
        left = self.style().pixelMetric(self.style().PixelMetric.PM_SmallIconSize) + 9
        width = self.viewport().width() - left
        with QPainter(self.viewport()) as painter:
            for row in range(first, len(rows)):
                top, height = self.rowViewportPosition(row), self.rowHeight(row)
                if top > self.viewport().height():
                    break
                chosen = self.selectionModel().isRowSelected(row)
                ink = palette.highlightedText() if chosen else palette.placeholderText()
                painter.setPen(ink.color())
                text = " · ".join(filter(None, rows[row][_BESIDE:]))
                painter.drawText(
                    QRect(left, top + height // 2, width, height // 2),
                    Qt.AlignmentFlag.AlignTop,
                    metrics.elidedText(text, Qt.TextElideMode.ElideRight, width),
                )
