"""The parts of a project's JSON, each checked and named in any error."""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from lumberviz.model.errors import InputError

_Value = TypeVar("_Value")


def unusual(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that are not at their defaults."""
    pairs = ((item, getattr(value, item.name)) for item in fields(value))
    return {item.name: own for item, own in pairs if own != item.default}


def read_part(place: str, read: Callable[[Any], _Value], data: Any) -> _Value:
    """Read one part of a project, and name it in any error."""
    try:
        return read(data)
    except InputError as error:
        point = "" if error.index is None else f", point {error.index + 1}"
        raise InputError(f"{place}{point}: {error.cause}") from None
    except (TypeError, ValueError, AttributeError, KeyError, RecursionError):
        raise InputError(f"{place}: this is not in the form that a project has") from None


def read_parts(noun: str, read: Callable[[Any], _Value], data: Any) -> tuple[_Value, ...]:
    """Read a list of parts, and number them in any error."""
    if not isinstance(data, list):
        raise InputError(f"the list of {noun}s is missing")
    return tuple(read_part(f"{noun} {number}", read, part) for number, part in enumerate(data, 1))


def known(data: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """`data`, if it has none but these keys."""
    if unknown := data.keys() - set(keys):
        raise InputError(f'"{min(unknown)}" is not something that a project holds')
    return data


def typed(data: dict[str, Any], key: str, default: _Value) -> _Value:
    """The value of a key, which has to be of its default's type."""
    value = data.get(key, default)
    if type(value) is not type(default):
        kind = {str: "text", bool: "true or false", int: "a whole number"}[type(default)]
        raise InputError(f"{key} must be {kind}")
    return value


def built(kind: Callable[..., _Value]) -> Callable[[Any], _Value]:
    """A reader for a dataclass whose fields are the keys."""
    own = fields(kind)  # type: ignore[arg-type]

    def read(data: dict[str, Any]) -> _Value:
        for item in own:
            if item.default is MISSING and item.name not in data:
                raise InputError(f"{item.name} is missing")
            if getattr(item.type, "__name__", item.type) in ("str", "bool", "int"):
                typed(data, item.name, "" if item.default is MISSING else item.default)
        return kind(**known(data, (item.name for item in own)))

    return read
