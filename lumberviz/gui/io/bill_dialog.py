"""The dialog that makes a customer's bill."""

from datetime import date

from PySide6.QtWidgets import QFormLayout, QLineEdit

from lumberviz.figures.bill import bill_document
from lumberviz.files.tables.cells import parse_price
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, column, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model.errors import InputError
from lumberviz.model.orders.bill import BILLED_PER, COVERS, LONGEST_CUSTOMER, Bill, Terms, bill_of
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.units import counted, parse_number
from lumberviz.reports.bills import about_bill


def ask_for_bill(workspace: Workspace, order: OrderPlan) -> None:
    """Ask for the customer and the rate, and then export the bill."""
    BillDialog(workspace, order)


class BillDialog(Dialog):
    """It shows the total as the terms are typed, and remembers the rate for each way to charge."""

    def __init__(self, workspace: Workspace, order: OrderPlan) -> None:
        super().__init__(workspace.window, "Bill")
        self._workspace, self._order = workspace, order
        self.customer = QLineEdit(maxLength=LONGEST_CUSTOMER)
        covers = {key: text for key, text in COVERS.items() if key != "ticked" or order.sawn}
        self.covers = Choice(covers, self._describe)
        if not any(line.product.wanted for line in order.lines):
            self.covers.key = "all"
        self.per = Choice({key: f"By the {word}" for key, word in BILLED_PER.items()}, self._charge)
        self.per.key = str(workspace.settings.value("bill/per"))
        self.rate, self.hours = QLineEdit(maxLength=20), QLineEdit(maxLength=20)
        self.kind = Choice({"pdf": "PDF, or print", "xlsx": "Excel workbook"})
        self.total, self.about = Note(soft=False), Note()
        self._form = form = QFormLayout()
        form.addRow("Customer", self.customer)
        form.addRow("Bill for", self.covers)
        form.addRow("Charge", self.per)
        form.addRow("Rate", self.rate)
        form.addRow("Hours", self.hours)
        form.addRow("Format", self.kind)
        parts = form, self.total, self.about, self.error, STRETCH, self.buttons
        column(self, *parts, margin=14).setSpacing(10)
        self.ok.setText("Export…")
        for field in (self.rate, self.hours):
            field.textChanged.connect(self._describe)
        self._charge(self.per.key)
        metrics = self.fontMetrics()
        self.setMinimumSize(metrics.horizontalAdvance("0") * 56, metrics.height() * 24)
        self.open()

    def accept(self) -> None:
        """Close and export, unless the terms are refused."""
        workspace = self._workspace
        try:
            bill = self._bill()
        except InputError as error:
            self.total.say("")
            self.error.say(sentence(error.cause))
            return
        workspace.settings.setValue("bill/per", self.per.key)
        workspace.settings.setValue(f"bill/{self.per.key}", self.rate.text())
        paged = self.kind.key == "pdf"
        super().accept()
        if paged:
            workspace.wants_output.emit("export", bill_document(bill))
        else:
            workspace.wants_saved.emit("bill", bill)

    def _bill(self) -> Bill:
        rate, hours, per = self.rate.text().strip(), self.hours.text().strip(), self.per.key
        terms = Terms(
            self.customer.text().strip(),
            per,
            parse_price(rate) if rate else None,
            parse_number(hours, "hours") if hours and per == "hour" else None,
            self.covers.key,
            date.today(),
        )
        return bill_of(self._order, terms)

    def _charge(self, per: str) -> None:
        listed = "the prices on the list"
        self.rate.setPlaceholderText(listed if per == "piece" else f"per {BILLED_PER[per]}")
        self.rate.setText(str(self._workspace.settings.value(f"bill/{per}", "")))
        self._form.setRowVisible(self.hours, per == "hour")
        self._describe()

    def _describe(self, _: object = None) -> None:
        self.error.say("")
        try:
            bill = self._bill()
        except InputError as error:
            self.total.say(sentence(error.cause))
            self.about.say("")
            return
        money = self._workspace.units.money(float(bill.total))
        self.total.say(f"{money} for {counted(bill.pieces, 'piece')}")
        self.about.say(" ".join(about_bill(bill, prices=False)[1:]))
