import io

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from PIL import Image
from PySide6.QtGui import QImage

from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Backdrop, Box, Scene, Shape, Swatch
from lumberviz.figures.scene.style import Style
from lumberviz.gui.widgets.stamps import Stamps


class Counting(RendererAgg):
    drawn = 0

    def draw_path(self, *how):
        self.drawn += 1
        super().draw_path(*how)


@pytest.fixture
def scene():
    scene, jpeg = Scene(120, 90, Style()), io.BytesIO()
    scene.rect(scene.box, "#f0e2c8")
    Image.new("RGB", (8, 8), "#c03010").save(jpeg, "JPEG")
    photo = Backdrop(jpeg.getvalue(), np.array(Box(0, 0, 1, 1).corners))
    scene.marks.append(Shape([np.array(Box(5, 62, 40, 85).corners)], None, None, 1, backdrop=photo))
    scene.marks.append(Swatch((tuple(Box(50.3, 70.1, 59, 77).corners),), "#56b4e9", "#c2410c", 2))
    scene.text(3.3, 10, "Ø 409 mm, gjy", 9)
    scene.text(50.6, 30.2, "Ø 409 mm, gjy", 9, "#c2410c", bold=True)
    scene.text(-4, 50, "50 × 225", 12)
    scene.text(100.4, 88.3, "38×125 jy", 8, "#0b66c3", upright=True)
    scene.text(65, 72, "سلام", 9)
    return scene


def shown(scene, stamps, scale=1):
    """Red, green and blue as the window shows them, and how many paths had to be drawn."""
    size = 160 * scale, 120 * scale
    renderer = Counting(*size, 96 * scale)
    image = QImage(renderer.buffer_rgba(), *size, QImage.Format_RGB32)
    with stamps.onto(image):
        render_scene(scene, renderer, scene.box, stamps)
    plain = image.convertedTo(QImage.Format_RGBX8888)
    return np.reshape(plain.constBits(), (*size[::-1], 4))[..., :3].astype(int), renderer.drawn


@pytest.mark.parametrize("scale", [1, 2])
def test_what_is_copied_looks_as_it_does_when_it_is_drawn(qapp, scene, scale):
    renderer, stamps = RendererAgg(160 * scale, 120 * scale, 96 * scale), Stamps()
    render_scene(scene, renderer, scene.box)
    drawn = np.asarray(renderer.buffer_rgba())[..., :3]
    (first, _), _, (copied, paths) = (shown(scene, stamps, scale) for _ in range(3))
    assert (first == drawn).all()
    assert paths == 1
    # A letter moves by up to a quarter of a pixel, and keeps its ink.
    assert abs(copied - drawn).max() < 64
    assert abs((copied - drawn).mean()) < 0.05


def test_type_whose_size_keeps_changing_is_not_kept(qapp, scene):
    stamps = Stamps()
    assert [shown(scene, stamps, scale)[1] for scale in (1, 2, 1, 2)] == [7] * 4
