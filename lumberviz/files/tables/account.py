"""What any table's reader tells the user: which column is which, and what is not used."""

from collections.abc import Iterable

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import PIECES, PRODUCTS, is_one, mentioned
from lumberviz.files.tables.layout import Layout, is_words, line_of
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.remarks import remark, rows_named

_MOST_QUOTED = 8
_LABELS = {
    "enabled": "whether it is enabled",
    "wanted": "how many pieces an order wants",
    "most": "the most pieces that sell in an order",
}


def quoted(texts: Iterable[str], most: int = _MOST_QUOTED) -> str:
    """`"a", "b" and 3 more`, each cut to a length that can be read at a glance."""
    distinct = list(dict.fromkeys(texts))
    shown = [f'"{text if len(text) <= 60 else text[:59] + "…"}"' for text in distinct[:most]]
    return ", ".join(shown) + (f" and {len(distinct) - most:,} more" if distinct[most:] else "")


def give_account(layout: Layout) -> None:
    """Remark on the columns and rows of a table that is being read. A clean one needs none."""
    file = layout.sheet.file
    for reading in layout.readings:
        remark("understood", reading, file)
    if meanings := [text for name in layout.columns if (text := _meaning(layout, name))]:
        remark("understood", "; ".join(meanings), file)
    _unused_columns(layout)
    if rows := sorted(layout.skipped, key=lambda row: row[0]):
        texts = quoted(line_of(cells) for _, cells in rows)
        where = rows_named([number for number, _ in rows])
        remark("unused", f"{where}: skipped as a title, heading, note or total ({texts})", file)


def is_clean(layout: Layout) -> bool:
    """Whether a table is headed as lumberviz writes one."""
    return not layout.readings and not any(_meaning(layout, name) for name in layout.columns)


def _meaning(layout: Layout, name: str) -> str:
    place, unit = layout.columns[name]
    header = layout.headers[place] if place < len(layout.headers) else ""
    usual = unit in (None, "piece", layout.form.unit)
    if header in (f"{name}_{unit}", f"{name}_percent") or (header == name and usual):
        return ""
    text = f"{quoted([header]) if header else f'column {place + 1}'} is "
    if name == "value":
        varies = "per" in layout.columns or unit is None
        return text + "the price" + ("" if varies else f" per {PRICE_UNITS.get(unit or '', unit)}")
    if name == "per":
        return text + "what the price is per"
    unit = unit or (layout.form.unit if layout.form.fields[name].is_length else None)
    label = _LABELS.get(name, f"the {name.replace('_', ' ')}")
    return text + label + (f" in {'inches' if unit == 'in' else unit}" if unit else "")


def _unused_columns(layout: Layout) -> None:
    used = {column.place for column in layout.columns.values()}
    filled: set[int] = set()
    for _, cells in layout.rows:
        new = {
            p for p, cell in enumerate(cells) if cell != "" and p not in used and p not in filled
        }
        if new and not is_words(cells):
            filled |= new
    headers = dict(enumerate(layout.headers))
    names = []
    for place in sorted(filled):
        header = headers.get(place, "")
        counts = is_one(header, vocabulary.HEADERS["count"])
        if layout.form in (PRODUCTS, PIECES) and (
            counts or mentioned(header, vocabulary.ORDER_WORDS)
        ):
            why = (
                'an order counts pieces, in a column headed "wanted"'
                if layout.form is PRODUCTS
                else "every piece is taken to sell, and no order is filled"
            )
            text = f"the quantities in {quoted([header])} are not used: {why}"
            remark("unused", text, layout.sheet.file)
        else:
            names.append(quoted([header]) if header else f"{place + 1} (no header)")
    if names:
        subject = f"columns {', '.join(names)} are" if names[1:] else f"column {names[0]} is"
        remark("unused", f"{subject} not used", layout.sheet.file)
