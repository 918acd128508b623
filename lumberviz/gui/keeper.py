"""Keeps a user's work: saving, recent files, the question before discarding, and recovery."""

from __future__ import annotations

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from lumberviz.files import projects
from lumberviz.gui.bench import Bench
from lumberviz.gui.choosers import ask_where
from lumberviz.gui.widgets import Field
from lumberviz.model.errors import InputError
from lumberviz.model.project import Project

_RECENT = 10
_AUTOSAVE_MS = 1000
_Button = QMessageBox.StandardButton


class Keeper:
    """Unsaved work is copied to a file of its own, which is locked while this window is open."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._document = bench, bench.document
        home = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
        self.folder = Path(home, "lumberviz", "recovery")
        self._copy = self.folder / f"{uuid.uuid4().hex}{projects.EXTENSION}"
        self._lock = _lock_of(self._copy)
        self._timer = QTimer(bench, singleShot=True, interval=_AUTOSAVE_MS)
        self._timer.timeout.connect(self.autosave)
        bench.document.changed.connect(lambda: self._timer.isActive() or self._timer.start())

    @property
    def recent(self) -> list[str]:
        """The files opened or saved lately, the latest first."""
        paths = self._bench.settings.value("recent") or []
        return [paths] if isinstance(paths, str) else list(paths)

    def remember(self, path: str) -> None:
        """Put a file at the head of the recent ones."""
        paths = dict.fromkeys([str(Path(path).absolute()), *self.recent])
        self._bench.settings.setValue("recent", list(paths)[:_RECENT])

    def finish_typing(self) -> None:
        """Take in what is still being typed in a field or a cell."""
        if widget := QApplication.focusWidget():
            widget.commit() if isinstance(widget, Field) else widget.clearFocus()
            if widget.isVisible():
                widget.setFocus()

    def save(self, ask: bool = False) -> bool:
        """Save the project, and say whether that was done."""
        self.finish_typing()
        path = self._document.path
        if ask or not path:
            name = Path(path).stem if path else self._bench.project.tree.name
            path = ask_where(self._bench, "Save the project", name, {"lumber": "lumberviz project"})
        if not path:
            return False
        try:
            projects.save_project(self._bench.project, path)
        except InputError as error:
            self._bench.complain(str(error))
            return False
        self._document.path = path
        self._document.history.setClean()
        self._document.changed.emit()
        self.remember(path)
        self.autosave()
        self._bench.told.emit(f"Saved {path}")
        return True

    def may_discard(self) -> bool:
        """Ask about unsaved work, if there is any."""
        self.finish_typing()
        if not self._document.modified:
            return True
        answer = QMessageBox.warning(
            self._bench.window,
            "lumberviz",
            "The project has changes that are not saved. Save them?",
            _Button.Save | _Button.Discard | _Button.Cancel,
            _Button.Save,
        )
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def replace_with(self, project: Project, path: str | None = None) -> bool:
        """Open another project, if the user lets go of this one."""
        if not self.may_discard():
            return False
        self._document.open(project, path)
        self.autosave()
        if path:
            self.remember(path)
        if project.panel and not project.products:
            self._bench.wants_view.emit("plates")
        return True

    def autosave(self) -> None:
        """Bring the copy for recovery up to date."""
        try:
            if not self._document.modified:
                self._copy.unlink(missing_ok=True)
                return
            self.folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            projects.save_project(self._bench.project, self._copy)
        except (OSError, InputError) as error:
            self._bench.told.emit(f"No copy for recovery could be kept: {error}")

    def offer_recovery(self) -> bool:
        """Offer the newest work that a crash has left. Say whether it was taken."""
        for copy in sorted(
            self.folder.glob(f"*{projects.EXTENSION}"), key=lambda p: -p.stat().st_mtime
        ):
            lock = _lock_of(copy)
            if not lock.tryLock(0):
                continue
            with suppress(InputError, OSError):
                project = projects.read_project(copy)
                answer = self._ask_about(project)
                if answer == _Button.Yes:
                    self._document.open(project)
                    self._document.history.resetClean()
                    self.autosave()
                if answer == _Button.Discard or (answer == _Button.Yes and self._copy.exists()):
                    copy.unlink()
                if answer != _Button.Discard:
                    lock.unlock()
                    return answer == _Button.Yes
            lock.unlock()
        return False

    def close(self) -> None:
        """The window is closing in good order, so there is nothing to recover."""
        self._timer.stop()
        with suppress(OSError):
            self._copy.unlink(missing_ok=True)
        self._lock.unlock()

    def _ask_about(self, project: Project) -> int:
        box = QMessageBox(
            QMessageBox.Icon.Question,
            "lumberviz",
            "",
            _Button.Yes | _Button.Discard | _Button.Cancel,
            self._bench.window,
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"lumberviz stopped with unsaved work on “{project.tree.name}”. Recover it?")
        box.button(_Button.Yes).setText("Recover")
        box.button(_Button.Discard).setText("Discard")
        box.button(_Button.Cancel).setText("Later")
        box.setDefaultButton(_Button.Yes)
        return box.exec()


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(f"{copy}.lock")
    # A lock is stale only when its process is gone, however old it is.
    lock.setStaleLockTime(0)
    return lock
