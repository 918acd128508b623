"""Edits that tick logs off as sawn, correct what they gave, and put them back."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QLabel, QScrollArea, QSpinBox, QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import Choice, Note, column
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model import limits
from lumberviz.model.orders.lots import Lot
from lumberviz.model.orders.order import Given, Tick, place_in
from lumberviz.model.plan import tally
from lumberviz.model.products import Product
from lumberviz.reports.summaries import size_of


def lot_title(lot: Lot) -> str:
    """`Log A`. A name of several words stands alone."""
    return lot.name if " " in lot.name or lot.name.lower().startswith("log") else f"Log {lot.name}"


def tick_text(lot: Lot | None) -> str:
    """What `toggle_tick` would do to a lot."""
    several = lot is not None and lot.logs > 1
    if lot and lot.ticks:
        return "Untick one" if several else "Untick"
    return "Tick one off" if several else "Tick off"


def _lot(workspace: Workspace) -> Lot | None:
    """The selected lot, if it can be ticked. Otherwise the user hears why not."""
    ordering = workspace.ordering
    if not (ordering.lending and ordering.lot):
        workspace.told.emit("Choose a log in the Order view first.")
    elif not ordering.current:
        workspace.told.emit("The order is not yet planned again. Try once more when it is.")
    elif not ordering.lot.plan:
        workspace.told.emit("The order leaves this log unsawn.")
    else:
        return ordering.lot
    return None


def toggle_tick(workspace: Workspace) -> None:
    """Tick off one log of the selected lot as it was planned, or put one back on the deck."""
    lot, job = _lot(workspace), workspace.project.job
    if lot and lot.ticks:
        workspace.document.change("untick a log", job=job.without_tick(lot.ticks[-1]))
        workspace.told.emit(f"{lot_title(lot)} is back on the deck.")
    elif lot:
        workspace.document.change("tick off a log", job=job.with_tick(lot.gives))
        workspace.told.emit(f"{lot_title(lot)} is ticked off.")


def clear_ticks(workspace: Workspace) -> None:
    """Put every log back on the deck."""
    job = workspace.project.job
    workspace.document.change("untick every log", job=replace(job, ticks=()))


def ask_yield(workspace: Workspace) -> None:
    """Correct what one log of the selected lot gave, which ticks it off if it was not."""
    if lot := _lot(workspace):
        YieldDialog(workspace, lot)


class YieldDialog(Dialog):
    """A count for each product that was planned or given. Any other can be added."""

    def __init__(self, workspace: Workspace, lot: Lot) -> None:
        super().__init__(workspace.window, f"What it really gave: {lot_title(lot)}")
        self._workspace, self._tick = workspace, (tick := lot.gives)
        self._at = lot.ticks[-1] if lot.ticks else None
        self.counts: dict[Product, QSpinBox] = {}
        products, page, self._form = workspace.project.products, QWidget(), QFormLayout()
        page.setLayout(self._form)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setWidget(page)

        def listed(product: Product) -> Product:
            place = place_in(products, product)
            return product if place is None else products[place]

        lines = tally(board for log in tick.logs for board in log.boards)
        self._planned = {listed(line.product): line.pieces for line in lines}
        gave = {listed(product): pieces for product, pieces in tick.gave}
        for product in {**self._planned, **gave}:
            self._add(product, gave.get(product, 0))
        names = {index: self._name(p) for index, p in enumerate(products) if p.enabled}
        self.other = Choice({None: "Add another product…", **names}, self._add_chosen)
        self.other.setAccessibleName("Add another product")
        about = "Count the good pieces. The rest of the order is then planned again."
        one = f" This is for one of the {lot.logs:,} alike." * (lot.logs > 1)
        column(self, Note(about + one), self._scroll, self.other, self.buttons, margin=14)
        self.ok.setText("Tick off" if self._at is None else "Correct")
        self.resize(self.fontMetrics().horizontalAdvance("0") * 52, 380)
        self.open()
        if first := next(iter(self.counts.values()), None):
            first.setFocus()
            first.selectAll()

    def accept(self) -> None:
        """Put the counts in the job."""
        for count in self.counts.values():
            count.interpretText()
        gave = tuple(Given(product, count.value()) for product, count in self.counts.items())
        tick = Tick(self._tick.tree, self._tick.logs, gave)
        job = self._workspace.project.job.with_tick(tick, self._at)
        self._workspace.document.change("correct what a log gave", job=job)
        super().accept()

    def _name(self, product: Product) -> str:
        units = self._workspace.units
        return product.name.strip() or f"{size_of(product, units)}, {units.length(product.length)}"

    def _add(self, product: Product, pieces: int) -> None:
        count = self.counts[product] = QSpinBox(maximum=limits.BOARDS, value=pieces)
        count.setAccessibleName(self._name(product))
        text = f"{self._name(product)[:40]}  ({self._planned.get(product, 0)} planned)"
        self._form.addRow(QLabel(text, textFormat=Qt.TextFormat.PlainText), count)

    def _add_chosen(self, index: int | None) -> None:
        if index is not None:
            product = self._workspace.project.products[index]
            if product not in self.counts:
                self._add(product, 1)
            self.other.key = None
            self.counts[product].setFocus()
            self.counts[product].selectAll()
            self._scroll.ensureWidgetVisible(self.counts[product])
