"""The first screen: the ways in."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from matplotlib.backends.backend_agg import RendererAgg
from PySide6.QtCore import QEvent, QLocale, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QIcon,
    QImage,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QShowEvent,
)
from PySide6.QtWidgets import QAbstractButton, QLabel, QSizePolicy, QWidget

from lumberviz.figures.deck import Pile, draw_deck
from lumberviz.figures.exploded import LOG_POSE, STEM_POSE, draw_exploded
from lumberviz.figures.logs import Card as LogCard
from lumberviz.figures.logs import draw_cards
from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Box, Label, Scene
from lumberviz.figures.solids import Solids
from lumberviz.files.examples import BAND_MILL, BARN, METRIC_BARN, MILL, Example
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, as_tip, button, column, row
from lumberviz.gui.widgets.icons import icon
from lumberviz.model.orders.order_plan import OrderLine, OrderPlan, Sawing
from lumberviz.model.plan import Plan
from lumberviz.model.tree import Tree

_PAD = 14
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Way(NamedTuple):
    """A card. `begin` turns an example into its start, and `icon` stands in for its `picture`."""

    title: str
    about: str
    icon: str
    picture: Callable[[Scene, Box, Plan], object]
    begin: Callable[[Example], Example]


def _pile_of(plan: Plan) -> Pile:
    """The logs of two such stems."""
    sawings = tuple(Sawing(Tree("", plan.stem), 1, plan, row) for row in range(2))
    lines = tuple(OrderLine(product, 0, 0, 0, 0.0, None) for product in plan.products)
    return Pile(OrderPlan("value", sawings, lines, 0.0, 0.0, None, "value", 0.0))


WAYS = [
    Way(
        "Saw a log",
        "Give its top diameter and length, and see the pattern that pays best.",
        "saw-blade",
        lambda scene, box, plan: draw_exploded(
            scene, box, plan, Solids(plan, plan.logs[0]), LOG_POSE
        ),
        Example.as_log,
    ),
    Way(
        "Buck a stem",
        "See where to cross-cut a whole tree, and how to saw each log.",
        "pine-tree",
        lambda scene, box, plan: draw_exploded(scene, box, plan, Solids(plan, None), STEM_POSE),
        lambda example: example,
    ),
    Way(
        "Fill an order",
        "List the pieces and the logs, and see which log to saw to which pattern.",
        "clipboard-check-outline",
        lambda scene, box, plan: draw_deck(scene, box, _pile_of(plan)),
        lambda example: BARN if example.units.imperial else METRIC_BARN,
    ),
    Way(
        "Give a lesson",
        "Show a class why the best plan wins, and let them try to beat it.",
        "school-outline",
        lambda scene, box, plan: draw_cards(scene, box, [LogCard(plan, plan.logs[0], [""])]),
        lambda example: example._replace(view="lesson"),
    ),
]


class Card(QAbstractButton):
    """A way in, with a picture of the first stem that is solved."""

    def __init__(self, workspace: Workspace, way: Way) -> None:
        super().__init__()
        self._workspace, self._way = workspace, way
        self._plan: Plan | None = None
        self._final = False
        self._drawn: tuple[object, QImage] = None, QImage()
        self.setText(way.title)
        self.setAccessibleDescription(way.about)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.setMinimumSize(170, 200)
        workspace.solution.changed.connect(self._take_plan)

    def sizeHint(self) -> QSize:
        return QSize(330, 380)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        elif event.key() in _STEPS:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        inks, line = self._workspace.style.inks, self.fontMetrics().height()
        lit, inner = self.hasFocus(), self.rect().adjusted(_PAD, _PAD, -_PAD, -_PAD)
        above, wrap = inner.adjusted(0, 0, 0, -5 * line - 6), Qt.TextFlag.TextWordWrap
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            edge = inks.accent if lit or self.underMouse() else inks.rule
            painter.setPen(QPen(QColor(edge), 2.5 if lit else 1))
            painter.setBrush(QColor(inks.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 10, 10)
            if self._plan:
                painter.drawImage(above.topLeft(), self._image(self._plan, above.size()))
            else:
                square = QRect(0, 0, 72, 72)
                square.moveCenter(above.center())
                icon(self._way.icon).paint(painter, square, mode=QIcon.Mode.Disabled)
            painter.setPen(QColor(inks.soft))
            painter.drawText(
                inner.adjusted(0, inner.height() - 3 * line, 0, _PAD), wrap, self._way.about
            )
            painter.setPen(QColor(inks.text))
            painter.setFont(_large(self.font(), 1.5))
            painter.drawText(inner.adjusted(0, above.height() + 8, 0, 0), 0, self.text())

    def _take_plan(self) -> None:
        solution = self._workspace.solution
        if not self._final and solution.current and solution.plan and len(solution.plan.logs) > 1:
            self._plan, self._final = solution.plan, solution.ready
            self.update()

    def _image(self, plan: Plan, size: QSize) -> QImage:
        """The picture without its words."""
        style = replace(self._workspace.style, labels=False, wood=True, legend=False)
        ratio = self.devicePixelRatioF()
        if self._drawn[0] != (key := (plan, size, style, ratio)):
            scene = Scene(size.width(), size.height(), style)
            self._way.picture(scene, scene.box, plan)
            scene.marks[:] = [mark for mark in scene.marks if not isinstance(mark, Label)]
            width, height = (size * ratio).toTuple()
            renderer = RendererAgg(width, height, 72 * ratio)
            render_scene(scene, renderer, scene.box)
            image = QImage(renderer.buffer_rgba(), width, height, QImage.Format.Format_RGBA8888)
            image.setDevicePixelRatio(ratio)
            self._drawn = key, image.copy()
        return self._drawn[1]


class Welcome(QWidget):
    """`chosen` brings the example to open. `left` is for going back to what is open.

    `resumed` brings the file of the job to go on with.
    """

    chosen = Signal(object)
    resumed = Signal(str)
    left = Signal()

    def __init__(self, workspace: Workspace, ask_file: Callable[[], object]) -> None:
        super().__init__()
        self._settings = workspace.settings
        self.cards = [Card(workspace, way) for way in WAYS]
        for card, way in zip(self.cards, WAYS, strict=True):
            card.clicked.connect(partial(self._begin, way))
        self.units = Choice(
            {False: "mm and m", True: "inches and feet"}, partial(self._settings.setValue, "inches")
        )
        self.units.setAccessibleName("Units")
        usual = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        self.units.key = self._settings.value("inches", usual, bool)
        self.back, other = (
            button("Back to my work", self.left.emit),
            button("Open a file…", ask_file),
        )
        self._job = ""
        self.job = button(
            "Go on", lambda: self.resumed.emit(self._job), "", "clipboard-check-outline"
        )
        self.job.hide()
        self._heading = QLabel("What would you like to do?")
        self._heading.setFont(_large(self.font(), 2))
        about = Note("Each starts from an example. Change its sizes and prices to your own.")
        page, cards = QWidget(), row(*self.cards)
        cards.setSpacing(16)
        more = row("Measure in", self.units, STRETCH, self.job, other, self.back)
        column(page, self._heading, about, cards, more, margin=0).setSpacing(12)
        column(self, STRETCH, row(STRETCH, page, STRETCH), STRETCH, margin=20)

    def offer_job(self, path: str | None) -> None:
        """Show the way back to a saved job, or none."""
        self._job = path or ""
        name = self.fontMetrics().elidedText(Path(self._job).stem, Qt.TextElideMode.ElideRight, 180)
        self.job.setText(f"Go on with “{name.replace('&', '&&')}”")
        self.job.setToolTip(as_tip(self._job))
        self.job.setVisible(bool(path))

    def showEvent(self, event: QShowEvent) -> None:
        self.cards[0].setFocus()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._heading.setFont(_large(self.font(), 2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step, card = _STEPS.get(Qt.Key(event.key())), self.focusWidget()
        if step and isinstance(card, Card):
            self.cards[(self.cards.index(card) + step) % len(self.cards)].setFocus()
        elif event.key() == Qt.Key.Key_Escape:
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _begin(self, way: Way, _: bool = False) -> None:
        self.chosen.emit(way.begin(BAND_MILL if self.units.key else MILL))


def _large(font: QFont, times: float) -> QFont:
    font = QFont(font)
    font.setPointSizeF(font.pointSizeF() * times)
    font.setBold(True)
    return font
