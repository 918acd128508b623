"""The kernels' cache, tried on a tiny solver that has the real decorators."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lumberviz.solver import kernels
from lumberviz.solver.kernels.storing import EDITIONS_KEPT

SOURCES = {
    "__init__.py": "",
    "sizes.py": "SCALE = 10\n",
    "solver/__init__.py": "",
    "solver/plain.py": "def unused(): return 1\n",
    "solver/layout.py": """
from typing import NamedTuple
EXTRA = 100
class Pair(NamedTuple):
    a: int; b: int
""",
    "solver/kernels/deep/inner.py": """
from lumberviz import sizes
from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.layout import EXTRA
@inner_kernel
def inner(x): return x * sizes.SCALE + EXTRA
""",
    "solver/outer.py": """
from lumberviz.solver.kernels.compiling import kernel
from lumberviz.solver.kernels.deep.inner import inner
@kernel
def outer(pair): return inner(pair.a) + pair.b
""",
}
SCRIPT = """
from lumberviz.solver.kernels.compiling import when_compiling
from lumberviz.solver.layout import Pair
from lumberviz.solver.outer import outer
compiled = []
with when_compiling(lambda: compiled.append(1)):
    print(outer(Pair(a=2, b=3)), len(compiled))
"""


class Tiny:
    def __init__(self, folder):
        self.folder, self.package, self.cache = folder, folder / "lumberviz", folder / "cache"

    def run(self, first="", cache="NUMBA_CACHE_DIR"):
        """The answer, and how many kernels were compiled for it."""
        env = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "PYTHONPATH"))}
        done = subprocess.run(
            [sys.executable, "-B", "-c", first + SCRIPT],
            cwd=self.folder,
            env={**env, "HOME": str(self.cache), cache: str(self.cache)},
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return tuple(map(int, done.stdout.split()))

    def edit(self, name, old, new):
        file = self.package / name
        file.write_text(file.read_text().replace(old, new))

    def files(self):
        return sorted(self.folder.rglob("kernels-*/*"))


@pytest.fixture(scope="module")
def warmed(tmp_path_factory):
    tiny = Tiny(tmp_path_factory.mktemp("tiny"))
    for name, text in SOURCES.items():
        (tiny.package / name).parent.mkdir(parents=True, exist_ok=True)
        (tiny.package / name).write_text(text)
    for name in ("__init__.py", "compiling.py", "storing.py"):
        shutil.copy(Path(kernels.__file__).with_name(name), tiny.package / "solver/kernels")
    assert tiny.run() == (123, 2)
    return tiny


@pytest.fixture
def tiny(warmed, tmp_path):
    return Tiny(shutil.copytree(warmed.folder, tmp_path / "copy"))


def test_an_edit_to_plain_python_compiles_nothing(tiny):
    tiny.edit("solver/plain.py", "1", "2")
    assert tiny.run() == (123, 0)


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("solver/kernels/deep/inner.py", "+ EXTRA", "- EXTRA", (-77, 2)),
        ("solver/outer.py", "+ pair.b", "- pair.b", (117, 2)),
        ("solver/layout.py", "100", "200", (223, 2)),
        ("solver/layout.py", "a: int; b: int", "b: int; a: int", (123, 2)),
        ("sizes.py", "10", "20", (143, 2)),
    ],
)
def test_an_edit_to_anything_that_is_compiled_in_is_noticed(tiny, name, old, new, expected):
    tiny.edit(name, old, new)
    assert tiny.run() == expected


@pytest.mark.parametrize("library", ["numba", "numpy"])
def test_another_version_of_a_library_compiles_everything(tiny, library):
    assert tiny.run(f"import numba, numpy; {library}.__version__ += '.1'") == (123, 2)


def test_files_that_are_cut_short_or_corrupt_are_made_again(tiny):
    (file,) = tiny.files()
    flipped = bytearray(file.read_bytes())
    flipped[1000] ^= 1
    for damaged in (file.read_bytes()[:500], flipped):
        file.write_bytes(damaged)
        assert tiny.run() == (123, 2)
        assert tiny.run() == (123, 0)


def test_kernels_are_kept_with_the_package_or_nowhere_when_folders_cannot_be_written(tiny):
    # A file in a folder's place stops even the superuser.
    shutil.rmtree(tiny.cache)
    tiny.cache.touch()
    assert tiny.run(cache="XDG_CACHE_HOME") == (123, 2)
    assert tiny.run(cache="XDG_CACHE_HOME") == (123, 0)
    shutil.rmtree(own := tiny.package / "solver/kernels/__pycache__")
    own.touch()
    assert tiny.run(cache="XDG_CACHE_HOME") == (123, 2)


def test_a_disk_that_fills_costs_only_time(tiny):
    pytest.importorskip("resource")
    shutil.rmtree(tiny.cache)
    assert tiny.run("import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (900, 900))") == (123, 2)
    assert not tiny.files()


def test_only_the_editions_last_used_are_kept(tiny):
    home = tiny.cache / "lumberviz"
    old = [home / f"kernels-{number:024x}" for number in range(EDITIONS_KEPT + 3)]
    for age, folder in enumerate([*old, home / "kernels-of-another"]):
        folder.mkdir()
        os.utime(folder, (1e9 - age, 1e9 - age))
    tiny.edit("solver/outer.py", "+ pair.b", "- pair.b")
    tiny.run()
    assert [folder for folder in old if folder.exists()] == old[: EDITIONS_KEPT - 2]
    assert (home / "kernels-of-another").exists()
