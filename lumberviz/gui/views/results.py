"""The Results pane: value, volume, recovery, the rules in force, their cost, and the tally."""

import math

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QFrame, QLabel, QScrollArea, QTabWidget, QWidget

from lumberviz.figures.scene.style import Palette
from lumberviz.files.tables.logs import is_log
from lumberviz.gui.state.dragging import Paced
from lumberviz.gui.state.limit_costs import LimitCosts
from lumberviz.gui.state.solution import WHICH_SPECIES, Solution
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.lighting import link_tally
from lumberviz.gui.views.pinning import clear_pins
from lumberviz.gui.views.tally import Tally
from lumberviz.gui.views.view import Summary, Totals
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row, sentence
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.plan import Plan, tally
from lumberviz.model.products import Product
from lumberviz.model.units import counted
from lumberviz.reports import limit_costs
from lumberviz.reports.margins import margin_lines
from lumberviz.reports.recovery import assurance
from lumberviz.reports.summaries import (
    about_quantities,
    about_short_boards,
    in_board_feet,
    rules_line,
    tally_rows,
    totals,
    worth,
)

# The tables are too much to read in a drag, so they are filled no more often than this.
_TABLES_MS = 150
# In a drag of the stem, figures change as fast as they can be read, and tables more slowly still.
_DRAGGED_MS, _DRAGGED_TABLES_MS = 150, 600


