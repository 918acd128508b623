"""Light and dark, and large type for a projector."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from lumberviz.figures.scene.style import Style, mixed
from lumberviz.gui.state.clicker import Clicker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import with_clear_edges

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
LOOKS = {"wood": "Wood &grain", "legend": "L&egend"}
# In a presentation the window is laid out as on a screen this high, within limits.
_PRESENTED_HEIGHT, _LEAST_ZOOM, _MOST_ZOOM = 640, 1.25, 2.0
# No type is then smaller than this share of the screen's height: 16 pixels of 768.
_LEAST_TYPE = 1 / 48


class Theme:
    """Gives the widgets the inks of the pictures."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._font = workspace, QApplication.font()
        self._clicker = Clicker(workspace)
        if QApplication.style().name() != "fusion":
            QApplication.setStyle("Fusion")
        for look in LOOKS:
            usual = getattr(workspace, look)
            setattr(workspace, look, workspace.settings.value(f"looks/{look}", usual, bool))
        self.name = str(workspace.settings.value("theme", "system"))
        self.choose(self.name)

    def choose(self, name: str) -> None:
        """Use one of `THEMES`."""
        self.name = name
        self._workspace.settings.setValue("theme", name)
        system = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self._workspace.dark = name == "dark" or (name != "light" and system)
        palette = _palette(self._workspace.dark)
        QApplication.setPalette(palette)
        for kind in ("QCheckBox", "QRadioButton", "QMenu"):
            QApplication.setPalette(with_clear_edges(palette), kind)  # type: ignore[arg-type]
        self._workspace.restyled.emit()

    def switch(self, look: str, on: bool) -> None:
        """Switch one of `LOOKS` on or off."""
        setattr(self._workspace, look, on)
        self._workspace.settings.setValue(f"looks/{look}", on)
        self._workspace.restyled.emit()

    def present(self, on: bool) -> None:
        """Switch large type on or off."""
        workspace, screen = self._workspace, self._workspace.window.screen()
        height = min(screen.size().height(), _MOST_ZOOM * _PRESENTED_HEIGHT)
        workspace.zoom = max(height / _PRESENTED_HEIGHT, _LEAST_ZOOM) if on else 1.0
        workspace.least_type = height * _LEAST_TYPE * on
        least = workspace.least_type * 72 / screen.logicalDotsPerInchY()
        font = QFont(self._font)
        font.setPointSizeF(max(font.pointSizeF() * workspace.zoom, least))
        QApplication.setFont(font)
        self._workspace.restyled.emit()


def _palette(dark: bool) -> QPalette:
    inks, role = Style(dark=dark).inks, QPalette.ColorRole
    button = mixed(inks.wash, "#ffffff", 0.08 if dark else 0.5)
    palette = QPalette(QColor(button), QColor(inks.wash))
    colours = {
        inks.text: [role.WindowText, role.Text, role.ButtonText, role.ToolTipText],
        inks.paper: [role.Base, role.ToolTipBase, role.HighlightedText],
        inks.accent: [role.Highlight, role.Link, role.Accent],
        inks.soft: [role.PlaceholderText],
        inks.alarm: [role.BrightText],
        mixed(inks.paper, inks.wash, 0.55): [role.AlternateBase],
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(
            QPalette.ColorGroup.Disabled, each, QColor(mixed(inks.soft, inks.wash, 0.4))
        )
    return palette
