"""The Order view: the deck as a pile of log ends, over the order as bars that fill."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from lumberviz.figures.deck import End, deck_picture
from lumberviz.figures.job_sheets import job_document, job_picture
from lumberviz.figures.scene.shapes import Picture
from lumberviz.gui.canvas import Pointer, notice
from lumberviz.gui.io.bill_dialog import ask_for_bill
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views import ticking
from lumberviz.gui.views.order_list import OrderList
from lumberviz.gui.views.order_words import about_lot, lot_tip, order_totals, troubles
from lumberviz.gui.views.view import COMPILING, Totals, View
from lumberviz.gui.widgets.basic import (
    STRETCH,
    Choice,
    Field,
    Note,
    button,
    column,
    row,
    sentence,
    split,
)
from lumberviz.gui.widgets.remarks import Remarks
from lumberviz.model.orders.lots import Lot
from lumberviz.model.orders.order import GOALS
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.units import parse_number

_BEGIN = (
    "To fill an order, type how many of each product you want under Wanted, below. "
    "Your logs go in the table of logs."
)
_NO_PRODUCTS = "To fill an order, first list its sizes in the Products tab."
_CAP = "The most different patterns to set the saw to. Leave it empty for any number."


class OrderView(View):
    """A click opens a log. The arrow keys select one, Enter opens it, and Space ticks it off."""

    title = "Order"
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.ordering = workspace.ordering
        self._shown: object = None
        self.goal = Choice(GOALS, partial(self._change, "change the goal", "goal"))
        self.cap = Field(self._set_cap, _CAP, 4)
        self.cap.setPlaceholderText("any")
        self.goal.setAccessibleName("Goal")
        self.cap.setAccessibleName("Most patterns")
        self.goal.setToolTip("Earn most from the whole deck, or saw only what the order needs")
        self.stop = button("Stop", self._stop_or_go_on)
        self.exports: dict[str, Callable[[], object]] = {
            "&Cut sheets for the job…": partial(self.job_sheets, "export"),
            "&Print the cut sheets…": partial(self.job_sheets, "print"),
            "The job as a &spreadsheet…": partial(workspace.wants_output.emit, "data", None),
            "A customer's &bill…": self.bill,
        }
        export, menu = button("Export"), QMenu(self)
        for text, act in self.exports.items():
            menu.addAction(text, act)
        export.setMenu(menu)
        export.setMinimumWidth(export.minimumWidth() + 10)
        self.about, self.list = Note(" ", soft=False), OrderList(workspace)
        self.about.setWordWrap(False)
        self.tick = button("Tick off", partial(ticking.toggle_tick, workspace), "Sawn (Space)")
        self.gave = button(
            "Really gave…", partial(ticking.ask_yield, workspace), "Correct what it gave"
        )
        self.logs = button("Table of logs", partial(workspace.wants_view.emit, "logs"))
        self.trouble, self.refusal = Remarks(), Note(alarm=True)
        above, below = QWidget(), QWidget()
        chosen = row(self.about, self.logs, self.tick, self.gave)
        chosen.setStretch(0, 1)
        column(above, self.canvas, chosen, margin=0)
        column(below, self.list, self.refusal, margin=0)
        top = row(self.goal, "Patterns", self.cap, STRETCH, self.stop, export)
        halves = split("order", {above: 680, below: 320}, stacked=True)
        column(self, top, self.trouble, halves, margin=4).setStretch(2, 1)

        canvas = self.canvas
        canvas.exported = lambda: job_picture(plan) if (plan := self.result()) else notice("")
        canvas.cursor_for = lambda thing: Qt.CursorShape.PointingHandCursor if thing else None
        canvas.tip_for = self._tip
        canvas.pressed.connect(self._press)
        canvas.stepped.connect(self._step)
        canvas.menu_wanted.connect(self._fill_menu)
        canvas.installEventFilter(self)
        self.list.lit_changed.connect(self.refresh)
        self.list.lines.refused.connect(self.refusal.say)
        self.ordering.changed.connect(self.refresh)
        for signal in (workspace.solution.changed, workspace.document.changed):
            signal.disconnect(self.refresh)
        self.setFocusProxy(canvas)

    @property
    def ready(self) -> bool:
        return self.isVisible() and self.ordering.ready and not self.ordering.busy

    @property
    def busy(self) -> bool:
        return self.isVisible() and self.ordering.busy

    @property
    def error(self) -> str:
        none = "There is no order yet. Type how many you want of a product, under Wanted."
        return self.ordering.error if self.ordering.exists else none

    def resume(self) -> None:
        self.ordering.resume()

    def result(self) -> OrderPlan | None:
        return self.ordering.plan

    def totals(self) -> Totals | None:
        return order_totals(self.workspace) if self.ordering.exists else None

    def job_sheets(self, how: str) -> None:
        """Export or print the whole job. One that was stopped early goes as it is, and says so."""
        ordering, send = self.ordering, self.workspace.wants_output.emit
        if ordering.plan and ordering.current and not ordering.busy:
            send(how, job_document(ordering.plan))
        else:
            send(how, lambda: ordering.plan and job_document(ordering.plan))

    def bill(self) -> None:
        """Ask for the terms of a bill, once the plan is final."""
        ordering, workspace = self.ordering, self.workspace

        def ask() -> None:
            if ordering.plan:
                ask_for_bill(workspace, ordering.plan)

        workspace.waiting.when_ready(self, "the bill", ask)

    def follow(self) -> None:
        ordering, job, lot = self.ordering, self.workspace.project.job, self.ordering.lot
        self.goal.key = job.goal
        self.cap.show_value(str(job.patterns or ""))
        self.list.follow()
        stopped = ordering.exists and not (ordering.ready or ordering.busy or ordering.error)
        self.stop.setText("Go on" if stopped else "Stop")
        self.stop.setToolTip("Plan it to the end (F5)" if stopped else "Keep the best so far")
        self.stop.setVisible(stopped or ordering.busy)
        self.trouble.say(troubles(self.workspace), ordering.current)
        self.about.setText(about_lot(ordering.plan, lot, self.list.lit))
        self.tick.setText(ticking.tick_text(lot))
        self.logs.setVisible(not ordering.exists)
        for widget in (self.tick, self.gave):
            widget.setVisible(ordering.exists)
            widget.setEnabled(bool(lot and lot.plan))
        shown = ordering.pile, ordering.selected, self.list.lit
        if not (ordering.pile and ordering.pile.discs):
            self.canvas.show_picture(self._why_no_pile())
        elif shown != self._shown or (ordering.current and self.canvas.faded):
            self.canvas.show_picture(deck_picture(ordering.pile, *shown[1:]))
        self._shown = shown
        if ordering.current:
            self.canvas.hold()
        elif ordering.pile:
            self.canvas.outdate()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.list.sort_afresh()
            self.refusal.say("")
        super().showEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keys of the pile."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open()
        elif event.key() == Qt.Key.Key_Space:
            if not event.isAutoRepeat():
                ticking.toggle_tick(self.workspace)
        else:
            return False
        return True

    def _why_no_pile(self) -> Picture:
        ordering = self.ordering
        if not ordering.exists:
            return notice(_BEGIN if self.list.lines.places else _NO_PRODUCTS)
        if ordering.error:
            return notice(sentence(ordering.error))
        if ordering.busy:
            return notice(COMPILING if ordering.compiling else "Planning the order…")
        return notice("No log can be used." if ordering.plan else "Stopped. Press F5 to go on.")

    def _change(self, text: str, field: str, value: object) -> None:
        change: dict[str, Any] = {field: value}
        self.workspace.document.change(text, job=replace(self.workspace.project.job, **change))

    def _set_cap(self, text: str) -> None:
        cap = parse_number(text, "patterns") if text.strip() else None
        self._change("cap the patterns", "patterns", cap)

    def _stop_or_go_on(self) -> None:
        self.workspace.stop() if self.ordering.busy else self.ordering.resume()

    def _lot_at(self, thing: object) -> Lot | None:
        pile = self.ordering.pile
        return pile.lots[thing.lot] if pile and isinstance(thing, End) else None

    def _tip(self, thing: object) -> str:
        lot = self._lot_at(thing)
        return lot_tip(self.workspace.units, self.ordering.plan, lot) if lot else ""

    def _press(self, at: Pointer) -> None:
        if lot := self._lot_at(at.thing):
            self.ordering.select(lot)
            self.solution.select(at.thing.log)
            self._open()
        else:
            self.list.clearSelection()

    def _open(self) -> None:
        if (lot := self.ordering.lot) and lot.plan:
            self.workspace.wants_view.emit("log")

    def _step(self, step: int) -> None:
        if (pile := self.ordering.pile) and pile.lots:
            now = self.ordering.selected
            self.ordering.select(pile.lots[0 if now is None else (now + step) % len(pile.lots)])

    def _fill_menu(self, menu: QMenu, at: Pointer) -> None:
        if lot := self._lot_at(at.thing):
            self.ordering.select(lot)
        if (lot := self.ordering.lot) and lot.plan:
            menu.addAction(f"&Open {ticking.lot_title(lot)[:40].replace('&', '&&')}", self._open)
            menu.addAction(ticking.tick_text(lot), self.tick.click)
            menu.addAction("What it &really gave…", self.gave.click)
