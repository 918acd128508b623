"""Which column is which: the fields of each kind of table, and the headers that name them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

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


_PRICE = Field("value, price, unit price, worth, preis, prijs, pris, prix, hinta", required=True)
_NAME = Field("name, product, product name, piece, item, description, label, article, code")
_SPECIES = Field("species, tree species, wood species, wood, spp, sp")

STEM = Form(
    "stem",
    {
        "height": Field(
            "height, heights, height above ground, position, distance | h, hi, hx, z, length",
            is_length=True,
            required=True,
        ),
        "diameter": Field(
            "diameter, diameters, diameter 1, diam, dia | d, di, dx, dib, dob, dub, d 1, ø",
            is_length=True,
            required=True,
        ),
        "diameter2": Field("diameter 2, diam 2, dia 2 | d 2", is_length=True),
        "x": Field("x, centre x, center x", is_length=True),
        "y": Field("y, centre y, center y", is_length=True),
        "cull_from": Field("cull from", is_length=True),
        "cull_to": Field("cull to", is_length=True),
        "tree": Field(
            "tree, tree id, tree no, tree number, stem, stem id, stem no, stem number, id"
        ),
        "species": _SPECIES,
    },
)
LOGS = Form(
    "table of logs",
    {
        "log": Field("log, log no, log number, log id, tag, tag no, name, id, no, tree, stem"),
        "top": Field(
            "top, top diameter, top diam, top dia, small end, small end diameter, sed, "
            "scaling diameter, diameter, diam, dia | d, dib, ø",
            is_length=True,
            required=True,
        ),
        "butt": Field(
            "butt, butt diameter, butt diam, butt dia, large end, large end diameter, led",
            is_length=True,
        ),
        "length": Field("length, log length, len | l", is_length=True, required=True),
        "count": Field("count, pcs, pieces, qty, quantity, logs"),
        "species": _SPECIES,
        "cost": Field("cost, log cost, cost each"),
        "sweep": Field("sweep", is_length=True),
    },
)
PRODUCTS = Form(
    "price list",
    {
        "name": _NAME,
        "thickness": Field("thickness, thick, thk, sawn thickness | t", True, required=True),
        "width": Field("width, wide, sawn width | w", True, required=True),
        "length": Field("length, len, long | l", True, required=True),
        "value": _PRICE,
        "size": Field("size, section, dimension, dimensions, cross section", is_length=True),
        "grade": Field("grade, quality"),
        "per": Field("per, price per, price unit"),
        "kind": Field("kind"),
        "nominal_thickness": Field("nominal thickness", is_length=True),
        "nominal_width": Field("nominal width", is_length=True),
        "wane": Field("wane, wane percent"),
        "enabled": Field("enabled"),
        "species": _SPECIES,
    },
)
PIECES = Form(
    "list of pieces",
    {
        "name": _NAME,
        "length": Field("length, len | l", True, required=True),
        "width": Field("width | w", True, required=True),
        "value": _PRICE,
    },
    unit="mm",
)
OUTLINE = Form(
    "outline", {"x": Field("x", True, required=True), "y": Field("y", True, required=True)}, "mm"
)

_PRICE_UNITS = {
    "piece": ["piece", "pc", "pcs", "each", "ea", "unit", "board", "stk", "st"],
    "m3": ["m 3", "cbm", "cubic metre", "cubic meter", "cu m"],
    "m": ["m", "lm", "rm", "lfm", "metre", "meter", "running m", "running metre", "linear m"],
    "ft": ["ft", "lf", "foot", "running ft", "running foot", "linear ft", "linear foot", "lin ft"],
    "bf": ["bf", "bd ft", "bdft", "fbm", "board foot", "board feet", "board ft"],
    "mbf": ["mbf", "mfbm", "thousand", "1000 bf", "1000 bd ft", "1 000 bd ft", "1000 board feet"],
}
CURRENCY_CODES = "eur usd gbp cad aud nzd chf sek nok dkk pln czk jpy brl zar dfl fl kr zł kč"
_FILLER = {"per", "in", "of", "one", "a", *CURRENCY_CODES.split()}


def text_of(cell: Cell) -> str:
    """A cell as text. A whole number has no decimal point."""
    return cell if isinstance(cell, str) else decimal(cell, 9)


def words_of(header: str) -> list[str]:
    """`Diameter2 (cm)`, `diameter_2_cm` and `diameter2Cm` are all: diameter, 2, cm."""
    plain = unicodedata.normalize("NFKC", header[:200])
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower()
    return re.findall(r"[^\W\d_]+|\d+|\"|'", plain)


def price_unit(words: list[str]) -> str | None:
    """What a price is per, from words such as `eur per m 3`. None if they are not understood."""
    phrase = " ".join(word for word in words if word not in _FILLER) or "piece"
    return next((unit for unit, names in _PRICE_UNITS.items() if phrase in names), None)


class Match(NamedTuple):
    """A header read as a field. The lower the `rank`, the surer the reading."""

    rank: int
    unit: str | None


def match(header: str, name: str, field: Field) -> Match | None:
    """Whether `header` names a field, and in what unit."""
    words, unit = words_of(header), None
    if field.is_length and len(words) > 1 and (unit := unit_named(words[-1])):
        words = words[:-2] if words[-2] == "in" and len(words) > 2 else words[:-1]
    sure, _, guesses = field.names.partition(" | ")
    for rank, known in enumerate([*sure.split(", "), *(guesses.split(", ") if unit else ())]):
        start = known.split()
        if words == start:
            # Two guesses, or two prices, are equally good, so the user has to choose.
            return Match(0 if name == "value" else min(rank, sure.count(",") + 1), unit)
        if name == "value" and words[: len(start)] == start and words != ["price", "unit"]:
            per = price_unit(words[len(start) :])
            if per is not None and words[-1] != "per":
                return Match(0, per)
    return None
