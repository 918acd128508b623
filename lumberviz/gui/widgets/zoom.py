"""Which part of a picture is seen, and the wheel, pinches and drags that change it."""

from PySide6.QtCore import QEvent, QObject, QPointF, QSizeF, Qt, Signal
from PySide6.QtGui import QNativeGestureEvent, QWheelEvent
from PySide6.QtWidgets import QGestureEvent, QPinchGesture, QWidget

MOST = 20.0
FIT_KEYS = "Ctrl+0"
STEP = 2**0.5
_NOTCH, _PER_NOTCH = 120, 2**0.25


class Zoom(QObject):
    """The picture is `scale` times the size of the widget that is its `screen`, and covers it.

    The part that is seen begins at `left` and `top`, which are shares of the whole picture, so
    that it stays the same part on a screen of another size. Places are in the screen's pixels.
    """

    changed = Signal()

    def __init__(self, screen: QWidget) -> None:
        super().__init__(screen)
        self.screen = screen
        self.scale, self.left, self.top = 1.0, 0.0, 0.0

    @property
    def zoomed(self) -> bool:
        """Whether some of the picture is out of sight."""
        return self.scale > 1

    @property
    def corner(self) -> QPointF:
        """Where the screen's top left corner would be, were the picture fitted."""
        return QPointF(self.left * self._size.width(), self.top * self._size.height())

    def fitted(self, place: QPointF) -> QPointF:
        """Where what is at a place would be, were the picture fitted."""
        return self.corner + place / self.scale

    def by(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom, keeping still what is at a place, or else in the middle."""
        about = QPointF(self._size.width(), self._size.height()) / 2 if about is None else about
        scale = min(max(round(self.scale * factor, 9), 1.0), MOST)
        scale = 1.0 if factor < 1 and scale < 1.01 else scale
        self._show(scale, self.fitted(about) - about / scale)

    def pan(self, shift: QPointF) -> None:
        """Move the picture, as far as its edges allow."""
        self._show(self.scale, self.fitted(-shift))

    def fit(self) -> None:
        """Show all of the picture."""
        self._show(1.0, QPointF())

    def follows(self, event: QEvent) -> bool:
        """Follow the wheel or a pinch. Return whether the event was one of those."""
        if isinstance(event, QWheelEvent):
            fingers = event.phase() != Qt.ScrollPhase.NoScrollPhase and not event.modifiers()
            turn = event.angleDelta()
            if fingers or abs(turn.x()) > abs(turn.y()):
                self.pan(QPointF(event.pixelDelta() or turn / 3))
            else:
                self.by(_PER_NOTCH ** (turn.y() / _NOTCH), event.position())
        elif isinstance(event, QNativeGestureEvent):
            kind = event.gestureType()
            if kind == Qt.NativeGestureType.ZoomNativeGesture:
                self.by(1 + event.value(), event.position())
            elif kind == Qt.NativeGestureType.PanNativeGesture:
                self.pan(event.delta())
        elif isinstance(event, QGestureEvent):
            pinch = event.gesture(Qt.GestureType.PinchGesture)
            if isinstance(pinch, QPinchGesture) and pinch.state() == Qt.GestureState.GestureUpdated:
                self.pan(pinch.centerPoint() - pinch.lastCenterPoint())
                self.by(pinch.scaleFactor(), self.screen.mapFromGlobal(pinch.centerPoint()))
        else:
            return False
        event.accept()
        return True

    @property
    def _size(self) -> QSizeF:
        return QSizeF(self.screen.size()).expandedTo(QSizeF(1, 1))

    def _show(self, scale: float, corner: QPointF) -> None:
        shares = corner.x() / self._size.width(), corner.y() / self._size.height()
        left, top = (min(max(share, 0.0), 1 - 1 / scale) for share in shares)
        if (scale, left, top) != (self.scale, self.left, self.top):
            self.scale, self.left, self.top = scale, left, top
            self.changed.emit()
