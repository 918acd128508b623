import numpy as np
from matplotlib.backends.backend_agg import RendererAgg

from lumberviz.figures.scene.artists import render_scene
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.stamps import Stamps
from lumberviz.figures.scene.style import Style


def test_text_that_is_copied_looks_as_it_does_when_it_is_drawn():
    scene, stamps = Scene(120, 60, Style()), Stamps()
    scene.rect(scene.box, "#f0e2c8")
    scene.text(3.3, 10, "Ø 409 mm, gjy", 9)
    scene.text(60.6, 30.2, "Ø 409 mm, gjy", 9, "#c2410c", bold=True)
    scene.text(-4, 58, "50 × 225", 12)

    def pixels(stamps):
        render_scene(scene, renderer := RendererAgg(160, 80, 96), scene.box, stamps)
        return np.array(renderer.buffer_rgba(), dtype=int)

    drawn, copied = pixels(stamps), pixels(stamps)
    assert abs(drawn - copied).max() <= 3
    assert abs(drawn - pixels(None)).max() < 64
