"""The columns of the price list in the window."""

from lumberviz.files.tables.cells import parse_pieces, parse_price
from lumberviz.gui.widgets.grid import Column, choice_column, length_column
from lumberviz.model.products import (
    GRAINS,
    HEARTS,
    KINDS,
    PLACES,
    PRICE_UNITS,
    Product,
)
from lumberviz.model.units import Units, decimal, parse_number, price_text


def _quantity(key: str, label: str) -> Column:
    def parse(text: str) -> int | None:
        return parse_pieces(text, key) if text.strip() else None

    return Column(key, label, lambda count: "" if count is None else str(count), parse)


def product_columns(units: Units, more: bool, species: bool, ordered: bool) -> list[Column]:
    """The first few, or with `more` all of them. Those of an order are among the first."""

    def percent(text: str) -> float | None:
        return parse_number(text.strip().removesuffix("%"), "wane") if text.strip() else None

    sold = [
        choice_column("per", "Price per", PRICE_UNITS),
        Column("species", "Species", parse=str.strip, text=True),
    ]
    quantities = [_quantity("wanted", "Wanted"), _quantity("most", "Most")]
    first = [
        Column("name", "Name", parse=str, text=True),
        length_column("thickness", "Thick", units.across),
        length_column("width", "Width", units.across),
        length_column("length", "Length", units.along),
        Column("value", f"Price\n{units.currency}".strip(), price_text, parse_price),
        *quantities * ordered,
        Column("count", "In\nplan", lambda count: str(count or "")),
    ]
    rest = [
        # Where there are species, they are what tells the rows apart, and have to be in sight.
        *(reversed(sold) if species else sold),
        *quantities * (not ordered),
        choice_column("kind", "Kind", KINDS),
        Column("grade", "Grade", parse=str, text=True),
        choice_column("grain", "Grain", GRAINS),
        choice_column("heart", "Heart", HEARTS),
        choice_column("place", "Place", PLACES),
        length_column("nominal_thickness", "Nom. thick", units.across, optional=True),
        length_column("nominal_width", "Nom. width", units.across, optional=True),
        Column("wane", "Wane\n%", lambda wane: "" if wane is None else decimal(wane), percent),
    ]
    return first + rest if more else first


def is_plain(product: Product) -> bool:
    """Whether the first columns say all there is about a product."""
    basics = product.name, product.thickness, product.width, product.length, product.value
    return product == Product(
        *basics, enabled=product.enabled, wanted=product.wanted, most=product.most
    )
