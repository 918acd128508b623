"""The running program as the desktop sees it: its name, and the files that are sent to it."""

import ctypes
import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from lumberviz.desktop.entry import NAME


class Application(QApplication):
    """On macOS a double-clicked file comes as an event, perhaps before there is a window for it."""

    def __init__(self) -> None:
        self._early: list[str] = []
        self._open: Callable[[str], object] = self._early.append
        # macOS sends the command line's words as files too. Qt drops those that it has been given.
        super().__init__([NAME, *(sys.orig_argv[1:] if sys.platform == "darwin" else ())])
        self.setOrganizationName(NAME)
        self.setApplicationName(NAME)
        # By these a task bar matches the window with its menu entry.
        self.setDesktopFileName(NAME)
        if sys.platform == "win32":
            ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(NAME)

    def open_files_with(self, open_file: Callable[[str], object]) -> None:
        """Hand over the files that have come, and each that comes later."""
        self._open = open_file
        while self._early:
            open_file(self._early.pop(0))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._open(event.file())
            return True
        return super().event(event)
