"""Products can be told apart by their colours."""

from itertools import combinations

import numpy as np
import pytest

from lumberviz.figures.scene.style import PALETTES, Palette, Style

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
EYES = {
    "common": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def lab(colour, eye):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    x, y, z = np.cbrt(XYZ @ np.clip(np.dot(EYES[eye], linear), 0, 1) / XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def nearest(palette, eye, thicknesses):
    colours = Palette([(t, 100) for t in range(thicknesses)], Style(palette=palette))
    seen = [lab(colours.look(t, 100).fill, eye) for t in range(thicknesses)]
    return min(np.linalg.norm(one - other) for one, other in combinations(seen, 2))


@pytest.mark.parametrize("eye", EYES)
def test_colour_blind_readers_can_tell_seven_thicknesses_apart_by_default(eye):
    assert nearest(Style().palette, eye, 7) > 10


def test_the_simulation_notices_colours_that_only_some_can_tell_apart():
    assert nearest("earth", "deutan", 7) < 10 < nearest("earth", "common", 7)


@pytest.mark.parametrize("palette", PALETTES)
def test_five_thicknesses_differ_plainly_in_every_palette(palette):
    assert nearest(palette, "common", 5) > 10
