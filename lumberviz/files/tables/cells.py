"""The values in a table's cells, however their numbers are spelled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from lumberviz.files.tables.columns import Layout
from lumberviz.files.tables.headers import CURRENCY_CODES, PRODUCTS, price_unit, text_of, words_of
from lumberviz.files.tables.sheets import Cell
from lumberviz.model.errors import InputError
from lumberviz.model.units import MM_PER, parse_number, split_unit

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2})((?P<gap>[.,'’ ])\d{3}(?:(?P=gap)\d{3})*)([.,]\d+)?")
_NUMBER = re.compile(r"\d[\d.,]*\d")
_CODE = CURRENCY_CODES.replace(" ", "|")
_CODES = re.compile(rf"^({_CODE}|us|[acr](?=\$))\.?|({_CODE})\.?$|[.,:][-–]$", re.IGNORECASE)
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_PER = re.compile(r"/(?= ?[^\d ])| per |(?= each$)")
_DIGIT = re.compile(r"\d")
_NUMERIC = {"value", "wane"}


def escaped(text: str) -> str:
    """Text that a spreadsheet will not take for a formula when it opens a CSV file."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """The text that `escaped` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def without_currency(text: str) -> str:
    """`€ 3,20` and `3.20 USD` without their currency."""
    bare = _CODES.sub("", text.strip())
    return "".join(char for char in bare if unicodedata.category(char) != "Sc").strip()


def parse_price(text: str) -> float:
    """A price as someone types it: `3,20`, `€ 3.20` or `1,250.00`."""
    return parse_number(_ungrouped(without_currency(text) or text), "price")


def _ungrouped(number: str) -> str:
    """Without thousands separators, where they cannot be decimal marks."""
    grouped = None if _EITHER.fullmatch(number) else _GROUPED.fullmatch(number)
    if grouped and not (grouped[4] or " ").startswith(grouped["gap"].strip() or "\0"):
        return grouped[1] + grouped[2].replace(grouped["gap"], "") + (grouped[4] or "")
    return number


class Record:
    """One row, read by field."""

    def __init__(self, reader: Reader, number: int, cells: list[Cell]) -> None:
        self.number, self._reader, self._cells = number, reader, cells

    def cell(self, name: str) -> Cell:
        """The cell as it is; empty if the table has no such column."""
        column = self._reader.layout.columns.get(name)
        return self._cells[column.place] if column and column.place < len(self._cells) else ""

    def text(self, name: str) -> str:
        """The cell as text."""
        text = text_of(self.cell(name))
        return unescaped(text) if self._reader.layout.sheet.separator else text

    def check_width(self) -> None:
        """Refuse cells past the last header: a decimal comma has split a number."""
        layout = self._reader.layout
        if layout.sheet.separator == "," and any(
            text_of(cell)[:1].isdigit() for cell in self._cells[self._reader.width :]
        ):
            raise InputError(
                f"the row has more cells than the header's {self._reader.width}; "
                "a comma within a number or a name needs quotation marks"
            )

    def length(self, name: str, part: str | None = None, unit: str | None = None) -> float:
        """A length in millimetres: the cell, or `part` of it."""
        layout, cell = self._reader.layout, self.cell(name) if part is None else part
        own_unit = None
        if isinstance(cell, str):
            cell, own_unit = split_unit(cell)
            cell = self._reader.number(cell, name)
        unit = own_unit or unit or layout.columns[name].unit or layout.form.unit
        if unit is None:
            raise InputError(f"{name} {cell:g} has no unit, and its header gives none", field=name)
        return cell * MM_PER[unit]

    def optional_length(self, name: str) -> float | None:
        """A length, or None if the cell is empty."""
        return None if self.cell(name) == "" else self.length(name)

    def price(self) -> tuple[float, str]:
        """The price, and what it is per."""
        cell, per = self.cell("value"), self._reader.layout.columns["value"].unit or "piece"
        said = self.text("per")
        if isinstance(cell, str):
            amount, *after = _PER.split(cell, maxsplit=1) if _DIGIT.search(cell) else [cell]
            said = after[0] if after else said
            cell = self._reader.number(without_currency(amount) or amount, "value")
        if said and not (per := price_unit(words_of(said)) or ""):
            raise InputError(f'a price per "{said}" is not one per piece, m3, m, ft, bf or mbf')
        return cell, per

    def percent(self, name: str) -> float | None:
        """A percentage, or None if the cell is empty."""
        cell = self.cell(name)
        if not isinstance(cell, str):
            return cell
        return self._reader.number(cell.removesuffix("%"), name) if cell else None


class Reader:
    """Reads a laid-out table. Whether `1,250` has a decimal comma, the other cells tell."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.width = max((i + 1 for i, header in enumerate(layout.headers) if header), default=0)
        self._marks = cache(self._decimal_marks)

    def __iter__(self) -> Iterator[Record]:
        return (Record(self, number, cells) for number, cells in self.layout.rows)

    def number(self, text: str, name: str) -> float:
        """Read a number from the column `name`."""
        plain = " ".join(text.split())
        if _EITHER.fullmatch(plain):
            own, mark = "," if "," in plain else ".", self._decimal_mark(name)
            if mark is None:
                whole = plain.replace(own, "")
                raise InputError(
                    f'{name} "{plain}" could be {plain.replace(",", ".")} or {whole}, and no other '
                    f"cell tells which; write {plain}0 or {whole}",
                    field=name,
                )
            plain = plain.replace(own, "." if own == mark else "")
            return float(plain)
        try:
            return parse_number(_ungrouped(plain), name)
        except InputError:
            return parse_number(text, name)

    def _decimal_mark(self, name: str) -> str | None:
        layout = self.layout
        if not self._marks(name) and self._in_thousands(name):
            return ""
        marks = self._marks(name) or set().union(
            *(
                self._marks(n)
                for n in layout.columns
                if layout.form.fields[n].is_length or n in _NUMERIC
            )
        )
        if len(marks) == 1:
            return next(iter(marks))
        # With no other sign, a point is a decimal point, except where semicolons suggest otherwise.
        points = not any("," in text for text in self._numbers(name))
        return "." if points and not marks and layout.sheet.separator != ";" else None

    def _in_thousands(self, name: str) -> bool:
        """Nobody gives a height on a stem, or a board's length, as 1.300 millimetres."""
        along = name == "height" or (name == "length" and self.layout.form is PRODUCTS)
        column = self.layout.columns.get(name)
        return along and column is not None and column.unit == "mm"

    def _numbers(self, name: str) -> Iterator[str]:
        for record in self:
            if isinstance(cell := record.cell(name), str):
                yield from _NUMBER.findall(cell[:100])

    def _decimal_marks(self, name: str) -> set[str]:
        marks = set()
        for text in self._numbers(name):
            found = re.sub(r"\d", "", text)
            if found and not _EITHER.fullmatch(text):
                grouping = len(found) > 1 and len(set(found)) == 1
                marks.add({",": ".", ".": ","}[found[0]] if grouping else found[-1])
        return marks
