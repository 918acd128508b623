"""What is painted over a finished picture: the glow of what is lit, and a hint."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QMargins, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from lumberviz.figures.scene.shapes import CIRCLE, Outline, Scene
from lumberviz.model.stem import Floats

_Mode = QPainter.CompositionMode
_OVER, _ERASE = _Mode.CompositionMode_SourceOver, _Mode.CompositionMode_DestinationOut
_THIN, _RING, _HALO = 1.5, 3.0, 4.5
_TINT = QColor(255, 255, 255, 60)


class Glow(NamedTuple):
    """An image to lay over a picture, and where, in the device's pixels."""

    place: QPoint
    image: QImage


def glow_of(
    scene: Scene, is_lit: Callable[[Any], bool], seen: QRect, scale: float, ratio: float
) -> Glow | None:
    """A ring round what can be seen of the things that are lit, and a thin one round the rest.

    The scene is drawn at `scale` pixels to a point, and `seen` is the part that is on the screen.
    """
    outlined = {id(outline.thing) for outline in scene.outlines}
    boxes = [(box, thing) for box, thing in scene.spots if id(thing) not in outlined]
    every = [*scene.outlines, *(Outline([b.corners], thing) for b, thing in boxes if is_lit(thing))]
    lit = [is_lit(outline.thing) for outline in every]
    if not any(lit):
        return None
    parts = [
        (points * scale, on)
        for outline, on in list(zip(every, lit, strict=True))[lit.index(True) :]
        for points in map(np.asarray, outline.parts)
        if len(points) > 2
    ]
    own = [points for points, on in parts if on]
    if not own:
        return None
    corners, margin = np.concatenate(own), round(_HALO * ratio) + 1
    low, high = corners.min(axis=0), corners.max(axis=0)
    margins = QMargins(margin, margin, margin, margin)
    area = (QRectF(QPointF(*low), QPointF(*high)).toAlignedRect() + margins) & (seen + margins)
    if area.isEmpty():
        return None
    near = [(p, on) for p, on in parts if on or ((p.min(0) < high) & (p.max(0) > low)).all()]
    whole, mask = _mask(area, [(points, True) for points in own]), _mask(area, near)
    paper, accent = QColor(scene.inks.paper), QColor(scene.inks.accent)
    image = _spread(whole, _THIN * ratio, accent)
    with QPainter(image) as painter:
        for mode, layer in [
            (_ERASE, whole),
            (_OVER, _spread(mask, _HALO * ratio, paper)),
            (_OVER, _spread(mask, _RING * ratio, accent)),
            (_ERASE, mask),
            (_OVER, _spread(mask, 0, _TINT)),
        ]:
            painter.setCompositionMode(mode)
            painter.drawImage(0, 0, layer)
    image.setDevicePixelRatio(ratio)
    return Glow(area.topLeft() - seen.topLeft(), image)


def _blank(area: QRect) -> QImage:
    image = QImage(area.size(), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    return image


def _mask(area: QRect, parts: list[tuple[Floats, bool]]) -> QImage:
    """Polygons that are each added to those before them, or else rubbed out of them."""
    mask = _blank(area)
    with QPainter(mask) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(-area.topLeft())
        # The painter's own hairline closes the seams between the faces of one thing.
        painter.setBrush(Qt.GlobalColor.black)
        for points, added in parts:
            painter.setCompositionMode(_OVER if added else _ERASE)
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in points.tolist()]))
    return mask


def _spread(mask: QImage, reach: float, colour: QColor) -> QImage:
    """A mask in one colour, grown on every side."""
    image = _blank(mask.rect())
    with QPainter(image) as painter:
        for x, y in {(round(x), round(y)) for x, y in (CIRCLE[::5] * reach).tolist()}:
            painter.drawImage(x, y, mask)
        painter.setCompositionMode(_Mode.CompositionMode_SourceIn)
        painter.fillRect(image.rect(), colour)
    return image


def paint_hint(painter: QPainter, room: QRect, text: str, scene: Scene) -> None:
    """A few quiet words in the bottom right corner."""
    metrics, paper = painter.fontMetrics(), QColor(scene.inks.paper)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width() - 28)
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 16, metrics.height() + 6)
    box.moveBottomRight(QPointF(room.width() - 5.5, room.height() - 5.5))
    paper.setAlpha(235)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(scene.inks.rule))
    painter.setBrush(paper)
    painter.drawRoundedRect(box, 5, 5)
    painter.setPen(QColor(scene.inks.soft))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
