"""A pattern as text: `25, 25, 150(25, 3*50, 25), 25, 25`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.pattern import (
    UNNAMED,
    Layer,
    OwnPattern,
    Strip,
    refuse_too_many_pieces,
)
from lumberviz.model.patterns.sawlines import SawLines
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units, decimal, exact, parse_length, plain_text

EXAMPLE = "25, 150(25, 3*50, 25), 25"
_OUTER_COMMA = re.compile(r",(?![^()]*\))")
_PIECE = re.compile(r"([^()]*)(?:\(([^()]*)\) ?)?")
_SHOWN = 40


def parse_pattern(text: str, kerf: float, name: str = UNNAMED, unit: str = "mm") -> OwnPattern:
    """Pieces of these thicknesses, a `kerf` apart and centred. A bare number is in `unit`."""
    if len(text) > limits.PATTERN_TEXT:
        raise InputError(f"the pattern is above the limit of {limits.PATTERN_TEXT:,} characters")
    text = plain_text(text)
    if not text:
        raise InputError(f"the pattern is empty; write thicknesses, such as {EXAMPLE}")
    brackets = re.sub(r"[^()]", "", text)
    if brackets != "()" * (len(brackets) // 2):
        paired = brackets.count("(") == brackets.count(")") and brackets[0] == "("
        raise InputError("a cant cannot hold a cant" if paired else "a bracket lacks its partner")
    pieces: list[tuple[float, list[float]]] = []
    for part in _OUTER_COMMA.split(text):
        if not (match := _PIECE.fullmatch(part)):
            raise InputError(f'"{part.strip()[:_SHOWN]}" lacks a comma after its bracket')
        inside: list[float] = []
        for layer in match[2].split(",") if match[2] is not None else ():
            inside += _thicknesses(layer, unit)
            refuse_too_many_pieces(len(inside))
        pieces += [(size, inside) for size in _thicknesses(match[1], unit)]
        refuse_too_many_pieces(sum(1 + len(layers) for _, layers in pieces))
    across = _centred([size for size, _ in pieces], kerf)
    strips = (
        Strip(x, dx, cant=True, layers=_layers(inside, kerf))
        if inside
        else Strip(x, dx, edged=True)
        for (x, dx), (_, inside) in zip(across, pieces, strict=True)
    )
    return OwnPattern(name, tuple(strips))


def typed_pattern(text: str, rules: Rules, units: Units) -> OwnPattern:
    """A pattern that is named by its text. One that the method rules out on any log is refused."""
    pattern = parse_pattern(text, rules.kerf)
    if faults := SawLines(pattern.strips, rules, units).faults:
        raise InputError(next(iter(faults.values())))
    name, most = pattern_text(pattern, units), limits.PATTERN_NAME
    return replace(pattern, name=name if len(name) <= most else name[: most - 1] + "…")


def _thicknesses(text: str, unit: str) -> list[float]:
    count, times, size = text.strip().rpartition("*")
    if not size.strip():
        raise InputError(f"a thickness is missing; write a pattern such as {EXAMPLE}")
    if times and not re.fullmatch(r"0*[1-9]\d{0,8}", count.strip(), re.ASCII):
        raise InputError(f'"{text.strip()[:_SHOWN]}" is not a count times a thickness, as 3*50 is')
    refuse_too_many_pieces(repeats := int(count or 1))
    thickness = parse_length(size, unit, "thickness")
    return [limits.length(thickness, "thickness", limits.DIAMETER, limits.SMALLEST_SIZE)] * repeats


def _centred(sizes: Sequence[float], kerf: float) -> list[tuple[float, float]]:
    whole = sum(sizes) + kerf * (len(sizes) - 1)
    at, placed = -limits.length(whole, "the pattern's width", limits.DIAMETER) / 2, []
    for size in sizes:
        placed.append((round(at, 7) + 0.0, size))
        at += size + kerf
    return placed


def _layers(sizes: Sequence[float], kerf: float) -> tuple[Layer, ...]:
    """The first is the lowest, as the first flitch is the leftmost."""
    return tuple(Layer(*place) for place in _centred(sizes, kerf))


def pattern_text(pattern: OwnPattern, units: Units) -> str:
    """A pattern's thicknesses. Gaps, the offset, a second face and the edging are not in it."""

    def size(thickness: float) -> str:
        inches = f"{exact(thickness, 'in')}in"
        if units.imperial and abs(parse_length(inches) - thickness) < 1e-6:
            return inches
        return decimal(thickness, 6) + "mm" * units.imperial

    def piece(strip: Strip) -> str:
        layers = sorted({*strip.layers, *((b.y, b.dy) for b in strip.boards)}) if strip.cant else ()
        return size(strip.dx) + (f"({_listed(size(dy) for _, dy in layers)})" if layers else "")

    strips = (strip for strip in pattern.strips if strip.shoulder is None)
    return _listed(map(piece, sorted(strips, key=lambda strip: strip.x)))


def _listed(words: Iterable[str]) -> str:
    runs = ((word, len(list(run))) for word, run in groupby(words))
    return ", ".join(f"{n}*{word}" if n > 2 else ", ".join([word] * n) for word, n in runs)