class ResultsPane(QWidget):
    """Says what the plan is worth, and whether it is up to date.

    `brief` is the value alone, for the window to show while the panel is hidden.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.value, self.state, self.figures = Note("–", soft=False), Note(" "), Note(soft=False)
        self.heading, self.money = Note(), Note(soft=False)
        self._totals: Totals | None = None
        self.value.setWordWrap(False)
        self.brief = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.brief.setContentsMargins(0, 0, 4, 0)
        self.rules, self.note = Note(), Note(alarm=True)
        self.again = button("Solve again", workspace.solution.solve)
        self.unpin = button("Clear the pins", lambda: clear_pins(workspace))
        self.tally, self.wood, self._tabs = Tally(), TextTable(), QTabWidget()
        self._tabs.addTab(self.tally, "Tally")
        self._tabs.addTab(self.wood, "Wood use")
        self.costs, self.cost, self.limits = LimitCosts(workspace), Note(), Note(soft=False)
        self.limits.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.limits.setMargin(4)
        self._limits_tab = QScrollArea(widgetResizable=True)
        self._limits_tab.setFrameShape(QFrame.Shape.NoFrame)
        self._limits_tab.setWidget(self.limits)
        self._tabs.addTab(self._limits_tab, "Limits")
        self.costs.changed.connect(self._show_costs)
        self._tabs.setDocumentMode(True)
        buttons = row(self.again, self.unpin, STRETCH)
        column(
            self,
            self.heading,
            self.value,
            self.money,
            self.state,
            buttons,
            self.note,
            self.figures,
            self.rules,
            self.cost,
            self._tabs,
            margin=8,
        )
        self._listed: list[Product] = []
        link_tally(workspace, self.tally, lambda: self._listed)
        self._later = QTimer(self, singleShot=True, interval=_TABLES_MS)
        self._tables = Paced(workspace.dragging, _DRAGGED_TABLES_MS, self._fill_tables)
        self._later.timeout.connect(self._tables.ask)
        self._tabs.currentChanged.connect(self._fill_tables)
        self._paced = Paced(workspace.dragging, _DRAGGED_MS, self._follow)
        workspace.solution.state_changed.connect(self._paced.ask)
        workspace.document.changed.connect(self._paced.ask)
        workspace.restyled.connect(self._restyle)
        self._restyle()

    def show_totals(self, shown: Totals | Solution) -> None:
        """Follow the solution, or show what a view has in its place."""
        own = shown if isinstance(shown, Totals) else None
        if own != self._totals:
            self._totals = own
            self.costs.look_at(own.plan if own and own.best else None)
            self._follow()

    @property
    def plan(self) -> Plan | None:
        """The plan that is shown."""
        return (self._totals or self._workspace.solution).plan

    def _restyle(self) -> None:
        font = QFont(QApplication.font())
        font.setBold(True)
        self.brief.setFont(font)
        self.money.setFont(font)
        font.setPointSizeF(font.pointSizeF() * 2.2)
        self.value.setFont(font)
        self._follow()

    def _state(self) -> str:
        solution, units = self._workspace.solution, self._workspace.units
        if solution.busy and solution.hasty:
            return "A draft; the best plan follows"
        if solution.busy:
            return "The best so far; still solving…" if solution.draft else "Solving…"
        if solution.error == WHICH_SPECIES:
            return "Waiting for the species"
        if solution.plan is None or not solution.current:
            return (
                "No plan"
                if solution.error
                else "Stopped before it was solved"
                if solution.started
                else "Starting…"
            )
        if solution.draft:
            return "Stopped early: the best so far"
        if solution.lender:
            return "The order's plan, not this log's own best"
        if not solution.pins:
            return sentence(assurance(solution.plan)).rstrip(".")
        free, pinned = solution.unpinned, solution.plan.value
        if math.isclose(free, pinned, abs_tol=1e-9):
            return "Your pins cost nothing"
        share = f" ({abs(free - pinned) / free:.1%})" if free > 0 else ""
        verb, money = "cost" if pinned < free else "gain", units.money(abs(free - pinned))
        return f"Your pins {verb} {money}{share} against the plan found without them"

    def _follow(self) -> None:
        solution, units = self._workspace.solution, self._workspace.units
        plan, own, project = self.plan, self._totals, self._workspace.project
        whole = (
            "This log"
            if project.rules.single_log or (is_log(project.tree) and solution.lender)
            else "Whole stem"
        )
        self.heading.say(own.heading if own else whole)
        money = units.money(plan.value) if plan else "–"
        self.value.setText(in_board_feet(plan.boards) if plan and units.imperial else money)
        self.money.say(money if plan and units.imperial else "")
        name = self.fontMetrics().elidedText(self.heading.text(), Qt.TextElideMode.ElideRight, 220)
        self.brief.setText(f"{name}: {worth(plan.boards, plan.value, units) if plan else '–'}")
        self.state.setText(own.note if own else self._state())
        self.state.setVisible(bool(self.state.text()))
        for label in (self.brief, self.value, self.money, self.figures):
            label.setEnabled(bool(own) or solution.current)
        if solution.draft and not own:
            self._tabs.setEnabled(False)
        stopped = solution.started and not (own or solution.busy or solution.error)
        self.again.setVisible(stopped and (solution.draft or not solution.current))
        self.unpin.setVisible(bool(project.tree.pins) and not own)
        error = "" if own or solution.error == WHICH_SPECIES else solution.error
        self.note.say(plan.note if plan else sentence(error))
        ignored = "" if solution.lender else sentence(about_quantities(project.products))
        lines = [rules_line(plan, units), about_short_boards(plan), ignored] if plan else []
        self.rules.say("\n".join(filter(None, lines)))
        margin = margin_lines(project.margin(plan), units)
        self.figures.say("\n".join([self._figures(plan), *margin]) if plan else "")
        if own and own.summary:
            self._show_summary(own.heading, own.summary)
        self._show_costs()
        if not self._later.isActive():
            self._later.start()

    def _show_summary(self, heading: str, summary: Summary) -> None:
        self.value.setText(summary.value)
        self.brief.setText(f"{heading}: {' · '.join(filter(None, summary[:2]))}")
        self.money.say(summary.money)
        self.note.say(summary.alarm)
        self.figures.say(summary.figures)
        self.rules.say(summary.rules)
        for label in (self.brief, self.value, self.money, self.figures):
            label.setEnabled(summary.current)

    def _show_costs(self) -> None:
        """Costs that are out of date stay, greyed, so that nothing jumps about in a drag."""
        costs, units = self.costs, self._workspace.units
        best = self._totals is not None and self._totals.best
        shown = self.plan is not None and (best or self.plan is self._workspace.solution.plan)
        brief, whole = "", []
        if shown and costs.found:
            left = limit_costs.left_lines(*costs.found, units)
            rows = limit_costs.cost_rows(costs.found[0].rules, costs.found[1], units)
            brief = limit_costs.headline(costs.found[1], units)
            whole = ["\n".join(f"{limit}: {cost}" for limit, cost in rows)]
            whole += [limit_costs.how_found(costs.found[1]) * bool(rows), *left]
        elif shown and costs.error:
            brief = sentence(f"the mill's limits could not be costed: {costs.error}")
        self.cost.say(brief)
        self.limits.setText("\n\n".join(filter(None, whole)))
        tab = self._tabs.indexOf(self._limits_tab)
        if self._tabs.isTabVisible(tab) != any(whole):
            self._tabs.setTabVisible(tab, any(whole))
        for label in (self.cost, self.limits):
            label.setEnabled(costs.current or bool(costs.error))

    def _figures(self, plan: Plan) -> str:
        own = self._totals or self._workspace.solution.lender
        count = 1 if own else self._workspace.project.tree.count
        logs = f" from {len(plan.logs)} logs" * (len(plan.logs) > 1)
        return (
            f"{self._workspace.units.volume(plan.lumber_volume)} of lumber\n"
            f"{plan.recovery:.1%} recovery\n{counted(len(plan.boards), 'board')}{logs}"
        ) + f"\nThis is one of {count:,} alike." * (count > 1)

    def _fill_tables(self) -> None:
        plan, units = self.plan, self._workspace.units
        if summary := self._totals and self._totals.summary:
            self._tabs.setEnabled(summary.final)
            self._listed = summary.products
            colours = Palette.of(
                [*self._workspace.project.products, *self._listed], self._workspace.style
            )
            self.wood.fill([("", ""), *summary.wood])
            self.tally.fill(summary.tally, [colours(product).fill for product in self._listed])
            return
        self._tabs.setEnabled(bool(self._totals) or self._workspace.solution.ready)
        if self._tabs.currentWidget() is self.wood:
            self.wood.fill([("", ""), *(totals(plan, units) if plan else ())])
            return
        lines = tally(plan.boards) if plan else []
        self._listed = [line.product for line in lines]
        palette = Palette.of(plan.products if plan else (), self._workspace.style)
        self.tally.fill(tally_rows(plan, units), [palette(line.product).fill for line in lines])
