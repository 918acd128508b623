"""JSON files that say which version of their format they are in."""

import json
from typing import Any

from lumberviz.files.tables.sheets import decode
from lumberviz.model.errors import InputError


def starts_as_json(data: bytes) -> bool:
    """Whether a file begins as a JSON object does, in any encoding."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


def versioned_json(raw: bytes, file: str, noun: str, key: str, newest: int) -> dict[str, Any]:
    """The object in a file of a `noun`, whose `key` holds a version no later than `newest`."""
    if not starts_as_json(raw):
        raise InputError(f"this is not a lumberviz {noun}", file=file)
    try:
        data: dict[str, Any] = json.loads(decode(raw, file), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"the {noun} is damaged or cut short ({error.msg.lower()})"
        raise InputError(cause, file=file, row=error.lineno) from None
    except RecursionError:
        raise InputError(f"the file is nested too deeply to be a {noun}", file=file) from None
    except InputError as error:
        raise error.at(file) from None
    except ValueError:
        raise InputError(f"the {noun} holds a number that is too long", file=file) from None
    version = data.get(key)
    if type(version) is not int or version < 1:
        raise InputError(f"this is not a lumberviz {noun}", file=file)
    if version > newest:
        raise InputError(
            f"the {noun} is in format version {version}, from a newer lumberviz; this one reads "
            f"up to version {newest}, so update lumberviz to open it",
            file=file,
        )
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        keys = [key for key, _ in pairs]
        raise InputError(f'"{next(key for key in data if keys.count(key) > 1)}" is given twice')
    return data
