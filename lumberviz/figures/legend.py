"""The key at the foot of a picture, to the colours and lines that are in it."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from lumberviz.figures.demand_marks import SIGNS, draw_sign
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import CENTRE, CIRCLE, Box, Label, Scene, Shape, Swatch
from lumberviz.figures.scene.sheet import least_type, leave_out
from lumberviz.figures.scene.style import DARK_TEXT, Palette
from lumberviz.model.products import Product
from lumberviz.reports.summaries import size_of

_SWATCH, _TINT, _SPACE, _GAP = 9.0, 4.0, 3.5, 9.0


class Key(NamedTuple):
    """What a mark means. Its `shape` is a `box`, a `line`, a `ring`, a `dot`, or else a sign.

    A sign is a character, or one of `SIGNS`. A box may have several `fills`, side by side.
    """

    text: str
    fills: tuple[str, ...] = ()
    edge: str | None = None
    shape: str = "box"
    dashed: bool = False
    hatch: str = ""

    @property
    def width(self) -> float:
        """That of its mark."""
        return 14 if self.shape == "line" else max(_SWATCH, _TINT * len(self.fills))


class _Meaning(Label):
    """The words of a key. Pictures that share a page do not repeat them."""


def draw_legend(
    scene: Scene,
    box: Box,
    keys: Sequence[Key],
    palette: Palette,
    products: Iterable[Product],
    rows: int = 2,
) -> Box:
    """Explain the colours of `products`, and then `keys`. Return the room above.

    If that takes over so many `rows`, sizes are listed by thickness alone. A thumbnail, of which
    the legend would take over a third, has none.
    """
    if not scene.style.legend:
        return box
    size = 6.5 if box.width < 340 else 7.5
    if least_type(scene) > size:
        size, rows = least_type(scene), rows + 1
    told, pitch = {mark.text for mark in scene.marks if isinstance(mark, _Meaning)}, 1.5 * size
    sizes = sorted({(p.thickness, p.width): p for p in products}.items())
    for listed in (_by_size, _by_thickness):
        own = listed(scene, palette, [product for _, product in sizes])
        places = _flowed([key for key in (*own, *keys) if key.text not in told], box.width, size)
        count = places[-1][2] + 1 if places else 0
        if count <= rows and count * pitch <= box.height / 3:
            break
    if not count or count * pitch > box.height / 3:
        leave_out(scene, "legend", bool(count))
        return box
    for key, x, row in places:
        left, y = box.left + x, box.bottom - (count - row - 0.5) * pitch
        _draw_mark(scene, Box(left, y - 3.5, left + key.width, y + 3.5), key, size)
        scene.marks.append(_Meaning(left + key.width + _SPACE, y, key.text, size, scene.inks.soft))
    return box.inset(0, 0, 0, count * pitch + 3)


def _by_size(scene: Scene, palette: Palette, products: Sequence[Product]) -> list[Key]:
    return [
        Key(size_of(product, scene.units), (look.fill,), DARK_TEXT, hatch=look.hatch)
        for product, look in zip(products, map(palette, products), strict=True)
    ]


def _by_thickness(scene: Scene, palette: Palette, products: Sequence[Product]) -> list[Key]:
    keys = []
    for thickness, alike in groupby(products, lambda product: product.thickness):
        looks = list(dict.fromkeys(map(palette, alike)))
        fills = tuple(look.fill for look in looks)
        text = f"{scene.units.size(thickness)} thick"
        keys.append(Key(text, fills, DARK_TEXT, hatch=looks[0].hatch))
    return keys


def _flowed(keys: Sequence[Key], room: float, size: float) -> list[tuple[Key, float, int]]:
    """Each key with its place along a row, and its row."""
    places, x, row = [], 0.0, 0
    for key in keys:
        width = key.width + _SPACE + width_of(key.text) * size
        if width > room:
            return []
        if x + width > room:
            x, row = 0.0, row + 1
        places.append((key, x, row))
        x += width + _GAP
    return places


def _draw_mark(scene: Scene, box: Box, key: Key, size: float) -> None:
    (x, y), fill = box.middle, key.fills[0] if key.fills else None
    if key.shape == "line":
        scene.lines([[(box.left, y), (box.right, y)]], key.edge or DARK_TEXT, 0.9, key.dashed)
    elif key.shape in ("ring", "dot"):
        ring = key.shape == "ring"
        if ring and fill:
            scene.rect(Box(x, y, x, y).padded(-4.8), fill)
        circle = CIRCLE[::3] * (3.6 if ring else 2.4) + box.middle
        scene.shapes([circle], fill, key.edge, 0.7, dashed=key.dashed)
    elif key.shape in SIGNS:
        draw_sign(scene, box.padded(0.5), key.shape, scene.inks.text)
    elif key.shape != "box":
        scene.text(x, y, key.shape, size, key.edge, CENTRE, bold=True)
    else:
        kind = Shape if key.hatch else Swatch
        corners = tuple(box.corners)
        scene.marks.append(kind((corners,), fill, key.edge, 0.4, True, key.dashed, key.hatch * 2))
        for place, tint in enumerate(key.fills[1:], 1):
            scene.rect(box.inset(box.width * place / len(key.fills)).padded(0.2), tint)
