from lumberviz import Stem
from lumberviz.solver.stem.candidates import list_candidates
from lumberviz.solver.stem.likeness import like_diameters

WHOLE = list_candidates((0, 3000), [3000], 0)
HEIGHTS = (0, 1000, 2000, 3000)


def like(xs=None, diameters=(300,) * 4, shortest=None):
    return like_diameters(Stem(HEIGHTS, diameters, xs=xs), WHOLE, shortest).item()


def test_a_lean_costs_a_log_nothing_and_an_s_bend_more_than_a_bow():
    assert like((0, 20, 40, 60)) == like() == 300
    assert like((0, 30, 30, 0)) == int((300 * 270) ** 0.5)
    assert like((0, 30, -30, 0)) < like((0, 30, 30, 0))


def test_short_boards_make_a_tapering_log_count_as_thicker():
    tapering = (360, 340, 320, 300)
    assert 300 == like(diameters=tapering) < like(diameters=tapering, shortest=1500) < 330
