"""The mills that can be chosen, and the keeping of the user's own."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from lumberviz.files import mills as files
from lumberviz.gui.state.document import Document
from lumberviz.model.mills import BUILT_IN, mill_of, name_key, on_mill
from lumberviz.model.rules import Mill


def choose_mill(document: Document, mill: Mill | None) -> None:
    """Put the project on a mill, as that was saved."""
    document.change("choose a mill", rules=on_mill(document.project.rules, mill))


class Mills(QObject):
    """`changed` comes when the saved mills or the project's mill may have changed."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.saved = document, files.saved_mills()
        self._rules = document.project.rules
        document.changed.connect(self._follow)

    def _follow(self) -> None:
        if self._document.project.rules is not self._rules:
            self._rules = self._document.project.rules
            self.changed.emit()

    @property
    def mill(self) -> Mill | None:
        """The project's."""
        return self._document.project.rules.mill

    @property
    def known(self) -> list[Mill]:
        """The user's own, and then the built-in ones."""
        return [*self.saved.mills.values(), *BUILT_IN]

    @property
    def own(self) -> bool:
        """Whether the project's mill is one of the user's, with the same values."""
        return self.mill in self.saved.mills.values()

    def refresh(self) -> None:
        """Look again, since another window or a command may have saved a mill."""
        saved = files.saved_mills()
        if saved != self.saved:
            self.saved = saved
            self.changed.emit()

    def save(self, name: str) -> None:
        """Save the project's values. Only the mill that they came from is ever replaced."""
        self.refresh()
        mill = mill_of(name, self._document.project.rules)
        same = self.mill is not None and name_key(self.mill.name) == name_key(mill.name)
        files.save_mill(mill, replace=self.own and same)
        self._name(mill, "save the mill")

    def rename(self, name: str) -> None:
        """Rename the project's mill, which is the user's own."""
        if self.mill:
            self._name(files.rename_mill(self.mill.name, name), "rename the mill")

    def delete(self) -> None:
        """Delete the project's mill from the user's own. The project keeps it."""
        if self.mill:
            files.delete_mill(self.mill.name)
            self.refresh()

    def _name(self, mill: Mill, doing: str) -> None:
        self._document.change(doing, rules=replace(self._document.project.rules, mill=mill))
        self.refresh()
