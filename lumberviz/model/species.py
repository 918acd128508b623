"""Which products a stem of some species can give."""

from collections.abc import Iterable, Sequence

from lumberviz.model.errors import InputError
from lumberviz.model.products import Product

_NAMES_SHOWN = 12


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def species_of(products: Iterable[Product]) -> list[str]:
    """The species that the enabled products name, each in its first spelling."""
    names: dict[str, str] = {}
    for product in products:
        if product.species and product.enabled:
            names.setdefault(_folded(product.species), product.species)
    return list(names.values())


def listed(names: Sequence[str]) -> str:
    """Species for a message."""
    shown = ", ".join(f'"{name}"' for name in names[:_NAMES_SHOWN])
    return shown + ", …" * (len(names) > _NAMES_SHOWN)


def products_of_species(products: Sequence[Product], species: str) -> Sequence[Product]:
    """The products of this species, and those of none.

    A stem of no species is taken to be of the list's, if the list has only one.
    """
    if species:
        return [p for p in products if not p.species or _folded(p.species) == _folded(species)]
    if len(names := species_of(products)) > 1:
        raise InputError(
            f"the price list has {len(names)} species, {listed(names)}, and the stem has none; "
            "say which it is",
            field="species",
        )
    return products
