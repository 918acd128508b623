import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lumberviz.cli import commands
from lumberviz.cli.main import main
from tests.cases import DATA, EXAMPLES

FILES = {
    "stem.csv": EXAMPLES / "mill-stem.csv",
    "list.csv": EXAMPLES / "mill-products.csv",
    "pieces.csv": EXAMPLES / "table3-pieces.csv",
    "outline.csv": EXAMPLES / "offcut-outline.csv",
    "p.lumber": DATA / "version-1.lumber",
}
COMMANDS = [
    "solve stem.csv list.csv",
    "solve stem.csv list.csv --tree all",
    "solve p.lumber list.csv",
    "log list.csv --diameter 300 --length 4.8m",
    "book list.csv --length 4.8m --from 100 --to 300 --by 100",
    "plate pieces.csv --size 280x280",
    "shape pieces.csv outline.csv",
]


@pytest.fixture
def refusal(tmp_path, monkeypatch, capsys):
    """Runs a command that has to be refused before anything is solved."""
    for name, source in FILES.items():
        shutil.copyfile(source, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands.Study, "solve", lambda *_, **__: pytest.fail("solved"))
    monkeypatch.setattr(commands, "cut_panel", lambda *_: pytest.fail("cut"))

    def run(line):
        assert main(line.split()) == 2
        return capsys.readouterr().err

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_no_input_is_overwritten_under_any_name(refusal, command):
    os.mkdir("sub")
    for name in FILES.keys() & command.split():
        os.symlink(name, f"soft-{name}")
        os.link(name, f"hard-{name}")
        for alias in (name, f"sub/../{name}", f"soft-{name}", f"hard-{name}"):
            for flag in ["--export"] if name == "p.lumber" else ["--export", "--save"]:
                assert f"{flag} would overwrite the input" in refusal(f"{command} {flag} {alias}")
        assert Path(name).read_bytes() == FILES[name].read_bytes()


def test_a_project_can_be_changed_in_place(tmp_path, monkeypatch):
    shutil.copyfile(FILES["p.lumber"], tmp_path / "p.lumber")
    monkeypatch.chdir(tmp_path)
    assert main(["solve", "p.lumber", "--kerf", "7", "--save", "p.lumber"]) == 0
    assert '"kerf": 7' in Path("p.lumber").read_text(encoding="utf-8")


@pytest.mark.parametrize("output", ["--save kept.lumber", "--export kept.csv"])
def test_a_read_only_file_is_refused(refusal, output):
    Path(output.split()[1]).touch(0o444)
    assert "is read-only" in refusal(f"{COMMANDS[0]} {output}")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_standard_output_on_a_full_disk_is_one_message():
    command = ["-m", "lumberviz", "plate", FILES["pieces.csv"], "--size", "90x90", "--json"]
    with open("/dev/full", "w") as full:
        done = subprocess.run([sys.executable, *command], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == b"lumberviz: the output could not be written: no space left on device\n"
