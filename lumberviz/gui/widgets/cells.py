"""How the cells of a grid look, and what they are edited in."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from lumberviz.gui.widgets.basic import with_clear_edges
from lumberviz.gui.widgets.listing import Index

# The role under which a model gives the labels that a cell can be chosen from.
CHOICES = Qt.ItemDataRole.UserRole.value + 100


class Cells(QStyledItemDelegate):
    """A cell with a background is a refused one, and is selected in the colour of alarm."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if not index.column():
            option.palette = with_clear_edges(option.palette)
        if option.backgroundBrush.style() != Qt.BrushStyle.NoBrush:
            palette = QPalette(option.palette)
            palette.setBrush(QPalette.ColorRole.Highlight, palette.brightText())
            option.palette = palette

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if choices := index.data(CHOICES):
            editor = QComboBox(parent)
            editor.addItems(choices)
            editor.activated.connect(lambda: self.commitData.emit(editor))
            return editor
        return super().createEditor(parent, option, index)
