"""How pictures look: their options, their inks, and the colour of each product."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import ClassVar, NamedTuple

from lumberviz.model.products import Product
from lumberviz.model.units import Units

_HUES = {
    # Okabe and Ito's colours, which colour-blind readers can tell apart. Their blue is moved
    # towards indigo, as its tints would pass for their sky blue.
    "safe": "#56b4e9 #e69f00 #009e73 #cc79a7 #f0e442 #5548c8 #d55e00 #999999",
    "earth": "#5f8f8b #d9a02b #b5482a #6f8a3a #7d4a63 #e08a5a #46607f #8c8273",
    "grey": "#b0b0b0 #585858 #000000 #848484 #2c2c2c #ffffff #6e6e6e #424242",
}
_HATCHES = ("///", "\\\\\\", "...", "xx", "---", "|||", "++", "oo")
PALETTES = {"safe": "Safe for colour-blind readers", "earth": "Earthy", "grey": "Greys"}
DARK_TEXT, LIGHT_TEXT = "#15181b", "#ffffff"


class Inks(NamedTuple):
    """The colours of everything but products."""

    paper: str
    text: str
    soft: str
    rule: str
    wash: str
    wood: str
    bark: str
    kerf: str
    accent: str
    alarm: str


_LIGHT = Inks(
    "#ffffff",
    "#1f2429",
    "#5d6670",
    "#d3d8dd",
    "#f1f3f5",
    "#f0e2c8",
    "#7a5a3c",
    "#5a4028",
    "#0b66c3",
    "#c2410c",
)
_DARK = Inks(
    "#1c1f23",
    "#e8eaed",
    "#a2aab3",
    "#3d434a",
    "#292d32",
    "#6b5a44",
    "#b08d66",
    "#17120c",
    "#6db3ff",
    "#ff9a62",
)
_MONO = Inks(
    "#ffffff",
    "#000000",
    "#444444",
    "#bbbbbb",
    "#f0f0f0",
    "#e4e4e4",
    "#555555",
    "#000000",
    "#000000",
    "#000000",
)


@dataclass(frozen=True)
class Style:
    """A picture's options. With `hatching` it is black and white, and with `wood` it has grain."""

    units: Units = field(default_factory=Units)
    dark: bool = False
    labels: bool = True
    dimensions: bool = True
    hatching: bool = False
    transparent: bool = False
    wood: bool = False
    legend: bool = True
    palette: str = "safe"
    prices: bool = True

    def money(self, amount: float, signed: bool = False) -> str:
        """An amount, or nothing where prices are hidden."""
        return self.units.money(amount, signed) if self.prices else ""

    def priced(self, before: str, amount: float, after: str = "") -> str:
        """An amount between other words, or those alone where prices are hidden."""
        return " · ".join(filter(None, (before, self.money(amount), after)))

    @property
    def inks(self) -> Inks:
        """The colours that go with these options."""
        return _MONO if self.colourless else _DARK if self.dark else _LIGHT

    @property
    def colourless(self) -> bool:
        """Whether even the wood is grey, as for print."""
        return self.hatching or (self.palette == "grey" and not (self.dark or self.wood))

    @property
    def grained(self) -> bool:
        """Whether wood looks like wood, which it cannot in black and white."""
        return self.wood and not self.hatching


class Look(NamedTuple):
    """How one product is filled, and the colour of text on it."""

    fill: str
    text: str
    hatch: str = ""


@lru_cache(maxsize=4096)
def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with a `share` of `other`."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(own + (more - own) * share) for own, more in pairs).hex()


class Palette:
    """A hue for each thickness, and a tint for each width: the wider, the deeper."""

    # Every picture of a frame asks for the palette of the same tuple of products.
    _last: ClassVar[tuple[object, Style, Palette] | None] = None

    def __init__(self, sizes: Iterable[tuple[float, float]], style: Style) -> None:
        self._widths: dict[float, list[float]] = {}
        for thickness, width in sorted(set(sizes)):
            self._widths.setdefault(thickness, []).append(width)
        self._places = {thickness: place for place, thickness in enumerate(self._widths)}
        self._style, self._hues = style, _HUES[style.palette].split()
        self._looks: dict[tuple[float, float], Look] = {}

    @classmethod
    def of(cls, products: Iterable[Product], style: Style) -> Palette:
        """The palette of a price list."""
        last = cls._last
        if not (last and last[0] is products and last[1] == style):
            own = _palette(frozenset({(p.thickness, p.width) for p in products}), style)
            if not isinstance(products, tuple):
                return own
            last = cls._last = products, style, own
        return last[2]

    def look(self, thickness: float, width: float) -> Look:
        """The look of one of the sizes."""
        place, widths = self._places[thickness] % len(self._hues), self._widths[thickness]
        if self._style.hatching:
            return Look("#ffffff", "#000000", _HATCHES[place])
        narrower = len(widths) - 1 - widths.index(width)
        fill = mixed(self._hues[place], "#ffffff", 0.22 + 0.45 * narrower / max(len(widths) - 1, 2))
        red, green, blue = bytes.fromhex(fill[1:])
        return Look(fill, DARK_TEXT if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else LIGHT_TEXT)

    def __call__(self, product: Product) -> Look:
        if (size := (product.thickness, product.width)) not in self._looks:
            look = self.look(*size)
            self._looks[size] = look._replace(text=DARK_TEXT) if self._style.grained else look
        return self._looks[size]


_palette = lru_cache(maxsize=16)(Palette)
