import pytest
from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from lumberviz.gui.state import workspace
from lumberviz.gui.state.worker import Worker
from lumberviz.model.errors import Cancelled, InputError
from tests.gui.user import User


@pytest.fixture
def faults(monkeypatch):
    """What went wrong on a worker, which fails the test. pytest-qt does the same for slots."""
    faults, run = [], Worker.run

    def watched(worker, doing, work, *more):
        def attempt(ticket):
            try:
                return work(ticket)
            except (Cancelled, InputError):
                raise
            except Exception as fault:
                faults.append(fault)
                raise

        run(worker, doing, attempt, *more)

    monkeypatch.setattr(Worker, "run", watched)
    yield faults
    if faults:
        raise faults[0]


@pytest.fixture
def launch(qtbot, tmp_path, monkeypatch, faults):
    """Opens windows that share their settings, as starts on one computer do."""
    settings, users = str(tmp_path / "settings.ini"), []
    monkeypatch.setattr(workspace, "QSettings", lambda *_: QSettings(settings, QSettings.IniFormat))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _: str(tmp_path / "data"))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(users[-1].file), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(users[-1].file))
    monkeypatch.setattr(QMessageBox, "warning", lambda *_: users[-1].answer)

    def launch():
        users.append(User(qtbot))
        return users[-1]

    yield launch
    users[-1].answer = QMessageBox.Discard
    for user in users:
        user.leave()
    QApplication.clipboard().clear()


@pytest.fixture
def user(launch):
    """Someone who is looking at the solved first example."""
    user = launch()
    user.window.start()
    user.wait()
    return user
