"""A table whose header has been found."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lumberviz.files.tables.headers import Form, text_of
from lumberviz.files.tables.sheets import Cell, Sheet, Unreadable

Row = tuple[int, list[Cell]]


class Column(NamedTuple):
    """Where a field is, and its unit. A price's unit is what it is per."""

    place: int
    unit: str | None = None


@dataclass(frozen=True)
class Layout:
    """A sheet with its `headers`, the `rows` under them, and the fields found so far.

    `skipped` has the titles, notes and totals. `readings` say how the table was taken.
    """

    form: Form
    sheet: Sheet
    header_row: int
    headers: list[str]
    rows: list[Row]
    columns: dict[str, Column] = field(default_factory=dict)
    skipped: list[Row] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)

    @property
    def width(self) -> int:
        """How many columns there are, up to the last that has a header or a use."""
        headed = [place for place, header in enumerate(self.headers) if header]
        return max([*headed, *(column.place for column in self.columns.values())], default=-1) + 1

    @property
    def titles(self) -> list[Row]:
        """The rows above the header."""
        return [row for row in self.skipped if row[0] < self.header_row]

    def without(self, rows: list[Row]) -> "Layout":
        """The table with these rows skipped."""
        numbers = {number for number, _ in rows}
        kept = [row for row in self.rows if row[0] not in numbers]
        return replace(self, rows=kept, skipped=[*self.skipped, *rows])

    def sample(self, place: int) -> list[str]:
        """The first cells of a column that are not empty, without those of headings."""
        rows = (cells for _, cells in self.rows[:50] if place < len(cells))
        return [text for cells in rows if not is_words(cells) and (text := text_of(cells[place]))]


def line_of(cells: list[Cell]) -> str:
    """A row as one text. Merged cells, which repeat theirs, count once."""
    return ", ".join(dict.fromkeys(text for cell in cells if (text := text_of(cell))))


def is_words(cells: list[Cell]) -> bool:
    """Whether a row is a heading or a note, and not a line of the table."""
    texts = {text_of(cell) for cell in cells} - {""}
    if len(texts) > 3 or any(isinstance(cell, Unreadable) for cell in cells):
        return False
    if len(texts) > 1:
        return not any(char.isdigit() for text in texts for char in text)
    return any(sum(map(str.isalpha, text[:200])) > 2 or text[0] in "*-=_" for text in texts)
