"""Find a table's header and columns, or say what the user has to choose."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import (
    PRODUCTS,
    Form,
    is_one,
    match,
    price_unit,
    text_of,
    words_of,
)
from lumberviz.files.tables.layout import Column, Layout, Row, is_words
from lumberviz.files.tables.matrices import unfolded
from lumberviz.files.tables.price_columns import settle_basis, settle_sizes
from lumberviz.files.tables.quantities import find_size, is_random, units_in
from lumberviz.files.tables.sheets import Cell, Sheet, Unreadable
from lumberviz.model.errors import InputError
from lumberviz.model.products import QUANTITIES
from lumberviz.model.units import MM_PER, unit_named

__all__ = ["Column", "Layout", "UnclearColumns", "doubts_about", "find_layout", "likeness"]

_HEADER_SEARCH = 40


class UnclearColumns(InputError):
    """The user has to say which column is which. `layouts` has the likeliest sheet first.

    The `advice` is made of words, and of the choices to offer: a header for each of some fields.
    """

    def __init__(
        self, doubt: str, advice: Sequence[str | Mapping[str, str]], layouts: Sequence[Layout]
    ) -> None:
        python, typed = (
            f"{doubt}. " + "".join(part if isinstance(part, str) else say(part) for part in advice)
            for say in (_as_keyword, _as_options)
        )
        layout = layouts[0]
        super().__init__(python, file=layout.sheet.file, row=layout.header_row, command_line=typed)
        self.doubt, self.layouts = doubt, list(layouts)


def _as_keyword(chosen: Mapping[str, str]) -> str:
    return f"columns={dict(chosen)!r}"


def _as_options(chosen: Mapping[str, str]) -> str:
    return " ".join(f"--column {shlex.quote(f'{name}={text}')}" for name, text in chosen.items())


def find_layout(
    sheets: Sequence[Sheet], form: Form, chosen: Mapping[str, str] | None = None
) -> Layout:
    """The table of this form. `chosen` maps fields to `HEADER` or `HEADER:UNIT`."""
    wanted = {name: text for name, text in (chosen or {}).items() if name in form.fields}
    title = (chosen or {}).get("sheet")
    named = [sheet for sheet in sheets if sheet.file.endswith(f'sheet "{title}"')]
    tries = [_lay_out(sheet, form, wanted) for sheet in named or sheets if sheet.rows]
    if not tries:
        raise InputError("the table is empty", file=sheets[0].file)
    tries.sort(key=lambda attempt: (bool(attempt[1]), -len(attempt[0].columns)))
    layouts = [layout for layout, _ in tries]
    layout, doubts = tries[0]
    if doubts:
        names = {name: _suggestion(layout, name) for name in doubts}
        choices = ", ".join(f'"{header}"' for header in layout.headers[:30] if header)
        raise UnclearColumns(
            "; ".join(doubts.values()),
            (f"The columns are {choices}. Say which is which with ", names),
            layouts,
        )
    if len(tries) > 1 and not tries[1][1]:
        others = ", ".join(
            t.sheet.file.rpartition("sheet ")[2] for t, unsure in tries if not unsure
        )
        raise UnclearColumns(
            f"more than one sheet holds a {form.noun}: {others}",
            ("Choose one with ", {"sheet": "NAME"}),
            layouts,
        )
    if not layout.rows:
        raise InputError(
            "the table is empty: there are no rows under the header",
            file=layout.sheet.file,
            row=layout.header_row,
        )
    return layout


def likeness(sheets: Sequence[Sheet], form: Form) -> int:
    """How many of a form's required fields the best sheet has."""
    found = (_lay_out(sheet, form, {})[0] for sheet in sheets if sheet.rows)
    required = [name for name, spec in form.fields.items() if spec.required]
    return max((sum(_has(layout, name) for name in required) for layout in found), default=0)


def _suggestion(layout: Layout, name: str) -> str:
    header = layout.headers[layout.columns[name].place] if name in layout.columns else "HEADER"
    return header + ":UNIT" * layout.form.fields[name].is_length


