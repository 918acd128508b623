"""Pages in groups: a button for each group, and tabs for the pages of the one that is chosen."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QWidget,
)

from lumberviz.gui.widgets.basic import STRETCH, row
from lumberviz.gui.widgets.icons import icon


class Group(NamedTuple):
    """A name, the name of its icon, and each page under its title."""

    name: str
    icon: str
    pages: dict[str, QWidget]


class Pages(QStackedWidget):
    """Needs only the room of the page that is shown."""

    def minimumSizeHint(self) -> QSize:
        page = self.currentWidget()
        return page.minimumSizeHint() if page else QSize()

    def hasHeightForWidth(self) -> bool:
        return False


class _Tabs(QTabBar):
    def paintEvent(self, event: QPaintEvent) -> None:
        """In the dark, Fusion's own shading hardly tells the chosen tab from the others."""
        super().paintEvent(event)
        tab = self.tabRect(self.currentIndex())
        with QPainter(self) as painter:
            painter.fillRect(tab.adjusted(1, tab.height() - 3, -1, 0), self.palette().highlight())


class Switcher(QWidget):
    """The bar that turns `pages`. A group opens at the page where it was left."""

    turned = Signal()

    def __init__(self, groups: Sequence[Group], first: QWidget, *last: QWidget) -> None:
        super().__init__()
        self._groups, self.pages, self.buttons = groups, Pages(), QButtonGroup(self)
        self.bars = [_Tabs(documentMode=True, expanding=False, drawBase=False) for _ in groups]
        for number, (group, bar) in enumerate(zip(groups, self.bars, strict=True)):
            button = QToolButton(autoRaise=True)
            button.setText(group.name)
            button.setCheckable(True)
            button.setIcon(icon(group.icon))
            button.setToolTip(f"{group.name}: {', '.join(group.pages)}")
            self.buttons.addButton(button, number)
            for title, page in group.pages.items():
                bar.addTab(title)
                self.pages.addWidget(page)
            bar.setAccessibleName(group.name)
            bar.currentChanged.connect(partial(self._turn, number))
        self.buttons.idClicked.connect(self._turn)
        rule = QFrame(frameShape=QFrame.Shape.VLine, frameShadow=QFrame.Shadow.Sunken)
        line = row(first, *self.buttons.buttons(), rule, *self.bars, STRETCH, *last)
        line.setContentsMargins(4, 2, 4, 0)
        line.setSpacing(4)
        self.setLayout(line)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._name_groups(True)
        self._turn(0)

    @property
    def bar(self) -> QTabBar:
        """The tabs that are shown."""
        return self.bars[self.buttons.checkedId()]

    def show_page(self, page: QWidget) -> None:
        """Turn to a page, in whichever group it is."""
        for number, group in enumerate(self._groups):
            if page in (pages := list(group.pages.values())):
                self.bars[number].setCurrentIndex(pages.index(page))
                self._turn(number)

    def event(self, event: QEvent) -> bool:
        """Where the tabs need the room, as with large type, the groups go by their icons."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest) and self.layout():
            names = sum(self.fontMetrics().horizontalAdvance(f"{g.name}  ") for g in self._groups)
            spare = self.width() - self.sizeHint().width()
            # With some to spare, lest names that only just fit come and go for ever.
            self._name_groups(spare >= (0 if self._named else names + 8 * len(self._groups)))
        return super().event(event)

    def _name_groups(self, named: bool) -> None:
        self._named, styles = named, Qt.ToolButtonStyle
        style = styles.ToolButtonTextBesideIcon if named else styles.ToolButtonIconOnly
        for button in self.findChildren(QToolButton):
            if self.buttons.id(button) >= 0:
                button.setToolButtonStyle(style)

    def _turn(self, number: int, _: int = 0) -> None:
        self.buttons.button(number).setChecked(True)
        for bar in self.bars:
            if bar is not self.bar:
                bar.hide()
        self.bar.show()
        page = list(self._groups[number].pages.values())[self.bar.currentIndex()]
        if page is not self.pages.currentWidget():
            focus = self.window().focusWidget()
            follows = focus is not None and self.pages.isAncestorOf(focus)
            self.pages.setCurrentWidget(page)
            # Qt would take the first control, in which an arrow key changes a setting.
            if follows and page.focusProxy():
                page.setFocus()
            self.pages.updateGeometry()
            self.turned.emit()
