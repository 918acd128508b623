import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import lumberviz

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = (DOCS / "scripting.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("script", sorted(DOCS.glob("examples/*.py")), ids=lambda path: path.stem)
def test_an_example_writes_the_files_that_it_names_without_a_warning(script, capsys, caplog):
    runpy.run_path(str(script), run_name="__main__")
    named = re.findall(r'(?<!/ )"([\w-]+\.[a-z]{3,6})"', script.read_text(encoding="utf-8"))
    assert {path.name for path in Path().iterdir() if path.stat().st_size} == set(named)
    assert capsys.readouterr().out
    assert not caplog.messages
    assert f"(examples/{script.name})" in MANUAL


def test_the_manual_has_every_public_name():
    methods = [name for name in vars(lumberviz.Project) if not name.startswith("_")]
    assert [n for n in [*lumberviz.__all__, *methods] if not re.search(rf"`{n}\b", MANUAL)] == []


def test_the_public_names_load_neither_qt_nor_matplotlib():
    script = "from lumberviz import *; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=DOCS.parent, text=True)
    assert "lumberviz.api.exporting" in loaded.split()
    assert not {"PySide6", "matplotlib"} & set(loaded.split())