def _lay_out(sheet: Sheet, form: Form, chosen: Mapping[str, str]) -> tuple[Layout, dict[str, str]]:
    """The columns that are clear, and a doubt for each field that is not."""
    layout = _headed(sheet, form, chosen)
    doubts = _find_columns(layout, {} if form is PRODUCTS else chosen)
    if form is PRODUCTS:
        settle_sizes(layout)
        whole = not doubts_about(layout)
        matrix = None if whole or "value" in chosen else unfolded(sheet, _HEADER_SEARCH)
        layout = matrix or replace(layout, columns={})
        doubts = _find_columns(layout, chosen)
        settle_sizes(layout)
        _drop_false_quantities(layout, chosen, bool(matrix))
        if matrix and "length" in doubts_about(layout) and "length" not in layout.columns:
            doubts["length"] = 'the length is missing; add a column, or a title such as "8 ft long"'
    if "value" in layout.columns:
        told = "value" in chosen and chosen["value"].strip().lower() not in map(
            str.lower, layout.headers
        )
        if doubt := settle_basis(layout, told):
            doubts["value"] = doubt
    return layout, {**doubts_about(layout), **doubts}


def _drop_false_quantities(layout: Layout, chosen: Mapping[str, str], matrix: bool) -> None:
    """A count beside a matrix of prices is that of a pack, and a column of words counts nothing."""
    for name in set(QUANTITIES) & layout.columns.keys() - chosen.keys():
        place = layout.columns[name].place
        cells = layout.sample(place)
        words = cells and not any(char.isdigit() for cell in cells for char in cell)
        if layout.headers[place].lower() != name and (matrix or words):
            del layout.columns[name]


def _headed(sheet: Sheet, form: Form, chosen: Mapping[str, str]) -> Layout:
    """The sheet parted into its header, its rows, and what is skipped."""
    picked = {
        text.lower() for choice in chosen.values() for text in (choice, choice.rpartition(":")[0])
    }

    def promise(index: int) -> tuple[int, int]:
        texts = {cell for cell in sheet.rows[index][1] if isinstance(cell, str) and cell}
        named = sum(
            text.lower() in picked or any(match(text, *item) for item in form.fields.items())
            for text in texts
            if not any(map(str.isdigit, text)) or text[0].isalpha() or text.lower() in picked
        )
        return named, sum(text[0].isalpha() for text in texts) if index < 5 else 0

    index = max(range(min(len(sheet.rows), _HEADER_SEARCH)), key=promise)
    number, cells = sheet.rows[index]
    headers = [" ".join(text_of(cell).split()) for cell in cells]
    rows = sheet.rows[index + 1 :]
    if rows and (units := _units_row(rows[0][1])):
        headers = [_with_unit(header, units.get(i, "")) for i, header in enumerate(headers)]
        rows = rows[1:]
    skipped: list[Row] = sheet.rows[:index]
    kept: list[Row] = []
    for row in rows:
        if row[1] != cells:
            (skipped if _is_remark(row[1]) else kept).append(row)
    while len(kept) > 1 and (_is_total(kept[-1][1]) or _is_footnote(kept[-1][1])):
        skipped.append(kept.pop())
    return Layout(form, sheet, number, headers, kept, skipped=skipped)


def _find_columns(layout: Layout, chosen: Mapping[str, str]) -> dict[str, str]:
    """Fill in the columns, and return a doubt for each field that two could be."""
    form, headers, doubts = layout.form, layout.headers, {}
    for name, text in chosen.items():
        layout.columns[name] = _chosen_column(layout, name, text)
    taken = {column.place for name, column in layout.columns.items() if name != "size"}
    for name, spec in form.fields.items():
        found = [
            (reading.rank, place, reading.unit)
            for place, header in enumerate(headers)
            if name not in layout.columns
            and place not in taken
            and (reading := match(header, name, spec))
        ]
        best = [entry for entry in found if entry[0] == min(found)[0]]
        if len(best) == 1:
            layout.columns[name] = Column(*best[0][1:])
        elif best:
            either = " or ".join(f'"{headers[place]}"' for _, place, _ in best)
            doubts[name] = f"the {name} could be {either}"
    if {"thickness", "width"} <= layout.columns.keys() and "size" not in chosen:
        layout.columns.pop("size", None)
    return doubts


