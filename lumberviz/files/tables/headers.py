"""Which column is which: the fields of each kind of table, and the headers that name them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.sheets import Cell
from lumberviz.model.units import decimal, unit_named


class Field(NamedTuple):
    """A column that a table may have. `names` are its usual headers, the surest first.

    A name after a `|` is a guess that holds only when a unit comes with it.
    """

    names: str
    is_length: bool = False
    required: bool = False


@dataclass(frozen=True)
class Form:
    """A kind of table. Where `unit` is set, lengths that name none are in that one."""

    noun: str
    fields: Mapping[str, Field]
    unit: str | None = None


def _text(name: str, required: bool = False) -> Field:
    return Field(vocabulary.HEADERS[name], required=required)


def _length(name: str, required: bool = False) -> Field:
    return Field(vocabulary.HEADERS[name], is_length=True, required=required)


STEM = Form(
    "stem",
    {
        **{name: _length(name, required=True) for name in ("height", "diameter")},
        **{name: _length(name) for name in ("diameter2", "x", "y", "cull_from", "cull_to")},
        **{name: _text(name) for name in ("tree", "species")},
    },
)
LOGS = Form(
    "table of logs",
    {
        "log": _text("log"),
        "top": _length("top", required=True),
        "butt": _length("butt"),
        "length": _length("log_length", required=True),
        **{name: _text(name) for name in ("count", "species", "cost")},
        "sweep": _length("sweep"),
    },
)
PRODUCTS = Form(
    "price list",
    {
        "name": _text("name"),
        **{name: _length(name, required=True) for name in ("thickness", "width", "length")},
        "value": _text("value", required=True),
        "size": _length("size"),
        **{name: _text(name) for name in ("grade", "per", "kind")},
        **{name: _length(name) for name in ("nominal_thickness", "nominal_width")},
        **{name: _text(name) for name in ("wane", "enabled", "species", "grain", "heart", "place")},
        **{name: _text(name) for name in ("wanted", "most")},
    },
)
PIECES = Form(
    "list of pieces",
    {
        "name": _text("name"),
        **{name: _length(name, required=True) for name in ("length", "width")},
        "value": _text("value", required=True),
        "enabled": _text("enabled"),
    },
    unit="mm",
)
OUTLINE = Form(
    "outline", {"x": Field("x", True, required=True), "y": Field("y", True, required=True)}, "mm"
)


def text_of(cell: Cell) -> str:
    """A cell as text. A whole number has no decimal point."""
    return cell if isinstance(cell, str) else decimal(cell, 9)


def words_of(header: str) -> list[str]:
    """`Diameter2 (cm)`, `diameter_2_cm` and `diameter2Cm` are all: diameter, 2, cm."""
    plain = unicodedata.normalize("NFKC", header[:200].replace("º", " ").replace("″", '"'))
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower()
    return re.findall(r"[^\W\d_]+|\d+|\"|'", plain)


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """The words of a text without their accents, as they are looked up."""
    letters = unicodedata.normalize("NFD", " ".join(words_of(text)).casefold())
    return "".join(char for char in letters if not unicodedata.combining(char))


@cache
def phrases(entry: str) -> dict[str, int]:
    """The keys of an entry in the vocabulary, each with its place."""
    umlauts = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
    found: dict[str, int] = {}
    for rank, phrase in enumerate(entry.split(", ") if entry else ()):
        found.setdefault(key_of(phrase), rank)
        found.setdefault(key_of(phrase.translate(umlauts)), rank)
    return found


def is_one(text: str, entry: str) -> bool:
    """Whether a text is one of an entry's phrases."""
    return key_of(text) in phrases(entry)


def mentioned(text: str, entry: str) -> str:
    """The first of an entry's phrases that a text holds, or nothing."""
    words, known = key_of(text).split(), phrases(entry)
    runs = (" ".join(words[i : i + n]) for i in range(len(words)) for n in (3, 2, 1))
    return next((run for run in runs if run in known), "")


