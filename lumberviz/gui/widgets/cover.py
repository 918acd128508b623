"""A sheet over the whole window, on which one widget is shown large."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QMenuBar, QStatusBar, QWidget

_Type = QEvent.Type
_PASSED_ON = {
    _Type.MouseButtonPress, _Type.MouseButtonRelease, _Type.MouseButtonDblClick, _Type.MouseMove,
    _Type.Wheel, _Type.NativeGesture, _Type.Gesture, _Type.ContextMenu, _Type.Leave,
}  # fmt: skip


class Cover(QWidget):
    """Lies between the menus and the status bar, and passes the mouse on to its `owner`.

    The owner stays where it is and keeps the focus, so there is no layout to put back.
    `in_the_way` comes when the focus goes to something else underneath.
    """

    in_the_way = Signal()

    def __init__(self, owner: QWidget, paint: Callable[[], None]) -> None:
        super().__init__(owner.window())
        self._owner, self._paint = owner, paint
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.grabGesture(Qt.GestureType.PinchGesture)
        self.window().installEventFilter(self)
        owner.setFocus()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self._spread()

    def event(self, event: QEvent) -> bool:
        if event.type() in _PASSED_ON:
            return self._owner.event(event)
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (_Type.Resize, _Type.LayoutRequest):
            self._spread()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        self._paint()

    def _spread(self) -> None:
        window, own = self.window(), Qt.FindChildOption.FindDirectChildrenOnly
        room = window.rect()
        if (menus := window.findChild(QMenuBar, options=own)) and menus.isVisible():
            room.setTop(menus.geometry().bottom() + 1)
        if (status := window.findChild(QStatusBar, options=own)) and status.isVisible():
            room.setBottom(status.y() - 1)
        self.setGeometry(room)
        self.raise_()

    def _follow_focus(self, _: QWidget | None, now: QWidget | None) -> None:
        ours = now is not None and now.window() is self.window()
        if ours and self.isVisible() and now is not self._owner and not isinstance(now, QMenuBar):
            self.in_the_way.emit()
