"""The entry on Windows: a shortcut in the Start menu, and a type of file in the user's registry."""

import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import platformdirs
import pythoncom
from win32com.propsys import propsys, pscon
from win32com.shell import shell, shellcon

from lumberviz.desktop import entry
from lumberviz.desktop.entry import ARGUMENTS, DOCUMENT, NAME, PURPOSE
from lumberviz.files.projects import EXTENSION

# Type checkers know this module's names only on Windows.
winreg: Any = import_module("winreg")

_PROG_ID = f"{NAME}.project"
_TYPE, _EXTENSION = rf"Software\Classes\{_PROG_ID}", rf"Software\Classes\{EXTENSION}"
_OFFERS = rf"{_EXTENSION}\OpenWithProgids"
# A key can be deleted only after those under it.
_UNDER_TYPE = (r"\shell\open\command", r"\shell\open", r"\shell", r"\DefaultIcon", "")


def add() -> list[Path | str]:
    """Write the icon, the shortcut and the keys."""
    python = _python()
    entry.write({_icon(): entry.icon("ICO")})
    _write_shortcut(python)
    for path, name, value in (
        (_TYPE, "", DOCUMENT),
        (rf"{_TYPE}\DefaultIcon", "", f'"{_icon()}",0'),
        (rf"{_TYPE}\shell\open", "FriendlyAppName", NAME),
        (rf"{_TYPE}\shell\open\command", "", f'"{python}" {" ".join(ARGUMENTS)} "%1"'),
        (_EXTENSION, "", _PROG_ID),
        (_OFFERS, _PROG_ID, ""),
    ):
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, path) as key:
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
    _announce()
    return [_icon(), _shortcut(), _shown(_TYPE), _shown(_EXTENSION)]


def remove() -> list[Path | str]:
    """Delete them. If another program has taken the extension since, it keeps it."""
    places: list[Path | str] = [*entry.delete([_icon(), _shortcut()])]
    for under in _UNDER_TYPE:
        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _TYPE + under)
            places.append(_shown(_TYPE))
    for path, name, ours in ((_OFFERS, _PROG_ID, ""), (_EXTENSION, "", _PROG_ID)):
        access = winreg.KEY_QUERY_VALUE | winreg.KEY_SET_VALUE
        with (
            suppress(FileNotFoundError),
            winreg.OpenKey(winreg.HKEY_CURRENT_USER, path, 0, access) as key,
        ):
            if winreg.QueryValueEx(key, name)[0] == ours:
                winreg.DeleteValue(key, name)
                places.append(_shown(_EXTENSION))
    _announce()
    return list(dict.fromkeys(places))


def _python() -> Path:
    """The twin of this Python that opens no console."""
    quiet = Path(sys.executable).with_name("pythonw.exe")
    return quiet if quiet.exists() else Path(sys.executable)


def _icon() -> Path:
    return platformdirs.user_data_path(NAME, appauthor=False) / f"{NAME}.ico"


def _shortcut() -> Path:
    return Path(shell.SHGetFolderPath(0, shellcon.CSIDL_PROGRAMS, None, 0), f"{NAME}.lnk")


def _write_shortcut(python: Path) -> None:
    try:
        link = pythoncom.CoCreateInstance(
            shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )
        link.SetPath(str(python))
        link.SetArguments(subprocess.list2cmdline(ARGUMENTS))
        link.SetWorkingDirectory(str(Path.home()))
        link.SetDescription(PURPOSE)
        link.SetIconLocation(str(_icon()), 0)
        # The window gives the same name, by which the task bar knows it from other Python programs.
        properties = link.QueryInterface(propsys.IID_IPropertyStore)
        properties.SetValue(pscon.PKEY_AppUserModel_ID, propsys.PROPVARIANTType(NAME))
        properties.Commit()
        link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(_shortcut()), True)
    except pythoncom.com_error as error:
        raise OSError(None, error.strerror, str(_shortcut())) from None


def _shown(path: str) -> str:
    return rf"HKEY_CURRENT_USER\{path}"


def _announce() -> None:
    shell.SHChangeNotify(shellcon.SHCNE_ASSOCCHANGED, shellcon.SHCNF_IDLIST, None, None)
