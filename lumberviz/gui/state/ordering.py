"""The plan for the order, made again after every edit for as long as it is looked at."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from lumberviz.figures.deck import Pile
from lumberviz.gui.state.document import Document
from lumberviz.gui.state.solution import WHICH_SPECIES, Solution, without_species
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.model.costs import LogPrice
from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.lots import Lot
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.outdated import with_outdated
from lumberviz.model.products import Product, has_quantities
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.solver.kernels.compiling import when_compiling
from lumberviz.solver.orders import fill_order
from lumberviz.studies.shortfalls import with_shortfalls
from lumberviz.studies.study import Study


def _question(
    project: Project,
) -> tuple[tuple[Tree, ...], tuple[Product, ...], Rules, Job, LogPrice | None]:
    """All that an order's plan depends on."""
    return project.trees, project.products, project.rules, project.job, project.log_price


class Ordering(QObject):
    """`plan` is the latest there is, and `current` says whether it is for the project as it stands.

    While it is `lending`, the solution is the order's plan for the selected `lot`, which is always
    of the project's current tree.
    """

    changed = Signal()

    def __init__(self, document: Document, solution: Solution, worker: Worker) -> None:
        super().__init__(document)
        self.plan: OrderPlan | None = None
        self.pile: Pile | None = None
        self.current = self.lending = self.compiling = False
        self.error = ""
        self._document, self._solution = document, solution
        self._worker = worker
        self._question: object = None
        self._chosen: Lot | None = None
        # The last plan that was final or stopped: the one whose sheets may have been printed.
        self._settled: OrderPlan | PlanInHand | None = document.project.in_hand
        document.opened.connect(self._forget)
        document.changed.connect(self._follow)
        self._worker.stopped.connect(self._stopped)

    def project_to_save(self) -> Project:
        """The project with the plan in hand."""
        if isinstance(self._settled, OrderPlan):
            self._settled = PlanInHand.of(self._settled)
        return replace(self._document.project, in_hand=self._settled if self.exists else None)

    @property
    def ready(self) -> bool:
        """Whether `plan` is final, and for the project as it stands."""
        return self.current and self.plan is not None and self.plan.final

    @property
    def busy(self) -> bool:
        """Whether the order is being planned."""
        return self._worker.busy

    @property
    def exists(self) -> bool:
        """Whether the project has an order whose plan may be seen."""
        project = self._document.project
        ordered = has_quantities(project.products) or bool(project.job.ticks)
        return ordered and not project.hides_answer

    @property
    def selected(self) -> int | None:
        """The place of the selected lot: of the current tree's, the most like the one chosen."""
        lots, old = self.pile.lots if self.pile else [], self._chosen
        row = self._document.project.current

        def likeness(index: int) -> tuple[bool, ...]:
            lot = lots[index]
            if old is None or old.row != row:
                return ()
            logs = [own.plan and own.plan.logs for own in (lot, old)]
            return bool(lot.ticks) == bool(old.ticks), lot.ticks == old.ticks, logs[0] == logs[1]

        return max((i for i, lot in enumerate(lots) if lot.row == row), key=likeness, default=None)

    @property
    def lot(self) -> Lot | None:
        """The selected lot."""
        index = self.selected
        return self.pile.lots[index] if self.pile and index is not None else None

    def select(self, lot: Lot) -> None:
        """Select a lot, and make its tree the current one."""
        self._chosen = lot
        if lot.row < len(self._document.project.trees):
            self._document.show_tree(lot.row)

    def lend(self, on: bool) -> None:
        """Plan the order and show its logs in place of their own best plans, or stop that."""
        if on != self.lending:
            self.lending = on
            if not on and self.busy:
                self._worker.cancel()
                self._question = None
            self._follow()

    def solve(self) -> None:
        """Plan the order as it stands."""
        self._question = None
        self._follow()

    def resume(self) -> None:
        """Plan, unless that is done or under way."""
        if not (self.ready or self.busy):
            self.solve()

    def _forget(self) -> None:
        self._chosen, self._settled = None, self._document.project.in_hand
        self._drop("")

    def _stopped(self) -> None:
        if self.current:
            self._settled = self.plan
        self._tell()

    def _drop(self, error: str) -> None:
        self._worker.cancel()
        self.plan = self.pile = self._question = None
        self.current, self.error = False, error

    def _follow(self) -> None:
        project = self._document.project
        if not self.exists:
            self._drop("")
        elif without_species(project):
            self._drop(WHICH_SPECIES)
        elif (question := _question(project)) != self._question:
            self.current, self.error, self._question = False, "", None
            if self.lending:
                self._question = question
                work = partial(self._work, project, self._settled or self.plan)
                self._worker.run("Planning the order", work, self._show, self._fail)
        self._tell()

    def _work(
        self, project: Project, earlier: OrderPlan | PlanInHand | None, ticket: Ticket
    ) -> tuple[OrderPlan, Pile]:
        def progress(done: float, draft: OrderPlan) -> None:
            ticket.progress(done)
            if draft is not drafts[0]:
                drafts[0] = draft
                ticket.post(partial(self._show, (with_outdated(draft, held), Pile(draft))))

        held = PlanInHand.of(earlier) if isinstance(earlier, OrderPlan) else earlier
        drafts: list[OrderPlan | None] = [None]
        with when_compiling(lambda: ticket.post(self._note_compiling)):
            plan = fill_order(
                *_question(project), earlier=held, cancelled=ticket.cancelled, progress=progress
            )
        pile = Pile(plan)
        if plan.missing:
            ticket.post(partial(self._show, (plan, pile)))
        return with_shortfalls(Study(ticket.cancelled), plan, project), pile

    def _note_compiling(self) -> None:
        self.compiling = True
        self.changed.emit()

    def _show(self, result: tuple[OrderPlan, Pile]) -> None:
        self.plan, self.pile = result
        self.current, self.compiling = True, False
        if self.plan.final:
            self._settled = self.plan
        self._tell()

    def _fail(self, error: str) -> None:
        question = self._question
        self._drop(error)
        self._question = question
        self._tell()

    def _tell(self) -> None:
        if self.lending and self.exists:
            lot, error = self.lot, self.error
            if self.current and not (lot and lot.plan):
                tree = self._document.project.tree
                error = "the order leaves this log unsawn" if tree.stem else tree.note
            settled = self.ready or bool(lot and lot.ticks)
            self._solution.borrow(self, lot.plan if lot else None, self.current, settled, error)
        else:
            self._solution.give_back()
        self.changed.emit()
