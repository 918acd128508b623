"""The Log end window: the pith, checks, bad faces, and an outline traced on a photo."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QDialog, QLabel, QMenu

from lumberviz.files import photos
from lumberviz.files.tables.columns import UnclearColumns
from lumberviz.files.tables.headers import OUTLINE
from lumberviz.files.tables.reading import read_sheets
from lumberviz.gui.canvas import Pointer
from lumberviz.gui.inputs.end_canvas import EndCanvas, about_outline
from lumberviz.gui.io.choosers import ask_which
from lumberviz.gui.io.column_dialog import ColumnDialog
from lumberviz.gui.io.reading import Found, Source, read_layout, read_source
from lumberviz.gui.state.worker import Worker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Field, Note, button, column, row, sentence
from lumberviz.gui.widgets.forms import Form
from lumberviz.model import log_end
from lumberviz.model.errors import InputError
from lumberviz.model.photo import Photo
from lumberviz.model.remarks import listening
from lumberviz.model.units import parse_length
from lumberviz.reports.summaries import worth

_TOOLS = {
    "pith": ("&Pith", "Drag the pith to where it lies, as seen from the small end."),
    "check": ("Chec&k", "Drag along a heart check to mark it."),
    "bad face": ("&Bad face", "Click on a bad face. Drag its dots to turn it and to widen it."),
    "outline": ("&Outline", "Click round the edge, then on the first point to close it."),
    "scale": ("&Scale", "Drag along something whose length you have measured."),
}
_OUTLINED = "Drag a corner, click to add one, or press Delete. The wheel zooms."
_KEYS = (
    "Space picks the next point, arrows move it, and Shift moves it further. A adds one, Delete "
    "removes it, and Enter closes an outline or a scale line. Shift-drag pans."
)
_TABLES = "Tables (*.csv *.tsv *.txt *.xlsx)"


def show_log_end(workspace: Workspace) -> None:
    """Open the window, or bring it to the front."""
    if workspace.project.tree.stem is None:
        workspace.told.emit("This tree could not be read.")
        return
    shown = [each for each in workspace.window.findChildren(LogEnd) if each.isVisible()]
    window = shown[0] if shown else LogEnd(workspace)
    window.show()
    window.raise_()
    window.activateWindow()


def _read_outline(path: str) -> Found:
    with listening() as said:
        sheets = read_sheets(path)
    return read_source(Source(sheets, path, said), OUTLINE)


class LogEnd(QDialog):
    """Edits the current tree as it goes, so it has nothing to confirm."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._worker = workspace.findChild(Worker, "log end") or workspace.worker()
        self._worker.setObjectName("log end")
        self._about: object = None
        self._warned = False
        self.canvas, group = EndCanvas(workspace), QButtonGroup(self)
        self.tools = {k: button(text, partial(self.use, k)) for k, (text, _) in _TOOLS.items()}
        for tool in self.tools.values():
            tool.setCheckable(True)
            group.addButton(tool)
        remove, self.removals = button("&Remove"), QMenu(self)
        remove.setMenu(self.removals)
        remove.setMinimumWidth(remove.minimumWidth() + 14)
        self.removals.aboutToShow.connect(lambda: self._fill(self.removals))
        files = (
            button("P&hoto…", self._ask_photo, "Trace over a photo, taken square to the small end"),
            button("Outline &file…", self._ask_outline, "Load a table of x and y"),
        )
        self.hint, self.news, self.value = Note(soft=False), Note(), QLabel()
        self.value.setTextFormat(Qt.TextFormat.PlainText)
        self.news.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.name, self.place = QLabel(), [Field(partial(self._type, i), _KEYS) for i in (0, 1)]
        x, y = self.place
        x.setAccessibleName("x")
        y.setAccessibleName("y")
        keys = button("Keys", lambda: self._say(_KEYS, False))
        top = row(*self.tools.values(), STRETCH, *files, remove)
        foot = row(self.name, x, y, STRETCH, self.value, keys, button("Close", self.reject))
        column(self, top, self.hint, self.canvas, self.news, foot, margin=10).setStretch(2, 1)

        history = workspace.document.history
        QShortcut(QKeySequence.StandardKey.Undo, self, self._undo)
        for redo in ("Ctrl+Shift+Z", "Ctrl+Y"):
            QShortcut(QKeySequence(redo), self, history.redo)
        self.canvas.said.connect(self._say)
        self.canvas.shown.connect(self._label)
        self.canvas.line_drawn.connect(self._ask_distance)
        self.canvas.menu_wanted.connect(self._context_menu)
        workspace.document.changed.connect(self._follow)
        workspace.document.opened.connect(self._give_up)
        workspace.solution.changed.connect(self._follow)
        self._follow()
        self.canvas.tell("")
        self.canvas.setFocus()
        self.resize((QSize(760, 720) * workspace.zoom).boundedTo(workspace.window.size() * 0.9))

    def use(self, tool: str) -> None:
        """Take up a tool. An outline that is being traced is closed first, if it can be."""
        canvas = self.canvas
        if tool != canvas.tool and self._finished():
            canvas.tool, canvas.draft, canvas.selected = tool, [], None
        canvas.follow()
        canvas.setFocus()

    def reject(self) -> None:
        """Close. A tracing that cannot be kept is warned of once."""
        if self._finished() or self._warned:
            self._give_up()
        else:
            self._warned = True
            self._say(f"{self.news.text()} Close again to drop it.", True)

    def _give_up(self) -> None:
        self._worker.cancel()
        super().reject()

    def _finished(self) -> bool:
        canvas = self.canvas
        if canvas.tool == "outline" and len(canvas.draft) > 2:
            with canvas.refusals():
                canvas.finish()
            return not canvas.draft
        return True

    def _undo(self) -> None:
        self._say("", False)
        if self.canvas.draft:
            self.canvas.draft.pop()
            self.canvas.follow()
        else:
            self._workspace.document.history.undo()

    def _follow(self) -> None:
        project, canvas = self._workspace.project, self.canvas
        if (stem := project.tree.stem) is None:
            self._give_up()
            return
        about = project.current, stem.photo, bool(stem.outline)
        if about != self._about:
            self._about, canvas.draft = about, []
            if stem.photo and not stem.outline:
                canvas.tool = "outline" if stem.photo.measured else "scale"
            elif canvas.tool == "scale":
                canvas.tool = "outline"
        self.setWindowTitle(f"Log end: {project.tree.name}")
        canvas.follow()

    def _label(self) -> None:
        canvas, units, solution = self.canvas, self._workspace.units, self._workspace.solution
        stem, log = canvas.stem, solution.log
        for key, tool in self.tools.items():
            font = QFont()
            font.setBold(key == canvas.tool)
            tool.setFont(font)
        self.tools[canvas.tool].setChecked(True)
        self.tools["scale"].setVisible(bool(stem.photo))
        outlined = canvas.tool == "outline" and stem.outline
        self.hint.say(_OUTLINED if outlined else _TOOLS[canvas.tool][1])
        handle = canvas.selected
        self.name.setText(f"{handle.kind.capitalize() if handle else 'Point'} x, y")
        for axis, field in enumerate(self.place):
            field.setEnabled(handle is not None)
            field.show_value(units.size(canvas.handles[handle][axis]) if handle else "")
        waits = stem.photo and not stem.outline
        self.value.setText(worth(log.boards, log.value, units) if log and not waits else "")

    def _say(self, text: str, alarm: bool) -> None:
        role = self.palette().ColorRole
        self.news.setForegroundRole(role.BrightText if alarm else role.PlaceholderText)
        self.news.setText(text)
        self.news.show()
        self._warned = self._warned and alarm

    def _type(self, axis: int, text: str) -> None:
        canvas = self.canvas
        if canvas.selected:
            (x, y), size = canvas.handles[canvas.selected], self._length(text, "xy"[axis])
            canvas.move_to((x, size) if axis else (size, y))
            canvas.follow()

    def _length(self, text: str, field: str) -> float:
        return parse_length(text, self._workspace.units.across, field)

    def _fill(self, menu: QMenu) -> None:
        stem, handle = self.canvas.stem, self.canvas.selected
        menu.clear()
        menu.addAction("Remove &what is selected\tDel", self._remove).setEnabled(bool(handle))
        for text, part in [
            ("centre the &pith", "pith"),
            ("remove all &marks", "marks"),
            ("remove the p&hoto", "photo"),
            ("remove the &outline", "outline"),
        ]:
            act = partial(self._clear, text.replace("&", ""), part)
            menu.addAction(text.capitalize(), act).setEnabled(part in log_end.end_parts(stem))

    def _context_menu(self, menu: QMenu, at: Pointer) -> None:
        self.canvas.selected = at.thing
        self.canvas.follow()
        self._fill(menu)

    def _remove(self) -> None:
        with self.canvas.refusals():
            self.canvas.remove()

    def _clear(self, text: str, part: str) -> None:
        stem = self.canvas.stem
        if part == "marks":
            self.canvas.change(text, replace(stem, marks=()))
        elif part != "outline":
            self.canvas.change(text, replace(stem, **{part: None}))  # type: ignore[arg-type]
        else:
            self.canvas.change(text, log_end.with_outline(stem, None))
            self._say("The log is now a cylinder of the same volume.", False)

    def _ask_photo(self) -> None:
        def take(photo: Photo) -> None:
            stem = self.canvas.stem
            self.canvas.change("add a photo", log_end.with_photo(stem, photo))
            self._say("The old outline is gone. Undo brings it back." * bool(stem.outline), False)
            self.canvas.setFocus()

        if path := ask_which(self._workspace, "Open a photo of the small end", photos.PATTERNS):
            across = max(self.canvas.stem.widest, 100) * 1.25
            self._worker.run(
                "Reading the photo", lambda _: photos.read_photo(path, across), take, self._refuse
            )
        self.activateWindow()

    def _ask_outline(self) -> None:
        if path := ask_which(self._workspace, "Open an outline", _TABLES):
            self._read(partial(_read_outline, path))
        self.activateWindow()

    def _read(self, read: Callable[[], Found]) -> None:
        self._worker.run("Reading the outline", lambda _: read(), self._take_outline, self._refuse)

    def _take_outline(self, found: Found) -> None:
        stem, source, content = self.canvas.stem, found.source, found.content
        if isinstance(content, UnclearColumns):
            ColumnDialog(
                self, content.doubt, source, content.layouts,
                lambda layout: self._read(partial(read_layout, source, layout)),
            )  # fmt: skip
            return
        with self.canvas.refusals():
            loaded = replace(log_end.with_outline(stem, content), photo=None)
            self.canvas.change("load an outline", loaded)
            news = [about_outline(stem), *["The photo is gone."] * bool(stem.photo)]
            self.canvas.tell(" ".join([*news, *(sentence(said.text) for said in found.remarks)]))

    def _refuse(self, error: str) -> None:
        self._say(error, True)

    def _ask_distance(self) -> None:
        one, other = self.canvas.draft
        photo = self.canvas.stem.photo

        def apply(text: str) -> None:
            stem = self.canvas.stem
            if photo is None or stem.photo != photo:
                raise InputError("the photo has changed; draw the line again")
            scaled = log_end.measured(stem, photo, (one, other), self._length(text, "distance"))
            self.canvas.change("set the scale", scaled)

        about = "How long is the line on the log itself?"
        form = Form(self, "Scale", about, {f"Length ({self._workspace.units.across})": ""}, apply)
        form.finished.connect(self._drop_line)

    def _drop_line(self) -> None:
        self.canvas.draft = []
        self.canvas.follow()
