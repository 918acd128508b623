"""The Compare view: all the sawing methods, or a kept plan beside the present one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox

from lumberviz.figures.comparison import METHOD_NAMES, METHOD_NOTES, Compared, comparison_picture
from lumberviz.figures.pictures import log_title, section_picture
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.pinning import unpinned_note
from lumberviz.gui.views.view import Totals, View
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row
from lumberviz.model.plan import Plan
from lumberviz.model.rules import RULES
from lumberviz.reports.summaries import with_feet
from lumberviz.studies.comparison import WAYS, by_method

_METHODS = {METHOD_NAMES[method]: method for method in RULES["method"].choices}


def _named(plans: dict[str, Plan]) -> dict[str, Plan]:
    return {METHOD_NAMES[way]: plans[way] for way in WAYS if way in plans}


class CompareView(View):
    """`kept` outlives edits, and other projects too if their currency is the same.

    `opened` is the log that fills the view, if one was clicked.
    """

    title = "Compare"
    _arrived = Signal(object, object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.kept: Plan | None = None
        self.opened: Compared | None = None
        self.by_method: dict[str, Plan] = {}
        self._plans: dict[str, Plan] = {}
        self._so_far: tuple[object, dict[str, Plan]] = None, {}
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self._currency, self._large = "", 0
        tip = "Then change anything, and see both plans here (Ctrl+K)"
        self.keep_button = button("Keep this plan", self.keep, tip, "pin-outline")
        self.back = button("Back to all", lambda: self._open(None), "Esc", "arrow-left")
        self.adopt = button("Saw it this way", self._adopt, "Make this the project's method")
        self.methods, self.note = QCheckBox("Compare all methods"), Note()
        self.methods.clicked.connect(lambda: self._open(None))
        tools = row(self.back, self.adopt, self.keep_button, self.methods, STRETCH)
        column(self, tools, self.note, self.canvas)
        self.canvas.pressed.connect(self._click)
        self.canvas.stepped.connect(self._step)
        self.canvas.cursor_for = lambda thing: (
            Qt.CursorShape.PointingHandCursor if isinstance(thing, Compared) else None
        )
        self.canvas.tip_for = lambda thing: "Click to open this log" * isinstance(thing, Compared)
        self.setFocusProxy(self.canvas)
        workspace.document.opened.connect(self._start_afresh)

    def keep(self) -> None:
        """Keep the present plan, once it is final."""
        self.workspace.with_final_plan("keeping the plan", self._keep)

    def compare_methods(self) -> None:
        """Show all the methods."""
        self.methods.setChecked(True)
        self._open(None)

    def totals(self) -> Totals | None:
        """Side by side, each plan has its own totals, and the pictures get the room."""
        return Totals(self.opened.name, self._opened_plan) if self.opened else None

    def own_plan(self) -> tuple[Plan, int] | None:
        plan = self._opened_plan
        return (plan, min(self._large, len(plan.logs) - 1)) if plan else None

    def result(self) -> Plan | None:
        return self._opened_plan or self.solution.plan

    def follow(self) -> None:
        methods, self._plans = self.methods.isChecked() or not self.kept, {}
        self.note.say(unpinned_note(self.workspace) * methods)
        if not methods:
            self.forget()
            if self.kept and (now := self.solution.plan):
                name = self.kept.stem.name
                kept = f"Kept: {name}" if name and name != now.stem.name else "Kept"
                self._show({kept: self.kept, "Now": now}, kept, None)
            else:
                self.canvas.show_picture(self.why_no_plan())
        elif plan := self.plan:
            self._follow_methods(plan)
        self.back.setVisible(bool(self.opened))
        self.adopt.setVisible(bool(self.opened and self.opened.name in _METHODS))
        self.keep_button.setVisible(not self.opened)
        self.methods.setVisible(bool(self.kept) and not self.opened)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter opens the first plan's log, and then each next plan's."""
        names = [name for name, plan in self._plans.items() if plan.logs]
        if event.key() == Qt.Key.Key_Escape and self.opened:
            self._open(None)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and names:
            place = names.index(self.opened.name) + 1 if self.opened else 0
            self._open(Compared(names[place % len(names)], self._large))
        else:
            super().keyPressEvent(event)

    @property
    def _opened_plan(self) -> Plan | None:
        return self._plans.get(self.opened.name) if self.opened else None

    def _follow_methods(self, plan: Plan) -> None:
        question, against = (plan.stem, plan.products, plan.rules), METHOD_NAMES[plan.rules.method]
        if self.study(
            question,
            "Comparing",
            lambda study: by_method(study, plan, partial(self._arrived.emit, question)),
            partial(setattr, self, "by_method"),
        ):
            self._show(_named(self.by_method), against, METHOD_NOTES)
        elif self.worker.busy and self._so_far[0] == question:
            plans = _named(self._so_far[1])
            if not self.opened or self.opened.name in plans:
                self._show(plans, against, METHOD_NOTES, [METHOD_NAMES[way] for way in WAYS])

    def _take(self, question: object, plans: dict[str, Plan]) -> None:
        self._so_far = question, plans
        if self.worker.busy:
            self.refresh()

    def _show(
        self,
        plans: dict[str, Plan],
        against: str,
        notes: dict[str, str] | None,
        places: Sequence[str] = (),
    ) -> None:
        self._plans = plans
        if self.opened and (plan := self._opened_plan) and plan.logs:
            index = min(self._large, len(plan.logs) - 1)
            title = f"{self.opened.name} · {log_title(plan, plan.logs[index])}"
            title = with_feet(title, plan.logs[index], self.workspace.units)
            self.canvas.show_picture(section_picture(plan, index, title))
        else:
            self.opened = None
            self.canvas.show_picture(comparison_picture(plans, against, notes, self._large, places))

    def _open(self, log: Compared | None) -> None:
        self.opened, self._large = log, log.log if log else self._large
        self.refresh()

    def _click(self, at: Pointer) -> None:
        if isinstance(at.thing, Compared):
            self._open(at.thing)

    def _step(self, step: int) -> None:
        plans = [self._opened_plan] if self._opened_plan else self._plans.values()
        last = max((len(plan.logs) for plan in plans), default=1) - 1
        self._large = max(min(min(self._large, last) + step, last), 0)
        self.refresh()

    def _adopt(self) -> None:
        if opened := self.opened:
            self.opened, index = None, self._large
            rules = replace(self.workspace.project.rules, method=_METHODS[opened.name])
            self.workspace.wants_view.emit("plan")
            self.solution.select(index)
            self.workspace.document.change("set method", rules=rules)

    def _keep(self, plan: Plan) -> None:
        self.kept, self._currency = plan, self.workspace.units.currency
        self.methods.setChecked(False)
        self.workspace.told.emit("The plan is kept. Change anything, and see both under Compare.")
        self._open(None)

    def _start_afresh(self) -> None:
        self.opened, self._large = None, 0
        if self.workspace.project.units.currency != self._currency:
            self.kept = None
