import os
import subprocess
import sys

import pytest

from lumberviz.files.disk import write_bytes
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.errors import InputError

# A limit on the size of files fails a write as a full disk does, in the temporary folder too.
FILLING = """
import gc, resource, sys
from lumberviz import InputError, solve
from lumberviz.figures.result_files import EXTENSIONS, export
from lumberviz.figures.scene.style import Style
import lumberviz.figures.scene.rendering
from tests.cases import example
plan = solve(*example("mill"))
for room, kinds in [(0, ["xlsx"]), (100, EXTENSIONS), (5000, ["xlsx"])]:
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    for kind in kinds:
        try:
            export(f"{sys.argv[1]}/a.{kind}", plan, Style(), dpi=30)
            sys.exit(f"{kind} was written")
        except InputError as error:
            print(error)
        gc.collect()
"""


def test_a_full_disk_gives_one_message_and_leaves_the_old_file_alone(tmp_path, pytestconfig):
    pytest.importorskip("resource")
    (tmp_path / "a.xlsx").write_text("old")
    done = subprocess.run(
        [sys.executable, "-B", "-c", FILLING, tmp_path],
        cwd=pytestconfig.rootpath,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    first, *others = (line.split("could not be written: ")[1] for line in done.stdout.splitlines())
    assert first == "the temporary folder is full or cannot be written"
    assert set(others) == {"file too large"}
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.xlsx", "old")]


@pytest.mark.parametrize("name", ["a.csv", "link.xlsx"])
def test_a_read_only_file_is_never_replaced(tmp_path, name):
    (file := tmp_path / "a.csv").write_text("old")
    file.chmod(0o444)
    (tmp_path / "link.xlsx").symlink_to(file)
    with pytest.raises(InputError, match="read-only"):
        write_tables(tmp_path / name, {"A": [["new"]]})
    assert file.read_text() == "old"


def test_a_name_that_is_too_long_is_refused(tmp_path):
    with pytest.raises(InputError, match="could not be written"):
        write_bytes(tmp_path / ("a" * 300), b"new")


def test_only_dead_drafts_of_the_same_file_are_cleared(tmp_path):
    dead, other, live = ".a[1].0123abcd.part", ".b.0123abcd.part", ".a[1].4567abcd.part"
    for name in (dead, other, live):
        (tmp_path / name).touch()
    for name in (dead, other):
        os.utime(tmp_path / name, (0, 0))
    write_bytes(tmp_path / "a[1]", b"new")
    assert set(os.listdir(tmp_path)) == {"a[1]", other, live}
