"""The working screen: the inputs at the left, the views in the middle, the results at the right."""

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTabWidget, QToolButton, QWidget

from lumberviz.files.tables.logs import is_log
from lumberviz.gui.inputs.logs import LogsTab
from lumberviz.gui.inputs.mill import MillChoice, MillTab
from lumberviz.gui.inputs.products import ProductsTab
from lumberviz.gui.inputs.rules import RulesTab
from lumberviz.gui.inputs.species import SpeciesQuestion
from lumberviz.gui.inputs.stem import StemTab
from lumberviz.gui.locks import Locks
from lumberviz.gui.panes import Panes
from lumberviz.gui.state.mills import Mills
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.groups import GROUPS, OF_A_LOG
from lumberviz.gui.views.order_strip import OrderStrip
from lumberviz.gui.views.results import ResultsPane
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import Note, column, sentence
from lumberviz.gui.widgets.switcher import Group, Switcher
from lumberviz.model.handouts import HIDDEN, locked_parts


class Desk(QWidget):
    """Arranges the panes to suit the view that is shown. `news` goes above the views."""

    def __init__(self, workspace: Workspace, news: QWidget) -> None:
        super().__init__()
        self._workspace, mills = workspace, Mills(workspace.document)
        self.stem, self.logs = StemTab(workspace), LogsTab(workspace)
        self.products = ProductsTab(workspace)
        self.mill, self.mill_choice = MillTab(workspace, mills), MillChoice(workspace, mills)
        self.rules, self.results = RulesTab(workspace), ResultsPane(workspace)
        self.inputs = QTabWidget(documentMode=True)
        for tab, title in (
            (self.stem, "Stem"),
            (self.logs, "Logs"),
            (self.products, "Products"),
            (self.mill, "Mill"),
            (self.rules, "Rules"),
        ):
            self.inputs.addTab(tab, title)
        self.views = {
            key: kind(workspace) for kinds in GROUPS.values() for key, kind in kinds.items()
        }
        self.task, self.question = Note(soft=False), SpeciesQuestion(workspace)
        self.heading, bold = Note(soft=False), QFont()
        bold.setBold(True)
        self.heading.setFont(bold)
        self.heading.setContentsMargins(6, 6, 6, 0)
        self.task.setContentsMargins(6, 0, 6, 0)
        self.order_strip, self._log_view = OrderStrip(workspace), OF_A_LOG[0]
        self._furnish(news)
        self._locks = self._locked_tabs()

        workspace.document.opened.connect(self._offer_logs)
        workspace.document.opened.connect(self._confine)
        workspace.document.changed.connect(self._pose)
        workspace.document.opened.connect(self._lend_afresh)
        workspace.document.terms_changed.connect(self._name_stem)
        self.switcher.turned.connect(self._turned)
        self.panes.folded.connect(self._arrange)
        workspace.own_plan = lambda: self.view.own_plan()
        for view in self.views.values():
            view.totals_changed.connect(self._show_totals)
        self.views["exercise"].totals_changed.connect(self._arrange)
        self._offer_logs()
        self._name_stem()
        self._arrange()

    @property
    def view(self) -> View:
        """The view that is shown."""
        view = self.switcher.pages.currentWidget()
        assert isinstance(view, View)
        return view

    @property
    def key(self) -> str:
        """That of the view that is shown."""
        return next(key for key, view in self.views.items() if view is self.view)

    def show_view(self, key: str) -> None:
        """Bring up a view, or the inputs `stem`, `logs`, `products` or `mill`.

        `log` is the view in which a log was last looked at.
        """
        if key in self.views or key == "log":
            if key != "exercise" and self._workspace.project.hides_answer:
                self._workspace.told.emit(sentence(f"{HIDDEN}, so the other views are closed"))
                return
            self.switcher.show_page(self.views[self._log_view if key == "log" else key])
            return
        self.inputs.setTabVisible(self.inputs.indexOf(getattr(self, key)), True)
        self.inputs.setCurrentWidget(getattr(self, key))
        self.panes.folds[0].setChecked(True)
        if self.view.alone:
            self.show_view("plan")

    def _furnish(self, news: QWidget) -> None:
        middle, left, right = QWidget(), QToolButton(), QToolButton()
        self.panes = Panes(self._workspace.settings, self.inputs, middle, self.results)
        for handle, action in zip((left, right), self.panes.folds, strict=True):
            handle.setDefaultAction(action)
            handle.setAutoRaise(True)
        groups = [
            Group(*group, {kind.title: self.views[key] for key, kind in kinds.items()})
            for group, kinds in GROUPS.items()
        ]
        self.switcher = Switcher(groups, left, self.results.brief, right)
        parts = self.heading, self.task, news, self.question, self.order_strip, self.switcher.pages
        column(middle, *parts, margin=0).setStretch(len(parts) - 1, 1)
        column(self, self.switcher, self.panes, margin=0).setSpacing(2)

    def _locked_tabs(self) -> Locks:
        stem, products, rules = self.stem, self.products, self.rules
        parts = {stem: "wood", self.logs: "wood", products: "products"}
        parts |= {self.mill: "mill", rules: "rules"}
        harmless = stem.trees, stem.more, products.more, products.filter, rules.fraction
        return Locks(self._workspace.document, self.inputs, parts, harmless)

    def _confine(self) -> None:
        """While the answer is hidden, the exercise is the only view."""
        project = self._workspace.project
        if project.hides_answer:
            self.show_view("exercise")
        for widget in (*self.switcher.buttons.buttons(), *self.switcher.bars):
            widget.setEnabled(not project.hides_answer)
        if project.answer:
            self.inputs.setCurrentWidget(self.products)
        self._arrange()

    def _pose(self) -> None:
        """A student has the question above every view."""
        project = self._workspace.project
        exercise = project.exercise if project.answer or self.key == "exercise" else None
        self.heading.say(exercise.title if exercise else "")
        self.task.say(exercise.question if exercise else "")

    def _offer_logs(self) -> None:
        """A project starts with the Logs tab only if it has a table of logs."""
        trees = self._workspace.project.trees
        bought = any(tree.count > 1 or tree.cost is not None for tree in trees)
        logs = bought or (len(trees) > 1 and any(map(is_log, trees)))
        self.inputs.setTabVisible(self.inputs.indexOf(self.logs), logs)

    def _name_stem(self) -> None:
        """Naming a tab, even as it was, lays out the window and paints all the inputs again."""
        self.inputs.setTabText(0, "Log" if self._workspace.project.rules.single_log else "Stem")

    def _lend_afresh(self) -> None:
        self._workspace.ordering.lend(self.key == "order")

    def _turned(self) -> None:
        """From the order, its plans go on into the views of a log, and into no others."""
        key, ordering = self.key, self._workspace.ordering
        if key in OF_A_LOG:
            self._log_view = key
        ordering.lend(key == "order" or (key in OF_A_LOG and ordering.lending and ordering.exists))
        self.order_strip.allow(key in OF_A_LOG)
        self._pose()
        self._arrange()
        self._workspace.waiting.review()

    def _arrange(self) -> None:
        view, inputs = self.view, self.panes.folds[0]
        inputs.setEnabled(not view.alone)
        self.inputs.setVisible(inputs.isChecked() and not view.alone)
        self.mill_choice.setEnabled(
            not (view.alone or "mill" in locked_parts(self._workspace.project))
        )
        self.question.allow(not view.alone)
        self.products.hide_answer(view.hides_answer or self.key == "order")
        self._show_totals()

    def _show_totals(self) -> None:
        view, fold = self.view, self.panes.folds[1]
        totals = None if view.alone or view.hides_answer else view.totals()
        fold.setEnabled(totals is not None)
        self.results.setVisible(totals is not None and fold.isChecked())
        self.results.brief.setVisible(totals is not None and not fold.isChecked())
        if totals is not None:
            self.results.show_totals(totals)
