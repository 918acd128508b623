"""Buttons and a slider that step, play and rewind through numbered frames."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from lumberviz.gui.widgets.basic import button, column, row
from lumberviz.gui.widgets.icons import icon

_FRAME_MS = 650


class Player(QWidget):
    """`moved` comes with every new frame, and `overran` with a step past either end: -1 or 1."""

    moved = Signal()
    overran = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step")
        self.slider.valueChanged.connect(self.moved)
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        self.play = button(
            "Pause", lambda: self.set_playing(not self._timer.isActive()), "", "play"
        )
        self.play.setText("Play")
        self.rewind = button("", lambda: self.slider.setValue(0), "To the start", "skip-backward")
        self.back = button("", lambda: self.step(-1), "One step back", "step-backward")
        self.forward = button("", lambda: self.step(1), "One step on", "step-forward")
        self.end = button(
            "", lambda: self.slider.setValue(self.slider.maximum()), "To the end", "skip-forward"
        )
        line = row(self.play, self.rewind, self.back, self.forward, self.end, self.slider)
        line.setStretch(5, 1)
        column(self, line, margin=0)

    @property
    def frame(self) -> int:
        """The frame that is shown."""
        return self.slider.value()

    def set_frames(self, count: int, frame: int | None = None) -> None:
        """Say how many frames there are, and perhaps which to show, without `moved`."""
        self.slider.blockSignals(True)
        self.slider.setMaximum(max(count - 1, 0))
        self.slider.setValue(self.frame if frame is None else frame)
        self.slider.blockSignals(False)

    def step(self, step: int) -> None:
        """Go back or on."""
        if self.frame == (self.slider.maximum() if step > 0 else 0):
            self.overran.emit(1 if step > 0 else -1)
        else:
            self.slider.setValue(self.frame + step)

    def set_playing(self, on: bool) -> None:
        """Play or pause. Playing from the end starts again."""
        if on and self.frame == self.slider.maximum():
            self.slider.setValue(0)
        self._timer.start() if on else self._timer.stop()
        self.play.setText("Pause" if on else "Play")
        self.play.setIcon(icon("pause" if on else "play"))

    def hideEvent(self, event: QHideEvent) -> None:
        self.set_playing(False)

    def _advance(self) -> None:
        self.slider.setValue(self.frame + 1)
        if self.frame == self.slider.maximum():
            self.set_playing(False)
