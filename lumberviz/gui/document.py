"""The open project. Widgets edit it, and it tells the views."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lumberviz.model.project import Project

_UNDO_STEPS = 1000


class Document(QObject):
    """A project, its file and its history. `opened` comes before `changed` for a new project."""

    changed = Signal()
    opened = Signal()

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project
        self.path: str | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)

    @property
    def modified(self) -> bool:
        """Whether there is work to lose."""
        return not self.history.isClean()

    def open(self, project: Project, path: str | None = None) -> None:
        """Start afresh with another project."""
        self.project, self.path = project, path
        self.history.clear()
        self.opened.emit()
        self.changed.emit()

    def edit(self, text: str, project: Project, gesture: object = None) -> None:
        """Change the project. Edits in a row with the same `gesture` are one step to undo."""
        if project != self.project:
            self.history.push(_Edit(self, text, project, gesture))

    def change(self, text: str, **fields: Any) -> None:
        """Change some of the project's fields."""
        self.edit(text, replace(self.project, **fields))

    def show_tree(self, index: int) -> None:
        """Look at another tree, which is no edit."""
        self.show(replace(self.project, current=index))

    def show(self, project: Project) -> None:
        """Put a project in place without a step to undo."""
        self.project = project
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, gesture: object) -> None:
        super().__init__(text)
        self.document, self.before, self.after = document, document.project, after
        self.gesture = gesture

    def id(self) -> int:
        return -1 if self.gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.gesture is not self.gesture:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self.document.show(self.after)

    def undo(self) -> None:
        self.document.show(self.before)
