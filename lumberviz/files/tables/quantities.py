"""The one grammar of quantities: prices, sizes, and lists and ranges of lengths."""

import re
import unicodedata
from typing import NamedTuple

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import is_one, mentioned, price_unit, words_of
from lumberviz.model.units import UNIT_WORDS, plain_text, unit_named

LONGEST_CELL = 400


def _any_of(words: list[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_UNIT = rf"(?:{_any_of(list(UNIT_WORDS))})(?![^\W\dx_])\.?"
_NUMBER = r"(?:\d+(?:[ -]{1,3}\d\d?/(?:2|4|8|16|32|64)(?!\d)|/\d+|(?:[.,]\d+)+)?|\.\d+)"
_INCH_SIGN = r"(?:\"|″|”|''|in\b\.?)"
_ONE = rf"{_NUMBER}(?: ?{_UNIT})?"
_FEET_AND_INCHES = rf"\d+ ?(?:'|′|’|ft\.?)[ -]{{0,3}}{_NUMBER} ?{_INCH_SIGN}"
_LENGTH = rf"(?:{_FEET_AND_INCHES}|{_ONE})"
_TO = rf"(?: ?(?:[-–—…]|\.\.\.?) ?| (?:{_any_of(vocabulary.RANGE.split(', '))}) )"
_AND = rf"(?: ?[;&] ?|,? (?:{_any_of(vocabulary.AND.split(', '))}) |, )"
_MORE = rf" ?(?:{_any_of(vocabulary.OR_MORE.split(', '))})"
_BY = r" ?[x×*] ?"
_SIZE = re.compile(
    rf"(?<![\d./#])(?P<thickness>{_ONE}){_BY}(?P<width>{_ONE}(?:{_MORE})?|r/?w)"
    rf"(?:(?P<by>{_BY}| ?[-–—@,] ?| )(?P<lengths>{_LENGTH}(?:(?:{_TO}|{_AND}|/){_LENGTH})*\+?))?",
    re.I,
)
_RANGE = re.compile(rf"({_LENGTH}){_TO}({_LENGTH})", re.I)
_SINGLE = re.compile(_LENGTH, re.I)
_OPEN_ENDED = re.compile(rf"(r/?w[ ,(]*)?({_ONE})({_MORE})?( ?{_UNIT})?\)?", re.I)
_UNITS = re.compile(rf"(?<=[\d.]) ?({_UNIT})", re.I)
_SLASHED = re.compile(rf"[\d.,]+(?: ?{_UNIT})?(?: ?/ ?[\d.,]+(?: ?{_UNIT})?)+", re.I)
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[yij]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}(?:[- ]\d+)?|{_MONTH}[- ]\d+|\d\d?([/.-])\d\d?\1(?:19|20)\d\d"
    r"|(?:19|20)\d\d-\d\d-\d\d(?:[ T][\d:]+)?",
    re.I,
)
_CODE = vocabulary.CURRENCIES.replace(" ", "|")
_CODES = re.compile(rf"^({_CODE}|us|[acr](?=\$))\.?|({_CODE})\.?$|[.,:][-–]$", re.I)
_PER = re.compile(r"/(?= ?(?:[^\d ]|1[, ]?000))| per ", re.I)
_WORDS_AFTER = re.compile(r"(.*?\d(?:[.,:][-–])?)([^\d.,'’]+[23]?\.?|[^\d]+)")
FOOTNOTE_MARKS = "*†‡"


class Size(NamedTuple):
    """The parts of `2x4x8` as they are written, and the `rest` of the text around them."""

    thickness: str
    width: str
    lengths: str
    rest: str


def find_size(text: str) -> Size | None:
    """The size in a text such as `50x100`, `2" x 4" - 8'` or `Joist 2x8x12 rough`."""
    plain = plain_text(text[:LONGEST_CELL])
    if not (found := _SIZE.search(plain)):
        return None
    lengths, end = found["lengths"] or "", found.end()
    if lengths and found["by"].strip() in ("", ",") and not units_in(lengths):
        lengths, end = "", found.end("width")
    rest = f"{plain[: found.start()].strip()} {plain[end:].strip()}".strip(" ,-()")
    return Size(found["thickness"], found["width"], lengths, rest)


def is_quantity(text: str) -> bool:
    """Whether a text is a number, a length, or a range of them."""
    plain = least_of(text) or plain_text(text[:LONGEST_CELL])
    return bool(_SINGLE.fullmatch(plain) or _RANGE.fullmatch(plain))


def lengths_in(text: str) -> list[str]:
    """The lengths in feet or metres that a title names, outside any size."""
    found = _SINGLE.finditer(_SIZE.sub(" ", plain_text(text[:LONGEST_CELL])))
    return [one[0] for one in found if {"ft", "m"} & set(units_in(one[0]))]