def doubts_about(layout: Layout) -> dict[str, str]:
    """For each field that is missing or has no unit, a few words that say so."""
    doubts, columns = {}, layout.columns
    for name, spec in layout.form.fields.items():
        if name in columns:
            if spec.is_length and not (
                columns[name].unit or layout.form.unit or _own_units(layout, name)
            ):
                header = layout.headers[columns[name].place]
                doubts[name] = f'the unit of "{header}" is not given ({", ".join(MM_PER)})'
        elif spec.required and not _has(layout, name):
            doubts[name] = f"the {name} column is missing"
    return doubts


def _own_units(layout: Layout, name: str) -> bool:
    """Whether the cells carry units, or are all empty and need none."""
    cells = [cell for cell in layout.sample(layout.columns[name].place) if not is_random(cell)]
    return any(units_in(cell) or isinstance(cell, Unreadable) for cell in cells) or not cells


def _has(layout: Layout, name: str) -> bool:
    """Whether a field is there, or needs no column. A cut list needs no prices."""
    columns = layout.columns
    if name in columns:
        return True
    if name == "value":
        return "wanted" in columns and bool({"size", "thickness"} & columns.keys())
    if "size" not in columns:
        return False
    if name == "length":
        sizes = map(find_size, layout.sample(layout.columns["size"].place))
        return any(size and size.lengths for size in sizes)
    return name in ("thickness", "width")


def _units_row(cells: list[Cell]) -> dict[int, str]:
    """The units in a row of nothing but words, as some tables have under their header."""
    texts = [text_of(cell).strip("()[]") for cell in cells]
    if any(text[:1].isdigit() for text in texts):
        return {}
    lengths = {place: unit for place, text in enumerate(texts) if (unit := unit_named(text))}
    prices = {place: text for place, text in enumerate(texts) if "/" in text or "per " in text}
    return {**prices, **lengths} if lengths else {}


def _with_unit(header: str, unit: str) -> str:
    """A header and the unit under it, unless it has said so already."""
    said = words_of(header)[1:][-1:]
    if not unit or (said and unit_named(said[0]) == unit):
        return header
    return f"{header} ({unit})"


def _is_remark(cells: list[Cell]) -> bool:
    first = cells[0]
    return (
        isinstance(first, str)
        and first.startswith(("#", "```"))
        and not any(text_of(cell).lstrip("+-−")[:1].isdigit() for cell in cells[1:])
    )


def _is_total(cells: list[Cell]) -> bool:
    """Whether a row is the sum that spreadsheets have under a table."""
    return is_one(next((text for cell in cells if (text := text_of(cell))), ""), vocabulary.TOTALS)


def _is_footnote(cells: list[Cell]) -> bool:
    first = text_of(cells[0])
    return is_words(cells) and not first[:1].isdigit() and (" " in first or first[:1] == "*")


def _chosen_column(layout: Layout, name: str, text: str) -> Column:
    def place_of(header: str) -> int | None:
        for fold in (str.strip, lambda t: t.strip().lower()):
            places = [i for i, known in enumerate(layout.headers) if fold(known) == fold(header)]
            if len(places) == 1:
                return places[0]
        return None

    header, unit = text, None
    if place_of(text) is None and ":" in text:
        header, _, word = text.rpartition(":")
        unit = price_unit(words_of(word)) if name == "value" else unit_named(word)
        if unit is None:
            known = "piece, m3, m, ft, bf, mbf" if name == "value" else ", ".join(MM_PER)
            cause = f'the unit "{word}" is not one of {known}'
            raise InputError(
                f"{_as_keyword({name: text})}: {cause}",
                command_line=f"--column {name}={text}: {cause}",
            )
    place = place_of(header)
    if place is None:
        choices = ", ".join(f'"{known}"' for known in layout.headers if known)
        raise InputError(
            f'no single column is headed "{header}"; the columns are {choices}',
            file=layout.sheet.file,
            row=layout.header_row,
        )
    words = words_of(header)
    own = match(header, name, layout.form.fields[name])
    own_unit = (
        own.unit if own else unit_named(words[-1]) if len(words) > 1 and name != "value" else None
    )
    return Column(place, unit or own_unit)
