"""Turn a tree into the most valuable lumber.

The names in `__all__` are the public API, and docs/scripting.md describes them. The modules behind
them are not public. Each is loaded on first use, so that `lumberviz --help` answers at once.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lumberviz.api.drawing import draw_bucking, draw_exploded, draw_lengthwise, draw_section
    from lumberviz.api.exporting import export, records
    from lumberviz.api.functions import (
        bill,
        cut_plate,
        diameter_classes,
        fill_order,
        limit_costs,
        pattern_book,
        solve,
    )
    from lumberviz.api.projects import Project, open_project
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
    "Project",
    "Stem",
    "bill",
    "cut_plate",
    "diameter_classes",
    "draw_bucking",
    "draw_exploded",
    "draw_lengthwise",
    "draw_section",
    "export",
    "fill_order",
    "limit_costs",
    "open_project",
    "pattern_book",
    "read_logs",
    "read_products",
    "read_stem",
    "records",
    "solve",
    "stem_from_taper",
]

_HOMES = {
    "BadFace": "model.marks",
    "Check": "model.marks",
    "InputError": "model.errors",
    "Product": "model.products",
    "Project": "api.projects",
    "Stem": "model.stem",
    "bill": "api.functions",
    "cut_plate": "api.functions",
    "diameter_classes": "api.functions",
    "draw_bucking": "api.drawing",
    "draw_exploded": "api.drawing",
    "draw_lengthwise": "api.drawing",
    "draw_section": "api.drawing",
    "export": "api.exporting",
    "fill_order": "api.functions",
    "limit_costs": "api.functions",
    "open_project": "api.projects",
    "pattern_book": "api.functions",
    "read_logs": "files.trees",
    "read_products": "files.tables.products",
    "read_stem": "files.trees",
    "records": "api.exporting",
    "solve": "api.functions",
    "stem_from_taper": "model.taper",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'lumberviz' has no attribute '{name}'")
    return getattr(import_module(f"lumberviz.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