def numbers_in(text: str) -> list[float]:
    """Roughly the numbers in a text, to judge what unit or basis they can have."""
    plain = re.sub(r"(?<=\d)[, ](?=\d{3}(?!\d))|/\d+", "", text[:LONGEST_CELL])
    return [float(one.replace(",", ".")) for one in re.findall(r"[0-9]+(?:[.,][0-9]+)?", plain)]


def units_in(text: str) -> list[str]:
    """The units that follow the numbers in a text."""
    words = _UNITS.findall(plain_text(text[:LONGEST_CELL]))
    return [unit for word in words if (unit := unit_named(word))]


def unit_in(text: str, otherwise: str | None) -> str | None:
    """The last unit in a text, which serves for its bare numbers too."""
    units = units_in(text)
    return units[-1] if units else otherwise


def is_quarters(text: str) -> bool:
    """Whether a thickness is in quarters of an inch, as `5/4` is."""
    return bool(re.fullmatch(r"\d\d?/4", text))


def is_date(text: str) -> bool:
    """Whether a text is a date, as a spreadsheet writes one."""
    return len(text) > 4 and bool(_DATE.fullmatch(text))


def is_random(text: str) -> bool:
    """Whether a width is `RW`, with no least one."""
    return is_one(text, vocabulary.RANDOM)


def least_of(text: str) -> str | None:
    """The `6"` of `6"+`, `6+"`, `6" & wider` or `RW 6"+`. None if a size is not open-ended."""
    plain = plain_text(text[:LONGEST_CELL])
    found = _OPEN_ENDED.fullmatch(plain)
    return found[2] + (found[4] or "") if found and (found[1] or found[3]) else None


def alternatives(text: str, unit: str | None, along: bool) -> list[tuple[str, str]]:
    """The sizes that a cell lists, each as the two ends of a range; the second is mostly empty.

    `8/10` is two lengths `along` the grain. Across it, `5/4` and `7/8` are fractions.
    """
    if text.replace(".", "", 1).isdigit():
        return [(text, "")]
    found = []
    for part in re.split(_AND, plain_text(text), flags=re.I):
        for item in _items(part, unit_in(text, unit), along):
            ends = _RANGE.fullmatch(item)
            # Inches of 12 or more do not follow feet: 8'-12 is a range, and 8'-6 is not.
            inches = re.fullmatch(r"\d+ ?['′’] ?- ?(\d|1[01])", item)
            single = not ends or inches or _SINGLE.fullmatch(item)
            found.append((item, "") if single or not ends else (ends[1], ends[2]))
    return found


def _items(text: str, unit: str | None, along: bool) -> list[str]:
    if _SLASHED.fullmatch(text):
        fraction = re.fullmatch(
            rf"(\d+ ?/ ?4|\d*[13579] ?/ ?(2|8|16|32|64))( ?{_UNIT})?", text, re.I
        )
        if along or not fraction:
            return [item.strip() for item in text.split("/")]
    if re.fullmatch(rf"[1-9]\d*(?:{_UNIT})?(,[1-9]\d*(?: ?{_UNIT})?)+", text, re.I):
        items = text.split(",")
        sizes = [numbers_in(item)[0] for item in items]
        feet = unit == "ft" and 4 <= sizes[0] < sizes[1] <= 24
        large = unit in ("mm", "cm") and 100 <= sizes[0] < sizes[1] and len(items[1]) != 3
        if feet or large or units_in(items[0]) or (len(items) > 2 and len(items[1]) != 3):
            return items
    spaced = text.split()
    if (
        len(spaced) > 1
        and all(_SINGLE.fullmatch(item) and "/" not in item for item in spaced)
        and len({tuple(units_in(item)) for item in spaced}) == 1
        and not re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", text)
    ):
        return spaced
    return [text]


def without_currency(text: str) -> str:
    """`€ 3,20` and `3.20 USD` without their currency."""
    bare = _CODES.sub("", text.strip())
    return "".join(char for char in bare if unicodedata.category(char) != "Sc").strip()


def split_price(text: str) -> tuple[str, str]:
    """The amount and the basis of `$1,150/MBF`, `38 kr/lpm`, `$11.25 ea` or `$31.00*`."""
    if len(text) > LONGEST_CELL or not any(map(str.isdigit, text)):
        return text, ""
    amount, *after = _PER.split(text.strip(FOOTNOTE_MARKS + " "), maxsplit=1)
    amount = amount.rstrip(FOOTNOTE_MARKS + " ")
    if not after and (found := _WORDS_AFTER.fullmatch(amount)):
        words = without_currency(found[2])
        if words_of(words) and price_unit(words_of(words)):
            amount, after = found[1], [words]
    return without_currency(amount) or amount, after[0].strip() if after else ""


def is_no_price(text: str) -> bool:
    """Whether a cell says that there is no price: `Call`, `N/A` or a dash."""
    dash = bool(text) and (not text.strip("-–—?.* ") or text in ("x", "X"))
    # A telephone number may follow "Call", but any other number is a price.
    words = text.split()[0] if numbers_in(text) else text
    return dash or (not numbers_in(words) and bool(mentioned(words, vocabulary.NO_PRICE)))
