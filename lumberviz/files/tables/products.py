"""Price lists in tables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product as every
from statistics import median

from lumberviz.files.disk import FilePath
from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.account import is_clean, quoted
from lumberviz.files.tables.cells import Reader, Record
from lumberviz.files.tables.columns import Layout, find_layout
from lumberviz.files.tables.cuts import cut_of, named_in, unexplained
from lumberviz.files.tables.headers import (
    PRODUCTS,
    Basis,
    is_one,
    mentioned,
    price_unit,
    words_of,
)
from lumberviz.files.tables.matrices import MOST_PRICE_ROWS
from lumberviz.files.tables.orders import quantities_of, question_quantities, without_stock
from lumberviz.files.tables.price_columns import unit_of
from lumberviz.files.tables.quantities import FOOTNOTE_MARKS, is_no_price
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sections import Section, marked_bases, sections_of
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.sizes import Say, check_count, sizes_of
from lumberviz.files.tables.writing import Table, in_unit
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.products import KINDS, PRICE_UNITS, Product, in_inches
from lumberviz.model.remarks import Kind, remark, rows_named
from lumberviz.model.units import MM3_PER_M3, Units

_SHORTEST_USUAL = 300.0
_THINNEST_USUAL = 3.0
# For a cubic metre. Metric lists may be in crowns, of which it takes more.
_CHEAPEST, _DEAREST_IN_INCHES, _DEAREST = 5.0, 20_000.0, 60_000.0
_FAR_FROM_THE_REST = 50
_MOST_REMARKS = 40


def read_products(path: FilePath, *, columns: Mapping[str, str] | None = None) -> list[Product]:
    """The price list in a CSV, TSV or XLSX file.

    `columns` says which column is which where the headers do not: `{"length": "L:m"}`.
    """
    return products_of(find_layout(read_sheets(path), PRODUCTS, columns))


def products_of(layout: Layout) -> list[Product]:
    """The products in a table."""
    file = layout.sheet.file
    if len(layout.rows) > MOST_PRICE_ROWS:
        cause = f"the products are above the limit of {limits.PRODUCTS:,}"
        raise InputError(cause, file=file, row=layout.rows[limits.PRODUCTS][0])
    sections, headings = sections_of(layout)
    layout = without_stock(layout.without(headings))
    marks = marked_bases(layout.skipped)
    said: dict[tuple[Kind, str], list[int]] = defaultdict(list)
    products: list[Product] = []
    numbers: list[int] = []

    def say(kind: Kind, text: str) -> None:
        said[kind, text].append(record.number)

    for record in Reader(layout):
        try:
            for product in _products(record, layout, sections[record.number], marks, say):
                products.append(product)
                numbers.append(record.number)
                check_count(len(products))
        except InputError as error:
            raise error.at(file, record.number) from None
    if not products:
        lacking = "price" if "value" in layout.columns else "quantity"
        raise InputError(f"no row has a {lacking}", file=file, row=layout.header_row)
    if "most" not in layout.columns and any(p.wanted and p.value for p in products):
        remark("understood", 'more than are wanted sell too, as no column gives a "most"', file)
    if not is_clean(layout) and not {"nominal_thickness", "nominal_width"} & layout.columns.keys():
        remark("understood", "sizes are sawn as they are written, with no allowance", file)
    if not is_clean(layout) and any(product.species for product in products):
        for number, product in zip(numbers, products, strict=True):
            if not product.species:
                said["understood", "no species is given, so any will do"].append(number)
    for index, text in _absurdities(products):
        said["doubt", text].append(numbers[index])
    rest: list[int] = []
    for index, ((kind, text), rows) in enumerate(said.items()):
        if index < _MOST_REMARKS or kind == "doubt":
            remark(kind, f"{rows_named(rows)}: {text}", file)
        else:
            rest += rows
    if rest:
        remark("unused", f"more of the same holds for {rows_named(rest)}", file)
    grades = [grade for product in products for grade in _not_enforced(product)]
    if grades:
        text = f"not enforced: the grade {quoted(grades)}. Any board of the size gets that price"
        remark("unused", text, file)
    return products


def _not_enforced(product: Product) -> Iterator[str]:
    """What its grade and its name promise, and no plan sees to."""
    cut = {field: getattr(product, field) for field in vocabulary.CUT_WORDS}
    grade = unexplained(product.grade, cut)
    # A grade of "clear" counts only if that is all that it says.
    if grade and (
        not is_one(grade, vocabulary.PLAIN_GRADES) or (is_one(grade, "clear") and not product.clear)
    ):
        yield grade
    if words := mentioned(unexplained(product.name, cut), vocabulary.CUTS):
        yield words


def _products(
    record: Record, layout: Layout, section: Section, marks: Mapping[str, Basis], say: Say
) -> Iterator[Product]:
    record.check_width()
    if is_one(record.first_text(), vocabulary.TOTALS) and not record.raw("length"):
        say("unused", "skipped as a total")
        return
    text, quantities = record.text("value"), quantities_of(record)
    if is_no_price(text) and not quantities["wanted"]:
        say("unused", f"a size whose price is {quoted([text])} is left out")
        return
    sizes = sizes_of(record, layout, say)
    if text and not is_no_price(text):
        mark = text[len(text.rstrip(FOOTNOTE_MARKS)) :]
        value, per = _price(record, layout, marks.get(mark) or section.basis, sizes.imperial, say)
    elif quantities["wanted"]:
        value, per = 0.0, "piece"
        say("understood", "there is no price, so the pieces are sawn only to fill the order")
        if words := record.text("per"):
            per = price_unit(words_of(words)) or per
    else:
        lacking = "price" if "value" in layout.columns else "quantity"
        say("unused", f"a size with no {lacking} is left out")
        return
    if any(quantities.values()):
        question_quantities(layout, sizes.count, per, say)
    labels = {}
    for name, heading in (("species", section.species), ("grade", section.grade)):
        labels[name] = record.text(name) or heading
        if heading and not record.text(name):
            say("understood", f"the {name} is {quoted([heading])}, as the heading says")
    named = record.text("name") if "name" in layout.columns else ""
    cut = cut_of(record, layout, {"grade": labels["grade"], "name": named}, say)
    kind = record.text("kind").lower() or ("random" if sizes.random else "board")
    units = Units(imperial=sizes.in_inches)
    for thickness, width, length in every(sizes.thicknesses, sizes.widths, sizes.lengths):
        finite = abs(thickness) + abs(width) + abs(length) < 1e9
        across = units.section(thickness, width) + "+" * sizes.random if finite else ""
        along = units.length(length) if finite else ""
        name = named if "name" in layout.columns else f"{across} {along}"
        if "name" in layout.columns and sizes.count > 1:
            name = f"{name} {along if sizes.count == len(sizes.lengths) else f'{across} {along}'}"
        yield Product(
            name,
            thickness,
            width,
            length,
            value,
            labels["grade"],
            per=per,
            kind=next((key for key, label in KINDS.items() if label == kind), kind),
            nominal_thickness=record.optional_length("nominal_thickness"),
            nominal_width=record.optional_length("nominal_width"),
            wane=record.percent("wane"),
            enabled=record.switch("enabled"),
            species=labels["species"],
            wanted=quantities["wanted"],
            most=quantities["most"],
            **cut,
        )


def _price(
    record: Record, layout: Layout, basis: Basis | None, imperial: bool, say: Say
) -> tuple[float, str]:
    """A row's price, and what it is per. `basis` is that of its heading or footnote."""
    (value, words), column = record.price(), layout.columns["value"]
    per = column.unit or "piece"
    if words := words or record.text("per"):
        own = Basis(price_unit(words_of(words)), words.removeprefix("per ").strip("/$ "))
        clean = "per" in layout.columns and layout.headers[layout.columns["per"].place] == "per"
        per = words if clean and words in PRICE_UNITS else unit_of(own, value, imperial)
        if words != per:
            say("understood", f"{quoted([words])} is a price per {PRICE_UNITS[per]}")
    elif basis:
        per = unit_of(basis, value, imperial)
        say("understood", f"prices are per {PRICE_UNITS[per]}, as the heading or footnote says")
    elif not column.unit and layout.headers[column.place] != "value":
        say("understood", "prices are per piece, as nothing says otherwise")
    return value, per


