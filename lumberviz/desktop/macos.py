"""The entry on macOS: a small application bundle in the user's own Applications folder."""

import os
import platform
import plistlib
import shlex
from contextlib import suppress
from pathlib import Path

from lumberviz.desktop import entry
from lumberviz.desktop.entry import DOCUMENT, MIME_TYPE, NAME
from lumberviz.files.projects import EXTENSION

_IDENTIFIER = f"local.{NAME}"
_TYPE = f"{_IDENTIFIER}.project"
_ICON_NAME = f"{NAME}.icns"
_INFO, _PROGRAM, _ICON = "Info.plist", f"MacOS/{NAME}", f"Resources/{_ICON_NAME}"
_REGISTER = (
    "/System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework"
    "/Support/lsregister"
)


def add() -> list[Path]:
    """Write the bundle, and make it known to the Finder."""
    contents = _bundle() / "Contents"
    # With exec, Python stays the process that the Finder started, and sends its files to.
    script = f"#!/bin/sh\nexec {shlex.join(entry.command())}\n"
    entry.write(
        {
            contents / _ICON: entry.icon("ICNS"),
            contents / _PROGRAM: os.fsencode(script),
            contents / _INFO: plistlib.dumps(_info()),
        }
    )
    (contents / _PROGRAM).chmod(0o755)
    entry.announce(_REGISTER, "-f", _bundle())
    return [_bundle()]


def remove() -> list[Path]:
    """Delete the bundle's files, and its folders unless they hold anything else."""
    contents = _bundle() / "Contents"
    files = [contents / name for name in (_ICON, _PROGRAM, _INFO)]
    if not any(file.exists() for file in files):
        return []
    entry.announce(_REGISTER, "-u", _bundle())
    entry.delete(files)
    for folder in (*(file.parent for file in files), _bundle()):
        with suppress(OSError):
            folder.rmdir()
    return [_bundle()]


def _bundle() -> Path:
    return Path.home() / "Applications" / f"{NAME}.app"


def _info() -> dict[str, object]:
    opened = {
        "CFBundleTypeName": DOCUMENT,
        "CFBundleTypeRole": "Editor",
        "CFBundleTypeIconFile": _ICON_NAME,
        "LSHandlerRank": "Owner",
        "LSItemContentTypes": [_TYPE],
    }
    declared = {
        "UTTypeIdentifier": _TYPE,
        "UTTypeDescription": DOCUMENT,
        "UTTypeConformsTo": ["public.json"],
        "UTTypeTagSpecification": {
            "public.filename-extension": [EXTENSION.lstrip(".")],
            "public.mime-type": [MIME_TYPE],
        },
    }
    return {
        "CFBundleInfoDictionaryVersion": "6.0",
        "CFBundlePackageType": "APPL",
        "CFBundleIdentifier": _IDENTIFIER,
        "CFBundleName": NAME,
        "CFBundleExecutable": NAME,
        "CFBundleIconFile": _ICON_NAME,
        # The bundle only starts the program, and outlives its upgrades.
        "CFBundleVersion": "1",
        "CFBundleDocumentTypes": [opened],
        "UTExportedTypeDeclarations": [declared],
        "NSHighResolutionCapable": True,
        # A script names no processor, and might be started as Intel code on an Apple one.
        "LSArchitecturePriority": [platform.machine()],
    }
