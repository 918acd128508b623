import math

import pytest

from lumberviz import InputError, Stem, stem_from_taper
from lumberviz.model.taper import MODELS, bowed


def test_a_cone_holds_a_third_of_its_cylinder():
    assert Stem([0, 3000], [400, 0]).volume() == pytest.approx(math.pi * 0.2**2)


def test_an_oval_stem_has_the_area_of_its_ellipse():
    assert Stem([0, 1000], [400, 400], [300, 300]).volume() == pytest.approx(math.pi * 0.03)


def test_bark_comes_off_both_sides_and_grows_with_the_diameter():
    assert Stem([0, 1000], [400, 200]).under_bark(5, 0.02).diameters == (374, 182)


def test_a_stem_under_bark_ends_where_its_wood_does():
    wood = Stem([0, 1000], [100, 0]).under_bark(10)
    assert (wood.heights, wood.diameters) == ((0, 800, 1000), (80, 0, 0))


def test_overlapping_culls_are_cut_out_together():
    stem = Stem([0, 5000], [300, 200], culls=[(1500, 2500), (1000, 2000), (4500, 9000)])
    assert stem.sound_stretches() == [(0, 1000), (2500, 4500)]


@pytest.mark.parametrize(
    ("heights", "diameters", "message"),
    [
        ([0], [300], "at least two rows"),
        ([0, 0], [300, 200], "row 2: height 0 mm is not above"),
        ([0, 1000], [300, -1], "row 2: diameter -1 mm is negative"),
        ([0, 1000], [math.nan, 1], "row 1: diameter nan is not a finite number"),
        ([0, 1000], [5001, 1], "limit of 5 m; is the unit right"),
        ([0, 150_001], [300, 1], "limit of 150 m"),
    ],
)
def test_an_impossible_stem_is_refused_with_its_row(heights, diameters, message):
    with pytest.raises(InputError, match=message):
        Stem(heights, diameters)


@pytest.mark.parametrize("model", MODELS)
def test_a_modelled_stem_narrows_from_breast_height_to_its_tip(model):
    stem = stem_from_taper(model, 300, 24_000)
    assert list(stem.diameters) == sorted(stem.diameters, reverse=True)
    assert (stem.end, stem.diameters[-1]) == (24_000, 0)
    at_breast = stem.at(MODELS[model].breast_height).diameters[0]
    assert 255 < at_breast < 300 if model == "loblolly" else at_breast == 300


def test_a_bowed_stem_has_the_sweep_and_ovality_that_were_asked_for():
    stem = bowed(Stem([0, 8000], [400, 200]), 60, 0.1)
    assert stem.sweep == pytest.approx(60)
    assert stem.diameters2[0] == 360
