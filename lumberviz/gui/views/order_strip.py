"""The strip that says whose plan the views of a log show, while the project has an order."""

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views import ticking
from lumberviz.gui.widgets.basic import STRETCH, Note, Strip, button, column, row


class OrderStrip(Strip):
    """Leads back to the order, and from the order's plan for a log to that log's own best."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._allowed, self.note = workspace, True, Note(" ", soft=False)
        ordering = workspace.ordering
        self.back = button(
            "Order",
            lambda: workspace.wants_view.emit("order"),
            "Back to the order (Esc)",
            "arrow-left",
        )
        self.tick = button("Tick off", self._tick, "This log is sawn (Ctrl+T)")
        self.other = button("Its own best", lambda: ordering.lend(not ordering.lending))
        self.note.setMinimumWidth(120)
        line = row(self.back, self.note, STRETCH, self.other, self.tick)
        line.setStretch(1, 100)
        column(self, line, margin=3)
        ordering.changed.connect(self._follow)

    def allow(self, on: bool) -> None:
        """Show only above the views of a log."""
        self._allowed = on
        self._follow()

    def _tick(self) -> None:
        lot = self._workspace.ordering.lot
        ticking.toggle_tick(self._workspace)
        if lot and not lot.ticks:
            self._workspace.wants_view.emit("order")

    def _follow(self) -> None:
        ordering = self._workspace.ordering
        lot = ordering.lot if ordering.lending else None
        self.setVisible(self._allowed and ordering.exists)
        name = ticking.lot_title(lot)[:40] if lot else "This log"
        if not ordering.lending:
            text = "This plan takes no notice of the order."
        elif lot and lot.ticks:
            other = ", though it gave other pieces" * lot.gives.corrected
            text = f"{name} as it was sawn{other}."
        elif lot and not lot.plan:
            text = f"{name} is left unsawn."
        else:
            alike = f" ({lot.logs:,} alike)" if lot and lot.logs > 1 else ""
            text = f"{name}{alike} as the order saws it" + ("." if ordering.ready else ", so far.")
        self.note.setText(text)
        self.other.setText("Its own best" if ordering.lending else "As ordered")
        self.other.setToolTip(
            "The plan that pays most if every board sells"
            if ordering.lending
            else "The order's plan for this log"
        )
        self.tick.setText(ticking.tick_text(lot))
        self.tick.setVisible(bool(lot and lot.plan))
        self.tick.setEnabled(ordering.current)
