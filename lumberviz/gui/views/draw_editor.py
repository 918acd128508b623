"""All that it takes to draw one pattern: the log, its tools and the list of products."""

from collections.abc import Callable

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QToolButton, QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_canvas import PatternCanvas
from lumberviz.gui.views.draw_products import ProductPicker
from lumberviz.gui.widgets.basic import STRETCH, column, row
from lumberviz.gui.widgets.icons import icon
from lumberviz.model.pins import BoardPin


def tool(picture: str, text: str, act: Callable[[], object] | None = None) -> QToolButton:
    """A button with an icon, whose words are in its tip."""
    button = QToolButton(autoRaise=True)
    button.setIcon(icon(picture))
    button.setText(text)
    button.setToolTip(text)
    button.setIconSize(button.iconSize() * 1.25)
    if act:
        button.clicked.connect(lambda: act())
    return button


class PatternEditor(QWidget):
    """Its owner works with `canvas`, and may add to the row of `tools`."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__()
        self._workspace = workspace
        self.canvas = canvas = PatternCanvas(workspace, name)
        self.picker = ProductPicker()
        self._add = tool("table-column-plus-after", "Add a saw line (L)", canvas.add_line)
        self._turn = tool("rotate-right", "Turn the board (T)", canvas.turn)
        self._delete = tool("eraser", "Delete the board or saw line (Del)", canvas.delete)
        self.tools = row(self._add, self._turn, self._delete, STRETCH)
        column(self, self.tools, canvas, self.picker, margin=0).setStretch(1, 1)
        self.picker.picked.connect(canvas.add_product)
        canvas.changed.connect(self._follow)
        self._follow()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._follow()

    def _follow(self) -> None:
        snapping, selected = self.canvas.snapping, self.canvas.selected
        for widget in (self._add, self.picker):
            widget.setEnabled(snapping is not None)
        self._turn.setEnabled(snapping is not None and isinstance(selected, BoardPin))
        self._delete.setEnabled(snapping is not None and selected is not None)
        if snapping:
            self.picker.offer(snapping.products, snapping.plan.products, self._workspace.style)
