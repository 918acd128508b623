"""The plan for the open project, solved again after every edit."""

import math
import time
from functools import partial
from typing import NamedTuple, Protocol

from PySide6.QtCore import QObject, QTimer, Signal

from lumberviz.gui.state.document import Document
from lumberviz.gui.state.dragging import Dragging
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.model.handouts import HIDDEN
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.species import species_of
from lumberviz.model.stem import Stem
from lumberviz.solver.drafting import Drafter, is_slow
from lumberviz.solver.kernels.compiling import when_compiling
from lumberviz.solver.planner import make_plan
from lumberviz.solver.sketch import sketch
from lumberviz.solver.stem.cache import Cache

# In a drag, edits come faster than solves. Each solve gets this long, so that some of them end.
_PATIENCE = 0.08
# If none has ended after this long, drafts follow the rest of the drag. They get longer to end.
_LAG, _DRAFT_PATIENCE = 0.2, 2.0
# A hand that has been still for this long gets the full solve.
_REST_MS = 200
WHICH_SPECIES = "the plan follows once you have chosen the species"


def without_species(project: Project) -> list[int]:
    """The trees that cannot be solved until they are given a species."""
    if len(species_of(project.products)) < 2:
        return []
    return [i for i, tree in enumerate(project.trees) if tree.stem and not tree.stem.species]


class Problem(NamedTuple):
    """All that a plan depends on."""

    stem: Stem
    products: tuple[Product, ...]
    rules: Rules
    pins: Pins


class Lender(Protocol):
    """Something that makes plans of its own for the current tree."""

    @property
    def busy(self) -> bool:
        """Whether it is at work."""

    def solve(self) -> None:
        """Start afresh."""


