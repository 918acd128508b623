"""Photos in a scene, turned and cut to a polygon."""

import io
import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, TransformedPath
from PIL import Image

from lumberviz.figures.scene.shapes import Backdrop
from lumberviz.model.stem import Floats


@lru_cache(maxsize=6)
def _decoded(jpeg: bytes, reduced: int = 1) -> Image.Image:
    if reduced > 1:
        return _decoded(jpeg).reduce(reduced)
    return Image.open(io.BytesIO(jpeg), formats=["JPEG"]).convert("RGBA")


def paint_backdrop(
    renderer: Any, backdrop: Backdrop, polygon: Floats, pen: Any, blue_first: bool = False
) -> None:
    """Fill a polygon, which is in the renderer's own coordinates."""
    low = np.maximum(np.floor(polygon.min(axis=0)), 0)
    sides = np.minimum(np.ceil(polygon.max(axis=0)), renderer.get_canvas_width_height()) - low
    if sides.min() < 1:
        return
    known = np.column_stack([polygon - low, np.ones(len(polygon))])
    back = np.linalg.lstsq(known, backdrop.shares, rcond=None)[0]
    detail = math.hypot(*(back[0] * _decoded(backdrop.jpeg).size))
    # A vector file is given the photo's own detail, up to about 300 dots an inch.
    vector = renderer.option_scale_image()
    width, height = np.ceil(sides * (min(detail, 4) if vector else 1)).astype(int).tolist()
    back[:2] *= (sides / (width, height))[:, None]
    source = _decoded(backdrop.jpeg, 2 ** int(math.log2(max(detail * sides[0] / width, 1))))
    turned = source.transform(
        (width, height),
        Image.Transform.AFFINE,
        (back * source.size).T.ravel().tolist(),
        Image.Resampling.BILINEAR,
    )
    edge = Path(np.concatenate([polygon, polygon[:1]]), closed=True)
    pen.set_clip_path(TransformedPath(edge, Affine2D()))
    scale = [Affine2D().scale(*sides)] if vector else []
    pixels = np.asarray(turned).take([2, 1, 0, 3], axis=2) if blue_first else np.array(turned)
    renderer.draw_image(pen, *low.astype(int).tolist(), pixels, *scale)


class BackdropPatch(PathPatch):
    """A polygon that is filled with a photo."""

    def __init__(self, path: Path, backdrop: Backdrop) -> None:
        super().__init__(path, fc="none", ec="none")
        self._backdrop = backdrop

    def draw(self, renderer: Any) -> None:
        pen = renderer.new_gc()
        pen.set_clip_rectangle(self.get_clip_box())
        polygon = self.get_transform().transform(np.asarray(self.get_path().vertices)[:-1])
        paint_backdrop(renderer, self._backdrop, polygon, pen)
        pen.restore()
