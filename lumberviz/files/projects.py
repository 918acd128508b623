"""The `.lumber` file: a whole project as JSON. docs/formats.md describes it."""

import json
import os
from collections.abc import Callable, Iterable
from dataclasses import MISSING, asdict, fields
from typing import Any, TypeVar

from lumberviz.files.disk import FilePath, read_bytes, write_bytes
from lumberviz.files.log_ends import END_KEYS, end_data, end_fields
from lumberviz.files.mills import mill_data, mill_from
from lumberviz.files.versioned import starts_as_json, versioned_json
from lumberviz.model import limits
from lumberviz.model.book import BookRange
from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Blank, Panel
from lumberviz.model.pattern import Layer, OwnPattern, Strip
from lumberviz.model.pins import BoardPin, LogPin, Pins
from lumberviz.model.products import Product, price_list
from lumberviz.model.project import Project, Tree
from lumberviz.model.rules import LIMITS, RULES, Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import Units

# Version 2 only adds keys that have defaults, so version 1 is read as it stands.
VERSION = 2
EXTENSION = ".lumber"
_STEM_COLUMNS = ("heights", "diameters", "diameters2", "xs", "ys", "culls")
_STRIP_LISTS = ("boards", "layers")
_Value = TypeVar("_Value")


def save_project(project: Project, path: FilePath) -> None:
    """Write a project. The old file stays whole until the new one is."""
    write_bytes(path, project_text(project).encode("utf-8", "backslashreplace"))


def project_text(project: Project) -> str:
    """A project as JSON with a line for each product and each of a stem's columns."""
    data = {
        "lumberviz": VERSION,
        "note": project.note,
        "units": asdict(project.units),
        "rules": _rules_data(project.rules),
        "products": [_unusual(product) for product in project.products],
        "current": project.current,
        "trees": [_tree_data(tree) for tree in project.trees],
    }
    if project.rules.mill:
        data["mill"] = mill_data(project.rules.mill)
    if project.book:
        data["book"] = _unusual(project.book)
    if project.log_price:
        data["log_price"] = asdict(project.log_price)
    if project.panel:
        data["panel"] = {**asdict(project.panel), "pieces": list(map(asdict, project.panel.pieces))}
    if project.patterns:
        data["patterns"] = list(map(_pattern_data, project.patterns))
    return _spread(data, "") + "\n"


def _rules_data(rules: Rules) -> dict[str, Any]:
    off = set(LIMITS) - rules.changed().keys()
    return {name: getattr(rules, name) for name in RULES if name not in off}


