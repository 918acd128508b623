"""Wood that looks like wood: its colours, a log's end, and the stain that marks a board."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lumberviz.figures.features import PITH_INK
from lumberviz.figures.grain import Rings, latewood
from lumberviz.figures.scene.shapes import Frame, Scene
from lumberviz.figures.scene.style import DARK_TEXT, Look, Style, mixed
from lumberviz.model.stem import Floats

# Wood has the same colours on light and on dark paper.
WOOD, _HEART, LATE = "#f2dbae", "#cf8f4c", "#a5672f"
BARK, FISSURE, SHADOW = "#7b5639", "#3f2a1a", "#24160c"
RING = LATE + "80"
_YEAR = "#8f5222a0"
# In points: the thickest bark that is drawn on a log whose bark is not given.
RIND = 4.5
# A log's end is weathered, so that the boards in it stand out, fresh sawn.
WEATHERED, _FRESH = "#dfbb85", "#fff0cf"
_HEARTS = np.array([0.72, 0.62, 0.45, 0.22])


def colours(style: Style) -> tuple[str, str]:
    """Those of offcuts and of bark, in a flat picture."""
    return (WEATHERED, BARK) if style.grained else (style.inks.wood, style.inks.bark)


def stained(look: Look, share: float = 0.1) -> str:
    """The colour of wood under a product's stain."""
    return mixed(WOOD, look.fill, share)


def draw_disc(
    scene: Scene, frame: Frame, polygon: Floats, pith: Floats, bark: float, every: int = 1
) -> None:
    """A log's end within an outline, with `bark` millimetres round it, or else a thin rind."""
    edge, rings = frame.points(polygon[::every]), Rings(polygon, pith)
    radius = float(np.ptp(edge, axis=0).mean()) / 2
    thick = max(bark * frame.sx, min(0.04 * radius, RIND))
    along = np.roll(edge, -1, axis=0) - np.roll(edge, 1, axis=0)
    out = along[:, ::-1] * (-1, 1) / (np.hypot(*along.T)[:, None] + 1e-9)
    out *= np.sign(((edge - edge.mean(axis=0)) * out).sum())
    rough = np.random.default_rng(0).random((len(edge), 1)) ** 2
    rim = edge + out * (thick - min(thick, 8) * 0.45 * rough)
    scene.shapes([rim], BARK, FISSURE, 0.4)
    if thick > 2.5:
        cracks = np.stack([rim, edge + (np.roll(rim, 1, axis=0) - edge) * 0.3], axis=1)
        scene.lines(list(cracks[rough[:, 0] > 0.4]), FISSURE, 0.5)
    scene.shapes([edge], WEATHERED, FISSURE, min(radius / 90, 0.9))
    for step, heart in enumerate(frame.points(rings.at(_HEARTS)), 1):
        scene.shapes([heart], mixed(WEATHERED, _HEART, 0.2 * step))
    bands = frame.points(rings.bands(1 if radius > 70 else 2 if radius > 30 else 3))
    scene.shapes(latewood(bands[:, :, :: 1 if radius > 70 else 2]), _YEAR)
    scene.dots([frame.points(pith)], min(max(radius / 70, 0.6), 4), PITH_INK)


def draw_ends(scene: Scene, parts: Sequence[ArrayLike], look: Look, weight: float) -> None:
    """The ends of boards. Over rings they have a clear stain, and a rim of their full colour."""
    if not scene.style.grained:
        scene.shapes(parts, look.fill, DARK_TEXT, weight, hatch=look.hatch)
        return
    polygons = [polygon for polygon in map(np.asarray, parts) if len(polygon)]
    if not polygons:
        return
    rim = min(5.5 * weight, *(float(np.ptp(own, axis=0).min()) / 6 for own in polygons))
    inner = []
    for polygon in polygons:
        low, high = polygon.min(axis=0), polygon.max(axis=0)
        inner.append(polygon - (polygon - (low + high) / 2) * rim / np.maximum(high - low, 1e-6))
    scene.shapes(inner, mixed(_FRESH, look.fill, 0.17) + "78", look.fill, rim)
    scene.shapes(polygons, None, SHADOW, weight)
