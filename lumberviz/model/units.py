"""Lengths, volumes and money as text: the only place where units are converted."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from lumberviz.model.errors import InputError

INCH = 25.4
FOOT = 304.8
MM3_PER_M3 = 1e9
MM3_PER_BOARD_FOOT = FOOT * FOOT * INCH
M3_PER = {"m³": 1.0, "ft³": FOOT**3 / MM3_PER_M3}
MM_PER = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": INCH, "ft": FOOT}

DENOMINATORS = (8, 16, 32, 64)
LONGEST_CURRENCY = 6
GUILDER = "ƒ"

UNIT_WORDS = {
    **{unit: unit for unit in MM_PER},
    **dict.fromkeys(['"', "″", "”", "“", "''", "inch", "inches"], "in"),
    **dict.fromkeys(["zoll", "po", "pouces", "duim", "tum", "tuumaa", "pulg", "pulgadas"], "in"),
    **dict.fromkeys(["fuss", "pi", "pieds", "voet", "fot", "jalkaa", "pies"], "ft"),
    **dict.fromkeys(["'", "′", "’", "foot", "feet"], "ft"),
    **{
        prefix + ending: unit
        for prefix, unit in [("milli", "mm"), ("centi", "cm"), ("deci", "dm"), ("", "m")]
        for ending in ("metre", "metres", "meter", "meters", "mètres", "metri", "metros")
    },
}
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII | re.IGNORECASE)
_FRACTION = re.compile(r"([+-]?)(?:(\d{1,9})[ -]+)?(\d{1,9}) ?/ ?(\d{1,9})", re.ASCII)
_WITH_UNIT = re.compile(r"(.*?[\d.]) ?([^\d\s.]+)\.?")
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:'|′|’|ft\.?)[ -]*(\d[\d ./-]*?) ?(?:\"|″|”|''|in\.?)?")
_PER = re.compile(r"(.*?) ?(?:/|per) ?([a-z].*)")
_CUBES = {"m3": "m³", "ft3": "ft³", "cuft": "ft³"}
_LONGEST_NUMBER = 60
# The fraction slash, the minus sign, and the full-width forms that East Asian keyboards type.
_ORDINARY = {0x2044: "/", 0x2212: "-", **{code + 0xFEE0: chr(code) for code in range(33, 127)}}


def unit_named(word: str) -> str | None:
    """The unit that `word` spells, such as `in` for `inches`."""
    return UNIT_WORDS.get(word.strip().lower().rstrip("."))


def plain_text(text: str) -> str:
    """Spell out signs such as ½, and make every space, digit and minus an ordinary one."""
    if text.isascii():
        return " ".join(text.split())
    spelled = "".join(
        " " + unicodedata.normalize("NFKC", char) if char in "¼½¾⅛⅜⅝⅞⅓⅔" else char for char in text
    )
    return " ".join(spelled.translate(_ORDINARY).split())


def parse_number(text: str, field: str = "value") -> float:
    """Read `2.4`, `2,4`, `5/4`, `1 1/8` or `1½`."""
    plain = plain_text(text)
    label = field.replace("_", " ")
    if not plain:
        raise InputError(f"{label} is empty", field=field)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", plain):
        raise InputError(
            f'{label} "{plain}" could be {plain.replace(",", ".")} or {plain.replace(",", "")}; '
            "write one of those",
            field=field,
        )
    plain = plain.replace(",", ".")
    if _DECIMAL.fullmatch(plain):
        return float(plain)
    if (match := _FRACTION.fullmatch(plain)) and int(match[4]):
        size = int(match[2] or 0) + int(match[3]) / int(match[4])
        return -size if match[1] == "-" else size
    kind = "a finite number" if plain.lower().lstrip("+-") in ("inf", "infinity") else "a number"
    raise InputError(f'{label} "{text.strip()[:_LONGEST_NUMBER]}" is not {kind}', field=field)


def split_unit(text: str) -> tuple[str, str | None]:
    """Part `2.4 m` into its number and its unit, which is None if there is none."""
    plain = plain_text(text)
    if len(plain) <= _LONGEST_NUMBER:
        if match := _FEET_AND_INCHES.fullmatch(plain.lower()):
            return f"{int(match[1]) * 12 + parse_number(match[2], 'inches'):.9f}", "in"
        if (match := _WITH_UNIT.fullmatch(plain)) and (unit := unit_named(match[2])):
            return match[1], unit
    return text, None


def parse_length(text: str, unit: str = "mm", field: str = "length") -> float:
    """Read `2.2mm`, `1 1/8"` or `8' 6"` as millimetres. A bare number is in `unit`."""
    digits, own_unit = split_unit(text)
    return round(parse_number(digits, field) * MM_PER[own_unit or unit], 6)


def parse_volume_price(text: str, unit: str = "m³", field: str = "price") -> float:
    """Read `40/m3` or `1.20 per ft³` as a price per cubic metre. A bare number is per `unit`."""
    if match := _PER.fullmatch(plain_text(text)[:_LONGEST_NUMBER].lower()):
        text, unit = match[1], _CUBES.get(match[2].replace(" ", "").replace("³", "3"), "")
        if not unit:
            raise InputError(f'{field} is priced per m3 or ft3, not per "{match[2]}"', field=field)
    return parse_number(text, field) / M3_PER[unit]


def decimal(value: float, places: int = 3) -> str:
    """At most `places` decimals, with no trailing zeros."""
    text = f"{value:.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def round_step(least: float) -> float:
    """The smallest step of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * size for size in (1, 2, 5, 10) if power * size >= least)


