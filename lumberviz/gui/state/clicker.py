"""Page Down and Page Up in a presentation, which are the keys that a clicker sends."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from lumberviz.gui.state.workspace import Workspace

_WAYS = {Qt.Key.Key_PageDown.value: 1, Qt.Key.Key_PageUp.value: -1}


class Clicker(QObject):
    """Takes the keys before the widget with the focus can change a setting with them.

    A view's own shortcut comes first. Dialogs and open lists keep their keys.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        workspace.window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() not in _WAYS or not self._workspace.presenting:
            return False
        self._workspace.paged.emit(_WAYS[event.key()])
        return True

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        window = self._workspace.window
        if old is not None and old is not window:
            old.removeEventFilter(self)
        if new is not None and new.window() is window:
            new.installEventFilter(self)
