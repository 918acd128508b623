"""The export dialog's settings, kept from run to run."""

import json
from collections.abc import Container, Mapping
from typing import Any

from PySide6.QtCore import QSettings

from lumberviz.figures.choices import DPI as DPI
from lumberviz.figures.choices import NARROWEST, TYPE_SIZES, WIDEST
from lumberviz.figures.scene.rendering import IMAGE_FORMATS
from lumberviz.figures.scene.style import PALETTES

SWITCHES = ("legend", "labels", "dimensions", "prices", "transparent", "wood", "dark", "hatching")
_ALLOWED: dict[str, tuple[type, Container[Any]]] = {
    "kind": (str, IMAGE_FORMATS),
    "paper": (str, ("a4", "letter")),
    "palette": (str, PALETTES),
    "dpi": (int, range(DPI[0], DPI[1] + 1)),
    "type_size": (int, range(TYPE_SIZES[0], TYPE_SIZES[1] + 1)),
    **dict.fromkeys(SWITCHES, (bool, (False, True))),
}


def recall(settings: QSettings, group: str) -> dict[str, Any]:
    """Those settings of a `group` of exports that were kept and are sound."""
    try:
        kept = json.loads(str(settings.value(f"export/{group}")))
    except (ValueError, RecursionError):
        return {}
    return {k: v for k, v in kept.items() if _sound(k, v)} if isinstance(kept, dict) else {}


def remember(settings: QSettings, group: str, values: Mapping[str, Any]) -> None:
    """Keep them for the next time."""
    settings.setValue(f"export/{group}", json.dumps(values))


def _sound(name: str, value: Any) -> bool:
    if name in ("width", "height"):
        return type(value) in (int, float) and NARROWEST <= value <= WIDEST
    kind, allowed = _ALLOWED.get(name, (type, ()))
    return type(value) is kind and value in allowed
