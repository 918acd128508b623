"""Wide taper tables, with a row for each tree and a column for each height."""

import re
import unicodedata
from dataclasses import replace
from typing import NamedTuple

from lumberviz.files.tables.headers import STEM, match, text_of, words_of
from lumberviz.files.tables.sheets import MOST_ROWS, Cell, Sheet
from lumberviz.files.tables.stems import told_apart
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark, rows_named
from lumberviz.model.units import MM_PER, decimal, parse_length, unit_named

_HEADER_SEARCH = 40
_STATION = re.compile(
    r"(?P<word>d|di|dia|diam|diameter|diametre|diamètre|diámetro|durchmesser|dib|dob|dub|ø)?\.? ?"
    r"(?P<before>mm|cm|in)? ?(?:at|@|bei|à|a|op|vid|h)? ?(?P<height>\d{1,5}(?:[.,]\d{1,3})?) ?"
    r"(?P<first>%|[a-z]+|['\"])?\.? ?(?:in )?(?P<second>[a-z]+|\")?\.?"
)
_BREAST = {"dbh", "bhd", "dap", "dhp"}
_BREAST_HEIGHT = {"m": 1.3, "ft": 4.5}
_WHOLE_HEIGHT = {"height", "total height", "tree height", "h", "ht", "th"}
_NOT_MEASURED = {"-", "–", "—", ".", "na", "n/a", "nan", "#n/a"}
_SUMMARIES = {"total", "sum", "mean", "average", "avg", "min", "max"}


class _Station(NamedTuple):
    """A column of diameters, in the unit `across`, at one height, in the unit `along`."""

    place: int
    height: float
    along: str | None
    across: str | None


def unfolded(sheet: Sheet) -> Sheet | None:
    """A wide table as one with a row for each measurement. None for any other table."""
    for index, (number, cells) in enumerate(sheet.rows[:_HEADER_SEARCH]):
        headers = [text_of(cell) for cell in cells]
        if stations := _stations(headers):
            try:
                return _unfold(sheet, index, headers, stations)
            except InputError as error:
                raise error.at(sheet.file, number) from None
        if _place(headers, "height") is not None and _place(headers, "diameter") is not None:
            break
    return None


def _place(headers: list[str], name: str) -> int | None:
    found = ((match(header, name, STEM.fields[name]), i) for i, header in enumerate(headers))
    return min(((how.rank, i) for how, i in found if how), default=(0, None))[1]


def _stations(headers: list[str]) -> list[_Station]:
    stations, bare = [], False
    for place, header in enumerate(headers):
        plain = unicodedata.normalize("NFKC", header[:60]).lower()
        plain = " ".join(re.sub(r"[_()\[\]=]|, ", " ", plain).split())
        if not (found := _STATION.fullmatch(plain)):
            continue
        words = [word for word in found.group("first", "second", "before") if word]
        units = [word if word == "%" else unit_named(word) for word in words]
        if None in units:
            continue
        if len(units) < 2:
            units = [*units, None, None] if {*units} <= {"m", "ft", "%"} else [None, *units]
        bare = bare or not found["word"]
        stations.append(_Station(place, float(found["height"].replace(",", ".")), *units[:2]))
    heights = {station.height for station in stations}
    # Diameters 1 and 2 lie crosswise at one height, and bare numbers may be a row of values.
    if len(heights) < 2 or heights == {1, 2} or (bare and _place(headers, "tree") is None):
        return []
    return stations


def _with_units(stations: list[_Station], headers: list[str], file: str) -> list[_Station]:
    """A unit that one header gives serves for the others."""
    along = next((station.along for station in stations if station.along), None)
    across = next((station.across for station in stations if station.across), None)
    heights = {station.height for station in stations}
    if along is None:
        along = next((unit for unit, size in _BREAST_HEIGHT.items() if size in heights), None)
        if along is None or (along == "ft" and across != "in"):
            raise InputError(
                f'the header "{headers[stations[0].place]}" gives a height with no unit; '
                'write such headers as "d 1.3 m (cm)" or "d 4.5 ft (in)"'
            )
        remark("understood", f"the heights in the headers are taken to be in {along}", file)
    stations = [s._replace(along=s.along or along, across=s.across or across) for s in stations]
    for place, header in enumerate(headers):
        word, *rest = words_of(header) or [""]
        height = _BREAST_HEIGHT.get(along)
        if word in _BREAST and len(rest) < 2 and height and height not in heights:
            own = unit_named(rest[0]) if rest else None
            stations.append(_Station(place, height, along, own or across))
            heights.add(height)
            remark("understood", f'"{header}" is the diameter at {height:g} {along}', file)
    return stations


