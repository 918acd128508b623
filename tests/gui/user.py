"""Works the real window with mouse and keyboard."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QMessageBox, QPushButton, QWidget

from lumberviz.gui.menus import new_window
from lumberviz.model import limits

# Long enough for the first compile on a slow computer.
PATIENCE_MS = 300_000


def _item(menu, text):
    [action] = [a for a in menu.actions() if a.text().replace("&", "").startswith(text)]
    assert action.isEnabled()
    return action


def submenu(menu, action):
    """The menu that an item opens, if any. Before PySide 6.11, `action.menu()` gets it deleted."""
    return next((own for own in menu.findChildren(QMenu) if own.menuAction() is action), None)


class User:
    """`file` is what they pick in a file chooser, and `answer` what they say about unsaved work."""

    def __init__(self, qtbot):
        self.qtbot, self.window = qtbot, new_window()
        self.workspace, self.solution = self.window.workspace, self.window.workspace.solution
        self.file, self.answer = "", QMessageBox.Discard
        self.window.setWindowState(Qt.WindowNoState)
        self.window.resize(1366, 740)
        with qtbot.waitActive(self.window):
            self.window.show()

    @property
    def project(self):
        return self.workspace.project

    @property
    def plan(self):
        self.wait()
        assert self.solution.current, self.solution.error
        return self.solution.plan

    def until(self, condition):
        self.qtbot.waitUntil(condition, timeout=PATIENCE_MS)

    def wait(self):
        QApplication.processEvents()
        workers, waiting = self.workspace.workers, self.workspace.waiting
        self.qtbot.waitUntil(
            lambda: not (waiting.names or any(w.busy for w in workers)), timeout=PATIENCE_MS
        )
        QApplication.processEvents()

    def leave(self):
        self.workspace.waiting.clear()
        for dialog in self.window.findChildren(QDialog):
            dialog.close()
        for worker in self.workspace.workers:
            worker.close(PATIENCE_MS / 1000)
        self.window.close()
        limits.speak_inches(False)
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)

    def menu(self, *texts, wait=True):
        menu = self.window.menuBar()
        for text in texts[:-1]:
            menu = submenu(menu, _item(menu, text))
            menu.aboutToShow.emit()
        _item(menu, texts[-1]).trigger()
        self.wait() if wait else QApplication.processEvents()

    def press(self, text, within=None):
        buttons = (within or self.window).findChildren(QPushButton)
        named = [b for b in buttons if (b.text().replace("&", "") or b.toolTip()) == text]
        [button] = [b for b in named if b.isVisible()]
        self.qtbot.mouseClick(button, Qt.LeftButton)
        self.wait()

    def type(self, field, text):
        field = self.window.findChild(QWidget, field) if isinstance(field, str) else field
        field.selectAll()
        field.insert(text)
        self.qtbot.keyClick(field, Qt.Key_Return)
        QApplication.processEvents()

    def choose(self, choice, key):
        choice = self.window.findChild(QWidget, choice) if isinstance(choice, str) else choice
        choice.key = key
        choice.activated.emit(choice.currentIndex())
        self.wait()

    def edit(self, table, row, column, text):
        table.go_to(row, column)
        self.qtbot.keyClick(table, Qt.Key_F2)
        self.type(table.indexWidget(table.currentIndex()), text)

    def paste(self, table, text):
        QApplication.clipboard().setText(text)
        table.setFocus()
        self.qtbot.keyClick(table, Qt.Key_V, Qt.ControlModifier)
        self.wait()

    def dialog(self, kind=QDialog):
        self.wait()
        [dialog] = [d for d in self.window.findChildren(kind) if d.isVisible()]
        return dialog

    def complaint(self):
        box = self.dialog(QMessageBox)
        text = box.text()
        box.close()
        return text

    def place(self, canvas, wanted):
        """Where the first thing is that equals `wanted`, or is of that type."""
        if isinstance(wanted, QPoint):
            return wanted
        for box, thing in canvas.scene.spots:
            if isinstance(thing, wanted) if isinstance(wanted, type) else thing == wanted:
                return QPoint(*(round(side * canvas.pixels_per_point) for side in box.middle))
        raise AssertionError(f"{wanted} is not in the picture")

    def click(self, canvas, thing, twice=False):
        place = self.place(canvas, thing)
        click = self.qtbot.mouseDClick if twice else self.qtbot.mouseClick
        click(canvas, Qt.LeftButton, pos=place)
        self.wait()

    def hover(self, canvas, thing):
        place, none = self.place(canvas, thing), Qt.NoButton
        screen = canvas.mapToGlobal(place)
        event = QMouseEvent(QEvent.MouseMove, place, screen, none, none, Qt.NoModifier)
        QApplication.sendEvent(canvas, event)

    def right_click(self, canvas, thing, text, wait=True):
        place = self.place(canvas, thing)
        event = QContextMenuEvent(QContextMenuEvent.Mouse, place, canvas.mapToGlobal(place))
        QApplication.sendEvent(canvas, event)
        [menu] = [menu for menu in canvas.findChildren(QMenu) if menu.isVisible()]
        _item(menu, text).trigger()
        menu.close()
        self.wait() if wait else QApplication.processEvents()

    def drag(self, canvas, thing, dx, dy):
        start = self.place(canvas, thing)
        self.qtbot.mousePress(canvas, Qt.LeftButton, pos=start)
        for share in (0.25, 0.5, 0.75, 1):
            self.qtbot.mouseMove(canvas, start + QPoint(dx, dy) * share)
            QApplication.processEvents()
        self.qtbot.mouseRelease(canvas, Qt.LeftButton, pos=start + QPoint(dx, dy))
        self.wait()


def words(canvas):
    """All the text in a canvas's picture."""
    return " ".join(mark.text for mark in canvas.scene.marks if hasattr(mark, "text"))
