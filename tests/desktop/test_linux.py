"""The desktop's own tools are the judges. `.ci/setup test` installs them."""

import shutil
import subprocess

import pytest

from lumberviz import desktop
from lumberviz.cli.main import main
from lumberviz.desktop import linux

TOOLS = ("gio", "desktop-file-validate", "update-mime-database")
pytestmark = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason=f"needs {TOOLS}")


@pytest.fixture(autouse=True)
def _on_linux(home, monkeypatch):
    monkeypatch.setattr(desktop, "system", lambda: linux)


@pytest.fixture
def project(tmp_path):
    path = tmp_path / "my 50% oak.lumber"
    path.write_text('{"lumberviz": 2}')
    return path


def said(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout


def test_a_double_click_starts_this_python_with_the_file(started, project, home, capsys):
    assert main(["desktop"]) == 0
    launcher = home / ".local/share/applications/lumberviz.desktop"
    out, err = capsys.readouterr()
    assert (str(launcher) in out, err) == (True, "")
    assert said("desktop-file-validate", launcher) == ""
    assert said("gio", "open", project).splitlines() == [*started, str(project)]


def test_removing_leaves_no_word_of_it_and_keeps_other_entries(project, home, monkeypatch, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    other = home / "data/applications/other.desktop"
    other.parent.mkdir(parents=True)
    other.write_text("[Desktop Entry]\nType=Application\nName=Other\nExec=true\n")
    kind = ("gio", "info", "--attributes=standard::content-type", project)
    assert main(["desktop"]) == 0
    assert "application/x-lumberviz" in said(*kind)
    assert b"<svg" in (home / "data/icons/hicolor/scalable/apps/lumberviz.svg").read_bytes()
    assert main(["desktop", "--remove"]) == 0
    assert "application/x-lumberviz" not in said(*kind)
    left = [path for path in home.rglob("*") if path.is_file()]
    assert other in left
    assert not [path for path in left if b"lumberviz" in path.name.encode() + path.read_bytes()]
    capsys.readouterr()
    assert main(["desktop", "--remove"]) == 0
    assert capsys.readouterr() == ("There is no menu entry to remove.\n", "")


def test_a_missing_tool_is_named(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert main(["desktop"]) == 0
    assert "update-desktop-database is not installed" in capsys.readouterr().err


def test_a_folder_that_cannot_be_made_is_named(home, capsys):
    (home / ".local").write_text("")
    assert main(["desktop"]) == 2
    error = capsys.readouterr().err
    assert str(home / ".local") in error
    assert "could not be changed: not a directory" in error
