"""The order as a list of bars that fill, in which its quantities are typed."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from lumberviz.figures.scene.style import Palette, mixed
from lumberviz.files.tables.cells import parse_pieces
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets import listing
from lumberviz.gui.widgets.basic import as_tip, sentence
from lumberviz.gui.widgets.listing import DISPLAY, EDIT, Index, Listing
from lumberviz.model.errors import InputError
from lumberviz.model.orders.order_plan import OrderLine
from lumberviz.model.products import Product
from lumberviz.reports.orders import about_one_more, one_more
from lumberviz.reports.summaries import size_of

NAME, WANTED, MOST, BAR, MORE = range(5)
_HEADINGS = {
    "Product": "Click a product to see which logs it comes from.",
    "Wanted": "The order needs so many at least.",
    "Most": "Pieces beyond so many earn nothing. Leave it empty if any number sells.",
    "Made": "Sawn is solid, planned is pale, and missing is hatched.",
    "One more": "What a further piece would cost.",
}
_LEAST_WIDTH = 380
_FIELDS = {WANTED: "wanted", MOST: "most"}


def progress_text(line: OrderLine) -> str:
    """`4 sawn · 20 planned · 6 missing`."""
    parts = {
        "missing": line.missing,
        "sawn": line.sawn,
        "planned": line.made - line.sawn,
    }
    text = " · ".join(f"{count:,} {word}" for word, count in parts.items() if count)
    return text + f" ({line.surplus:,} over)" * bool(line.surplus)


class _Lines(QAbstractTableModel):
    """`places` says where each row is in the price list."""

    refused = Signal(str)

    def __init__(self, workspace: Workspace, parent: Listing) -> None:
        super().__init__(parent)
        self.workspace, self._view = workspace, parent
        self.products: tuple[Product, ...] = ()
        self.places: list[int] = []
        self.colours = Palette.of((), workspace.style)

    def product(self, row: int) -> Product:
        return self.products[self.places[row]]

    def line(self, row: int) -> OrderLine | None:
        plan, place = self.workspace.ordering.plan, self.places[row]
        line = plan.lines[place] if plan and place < len(plan.lines) else None
        return line if line and line.product.identity == self.product(row).identity else None

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.places)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        text, tip = list(_HEADINGS.items())[section]
        if section == MORE and (plan := self.workspace.ordering.plan):
            tip = about_one_more(plan)
        text = "\N{EN SPACE}" * (section == BAR) + text
        return {DISPLAY: text, listing.TIP: as_tip(tip), listing.ALIGN: _side(section)}.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() in _FIELDS else flags

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        row, column, units = index.row(), index.column(), self.workspace.units
        product = self.product(row)
        if role in (DISPLAY, EDIT):
            return self._text(row, column)
        if role == listing.ALIGN:
            return _side(column)
        if role == listing.DECORATION and column == NAME:
            return QColor(self.colours(product).fill)
        if role == listing.FOREGROUND and column == MORE and not self.workspace.ordering.ready:
            return self._view.palette().placeholderText()
        if role == listing.TIP and column == NAME:
            size = f"{size_of(product, units)} {units.across} × {units.length(product.length)}"
            return as_tip(f"{product.name}\n{size}")
        return as_tip(self._text(row, BAR)) if role == listing.TIP and column == BAR else None

    def _text(self, row: int, column: int) -> str:
        product, line, plan = self.product(row), self.line(row), self.workspace.ordering.plan
        if column == NAME:
            return product.name
        if column in _FIELDS:
            count = getattr(product, _FIELDS[column])
            return "" if count is None else str(count)
        if not (line and plan):
            return ""
        if column == BAR:
            return progress_text(line)
        known = plan.final or line.one_more is not None
        return one_more(line, plan, self.workspace.units) if known else ""

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        """A most that was just the number wanted moves with that."""
        field, text, product = (
            _FIELDS[index.column()],
            str(value).strip(),
            self.product(index.row()),
        )
        try:
            change: dict[str, Any] = {field: parse_pieces(text, field) if text else None}
            if field == "wanted" and product.wanted and product.wanted == product.most:
                change["most"] = change["wanted"]
            products = list(self.products)
            products[self.places[index.row()]] = replace(product, **change)
        except InputError as error:
            self.refused.emit(f"{product.name}: {sentence(error.cause)}")
            return False
        self.refused.emit("")
        self.workspace.document.change("change the order", products=tuple(products))
        return True


def _side(column: int) -> int:
    return listing.AT_LEFT if column in (NAME, BAR) else listing.AT_RIGHT


class _Bar(QStyledItemDelegate):
    """A product that is not ordered has its count, and no bar."""

    def __init__(self, lines: _Lines) -> None:
        super().__init__(lines)
        self._lines = lines

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.text = ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if not (line := self._lines.line(index.row())):
            return
        workspace, box = self._lines.workspace, option.rect.adjusted(8, 2, -2, -2)
        inks, whole = workspace.style.inks, line.made + line.missing
        painter.save()
        painter.setOpacity(1 if workspace.ordering.current else 0.45)
        if line.product.wanted and whole:
            sawn, made = (round(box.width() * n / whole) for n in (line.sawn, line.made))
            pale, solid = (QColor(mixed(inks.paper, inks.accent, share)) for share in (0.18, 0.5))
            rest = box.adjusted(made, 0, 0, 0)
            painter.fillRect(box, pale)
            painter.fillRect(QRect(box.left(), box.top(), sawn, box.height()), solid)
            if line.missing:
                stripes = QColor(mixed(inks.paper, inks.alarm, 0.55))
                painter.fillRect(rest, QColor(mixed(inks.paper, inks.alarm, 0.12)))
                painter.fillRect(rest, QBrush(stripes, Qt.BrushStyle.BDiagPattern))
            painter.setPen(QColor(inks.alarm if line.missing else solid))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
            painter.setPen(QColor(inks.text))
        elif option.widget.selectionModel().isSelected(index):  # type: ignore[attr-defined]
            painter.setPen(option.palette.highlightedText().color())
        else:
            painter.setPen(QColor(inks.soft))
        box.adjust(5, -2, 0, 2)
        text = option.fontMetrics.elidedText(index.data(), Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
        painter.restore()


class OrderList(Listing):
    """The ordered products come first. Rows keep their places while numbers are typed.

    `lit` is the product of the selected row.
    """

    lit_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self.lines = workspace, _Lines(workspace, self)
        self._listed: list[object] | None = None
        self._was_lit = False
        self.setModel(self.lines)
        self.setAccessibleName("The order")
        self.setItemDelegateForColumn(BAR, _Bar(self.lines))
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setMinimumSize(_LEAST_WIDTH, 4 * self.verticalHeader().defaultSectionSize())
        self.horizontalHeader().setSectionResizeMode(BAR, QHeaderView.ResizeMode.Stretch)
        self.selectionModel().selectionChanged.connect(lambda *_: self.lit_changed.emit())
        self.clicked.connect(self._click)
        workspace.document.opened.connect(self.sort_afresh)

    @property
    def lit(self) -> Product | None:
        """As the plan has it."""
        rows = self.selectionModel().selectedRows()
        line = self.lines.line(rows[0].row()) if rows else None
        return line.product if line else None

    def sort_afresh(self) -> None:
        """Have the next `follow` bring the ordered products to the top."""
        self._listed = None

    def follow(self) -> None:
        """Bring the list up to date, and leave alone what is being typed."""
        lines, products = self.lines, self._workspace.project.products
        listed: list[object] = [(product.identity, product.enabled) for product in products]
        lines.colours = Palette.of(products, self._workspace.style)
        if listed != self._listed:
            lines.beginResetModel()
            used = (place for place, product in enumerate(products) if product.enabled)
            lines.places = sorted(used, key=lambda place: not products[place].wanted)
            lines.products, self._listed = products, listed
            lines.endResetModel()
            self.fit_columns()
        lines.products = products
        self.viewport().update()

    def fit_columns(self) -> None:
        """The bars take what the other columns leave."""
        width = self.fontMetrics().horizontalAdvance
        names = sorted((product.name[:24] for product in self.lines.products), key=len)[-3:]
        self.setColumnWidth(NAME, max(map(width, ["Produ", *names])) + 34)
        for column, text in ((WANTED, "Wanted"), (MOST, "00000"), (MORE, "One more")):
            self.setColumnWidth(column, width(text) + 14)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where room is short, the bars need it more than Most, which the price list has too."""
        super().resizeEvent(event)
        self.setColumnHidden(MOST, self.width() < self.fontMetrics().horizontalAdvance("0") * 56)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A number that is typed in a row goes to its Wanted, unless Most is the current cell."""
        index, key, keys = self.currentIndex(), event.key(), Qt.Key
        erase = key in (keys.Key_Delete, keys.Key_Backspace)
        enter = key in (keys.Key_Return, keys.Key_Enter, keys.Key_F2)
        if self.state() == self.State.EditingState or not index.isValid():
            super().keyPressEvent(event)
        elif key == keys.Key_Escape and self.selectionModel().hasSelection():
            self.clearSelection()
        elif erase or enter or event.text().isdigit():
            cell = index if index.column() == MOST else index.siblingAtColumn(WANTED)
            self.setCurrentIndex(cell)
            if erase:
                self.lines.setData(cell, "")
            elif enter:
                self.edit(cell)
            else:
                super().keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._was_lit = self.selectionModel().isSelected(self.indexAt(event.position().toPoint()))
        super().mousePressEvent(event)

    def _click(self, index: Index) -> None:
        """A click on a number edits it, and one on the lit product puts the light out."""
        if index.column() in _FIELDS:
            self.edit(index)
        elif self._was_lit:
            self.clearSelection()
