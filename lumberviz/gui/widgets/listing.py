"""A table to read and copy from."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from lumberviz.files.tables.writing import table_text
from lumberviz.gui.widgets.basic import as_tip

Index = QModelIndex | QPersistentModelIndex
# Plain numbers, as a model is asked for every role of every cell each time that it is painted.
DISPLAY, DECORATION, EDIT, TIP, ALIGN, BACKGROUND, FOREGROUND, CHECK = (
    Qt.ItemDataRole[f"{name}Role"].value
    for name in (
        "Display", "Decoration", "Edit", "ToolTip", "TextAlignment", "Background", "Foreground",
        "CheckState",
    )
)  # fmt: skip
AT_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
AT_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


class Listing(QTableView):
    """A compact table whose selection can be copied."""

    def __init__(self) -> None:
        super().__init__()
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(24)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().hide()
        self._fit_rows()

    def _fit_rows(self) -> None:
        self.verticalHeader().setMinimumSectionSize(8)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit_rows()
            QTimer.singleShot(0, self, self.fit_columns)

    def fit_columns(self) -> None:
        """Make each column as wide as its cells."""
        self.resizeColumnsToContents()

    def copy(self) -> None:
        """Put the selected cells on the clipboard, as a spreadsheet would."""
        rows: dict[int, list[str | float]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda i: (i.row(), i.column())):
            text = str(index.data() or "").lstrip("\N{EM SPACE}")
            negative = text[:1] == "-" and text[1:].replace(".", "", 1).isdecimal()
            rows.setdefault(index.row(), []).append(float(text) if negative else text)
        QGuiApplication.clipboard().setText(table_text(list(rows.values()), "\t"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)


class _Rows(QAbstractTableModel):
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    swatches: Sequence[str] = ()
    texts: Sequence[int] = ()

    def indent(self, column: int) -> str:
        """Text keeps its distance from the numbers before it."""
        return "\N{EM SPACE}" if column and column in self.texts else ""

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.header):
            return None
        if role == ALIGN:
            return AT_LEFT if section in self.texts else AT_RIGHT
        return self.indent(section) + self.header[section] if role == DISPLAY else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.indent(index.column()) + self.rows[index.row()][index.column()]
        if role == ALIGN:
            return AT_LEFT if index.column() in self.texts else AT_RIGHT
        if role == DECORATION and self.swatches and not index.column():
            return QColor(self.swatches[index.row()])
        if role == TIP and index.column() in self.texts:
            return as_tip(self.rows[index.row()][index.column()])
        return None


class TextTable(Listing):
    """Rows of text. Numbers lie at the right, and the first of the `texts` columns stretches.

    A `tight` table has many columns, and none of them gives way to the others. `pointed` gives the
    row under the mouse, or -1, and `filled` comes with new rows.
    """

    pointed = Signal(int)
    filled = Signal()

    def __init__(self, texts: Sequence[int] = (0,), tight: bool = False) -> None:
        super().__init__()
        self._tight = tight
        self.table = _Rows(self)
        self.table.texts = texts
        self.setModel(self.table)
        self.lit_row = -1
        self.setMouseTracking(True)

    def light_row(self, row: int) -> None:
        """Light a row, or with -1 none, and leave the selection as it is."""
        if row != self.lit_row:
            self.lit_row = row
            if row >= 0 and not self.underMouse():
                self.scrollTo(self.table.index(row, 0))
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if 0 <= self.lit_row < len(self.table.rows):
            top, colour = self.rowViewportPosition(self.lit_row), self.palette().highlight().color()
            with QPainter(self.viewport()) as painter:
                painter.setPen(colour)
                colour.setAlpha(70)
                painter.setBrush(colour)
                width, height = self.viewport().width(), self.rowHeight(self.lit_row)
                painter.drawRect(0, top, width - 1, height - 1)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseMove:
            self.pointed.emit(self.rowAt(round(event.position().y())))
        elif event.type() == QEvent.Type.Leave:
            self.pointed.emit(-1)
        return super().viewportEvent(event)

    def fill(self, rows: Sequence[Sequence[str]], swatches: Sequence[str] = ()) -> None:
        """Show a header and its rows."""
        table, header = self.table, self.horizontalHeader()
        if (table.header, table.rows, table.swatches) == (rows[0], rows[1:], swatches):
            return
        table.beginResetModel()
        table.header, table.rows, table.swatches = rows[0], rows[1:], swatches
        table.endResetModel()
        header.setVisible(any(rows[0]))
        self.fit_columns()
        self.filled.emit()

    def fit_columns(self) -> None:
        """Make each column as wide as its longest cells, which is quicker than measuring all."""
        table, header = self.table, self.horizontalHeader()
        width, gap = self.fontMetrics().horizontalAdvance, 12 if self._tight else 16
        for column, cells in enumerate(zip(table.header, *table.rows[:600], strict=True)):
            if table.texts and column == table.texts[0] and not self._tight:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
            else:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Interactive)
                longest = sorted(cells, key=len)[-3:]
                header.resizeSection(
                    column, max(width(table.indent(column) + text) for text in longest) + gap
                )
