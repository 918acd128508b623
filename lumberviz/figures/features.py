"""What is on a log's end besides its boards: the photo, the marks and the pith."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from lumberviz.figures.legend import Key
from lumberviz.figures.scene.shapes import Backdrop, Scene, Shape
from lumberviz.figures.scene.style import DARK_TEXT, LIGHT_TEXT, Look, mixed
from lumberviz.model import polygons
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.photo import Photo
from lumberviz.model.stem import Floats, Stem

#: Puts points on the page that are in the coordinates of a stem's pith and outline.
ToPage = Callable[[Floats], Floats]
# These lie on wood, which is light on any paper.
_FAULT, PITH_INK, TRACE = "#b3141c", "#8a4f22", "#ffe14a"
PITH = Key("pith", (PITH_INK,), shape="dot")
TRACED = Key("traced outline", (DARK_TEXT,), TRACE, "ring")


def _fault(scene: Scene) -> str:
    return DARK_TEXT if scene.style.colourless else _FAULT


def mark_keys(scene: Scene, stem: Stem) -> list[Key]:
    """What `draw_marks` shows."""
    ink, kinds = _fault(scene), {type(mark) for mark in stem.marks}
    check = Key("heart check", (), ink, "line")
    face = Key("bad face", (mixed(LIGHT_TEXT, ink, 0.3),), ink, dashed=True)
    return [check] * (Check in kinds) + [face] * (BadFace in kinds)


def draw_marks(scene: Scene, stem: Stem, wood: Floats, to_page: ToPage, weight: float = 1) -> None:
    """Checks, and bad faces as far as the edge of the `wood`."""
    ink, shapes = _fault(scene), [shape + stem.origin for shape in stem.mark_shapes]
    for wedge in (shape for shape in shapes if len(shape) > 2):
        parts = list(map(to_page, polygons.overlap(wood, wedge)))
        scene.shapes(parts, ink + "38", ink, 0.9 * weight, dashed=True)
    checks = [to_page(shape) for shape in shapes if len(shape) == 2]
    scene.lines(checks, LIGHT_TEXT, 3.2 * weight)
    scene.lines(checks, ink, 1.8 * weight)


def draw_pith(scene: Scene, place: ArrayLike, radius: float) -> None:
    """A dot that shows on any board."""
    scene.dots(place, radius, PITH_INK if not scene.style.colourless else DARK_TEXT, LIGHT_TEXT)


def draw_photo(scene: Scene, photo: Photo, within: Floats, to_page: ToPage) -> None:
    """The part of a photo that lies in a polygon."""
    for part in polygons.overlap(within, photo.corners):
        shares = part / (photo.width, -photo.height) + 0.5
        backdrop = Backdrop(photo.jpeg, shares)
        scene.marks.append(Shape([to_page(part)], None, None, 1, backdrop=backdrop))


def draw_traced(scene: Scene, polygon: Floats, weight: float = 1, closed: bool = True) -> None:
    """A line that shows on any photo."""
    line = np.concatenate([polygon, polygon[: int(closed)]])
    scene.lines([line], DARK_TEXT, 2 * weight)
    scene.lines([line], TRACE, weight)


def draw_see_through(scene: Scene, parts: Sequence[ArrayLike], look: Look, weight: float) -> None:
    """The ends of boards, through which a photo shows."""
    scene.shapes(parts, look.fill + "80", DARK_TEXT, 1.4 * weight)
