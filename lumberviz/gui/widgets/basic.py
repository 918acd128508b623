"""Small widgets and helpers. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSplitter,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from lumberviz.figures.scene.style import mixed
from lumberviz.gui.widgets.icons import icon
from lumberviz.model.errors import InputError

STRETCH = None


def as_tip(text: str) -> str:
    """A tooltip that shows `text` as it is."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def deletes(event: QKeyEvent) -> bool:
    """Whether it is Delete or Backspace. The key that a Mac calls Delete sends Backspace."""
    return event.key() == Qt.Key.Key_Backspace or event.matches(QKeySequence.StandardKey.Delete)


def sentence(text: str) -> str:
    """An error's cause with a capital and a full stop."""
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) or not text else ".")


def _filled(layout: QBoxLayout, parts: tuple[QWidget | QLayout | str | None, ...]) -> None:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(6)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(QLabel(part) if isinstance(part, str) else part)


def row(*parts: QWidget | QLayout | str | None) -> QHBoxLayout:
    """Widgets and labels side by side."""
    layout = QHBoxLayout()
    _filled(layout, parts)
    return layout


def column(owner: QWidget, *parts: QWidget | QLayout | str | None, margin: int = 6) -> QVBoxLayout:
    """Fill `owner` with widgets one above the other."""
    layout = QVBoxLayout(owner)
    _filled(layout, parts)
    layout.setContentsMargins(margin, margin, margin, margin)
    return layout


def split(name: str, shares: Mapping[QWidget, int], stacked: bool = False) -> QSplitter:
    """Widgets with handles between them. The layout is remembered under `name`."""
    splitter = QSplitter(Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal)
    splitter.setObjectName(name)
    splitter.setChildrenCollapsible(False)
    for widget in shares:
        splitter.addWidget(widget)
    splitter.setSizes(list(shares.values()))
    return splitter


def button(
    text: str, act: Callable[[], object] | None = None, tip: str = "", picture: str = ""
) -> QPushButton:
    """A push button that is no wider than its text needs, and the icon called `picture`."""
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setAutoDefault(False)
    widget.setMinimumWidth(widget.fontMetrics().horizontalAdvance(text) + 22)
    if picture:
        widget.setIcon(icon(picture))
        widget.setMinimumWidth(widget.minimumWidth() + (20 if text else 8))
    if len(text) < 3:
        widget.setMaximumWidth(widget.minimumWidth() + 16)
        widget.setAccessibleName(tip)
    if act:
        widget.clicked.connect(lambda: act())
    return widget


class Note(QLabel):
    """Wrapped plain text, which takes no room while it is empty."""

    def __init__(self, text: str = "", alarm: bool = False, soft: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(40)
        if alarm or soft:
            role = QPalette.ColorRole
            self.setForegroundRole(role.BrightText if alarm else role.PlaceholderText)
        self.setText(text)
        if not text:
            self.hide()

    def say(self, text: str) -> None:
        """Show other text."""
        self.setText(text)
        self.setVisible(bool(text))


class Choice(QComboBox):
    """A list of labelled keys. `chosen` hears only of what the user picks."""

    def __init__(
        self, labels: Mapping[Any, str], chosen: Callable[[Any], object] | None = None
    ) -> None:
        super().__init__()
        self._labels: dict[Any, str] = {}
        self.offer(labels)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        if chosen:
            self.activated.connect(lambda: chosen(self.key))

    def offer(self, labels: Mapping[Any, str]) -> None:
        """List other things."""
        if list(labels.items()) != list(self._labels.items()):
            index, self._labels = self.currentIndex(), dict(labels)
            self.clear()
            self.addItems([label[:80] for label in labels.values()])
            self.setCurrentIndex(min(max(index, 0), self.count() - 1))

    @property
    def key(self) -> Any:
        """The key that is chosen, or None if there are none."""
        return list(self._labels)[self.currentIndex()] if self._labels else None

    @key.setter
    def key(self, key: Any) -> None:
        if key in self._labels:
            self.setCurrentIndex(list(self._labels).index(key))

    def step(self, way: int) -> None:
        """Pick the next or the one before, if there is one."""
        if self.isEnabled() and 0 <= (index := self.currentIndex() + way) < self.count():
            self.setCurrentIndex(index)
            self.activated.emit(index)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a list must not change it."""
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


def alarm_wash(palette: QPalette) -> QColor:
    """The background of something that is wrong."""
    return QColor(mixed(palette.base().color().name(), palette.brightText().color().name(), 0.25))


def with_clear_edges(palette: QPalette) -> QPalette:
    """For a check box. Fusion edges it in a darker shade of the window, which the dark swallows."""
    palette = QPalette(palette)
    if palette.base().color().lightness() < 128:
        palette.setColor(QPalette.ColorRole.Window, palette.text().color())
    return palette


class Strip(QWidget):
    """A tinted band for news or a question, hidden at first. `alarm` makes it stand out."""

    def __init__(self) -> None:
        super().__init__()
        self.alarm = False
        self.setContentsMargins(6, 0, 0, 0)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        ink = (palette.brightText() if self.alarm else palette.highlight()).color()
        wash = mixed(palette.base().color().name(), ink.name(), 0.2 if self.alarm else 0.1)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(wash))
            painter.fillRect(0, 0, 3, self.height(), ink)


class Field(QLineEdit):
    """A line whose text goes to `accept`. If that refuses it, the line is marked and says why."""

    def __init__(self, accept: Callable[[str], object], tip: str = "", width: int = 9) -> None:
        super().__init__()
        self.error, self._accept, self._tip, self._shown, self._chars = "", accept, tip, "", width
        self.setToolTip(as_tip(tip))
        self.editingFinished.connect(self.commit)

    def sizeHint(self) -> Any:
        """Wide enough for so many digits."""
        size = super().sizeHint()
        size.setWidth(self.fontMetrics().horizontalAdvance("0" * self._chars) + 14)
        return size

    def event(self, event: QEvent) -> bool:
        """With nothing typed to take back, Undo and Redo are the project's."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
            if self.text() == self._shown and any(map(event.matches, keys)):
                event.ignore()
                return False
        return super().event(event)

    def show_value(self, text: str) -> None:
        """Show the value that is in force. What is being typed stays unless that has changed."""
        if text != self._shown:
            self._shown = text
            self.setText(text)
            self._mark("")

    def commit(self) -> None:
        """Hand over what was typed."""
        try:
            if self.text() != self._shown:
                self._accept(self.text())
        except InputError as error:
            self._mark(sentence(error.cause))
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), as_tip(self.error), self)
        else:
            self.setText(self._shown)
            self._mark("")

    def _mark(self, error: str) -> None:
        self.error = error
        self.setPalette(QPalette())
        if error:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.Base, alarm_wash(self.palette()))
            self.setPalette(palette)
        self.setToolTip(as_tip(error or self._tip))


def finish_typing() -> None:
    """Take in what is still being typed in a field or a cell."""
    if widget := QApplication.focusWidget():
        widget.commit() if isinstance(widget, Field) else widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()
