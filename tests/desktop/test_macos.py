"""The bundle is checked as files. Nothing here asks the Finder."""

import plistlib
import subprocess

import pytest
from PIL import Image

from lumberviz import desktop
from lumberviz.desktop import entry, macos


@pytest.fixture
def told(home, monkeypatch):
    told = []
    monkeypatch.setattr(desktop, "system", lambda: macos)
    monkeypatch.setattr(entry, "announce", lambda _, *words: told.append(words))
    return told


def test_the_bundle_starts_this_python_and_owns_the_extension(started, told, home):
    bundle = home / "Applications/lumberviz.app"
    assert desktop.add() == [str(bundle)]
    assert told == [("-f", bundle)]
    info = plistlib.loads((bundle / "Contents/Info.plist").read_bytes())
    program = bundle / "Contents/MacOS" / info["CFBundleExecutable"]
    assert subprocess.check_output([program], text=True).splitlines() == started
    [opened], [declared] = info["CFBundleDocumentTypes"], info["UTExportedTypeDeclarations"]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["lumber"]
    with Image.open(bundle / "Contents/Resources" / info["CFBundleIconFile"]) as icon:
        assert (icon.format, icon.size) == ("ICNS", (1024, 1024))
        icon.load()
        assert (icon.getpixel((512, 400)), icon.getpixel((0, 0))[3]) == ((56, 145, 195, 255), 0)


def test_removing_takes_the_bundle_and_nothing_else(told, home):
    desktop.add()
    assert desktop.remove()
    assert [path.name for path in home.rglob("*")] == ["Applications"]
    assert [words[0] for words in told] == ["-f", "-u"]
    assert desktop.remove() == []
