"""Puts lumberviz in the user's menu of programs, and has it open `.lumber` files.

Each system has a file with `add` and `remove`. Both give the places that they changed.
"""

import sys
from importlib import import_module
from types import ModuleType

from lumberviz.model.errors import InputError


def add() -> list[str]:
    """Add the entry, or point it at this installation. Give the places that were written."""
    return _change("add")


def remove() -> list[str]:
    """Take away what `add` made. Give the places where there was something."""
    return _change("remove")


def system() -> ModuleType:
    """The file that knows this computer's desktop."""
    name = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    return import_module(f"lumberviz.desktop.{name}")


def _change(how: str) -> list[str]:
    try:
        return [str(place) for place in getattr(system(), how)()]
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(
            f"the menu entry could not be changed: {cause}", file=error.filename
        ) from None
