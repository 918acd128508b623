"""The painting half of a canvas: its picture at any zoom, in its place or filling the window."""

import math
from functools import partial

from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QPointF, QRect, QSize, QTimer, Signal
from PySide6.QtGui import QColor, QHideEvent, QImage, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.scene.sheet import Sheet
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.cover import Cover
from lumberviz.gui.widgets.overlays import Glow, glow_of, paint_hint
from lumberviz.gui.widgets.stamps import Stamps
from lumberviz.gui.widgets.zoom import FIT_KEYS, Zoom

_PIXELS_PER_POINT = 96 / 72
# A picture that is out of date fades after this long. Any sooner, and a drag would flicker.
_FADE_MS = 150


def notice(text: str) -> Picture:
    """A picture of nothing but a few words."""
    return Picture("", (400, 100), lambda scene, box: scene.notice(box, text))


class Surface(FigureCanvasQTAgg):
    """Zooming magnifies the scene, and moves nothing in it. `redrawn` follows each new image.

    The zoom lasts while the pictures are of one kind: their names differ only in a last number.
    """

    redrawn = Signal()

    def __init__(self, workspace: Workspace, hint: tuple[int, int]) -> None:
        self._due = True
        self._cover: Cover | None = None
        super().__init__(Figure())
        self.picture, self.faded, self.zoom = notice(""), False, Zoom(self)
        self._workspace, self._hint, self._kind = workspace, QSize(*hint), ""
        self._scene: Scene | None = None
        self._renderer, self._stamps = RendererAgg(1, 1, 1), Stamps()
        self._glow: Glow | None = None
        self._glow_due = False
        self._fade = QTimer(self, singleShot=True, interval=_FADE_MS)
        self._fade.timeout.connect(lambda: self._set_faded(True))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(160, 90)
        self.zoom.changed.connect(self.draw_idle)
        workspace.restyled.connect(self.refresh)
        workspace.lit_changed.connect(self._relight)
        workspace.document.opened.connect(self._start_afresh)

    @property
    def pixels_per_point(self) -> float:
        """The scale of the scene while it is fitted."""
        return _PIXELS_PER_POINT * self._workspace.zoom

    @property
    def filled(self) -> bool:
        """Whether the picture fills the window."""
        return self._cover is not None

    @property
    def scene(self) -> Scene:
        """The picture as it is laid out now."""
        width, height = (side / self.pixels_per_point for side in self.zoom.screen.size().toTuple())
        # Only at each doubling, so that most turns of the wheel need no new layout.
        magnified = 2.0 ** math.floor(math.log2(self.zoom.scale) + 1e-6)
        scene = self._scene
        if not scene or (scene.width, scene.height, scene.magnified) != (width, height, magnified):
            # Whoever zooms in is looking for the small labels.
            least = self._workspace.least_type / self.pixels_per_point * (magnified == 1)
            kind = partial(Sheet, least=least) if least else Scene
            scene = self._scene = kind(width, height, self._workspace.style, magnified=magnified)
            self._due = True
            self.picture.draw(scene, scene.box.padded(6))
        return scene

    def in_scene(self, place: QPointF) -> tuple[float, float]:
        """The point of the scene that is seen at a place."""
        point = self.zoom.fitted(place) / self.pixels_per_point
        return point.x(), point.y()

    def show_picture(self, picture: Picture) -> None:
        """Show a picture that is up to date."""
        self.picture = picture
        if picture.name and (kind := picture.name.rstrip("0123456789")) != self._kind:
            self._kind = kind
            self.zoom.fit()
        self._fade.stop()
        self._set_faded(False)
        self.refresh()

    def fill(self, on: bool = True) -> None:
        """Fill the window with the picture, or put it back."""
        if on and self._cover is None and self.isVisible():
            self._cover = Cover(self, self._paint)
            self._cover.in_the_way.connect(lambda: self.fill(False))
            self._cover.show()
        elif not on and self._cover is not None:
            cover, self._cover = self._cover, None
            cover.hide()
            cover.deleteLater()
        self.zoom.screen = self._cover or self
        self.refresh()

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
        (self._cover or self).update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.filled:
            self._paint()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.filled and not event.spontaneous():
            self.fill(False)

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab does not wander among what is covered."""
        return self.filled or super().focusNextPrevChild(next)

    def sizeHint(self) -> QSize:
        return self._hint

    def _paint(self) -> None:
        """Paint the picture, with a glow on what is lit, or under a veil if it is out of date."""
        screen, scene, ratio = self.zoom.screen, self.scene, self.devicePixelRatioF()
        size, paper = screen.size() * ratio, QColor(scene.inks.paper)
        if size.isEmpty():
            return
        shape = size.width(), size.height(), self.figure.dpi
        if shape != (self._renderer.width, self._renderer.height, self._renderer.dpi):
            self._renderer, self._due = RendererAgg(*shape), True
        # Going round the figure's background and the backend's copies saves a fifth of a frame.
        # In the window's own order of colours, Qt copies the image without starting threads.
        image = QImage(self._renderer.buffer_rgba(), *shape[:2], QImage.Format.Format_RGB32)
        zoomed = self.zoom.zoomed and bool(self.picture.name)
        far = QPointF(screen.width(), screen.height())
        seen = Box(*self.in_scene(QPointF()), *self.in_scene(far)) if zoomed else scene.box
        if self._due:
            self._due, self._glow_due = False, True
            image.fill(paper)
            with self._stamps.onto(image):
                render_scene(scene, self._renderer, seen, self._stamps)
            self.redrawn.emit()
        if self._glow_due:
            scale, self._glow, self._glow_due = size.width() / seen.width, None, False
            if self._workspace.lit is not None:
                area = QRect((QPointF(seen.left, seen.top) * scale).toPoint(), size)
                self._glow = glow_of(scene, self._workspace.is_lit, area, scale, ratio)
        image.setDevicePixelRatio(ratio)
        with QPainter(screen) as painter:
            painter.drawImage(0, 0, image)
            if self.faded:
                paper.setAlpha(175)
                painter.fillRect(screen.rect(), paper)
            elif self._glow:
                painter.drawImage(QPointF(self._glow.place) / ratio, self._glow.image)
            if hints := ([self._how_to_fit()] if zoomed else []) + ["Esc to leave"] * self.filled:
                paint_hint(painter, screen.rect(), " · ".join(hints), scene)

    def _how_to_fit(self) -> str:
        """Without the focus, a plain 0 would be typed into a table."""
        keys = QKeySequence("0" if self.hasFocus() else FIT_KEYS)
        return f"{self.zoom.scale:.0%} · {keys.toString(keys.SequenceFormat.NativeText)} to fit"

    def _relight(self) -> None:
        self._glow_due = True
        self.zoom.screen.update()

    def _set_faded(self, faded: bool) -> None:
        if faded != self.faded:
            self.faded = faded
            self.zoom.screen.update()

    def _start_afresh(self) -> None:
        self.fill(False)
        self.zoom.fit()
