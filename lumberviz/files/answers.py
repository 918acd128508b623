"""A folder of students' answers."""

import os
from collections.abc import Iterator
from pathlib import Path

from lumberviz.files.disk import FilePath, read_bytes
from lumberviz.files.projects import parse_project
from lumberviz.model.errors import InputError
from lumberviz.model.scores import HandedIn

MOST_FILES = 1_000


def files_in(folder: FilePath) -> list[Path]:
    """The files of a folder and of the folders in it, but for hidden ones.

    A folder that cannot be read stands in for its files.
    """
    name, seen = os.fspath(folder), 0
    found: list[Path] = []
    if not os.path.isdir(folder):
        raise InputError("there is no such folder", file=name)
    walk = os.walk(folder, onerror=lambda error: found.append(Path(error.filename)))
    for place, folders, files in walk:
        folders[:] = [own for own in folders if not own.startswith(".") and own != "__MACOSX"]
        found.extend(Path(place, own) for own in files if not own.startswith("."))
        seen += len(folders)
        if max(seen, len(found)) > MOST_FILES:
            cause = f"the folder is above the limit of {MOST_FILES:,} files or folders"
            raise InputError(cause, file=name)
    if not found:
        raise InputError("the folder has no files", file=name)
    return sorted(found, key=lambda path: str(path).casefold())


def read_answers(folder: FilePath, paths: list[Path]) -> Iterator[HandedIn]:
    """Each of a folder's files as a project, or with the reason why it is none."""
    for path in paths:
        file = path.relative_to(folder).as_posix().encode(errors="replace").decode()
        try:
            # Reading a pipe would never end.
            if not os.path.isfile(path):
                raise InputError("this is not a file that can be opened")
            yield HandedIn(file, parse_project(read_bytes(path), file))
        except InputError as error:
            yield HandedIn(file, None, error.cause + f", in row {error.row}" * bool(error.row))
