"""The values in a table's cells, however their numbers are spelled."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.account import give_account
from lumberviz.files.tables.headers import LOGS, PRODUCTS, is_one, text_of
from lumberviz.files.tables.layout import Layout
from lumberviz.files.tables.quantities import is_date, split_price, without_currency
from lumberviz.files.tables.sheets import Cell, Unreadable
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.units import MM_PER, parse_number, split_unit

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2})((?P<gap>[.,'’ ])\d{3}(?:(?P=gap)\d{3})*)([.,]\d+)?")
_NUMBER = re.compile(r"\d[\d.,]*\d")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMERIC = {"value", "wane", "cost"}
# A bare number in one of these, in a row that is too long, is half of the number before it.
_WORDED = {"grade", "species", "per", "kind", "wanted", "most"}
_COUNTS = {"count", "wanted", "most"}
_LABELS = {"name", "tree", "log"}
_AMOUNT = re.compile(r"[-+$€£.]? ?\d")


def escaped(text: str) -> str:
    """Text that a spreadsheet will not take for a formula when it opens a CSV file."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """The text that `escaped` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def parse_price(text: str, field: str = "price") -> float:
    """A price as someone types it: `3,20`, `€ 3.20` or `1,250.00`."""
    return parse_number(_ungrouped(without_currency(text) or text), field)


def parse_pieces(text: str, field: str) -> int:
    """A number of pieces as someone types it: `12` or `1,500`."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}(?:[, ]\d{3})+", text.strip())
    return limits.pieces(parse_number(re.sub("[, ]", "", text) if grouped else text, field), field)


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

    def raw(self, name: str) -> Cell:
        """The cell as it is; empty if the table has no such column."""
        column = self._reader.layout.columns.get(name)
        return self._cells[column.place] if column and column.place < len(self._cells) else ""

    def cell(self, name: str) -> Cell:
        """The cell, unless it is a date or a formula that gives no value."""
        cell = self.raw(name)
        why = cell.why if isinstance(cell, Unreadable) else ""
        if isinstance(cell, str) and self._is_length(name) and not why and is_date(cell):
            why = f'"{cell}" is a date; a spreadsheet makes one of 5/4 unless the column is text'
        # A date can be a name.
        if why and not (name in _LABELS and text_of(cell)[:1].isdigit()):
            raise InputError(f"{name.replace('_', ' ')} {why}", field=name)
        return cell

    def _is_length(self, name: str) -> bool:
        field = self._reader.layout.form.fields.get(name)
        return field is not None and field.is_length

    def text(self, name: str) -> str:
        """The cell as text."""
        text = str(text_of(self.cell(name)))
        return unescaped(text) if self._reader.layout.sheet.separator else text

    def first_text(self) -> str:
        """The first cell that is not empty, in whatever column."""
        return next((text for cell in self._cells if (text := text_of(cell))), "")

    def check_width(self) -> None:
        """Refuse a row that is longer than its header, where its cells may have shifted."""
        layout, width = self._reader.layout, self._reader.width
        separator = layout.sheet.separator
        if separator != ",":
            width = max(width, len(layout.headers))
        if not separator or len(self._cells) <= width:
            return
        extra = [text for cell in self._cells[width:] if (text := text_of(cell))]
        # Half a number that has moved into a column of words pushes words out.
        moved = len(self._cells) > len(layout.headers) and any(
            text_of(self._cells[place]).isdigit() for place in self._reader.worded(bool(extra))
        )
        if moved or any(_AMOUNT.match(text) for text in extra):
            advice = "a comma within a number or a name needs quotation marks"
            raise InputError(
                f"the row has more cells than the header's {width}; "
                + (advice if separator == "," else "is a number split, or a header missing?")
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
        """The price, and the words in its cell that say what it is per."""
        cell = self.cell("value")
        if not isinstance(cell, str):
            return cell, ""
        amount, said = split_price(cell)
        # Those who write such a sign first have a decimal point.
        if re.fullmatch(r"\d{1,3},\d{3}", amount) and re.match(r"[A-Z]{0,2}[$£]", cell):
            amount = amount.replace(",", "")
        return self._reader.number(amount, "value"), said

    def number_in(self, text: str, name: str) -> float:
        """A number that stands in the column `name`."""
        return self._reader.number(text, name)

    def switch(self, name: str) -> bool:
        """Yes or no. An empty cell is yes."""
        text = self.text(name)
        if text and not is_one(text, f"{vocabulary.YES}, {vocabulary.NO}"):
            raise InputError(f'{name} "{text.lower()}" is not yes or no')
        return not is_one(text, vocabulary.NO)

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
        self.width = layout.width
        self._shortest = min((len(cells) for _, cells in layout.rows), default=0)
        self._marks = cache(self._decimal_marks)

    def __iter__(self) -> Iterator[Record]:
        """The rows. To go through them is to read the table, so its account is given."""
        give_account(self.layout)
        return self._records()

    def _records(self) -> Iterator[Record]:
        return (Record(self, number, cells) for number, cells in self.layout.rows)

    def worded(self, pushed_out: bool) -> list[int]:
        """The places after the first number in which a bare number is a sign of a shift.

        Where no text is `pushed_out`, a row may just end in a separator, so fewer count.
        """
        layout = self.layout
        if not pushed_out:
            ragged = self._shortest <= len(layout.headers)
            return [c.place for name, c in layout.columns.items() if ragged and name in _WORDED]
        numeric = {
            column.place
            for name, column in layout.columns.items()
            if layout.form.fields[name].is_length or name in _NUMERIC or name in _COUNTS
        }
        return [p for p in range(min(numeric, default=0), self.width) if p not in numeric]

    def number(self, text: str, name: str) -> float:
        """Read a number from the column `name`."""
        plain = " ".join(text.split())
        if _EITHER.fullmatch(plain):
            own, mark = "," if "," in plain else ".", self._decimal_mark(name)
            # Nobody gives a count to three decimals, where no other number has any.
            if mark is None and name not in _COUNTS:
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
        """Nobody gives a height on a stem, or a length of wood, as 1.300 millimetres."""
        along = name == "height" or (name == "length" and self.layout.form in (PRODUCTS, LOGS))
        column = self.layout.columns.get(name)
        return along and column is not None and column.unit == "mm"

    def _numbers(self, name: str) -> Iterator[str]:
        for record in self._records():
            if isinstance(cell := record.raw(name), str):
                yield from _NUMBER.findall(cell[:100])

    def _decimal_marks(self, name: str) -> set[str]:
        marks = set()
        for text in self._numbers(name):
            found = re.sub(r"\d", "", text)
            if found and not _EITHER.fullmatch(text):
                grouping = len(found) > 1 and len(set(found)) == 1
                marks.add({",": ".", ".": ","}[found[0]] if grouping else found[-1])
        return marks
