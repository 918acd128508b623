"""The project's own patterns, and the one that is being drawn."""

from dataclasses import replace
from itertools import chain, count, zip_longest

from PySide6.QtCore import QObject, Signal

from lumberviz.gui.state.document import Document
from lumberviz.model import limits
from lumberviz.model.patterns.pattern import OwnPattern


class Patterns(QObject):
    """The pattern that an edit or an undo changes becomes the `current` one, so that it is seen."""

    chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._known, self._index = document, document.project.patterns, 0

    @property
    def all(self) -> tuple[OwnPattern, ...]:
        """In the order in which they were made."""
        patterns = self._document.project.patterns
        if patterns is not self._known:
            pairs = enumerate(zip_longest(patterns, self._known))
            changed = next((index for index, (new, old) in pairs if new != old), self._index)
            self._known, self._index = patterns, max(min(changed, len(patterns) - 1), 0)
        return patterns

    @property
    def current(self) -> OwnPattern | None:
        """The one that is being drawn, if there are any."""
        patterns = self.all
        return patterns[self._index] if patterns else None

    def choose(self, name: str) -> None:
        """Draw another."""
        self._index = next((i for i, own in enumerate(self.all) if own.name == name), 0)
        self.chosen.emit()

    def put(self, text: str, pattern: OwnPattern) -> None:
        """Replace the current one, or keep a first."""
        self._change(text, *self.all[: self._index], pattern, *self.all[self._index + 1 :])

    def add(self, text: str, pattern: OwnPattern) -> None:
        """Keep one more, with a number after its name if that is taken."""
        taken, stem = {own.name for own in self.all}, pattern.name[: limits.PATTERN_NAME - 4]
        names = chain([pattern.name], (f"{stem} {number}" for number in count(2)))
        name = next(name for name in names if name not in taken)
        self._change(text, *self.all, replace(pattern, name=name))

    def remove(self) -> None:
        """Delete the current one."""
        current = self.current
        self._change("delete a pattern", *(own for own in self.all if own is not current))

    def _change(self, text: str, *patterns: OwnPattern) -> None:
        self._document.change(text, patterns=patterns)
