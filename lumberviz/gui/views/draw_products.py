"""A list of products to drag into a log."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QSize, Qt, Signal
from PySide6.QtGui import QColor, QDrag, QIcon, QKeyEvent, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy

from lumberviz.figures.scene.style import Palette, Style
from lumberviz.gui.widgets.basic import as_tip
from lumberviz.model.products import Product
from lumberviz.reports.summaries import size_of

_ROWS = 3


class ProductPicker(QListWidget):
    """`picked` comes with a product that is double-clicked, or chosen with Enter."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._products: list[Product] = []
        self._shown: tuple[object, ...] = ()
        self.setAccessibleName("Products to put in the log")
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setDragEnabled(True)
        self.setIconSize(QSize(11, 11))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.doubleClicked.connect(lambda: self.picked.emit(self.product))

    @property
    def product(self) -> Product:
        """The one in hand."""
        return self._products[self.currentRow()]

    def offer(self, products: Sequence[Product], among: Sequence[Product], style: Style) -> None:
        """List products by size, in the colours that they have `among` a price list."""
        if self._shown == (shown := (products, among, style, self.font())):
            return
        self._shown, units, palette = shown, style.units, Palette.of(among, style)
        self._products = sorted(products, key=lambda p: (p.thickness, p.width, -p.length))
        lengths = len({product.length for product in products}) > 1
        self.clear()
        for product in self._products:
            size, length = size_of(product, units), units.length(product.length)
            swatch = QPixmap(self.iconSize())
            swatch.fill(QColor(palette(product).fill))
            text = " ".join(filter(None, [size, length * lengths, product.grade[:12]]))
            colour = QIcon(swatch)
            colour.addPixmap(swatch, QIcon.Mode.Selected)
            item = QListWidgetItem(colour, text, self)
            price = units.money(product.piece_value(product.width))
            hint = "Drag it into the log, or double-click."
            item.setToolTip(as_tip(f"{product.name}\n{size} × {length} · {price}\n{hint}"))
        widths = (
            self.fontMetrics().horizontalAdvance(self.item(i).text()) for i in range(self.count())
        )
        self.setGridSize(QSize(max(widths, default=0) + 32, self._row))
        self.updateGeometry()

    @property
    def _row(self) -> int:
        return self.fontMetrics().height() + 5

    def sizeHint(self) -> QSize:
        return QSize(100, _ROWS * self._row + 2 * self.frameWidth() + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag, data = QDrag(self), QMimeData()
        data.setData("application/x-lumberviz-product", self.product.name.encode(errors="replace"))
        drag.setMimeData(data)
        drag.exec(Qt.DropAction.CopyAction)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentRow() >= 0:
            self.picked.emit(self.product)
        else:
            super().keyPressEvent(event)
