"""Requests that wait for a final result, so that a draft never leaves the window."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from PySide6.QtCore import QObject, QTimer, Signal

from lumberviz.gui.state.document import Document
from lumberviz.gui.widgets.basic import finish_typing, sentence
from lumberviz.model.project import Project


class Source(Protocol):
    """Something that works out a result: the solution, or a view."""

    @property
    def ready(self) -> bool:
        """Whether the result is final, and for the project as it stands."""

    @property
    def busy(self) -> bool:
        """Whether the result is on its way."""

    @property
    def error(self) -> str:
        """Why there can be no result."""

    def resume(self) -> None:
        """Take up the work if it was stopped."""


class _Request(NamedTuple):
    source: Source
    project: Project
    act: Callable[[], object]


class Waiting(QObject):
    """A request is called off if the project changes or the work stops, and the user is told."""

    changed = Signal()
    told = Signal(str)
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._requests: dict[str, _Request] = {}
        # One piece of work may start the next, so all that hear of its end must act first.
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._settle)
        document.changed.connect(self.review)

    @property
    def names(self) -> list[str]:
        """What is waiting, such as `the export`."""
        return list(self._requests)

    def when_ready(self, source: Source, name: str, act: Callable[[], object]) -> None:
        """Act now, or once `source` is ready. This replaces a waiting request of the same name."""
        finish_typing()
        if not (source.ready or source.error):
            source.resume()
        if source.ready:
            act()
        elif source.error:
            self.refused.emit(source.error)
        else:
            self._requests[name] = _Request(source, self._document.project, act)
            self.told.emit(sentence(f"{name} waits for the final result"))
            self.changed.emit()
            self.review()

    def review(self) -> None:
        """Some work has begun or ended."""
        if self._requests:
            self._timer.start()

    def clear(self) -> None:
        """Forget every request."""
        self._requests.clear()
        self.changed.emit()

    def _settle(self) -> None:
        for name, (source, project, act) in list(self._requests.items()):
            edited = project != self._document.project
            if source.busy and not edited:
                continue
            # An act may open a dialog, and this runs again while that is open.
            if self._requests.pop(name, None) is None:
                continue
            self.changed.emit()
            if edited:
                self.told.emit(sentence(f"{name} was called off, because the project changed"))
            elif source.ready:
                self.told.emit("")
                act()
            elif source.error:
                self.refused.emit(source.error)
            else:
                self.told.emit(
                    sentence(
                        f"{name} was called off, because you stopped the work or left the view"
                    )
                )
