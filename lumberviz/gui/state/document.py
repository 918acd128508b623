"""The open project. Widgets edit it, and it tells the views."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lumberviz.model.handouts import why_refused
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.project import Project

_UNDO_STEPS = 1000


class Document(QObject):
    """A project, its file and its history. `opened` comes before `changed` for a new project.

    An edit of what an exercise locks is `refused`. `refusal` says why the last edit was, if it was.
    `terms_changed` follows `changed`, unless the rules and the units are as they were.
    """

    changed = Signal()
    terms_changed = Signal()
    opened = Signal()
    refused = Signal(str)

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project
        self.path: str | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self._last: _Edit | None = None
        self._tried = self.refusal = ""
        self.history.indexChanged.connect(self._end_gesture)

    @property
    def modified(self) -> bool:
        """Whether there is work to lose."""
        return not self.history.isClean()

    @property
    def tried(self) -> OwnPattern | None:
        """The user's own pattern that many logs are sawn to, beside the best."""
        return next((own for own in self.project.patterns if own.name == self._tried), None)

    def try_pattern(self, name: str) -> None:
        """Try the pattern of a name, or none. That is no edit."""
        self._tried = name
        self.changed.emit()

    def open(self, project: Project, path: str | None = None) -> None:
        """Start afresh with another project."""
        self.project, self.path, self._tried, self.refusal = project, path, "", ""
        self.history.clear()
        self.opened.emit()
        self.changed.emit()
        self.terms_changed.emit()

    def edit(self, text: str, project: Project, gesture: object = None) -> None:
        """Change the project. Edits in a row with the same `gesture` are one step to undo."""
        self.refusal = why_refused(self.project, project)
        if self.refusal:
            self.refused.emit(self.refusal)
            # The widget that asked shows its value again.
            self.changed.emit()
            self.terms_changed.emit()
        if self.refusal or project == self.project:
            return
        last = self._last
        # Qt could merge the steps, but PySide never frees a command that was merged away.
        if last and gesture is not None and last.gesture is gesture and self.modified:
            last.after = project
            self.show(project)
        else:
            edit = _Edit(self, text, project, gesture)
            self.history.push(edit)
            self._last = edit

    def change(self, text: str, **fields: Any) -> None:
        """Change some of the project's fields."""
        self.edit(text, replace(self.project, **fields))

    def show_tree(self, index: int) -> None:
        """Look at another tree, which is no edit."""
        self.show(replace(self.project, current=index))

    def show(self, project: Project) -> None:
        """Put a project in place without a step to undo."""
        before, self.project = self.project, project
        self.changed.emit()
        if project.rules is not before.rules or project.units is not before.units:
            self.terms_changed.emit()

    def _end_gesture(self) -> None:
        self._last = None


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, gesture: object) -> None:
        super().__init__(text)
        self.document, self.before, self.after = document, document.project, after
        self.gesture = gesture

    def redo(self) -> None:
        self.document.show(self.after)

    def undo(self) -> None:
        self.document.show(self.before)
