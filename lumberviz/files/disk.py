"""Reading within the size limit, and writing all or nothing."""

import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lumberviz.model import limits
from lumberviz.model.errors import InputError

FilePath = str | os.PathLike[str]
# A younger draft may be one that another program is still writing.
_DRAFT_SECONDS = 600


def read_bytes(path: FilePath) -> bytes:
    """A whole file, which is not empty."""
    name, file = os.fspath(path), Path(path)
    too_large = f"the file is above the limit of {limits.FILE_BYTES // 1_000_000} MB"
    try:
        if file.is_dir():
            raise InputError("this is a folder, not a file", file=name)
        if file.stat().st_size > limits.FILE_BYTES:
            raise InputError(too_large, file=name)
        with file.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", file=name) from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {_reason(error)}", file=name) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(too_large, file=name)
    if not data:
        raise InputError("the file is empty", file=name)
    return data


def check_writable(path: FilePath) -> None:
    """Refuse a file that has no folder, or that is read-only."""
    name, file = os.fspath(path), Path(path)
    try:
        if file.is_dir():
            raise InputError("this is a folder, not a file", file=name)
        if not file.parent.is_dir():
            raise InputError(f'there is no folder "{file.parent}"', file=name)
        # A file is replaced by leave of its folder, and the superuser has access to every file.
        if file.exists() and not (file.stat().st_mode & 0o222 and os.access(file, os.W_OK)):
            raise InputError("the file is read-only; choose another name", file=name)
    except OSError as error:
        raise _unwritten(path, error) from None


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream that becomes the file only once it is complete and on the disk."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:80]}.{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe must not be replaced by a file.
            with target.open("wb") as stream:
                yield stream
            return
        _drop_dead_drafts(target)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise _unwritten(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write a whole file or none of it."""
    with replacing(path) as stream:
        stream.write(data)


def _drop_dead_drafts(target: Path) -> None:
    """Remove the drafts of this file that a crash or a power cut left."""
    with suppress(OSError):
        for draft in target.parent.glob(f".{glob.escape(target.name[:80])}.{'[0-9a-f]' * 8}.part"):
            if time.time() - draft.stat().st_mtime > _DRAFT_SECONDS:
                draft.unlink()


def _unwritten(path: FilePath, error: OSError) -> InputError:
    return InputError(f"the file could not be written: {_reason(error)}", file=os.fspath(path))


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
