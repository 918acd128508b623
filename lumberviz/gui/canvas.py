"""A matplotlib canvas that shows a picture and says what the mouse is on."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QMetaMethod, QPointF, Qt, Signal, SignalInstance
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QMenu, QToolTip, QWidget

from lumberviz.figures.scene.shapes import Picture
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.surface import Surface, notice
from lumberviz.gui.widgets.basic import as_tip
from lumberviz.gui.widgets.zoom import STEP
from lumberviz.model.grain import grain_of, shown_deg
from lumberviz.model.plan import Board
from lumberviz.model.products import GRAINS
from lumberviz.reports.summaries import about_board

__all__ = ["Canvas", "Pointer", "notice"]

_Key, _Button, _Cursor = Qt.Key, Qt.MouseButton, Qt.CursorShape
_ARROWS = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Right: (1, 0),
    _Key.Key_Down: (0, 1),
}
_ZOOMS = {_Key.Key_Plus: STEP, _Key.Key_Equal: STEP, _Key.Key_Minus: 1 / STEP}
_PAN_PIXELS = 60
_FOR_A_WHILE = (
    Qt.FocusReason.PopupFocusReason,
    Qt.FocusReason.MenuBarFocusReason,
    Qt.FocusReason.ActiveWindowFocusReason,
)
_SHIFT = Qt.KeyboardModifier.ShiftModifier


class Pointer(NamedTuple):
    """A place in a scene, and the thing that is there."""

    x: float
    y: float
    thing: Any


class _Pan(NamedTuple):
    """A drag of the picture itself. Until it moves, it may yet be a `click`."""

    button: Qt.MouseButton
    last: QPointF
    click: bool


class Canvas(Surface):
    """`exported` gives the picture to export, if that is not the one on the screen.

    `cursor_for` and `tip_for` say how to point at a thing. What can be dragged needs a cursor that
    says so, since anywhere else a drag pans a zoomed picture. A picture that is `worked_out` is
    exported only once its view is ready. It is `chosen` if the user gave it the focus.
    """

    worked_out = True

    pressed = Signal(object)
    dragged = Signal(object)
    released = Signal()
    double_clicked = Signal(object)
    stepped = Signal(int)
    menu_wanted = Signal(object, object)

    def __init__(self, workspace: Workspace, name: str, hint: tuple[int, int] = (300, 200)) -> None:
        self.picture = notice("")
        super().__init__(workspace, hint)
        self.exported: Callable[[], Picture] = lambda: self.picture
        self.cursor_for: Callable[[Any], Qt.CursorShape | None] = lambda thing: None
        self.tip_for: Callable[[Any], str] = lambda thing: ""
        self.chosen = False
        self._pan: _Pan | None = None
        self._hover: QPointF | None = None
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.WheelFocus)
        self.grabGesture(Qt.GestureType.PinchGesture)
        self.redrawn.connect(self._light, Qt.ConnectionType.QueuedConnection)

    @property
    def pointed_at(self) -> bool:
        """Whether the mouse rests on it, and the user has not since tabbed to a picture."""
        return self._hover is not None

    def subject(self) -> Picture:
        """What Export, Copy and Print take. A notice stands for nothing."""
        return self.exported() if self.picture.name else self.picture

    def zoom_by(self, factor: float) -> None:
        """Zoom about the mouse if it is on the picture, or else about the middle."""
        if self.picture.name:
            self.zoom.by(factor, self._hover)

    def fill(self, on: bool = True) -> None:
        self._unhover()
        super().fill(on)

    def event(self, event: QEvent) -> bool:
        if self.picture.name and self.zoom.follows(event):
            self.chosen = self.hasFocus()
            QToolTip.hideText()
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        button, at = event.button(), self._pointer(event.position())
        if self._pan:
            return
        if button == _Button.MiddleButton and not event.buttons() & _Button.LeftButton:
            self._pan = _Pan(button, event.position(), click=False)
        elif button == _Button.LeftButton:
            self.chosen = True
            still = self.cursor_for(at.thing) in (None, _Cursor.PointingHandCursor)
            pans = still or event.modifiers() & _SHIFT or not self._heeds(self.dragged)
            if self.zoom.zoomed and pans:
                self._pan = _Pan(button, event.position(), click=True)
            else:
                self.pressed.emit(at)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == _Button.LeftButton:
            self.double_clicked.emit(self._pointer(event.position()))
        else:
            self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (pan := self._pan) and pan.button == event.button():
            self._pan = None
            self.zoom.screen.unsetCursor()
            if pan.click:
                self.pressed.emit(self._pointer(pan.last))
                self.released.emit()
        elif event.button() == _Button.LeftButton:
            self.released.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place, buttons = event.position(), event.buttons()
        if self._pan and not buttons & self._pan.button:
            self._pan = None
        if self._pan:
            shift = place - self._pan.last
            if not self._pan.click or shift.manhattanLength() >= QApplication.startDragDistance():
                self._unhover()
                self._pan = self._pan._replace(last=place, click=False)
                self.zoom.screen.setCursor(_Cursor.ClosedHandCursor)
                self.zoom.pan(shift)
        elif buttons & _Button.LeftButton:
            self._unhover()
            self.dragged.emit(Pointer(*self.in_scene(place), None))
        else:
            self._hover, thing = place, self._pointer(place).thing
            self._light()
            self.zoom.screen.setCursor(self.cursor_for(thing) or _Cursor.ArrowCursor)
            QToolTip.showText(
                event.globalPosition().toPoint(), as_tip(self._tip_on(thing)), self.zoom.screen
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = _Key(event.key()), event.modifiers()
        plain = not held & ~(_SHIFT | Qt.KeyboardModifier.KeypadModifier)
        others = () if self.filled else self.window().findChildren(Canvas)
        meant = next((canvas for canvas in others if canvas.pointed_at), self)
        if key in _ARROWS:
            steps = self._heeds(self.stepped) and not held & _SHIFT
            if self.zoom.zoomed and not steps:
                self.zoom.pan(QPointF(*_ARROWS[key]) * -_PAN_PIXELS)
            else:
                self.stepped.emit(sum(_ARROWS[key]))
        elif plain and key in _ZOOMS:
            meant.zoom_by(_ZOOMS[key])
        elif plain and key == _Key.Key_0:
            meant.zoom.fit()
        elif plain and key == _Key.Key_F and (meant.picture.name or meant.filled):
            meant.fill(not meant.filled)
        elif key == _Key.Key_Escape and self.filled:
            self.fill(False)
        else:
            QWidget.keyPressEvent(self, event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.chosen = True
            for canvas in self.window().findChildren(Canvas):
                canvas._unhover()
        self.zoom.screen.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.chosen = self.chosen and event.reason() in _FOR_A_WHILE
        self.zoom.screen.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._unhover()

    def hideEvent(self, event: QHideEvent) -> None:
        self._unhover()
        super().hideEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu, drawn = QMenu(self), bool(self.picture.name)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_wanted.emit(menu, self._pointer(QPointF(event.pos())))
        menu.addSeparator()
        if self.zoom.zoomed:
            menu.addAction("Fi&t the picture\t0", self.zoom.fit)
        if self.filled:
            menu.addAction("Put the picture bac&k\tEsc", partial(self.fill, False))
        else:
            menu.addAction("Fill the &window\tF", partial(self.fill, True)).setEnabled(drawn)
        menu.addSeparator()
        for text, how in [
            ("&Copy picture", "copy"),
            ("&Export picture…", "export"),
            ("&Print…", "print"),
        ]:
            menu.addAction(text, partial(self._output, how)).setEnabled(drawn)
        menu.popup(event.globalPos())

    def _heeds(self, signal: SignalInstance) -> bool:
        return self.isSignalConnected(QMetaMethod.fromSignal(signal))

    def _output(self, how: str) -> None:
        self._workspace.wants_output.emit(how, self.subject if self.worked_out else self.subject())

    def _pointer(self, place: QPointF) -> Pointer:
        x, y = self.in_scene(place)
        return Pointer(x, y, None if self.faded else self.scene.at(x, y))

    def _tip_on(self, thing: Any) -> str:
        if isinstance(thing, Board):
            return about_board(thing, self._workspace.units) + self._rings_of(thing)
        return thing if isinstance(thing, str) else self.tip_for(thing)

    def _rings_of(self, board: Board) -> str:
        """A line on the ring angle of a board in the view's own plan, or in the solution."""
        own = self._workspace.own_plan()
        for plan in filter(None, (own and own[0], self._workspace.solution.plan)):
            for log in plan.logs:
                if any(board is other for other in log.boards):
                    angle = shown_deg(plan.wood, log, board)
                    return f"\nRings at {angle}°: {GRAINS[grain_of(angle)]}"
        return ""

    def _light(self) -> None:
        """Light the board under the mouse, even where a click would take its whole log."""
        if self._hover is not None:
            x, y, thing = self._pointer(self._hover)
            direct = self.faded or thing is None or isinstance(thing, Board)
            self._workspace.light(thing if direct else self.scene.seen_at(x, y))

    def _unhover(self) -> None:
        if self._hover is not None:
            self._hover = None
            self._workspace.light(None)
            QToolTip.hideText()
