"""The status bar: messages, and the progress of long work with a way to cancel it."""

from __future__ import annotations

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QStatusBar, QWidget

from lumberviz.gui.bench import Bench
from lumberviz.gui.widgets import STRETCH, button, column, row

_QUIET_MS = 250
_MESSAGE_MS = 8000


class Status(QStatusBar):
    """Progress shows only for work that takes long enough to notice."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.doing, self.bar, self.work = QLabel(), QProgressBar(), QWidget()
        self.cancel = button("Cancel", bench.stop, "Stop the work (Ctrl+.)")
        self.bar.setFixedSize(150, 14)
        self.bar.setTextVisible(False)
        column(self.work, row(STRETCH, self.doing, self.bar, self.cancel), margin=0)
        self.addPermanentWidget(self.work)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)
        self.work.hide()
        self._timer = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._timer.timeout.connect(self.work.show)
        bench.told.connect(lambda text: self.showMessage(text, _MESSAGE_MS))
        bench.work_changed.connect(self._follow)
        bench.waiting.changed.connect(self._follow)
        bench.progressed.connect(self._advance)
        bench.solution.state_changed.connect(self._follow)
        bench.solution.changed.connect(self._restart)

    def _follow(self) -> None:
        doing = next((worker.doing for worker in self._bench.workers if worker.busy), "")
        if not doing:
            self._timer.stop()
            self.work.hide()
            self.bar.setRange(0, 0)
        elif not (self._timer.isActive() or self.work.isVisible()):
            self.bar.setRange(0, 0)
            self._timer.start()
        doing = "Compiling the solver" if self._bench.solution.compiling else doing
        self.doing.setText(", then ".join([doing, *self._bench.waiting.names]))

    def _restart(self) -> None:
        """While plans keep coming, as in a drag, nobody is waiting."""
        if self._timer.isActive() and not self._bench.solution.draft:
            self._timer.start()

    def _advance(self, done: float) -> None:
        self.bar.setRange(0, 100)
        self.bar.setValue(round(100 * done))
