"""Shows which inputs an exercise locks. It is the document that refuses their edits."""

from collections.abc import Callable, Collection, Mapping
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPushButton, QTabWidget, QWidget

from lumberviz.gui.canvas import Canvas
from lumberviz.gui.state.document import Document
from lumberviz.gui.widgets.grid import Grid
from lumberviz.gui.widgets.icons import icon
from lumberviz.model.handouts import locked_parts

# Any larger, and five tabs would not fit the narrowest pane.
_PADLOCK = QSize(12, 12)
_INPUTS = QCheckBox | QComboBox | QLineEdit | QPushButton | Canvas


class Locks:
    """A locked tab has a padlock, and can still be read and scrolled.

    `parts` says what each tab edits. The `harmless` widgets change only what is shown.
    """

    def __init__(
        self,
        document: Document,
        tabs: QTabWidget,
        parts: Mapping[QWidget, str],
        harmless: Collection[QWidget],
    ) -> None:
        self._document, self._tabs, self._parts, self._harmless = document, tabs, parts, harmless
        self._undo: list[Callable[[], object]] = []
        tabs.setIconSize(_PADLOCK)
        document.opened.connect(self._unlock)
        document.changed.connect(self._lock)

    def _unlock(self) -> None:
        while self._undo:
            self._undo.pop()()

    def _lock(self) -> None:
        """After every edit, as a tab may have enabled something again."""
        locked = locked_parts(self._document.project)
        for tab, part in self._parts.items():
            index = self._tabs.indexOf(tab)
            if part not in locked:
                continue
            if not self._tabs.tabToolTip(index):
                self._tabs.setTabIcon(index, icon("lock"))
                self._tabs.setTabToolTip(index, "Locked by the exercise")
                self._undo.append(partial(self._tabs.setTabIcon, index, QIcon()))
                self._undo.append(partial(self._tabs.setTabToolTip, index, ""))
            for widget in tab.findChildren(QWidget):
                self._lock_widget(widget)

    def _lock_widget(self, widget: QWidget) -> None:
        if any(own is widget or own.isAncestorOf(widget) for own in self._harmless):
            return
        if isinstance(widget, Grid) and widget.editTriggers():
            self._undo.append(partial(widget.setEditTriggers, widget.editTriggers()))
            widget.setEditTriggers(Grid.EditTrigger.NoEditTriggers)
        elif isinstance(widget, _INPUTS) and widget.isEnabled() and not _is_editor(widget):
            self._undo.append(partial(widget.setEnabled, True))
            widget.setEnabled(False)


def _is_editor(widget: QWidget) -> bool:
    """Whether it is a cell's editor, which is about to be deleted."""
    viewport = widget.parentWidget()
    return viewport is not None and isinstance(viewport.parentWidget(), Grid)
