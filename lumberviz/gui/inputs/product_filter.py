"""The line that narrows the price list to the products that are looked for."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from lumberviz.gui.widgets.icons import icon
from lumberviz.model.products import Product
from lumberviz.model.units import Units, exact


def _plain(text: str) -> str:
    return re.sub(r"(?<=\d)\s*[x×]\s*(?=\d)", "x", text.casefold()).replace("×", "x")


class ProductFilter(QLineEdit):
    """Products that are `spared`, as those just edited, stay in sight until the words change."""

    def __init__(self) -> None:
        super().__init__(placeholderText="Filter", clearButtonEnabled=True, maxLength=200)
        self.spared: set[Product] = set()
        self.setAccessibleName("Filter the products")
        self.setToolTip("Show only the products with these words or sizes, such as: pine 50x100")
        self.addAction(icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.textChanged.connect(lambda: self.spared.clear())

    def hidden(self, products: Sequence[Product], units: Units) -> set[int]:
        """The rows that lack one of the words. A number is not found inside a longer one."""
        words = [
            re.compile(r"(?<![\d.])" * word[0].isdigit() + re.escape(word))
            for word in _plain(self.text()).split()
        ]

        def found(p: Product) -> bool:
            size = "x".join(exact(side, units.across) for side in (p.thickness, p.width))
            text = _plain(f"{p.name} {p.species} {p.grade} {size}x{exact(p.length, units.along)}")
            return all(word.search(text) for word in words) or p in self.spared

        return {row for row, product in enumerate(products) if words and not found(product)}

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text():
            self.clear()
        else:
            super().keyPressEvent(event)
