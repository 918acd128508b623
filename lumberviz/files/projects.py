"""The `.lumber` file: a whole project as JSON. docs/formats.md describes it."""

import json
import os
from dataclasses import asdict, fields
from typing import Any

from lumberviz.files.disk import FilePath, read_bytes, write_bytes
from lumberviz.files.jobs import job_data, job_from
from lumberviz.files.log_ends import END_KEYS, end_data, end_fields
from lumberviz.files.mills import mill_data, mill_from
from lumberviz.files.project_parts import built, known, read_part, read_parts, typed, unusual
from lumberviz.files.versioned import starts_as_json, versioned_json
from lumberviz.model import limits
from lumberviz.model.book import BookRange
from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Answer, Exercise
from lumberviz.model.panel import Blank, Panel
from lumberviz.model.patterns.pattern import Layer, OwnPattern, Strip
from lumberviz.model.pins import BoardPin, LogPin, Pins
from lumberviz.model.products import Product, price_list
from lumberviz.model.project import Project
from lumberviz.model.rules import LIMITS, RULES, Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units

# Version 2 only adds keys that have defaults, so version 1 is read as it stands.
VERSION = 2
EXTENSION = ".lumber"
_STEM_COLUMNS = ("heights", "diameters", "diameters2", "xs", "ys", "culls")
_STRIP_LISTS = ("boards", "layers")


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
        "products": [unusual(product) for product in project.products],
        "current": project.current,
        "trees": [_tree_data(tree) for tree in project.trees],
    }
    if project.rules.mill:
        data["mill"] = mill_data(project.rules.mill)
    if project.book:
        data["book"] = unusual(project.book)
    if project.log_price:
        data["log_price"] = asdict(project.log_price)
    if project.panel:
        data["panel"] = {**asdict(project.panel), "pieces": list(map(asdict, project.panel.pieces))}
    if project.patterns:
        data["patterns"] = list(map(_pattern_data, project.patterns))
    if job := job_data(project.job, project.in_hand):
        data["job"] = job
    if project.exercise:
        data["exercise"] = unusual(project.exercise)
    if answer := project.answer:
        drawn = {"pattern": _pattern_data(answer.pattern)} if answer.pattern else {}
        data["answer"] = unusual(answer) | drawn
    return _spread(data, "") + "\n"


def _rules_data(rules: Rules) -> dict[str, Any]:
    off = set(LIMITS) - rules.changed().keys()
    return {name: getattr(rules, name) for name in RULES if name not in off}


def _tree_data(tree: Tree) -> dict[str, Any]:
    logs = [
        {key: value for key, value in log._asdict().items() if value != ()}
        | {"boards": [b._asdict() for b in log.boards]}
        for log in tree.pins.logs
    ]
    data = {
        "note": tree.note,
        "species": tree.stem and tree.stem.species,
        "bark": tree.bark,
        **{column: tree.stem and getattr(tree.stem, column) for column in _STEM_COLUMNS},
        **(end_data(tree.stem) if tree.stem else {}),
        "pins": {**unusual(tree.pins), "logs": logs} if tree.pins else None,
    }
    bought = {key: value for key, value in unusual(tree).items() if key in ("count", "cost")}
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
        len(indent) < 4 or value.keys() & {"heights", "pieces", "strips", "flitches", "sheets"}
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


def _project(data: dict[str, Any]) -> Project:
    known(data, {"lumberviz", "mill", *(item.name for item in fields(Project))} - {"in_hand"})
    trees, current = read_parts("tree", _tree, data.get("trees")), typed(data, "current", 0)
    if not 0 <= current < len(trees):
        raise InputError(f"the current tree is number {current + 1} of {len(trees)}")
    mill = read_part("mill", mill_from, data["mill"]) if "mill" in data else None
    job, in_hand = read_part("job", job_from, data.get("job", {}))
    return Project(
        trees,
        price_list(read_parts("product", built(Product), data.get("products"))),
        read_part(
            "rules", lambda rules: Rules(mill=mill, **known(rules, RULES)), data.get("rules", {})
        ),
        read_part("units", built(Units), data.get("units", {})),
        current,
        typed(data, "note", ""),
        read_part("book", built(BookRange), data["book"]) if "book" in data else None,
        read_part("panel", _panel, data["panel"]) if "panel" in data else None,
        read_parts("pattern", _pattern, data.get("patterns", [])),
        log_price=read_part("log price", built(LogPrice), data["log_price"])
        if "log_price" in data
        else None,
        job=job,
        in_hand=in_hand,
        exercise=read_part("exercise", built(Exercise), data["exercise"])
        if "exercise" in data
        else None,
        answer=read_part("answer", _answer, data["answer"]) if "answer" in data else None,
    )


def _answer(data: dict[str, Any]) -> Answer:
    drawn = (
        {"pattern": read_part("pattern", _pattern, data["pattern"])} if "pattern" in data else {}
    )
    return built(Answer)({**data, **drawn})


def _panel(data: dict[str, Any]) -> Panel:
    return built(Panel)({**data, "pieces": read_parts("piece", built(Blank), data.get("pieces"))})


def _tree(data: dict[str, Any]) -> Tree:
    known(
        data,
        ("name", "note", "species", "count", "cost", "bark", "pins", *_STEM_COLUMNS, *END_KEYS),
    )
    name, note = typed(data, "name", ""), typed(data, "note", "")
    columns = {column: data[column] for column in _STEM_COLUMNS if column in data}
    columns |= end_fields(data)
    species = typed(data, "species", "")
    stem = Stem(**columns, name=name, species=species) if columns or not note else None
    bark = None
    if "bark" in data:
        thickness, share = data["bark"]
        bark = RULES["bark"].checked("bark", thickness), RULES["bark_share"].checked("bark", share)
    pins = known(data.get("pins", {}), ("cuts", "uncut", "logs"))
    logs = tuple(map(_log_pin, pins.get("logs", ())))
    count, cost = typed(data, "count", 1), data.get("cost")
    return Tree(name, stem, note, bark, Pins(**{**pins, "logs": logs}), count, cost)


def _pattern(data: dict[str, Any]) -> OwnPattern:
    return built(OwnPattern)({**data, "strips": read_parts("strip", _strip, data.get("strips"))})


def _strip(data: dict[str, Any]) -> Strip:
    for switch in ("edged", "cant"):
        typed(data, switch, False)
    boards = read_parts("board", _board_pin, data.get("boards", []))
    layers = read_parts("layer", lambda layer: Layer(**layer), data.get("layers", []))
    return Strip(**{**known(data, Strip._fields), "boards": boards, "layers": layers})


def _board_pin(data: dict[str, Any]) -> BoardPin:
    typed(data, "product", "")
    return BoardPin(**data)


def _log_pin(data: dict[str, Any]) -> LogPin:
    boards = tuple(map(_board_pin, data["boards"]))
    axis = tuple(limits.number(number, "axis") for number in data.get("axis", ()))
    pin = LogPin(**{**data, "boards": boards, "axis": axis})
    if limits.number(pin.end, "end") <= limits.number(pin.start, "start"):
        raise InputError("a pinned log must end above its start")
    return pin
