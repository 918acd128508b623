"""What the mill's limits cost the plan, worked out once the plan has come to rest."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.limit_costs import Costs
from lumberviz.model.pins import NO_PINS
from lumberviz.model.plan import Plan
from lumberviz.solver.stem.cache import Cache
from lumberviz.studies.limits import costs_of, limits_on
from lumberviz.studies.study import Study

# Longer than the pauses in a drag, so that the plan has the processor to itself.
_REST_MS = 500


class LimitCosts(QObject):
    """`found` is the latest plan with its costs, and `error` says why there are none."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.found: tuple[Plan, Costs] | None = None
        self.error = ""
        self._solution, self._cache = workspace.solution, Cache()
        self._plan: Plan | None = None
        self._other: Plan | None = None
        self._worker = workspace.worker()
        self._worker.stopped.connect(self._forget)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._start)
        self._solution.state_changed.connect(self._follow)
        workspace.document.opened.connect(self._forget)

    @property
    def current(self) -> bool:
        """Whether `found` is for the project as it stands."""
        return self.found is not None and self.found[0] is self._plan

    def close(self) -> None:
        """Start nothing more."""
        self._rest.stop()

    def look_at(self, other: Plan | None) -> None:
        """Cost a plan that has no pins in place of the solution, or with None the solution."""
        if other is not self._other:
            before, self._other = self._other, other
            if before is None or other is None:
                self._forget()
            self._follow()

    def _follow(self) -> None:
        own = self._solution.plan if self._solution.ready and not self._solution.lender else None
        plan = self._other or own
        if plan is not self._plan:
            self._plan = plan
            self._worker.cancel()
            self._rest.stop()
            if plan and limits_on(plan.rules):
                self._rest.start()
            elif plan or self._solution.lender:
                self._forget()
            self.changed.emit()

    def _start(self) -> None:
        plan, cache = self._plan, self._cache
        pins = NO_PINS if self._other else self._solution.pins
        if plan:
            self._worker.run(
                "Costing the mill's limits",
                lambda ticket: costs_of(Study(ticket.cancelled, cache=cache), plan, pins),
                partial(self._show, plan),
                self._forget,
            )

    def _show(self, plan: Plan, costs: Costs) -> None:
        self.found, self.error = (plan, costs), ""
        self.changed.emit()

    def _forget(self, error: str = "") -> None:
        self.found, self.error = None, error
        self.changed.emit()