_BASES = {key: unit for unit, entry in vocabulary.BASES.items() for key in phrases(entry)}
_CURRENCIES = vocabulary.CURRENCIES.replace(" ", ", ")
_FILLER = phrases(f"{vocabulary.FILLER}, {vocabulary.PER}, {_CURRENCIES}")
_AFTER_PER = re.compile(rf"/|(?<![^\W_])(?:{vocabulary.PER.replace(', ', '|')})(?![^\W_])", re.I)


def price_unit(words: list[str]) -> str | None:
    """What a price is per, from words such as `eur per m 3`. None if they are not understood."""
    keys = [key for key in map(key_of, words) if key not in _FILLER]
    return _BASES.get(" ".join(keys) or "piece")


class Basis(NamedTuple):
    """What a price is per, and the word for it. With no `unit`, it is one that cannot be used."""

    unit: str | None
    word: str


def bases_in(text: str) -> list[Basis]:
    """Each basis that a title or a header names: `Pine, prices per MBF at the mill`."""
    found = []
    for part in _AFTER_PER.split(text[:400])[1:]:
        words = key_of(part).split()
        for phrase in (" ".join(words[:count]) for count in (4, 3, 2, 1)):
            if phrase in _BASES or phrase in phrases(vocabulary.OTHER_BASES):
                if not phrase[0].isdigit() or " per " in text.lower() or has_currency(text):
                    word = "M" if phrase == "m" and part.strip(" _")[0] == "M" else phrase
                    found.append(Basis(_BASES.get(phrase), word))
                break
    if not found and (phrase := mentioned(text, vocabulary.PLAIN_BASES)):
        found.append(Basis(_BASES.get(phrase), phrase))
    return found


def has_currency(text: str) -> bool:
    """Whether a text holds a currency's sign or code."""
    signs = any(unicodedata.category(char) == "Sc" for char in text[:200])
    return signs or bool(mentioned(text, _CURRENCIES))


class Match(NamedTuple):
    """A header read as a field. The lower the `rank`, the surer the reading."""

    rank: int
    unit: str | None


def match(header: str, name: str, field: Field) -> Match | None:
    """Whether `header` names a field, and in what unit."""
    if name == "value":
        return _match_price(header, field)
    words, unit = key_of(header).split(), None
    if field.is_length and len(words) > 1 and (unit := unit_named(words[-1])):
        joined = len(words) > 2 and words[-2] in phrases(vocabulary.BEFORE_UNIT)
        words = words[: -2 if joined else -1]
    if name == "cost":
        words = [word for word in words if word not in phrases(_CURRENCIES)]
    sure, _, guesses = field.names.partition(" | ")
    phrase = " ".join(words)
    if phrase in phrases(sure):
        return Match(phrases(sure)[phrase], unit)
    # Two guesses are equally good, so the user has to choose.
    return Match(sure.count(",") + 1, unit) if unit and phrase in phrases(guesses) else None


def _match_price(header: str, field: Field) -> Match | None:
    """Two prices are equally good, unless only one is headed as plainly the price."""
    words = key_of(header).split()
    if is_one(header, vocabulary.HEADERS["per"]):
        return None
    for count in (1, 2):
        rest = words[count:]
        if " ".join(words[:count]) in phrases(field.names) and (per := price_unit(rest)):
            return Match(0, per if any(word not in _FILLER for word in rest) else None)
    if len(words) > 7 or header[:1].isdigit() or mentioned(header, vocabulary.NOT_THE_PRICE):
        return None
    bases = bases_in(header)
    money = has_currency(header) and (bases or all(word in _FILLER for word in words))
    bare = bases and words[0] in ("per", "each")
    if money or bare or mentioned(header, vocabulary.PRICE_WORDS):
        return Match(1, bases[0].unit if bases else None)
    return None
