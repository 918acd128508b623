"""Reading within the size limit, and writing all or nothing."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lumberviz.model import limits
from lumberviz.model.errors import InputError

FilePath = str | os.PathLike[str]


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


def check_folder(path: FilePath) -> None:
    """Refuse a file that could not be written for want of its folder."""
    if Path(path).is_dir():
        raise InputError("this is a folder, not a file", file=os.fspath(path))
    if not Path(path).parent.is_dir():
        raise InputError(f'there is no folder "{Path(path).parent}"', file=os.fspath(path))


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream that becomes the file only once it is complete and on the disk."""
    check_folder(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:80]}.{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe must not be replaced by a file.
            with target.open("wb") as stream:
                yield stream
            return
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        cause = f"the file could not be written: {_reason(error)}"
        raise InputError(cause, file=os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write a whole file or none of it."""
    with replacing(path) as stream:
        stream.write(data)


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
