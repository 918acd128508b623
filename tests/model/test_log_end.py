import numpy as np
import pytest
import shapely

from lumberviz.model import outline
from lumberviz.model.errors import InputError
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.plan import Log
from lumberviz.model.stem import Stem, outline_stem

NOTCHED = [(0, 0), (300, 0), (300, 300), (200, 300), (200, 200), (100, 200), (100, 300), (0, 300)]


def area(points):
    return shapely.Polygon(points).area


@pytest.mark.parametrize("corners", [NOTCHED, NOTCHED[::-1]])
def test_an_outlined_log_has_the_volume_and_width_of_its_polygon(corners):
    stem = outline_stem(corners, 2000)
    assert stem.volume() == pytest.approx(0.16)
    assert stem.widest == pytest.approx(300 * 2**0.5)
    assert stem.under_bark(10).volume() == pytest.approx((280 * 280 - 120 * 100) * 2e-6)


def test_peeling_an_outline_does_not_move_its_pith():
    stem, log = outline_stem(NOTCHED, 2000), Log(0, 2000, ())
    assert outline.pith(stem.under_bark(20), log) == pytest.approx(outline.pith(stem, log))
    with pytest.raises(InputError, match="leaves no wood"):
        stem.under_bark(120)


def test_the_saw_frame_is_given_in_the_outlines_coordinates():
    stem = Stem((0, 2000), (0, 0), outline=NOTCHED, pith=(110, 60))
    log = Log(0, 2000, (), axis_start=(100, 50), axis_end=(100, 50), rotation=90)
    wood = outline.common(stem, log)
    assert shapely.Polygon(wood).bounds == pytest.approx((-50, -200, 250, 100))
    assert area(wood) == pytest.approx(80_000)
    assert outline.pith(stem, log)[0] == pytest.approx((10, -10))
    assert outline.reaches(stem, log, (1, 0)) == pytest.approx([250, 250])


def test_a_slanting_saw_line_widens_a_notch():
    log = Log(0, 2000, (), axis_end=(20, 0))
    assert area(outline.common(outline_stem(NOTCHED, 2000), log)) == pytest.approx(72_000)


def test_a_slab_across_a_notch_holds_only_the_wood_on_either_side():
    wood = np.array(NOTCHED, float)
    assert area(outline.clipped(wood, -1e9, 250, 1e9, 1e9)) == pytest.approx(10_000)
    assert not len(outline.clipped(wood, 120, 220, 180, 280))


def test_the_pith_and_the_marks_follow_a_swept_stem():
    marks = [Check((0, 0), (50, 0)), BadFace(90)]
    stem = Stem((0, 2000), (300, 300), ys=(0, 40), pith=(-20, 5), marks=marks)
    log = Log(0, 2000, ())
    assert outline.pith(stem, log).tolist() == [[-20, 5], [-20, 45]]
    check, face = outline.marks(stem, log, 2000)
    assert check.tolist() == [[0, 40], [50, 40]]
    held = shapely.contains_xy(shapely.Polygon(face), [-20, 70, 90, -20], [190, 145, 145, 40])
    assert held.tolist() == [True, True, False, False]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: outline_stem([(0, 0), (99, 99), (99, 0), (0, 90)], 2000), "crosses itself"),
        (lambda: outline_stem([(0, 0), (9000, 0), (0, 90)], 2000), "above the limit of 5 m"),
        (lambda: Stem((0, 99), (9, 9), pith=(1, 2, 3)), "needs an x and a y"),
        (lambda: Stem((0, 99), (9, 9), marks=[BadFace(0)] * 13), "limit of 12"),
        (lambda: Check((1, 1), (1, 1)), "apart"),
        (lambda: BadFace(0, 200), "not 200°"),
    ],
)
def test_an_impossible_end_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
