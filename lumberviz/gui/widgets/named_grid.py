"""A wide table whose rows can still be told apart once their names are scrolled away."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView

from lumberviz.gui.widgets.grid import Grid
from lumberviz.gui.widgets.listing import Index

_Hint = QAbstractItemView.ScrollHint


class NamedGrid(Grid):
    """While the first column is out of sight, its text stands beside the row numbers."""

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        named = self.horizontalScrollBar().value() > 0.6 * self.columnWidth(0)
        if named != self.grid.named and self.grid.records:
            self.grid.named = named
            self.grid.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.grid.records) - 1)
            self.updateGeometries()

    def scrollTo(self, index: Index, hint: _Hint = _Hint.EnsureVisible) -> None:
        named = self.grid.named
        super().scrollTo(index, hint)
        if named != self.grid.named:
            super().scrollTo(index, hint)