def _absurdities(products: Sequence[Product]) -> Iterator[tuple[int, str]]:
    """The products that were hardly meant as they are read, each with a question."""
    rates = [p.piece_value() * MM3_PER_M3 / p.sold_volume() for p in products]
    usual = median([rate for rate in rates if rate] or [0])
    dearest = _DEAREST_IN_INCHES if in_inches(products) else _DEAREST
    for index, (product, rate) in enumerate(zip(products, rates, strict=True)):
        if product.length < _SHORTEST_USUAL:
            yield (
                index,
                f"a board is under {limits.worded(_SHORTEST_USUAL)} long; {limits.WRONG_UNIT}",
            )
        elif min(product.thickness, product.width) < _THINNEST_USUAL:
            yield (
                index,
                f"a board is under {limits.worded(_THINNEST_USUAL)} thick; {limits.WRONG_UNIT}",
            )
        elif rate > min(dearest, usual * _FAR_FROM_THE_REST):
            yield index, _wild(product, "high")
        elif 0 < rate < max(_CHEAPEST, usual / _FAR_FROM_THE_REST):
            yield index, _wild(product, "low")


def _wild(product: Product, way: str) -> str:
    return f"the price is very {way} for so much wood; is it really per {PRICE_UNITS[product.per]}?"


def products_table(products: Sequence[Product], units: Units) -> Table:
    """A price list as `read_products` reads it. Columns that say nothing are left out."""
    across, along = units.across, "ft" if units.imperial else "mm"
    columns: dict[str, list[Cell]] = {
        "name": [p.name for p in products],
        f"thickness_{across}": [in_unit(p.thickness, across) for p in products],
        f"width_{across}": [in_unit(p.width, across) for p in products],
        f"length_{along}": [in_unit(p.length, along) for p in products],
        "value": [p.value for p in products],
    }
    optional: dict[str, tuple[Cell, list[Cell]]] = {
        "per": ("piece", [p.per for p in products]),
        "grade": ("", [p.grade for p in products]),
        "species": ("", [p.species for p in products]),
        "kind": ("board", [p.kind for p in products]),
        f"nominal_thickness_{across}": (
            "",
            [in_unit(p.nominal_thickness, across) for p in products],
        ),
        f"nominal_width_{across}": ("", [in_unit(p.nominal_width, across) for p in products]),
        "wane_percent": ("", ["" if p.wane is None else p.wane for p in products]),
        "enabled": ("yes", ["yes" if p.enabled else "no" for p in products]),
        "wanted": ("", ["" if p.wanted is None else p.wanted for p in products]),
        "most": ("", ["" if p.most is None else p.most for p in products]),
    }
    columns |= {name: cells for name, (usual, cells) in optional.items() if set(cells) - {usual}}
    for field in vocabulary.CUT_WORDS:
        # Without its column, a word in a name or a grade would be read back as a demand.
        if any(
            getattr(p, field) or named_in(field, p.name) or named_in(field, p.grade)
            for p in products
        ):
            columns[field] = [getattr(p, field) for p in products]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
