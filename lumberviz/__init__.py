"""Turn a tree into the most valuable lumber.

The names in `__all__` are the public API, and docs/scripting.md describes them. The modules behind
them are not public. Each is loaded on first use, so that `lumberviz --help` answers at once.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lumberviz.api import (
        draw_bucking,
        draw_exploded,
        draw_lengthwise,
        draw_section,
        fill_order,
        limit_costs,
        pattern_book,
        solve,
    )
    from lumberviz.files.tables.products import read_products
    from lumberviz.files.trees import read_logs, read_stem
    from lumberviz.model.errors import InputError
    from lumberviz.model.marks import BadFace, Check
    from lumberviz.model.products import Product
    from lumberviz.model.stem import Stem
    from lumberviz.model.taper import stem_from_taper

__version__ = "0.1.0"
__all__ = [
    "BadFace",
    "Check",
    "InputError",
    "Product",
    "Stem",
    "draw_bucking",
    "draw_exploded",
    "draw_lengthwise",
    "draw_section",
    "fill_order",
    "limit_costs",
    "pattern_book",
    "read_logs",
    "read_products",
    "read_stem",
    "solve",
    "stem_from_taper",
]

_HOMES = {
    "BadFace": "model.marks",
    "Check": "model.marks",
    "InputError": "model.errors",
    "Product": "model.products",
    "Stem": "model.stem",
    "read_logs": "files.trees",
    "read_products": "files.tables.products",
    "read_stem": "files.trees",
    "stem_from_taper": "model.taper",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'lumberviz' has no attribute '{name}'")
    return getattr(import_module(f"lumberviz.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
