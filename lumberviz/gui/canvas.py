"""A matplotlib canvas that shows a picture and says what the mouse is on."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolTip, QWidget

from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Picture, Scene
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import as_tip
from lumberviz.model.plan import Board
from lumberviz.reports.summaries import about_board

_PIXELS_PER_POINT = 96 / 72
# A picture that is out of date fades after this long. Any sooner, and a drag would flicker.
_FADE_MS = 150
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class Pointer(NamedTuple):
    """A place in a scene, and the thing that is there."""

    x: float
    y: float
    thing: Any


def notice(text: str) -> Picture:
    """A picture of nothing but a few words."""
    return Picture("", (400, 100), lambda scene, box: scene.notice(box, text))


class Canvas(FigureCanvasQTAgg):
    """`exported` gives the picture to export, if that is not the one on the screen.

    `cursor_for` and `tip_for` say how to point at a thing. A picture that is `worked_out` is
    exported only once its view is ready.
    """

    worked_out = True

    pressed = Signal(object)
    dragged = Signal(object)
    released = Signal()
    double_clicked = Signal(object)
    stepped = Signal(int)
    menu_wanted = Signal(object, object)

    def __init__(self, workspace: Workspace, name: str, hint: tuple[int, int] = (300, 200)) -> None:
        self._due = True
        super().__init__(Figure())
        self.picture, self.faded = notice(""), False
        self.exported: Callable[[], Picture] = lambda: self.picture
        self.cursor_for: Callable[[Any], Qt.CursorShape | None] = lambda thing: None
        self.tip_for: Callable[[Any], str] = lambda thing: ""
        self._workspace, self._hint = workspace, QSize(*hint)
        self._scene: Scene | None = None
        self._fade = QTimer(self, singleShot=True, interval=_FADE_MS)
        self._fade.timeout.connect(lambda: self._set_faded(True))
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(160, 90)
        workspace.restyled.connect(self.refresh)

    @property
    def pixels_per_point(self) -> float:
        """The scale of the scene."""
        return _PIXELS_PER_POINT * self._workspace.zoom

    @property
    def scene(self) -> Scene:
        """The picture as it is laid out now."""
        size = self.width() / self.pixels_per_point, self.height() / self.pixels_per_point
        if self._scene is None or (self._scene.width, self._scene.height) != size:
            self._scene = Scene(*size, self._workspace.style)
            self.picture.draw(self._scene, self._scene.box.padded(6))
        return self._scene

    def show_picture(self, picture: Picture) -> None:
        """Show a picture that is up to date."""
        self.picture = picture
        self._fade.stop()
        self._set_faded(False)
        self.refresh()

    def subject(self) -> Picture:
        """What Export, Copy and Print take. A notice stands for nothing."""
        return self.exported() if self.picture.name else self.picture

    def outdate(self) -> None:
        """The picture no longer holds, and fades unless a new one comes at once."""
        if not self._fade.isActive() and not self.faded:
            self._fade.start()

    def hold(self) -> None:
        """A new picture is about to come, so this one is not to fade first."""
        self._fade.stop()

    def refresh(self) -> None:
        """Draw the picture again."""
        self._scene = None
        self.draw_idle()

    def draw_idle(self) -> None:
        """Draw when the canvas is next painted, which Qt does once for many requests."""
        self._due = True
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the picture, under a veil if it is out of date."""
        renderer, paper = self.get_renderer(), QColor(self.scene.inks.paper)
        pixels = renderer.buffer_rgba()
        # Going round the figure's background and the backend's copies saves a fifth of a frame.
        image = QImage(pixels, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBX8888)
        if self._due:
            self._due = False
            image.fill(paper)
            render_scene(self.scene, renderer)
        image.setDevicePixelRatio(self.device_pixel_ratio)
        with QPainter(self) as painter:
            painter.drawImage(0, 0, image)
            if self.faded:
                paper.setAlpha(175)
                painter.fillRect(self.rect(), paper)

    def sizeHint(self) -> QSize:
        return self._hint

    def _output(self, how: str) -> None:
        self._workspace.wants_output.emit(how, self.subject if self.worked_out else self.subject())

    def _set_faded(self, faded: bool) -> None:
        if faded != self.faded:
            self.faded = faded
            self.update()

    def _pointer(self, event: QMouseEvent | QContextMenuEvent) -> Pointer:
        place = event.position() if isinstance(event, QMouseEvent) else event.pos()
        x, y = place.x() / self.pixels_per_point, place.y() / self.pixels_per_point
        return Pointer(x, y, None if self.faded else self.scene.at(x, y))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.pressed.emit(self._pointer(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.double_clicked.emit(self._pointer(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.released.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            place = event.position() / self.pixels_per_point
            self.dragged.emit(Pointer(place.x(), place.y(), None))
            return
        thing = self._pointer(event).thing
        self.setCursor(self.cursor_for(thing) or Qt.CursorShape.ArrowCursor)
        tip = (
            about_board(thing, self._workspace.units)
            if isinstance(thing, Board)
            else self.tip_for(thing)
        )
        QToolTip.showText(
            event.globalPosition().toPoint(), as_tip(thing if isinstance(thing, str) else tip), self
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Qt.Key(event.key())):
            self.stepped.emit(step)
        else:
            QWidget.keyPressEvent(self, event)

    def leaveEvent(self, event: QEvent) -> None:
        QToolTip.hideText()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_wanted.emit(menu, self._pointer(event))
        menu.addSeparator()
        for text, how in [
            ("&Copy picture", "copy"),
            ("&Export picture…", "export"),
            ("&Print…", "print"),
        ]:
            action = menu.addAction(text, partial(self._output, how))
            action.setEnabled(bool(self.picture.name))
        menu.popup(event.globalPos())
