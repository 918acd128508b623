"""The three panes: inputs and results that fold away, either side of the views."""

from functools import partial

from PySide6.QtCore import QByteArray, QSettings, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QWidget

from lumberviz.gui.widgets.icons import icon

_SIDES = {"inputs": ("&Inputs", "F7", "dock-left"), "results": ("&Results", "F8", "dock-right")}
# The share of the width that each side starts with, and the least and the most in pixels.
_WIDTHS = (0.25, 380, 410), (0.17, 240, 270)
# In a narrower window the results start folded, and only their headline shows.
_ROOM_FOR_ALL = 1100


class Panes(QSplitter):
    """`folds` has an action for each side, ticked while the user wants that side open."""

    folded = Signal()

    def __init__(self, settings: QSettings, *panes: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.setObjectName("panes")
        self._settings, self._cleared, self._roomy = settings, False, True
        for pane in panes:
            self.addWidget(pane)
        self.setStretchFactor(1, 1)
        self.folds: list[QAction] = []
        for side, (text, key, picture) in _SIDES.items():
            action = QAction(icon(picture), text, self, checkable=True, checked=True)
            action.setShortcut(key)
            action.setIconVisibleInMenu(False)
            action.setToolTip(f"Show or fold away the {side} ({key})")
            action.toggled.connect(self.folded)
            action.triggered.connect(partial(self._remember, side, action))
            self.folds.append(action)

    def clear(self, on: bool) -> None:
        """Fold both sides for a while, or put them back as the user last had them."""
        self._cleared = on
        for side, action, shown in zip(_SIDES, self.folds, (True, self._roomy), strict=True):
            action.setChecked(not on and bool(self._settings.value(f"panes/{side}", shown, bool)))

    def reset(self) -> None:
        """Forget how the user had the panes."""
        self._settings.remove("panes")
        self._share()
        self.clear(False)

    def restore(self) -> None:
        """Lay out the panes, and the splitters in them, as they were left."""
        self._share()
        for name, splitter in self._splitters().items():
            if isinstance(state := self._settings.value(name), QByteArray):
                splitter.restoreState(state)
        self.clear(False)

    def save(self) -> None:
        """Keep the layout for the next start."""
        for name, splitter in self._splitters().items():
            if splitter is self or all(splitter.sizes()):
                self._settings.setValue(name, splitter.saveState())

    def _share(self) -> None:
        width = self.window().width()
        self._roomy = width >= _ROOM_FOR_ALL
        left, right = (min(max(round(share * width), low), high) for share, low, high in _WIDTHS)
        self.setSizes([left, max(width - left - right, 1), right])

    def _splitters(self) -> dict[str, QSplitter]:
        found = self, *self.findChildren(QSplitter)
        return {f"splitters/{each.objectName()}": each for each in found if each.objectName()}

    def _remember(self, side: str, action: QAction, _: bool = False) -> None:
        if not self._cleared:
            self._settings.setValue(f"panes/{side}", action.isChecked())
