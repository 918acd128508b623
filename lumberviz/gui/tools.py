"""The tool bar: the mill, the units, and the commonest commands."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolBar, QToolButton, QWidget

from lumberviz.gui.widgets.icons import icon


class Tools(QToolBar):
    """Tools that are `named` show their words for as long as there is room."""

    def __init__(self) -> None:
        super().__init__("Tools", movable=False, iconSize=QSize(20, 20))
        self.toggleViewAction().setVisible(False)
        self._named: list[QToolButton] = []

    def add(self, picture: str, text: str, act: Callable[[], object], named: bool = False) -> None:
        """Add a tool with the icon called `picture`."""
        button = self.widgetForAction(self.addAction(icon(picture), text, lambda: act()))
        if named and isinstance(button, QToolButton):
            self._named.append(button)

    def add_input(self, text: str, widget: QWidget) -> None:
        """Add a widget with a label."""
        label = QLabel(text)
        label.setContentsMargins(12, 0, 4, 0)
        widget.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.addWidget(label)
        self.addWidget(widget)

    def add_gap(self) -> None:
        """Push what follows to the right."""
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            QTimer.singleShot(0, self, self._fit)

    def _fit(self) -> None:
        styles = Qt.ToolButtonStyle
        for button in self._named:
            button.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        for button in self._named:
            if self.sizeHint().width() > self.width():
                button.setToolButtonStyle(styles.ToolButtonIconOnly)
