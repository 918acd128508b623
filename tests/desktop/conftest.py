import sys

import pytest


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A user with nothing of their own yet."""
    home = tmp_path / "home"
    home.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    return home


@pytest.fixture(params=["plain", 'a b\'s "$x" `é` \\n;&', "100%f a=b"])
def started(request, tmp_path, monkeypatch):
    """The command for a stand-in for Python, in an awkward folder, that prints its words."""
    python = tmp_path / request.param / "python"
    python.parent.mkdir()
    python.write_text('#!/bin/sh\nprintf "%s\\n" "$0" "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    return [str(python), "-Pm", "lumberviz.cli.window"]
