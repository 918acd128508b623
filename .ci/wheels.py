"""Checks that what pip would install is all wheels, on each system and Python that we claim.

Each is resolved twice. The first time allows source, as pip does, and so finds the versions that a
user gets. The second allows only wheels of those versions.
"""

import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"
SYSTEMS = {
    "Windows": "x86_64-pc-windows-msvc",
    "Intel Mac": "x86_64-apple-darwin",
    "Apple Mac": "aarch64-apple-darwin",
    "Linux": "x86_64-manylinux_2_28",
}
LAST_PYTHON = {"Intel Mac": 13}


def claimed() -> list[tuple[str, int]]:
    """Each system with each minor version of Python 3."""
    classifiers = tomllib.loads(PROJECT.read_text())["project"]["classifiers"]
    minors = [int(line.rpartition(".")[2]) for line in classifiers if "Python :: 3." in line]
    return [(s, minor) for s in SYSTEMS for minor in minors if minor <= LAST_PYTHON.get(s, minor)]


def fault(system: str, minor: int) -> str:
    """Why this one would need a compiler, or nothing."""
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-annotate"]
    resolve += ["--python", sys.executable, "--python-version", f"3.{minor}"]
    resolve += ["--python-platform", SYSTEMS[system]]
    pins = ""
    for more in ([str(PROJECT)], ["-", "--only-binary", ":all:"]):
        done = subprocess.run(resolve + more, input=pins, capture_output=True, text=True)
        pins = done.stdout
        if done.returncode or "numba==" not in pins:
            return f"{system}, Python 3.{minor}:\n{done.stderr}"
    return ""


if __name__ == "__main__":
    cases = claimed()
    with ThreadPoolExecutor(2) as pool:
        faults = [text for text in pool.map(lambda case: fault(*case), cases) if text]
    print(
        *faults, f"{len(cases) - len(faults)} of {len(cases)} installs need only wheels.", sep="\n"
    )
    sys.exit(bool(faults) or not cases)