def _whole_height(headers: list[str]) -> tuple[int, str]:
    for place, header in enumerate(headers):
        *words, last = words_of(header) or [""]
        if " ".join(words) in _WHOLE_HEIGHT and (unit := unit_named(last)):
            return place, unit
    raise InputError('heights in per cent need a column such as "height (m)" for the whole tree')


def _unfold(sheet: Sheet, index: int, headers: list[str], stations: list[_Station]) -> Sheet:
    file, rows = sheet.file, sheet.rows[index + 1 :]
    under = [unit_named(text_of(cell).strip("()[]")) for cell in rows[0][1]] if rows else []
    if all(station.place < len(under) and under[station.place] for station in stations):
        stations, rows = [s._replace(across=under[s.place]) for s in stations], rows[1:]
    stations = _with_units(stations, headers, file)
    if len(rows) * len(stations) > MOST_ROWS:
        raise InputError(f"the table is above the limit of {MOST_ROWS:,} measurements")
    whole = _whole_height(headers) if any(s.along == "%" for s in stations) else None
    along, across = whole[1] if whole else stations[0].along or "m", stations[0].across
    tree, species = _place(headers, "tree"), _place(headers, "species")
    width = max(place for place, header in enumerate(headers) if header) + 1

    def cell(cells: list[Cell], place: int | None) -> Cell:
        return cells[place] if place is not None and place < len(cells) else ""

    def height(station: _Station, cells: list[Cell]) -> Cell:
        if station.along != "%" or whole is None:
            return station.height * MM_PER[station.along or along] / MM_PER[along]
        try:
            size = parse_length(text_of(cell(cells, whole[0])), along)
        except InputError:
            return cell(cells, whole[0])  # The reader of stems says what is wrong with it.
        return size / MM_PER[along] * station.height / 100

    def diameter(station: _Station, cells: list[Cell]) -> Cell:
        value = cell(cells, station.place)
        own = station.across != across and text_of(value)[-1:].isdigit()
        return f"{text_of(value)} {station.across}" if own else value

    summaries = {n for n, cells in rows if text_of(cell(cells, tree)).lower() in _SUMMARIES}
    rows = [row for row in rows if row[0] not in summaries and row[1] != sheet.rows[index][1]]
    names = told_apart([text_of(cell(row[1], tree)) or str(i) for i, row in enumerate(rows, 1)])
    head: list[Cell] = [
        "tree",
        f"height ({along})",
        f"diameter ({across})" if across else "diameter",
    ]
    long = [(sheet.rows[index][0], head + ["species"] * (species is not None))]
    gaps, empty = [], []
    for name, (number, cells) in zip(names, rows, strict=True):
        texts = {s: text_of(cell(cells, s.place)).lower() for s in stations}
        measured = [s for s, text in texts.items() if text and text not in _NOT_MEASURED]
        gaps += [number] * bool(measured and _NOT_MEASURED & {*texts.values()})
        empty += [number] * (not measured)
        rest = [cell(cells, species)] * (species is not None) + cells[width : width + 1]
        pairs = [(height(station, cells), diameter(station, cells)) for station in measured]
        pairs.sort(key=lambda pair: -1.0 if isinstance(pair[0], str) else pair[0])
        long += [(number, [name, *pair, *rest]) for pair in pairs]

    listed = ", ".join(
        f"{decimal(s.height)} {s.along}" for s in sorted(stations, key=lambda s: s[1])
    )
    remark("understood", f"each row is a tree, with diameters at {listed}", file)
    used = {tree, species, whole and whole[0], *(station.place for station in stations)}
    if unused := [f'"{text}"' for i, text in enumerate(headers) if text and i not in used]:
        remark("unused", f"columns not used: {', '.join(unused)}", file)
    for numbers, why in [
        ([number for number, _ in sheet.rows[:index]], "above the header, and not used"),
        ([*summaries, *empty], "no tree's diameters, so left out"),
        (gaps, "diameters marked as not measured are left out"),
    ]:
        if numbers:
            remark("unused", f"{rows_named(numbers)}: {why}", file)
    return replace(sheet, rows=long)
