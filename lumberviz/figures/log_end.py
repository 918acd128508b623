"""A log's end as it was measured, with the pattern turned to match, and handles to edit it by."""

from collections.abc import Mapping, Sequence

import numpy as np

from lumberviz.figures import features, timber
from lumberviz.figures.ends import EndView
from lumberviz.figures.features import ToPage
from lumberviz.figures.grain import RINGS, Rings
from lumberviz.figures.legend import Key
from lumberviz.figures.scene.shapes import CIRCLE, Box, Scene
from lumberviz.figures.scene.style import DARK_TEXT, LIGHT_TEXT, Palette
from lumberviz.model import outline
from lumberviz.model.log_end import PITH, Handle, pith_of
from lumberviz.model.plan import Log, Plan
from lumberviz.model.polygons import Point
from lumberviz.model.stem import Stem

# In points on the screen, at any zoom.
_HANDLE, _PITH, _REACH = 3.6, 4.5, 7.0


def end_keys(scene: Scene, stem: Stem, core: float | None) -> list[Key]:
    """What `draw_end` shows besides boards."""
    ring = Key("knotty core", (timber.WEATHERED,), timber.FISSURE, "ring", dashed=True)
    keys = [features.PITH, *[ring] * bool(core), *[features.TRACED] * bool(stem.outline)]
    return keys + features.mark_keys(scene, stem)


def draw_end(
    scene: Scene,
    to_page: ToPage,
    stem: Stem,
    height: float,
    core: float | None,
    sawn: tuple[Plan, Log] | None,
    cropped: bool = False,
) -> None:
    """The section at a height. The boards of `sawn` may be from before the last edit.

    A `cropped` photo shows only within the outline.
    """
    wood, pith = outline.end_section(stem, height), np.array(pith_of(stem))
    if stem.photo and (stem.outline or not cropped):
        features.draw_photo(scene, stem.photo, wood if cropped else stem.photo.corners, to_page)
        if not stem.outline:
            return
    else:
        scene.shapes([to_page(wood)], timber.WOOD, timber.BARK, 1.5)
        scene.lines(list(map(to_page, Rings(wood, pith).at(RINGS[::2]))), timber.RING, 0.7)
    if sawn:
        plan, log = sawn
        view, palette = EndView(plan, log), Palette.of(plan.products, scene.style)
        for board in log.boards:
            shape = outline.unplaced(plan.wood, log, view.shape(board), log.end) + plan.wood.origin
            features.draw_see_through(scene, [to_page(shape)], palette(board.product), 0.5)
    if core:
        circle = to_page(pith + CIRCLE * core / 2)
        scene.shapes([circle], timber.LATE + "40", timber.FISSURE, 0.9, dashed=True)
    features.draw_marks(scene, stem, wood, to_page)
    if stem.outline:
        features.draw_traced(scene, to_page(wood), 1.2)
    features.draw_pith(scene, to_page(pith), _PITH / scene.magnified)


def draw_handles(
    scene: Scene, to_page: ToPage, handles: Mapping[Handle, Point], selected: Handle | None
) -> None:
    """Each is a spot. The pith is on top."""
    radius = _HANDLE / scene.magnified
    places = {handle: to_page(np.array(point)) for handle, point in handles.items()}
    plain = [place for handle, place in places.items() if handle != PITH]
    scene.dots(plain, radius * (0.6 if len(plain) > 100 else 1), LIGHT_TEXT, DARK_TEXT)
    if PITH in places:
        features.draw_pith(scene, places[PITH], _PITH / scene.magnified)
    if selected in places:
        scene.dots([places[selected]], 2 * radius, None, LIGHT_TEXT)
        scene.dots([places[selected]], 1.75 * radius, scene.inks.accent + "90", DARK_TEXT)
    for handle, (x, y) in reversed(places.items()):
        scene.spots.append((Box(x, y, x, y).padded(-_REACH / scene.magnified), handle))


def draw_draft(scene: Scene, to_page: ToPage, points: Sequence[Point]) -> None:
    """An outline that is not closed yet, or a line that is being measured."""
    if len(points) > 1:
        features.draw_traced(scene, to_page(np.array(points)), 1.2, closed=False)
