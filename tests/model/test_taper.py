import pytest

from lumberviz import stem_from_taper
from lumberviz.model.remarks import listening

# Laasasenaho's (1982) volume functions, which he fitted apart from the curves, with errors of 7-8%.
VOLUMES = {
    "pine": (0.036089, 2.01395, 0.99676, 2.07025, -1.07209),
    "spruce": (0.022927, 1.91505, 0.99146, 2.82541, -1.53547),
    "birch": (0.011197, 2.10253, 0.986, 3.98519, -2.659),
}
TREES = [(10, 10), (12, 16), (15, 14), (20, 14), (20, 22), (24, 21)]


@pytest.mark.parametrize(
    ("model", "cm", "m"),
    [(model, *tree) for model in VOLUMES for tree in TREES]
    + [("spruce", 40, 22), ("spruce", 60, 30), ("pine", 40, 22), ("birch", 30, 27)],
)
def test_laasasenahos_curves_agree_with_his_volume_functions(model, cm, m):
    a, b, c, d, e = VOLUMES[model]
    litres = a * cm**b * c**cm * m**d * (m - 1.3) ** e
    stem = stem_from_taper(model, 10 * cm, 1000 * m, stump=max(100, 5 * cm))
    assert 1000 * stem.volume() == pytest.approx(litres, rel=0.05 if model == "spruce" else 0.035)


@pytest.mark.parametrize("model", VOLUMES)
def test_no_tree_bulges_however_squat_or_slender(model):
    for dbh in (10, 50, 100, 200, 400, 800, 1200):
        for height in (2000, 3000, 5000, 10_000, 20_000, 40_000, 150_000):
            with listening():
                diameters = list(stem_from_taper(model, dbh, height).diameters)
            assert diameters == sorted(diameters, reverse=True)


def test_a_tree_beyond_the_corrections_says_so():
    with listening() as heard:
        stem_from_taper("spruce", 400, 22_000)
        assert not heard
        stem_from_taper("spruce", 800, 10_000)
    assert "mean form" in heard[0].text
