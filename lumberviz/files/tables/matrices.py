"""Price matrices, unfolded into a row for each price."""

import re

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import PRODUCTS, is_one, key_of, match, mentioned, text_of
from lumberviz.files.tables.layout import Column, Layout, Row, is_words, line_of
from lumberviz.files.tables.quantities import (
    alternatives,
    find_size,
    is_no_price,
    is_quantity,
    is_random,
    lengths_in,
    numbers_in,
    units_in,
)
from lumberviz.files.tables.sheets import Cell, Sheet, Unreadable
from lumberviz.model import limits
from lumberviz.model.units import unit_named

MOST_PRICE_ROWS = 10 * limits.PRODUCTS
_SIZES = ("size", "thickness", "width", "length")


def unfolded(sheet: Sheet, search: int) -> Layout | None:
    """The matrix whose header is among the first `search` rows, as a plain table."""
    for index, (_, cells) in enumerate(sheet.rows[:search]):
        if (across := _across(cells)) and (layout := _unfold(sheet, index, across)):
            return layout
    return None


def _across(cells: list[Cell]) -> dict[int, str]:
    """The sizes that head columns of prices, by their places."""
    texts = {place: _bare(text_of(cell)) for place, cell in enumerate(cells)}
    sizes = {
        place: text
        for place, text in texts.items()
        if isinstance(text, Unreadable)
        or is_quantity(text)
        or is_random(text)
        or all(is_quantity(low) for low, _ in alternatives(text, None, along=True))
        or ((size := find_size(text)) and not size.rest)
    }
    return sizes if len(set(sizes.values())) > 1 and 0 not in sizes else {}


def _bare(header: str) -> str:
    """The `8'` of `Price 8'` and of `8' price`."""
    words = header.split()
    kept = [word for word in words if not is_one(word, vocabulary.PRICE_WORDS)]
    return header if kept == words else " ".join(kept).strip("()")


def _field(header: str) -> str | None:
    return next((name for name, spec in PRODUCTS.fields.items() if match(header, name, spec)), None)


def _unfold(sheet: Sheet, index: int, across: dict[int, str]) -> Layout | None:
    number, head = sheet.rows[index]
    body, titles = sheet.rows[index + 1 :], sheet.rows[:index]
    above = [text_of(cell) for cell in titles[-1][1]] if titles else []
    places = [place for place in range(len(head)) if place not in across]
    labels = [text_of(head[place]) for place in places]
    for i, place in enumerate(places):
        if not labels[i] and place < len(above) and _field(above[place]):
            labels[i] = above[place]
    # A corner such as "Thickness \ Width (mm)" names both ways.
    corner = min(across) - 1
    said, both = "".join(above[corner + 1 :][:1]), None
    for i, label in enumerate(labels):
        ways = re.split(r" ?[\\/|] ?| x ", label, maxsplit=1)
        if len(ways) == 2 and all(_field(way) in _SIZES for way in ways):
            (labels[i], said), both = ways, i
    first = next((cells for _, cells in body[:10] if not is_words(cells)), [])
    sample = text_of(first[corner]) if corner < len(first) else ""
    fields = set(map(_field, labels))
    if {"value", "length"} <= fields or not _heads_table(labels, fields, sample):
        return None
    sized = bool(find_size(next(iter(across.values()))))
    if not fields & set(_SIZES):
        titles = [*titles, (number, [labels[corner]])] if labels[corner] else titles
        labels[corner] = "size" if find_size(sample) else "length" if sized else "thickness"
        fields.add(labels[corner])
    along = {"ft", "m"} & {unit for text in across.values() for unit in units_in(text)}
    name = "size" if sized else _field(said)
    if name not in _SIZES:
        whole = "size" in fields or {"thickness", "width"} <= fields
        name = "length" if whole or along else "width" if "thickness" in fields else "thickness"
    unit = unit_named((key_of(said).split() or [""])[-1]) if _field(said) else None
    if not any(map(units_in, across.values())) and not sized:
        unit = unit or _usual_unit(name, across)
    down = corner if both is None else both
    if unit and name == "width" and is_one(labels[down], vocabulary.HEADERS["thickness"]):
        labels[down] += f" ({unit})"
    headers = [*labels, f"{name}_{unit}" if unit else name, "value"]
    readings = [
        f"this is a matrix of prices, with a {name} at the head of each column"
        + (f", in {unit}" if unit else "")
    ]
    given: list[Cell] = []
    lengths = [text for _, cells in titles for text in lengths_in(line_of(cells))]
    if "length" not in (*fields, name) and len(lengths) == 1:
        headers, given = [*headers, "length"], [lengths[0]]
        readings.append(f"every length is {lengths[0]}, as the title says")
    layout = Layout(PRODUCTS, sheet, number, headers, [], skipped=list(titles), readings=readings)
    layout.columns["value"] = Column(len(labels) + 1)
    _fill(layout, body, head, across, given)
    return layout


def _heads_table(labels: list[str], fields: set[str | None], sample: str) -> bool:
    """Whether these cells are headers, and not the start of a line of a plain table."""
    if fields & set(_SIZES):
        return True
    if any(map(find_size, labels)):
        return False
    return bool(find_size(sample)) or (is_quantity(sample) and len(labels) == 1 and not labels[0])


def _usual_unit(name: str, across: dict[int, str]) -> str | None:
    numbers = [number for text in across.values() for number in numbers_in(text)] or [0]
    if name != "length":
        return "mm" if min(numbers) >= 38 else "in" if max(numbers) <= 16 else None
    if min(numbers) >= 900:
        return "mm"
    if all(float(number).is_integer() for number in numbers) and 8 <= max(numbers) <= 40:
        return "ft"
    return "m" if max(numbers) < 8 else None


def _fill(
    layout: Layout, body: list[Row], head: list[Cell], across: dict[int, str], given: list[Cell]
) -> None:
    """Add a row for each price. It stops once there are too many, which the reader refuses."""
    places = [place for place in range(len(head)) if place not in across]
    corner, count = min(across) - 1, 0
    for index, (number, cells) in enumerate(body):
        padded = [*cells, *[""] * (len(head) - len(cells))]
        label = text_of(padded[corner])
        if is_one(text_of(cells[0]), vocabulary.TOTALS):
            layout.skipped.append((number, cells))
        elif is_words(cells) and not find_size(label):
            last = all(is_words(own) for _, own in body[index : index + 20])
            note = last and mentioned(line_of(cells), vocabulary.PRICE_WORDS)
            (layout.skipped if note else layout.rows).append((number, [line_of(cells)]))
        elif (
            not any(map(str.isdigit, label))
            and (again := _across(cells))
            and min(again) == corner + 1
            and (label or any(map(units_in, again.values())) or again == across)
            and (padded[corner] == head[corner] or any(map(units_in, again.values())))
        ):
            across = again
        else:
            extra = [c for p, c in enumerate(cells) if p not in across and p not in places and c]
            for place, size in across.items():
                price = cells[place] if place < len(cells) else ""
                if price != "" or extra:
                    row = [*(padded[p] for p in places), size, price, *given, *extra]
                    layout.rows.append((number, row))
                    count += price != "" and not is_no_price(text_of(price))
            if count > limits.PRODUCTS or len(layout.rows) > MOST_PRICE_ROWS:
                return
