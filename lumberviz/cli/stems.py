"""Stems as the options give them: a single log, a species, a pith and marks."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lumberviz.files.tables.panels import read_outline
from lumberviz.model.errors import InputError
from lumberviz.model.marks import BadFace, Check, Mark
from lumberviz.model.remarks import remark
from lumberviz.model.species import listed
from lumberviz.model.stem import Stem, log_stem, outline_stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import parse_length, parse_number


def log_of(options: Namespace, columns: Mapping[str, str]) -> Stem:
    """The log of some diameters, or of an outline."""
    length = parse_length(options.length, field="--length")
    if options.outline is None:
        if options.diameter is None:
            raise InputError("a log needs --diameter or --outline; see lumberviz log --help")
        top = parse_length(options.diameter, field="--diameter")
        butt = parse_length(options.butt, field="--butt") if options.butt else top
        return log_stem(top, butt, length)
    if options.diameter or options.butt:
        raise InputError("--outline is the section all along, so leave out --diameter and --butt")
    corners = read_outline(options.outline, columns)
    try:
        return outline_stem(corners, length)
    except InputError as error:
        raise error if error.field == "length" else error.at(options.outline) from None


def trees_with(trees: Sequence[Tree], options: Namespace) -> tuple[Tree, ...]:
    """`trees`, with what the options say of them."""
    stems, given = [tree.stem for tree in trees if tree.stem], _end_of(options)
    for name, flag in (("pith", "--pith"), ("marks", "--check or --bad-face")):
        if name in given and any(getattr(stem, name) for stem in stems):
            remark("unused", f"{flag} replaces the project's own {name}")
    if (species := options.species) is not None:
        given["species"] = species
        own = dict.fromkeys(stem.species for stem in stems if stem.species)
        if others := [name for name in own if name.casefold() != species.casefold()]:
            remark("unused", f"--species replaces the stems' own: {listed(others)}")
    return tuple(
        replace(t, stem=replace(t.stem, **given)) if t.stem and given else t for t in trees
    )


def _end_of(options: Namespace) -> dict[str, Any]:
    if not hasattr(options, "pith"):
        return {}
    marks: list[Mark] = []
    for text in options.check:
        x, y, x2, y2 = _lengths(text, "--check", "0,0,80,25")
        marks.append(Check((x, y), (x2, y2)))
    for text in options.bad_face:
        if text.count(",") > 1:
            raise InputError(f'--bad-face "{text}" is not a direction and a width, such as 45,90')
        parts = (part.strip().removesuffix("°") for part in text.split(","))
        marks.append(BadFace(*(parse_number(part, "--bad-face") for part in parts)))
    given = {} if options.pith is None else {"pith": _lengths(options.pith, "--pith", "-20,5")}
    return {**given, "marks": marks} if marks else given


def _lengths(text: str, flag: str, example: str) -> list[float]:
    parts, count = text.split(","), example.count(",") + 1
    if len(parts) != count:
        raise InputError(f'{flag} "{text}" is not {count} lengths, such as {flag}={example}')
    return [parse_length(part, field=flag) for part in parts]