class Solution(QObject):
    """`plan` is the latest there is, and `current` says whether it is for the project as it stands.

    `changed` is for a new plan or selection, and `state_changed` also for news of the solve.
    A `draft` is the best so far of a solve that has not ended. `unpinned` is the value of the plan
    without `pins`, which a pinned plan can beat. `error` says why there is no plan.
    A `hasty` plan is a draft made to keep up with a drag.
    While there is a `lender`, the plan is its own, and nothing is solved here.
    """

    changed = Signal()
    state_changed = Signal()

    def __init__(self, document: Document, worker: Worker, dragging: Dragging) -> None:
        super().__init__(document)
        self.plan: Plan | None = None
        self.pins, self.unpinned, self.error = NO_PINS, 0.0, ""
        self.current = self.draft = self.hasty = self.started = self.compiling = False
        self.worker, self._document, self._cache, self._selected = worker, document, Cache(), 0
        self._problem: Problem | None = None
        self.lender: Lender | None = None
        self._inches = document.project.units.imperial
        self._dragging, self._drafter = dragging, Drafter(self._cache)
        self._lags, self._asked = False, math.inf
        # It runs from each request for a draft until the full solve is asked for.
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._solve_in_full)
        dragging.ended.connect(self._let_go)
        worker.stopped.connect(self._rest.stop)
        document.opened.connect(self._forget)
        document.changed.connect(self._follow)
        worker.stopped.connect(self.state_changed)

    @property
    def ready(self) -> bool:
        """Whether `plan` is final, and for the project as it stands."""
        return self.current and not self.draft

    @property
    def busy(self) -> bool:
        """Whether a solve is under way."""
        return (self.lender or self.worker).busy or self._rest.isActive()

    @property
    def selected(self) -> int:
        """Which log is selected."""
        return max(min(self._selected, len(self.plan.logs) - 1), 0) if self.plan else 0

    @property
    def log(self) -> Log | None:
        """The selected log."""
        return self.plan.logs[self.selected] if self.plan and self.plan.logs else None

    def select(self, index: int) -> None:
        """Select a log."""
        self._selected = index
        self._selected = self.selected
        self.changed.emit()

    def solve(self) -> None:
        """Solve the project as it stands."""
        self.started, self._problem = True, None
        self.lender.solve() if self.lender else self._follow()

    def resume(self) -> None:
        """Solve, unless that is done or under way."""
        if not (self.ready or self.busy):
            self.solve()

    def borrow(
        self, lender: Lender, plan: Plan | None, current: bool, final: bool, error: str
    ) -> None:
        """Show a lender's plan, or why it has none."""
        self._cancel()
        self.lender, self._problem, self.compiling = lender, None, False
        self.plan, self.error, self.pins = plan, error, self._document.project.tree.pins
        self.current = current and plan is not None
        self.draft, self.hasty = self.current and not final, False
        self.changed.emit()
        self.state_changed.emit()

    def give_back(self) -> None:
        """Go back to the tree's own best plan."""
        if self.lender:
            self.lender, self.plan, self.error = None, None, ""
            self.current = self.draft = False
            self._follow()
            self.changed.emit()

    def _cancel(self) -> None:
        self._rest.stop()
        self.worker.cancel()

    def _forget(self) -> None:
        self._cancel()
        self.plan = None
        self._problem = None
        self._selected = 0
        self.current = self.hasty = False
        self.error = ""
        self.changed.emit()

    def _follow(self) -> None:
        if self.lender:
            return
        project = self._document.project
        tree = project.tree
        problem = (
            Problem(tree.stem, project.products, project.rules, tree.pins) if tree.stem else None
        )
        if project.hides_answer:
            self._cancel()
            self._problem = None
            self._fail(None, HIDDEN)
        elif problem is None or project.current in without_species(project):
            self._cancel()
            self._problem = None
            self._fail(None, WHICH_SPECIES if problem else tree.note)
        elif self.started and problem != self._problem:
            self._problem, self.current, self.draft = problem, False, False
            self._inches, self.error = project.units.imperial, ""
            self._start(problem)
            if self.compiling and self.plan is None and not problem.pins:
                # The worker cannot leave off compiling, so this cannot wait for it.
                self._show_sketch(problem, sketch(problem.stem, problem.products, problem.rules))
            self.state_changed.emit()
        else:
            self._reword()

    def _start(self, problem: Problem) -> None:
        if self._dragging.on and self.plan and not self.compiling:
            self._asked = min(self._asked, time.monotonic())
            self._lags |= time.monotonic() - self._asked > _LAG
            if self._lags or is_slow(problem.stem, problem.rules):
                patience = _DRAFT_PATIENCE if self._rest.isActive() else 0.0
                self._rest.start()
                work, done = partial(self._draft, problem), partial(self._show_hasty, problem)
                self.worker.run("Solving", work, done, partial(self._fail, problem), patience)
                return
        self._solve_in_full()

    def _solve_in_full(self) -> None:
        self._rest.stop()
        if problem := self._problem:
            work, done = partial(self._work, problem), partial(self._show, problem)
            self.worker.run("Solving", work, done, partial(self._fail, problem), _PATIENCE)

    def _let_go(self) -> None:
        self._lags, self._asked = False, math.inf
        if self._rest.isActive():
            self._solve_in_full()

    def _draft(self, problem: Problem, ticket: Ticket) -> Plan:
        return self._drafter.draft(*problem, ticket.cancelled)

    def _show_hasty(self, problem: Problem, draft: Plan) -> None:
        """Only the full solve can say why there are no logs."""
        if draft.logs:
            self._show(problem, (draft, draft.value), draft=True, hasty=True)

    def _reword(self) -> None:
        """The solver words its messages in the units of the day, so other units need a solve."""
        worded = self.error or (self.ready and self.plan and self.plan.note)
        if worded and self._problem and self._inches != self._document.project.units.imperial:
            self.solve()

    def _work(self, problem: Problem, ticket: Ticket) -> tuple[Plan, float]:
        blank = self.plan is None and not problem.pins

        def progress(done: float, draft: Plan) -> None:
            ticket.progress(done)
            self._drafter.learn(draft)
            if draft.logs and not problem.pins:
                ticket.post(partial(self._show_best_so_far, problem, draft))

        def note_compiling() -> None:
            nonlocal blank
            if blank:
                blank = False
                ticket.post(partial(self._show_sketch, problem, sketch(*given)))
            ticket.post(self._note_compiling)

        given = problem.stem, problem.products, problem.rules
        solve = partial(make_plan, *given, cache=self._cache, cancelled=ticket.cancelled)
        with when_compiling(note_compiling):
            plan = solve(pins=problem.pins, progress=progress, prove=not problem.pins)
        self._drafter.learn(plan)
        return plan, solve(prove=False).value if problem.pins else plan.value

    def _show_best_so_far(self, problem: Problem, draft: Plan) -> None:
        """A solve takes a while to overtake the last draft of a drag."""
        if not (self.hasty and self.current and self.plan and draft.value < self.plan.value):
            self._show(problem, (draft, draft.value), draft=True)

    def _show_sketch(self, problem: Problem, rough: Plan | None) -> None:
        if rough:
            self._show(problem, (rough, rough.value), draft=True)
            self._note_compiling()

    def _note_compiling(self) -> None:
        if not self.compiling:
            self.compiling = True
            self.state_changed.emit()

    def _show(
        self, problem: Problem, result: tuple[Plan, float], draft: bool = False, hasty: bool = False
    ) -> None:
        self.plan, self.unpinned = result
        self.hasty = hasty
        self._asked = self._asked if draft else math.inf
        self.pins, self.error, self.compiling = problem.pins, "", False
        self.current, self.draft = problem is self._problem, draft
        self.changed.emit()
        self.state_changed.emit()
        self._reword()

    def _fail(self, problem: Problem | None, error: str) -> None:
        if problem is self._problem:
            self.plan, self.error = None, error
            self.current = self.draft = self.hasty = False
            self.changed.emit()
            self.state_changed.emit()
            self._reword()
