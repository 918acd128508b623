"""Scenes as the bytes of PNG, SVG, PDF and GIF files."""

import io
import threading
import warnings
from collections.abc import Iterable

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from lumberviz.figures.scene.artists import artists_of, render_scene
from lumberviz.figures.scene.shapes import Frame, Scene
from lumberviz.model.errors import InputError

IMAGE_FORMATS = ("png", "svg", "pdf")
MOST_PIXELS = 100_000_000
LONGEST_SIDE = 65_000
# All the frames of an animation are in memory at once.
MOST_FRAME_PIXELS = 25_000_000
MOST_ANIMATED_PIXELS = 400_000_000
_ADVICE = "choose a smaller size or resolution"
_SETTINGS = {
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "lumberviz",
    "hatch.linewidth": 0.4,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "savefig.bbox": "standard",
    "text.hinting": "no_hinting",
}
# matplotlib's settings are shared by all threads.
_LOCK = threading.Lock()


def rendered(scenes: Iterable[Scene], kind: str, dpi: float = 200, pace: int = 700) -> bytes:
    """A file of `kind`. Only a PDF or a GIF has more than one scene, a GIF `pace` ms apart."""
    stream = io.BytesIO()
    if kind == "gif":
        from PIL import Image

        frames, pixels = [], 0.0
        for scene in scenes:
            pixels += _pixels(scene, dpi, MOST_FRAME_PIXELS)
            if pixels > MOST_ANIMATED_PIXELS:
                raise InputError(
                    f"the animation is above the limit of {MOST_ANIMATED_PIXELS / 1e6:.0f} "
                    f"million pixels in all; {_ADVICE}"
                )
            # The usual way of choosing 256 colours loses small patches, such as a legend's.
            image = Image.fromarray(_frame(scene, dpi))
            frames.append(image.quantize(method=Image.Quantize.FASTOCTREE))
        delays = [*[max(pace, 700), *[pace] * len(frames)][: len(frames) - 1], 2500]
        frames[0].save(
            stream, "GIF", save_all=True, append_images=frames[1:], duration=delays, loop=0
        )
        return stream.getvalue()
    with _LOCK, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        if kind == "pdf":
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(stream, metadata={"Creator": "lumberviz", "CreationDate": None}) as pages:
                for scene in scenes:
                    pages.savefig(_figure(scene), transparent=scene.style.transparent)
        else:
            (scene,) = scenes
            figure = _figure(scene)
            if kind == "png":
                _pixels(scene, dpi, MOST_PIXELS)
                # FreeType fails on letters under a pixel high, as in the preview of a poster.
                for text in figure.findobj(Text):
                    if float(text.get_fontsize()) * dpi < 72:
                        text.set_visible(False)
            figure.savefig(
                stream, format=kind, dpi=dpi, transparent=scene.style.transparent,
                metadata={"Date": None} if kind == "svg" else None,
            )  # fmt: skip
    return stream.getvalue()


def _frame(scene: Scene, dpi: float) -> NDArray[np.uint8]:
    """A scene's pixels, drawn as on the screen, which is quicker than by way of a figure."""
    width, height = (max(int(side * dpi / 72 + 1e-6), 1) for side in (scene.width, scene.height))
    renderer = RendererAgg(width, height, dpi)
    pixels = np.asarray(renderer.buffer_rgba())
    pixels[:] = [*bytes.fromhex(scene.inks.paper[1:]), 255]
    render_scene(scene, renderer, scene.box)
    return pixels[..., :3].copy()


def _pixels(scene: Scene, dpi: float, most: int) -> float:
    """How many pixels a scene has, if that is within the limits."""
    width, height = scene.width * dpi / 72, scene.height * dpi / 72
    if width * height > most:
        raise InputError(
            f"a picture of {width * height / 1e6:,.0f} million pixels is above the limit of "
            f"{most / 1e6:.0f} million; {_ADVICE}"
        )
    if max(width, height) > LONGEST_SIDE:
        raise InputError(
            f"a side of {max(width, height):,.0f} pixels is above the limit of "
            f"{LONGEST_SIDE:,}; {_ADVICE}"
        )
    return width * height


def _figure(scene: Scene) -> Figure:
    figure = Figure((scene.width / 72, scene.height / 72), facecolor=scene.inks.paper)
    points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
    for artist in artists_of(scene, Frame(0, scene.height, 1, 1)):
        artist.set_transform(points)
        figure.add_artist(artist)
    return figure