def _unusual(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that are not at their defaults."""
    pairs = ((item, getattr(value, item.name)) for item in fields(value))
    return {item.name: own for item, own in pairs if own != item.default}


def _tree_data(tree: Tree) -> dict[str, Any]:
    logs = [
        {**log._asdict(), "boards": [b._asdict() for b in log.boards]} for log in tree.pins.logs
    ]
    data = {
        "note": tree.note,
        "species": tree.stem and tree.stem.species,
        "bark": tree.bark,
        **{column: tree.stem and getattr(tree.stem, column) for column in _STEM_COLUMNS},
        **(end_data(tree.stem) if tree.stem else {}),
        "pins": {**_unusual(tree.pins), "logs": logs} if tree.pins else None,
    }
    bought = {key: value for key, value in _unusual(tree).items() if key in ("count", "cost")}
    return {"name": tree.name, **bought, **{key: value for key, value in data.items() if value}}


def _pattern_data(pattern: OwnPattern) -> dict[str, Any]:
    def strip_data(strip: Strip) -> dict[str, Any]:
        own = {k: v for k, v in strip._asdict().items() if v != Strip._field_defaults.get(k)}
        lists = {key: [part._asdict() for part in own[key]] for key in _STRIP_LISTS if key in own}
        return own | lists

    strips = list(map(strip_data, pattern.strips))
    return {"name": pattern.name, "offset": pattern.offset, "strips": strips}


def _spread(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and (
        len(indent) < 4 or value.keys() & {"heights", "pieces", "strips"}
    ):
        lines = [f"{inner}{json.dumps(key)}: {_spread(part, inner)}" for key, part in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _spread(part, inner) for part in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)


def is_project(file: str, data: bytes) -> bool:
    """Whether a file is meant as a project, by its name or by its content."""
    return starts_as_json(data) or file.lower().endswith(EXTENSION)


def read_project(path: FilePath) -> Project:
    """The project in a file, whole or not at all."""
    name = os.fspath(path)
    return parse_project(read_bytes(path), name)


def parse_project(raw: bytes, file: str) -> Project:
    """The project in the bytes of a file."""
    data = versioned_json(raw, file, "project", "lumberviz", VERSION)
    try:
        return _project(data)
    except InputError as error:
        raise error.at(file) from None


def _part(place: str, read: Callable[[Any], _Value], data: Any) -> _Value:
    """Read one part of a project, and name it in any error."""
    try:
        return read(data)
    except InputError as error:
        point = "" if error.index is None else f", point {error.index + 1}"
        raise InputError(f"{place}{point}: {error.cause}") from None
    except (TypeError, ValueError, AttributeError, KeyError, RecursionError):
        raise InputError(f"{place}: this is not in the form that a project has") from None


def _parts(noun: str, read: Callable[[Any], _Value], data: Any) -> tuple[_Value, ...]:
    if not isinstance(data, list):
        raise InputError(f"the list of {noun}s is missing")
    return tuple(_part(f"{noun} {number}", read, part) for number, part in enumerate(data, 1))


def _known(data: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    if unknown := data.keys() - set(keys):
        raise InputError(f'"{min(unknown)}" is not something that a project holds')
    return data


def _typed(data: dict[str, Any], key: str, default: _Value) -> _Value:
    value = data.get(key, default)
    if type(value) is not type(default):
        kind = {str: "text", bool: "true or false", int: "a whole number"}[type(default)]
        raise InputError(f"{key} must be {kind}")
    return value


def _built(kind: Callable[..., _Value]) -> Callable[[Any], _Value]:
    """A reader for a dataclass whose fields are the keys."""
    own = fields(kind)  # type: ignore[arg-type]

    def read(data: dict[str, Any]) -> _Value:
        for item in own:
            if item.default is MISSING and item.name not in data:
                raise InputError(f"{item.name} is missing")
            if getattr(item.type, "__name__", item.type) in ("str", "bool", "int"):
                _typed(data, item.name, "" if item.default is MISSING else item.default)
        return kind(**_known(data, (item.name for item in own)))

    return read


def _project(data: dict[str, Any]) -> Project:
    _known(data, ("lumberviz", "mill", *(item.name for item in fields(Project))))
    trees, current = _parts("tree", _tree, data.get("trees")), _typed(data, "current", 0)
    if not 0 <= current < len(trees):
        raise InputError(f"the current tree is number {current + 1} of {len(trees)}")
    mill = _part("mill", mill_from, data["mill"]) if "mill" in data else None
    return Project(
        trees,
        price_list(_parts("product", _built(Product), data.get("products"))),
        _part(
            "rules", lambda rules: Rules(mill=mill, **_known(rules, RULES)), data.get("rules", {})
        ),
        _part("units", _built(Units), data.get("units", {})),
        current,
        _typed(data, "note", ""),
        _part("book", _built(BookRange), data["book"]) if "book" in data else None,
        _part("panel", _panel, data["panel"]) if "panel" in data else None,
        _parts("pattern", _pattern, data.get("patterns", [])),
        log_price=_part("log price", _built(LogPrice), data["log_price"])
        if "log_price" in data
        else None,
    )


def _panel(data: dict[str, Any]) -> Panel:
    return _built(Panel)({**data, "pieces": _parts("piece", _built(Blank), data.get("pieces"))})


def _tree(data: dict[str, Any]) -> Tree:
    _known(
        data,
        ("name", "note", "species", "count", "cost", "bark", "pins", *_STEM_COLUMNS, *END_KEYS),
    )
    name, note = _typed(data, "name", ""), _typed(data, "note", "")
    columns = {column: data[column] for column in _STEM_COLUMNS if column in data}
    columns |= end_fields(data)
    species = _typed(data, "species", "")
    stem = Stem(**columns, name=name, species=species) if columns or not note else None
    bark = None
    if "bark" in data:
        thickness, share = data["bark"]
        bark = RULES["bark"].checked("bark", thickness), RULES["bark_share"].checked("bark", share)
    pins = _known(data.get("pins", {}), ("cuts", "uncut", "logs"))
    logs = tuple(map(_log_pin, pins.get("logs", ())))
    count, cost = _typed(data, "count", 1), data.get("cost")
    return Tree(name, stem, note, bark, Pins(**{**pins, "logs": logs}), count, cost)


def _pattern(data: dict[str, Any]) -> OwnPattern:
    return _built(OwnPattern)({**data, "strips": _parts("strip", _strip, data.get("strips"))})


def _strip(data: dict[str, Any]) -> Strip:
    for switch in ("edged", "cant"):
        _typed(data, switch, False)
    boards = _parts("board", _board_pin, data.get("boards", []))
    layers = _parts("layer", lambda layer: Layer(**layer), data.get("layers", []))
    return Strip(**{**_known(data, Strip._fields), "boards": boards, "layers": layers})


def _board_pin(data: dict[str, Any]) -> BoardPin:
    _typed(data, "product", "")
    return BoardPin(**data)


def _log_pin(data: dict[str, Any]) -> LogPin:
    pin = LogPin(**{**data, "boards": tuple(map(_board_pin, data["boards"]))})
    if limits.number(pin.end, "end") <= limits.number(pin.start, "start"):
        raise InputError("a pinned log must end above its start")
    return pin
