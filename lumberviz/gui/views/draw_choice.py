"""Which of the user's own patterns is tried on many logs."""

from PySide6.QtWidgets import QWidget

from lumberviz.gui.state.document import Document
from lumberviz.gui.widgets.basic import Choice, column


def narrow(choice: Choice, name: str, letters: int) -> Choice:
    """A list that long entries do not widen."""
    choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setMinimumContentsLength(letters)
    choice.setAccessibleName(name)
    return choice


class TriedPattern(QWidget):
    """The best patterns, or an own one beside them. It is hidden while the project has none."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.choice = narrow(Choice({}, document.try_pattern), "Pattern", 16)
        column(self, self.choice, margin=0)

    def follow(self) -> None:
        """Bring the list up to date."""
        patterns, tried = self._document.project.patterns, self._document.tried
        self.choice.offer({"": "Best patterns", **{own.name: own.name for own in patterns}})
        self.choice.key = tried.name if tried else ""
        self.setVisible(bool(patterns))
