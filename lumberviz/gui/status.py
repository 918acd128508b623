"""The status bar: messages, and the progress of long work with a way to cancel it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QStatusBar, QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, button, column, row

_QUIET_MS = 250
_MESSAGE_MS = 8000


class Status(QStatusBar):
    """Progress shows only for work that takes long enough to notice."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.doing, self.bar, self.work = QLabel(), QProgressBar(), QWidget()
        self.cancel = button("Cancel", workspace.stop, "Stop the work (Ctrl+.)")
        self.bar.setFixedSize(150, 14)
        self.bar.setTextVisible(False)
        column(self.work, row(STRETCH, self.doing, self.bar, self.cancel), margin=0)
        self.addPermanentWidget(self.work)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)
        self.work.hide()
        self._timer = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._timer.timeout.connect(self.work.show)
        workspace.told.connect(lambda text: self.showMessage(text, _MESSAGE_MS))
        workspace.work_changed.connect(self._follow)
        workspace.waiting.changed.connect(self._follow)
        workspace.progressed.connect(self._advance)
        workspace.solution.state_changed.connect(self._follow)
        workspace.solution.changed.connect(self._restart)

    def _follow(self) -> None:
        doing = next((worker.doing for worker in self._workspace.workers if worker.busy), "")
        if not doing:
            self._timer.stop()
            self.work.hide()
            self.bar.setRange(0, 0)
        elif not (self._timer.isActive() or self.work.isVisible()):
            self.bar.setRange(0, 0)
            self._timer.start()
        doing = "Compiling the solver" if self._workspace.solution.compiling else doing
        self.doing.setText(", then ".join([doing, *self._workspace.waiting.names]))

    def _restart(self) -> None:
        """While plans keep coming, as in a drag, nobody is waiting."""
        solution = self._workspace.solution
        if self._timer.isActive() and (solution.hasty or not solution.draft):
            self._timer.start()

    def _advance(self, done: float) -> None:
        self.bar.setRange(0, 100)
        self.bar.setValue(round(100 * done))
