"""The menu items that zoom a picture, or fill the window with it."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence

from lumberviz.gui.canvas import Canvas
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.zoom import FIT_KEYS, STEP


def zoom_actions(workspace: Workspace) -> list[QAction]:
    """Zoom in, Zoom out, Fit and Fill the window."""

    def action(text: str, act: Callable[[Canvas], object], *keys: str) -> QAction:
        made = QAction(text, workspace.window)
        made.setShortcuts([QKeySequence(key) for key in keys])
        made.triggered.connect(lambda: (canvas := _meant(workspace)) and act(canvas))
        return made

    return [
        action("&Zoom in", lambda canvas: canvas.zoom_by(STEP), "Ctrl++", "Ctrl+="),
        action("Zoom &out", lambda canvas: canvas.zoom_by(1 / STEP), "Ctrl+-"),
        action("&Fit the picture", lambda canvas: canvas.zoom.fit(), FIT_KEYS),
        action("Fill the wi&ndow", lambda canvas: canvas.fill(not canvas.filled), "Ctrl+Shift+F"),
    ]


def _meant(workspace: Workspace) -> Canvas | None:
    """The picture that fills the window, or is under the mouse, or was chosen, or is the view's."""
    window = workspace.window
    main = [view.canvas for view in window.findChildren(View)]
    return max(
        (c for c in window.findChildren(Canvas) if c.isVisible() and c.picture.name),
        key=lambda c: (c.filled, c.pointed_at, c.chosen, c in main, c.width() * c.height()),
        default=None,
    )
