"""A dialog that asks for a few values, and stays open until they make sense."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from lumberviz.gui.widgets.basic import Choice, Note, column, sentence
from lumberviz.model.errors import InputError


class Dialog(QDialog):
    """A dialog that is gone once it is closed."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.ok = self.buttons.button(standard.Ok)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.error = Note(alarm=True)


class Form(Dialog):
    """`fields` has each label with its first text, or its choices. `apply` gets their values."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        about: str,
        fields: Mapping[str, str | Mapping[Any, str]],
        apply: Callable[..., object],
    ) -> None:
        super().__init__(parent, title)
        self._apply, form = apply, QFormLayout()
        self.inputs = [QLineEdit(f) if isinstance(f, str) else Choice(f) for f in fields.values()]
        for label, widget in zip(fields, self.inputs, strict=True):
            form.addRow(label, widget)
        column(self, Note(about), form, self.error, None, self.buttons, margin=14).setSpacing(10)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 56)
        if self.inputs and isinstance(self.inputs[0], QLineEdit):
            self.inputs[0].selectAll()
        self.open()

    def accept(self) -> None:
        """Close, unless the values are refused."""
        try:
            self._apply(*(w.key if isinstance(w, Choice) else w.text() for w in self.inputs))
        except InputError as error:
            self.error.say(sentence(error.cause))
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            super().accept()
