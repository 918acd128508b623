"""While the stem is dragged, the main pictures get the time, and the rest follows at a walk."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal


class Dragging(QObject):
    """Whether a drag is `on`."""

    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.on = False

    def end(self) -> None:
        """Let all that was put off catch up."""
        if self.on:
            self.on = False
            self.ended.emit()


class Paced(QTimer):
    """A call that is made at once, but in a drag only every so many milliseconds and at its end."""

    def __init__(self, dragging: Dragging, interval: int, call: Callable[[], object]) -> None:
        super().__init__(dragging, singleShot=True, interval=interval)
        self._dragging, self._call = dragging, call
        self.timeout.connect(self._now)
        dragging.ended.connect(self._catch_up)

    def ask(self) -> None:
        """Have the call made."""
        if not self._dragging.on:
            self._now()
        elif not self.isActive():
            self.start()

    def _catch_up(self) -> None:
        if self.isActive():
            self._now()

    def _now(self) -> None:
        self.stop()
        self._call()
