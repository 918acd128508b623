import os
import threading
import uuid
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from lumberviz import desktop
from lumberviz.files import mills
from lumberviz.solver.stem import posing

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def mill_folder(tmp_path_factory, monkeypatch):
    """No test sees or changes the mills of whoever runs it."""
    folder = tmp_path_factory.getbasetemp() / f"mills-{uuid.uuid4().hex}"
    monkeypatch.setattr(mills, "folder", lambda: folder)
    return folder


@pytest.fixture(autouse=True)
def brief_proofs(monkeypatch):
    """A bent log's bound is as true after a moment as after seconds, and only less close."""
    monkeypatch.setattr(posing, "MOST_WORK", posing.MOST_WORK / 100)


@pytest.fixture(autouse=True)
def _no_menu_entry_is_changed(monkeypatch):
    monkeypatch.setattr(desktop, "system", lambda: SimpleNamespace(add=list, remove=list))


@pytest.fixture(autouse=True)
def _no_thread_is_left_running():
    before = set(threading.enumerate())
    yield
    assert not [t for t in set(threading.enumerate()) - before if t.name.startswith("lumberviz")]
