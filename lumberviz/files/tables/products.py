"""Price lists in tables."""

import re
from collections.abc import Mapping, Sequence

from lumberviz.files.disk import FilePath
from lumberviz.files.tables.cells import Reader, Record
from lumberviz.files.tables.columns import Layout, find_layout
from lumberviz.files.tables.headers import PRODUCTS
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table, in_unit
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.products import KINDS, Product
from lumberviz.model.units import Units, split_unit

_SWITCH = {
    **dict.fromkeys(["", "yes", "y", "true", "on", "1", "x"], True),
    **dict.fromkeys(["no", "n", "false", "off", "0"], False),
}


def read_products(path: FilePath, *, columns: Mapping[str, str] | None = None) -> list[Product]:
    """The price list in a CSV, TSV or XLSX file.

    `columns` says which column is which where the headers do not: `{"length": "L:m"}`.
    """
    return products_of(find_layout(read_sheets(path), PRODUCTS, columns))


def products_of(layout: Layout) -> list[Product]:
    """The products in a table."""
    if len(layout.rows) > limits.PRODUCTS:
        raise InputError(
            f"{len(layout.rows):,} products are above the limit of {limits.PRODUCTS:,}",
            file=layout.sheet.file,
            row=layout.rows[limits.PRODUCTS][0],
        )
    products = []
    for record in Reader(layout):
        try:
            products.append(_product(record, layout))
        except InputError as error:
            raise error.at(layout.sheet.file, record.number) from None
    return products


def _product(record: Record, layout: Layout) -> Product:
    record.check_width()
    sizes = _size(record) if "size" in layout.columns else []
    thickness, width = sizes[:2] or (record.length("thickness"), record.length("width"))
    length = (
        sizes[2] if len(sizes) == 3 and "length" not in layout.columns else record.length("length")
    )
    value, per = record.price()
    kind, enabled = record.text("kind").lower() or "board", record.text("enabled").lower()
    if enabled not in _SWITCH:
        raise InputError(f'enabled "{enabled}" is not yes or no')
    units = Units(imperial=any(column.unit == "in" for column in layout.columns.values()))
    unnamed = (
        f"{units.section(thickness, width)} {units.length(length)}"
        if abs(thickness + width + length) < 1e9
        else ""
    )
    return Product(
        record.text("name") if "name" in layout.columns else unnamed,
        thickness,
        width,
        length,
        value,
        record.text("grade"),
        per=per,
        kind=next((key for key, label in KINDS.items() if label == kind), kind),
        nominal_thickness=record.optional_length("nominal_thickness"),
        nominal_width=record.optional_length("nominal_width"),
        wane=record.percent("wane"),
        enabled=_SWITCH[enabled],
    )


def _size(record: Record) -> list[float]:
    """`50x100`, `2" x 4" x 8'`, or `50 × 100 mm`, where the last unit serves for all."""
    text = record.text("size")
    parts = [part.strip() for part in re.split(r"[xX×*]", text)]
    if len(parts) not in (2, 3):
        raise InputError(f'size "{text}" is not a thickness and a width, such as 50x100')
    last = split_unit(parts[-1])[1]
    shared = split_unit(parts[1])[1] or (last if last in ("mm", "cm", "in") else None)
    return [record.length("size", part, shared) for part in parts]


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
        "kind": ("board", [p.kind for p in products]),
        f"nominal_thickness_{across}": (
            "",
            [in_unit(p.nominal_thickness, across) for p in products],
        ),
        f"nominal_width_{across}": ("", [in_unit(p.nominal_width, across) for p in products]),
        "wane_percent": ("", ["" if p.wane is None else p.wane for p in products]),
        "enabled": ("yes", ["yes" if p.enabled else "no" for p in products]),
    }
    columns |= {name: cells for name, (usual, cells) in optional.items() if set(cells) - {usual}}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
