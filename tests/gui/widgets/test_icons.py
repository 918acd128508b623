from PySide6.QtGui import QColor

from lumberviz.gui.widgets.icons import icon


def test_an_icon_changes_its_ink_with_the_theme(launch):
    window, square = launch().window, icon("square")
    for theme, light_ink in (("dark", True), ("light", False)):
        window.theme.choose(theme)
        middle = QColor(square.pixmap(24).toImage().pixelColor(12, 12))
        assert middle.alpha() == 255
        assert (middle.lightness() > 128) == light_ink
