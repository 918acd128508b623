"""What a price list's headers leave unsaid: where its sizes are, their units, and the basis."""

import re
from statistics import median

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import (
    Basis,
    bases_in,
    has_currency,
    key_of,
    mentioned,
    price_unit,
    words_of,
)
from lumberviz.files.tables.layout import Column, Layout, line_of
from lumberviz.files.tables.quantities import (
    FOOTNOTE_MARKS,
    find_size,
    is_quarters,
    numbers_in,
    units_in,
)
from lumberviz.model.errors import InputError
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.units import unit_named

# No board is wider in inches, and hardly any list stays below it in millimetres.
_WIDEST_INCHES = 36
# No lumber costs less for a thousand board feet, and hardly any more for a metre.
_LEAST_PER_THOUSAND = 100


def settle_sizes(layout: Layout) -> None:
    """Find sizes that stand in a description, and the unit that the trade does not write."""
    columns = layout.columns
    if "size" not in columns and not {"thickness", "width"} & columns.keys():
        others = {column.place for name, column in columns.items() if name != "name"}
        for place in sorted(set(range(len(layout.headers))) - others):
            cells = layout.sample(place)
            if 2 * sum(bool(find_size(cell)) for cell in cells) > len(cells):
                columns["size"] = Column(place, _last_unit(layout.headers[place]))
                break
    for name in ("size", "thickness", "width"):
        if name in columns and not columns[name].unit:
            columns[name] = Column(columns[name].place, _usual_unit(layout, name))


def _last_unit(header: str) -> str | None:
    return unit_named((key_of(header).split() or [""])[-1])


def _length_units(layout: Layout) -> set[str | None]:
    units: set[str | None] = set()
    for name in ("length", "size"):
        if column := layout.columns.get(name):
            units |= {unit for cell in layout.sample(column.place) for unit in units_in(cell)}
            if units or column.unit:
                return units or {column.unit}
    return units


def _usual_unit(layout: Layout, name: str) -> str | None:
    """Inches go with feet and with `4/4`. `2x4x8` is in inches, and `50x150` in millimetres."""
    cells, lengths = layout.sample(layout.columns[name].place), []
    if name == "size":
        sizes = [size for cell in cells if (size := find_size(cell))]
        cells = [f"{size.thickness} x {size.width}" for size in sizes]
        lengths = [number for size in sizes for number in numbers_in(size.lengths)]
    numbers = [number for cell in cells if not units_in(cell) for number in numbers_in(cell)]
    if not numbers:
        return None
    along = _length_units(layout)
    if max(numbers) > _WIDEST_INCHES:
        return "mm" if name == "size" and min(numbers) >= 8 and along <= {"m", "mm"} else None
    thickness = layout.columns.get("thickness")
    quarters = thickness and any(map(is_quarters, layout.sample(thickness.place)))
    feet = not along and lengths and all(n.is_integer() and 6 <= n <= 40 for n in lengths)
    return "in" if quarters or feet or "ft" in along else None


def unit_of(basis: Basis, price: float, imperial: bool) -> str:
    """The unit of a basis. In the American trade `M` is a thousand board feet."""
    if basis.unit is None:
        word = re.sub(r" (?=[23]$)", "", basis.word)
        raise InputError(f'a price per "{word}" is not one per piece, m3, m, ft, bf or mbf')
    if basis.word not in ("m", "M") or not imperial:
        return basis.unit
    if (basis.word == "M") != (price >= _LEAST_PER_THOUSAND):
        raise InputError(
            f'a price per "{basis.word}" could be per metre (lm) or per 1,000 board feet (mbf)'
        )
    return "mbf" if basis.word == "M" else "m"


def stated_bases(text: str) -> list[Basis]:
    """The bases that a title, heading or note gives to prices, as against that of a surcharge."""
    clauses = re.split(r"[;.] |, (?=\D)", text[:400])
    return [
        basis
        for clause in clauses
        if not (has_currency(clause) and re.search(r"[$€£] ?\d|\d ?(?:[$€£]|kr)", clause))
        and mentioned(clause, vocabulary.NOT_THE_PRICE) in ("", "list", "date")
        for basis in bases_in(clause)
    ]


def settle_basis(layout: Layout, told: bool) -> str:
    """Give the price the basis of its header, or else of a title or note, unless it was `told`.

    Returns a doubt, if there is one.
    """
    place, unit = layout.columns["value"]
    header = layout.headers[place]
    bases, source = bases_in(header), ""
    if unit and not bases:
        bases = [Basis(unit, key_of(header).split()[-1] if header else unit)]
    if not bases and (unknown := re.search(r"\b(?:per|pro|par|por) +(\w.*)", header, re.I)):
        bases = [] if price_unit(words_of(unknown[1])) else [Basis(None, unknown[1])]
    _drop_other_units(layout, bool(bases))
    if not bases and "per" in layout.form.fields and "per" not in layout.columns:
        _find_bases(layout)
    if told:
        return ""
    marked = any(cell[-1] in FOOTNOTE_MARKS for cell in layout.sample(place))
    for number, cells in layout.skipped if not bases else ():
        text = line_of(cells)
        general = mentioned(text, vocabulary.PRICE_WORDS) and not (
            marked and text[0] in FOOTNOTE_MARKS
        )
        if (number < layout.header_row or general) and (found := stated_bases(text)):
            bases, source = bases + found, f"row {number}"
    if not bases:
        return ""
    if len({basis.unit for basis in bases}) > 1:
        words = " or ".join(dict.fromkeys(f'per "{basis.word}"' for basis in bases))
        return "" if "per" in layout.columns else f"the prices could be {words}"
    prices = [number for cell in layout.sample(place) for number in numbers_in(cell)[:1]]
    try:
        unit = unit_of(bases[0], median(prices or [0]), bool(_length_units(layout) & {"ft", "in"}))
    except InputError as error:
        return error.cause
    layout.columns["value"] = Column(place, unit)
    if source:
        layout.readings.append(f"{source} says that prices are per {PRICE_UNITS[unit]}")
    return ""


def _find_bases(layout: Layout) -> None:
    """A column that holds nothing but `MBF`, `each` and the like gives them, however headed."""
    used = {column.place for column in layout.columns.values()}
    for place in sorted(set(range(len(layout.headers))) - used):
        cells = layout.sample(place)
        if cells and all(_is_basis(cell) for cell in cells):
            layout.columns["per"] = Column(place)
            return


def _is_basis(cell: str) -> bool:
    unit = price_unit(words_of(cell))
    named = unit != "piece" or mentioned(cell, "each, ea, piece, pc")
    return bool(unit and named) and not cell[0].isdigit() and not unit_named(cell)


def _drop_other_units(layout: Layout, header_says: bool) -> None:
    """A column headed Unit may be that of the sizes, or of a quantity."""
    if column := layout.columns.get("per"):
        cells = layout.sample(column.place)
        sizes = cells and all(unit_named(cell) in ("mm", "cm", "in") for cell in cells)
        of_price = mentioned(layout.headers[column.place], f"per, {vocabulary.PRICE_WORDS}")
        if not of_price and (sizes or (header_says and len(set(cells)) == 1)):
            del layout.columns["per"]
