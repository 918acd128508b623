"""Small signs on a board's end, for the grain and the heart that its product asks for."""

from collections.abc import Iterable

import numpy as np

from lumberviz.figures.scene.shapes import CIRCLE, Box, Scene
from lumberviz.model.products import GRAINS, HEARTS, Product

# Strokes in a square from -1 to 1, for a board that lies flat. Those of grain run as its rings do.
SIGNS: dict[str, list[list[tuple[float, float]]]] = {
    GRAINS["quarter"]: [[(x, -1), (x, 1)] for x in (-0.7, 0, 0.7)],
    GRAINS["rift"]: [[(-1, 1), (1, -1)], [(-1, 0), (0, -1)], [(0, 1), (1, 0)]],
    GRAINS["flat"]: [[(-1, y), (1, y)] for y in (-0.7, 0, 0.7)],
    HEARTS["free"]: [(0.75 * CIRCLE[[*range(0, 60, 4), 0]]).tolist(), [(-1, 1), (1, -1)]],
    HEARTS["boxed"]: [
        [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)],
        (0.35 * CIRCLE[[*range(0, 60, 6), 0]]).tolist(),
    ],
}
# In points: the side of a sign, and the least at which it can be made out.
_LARGEST, _SMALLEST = 7.0, 2.2


def signs_of(products: Iterable[Product]) -> list[str]:
    """The names of the signs that some products bear."""
    asked = {name for own in products for name in (GRAINS[own.grain], HEARTS[own.heart])}
    return [name for name in SIGNS if name in asked]


def draw_sign(scene: Scene, box: Box, name: str, colour: str, upright: bool = False) -> None:
    """One sign, as large as fits a box."""
    half = min(box.width, box.height) / 2
    strokes = [np.array(own)[:, :: -1 if upright else 1] * half + box.middle for own in SIGNS[name]]
    scene.lines(strokes, colour, min(half / 4, 0.7))


def sign_places(scene: Scene, board: Box, product: Product) -> tuple[dict[str, Box], Box]:
    """Where a board's signs go, in a row from one edge, and the room that is left for its label."""
    if not (product.grain or product.heart):
        return {}, board
    names, upright = signs_of([product]), board.height > board.width
    short, long = sorted((board.width, board.height))
    side, places = min(0.6 * short, 0.12 * long, _LARGEST), {}
    for name in names if side * scene.magnified >= _SMALLEST else ():
        own, board = (board.split_top if upright else board.split_left)(1.4 * side)
        x, y = own.middle
        x, y = (x, y + 0.2 * side) if upright else (x + 0.2 * side, y)
        places[name] = Box(x, y, x, y).padded(-side / 2)
    return places, board
