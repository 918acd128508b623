"""Zipped harvester files, such as StanForD 2010's `.hprz`."""

import io
import zipfile
import zlib

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark

EXTENSIONS = (".hpr", ".stm", ".ktr", ".pri")
MOST_FILES = 1_000
# Only these can be unpacked a piece at a time, and so be stopped at the size that they declare.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    RuntimeError,
)


def unpacked(data: bytes, file: str) -> list[bytes] | None:
    """The harvester files in an archive. None for any other file, such as a workbook."""
    if not data.startswith(b"PK"):
        return None
    named = file.lower().endswith(".hprz")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [
                entry
                for entry in archive.infolist()
                if not entry.filename.endswith("/") and not entry.filename.startswith("__MACOSX/")
            ]
            if not named and any(entry.filename.startswith("xl/") for entry in entries):
                return None
            wanted = [entry for entry in entries if entry.filename.lower().endswith(EXTENSIONS)]
            if not wanted and not named:
                return None
            named = True
            wanted = wanted or (entries if len(entries) == 1 else [])
            _check(wanted, file)
            _name(wanted, entries, file)
            return [_read(archive, entry) for entry in wanted]
    except InputError:
        raise
    except _DAMAGE:
        if not named:
            return None
        raise InputError("the archive is damaged or cut short", file=file) from None


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def _check(entries: list[zipfile.ZipInfo], file: str) -> None:
    if not entries:
        cause = "the archive holds no .hpr file"
    elif len(entries) > MOST_FILES:
        cause = f"the archive holds more than the limit of {MOST_FILES:,} harvester files"
    elif sum(entry.file_size for entry in entries) > limits.FILE_BYTES:
        cause = f"the archive unpacks to more than the limit of {limits.FILE_BYTES // 10**6} MB"
    elif any(entry.flag_bits & 1 for entry in entries):
        cause = "the archive needs a password; unpack it first"
    elif any(entry.compress_type not in _METHODS for entry in entries):
        cause = "the archive is packed by an unusual method; unpack it first"
    else:
        return
    raise InputError(cause, file=file)


def _name(wanted: list[zipfile.ZipInfo], entries: list[zipfile.ZipInfo], file: str) -> None:
    def listed(some: list[zipfile.ZipInfo]) -> str:
        names = ", ".join(f'"{entry.filename[:80]}"' for entry in some[:10])
        return names + (f" and {len(some) - 10:,} more" if some[10:] else "")

    remark("understood", f"the stems are those of {listed(wanted)} in the archive", file)
    read = set(wanted)
    if rest := [entry for entry in entries if entry not in read]:
        remark("unused", f"not read from the archive: {listed(rest)}", file)
