"""A small picture of a log on the bed, with what one of a mill's limits measures."""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from lumberviz.figures.scene.style import Inks

_WIDTH, _HEIGHT, _BED, _RADIUS = 96, 76, 68, 30
_Line = tuple[float, float, float, float]
# For each rule: how much is sawn off the log's underside, the cuts, and what is measured.
# Heights are above the bed, and distances across are from the log's middle.
_SKETCHES: dict[str, tuple[float, list[_Line], _Line | None]] = {
    "kerf": (0, [(-40, 40, 40, 40), (-40, 46, 40, 46)], (36, 40, 36, 46)),
    "method": (0, [(-36, y, 36, y) for y in (12, 24, 36, 48)], None),
    "edger_kerf": (0, [(-36, 36, 36, 36), (-36, 48, 36, 48), (-3, 36, -3, 48), (3, 36, 3, 48)],
                   (-3, 53, 3, 53)),
    "max_log": (0, [], (-30, 30, 30, 30)),
    "min_top": (0, [], (-26, 30, 26, 30)),
    "max_cut": (0, [(-42, 44, 42, 44)], (-26, 37, 26, 37)),
    "min_set": (8, [(-42, 13, 42, 13)], (38, 0, 38, 13)),
    "min_face": (8, [], (-20, 6, 20, 6)),
    "max_edge": (0, [(-34, 30, 34, 30), (-34, 46, 34, 46), (-20, 30, -20, 46), (20, 30, 20, 46)],
                 (39, 30, 39, 46)),
    "blades": (8, [(x, 2, x, 58) for x in (-20, -10, 0, 10, 20)], (-20, 62, 20, 62)),
}  # fmt: skip


class LimitSketch(QWidget):
    """`inks` gives the colours of the day."""

    def __init__(self, inks: Callable[[], Inks]) -> None:
        super().__init__()
        self._inks, self._name = inks, "max_log"
        self.setFixedSize(_WIDTH, _HEIGHT)

    def draw(self, name: str) -> None:
        """Show another rule."""
        self._name = name
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        inks, (flat, cuts, measure) = self._inks(), _SKETCHES[self._name]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(_WIDTH / 2, _BED)
            painter.scale(1, -1)
            painter.setClipRect(QRectF(-_WIDTH / 2, 0, _WIDTH, _BED))
            painter.setPen(QPen(QColor(inks.bark), 3))
            painter.setBrush(QColor(inks.wood))
            painter.drawEllipse(QPointF(0, _RADIUS - flat), _RADIUS - 1.5, _RADIUS - 1.5)
            painter.setClipping(False)
            painter.fillRect(QRectF(-44, -4, 88, 4), QColor(inks.soft))
            painter.setPen(QPen(QColor(inks.text), 1))
            painter.drawLines([QLineF(*cut) for cut in cuts])
            if measure:
                line = QLineF(*measure)
                across = line.normalVector().unitVector()
                tick = (across.p2() - across.p1()) * 3
                ends = [QLineF(end - tick, end + tick) for end in (line.p1(), line.p2())]
                painter.setPen(QPen(QColor(inks.accent), 2, c=Qt.PenCapStyle.FlatCap))
                painter.drawLines([line, *ends])
