"""The `.mill` file, and the folder of them in which a user's own mills are kept."""

import json
import os
import re
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from lumberviz.files.disk import FilePath, read_bytes, write_bytes
from lumberviz.files.versioned import versioned_json
from lumberviz.model.errors import InputError
from lumberviz.model.mills import ANY_MILL, BUILT_IN, mill_name, mill_of, name_key
from lumberviz.model.rules import MILL_RULES, RULES, Mill, Rules

EXTENSION = ".mill"
VERSION = 1
_KEY = "lumberviz_mill"
_MOST_BYTES = 20_000
_MOST_MILLS = 200
_QUOTED = 200


def mill_data(mill: Mill) -> dict[str, Any]:
    """A mill as plain data."""
    return {"name": mill.name, **{name: getattr(mill.rules, name) for name in MILL_RULES}}


def mill_from(data: dict[str, Any]) -> Mill:
    """The mill in plain data. A length is millimetres, or text with a unit."""
    if unknown := data.keys() - {"name", *MILL_RULES}:
        raise InputError(f"{json.dumps(min(unknown)[:40])} is not something that a mill has")
    values = {name: data[name] for name in MILL_RULES if name in data}
    for name, value in values.items():
        if isinstance(value, list | dict) or not str(value)[:_QUOTED].isprintable():
            raise InputError(f"{name} must be one number or a few words")
        if isinstance(value, str):
            if len(value) > _QUOTED:
                raise InputError(f"{name} is above the limit of {_QUOTED} letters")
            values[name] = RULES[name].parse(name, value)
    return mill_of(data.get("name", ""), Rules(**values))


def is_mill(file: FilePath) -> bool:
    """Whether a file is meant as a mill."""
    return os.fspath(file).lower().endswith(EXTENSION)


def read_mill(path: FilePath) -> Mill:
    """The mill in a file."""
    file, raw = os.fspath(path), read_bytes(path)
    if len(raw) > _MOST_BYTES:
        raise InputError(f"the file is above a mill's limit of {_MOST_BYTES // 1000} kB", file=file)
    data = versioned_json(raw, file, "mill", _KEY, VERSION)
    try:
        return mill_from({key: value for key, value in data.items() if key != _KEY})
    except InputError as error:
        raise error.at(file) from None


def write_mill(mill: Mill, path: FilePath) -> None:
    """Write a mill as a file."""
    text = json.dumps({_KEY: VERSION, **mill_data(mill)}, indent=2, ensure_ascii=False)
    write_bytes(path, f"{text}\n".encode())


def folder() -> Path:
    """Where the user's own mills are."""
    return platformdirs.user_config_path("lumberviz", appauthor=False) / "mills"


class Saved(NamedTuple):
    """The user's own mills by their files, and why any other file there is left out."""

    mills: dict[Path, Mill]
    faults: list[str]

    def file_of(self, name: str) -> Path | None:
        """The file of the mill that has this name."""
        key = name_key(name)
        return next((path for path, mill in self.mills.items() if name_key(mill.name) == key), None)

    def own(self, name: str) -> Path:
        """The same, where there has to be one."""
        if path := self.file_of(name):
            return path
        _refuse_built_in(name)
        raise InputError(f'you have no mill "{name}"')


def saved_mills() -> Saved:
    """What the folder holds now, in the order of the names."""
    saved = Saved({}, [])
    try:
        paths = sorted(path for path in folder().iterdir() if is_mill(path) and path.is_file())
    except (FileNotFoundError, NotADirectoryError):
        return saved
    except OSError as error:
        return Saved({}, [f"{folder()}: the folder cannot be read: {error.strerror}"])
    if len(paths) > _MOST_MILLS:
        saved.faults.append(f"{folder()}: only the first {_MOST_MILLS} mills are read")
    for path in paths[:_MOST_MILLS]:
        try:
            mill = read_mill(path)
            _refuse_taken(mill.name, saved)
            saved.mills[path] = mill
        except InputError as error:
            saved.faults.append(str(error.at(str(path))))
    return Saved(dict(sorted(saved.mills.items(), key=lambda x: name_key(x[1].name))), saved.faults)


def find_mill(wanted: FilePath) -> Mill | None:
    """The mill of a name, or else the one in a file. None is any mill."""
    name = os.fspath(wanted)
    if name_key(name) in ("any", name_key(ANY_MILL)):
        return None
    saved = saved_mills()
    known = [*BUILT_IN, *saved.mills.values()]
    for mill in known:
        if name_key(mill.name) == name_key(name) and isinstance(wanted, str):
            return mill
    if is_mill(name) or os.path.exists(name) or not isinstance(wanted, str):
        return read_mill(name)
    names = ", ".join(f'"{own}"' for own in (ANY_MILL, *(mill.name for mill in known)))
    damaged = f". A saved one could not be read: {saved.faults[0]}" if saved.faults else ""
    raise InputError(f'there is no mill or file "{name}"; the mills are {names}{damaged}')


def _refuse_built_in(name: str) -> None:
    for own in ("Any", ANY_MILL, *(mill.name for mill in BUILT_IN)):
        if name_key(own) == name_key(name):
            raise InputError(f'"{own}" is built in and stays as it is; use a name of your own')


def _refuse_taken(name: str, saved: Saved) -> None:
    _refuse_built_in(name)
    if saved.file_of(name):
        raise InputError(f'you have a mill called "{name}" already')


def save_mill(mill: Mill, replace: bool = True) -> None:
    """Keep a mill, and if `replace`, in place of the user's own of that name."""
    saved = saved_mills()
    path = saved.file_of(mill.name) if replace else None
    if path is None:
        _refuse_taken(mill.name, saved)
        if len(saved.mills) >= _MOST_MILLS:
            raise InputError(f"you have {_MOST_MILLS} mills, which is the limit; delete one first")
        try:
            folder().mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"the folder could not be made: {error.strerror}"
            raise InputError(cause, file=str(folder())) from None
        # The number also keeps a name such as "con" from being a device on Windows.
        stem = re.sub(r"\W+", "-", mill.name.lower()).strip("-") or "mill"
        paths = (folder() / f"{stem}-{number}{EXTENSION}" for number in count(1))
        path = next(path for path in paths if not os.path.lexists(path))
    write_mill(mill, path)


def rename_mill(old: str, new: str) -> Mill:
    """Give one of the user's own mills another name."""
    saved, new = saved_mills(), mill_name(new)
    path = saved.own(old)
    if saved.file_of(new) != path:
        _refuse_taken(new, saved)
    mill = saved.mills[path]._replace(name=new)
    write_mill(mill, path)
    return mill


def delete_mill(name: str) -> None:
    """Delete one of the user's own mills."""
    path = saved_mills().own(name)
    try:
        path.unlink()
    except OSError as error:
        cause = f"the file could not be deleted: {error.strerror}"
        raise InputError(cause, file=str(path)) from None
