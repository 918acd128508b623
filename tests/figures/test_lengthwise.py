import math
from itertools import pairwise

import numpy as np
import pytest

from lumberviz import InputError, Product, Stem, solve
from lumberviz.figures.lengthwise import lengthwise_picture, middle_flitch
from lumberviz.figures.scene.shapes import Label
from lumberviz.figures.scene.style import Style
from lumberviz.model.lengthwise import Lengthwise, extent, silhouette
from tests.cases import example, random_case
from tests.figures.test_layout import check_labels


@pytest.fixture(scope="module")
def cone():
    products = [Product("long", 50, 100, 4000, 10), Product("short", 25, 75, 2000, 1)]
    stem = Stem([0, 4100], [340, 220])
    return solve(stem, products, kerf=3, trim=100, short_boards=True, single_log=True)


def test_a_flitch_has_the_chords_of_its_two_faces(cone):
    (log,) = cone.logs
    shapes = Lengthwise(cone, log)
    flitch = log.flitches[middle_flitch(log) + 1]
    (flat,) = shapes.flats(flitch)
    for (band,), x in [
        (shapes.widest(flat.box, 1), flitch.x),
        (shapes.sound(flat.box, 1), flitch.x + flitch.dx),
    ]:
        assert band[0] == pytest.approx((0, -math.sqrt(170**2 - x**2)), abs=0.1)


def test_a_board_has_wane_where_the_log_is_too_thin_for_its_corners():
    stem = Stem([0, 1000], [150, 132])
    plan = solve(stem, [Product("beam", 100, 100, 1000, 1)], wane=20, symmetric=True)
    lower, upper = Lengthwise(plan, plan.logs[0]).wane(plan.boards[0], 1)
    assert upper[:, 0].min() == pytest.approx((150 - 100 * math.sqrt(2)) / 18 * 1000, abs=20)
    assert lower[:, 1].max() == pytest.approx(-math.sqrt(66**2 - 50**2), abs=0.1)


def test_a_swept_log_bows_in_its_saw_frame():
    stem = Stem([0, 2000, 4000], [300, 300, 300], ys=[0, 40, 0])
    (log,) = solve(stem, [Product("a", 50, 100, 4000, 1)], single_log=True).logs
    bows = [np.diff(silhouette(stem, log, axis)[:3, 1], 2)[0] / 2 for axis in (0, 1)]
    assert math.hypot(*bows) == pytest.approx(40)


def test_boards_lie_where_they_are_sawn_and_the_shortening_is_true(cone):
    (log,) = cone.logs
    scene = lengthwise_picture(cone, log).scene(Style())
    text = " ".join(mark.text for mark in scene.marks if isinstance(mark, Label))
    times = float(text.split("shortened ")[1].split()[0])
    assert {board.product.name for board in log.boards} == {"long", "short"}
    count = len(log.boards)
    for spots, axis in [(scene.spots[:count], 1), (scene.spots[count : 2 * count], 0)]:
        assert {board for _, board in spots} == set(log.boards)
        butts = set()
        for place, board in spots:
            along, (low, high) = place.width / board.product.length, extent(board, axis)
            assert place.height / (high - low) == pytest.approx(along * times)
            butts.add(round(place.left - board.start * along, 6))
        assert len(butts) == 1


@pytest.mark.parametrize("method", ["free", "cant", "around"])
def test_every_flitch_lies_flat_with_its_boards_and_a_cut_between_each_two(method):
    plan = solve(*example("bandmill"), kerf=3, method=method)
    for log in plan.logs:
        shapes = Lengthwise(plan, log)
        for flitch in log.flitches:
            flats = shapes.flats(flitch)
            assert [board for flat in flats for board in flat.boards] == list(flitch.boards)
            for flat in flats:
                spans = sorted(extent(board, flat.axis) for board in flat.boards)
                middles = [(cut.low + cut.high) / 2 for cut in flat.cuts]
                assert not any(low < at < high for low, high in spans for at in middles)
                for (_, high), (low, _) in pairwise(spans):
                    assert any(high < at < low for at in middles)


@pytest.mark.parametrize("seed", range(12))
def test_the_picture_is_tidy_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules)
    for log in plan.logs[:2]:
        for flitch in (None, 0, len(log.flitches) - 1):
            scene = lengthwise_picture(plan, log, flitch).scene(Style())
            # Boards lie behind each other, so a label on one is over the edge of another.
            scene.spots.clear()
            check_labels(scene)
            assert min(mark.size for mark in scene.marks if isinstance(mark, Label)) >= 6


def test_a_flitch_that_is_not_there_is_refused(cone):
    with pytest.raises(InputError, match="no flitch 99"):
        lengthwise_picture(cone, cone.logs[0], 99).scene(Style())
