"""A log on which a pattern is drawn with mouse and keys. It knows nothing of the project."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragLeaveEvent, QDragMoveEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMenu

from lumberviz.figures.drawing import Whole, draw_drawing
from lumberviz.figures.scene.shapes import Box, Frame, Picture, Scene
from lumberviz.gui.canvas import Canvas, Pointer
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_products import ProductPicker
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model.errors import InputError
from lumberviz.model.patterns import drawn_boards, drawn_lines, edits
from lumberviz.model.patterns.drawn_lines import Line
from lumberviz.model.patterns.edits import Edit, Thing
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.pattern import Fault, OwnPattern
from lumberviz.model.patterns.snapping import Snapping
from lumberviz.model.pins import BoardPin
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.products import Product

_Key, _Cursor = Qt.Key, Qt.CursorShape
_ARROWS = {
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Down: (1, -1),
    _Key.Key_Up: (1, 1),
}
# In points on the screen: how near a stop pulls, and how far a click may slip.
_MAGNET, _SLIP = 7.0, 2.5


class _Drag(NamedTuple):
    start: Pointer
    thing: Thing
    moved: bool = False


class PatternCanvas(Canvas):
    """Give it a pattern with `show_pattern`. It hands back each finished edit with `edited`.

    `laid` is what is on the screen, in mid-drag too, and `changed` comes whenever that or the
    `selected` thing changes. `headline` words the value.
    """

    edited = Signal(str, object)
    changed = Signal()

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name, (420, 420))
        self.laid: Laid | None = None
        self.snapping: Snapping | None = None
        self.selected: Thing = None
        self.headline: Callable[[Laid], str] = lambda laid: workspace.units.money(laid.log.value)
        self.frame = Frame(0, 0, 1, 1)
        self._kept: Laid | None = None
        self._drag: _Drag | None = None
        self.cursor_for, self.tip_for = self._cursor, _tip
        self.setAcceptDrops(True)
        self.pressed.connect(self._press)
        self.dragged.connect(self._move)
        self.released.connect(self._release)
        self.double_clicked.connect(self._double_click)
        self.menu_wanted.connect(self._menu)

    def show_pattern(self, plan: Plan, log: Log, pattern: OwnPattern | None) -> None:
        """Lay a pattern on one of a plan's logs. None stands for the log's own."""
        snapping, units = self.snapping, self._workspace.units
        if (
            snapping is None
            or snapping.plan is not plan
            or (snapping.log, snapping.units) != (log, units)
        ):
            snapping = self.snapping = Snapping(plan, log, units)
            self._kept = None
        pattern = pattern or snapping.best()
        if not self._kept or self._kept.pattern != pattern:
            self.laid = self._kept = snapping.lay(pattern)
            self._drag = None
        self._show(self.laid, self.selected)

    def let_go(self) -> None:
        """There is no log to draw on for now."""
        self.snapping = self.laid = self._kept = self._drag = None
        self.changed.emit()

    def add_product(self, product: Product) -> None:
        """Put a product where there is room for it."""
        self._do(partial(edits.add_product, product=product))

    def add_line(self) -> None:
        """Saw one more piece, outside the selected line or the narrower side."""
        self._do(partial(edits.add_outer_line, beside=self.selected))

    def turn(self) -> None:
        """Turn the selected board."""
        if isinstance(self.selected, BoardPin):
            self._do(partial(edits.turn, pin=self.selected))

    def delete(self) -> None:
        """Take out the selected board or line."""
        if self.selected is not None:
            self._do(partial(edits.delete, thing=self.selected))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        shift = held == Qt.KeyboardModifier.ShiftModifier
        acts = {
            _Key.Key_Delete: self.delete,
            _Key.Key_Backspace: self.delete,
            _Key.Key_T: self.turn,
            _Key.Key_L: self.add_line,
        }
        if key == _Key.Key_Escape and self.laid and (self.laid is not self._kept or self.selected):
            self._drag = None
            self._show(self._kept, None)
        elif self._drag:
            event.ignore()
        elif key in _ARROWS and not shift:
            axis, way = _ARROWS[_Key(key)]
            self._do(partial(edits.nudge, thing=self.selected, axis=axis, way=way, far=bool(held)))
        elif key == _Key.Key_Space and self.laid and self.snapping:
            following = edits.following(self.snapping, self.laid, self.selected, -1 if shift else 1)
            self._show(self.laid, following)
        elif key in acts and not held:
            acts[_Key(key)]()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(isinstance(event.source(), ProductPicker))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._do(self._dropping(event), final=False)
        event.accept()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        if self._kept:
            self._show(self._kept, None)

    def dropEvent(self, event: QDropEvent) -> None:
        self._do(self._dropping(event))
        event.accept()
        self.setFocus()

    def _dropping(self, event: QDropEvent) -> Callable[[Snapping, Laid], Edit]:
        picker, at = event.source(), self.frame.back(*self.in_scene(event.position()))
        assert isinstance(picker, ProductPicker)
        return partial(edits.drop_product, product=picker.product, at=at, reach=self._reach)

    @property
    def _reach(self) -> float:
        return _MAGNET / self.frame.sx / self.zoom.scale

    def _do(self, make: Callable[[Snapping, Laid], Edit], final: bool = True) -> None:
        """Make an edit of the pattern as it was given. One that is not `final` is only shown."""
        if not (self.snapping and self._kept):
            return
        try:
            edit = make(self.snapping, self._kept)
        except InputError as error:
            self._workspace.told.emit(sentence(error.cause))
            return
        same = self.laid if self.laid and self.laid.pattern == edit.pattern else None
        if not same or edit.selected != self.selected:
            self._show(same or self.snapping.lay(edit.pattern), edit.selected)
        if final:
            self._keep(edit.text)

    def _keep(self, text: str) -> None:
        before, self._kept = self._kept, self.laid
        if before and self.laid and self.laid.pattern.in_place != before.pattern.in_place:
            self.edited.emit(text, self.laid.pattern)

    def _show(self, laid: Laid | None, selected: Thing) -> None:
        if not (laid and self.snapping):
            return
        plan = self.snapping.plan
        self.laid, self.selected = laid, edits.found(self.snapping, laid, selected)

        def draw(scene: Scene, box: Box) -> None:
            self.frame = draw_drawing(scene, box, plan, laid, headline, self.selected)

        headline = self.headline(laid)
        self.setAccessibleDescription(headline)
        self.show_picture(Picture("pattern", (0, 0), draw))
        self.changed.emit()

    def _thing(self, spot: Any) -> Thing:
        if self.laid and isinstance(spot, Board | Fault):
            place = spot.rectangle if isinstance(spot, Board) else spot.place
            return drawn_boards.board_at(self.laid, place)
        return spot if isinstance(spot, Line) else None

    def _cursor(self, spot: Any) -> Qt.CursorShape | None:
        if isinstance(spot, Line):
            return _Cursor.SplitHCursor if spot.cant is None else _Cursor.SplitVCursor
        if isinstance(spot, Board | Fault):
            return _Cursor.OpenHandCursor
        drawn = self.laid and self.laid.pattern.strips
        return (
            _Cursor.SizeAllCursor if drawn and (spot == Whole() or not self.zoom.zoomed) else None
        )

    def _press(self, at: Pointer) -> None:
        if self.laid:
            self._drag = _Drag(at, self._thing(at.thing))
            self._show(self.laid, self._drag.thing)

    def _move(self, at: Pointer) -> None:
        if drag := self._drag:
            across, up = at.x - drag.start.x, drag.start.y - at.y
            if drag.moved or (abs(across) + abs(up)) * self.zoom.scale > _SLIP:
                self._drag = drag._replace(moved=True)
                by = across / self.frame.sx, up / self.frame.sy
                self._do(partial(edits.pull, thing=drag.thing, by=by, reach=self._reach), False)

    def _release(self) -> None:
        drag, self._drag = self._drag, None
        if drag and drag.moved:
            self._keep(edits.moving(drag.thing))

    def _double_click(self, at: Pointer) -> None:
        self.selected = self._thing(at.thing)
        if isinstance(self.selected, BoardPin):
            self.turn()
        elif at.thing is None or isinstance(at.thing, Fault):
            self._do(partial(edits.add_line, line=Line(self.frame.back(at.x, at.y)[0])))

    def _menu(self, menu: QMenu, at: Pointer) -> None:
        if not self.laid or self._drag:
            return
        self._show(self.laid, self._thing(at.thing))
        (x, y), strips = self.frame.back(at.x, at.y), self.laid.pattern.in_place
        index = drawn_boards.strip_at(strips, x, y)

        def add(text: str, edit: Callable[..., Edit], **given: object) -> None:
            menu.addAction(text, partial(self._do, partial(edit, **given)))

        if isinstance(self.selected, BoardPin):
            menu.addAction("T&urn this board\tT", self.turn)
            menu.addAction("&Delete this board\tDel", self.delete)
        if isinstance(self.selected, Line):
            menu.addAction("&Remove this saw line\tDel", self.delete)
        else:
            add("&Add a saw line here", edits.add_line, line=Line(x))
        if index is not None and strips[index].shoulder is None:
            across = "Add a &line across the cant" if strips[index].cant else "&Saw this as a cant"
            add(across, edits.add_line, line=Line(y, index))
        if index is not None and strips[index] != drawn_lines.afresh(strips[index]):
            add("Edge this p&iece for the most", edits.edge_afresh, index=index)
        if any(strip.boards for strip in strips):
            add("Ed&ge every piece for the most", edits.edge_afresh)


def _tip(spot: Any) -> str:
    if isinstance(spot, Fault):
        return f"Cannot be sawn: {spot.reason}."
    return "Drag the whole pattern." if spot == Whole() else ""
