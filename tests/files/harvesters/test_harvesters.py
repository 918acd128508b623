from lumberviz import read_stem
from lumberviz.files.harvesters.profiles import FROM_LOGS
from lumberviz.files.trees import read_trees
from tests.cases import DATA


def profile(tree):
    return dict(zip(tree.stem.heights, tree.stem.diameters, strict=True))


def test_an_hpr_profile_is_over_bark_and_averages_crosswise_measures():
    tree = read_trees(DATA / "two-stems.hpr")[0]
    assert profile(tree) == {0: 320, 3000: 285, 9100: 180}
    assert tree.bark == (1.5, 2)


def test_an_hpr_stem_without_a_profile_follows_its_logs_and_says_so():
    tree = read_trees(DATA / "two-stems.hpr")[1]
    assert profile(tree) == {0: 260, 4300: 210, 8000: 150}
    assert (tree.note, tree.bark) == (FROM_LOGS, None)


def test_stm_profiles_may_be_diameters_or_falls_or_missing():
    whole, falls, logs, bare = read_trees(DATA / "four-stems.stm")
    assert profile(whole) == {100: 310, 2100: 280, 4100: 255, 6100: 220}
    assert whole.bark == (1.5, 2)
    assert profile(falls) == {0: 240, 2000: 215, 4000: 185}
    assert (profile(logs), logs.note) == ({0: 190, 4900: 190, 8000: 140}, FROM_LOGS)
    assert bare.stem is None
    assert "stem 4: it has neither a profile nor logs" in bare.note


def test_tree_n_is_the_nth_stem_of_the_file():
    assert read_stem(DATA / "four-stems.stm", tree=2).diameters[0] == 240
