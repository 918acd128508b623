"""What a menu entry is made of on every system: its words, its command, its icon and its files."""

import io
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from PIL import Image

from lumberviz.files.disk import write_bytes
from lumberviz.files.examples import resource
from lumberviz.model.remarks import remark

NAME = "lumberviz"
PURPOSE = "Saw a tree into the most valuable lumber"
DOCUMENT = "lumberviz project"
MIME_TYPE = "application/x-lumberviz"
# -P keeps Python from importing scripts that lie beside the opened file. It is joined to -m because
# macOS reads arguments as pairs of option and value, and takes any word left over for a file.
ARGUMENTS = ("-Pm", "lumberviz.cli.window")
_ICON_PIXELS = 1024
_PATIENCE_SECONDS = 20


def icon(kind: str) -> bytes:
    """The icon at every size that an `ICO` or an `ICNS` file holds."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImage, QImageReader

    size = (_ICON_PIXELS, _ICON_PIXELS)
    reader = QImageReader(resource("icon.svg"))
    reader.setScaledSize(QSize(*size))
    drawn = reader.read().convertToFormat(QImage.Format.Format_RGBA8888)
    stream = io.BytesIO()
    Image.frombytes("RGBA", size, bytes(drawn.constBits())).save(stream, kind)
    return stream.getvalue()


def command() -> list[str]:
    """What opens the window. Resolving the path would lead out of a virtual environment."""
    return [sys.executable, *ARGUMENTS]


def write(files: Mapping[Path, bytes]) -> list[Path]:
    """Write files, with the folders that they need."""
    for path, data in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, data)
    return list(files)


def delete(paths: Iterable[Path]) -> list[Path]:
    """Delete those of the files that are there, and say which they were."""
    found = [path for path in paths if path.exists()]
    for path in found:
        path.unlink()
    return found


def announce(tool: str, *arguments: str | Path) -> None:
    """Run a tool that tells the desktop of a change, and remark on it if that fails."""
    try:
        subprocess.run(
            [tool, *arguments], check=True, capture_output=True, timeout=_PATIENCE_SECONDS
        )
    except (OSError, subprocess.SubprocessError) as error:
        fate = "is not installed" if isinstance(error, FileNotFoundError) else "failed"
        remark(
            "doubt",
            f"{Path(tool).name} {fate}, so the desktop may not know what opens .lumber files",
        )
