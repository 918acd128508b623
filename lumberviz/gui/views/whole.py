"""The Whole log view: a log or the stem in perspective, to be opened and turned."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSlider, QWidget

from lumberviz.figures.exploded import LOG_POSE, STEM_POSE, Pose, exploded_picture
from lumberviz.figures.lengthwise import lengthwise_picture, middle_flitch
from lumberviz.figures.solids import Solids
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import Choice, Note, button, column, row
from lumberviz.model.plan import Log, Plan

_STEM = -1
_DEGREES_PER_POINT, _KEY_DEGREES = 0.45, 5
# The picture has its full detail again once it has been still for so long.
_SETTLE_MS = 200
_TURNS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_OPENINGS = {Qt.Key.Key_PageUp: 10, Qt.Key.Key_PageDown: -10}


class WholeView(View):
    """Follows the selected log. The log and the stem each keep how they were turned."""

    title = "Whole log"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.logs = Choice({}, self._choose)
        self.kind = Choice({False: "Exploded", True: "Lengthwise"}, lambda _: self.refresh())
        self.flitches = Choice({}, lambda _: self.refresh())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(100)
        self.slider.setValue(100)
        for widget, name in (
            (self.logs, "Log"),
            (self.kind, "Picture"),
            (self.flitches, "Flitch"),
            (self.slider, "Opening"),
        ):
            widget.setAccessibleName(name)
        self._opener, self._hint = QWidget(), Note()
        reset = button("Turn back", self._turn_back, "See it from where you first did (Home)")
        column(self._opener, row("Closed", self.slider, "Open", reset), margin=0)
        top = row(self.logs, self.kind, self.flitches, self._opener, None)
        top.insertSpacing(3, 12)
        top.setStretchFactor(self._opener, 100)
        column(self, top, self.canvas, self._hint).setStretch(1, 1)
        self.flitches.hide()
        self._of_stem, self._poses = False, {False: LOG_POSE, True: STEM_POSE}
        self._held: Pointer | None = None
        self._made: tuple[Plan, Log | None, Solids] | None = None
        self._listed: Log | None = None
        self._moving = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._moving.timeout.connect(self.refresh)
        self.slider.valueChanged.connect(self._move)
        self.canvas.pressed.connect(self._hold)
        self.canvas.double_clicked.connect(self._enter)
        self.canvas.dragged.connect(self._drag)
        self.canvas.released.connect(lambda: self._hold(None))
        self.canvas.cursor_for = lambda _: None if self.kind.key else Qt.CursorShape.OpenHandCursor
        self.canvas.installEventFilter(self)
        self.setFocusProxy(self.canvas)

    @property
    def pose(self) -> Pose:
        """How far it is open, and from where it is seen."""
        return self._poses[self._of_stem]._replace(opening=self.slider.value() / 100)

    def follow(self) -> None:
        plan, log, flat = self.solution.plan, self.solution.log, self.kind.key
        names = {i: f"Log {i + 1}" for i in range(len(plan.logs) if plan else 0)}
        if names and not flat:
            names[_STEM] = "Whole stem"
        self._of_stem = self._of_stem and not flat
        self.logs.offer(names)
        self.logs.key = _STEM if self._of_stem else self.solution.selected
        self._opener.setVisible(not flat)
        self.flitches.setVisible(flat)
        turning = "Drag the picture to turn it, or use the arrow keys."
        self._hint.say("" if flat else turning + " Double-click a log to open it." * self._of_stem)
        if not (plan and log):
            self.canvas.show_picture(self.why_no_plan())
        elif flat:
            if self._listed != log:
                self._listed = log
                self.flitches.offer({i: f"Flitch {i + 1}" for i in range(len(log.flitches))})
                self.flitches.key = middle_flitch(log)
            self.canvas.exported = partial(lengthwise_picture, plan, log, self.flitches.key)
            self.canvas.show_picture(self.canvas.exported())
        else:
            shown = None if self._of_stem else log
            if not self._made or self._made[0] is not plan or self._made[1] is not shown:
                self._made = plan, shown, Solids(plan, shown)
            picture = partial(exploded_picture, plan, shown, self.pose, self._made[2])
            self.canvas.exported = picture
            self.canvas.show_picture(picture(moving=self._moving.isActive()))

    def page(self, way: int) -> None:
        """Through the logs, or lengthwise through the flitches of one."""
        choice = self.flitches if self.kind.key else self.logs
        choice.step(way)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keys of the exploded picture."""
        if (
            not isinstance(event, QKeyEvent)
            or event.type() != QEvent.Type.KeyPress
            or self.kind.key
        ):
            return False
        key = Qt.Key(event.key())
        if key in _TURNS:
            self._turn(*(_KEY_DEGREES * way for way in _TURNS[key]))
        elif key in _OPENINGS:
            self.slider.setValue(self.slider.value() + _OPENINGS[key])
        elif key == Qt.Key.Key_Home:
            self._turn_back()
        else:
            return False
        return True

    def _choose(self, index: int) -> None:
        self._of_stem = index == _STEM
        self.refresh() if self._of_stem else self.solution.select(index)

    def _enter(self, pointer: Pointer) -> None:
        self._hold(pointer)
        plan = self.solution.plan
        for index, log in enumerate(plan.logs if plan and self._of_stem else ()):
            if pointer.thing in (log, *log.boards):
                self._choose(index)
                return

    def _hold(self, pointer: Pointer | None) -> None:
        self._held = pointer

    def _drag(self, pointer: Pointer) -> None:
        if self._held and not self.kind.key:
            across, down = self._held.x - pointer.x, pointer.y - self._held.y
            self._held = pointer
            self._turn(across * _DEGREES_PER_POINT, down * _DEGREES_PER_POINT)

    def _turn(self, turn: float, tilt: float) -> None:
        pose = self.pose
        self._poses[self._of_stem] = pose._replace(
            turn=(pose.turn + turn) % 360, tilt=min(max(pose.tilt + tilt, -90), 90)
        )
        self._move()

    def _move(self) -> None:
        self._moving.start()
        self.refresh()

    def _turn_back(self) -> None:
        self._poses[self._of_stem] = STEM_POSE if self._of_stem else LOG_POSE
        self.refresh()
