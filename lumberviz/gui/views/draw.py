"""The My pattern view: the user's own patterns, drawn on the selected log."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QLabel, QMenu, QToolButton

from lumberviz.figures.pictures import section_picture
from lumberviz.figures.scene.shapes import Picture
from lumberviz.gui.canvas import notice
from lumberviz.gui.io.exportable import export_cut_sheet
from lumberviz.gui.state.patterns import Patterns
from lumberviz.gui.state.solution import Solution
from lumberviz.gui.state.worker import Ticket
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_canvas import PatternCanvas
from lumberviz.gui.views.draw_choice import narrow
from lumberviz.gui.views.draw_editor import PatternEditor, tool
from lumberviz.gui.views.view import Totals, View
from lumberviz.gui.widgets.basic import Choice, Field, button, column, row, sentence
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.own_plan import OwnPlan, logs_to_saw, own_plan, why_it_wins
from lumberviz.model.patterns.pattern import UNNAMED, OwnPattern
from lumberviz.model.patterns.pattern_text import EXAMPLE, parse_pattern, pattern_text
from lumberviz.model.plan import Log, Plan
from lumberviz.reports.recovery import top_diameter
from lumberviz.reports.summaries import log_name
from lumberviz.solver.filling import fill_the_rest

_TEXT_TIP = (
    "Thicknesses across the log, with a cant's in brackets. Change them and press Enter to saw "
    "to those, centred and edged for the most."
)
_INCH_EXAMPLE = "1 1/8, 6 1/4(4*2 1/8), 1 1/8"


class DrawView(View):
    """While the project has no pattern it shows the best, and the first edit keeps a copy."""

    title = "My pattern"
    canvas: PatternCanvas

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.patterns, self.editor = (
            Patterns(workspace.document),
            PatternEditor(workspace, self.title),
        )
        self.canvas.deleteLater()
        self.canvas = canvas = self.editor.canvas
        self.names = narrow(Choice({}, self.patterns.choose), "Pattern", 10)
        self.logs = narrow(Choice({}, self.solution.select), "Log", 12)
        self.text = Field(self._write, _TEXT_TIP)
        self.text.setAccessibleName("Thicknesses")
        self.fill = button("Fill the rest", self.fill_the_rest, "Add what pays most around yours")
        self._filling: Laid | None = None
        self._tools = [
            _menu_tool("plus", "New", {
                "From the &best plan": self.start_from_best,
                "From an &empty log": self.start_empty,
                "From &text…": self.start_from_text,
                "A &copy of this pattern": self.duplicate,
            }),
            _menu_tool("dots-horizontal", "More", {
                "&Rename…": self.rename,
                "Centre the lines, a &kerf apart": self.respace,
                "&Delete this pattern": self.patterns.remove,
                "Try on every &log of the file": partial(self.try_on, "trees"),
                "Try across the pattern &book": partial(self.try_on, "book"),
                "&Cut sheet…": partial(export_cut_sheet, workspace),
                "&Print the cut sheet…": partial(export_cut_sheet, workspace, "print"),
            }),
        ]  # fmt: skip
        self.editor.tools.takeAt(self.editor.tools.count() - 1)
        self.editor.tools.addWidget(self.text, 1)
        self.editor.tools.addWidget(self.fill)
        top = row(self.names, *self._tools, self.logs)
        top.setStretch(0, 1)
        top.setStretch(3, 1)
        column(self, top, self.editor).setStretch(1, 1)
        canvas.headline, canvas.exported = self._headline, self._picture
        canvas.edited.connect(self.patterns.put)
        canvas.changed.connect(self._follow_hand)
        self.patterns.chosen.connect(self.refresh)
        self.worker.stopped.disconnect(self._stopped)
        self.setFocusProxy(canvas)

    def page(self, way: int) -> None:
        self.logs.step(way)

    def follow(self) -> None:
        plan, units, pattern = self.plan, self.workspace.units, self.patterns.current
        logs = logs_to_saw(plan) if plan else ()
        self.names.offer({own.name: own.name for own in self.patterns.all} or {"": UNNAMED})
        self.names.key = pattern and pattern.name
        self.text.setPlaceholderText(f"Such as {_INCH_EXAMPLE if units.imperial else EXAMPLE}")
        for widget in (self.logs, self.text, self.fill, *self._tools):
            widget.setEnabled(bool(logs))
        if not (plan and logs):
            self.canvas.let_go()
            if plan:
                self.canvas.show_picture(self.why_no_plan())
            return
        tops = (units.diameter(top_diameter(plan, log)) for log in logs)
        self.logs.offer({index: f"Log {index + 1} · Ø {top}" for index, top in enumerate(tops)})
        self.logs.key = self.solution.selected
        log = logs[self.solution.selected]
        self.canvas.show_pattern(plan, log, pattern)

    def result(self) -> OwnPlan | None:
        """The stem, with the selected log sawn to as much of the pattern as can be."""
        laid, snapping = self.canvas.laid, self.canvas.snapping
        return own_plan(snapping.plan, laid) if laid and snapping else None

    def own_plan(self) -> tuple[Plan, int] | None:
        plan = self.solution.plan
        return self.sawn() or ((plan, -1) if plan else None)

    def totals(self) -> Totals | Solution:
        plan, own = self.solution.plan, self.result()
        if not (plan and own):
            return self.solution
        heading = (
            f"Stem, your log {self.solution.selected + 1}" if len(plan.logs) > 1 else own.pattern
        )
        rival = self._rival.capitalize() + " by this method" * own.outside
        return Totals(heading, own, f"{rival}: {self.workspace.units.money(own.best)}")

    def start_from_best(self) -> None:
        """A new pattern, as the selected log's best."""
        if snapping := self.canvas.snapping:
            self._start(snapping.best())

    def start_empty(self) -> None:
        """A new pattern with nothing in it."""
        self._start(OwnPattern())

    def start_from_text(self) -> None:
        """A new pattern, from thicknesses that are asked for."""
        example = _INCH_EXAMPLE if self.workspace.units.imperial else EXAMPLE
        label = f"Thicknesses across the log, with a cant's in brackets:\n{example}"
        self._ask(label, self.text.text(), lambda text: self._add(self._parsed(text)))

    def duplicate(self) -> None:
        """A copy of the pattern."""
        if laid := self.canvas.laid:
            self._start(laid.pattern)

    def rename(self) -> None:
        """Ask for another name."""
        if laid := self.canvas.laid:
            put = partial(self.patterns.put, "rename a pattern")
            self._ask(
                "Name:",
                laid.pattern.name,
                lambda name: put(replace(laid.pattern, name=name.strip())),
            )

    def respace(self) -> None:
        """Saw to the same thicknesses afresh, as after a change of kerf."""
        if (laid := self.canvas.laid) and laid.pattern.strips:
            try:
                self._write(pattern_text(laid.pattern, self.workspace.units))
            except InputError as error:
                self.workspace.complain(sentence(error.cause))

    def try_on(self, view: str) -> None:
        """Show the pattern beside the best in the view `trees` or `book`."""
        if laid := self.canvas.laid:
            self.patterns.put("keep a pattern", laid.pattern)
            self.workspace.document.try_pattern(laid.pattern.name)
            self.workspace.wants_view.emit(view)

    def fill_the_rest(self) -> None:
        """Add what pays most around what is there."""
        laid, snapping = self.canvas.laid, self.canvas.snapping
        if not (laid and snapping):
            return

        def work(ticket: Ticket) -> OwnPattern:
            return fill_the_rest(laid.pattern, snapping.plan, snapping.log, ticket.cancelled)

        def done(pattern: OwnPattern) -> None:
            self._filling = None
            if pattern == laid.pattern:
                self.workspace.told.emit("Nothing more fits around this pattern.")
            else:
                self.patterns.put("fill the rest", pattern)

        self._filling = laid
        self.worker.run("Filling the rest", work, done, self.workspace.complain)

    @property
    def _rival(self) -> str:
        if self.solution.lender:
            return "the order's"
        return "best with your pins" if self.solution.pins else "best"

    def _headline(self, laid: Laid) -> str:
        assert self.canvas.snapping
        plan, best = self.canvas.snapping.plan, self.canvas.snapping.log
        yours, most = (self.workspace.units.money(_worth(plan, log)) for log in (laid.log, best))
        rival = self._rival + " by this method" * bool(why_it_wins(plan, laid.log))
        return f"Yours {yours}, {rival} {most}" + ", with chips" * bool(plan.rules.chips)

    def _follow_hand(self) -> None:
        laid = self.canvas.laid
        if self._filling and self._filling is not laid and self.worker.busy:
            self.worker.cancel()
            self.workspace.told.emit("Filling was called off, because the pattern or log changed.")
        if laid:
            self.text.show_value(pattern_text(laid.pattern, self.workspace.units))
            if not self.text.hasFocus():
                self.text.setCursorPosition(0)
        self.totals_changed.emit()

    def sawn(self) -> tuple[OwnPlan, int] | None:
        """The result, and which of its logs is drawn on, if that gives any board."""
        own, laid = self.result(), self.canvas.laid
        return (own, own.logs.index(laid.log)) if own and laid and laid.log.boards else None

    def _picture(self) -> Picture:
        if not (sawn := self.sawn()):
            return notice("")
        return section_picture(*sawn, f"{sawn[0].pattern}: {log_name(*sawn).lower()}")

    def _parsed(self, text: str) -> OwnPattern:
        project = self.workspace.project
        return parse_pattern(text, project.rules.kerf, unit=project.units.across)

    def _write(self, text: str) -> None:
        name = self.patterns.current.name if self.patterns.current else UNNAMED
        self.patterns.put("write a pattern", replace(self._parsed(text), name=name))

    def _add(self, pattern: OwnPattern) -> None:
        self.patterns.add("start a pattern", pattern)
        self.canvas.setFocus()

    def _start(self, pattern: OwnPattern) -> None:
        try:
            self._add(pattern)
        except InputError as error:
            self.workspace.complain(sentence(error.cause))

    def _ask(self, label: str, text: str, accept: Callable[[str], object], why: str = "") -> None:
        """Ask for a line of text, and again with the reason if it is refused."""

        def answered(text: str) -> None:
            try:
                accept(text)
            except InputError as error:
                self._ask(label, text, accept, f"{sentence(error.cause)}\n\n")

        dialog = QInputDialog(self)
        dialog.setWindowTitle(self.title)
        dialog.setLabelText(why + label)
        for own in dialog.findChildren(QLabel):
            own.setTextFormat(Qt.TextFormat.PlainText)
        dialog.setTextValue(text)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.textValueSelected.connect(answered)
        dialog.open()


def _menu_tool(picture: str, text: str, acts: dict[str, Callable[[], object]]) -> QToolButton:
    own = tool(picture, text)
    own.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    own.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    own.setMenu(QMenu(own))
    for words, act in acts.items():
        own.menu().addAction(words).triggered.connect(lambda _=False, act=act: act())
    return own


def _worth(plan: Plan, log: Log) -> float:
    """What a log's boards and its chips fetch."""
    chips = plan.rules.chips and plan.wood.volume(log.start, log.end) - log.lumber_volume
    return log.value + plan.rules.chips * chips
