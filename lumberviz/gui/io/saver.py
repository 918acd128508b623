"""Keeps a user's work: saving, recent files, the question before discarding, and recovery."""

import os
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QMessageBox

from lumberviz.files import projects
from lumberviz.gui.io.choosers import ask_where
from lumberviz.gui.state.dragging import Paced
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import finish_typing
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Answer
from lumberviz.model.products import has_quantities
from lumberviz.model.project import Project

_RECENT = 10
_AUTOSAVE_MS, _DRAGGED_MS = 1000, 4000
_Button = QMessageBox.StandardButton


class Saver:
    """Unsaved work is copied to a file of its own, which is locked while this window is open."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document
        home = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
        self.folder = Path(home, "lumberviz", "recovery")
        self._copy = self.folder / f"{uuid.uuid4().hex}{projects.EXTENSION}"
        self._lock = _lock_of(self._copy)
        self._timer = QTimer(workspace, singleShot=True, interval=_AUTOSAVE_MS)
        self._saving = Paced(workspace.dragging, _DRAGGED_MS, self.autosave)
        self._timer.timeout.connect(self._saving.ask)
        workspace.document.changed.connect(self._save_soon)
        workspace.ordering.changed.connect(self._save_soon)

    @property
    def recent(self) -> list[str]:
        """The files opened or saved lately, the latest first."""
        paths = self._workspace.settings.value("recent") or []
        return [paths] if isinstance(paths, str) else list(paths)

    @property
    def last_job(self) -> str | None:
        """The project with an order that was last opened or saved, if its file is still there."""
        path = str(self._workspace.settings.value("job") or "")
        return path if os.path.isfile(path) else None

    def remember(self, path: str) -> None:
        """Put a file at the head of the recent ones."""
        paths = dict.fromkeys([str(Path(path).absolute()), *self.recent])
        self._workspace.settings.setValue("recent", list(paths)[:_RECENT])
        job = self._workspace.ordering.exists and not self._document.project.exercise
        if path == self._document.path and job:
            self._workspace.settings.setValue("job", next(iter(paths)))

    def save(self, ask: bool = False) -> bool:
        """Save the project, and say whether that was done."""
        finish_typing()
        path = self._document.path
        if ask or not path:
            name = Path(path).stem if path else self._name()
            path = ask_where(
                self._workspace, "Save the project", name, {"lumber": "lumberviz project"}
            )
        if not path:
            return False
        try:
            projects.save_project(self._workspace.ordering.project_to_save(), path)
        except InputError as error:
            self._workspace.complain(
                f"{error}\n\nThe project is not saved. File › Save as can put it elsewhere."
            )
            return False
        self._document.path = path
        self._document.history.setClean()
        self._document.changed.emit()
        self.remember(path)
        self.autosave()
        self._workspace.told.emit(f"Saved {path}")
        return True

    def may_discard(self) -> bool:
        """Ask about unsaved work, if there is any."""
        finish_typing()
        if not self._document.modified:
            return True
        answer = QMessageBox.warning(
            self._workspace.window,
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
        # The first answer must not replace the file that a whole class opens.
        self._document.open(project, None if project.answer == Answer() else path)
        self.autosave()
        if path:
            self.remember(path)
        if project.panel and not project.products:
            self._workspace.wants_view.emit("plates")
        self._show_job()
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
            projects.save_project(self._workspace.ordering.project_to_save(), self._copy)
        except (OSError, InputError) as error:
            self._workspace.told.emit(f"No copy for recovery could be kept: {error}")

    def offer_recovery(self) -> bool:
        """Offer the newest work that a crash has left. Say whether it was taken."""
        self._tidy()
        for copy in sorted(self.folder.glob(f"*{projects.EXTENSION}"), key=_written, reverse=True):
            with _abandoned(copy) as abandoned:
                answer = self._offer(copy) if abandoned and copy.exists() else None
            if answer is not None:
                return answer
        return False

    def close(self) -> None:
        """The window is closing in good order, so there is nothing to recover."""
        self._timer.stop()
        with suppress(OSError):
            self._copy.unlink(missing_ok=True)
        self._lock.unlock()

    def _save_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _name(self) -> str:
        project = self._workspace.project
        if project.exercise:
            who = project.answer.name or "my answer" if project.answer else "teacher"
            return f"{project.exercise.title} - {who}"
        return "order" if self._workspace.ordering.exists else project.tree.name

    def _show_job(self) -> None:
        if self._workspace.project.exercise:
            self._workspace.wants_view.emit("exercise")
        elif self._workspace.ordering.exists:
            self._workspace.wants_view.emit("order")

    def _tidy(self) -> None:
        """Clear away the locks and half-written files of windows that are gone."""
        for part in sorted(self.folder.glob(f".*{projects.EXTENSION}.*.part"), key=_written):
            copy = self.folder / part.name[1:].rsplit(".", 2)[0]
            with _abandoned(copy) as abandoned, suppress(OSError):
                # One that is whole is the latest work. One that is alone is all there is to show.
                if abandoned and (_is_whole(part) or not copy.exists()):
                    part.replace(copy)
                elif abandoned:
                    part.unlink()
        for lock in self.folder.glob(f"*{projects.EXTENSION}.lock"):
            with _abandoned(lock.with_suffix("")):
                pass

    def _offer(self, copy: Path) -> bool | None:
        """Whether a copy was recovered or put off, or None to go on to the next."""
        try:
            project = projects.read_project(copy)
        except InputError as error:
            text = f"lumberviz stopped with unsaved work that cannot be recovered.\n\n{error}"
            if self._ask(text, {_Button.Cancel: "Keep the file"}) == _Button.Discard:
                self._discard(copy)
            return None
        what = "an order" if has_quantities(project.products) else f"“{project.tree.name}”"
        text = f"lumberviz stopped with unsaved work on {what}. Recover it?"
        answer = self._ask(text, {_Button.Yes: "Recover", _Button.Cancel: "Later"})
        if answer == _Button.Yes:
            self._document.open(project)
            self._document.history.resetClean()
            self.autosave()
            self._show_job()
        if answer == _Button.Discard or (answer == _Button.Yes and self._copy.exists()):
            self._discard(copy)
        return None if answer == _Button.Discard else answer == _Button.Yes

    def _discard(self, copy: Path) -> None:
        try:
            copy.unlink(missing_ok=True)
        except OSError as error:
            self._workspace.told.emit(f"{copy} could not be removed: {error.strerror}")

    def _ask(self, text: str, labels: Mapping[_Button, str]) -> int:
        """Offer some buttons and Discard. The first is the default."""
        box = QMessageBox(QMessageBox.Icon.Question, "lumberviz", "", parent=self._workspace.window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        for which, label in {**labels, _Button.Discard: "Discard"}.items():
            box.addButton(which).setText(label)
        box.setDefaultButton(next(iter(labels)))
        return box.exec()


def _written(file: Path) -> float:
    with suppress(OSError):
        return file.stat().st_mtime
    return 0.0


def _is_whole(file: Path) -> bool:
    with suppress(InputError):
        projects.read_project(file)
        return True
    return False


@contextmanager
def _abandoned(copy: Path) -> Iterator[bool]:
    """Whether no open window has this copy. If so, it is locked for the while."""
    lock = _lock_of(copy)
    try:
        yield lock.tryLock(0)
    finally:
        lock.unlock()


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(f"{copy}.lock")
    # A lock is stale only when its process is gone, however old it is.
    lock.setStaleLockTime(0)
    return lock
