"""Compiled kernels on disk. The store may be slow to fill, but it never fails and is never stale.

numba's own cache watches only a kernel's own file, though the machine code also holds the kernels
that it calls and the constants that it names. It also trusts what it reads, and raises what it
cannot write.

Here each edition of the kernels' sources has a folder. Each file in it starts with a seal: a
digest of the rest of the file, and of all that was compiled into it. A file whose seal is wrong,
for whatever reason, is compiled again.
"""

from __future__ import annotations

import hashlib
import os
import pickle
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
import platformdirs
from numba.core import serialize, types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

EDITIONS_KEPT = 8
_KERNELS = Path(__file__).parent
_HAS_KERNELS = re.compile(rb"^\s*(@(\w+\.)*(inner_)?kernel\b|(from|import) numba\b)", re.MULTILINE)
_SEAL_BYTES = 32
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def _edition() -> str:
    """A name for this folder's sources, the solver's other kernels, and what compiles them."""
    sources = []
    for path in sorted(_KERNELS.parent.rglob("*.py")):
        with suppress(OSError):
            text = path.read_bytes()
            if _KERNELS in path.parents or _HAS_KERNELS.search(text):
                sources.append(hashlib.sha256(text).digest())
    settings = {name: value for name, value in os.environ.items() if name.startswith("NUMBA_")}
    settings.pop("NUMBA_CACHE_DIR", None)
    versions = [sys.modules[name].__version__ for name in ("numba", "llvmlite", "numpy")]
    return _digest(sources, sorted(settings.items()), versions, sys.version)


def _homes() -> list[Path]:
    """Where editions may be kept, the best place first."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen).absolute() / "lumberviz"]
    homes = [_KERNELS / "__pycache__"]
    with suppress(OSError, RuntimeError, KeyError):
        homes.insert(0, platformdirs.user_cache_path("lumberviz", appauthor=False))
    # A user who has no home folder gets a path that starts with a literal ~.
    return [home for home in homes if home.is_absolute()]


_EDITION = _edition()
_FOLDERS = [home / f"kernels-{_EDITION}" for home in _homes()]


class Store(NullCache):
    """The cache of one kernel, with a file for each signature and kind of processor."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The compiled kernel, or None if it has to be compiled."""
        target_context.refresh()
        for folder in _FOLDERS:
            # Whatever goes wrong here, compiling gives the right answer.
            with suppress(Exception):
                data = (folder / self._name(sig, target_context)).read_bytes()
                seal, body = data[:_SEAL_BYTES], data[_SEAL_BYTES:]
                if seal == self._seal(sig, body):
                    with suppress(OSError):
                        os.utime(folder)
                    return CompileResult._rebuild(target_context, *pickle.loads(body))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        """Keep the compiled kernel in the first folder that takes it, if any does."""
        if cres.library.has_dynamic_globals:  # It holds addresses that only this process has.
            return
        with suppress(Exception):
            body = serialize.dumps(cres._reduce())
            name, data = self._name(sig, cres.target_context), self._seal(sig, body) + body
            for folder in _FOLDERS:
                if _written(folder / name, data):
                    break

    def _name(self, sig: Any, context: Any) -> str:
        own = self._function
        variant = _digest(own.__module__, str(sig), context.codegen().magic_tuple())
        return f"{own.__name__}-{variant}"

    def _seal(self, sig: Any, body: bytes) -> bytes:
        made_of = _digest(*_ingredients((self._function, sig), set()))
        return hashlib.sha256(made_of.encode() + body).digest()


def _written(file: Path, data: bytes) -> bool:
    try:
        if not file.parent.is_dir():
            file.parent.mkdir(parents=True, exist_ok=True)
            _drop_old_editions(file.parent.parent)
        # Unlinked first, so that a process that is reading the old file can finish.
        file.unlink(missing_ok=True)
        file.write_bytes(data)
    except OSError:
        with suppress(OSError):
            file.unlink()
        return False
    return True


def _drop_old_editions(home: Path) -> None:
    with suppress(OSError):
        editions = sorted(home.glob("kernels-" + "[0-9a-f]" * 24), key=os.path.getmtime)
        for folder in editions[:-EDITIONS_KEPT]:
            shutil.rmtree(folder, ignore_errors=True)


def _ingredients(value: Any, seen: set[object], names: tuple[str, ...] = ()) -> Iterator[object]:
    """What numba freezes into machine code when it meets `value`, whichever file that is from.

    `names` are those that the code at hand uses, and so may look up in a module.
    """
    value = getattr(value, "py_func", value) if callable(value) else value
    if isinstance(value, FunctionType):
        yield value.__qualname__
        if value not in seen and value.__module__.partition(".")[0] not in _LIBRARIES:
            seen.add(value)
            names = tuple(_names(value.__code__))
            named = [value.__globals__[name] for name in names if name in value.__globals__]
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            parts = (value.__code__, value.__defaults__, *named, *cells)
            yield from _ingredients(parts, seen, names)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        yield from _ingredients(value.co_consts, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if (value, names) not in seen and value.__name__.partition(".")[0] not in _LIBRARIES:
            seen.add((value, names))
            yield from _ingredients(tuple(map(vars(value).get, names)), seen, names)
    elif isinstance(value, tuple | types.BaseTuple):
        yield len(value), getattr(value, "_fields", None), getattr(value, "fields", None)
        for part in value if isinstance(value, tuple) else getattr(value, "types", ()):
            yield from _ingredients(part, seen, names)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, type):
        members = list(value) if issubclass(value, Enum) else None
        yield value.__name__, members, getattr(value, "_fields", None)
        yield getattr(value, "_field_defaults", None)
    elif isinstance(value, int | float | complex | str | bytes | Enum | np.generic | np.dtype):
        yield value
    else:
        yield str(value) if isinstance(value, types.Type) else type(value).__name__


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
