import io

import pytest
from PIL import Image

from lumberviz import InputError, solve
from lumberviz.figures.pictures import sheet_picture
from lumberviz.figures.scene import rendering
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.scene.style import Style
from tests.cases import example


def scene(width, height, hatching=False):
    """A plan on a sheet of so many inches."""
    picture = sheet_picture(solve(*example("cone-4m")))
    return picture.scene(Style(hatching=hatching), (width * 72, height * 72))


@pytest.mark.parametrize("hatching", [False, True])
@pytest.mark.parametrize("size", [(118, 6), (118, 118), (2, 118)])
def test_the_largest_pictures_have_a_preview(size, hatching):
    image = Image.open(io.BytesIO(rendered([scene(*size, hatching)], "png", dpi=3)))
    assert image.size == (size[0] * 3, size[1] * 3)


@pytest.mark.parametrize(
    ("size", "kind", "dpi", "limit"),
    [
        ((118, 118), "png", 200, "100 million"),
        ((118, 2), "png", 600, "65,000"),
        ((118, 118), "gif", 80, "25 million"),
    ],
)
def test_a_picture_that_is_too_large_is_refused(size, kind, dpi, limit):
    with pytest.raises(InputError, match=f"limit of {limit}; choose a smaller size"):
        rendered([scene(*size)], kind, dpi)


def test_an_animation_has_a_limit_for_all_its_frames(monkeypatch):
    monkeypatch.setattr(rendering, "MOST_ANIMATED_PIXELS", 15_000)
    frame = scene(5, 5)
    assert rendered([frame], "gif", 20).startswith(b"GIF")
    with pytest.raises(InputError, match="pixels in all"):
        rendered([frame, frame], "gif", 20)
