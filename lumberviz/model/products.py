"""What the mill sells, and for how much."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from itertools import product as every
from operator import attrgetter

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.units import FOOT, INCH, MM3_PER_BOARD_FOOT, MM3_PER_M3, Units, exact

PRICE_UNITS = {
    "piece": "piece",
    "m3": "m³",
    "m": "running m",
    "ft": "running ft",
    "bf": "board foot",
    "mbf": "1,000 bd ft",
}
KINDS = {"board": "fixed size", "random": "random width", "slab": "live-edge slab"}
GRAINS = {"": "any", "flat": "flatsawn", "rift": "riftsawn", "quarter": "quartersawn"}
HEARTS = {"": "any", "free": "free of heart", "boxed": "boxed heart"}
PLACES = {"": "any", "centre": "from the cant", "side": "side board"}
QUANTITIES = ("wanted", "most")
# The fields of a product that have no bearing on where it fits.
_TERMS_OF_SALE = ("value", "per", "nominal_thickness", "nominal_width", "enabled", *QUANTITIES)
_CHOICES = {"per": PRICE_UNITS, "kind": KINDS, "grain": GRAINS, "heart": HEARTS, "place": PLACES}
_BOARD_FEET_PER = {"bf": 1, "mbf": 1000}


@dataclass(frozen=True)
class Product:
    """One line of a price list. Sizes are as sawn, in millimetres.

    `value` is the price of one `per`. For the kinds `random` and `slab`, `width` is the least
    width. Prices by volume use the nominal sizes where there are any. `wane` is a percentage
    that replaces the general allowance. A product with a `species` comes only from that one.
    `grain`, `heart` and `place` are keys of `GRAINS`, `HEARTS` and `PLACES`. An order needs
    `wanted` pieces at least, and pieces beyond `most` earn nothing. Only orders heed those two.
    """

    name: str
    thickness: float
    width: float
    length: float
    value: float
    grade: str = ""
    _: KW_ONLY
    per: str = "piece"
    kind: str = "board"
    nominal_thickness: float | None = None
    nominal_width: float | None = None
    wane: float | None = None
    enabled: bool = True
    species: str = ""
    grain: str = ""
    heart: str = ""
    place: str = ""
    wanted: int | None = None
    most: int | None = None

    def __post_init__(self) -> None:
        def keep(field: str, value: object) -> None:
            object.__setattr__(self, field, value)

        keep("name", str(self.name))
        keep("grade", str(self.grade))
        keep("species", str(self.species).strip())
        for field in ("thickness", "width", "nominal_thickness", "nominal_width"):
            size = getattr(self, field)
            if size is not None or not field.startswith("nominal"):
                keep(field, limits.length(size, field, limits.DIAMETER, limits.SMALLEST_SIZE))
        keep("length", limits.length(self.length, "length", limits.LENGTH, limits.SHORTEST_PRODUCT))
        keep("value", limits.price(self.value, "value"))
        for field, choices in _CHOICES.items():
            if getattr(self, field) not in list(choices):
                named = ", ".join(filter(None, choices))
                raise InputError(
                    f'{field} "{getattr(self, field)}" is not one of {named}', field=field
                )
        if self.heart == "boxed" and self.free_of_heart:
            raise InputError(
                f"a {GRAINS[self.grain]} board is free of heart, so its heart cannot be boxed",
                field="heart",
            )
        if self.kind == "slab" and self.place == "centre":
            raise InputError("a live-edge slab cannot come from the cant", field="place")
        if self.wane is not None and not 0 <= limits.number(self.wane, "wane") <= 50:
            raise InputError(f"wane {self.wane:g}% is not between 0% and 50%", field="wane")
        for field in QUANTITIES:
            if getattr(self, field) is not None:
                keep(field, limits.pieces(getattr(self, field), field))
        if self.wanted is not None and self.most is not None and self.wanted > self.most:
            raise InputError(
                f"{self.wanted:,} are wanted, but the most is {self.most:,}; "
                "raise the most, or leave it empty",
                field="most",
            )

    @cached_property
    def identity(self) -> tuple[object, ...]:
        """What it is, whatever it is sold for."""
        return tuple(_FIT_OF(self))

    @property
    def clear(self) -> bool:
        """Whether it has to stay out of the knotty core, and off the marks on the log."""
        return self.grade.strip().lower() == "clear"

    @property
    def sort(self) -> tuple[str, ...]:
        """What it is, apart from its sizes and its species."""
        return self.kind, self.grade, self.grain, self.heart, self.place

    @property
    def free_of_heart(self) -> bool:
        """Whether it may not hold the pith."""
        return self.heart == "free" or self.grain in ("rift", "quarter")

    def sold_volume(self, width: float | None = None) -> float:
        """The cubic millimetres that one piece is sold as. `width` is a random width."""
        if self.kind == "board" or width is None:
            width = self.nominal_width or self.width
        return (self.nominal_thickness or self.thickness) * width * self.length

    def board_feet(self, width: float | None = None) -> float:
        """The board feet that one piece is sold as. Stock under an inch counts as an inch."""
        thickness = self.nominal_thickness or self.thickness
        return self.sold_volume(width) * max(INCH / thickness, 1) / MM3_PER_BOARD_FOOT

    def piece_value(self, width: float | None = None) -> float:
        """What one piece fetches. `width` is a random width."""
        if self.per == "piece":
            return self.value
        if self.per == "m3":
            return self.value * self.sold_volume(width) / MM3_PER_M3
        if self.per in _BOARD_FEET_PER:
            return self.value * self.board_feet(width) / _BOARD_FEET_PER[self.per]
        return self.value * self.length / (1000 if self.per == "m" else FOOT)


FIT_FIELDS = [field for field in fields(Product) if field.name not in _TERMS_OF_SALE]
_FIT_OF = attrgetter(*(field.name for field in FIT_FIELDS))


def price_list(products: Iterable[Product]) -> tuple[Product, ...]:
    """`products` as a tuple that is within the limits."""
    items = tuple(products)
    if len(items) > limits.PRODUCTS:
        raise InputError(f"{len(items):,} products are above the limit of {limits.PRODUCTS:,}")
    return items


def has_quantities(products: Iterable[Product]) -> bool:
    """Whether a price list is an order: some product in use has a number wanted, or a most."""
    return any(p.enabled and (p.wanted or p.most is not None) for p in products)


def in_inches(products: Iterable[Product]) -> bool:
    """Whether a price list's lengths are all whole inches, and so were not written in metres."""
    lengths = [product.length / INCH for product in products]
    return bool(lengths) and all(abs(length - round(length)) < 1e-6 for length in lengths)


def every_size(
    thicknesses: Sequence[float],
    widths: Sequence[float],
    lengths: Sequence[float],
    allowance: float,
    price: float,
    per: str,
    units: Units,
) -> list[Product]:
    """A product for each nominal size, sawn thicker and wider by `allowance`."""
    limits.length(allowance, "allowance", limits.DIAMETER)
    if (count := len(thicknesses) * len(widths) * len(lengths)) > limits.PRODUCTS:
        raise InputError(f"{count:,} products are above the limit of {limits.PRODUCTS:,}")
    return [
        Product(
            f"{units.section(thickness, width)}×{exact(length, units.along)}",
            thickness + allowance,
            width + allowance,
            length,
            price,
            per=per,
            nominal_thickness=thickness if allowance else None,
            nominal_width=width if allowance else None,
        )
        for thickness, width, length in dict.fromkeys(every(thicknesses, widths, lengths))
    ]
