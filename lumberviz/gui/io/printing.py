"""Scenes on the printer and in its preview, as outlines that are sharp at any size."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPageLayout, QPageSize, QPainter, QPainterPath, QPen
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Scene

# Text is put on whole units, so there are many to a point.
_UNITS = 20
_MARGIN = 30


class _Stroke(NamedTuple):
    path: QPainterPath
    pen: QPen
    brush: QBrush
    clip: QPainterPath | None = None


class Outlines(RendererBase):
    """A scene as Qt's paths. They can be made on any thread."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.size, self._strokes = (scene.width, scene.height), list[_Stroke]()
        self.width, self.height = scene.width * _UNITS, scene.height * _UNITS
        if scene.inks.paper != "#ffffff" and not scene.style.transparent:
            ground = QPainterPath()
            ground.addRect(0, 0, self.width, self.height)
            self._strokes.append(_Stroke(ground, _pen((), 0), QBrush(QColor(scene.inks.paper))))
        render_scene(scene, self, scene.box)

    def points_to_pixels(self, points: Any) -> Any:
        return points * _UNITS

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        outline = _path(path, transform + Affine2D().scale(1, -1).translate(0, self.height))
        pen = _pen(gc.get_rgb(), gc.get_linewidth())
        if (dashes := gc.get_dashes()[1]) is not None and gc.get_linewidth():
            pen.setDashPattern(np.divide(dashes, gc.get_linewidth()).tolist())
        brush = QBrush(QColor.fromRgbF(*rgbFace)) if rgbFace else QBrush()
        self._strokes.append(_Stroke(outline, pen, brush))
        if gc.get_hatch():
            # The hatch's tile is an inch square.
            side, bounds, tiles = 72 * _UNITS, outline.boundingRect(), QPainterPath()
            tile = _path(gc.get_hatch_path(), Affine2D().scale(side, -side).translate(0, side))
            for x in range(int(bounds.left() // side), int(bounds.right() // side) + 1):
                for y in range(int(bounds.top() // side), int(bounds.bottom() // side) + 1):
                    place = QRectF(x * side, y * side, side, side)
                    if outline.intersects(place):
                        tiles.addPath(tile.translated(place.topLeft()))
            self._strokes.append(_Stroke(tiles, _pen(gc.get_hatch_color(), 0.4), QBrush(), outline))

    def paint(self, painter: QPainter, place: QRectF) -> None:
        """Draw the scene so that it fills `place`."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(place)
        painter.translate(place.topLeft())
        painter.scale(place.width() / self.width, place.height() / self.height)
        for path, pen, brush, clip in self._strokes:
            painter.save()
            if clip is not None:
                painter.setClipPath(clip, Qt.ClipOperation.IntersectClip)
            painter.setPen(pen)
            painter.setBrush(brush)
            painter.drawPath(path)
            painter.restore()
        painter.restore()


def _pen(colour: Any, points: float) -> QPen:
    if not points:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor.fromRgbF(*colour), points * _UNITS)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    return pen


def _path(path: Path, transform: Transform) -> QPainterPath:
    outline = QPainterPath()
    outline.setFillRule(Qt.FillRule.WindingFill)
    steps: dict[int, Any] = {
        int(Path.MOVETO): outline.moveTo,
        int(Path.LINETO): outline.lineTo,
        int(Path.CURVE3): outline.quadTo,
        int(Path.CURVE4): outline.cubicTo,
        int(Path.CLOSEPOLY): lambda *_: outline.closeSubpath(),
    }
    for points, code in path.iter_segments(transform, simplify=False):
        steps[int(code)](*points.tolist())
    return outline


def preview(parent: QWidget, pages: Sequence[Outlines], paper: str, margins: bool) -> None:
    """Open the print preview. Pages print at their own size, or shrink to keep within `margins`."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    sizes = QPageSize.PageSizeId
    printer.setPageSize(QPageSize(sizes.Letter if paper == "letter" else sizes.A4))
    printer.setFullPage(True)
    if pages[0].size[0] > pages[0].size[1]:
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)

    def paint(_: object) -> None:
        with QPainter(printer) as painter:
            sheet, dots = printer.paperRect(QPrinter.Unit.Point), printer.resolution() / 72
            room = sheet.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
            for index, page in enumerate(pages):
                if index:
                    printer.newPage()
                width, height = page.size
                scale = min(room.width() / width, room.height() / height, 1) if margins else 1
                place = QRectF(0, 0, width * scale * dots, height * scale * dots)
                place.moveCenter(sheet.center() * dots)
                page.paint(painter, place)

    dialog = QPrintPreviewDialog(printer, parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.paintRequested.connect(paint)
    dialog.resize(860, 680)
    dialog.open()
