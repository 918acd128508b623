"""The entry by freedesktop.org's specifications: Desktop Entry, Shared MIME-info and Icon Theme."""

import os
import re
from pathlib import Path

from lumberviz.desktop import entry
from lumberviz.desktop.entry import DOCUMENT, MIME_TYPE, NAME, PURPOSE
from lumberviz.files.examples import resource
from lumberviz.files.projects import EXTENSION

_LAUNCHER = f"applications/{NAME}.desktop"
_TYPE = f"mime/packages/{NAME}.xml"
_ICON = f"icons/hicolor/scalable/apps/{NAME}.svg"
_TYPE_TEXT = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{MIME_TYPE}">
    <comment>{DOCUMENT}</comment>
    <icon name="{NAME}"/>
    <glob pattern="*{EXTENSION}"/>
  </mime-type>
</mime-info>
"""


def add() -> list[Path]:
    """Write the launcher, the type of file and the icon."""
    home = _data_home()
    written = entry.write(
        {
            home / _ICON: Path(resource("icon.svg")).read_bytes(),
            home / _TYPE: _TYPE_TEXT.encode(),
            home / _LAUNCHER: os.fsencode(_launcher()),
        }
    )
    _refresh(home)
    return written


def remove() -> list[Path]:
    """Delete them."""
    home = _data_home()
    deleted = entry.delete(home / name for name in (_ICON, _TYPE, _LAUNCHER))
    if deleted:
        _refresh(home)
    return deleted


def _data_home() -> Path:
    chosen = Path(os.environ.get("XDG_DATA_HOME", ""))
    return chosen if chosen.is_absolute() else Path.home() / ".local" / "share"


def _launcher() -> str:
    words = entry.command()
    if re.search("[%=]", words[0]):
        # A program's path may hold no =, and GLib looks for it before it undoes a %%.
        words = ["sh", "-c", 'exec "$0" "$@"', *words]
    keys = {
        "Type": "Application",
        "Name": NAME,
        "Comment": PURPOSE,
        "Exec": " ".join([*map(_argument, words), "%f"]),
        # Menus hide the entry once this is gone.
        "TryExec": entry.command()[0],
        "Icon": NAME,
        "Terminal": "false",
        "Categories": "Science;Engineering;",
        "Keywords": "sawmill;log;timber;bucking;",
        "MimeType": f"{MIME_TYPE};",
        "StartupWMClass": NAME,
    }
    return "[Desktop Entry]\n" + "".join(f"{key}={_escaped(text)}\n" for key, text in keys.items())


def _argument(word: str) -> str:
    if re.fullmatch(r"[\w/.-]+", word):
        return word
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", word).replace("%", "%%") + '"'


def _escaped(text: str) -> str:
    return text.translate(str.maketrans({"\\": r"\\", "\n": r"\n", "\t": r"\t", "\r": r"\r"}))


def _refresh(home: Path) -> None:
    # A cache of icons counts as stale once its theme's folder is newer.
    if (theme := home / "icons" / "hicolor").is_dir():
        os.utime(theme)
    entry.announce("update-mime-database", home / "mime")
    entry.announce("update-desktop-database", home / "applications")
