"""The registry and the shell are stand-ins, so this runs on any system."""

import runpy
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import platformdirs
import pytest
from PIL import Image

from lumberviz import InputError, desktop

EXTENSION = r"Software\Classes\.lumber"


class ComError(Exception):
    strerror = "Access is denied"


class Registry:
    """As much of `winreg` as is used, with its refusals."""

    HKEY_CURRENT_USER, REG_SZ, KEY_QUERY_VALUE, KEY_SET_VALUE = "user", "text", 1, 2

    def __init__(self):
        self.keys = {}

    def CreateKey(self, root, path):
        parts = path.split("\\")
        for depth in range(len(parts)):
            self.keys.setdefault("\\".join(parts[: depth + 1]), {})
        return self.OpenKey(root, path, 0, 3)

    def OpenKey(self, root, path, _, access):
        assert (root, access) == ("user", 3)
        if path not in self.keys:
            raise FileNotFoundError
        return nullcontext(self.keys[path])

    def DeleteKey(self, root, path):
        self.OpenKey(root, path, 0, 3)
        if any(other.startswith(path + "\\") for other in self.keys):
            raise PermissionError
        del self.keys[path]

    def SetValueEx(self, key, name, _, kind, value):
        assert (kind, type(value)) == ("text", str)
        key[name] = value

    def QueryValueEx(self, key, name):
        if name not in key:
            raise FileNotFoundError
        return key[name], "text"

    def DeleteValue(self, key, name):
        del key[name]


@pytest.fixture
def pc(home, tmp_path, monkeypatch):
    registry, com, shell = Registry(), MagicMock(com_error=ComError), MagicMock()
    shell.shell.SHGetFolderPath.return_value = str(home)
    link = com.CoCreateInstance.return_value
    link.QueryInterface.return_value.Save.side_effect = lambda path, _: Path(path).touch()
    modules = {"winreg": registry, "pythoncom": com, "win32com.shell": shell}
    for name, module in (modules | {"win32com.propsys": MagicMock()}).items():
        monkeypatch.setitem(sys.modules, name, module)
    python = tmp_path / "My Programs/pythonw.exe"
    python.parent.mkdir()
    python.touch()
    monkeypatch.setattr(sys, "executable", str(python.with_name("python.exe")))
    monkeypatch.setattr(platformdirs, "user_data_path", lambda name, **_: home / name)
    windows = SimpleNamespace(**runpy.run_module("lumberviz.desktop.windows"))
    monkeypatch.setattr(desktop, "system", lambda: windows)
    return SimpleNamespace(keys=registry.keys, link=link, shell=shell.shell, python=python)


def test_the_shortcut_and_the_extension_start_the_python_with_no_console(pc, home):
    desktop.add()
    kind = "Software\\Classes\\" + pc.keys[EXTENSION][""]
    assert pc.keys[kind + r"\shell\open\command"] == {
        "": f'"{pc.python}" -Pm lumberviz.cli.window "%1"'
    }
    assert (home / "lumberviz.lnk").exists()
    pc.link.SetPath.assert_called_once_with(str(pc.python))
    pc.link.SetArguments.assert_called_once_with("-Pm lumberviz.cli.window")
    path = pc.link.SetIconLocation.call_args.args[0]
    assert pc.keys[kind + r"\DefaultIcon"] == {"": f'"{path}",0'}
    with Image.open(path) as icon:
        assert icon.info["sizes"] >= {(16, 16), (32, 32), (48, 48), (256, 256)}
    pc.shell.SHChangeNotify.assert_called_once()


@pytest.mark.parametrize("taken", [{}, {"": "other.document"}])
def test_removing_leaves_only_what_another_program_wrote(pc, home, taken):
    desktop.add()
    pc.keys[EXTENSION].update(taken)
    assert desktop.remove()
    assert "lumberviz" not in str(pc.keys)
    assert pc.keys[EXTENSION] == taken
    assert not [path for path in home.rglob("*") if path.is_file()]
    assert desktop.remove() == []


def test_a_shortcut_that_is_refused_is_named(pc):
    pc.link.SetPath.side_effect = ComError()
    with pytest.raises(InputError, match=r"lumberviz\.lnk: .* access is denied"):
        desktop.add()