def price_text(price: float) -> str:
    """A price to edit: two decimals, or more if it has them."""
    return max(f"{price:.2f}", decimal(price, 6), key=len)


def fraction(inches: float, denominator: int) -> str:
    """`1 1/8`, to the nearest 1/denominator."""
    count = round(abs(inches) * denominator)
    whole, rest = divmod(count, denominator)
    parts = [str(whole)] if whole or not rest else []
    if rest:
        parts.append(str(Fraction(rest, denominator)))
    return ("-" if inches < 0 and count else "") + " ".join(parts)


def exact(size: float, unit: str) -> str:
    """A length to edit: a fraction where inches are one, and decimals otherwise."""
    value = size / MM_PER[unit]
    if unit == "in" and abs(value * 64 - round(value * 64)) < 1e-6:
        return fraction(value, 64)
    return decimal(value, 4 if unit == "m" else 3)


@dataclass(frozen=True)
class Units:
    """How a user likes to see numbers. It never changes what is stored."""

    imperial: bool = False
    currency: str = ""
    denominator: int = 16

    def __post_init__(self) -> None:
        if self.denominator not in DENOMINATORS:
            raise InputError(f"inches cannot be shown to 1/{self.denominator}; use 1/8 to 1/64")
        if len(self.currency) > LONGEST_CURRENCY:
            raise InputError(f"a currency sign has at most {LONGEST_CURRENCY} characters")

    @property
    def across(self) -> str:
        """The unit of diameters and board sizes."""
        return "in" if self.imperial else "mm"

    @property
    def along(self) -> str:
        """The unit of heights and lengths."""
        return "ft" if self.imperial else "m"

    @property
    def cube(self) -> str:
        """The unit of solid volumes."""
        return "ft³" if self.imperial else "m³"

    @property
    def paper(self) -> str:
        """The paper that goes with these units."""
        return "letter" if self.imperial else "a4"

    def bare(self, size: float) -> str:
        """A size across the grain, rounded for reading and without its unit."""
        return fraction(size / INCH, self.denominator) if self.imperial else decimal(size, 1)

    def size(self, size: float) -> str:
        """A size across the grain."""
        return f"{self.bare(size)} {self.across}"

    def snapped(self, size: float, along: bool = False) -> float:
        """The nearest round size, for something that is placed with the mouse."""
        step = (INCH if along else INCH / 16) if self.imperial else (10 if along else 1)
        return round(round(size / step) * step, 6)

    def exactly(self, size: float) -> str:
        """A size across the grain that is not rounded, such as a kerf."""
        return f"{exact(size, self.across)} {self.across}"

    def diameter(self, size: float) -> str:
        """A diameter, as finely as anyone measures one."""
        return f"{decimal(size / INCH, 1)} in" if self.imperial else f"{size:.0f} mm"

    def section(self, thickness: float, width: float) -> str:
        """`50×100`."""
        return f"{self.bare(thickness)}×{self.bare(width)}"

    def length(self, size: float) -> str:
        """A distance along the stem, as a tape shows it."""
        if not self.imperial:
            return f"{decimal(size / 1000)} m"
        feet, eighths = divmod(round(size / INCH * 8), 96)
        return f"{feet} ft {fraction(eighths / 8, 8)} in" if eighths else f"{feet} ft"

    def volume(self, cubic_metres: float) -> str:
        """A solid volume."""
        if self.imperial:
            return f"{cubic_metres * MM3_PER_M3 / FOOT**3:,.2f} ft³"
        return f"{cubic_metres:,.{4 if 0 < cubic_metres < 0.01 else 3}f} m³"

    def money(self, amount: float, signed: bool = False) -> str:
        """An amount, with a sign before it or a word such as `kr` after it."""
        sign = "−" if round(amount, 2) < 0 else "+" if signed else ""
        digits = f"{abs(amount):,.2f}"
        # To Unicode the guilder's sign is a letter.
        if self.currency[-1:].isalpha() and self.currency != GUILDER:
            return f"{sign}{digits} {self.currency}"
        return f"{sign}{self.currency}{digits}"


def counted(count: int, noun: str) -> str:
    """`1 log`, `2 logs`."""
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('ch') else 's'}"
