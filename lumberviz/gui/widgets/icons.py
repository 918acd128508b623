"""Icons: the Material Design set that QtAwesome keeps, in the colours of the theme."""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QGuiApplication,
    QIcon,
    QIconEngine,
    QPainter,
    QPalette,
    QPixmap,
)


def icon(name: str) -> QIcon:
    """The icon of a name such as `undo`, `magnify-plus-outline` or `mdi6.undo`."""
    family, glyphs = _font()
    return QIcon(_Glyph(family, chr(int(glyphs[name.removeprefix("mdi6.")], 16))))


@cache
def _font() -> tuple[str, dict[str, str]]:
    # Importing QtAwesome takes a third of a second, and its icons keep the colour they began in.
    package = find_spec("qtawesome")
    if not (package and package.origin):
        raise ModuleNotFoundError("No module named 'qtawesome'")
    fonts = Path(package.origin).with_name("fonts")
    number = QFontDatabase.addApplicationFont(str(max(fonts.glob("materialdesignicons6*.ttf"))))
    glyphs = json.loads(max(fonts.glob("materialdesignicons6*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], glyphs


class _Glyph(QIconEngine):
    def __init__(self, family: str, glyph: str) -> None:
        super().__init__()
        self._family, self._glyph = family, glyph

    def clone(self) -> QIconEngine:
        return _Glyph(self._family, self._glyph)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font, groups = QFont(self._family), QPalette.ColorGroup
        font.setPixelSize(max(min(rect.width(), rect.height()), 1))
        group = groups.Disabled if mode == QIcon.Mode.Disabled else groups.Active
        painter.save()
        painter.setFont(font)
        painter.setPen(QGuiApplication.palette().color(group, QPalette.ColorRole.ButtonText))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._glyph)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        if not pixmap.isNull():
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
        return pixmap
