"""The dialog for what logs cost."""

from PySide6.QtWidgets import QPushButton

from lumberviz.files.tables.cells import parse_price
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import button
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.costs import COST_UNITS, LogPrice
from lumberviz.model.units import price_text

_ABOUT = (
    "What you pay for logs, to see the margin and the break-even price. Leave it empty for none. "
    "Logs are measured under the bark. One with its own cost in the table of logs keeps that."
)


def ask_log_cost(workspace: Workspace) -> None:
    """Set, change or clear the project's price of logs."""
    old = workspace.project.log_price

    def apply(text: str, per: str) -> None:
        price = LogPrice(parse_price(text), per) if text.strip() else None
        workspace.document.change("set the log cost", log_price=price)

    first = old.per if old else "doyle" if workspace.units.imperial else "m3"
    pers = {per: COST_UNITS[per] for per in (first, *COST_UNITS)}
    cost = price_text(old.amount) if old else ""
    Form(workspace.window, "Log cost", _ABOUT, {"Cost": cost, "Per": pers}, apply)


def log_cost_button(workspace: Workspace) -> QPushButton:
    """Opens the dialog."""
    return button("Log cost…", lambda: ask_log_cost(workspace), "See the margin on each log")
