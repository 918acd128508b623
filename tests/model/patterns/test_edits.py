"""Drawing a pattern by hand: what each edit does, and where things come to rest."""

import math
import random
from contextlib import suppress
from functools import cache

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.errors import InputError
from lumberviz.model.patterns import edits
from lumberviz.model.patterns.drawn_boards import boards_of
from lumberviz.model.patterns.drawn_lines import Line, lines_of, pieces
from lumberviz.model.patterns.own_plan import logs_to_saw
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern, pattern_text
from lumberviz.model.patterns.snapping import Snapping
from lumberviz.model.units import Units
from tests.model.patterns.test_laying import check
from tests.solver.test_laws import any_case

PLANK = Product("plank", 50, 100, 4000, 10)
BOARD = Product("board", 25, 100, 4000, 4)
DEAL = Product("deal", 50, 150, 4000, 16)
PRODUCTS, KERF, REACH = (PLANK, BOARD, DEAL), 3, 5


@cache
def log_of(products=PRODUCTS, **rules):
    plan = solve(Stem((0, 4000), (300, 300)), products, kerf=KERF, single_log=True, **rules)
    return Snapping(plan, plan.logs[0], Units())


def written(text, **rules):
    snap = log_of(**rules)
    return snap, snap.lay(parse_pattern(text, KERF) if text else OwnPattern())


def text_of(edit):
    return pattern_text(edit.pattern, Units())


def with_plank(**rules):
    snap, laid = written("", **rules)
    edit = edits.drop_product(snap, laid, PLANK, (2, -3), REACH)
    return snap, snap.lay(edit.pattern), edit.selected


def test_neighbours_a_kerf_apart_share_a_saw_line():
    pattern = parse_pattern("25, 100(50, 50)", KERF)
    assert lines_of(pattern, KERF) == [
        *(Line(at) for at in (-65.5, -37.5, 65.5)),
        *(Line(at, 1) for at in (-53, 0, 53)),
    ]


@pytest.mark.parametrize(("way", "text"), [(1, "25, 25, 50, 25"), (-1, "25, 50, 25, 25")])
def test_a_saw_line_stops_at_a_thickness_that_sells_and_pushes_the_outer_pieces(way, text):
    snap, laid = written("4*25", method="live")
    edit = edits.pull(snap, laid, Line(way * 28), (way * 22, 0), REACH)
    assert (text_of(edit), edit.selected) == (text, Line(way * 53))
    assert len(lines_of(edit.pattern, KERF)) == 5
    assert not snap.lay(edit.pattern).faults


def test_between_two_thicknesses_a_piece_is_at_fault_and_earns_nothing():
    snap, laid = written("25, 25", method="live")
    after = snap.lay(edits.pull(snap, laid, Line(28), (12.3, 0), REACH).pattern)
    assert [fault.reason for fault in after.faults] == ["no product is 37 mm thick"]
    assert after.log.value == laid.log.value / 2


def test_a_saw_line_cannot_pass_the_one_inside_it():
    snap, laid = written("4*25")
    assert text_of(edits.pull(snap, laid, Line(28), (-200, 0), REACH)) == "25, 25, 1, 25"


def test_a_wider_cant_keeps_its_layers():
    snap, laid = written("100(3*50)", method="cant")
    edit = edits.pull(snap, laid, Line(51.5), (48, 0), REACH)
    assert (text_of(edit), snap.lay(edit.pattern).log.value) == ("150(3*50)", 48)
    assert text_of(edits.pull(snap, laid, Line(79.5, 0), (0, -24), REACH)) == "100(50, 50, 25)"


def test_a_saw_line_takes_its_mirror_image_along_where_patterns_are_symmetric():
    snap, laid = written("25, 100(3*50), 25", method="cant", symmetric=True)
    edit = edits.pull(snap, laid, Line(51.5), (23, 0), REACH)
    assert pieces(edit.pattern) == [(-103, 25), (-75, 150), (78, 25)]
    assert not snap.lay(edit.pattern).faults


def test_a_line_splits_a_piece_and_removing_it_joins_them_again():
    snap, laid = written("25, 78", method="live")
    split = edits.add_line(snap, laid, Line(22))
    assert text_of(split) == "25, 50, 25"
    assert text_of(edits.delete(snap, snap.lay(split.pattern), split.selected)) == "25, 78"
    assert text_of(edits.delete(snap, laid, Line(-54.5))) == "78"
    with pytest.raises(InputError, match="no product is thin enough"):
        edits.add_line(snap, laid, Line(-40))


def test_the_first_line_opens_the_log_on_both_sides_and_a_line_across_makes_a_cant():
    snap, laid = written("", method="cant")
    first = edits.add_line(snap, laid, Line(-70))
    assert pieces(first.pattern) == [(-75, 150)]
    cant = edits.add_line(snap, snap.lay(first.pattern), Line(24, 0))
    assert (text_of(cant), snap.lay(cant.pattern).log.value) == ("150(50)", 16)


def test_a_board_stops_a_kerf_from_its_neighbour_and_at_the_bark():
    snap, laid, plank = with_plank()
    assert plank[2:] == (-25, -50, 50, 100)
    assert edits.drop_product(snap, laid, BOARD, (44, 0), REACH).selected.x == 25 + KERF
    raised = edits.pull(snap, laid, plank, (0, 101), REACH)
    assert raised.selected.y + 100 == pytest.approx(math.sqrt(150**2 - 25**2))
    assert snap.lay(raised.pattern).log.value == 10
    assert snap.lay(edits.pull(snap, laid, plank, (0, 110), REACH).pattern).log.value == 0


def test_the_whole_pattern_stops_at_the_bark_and_in_the_middle():
    snap, laid, _ = with_plank()
    aside = snap.lay(edits.pull(snap, laid, None, (119, 2), REACH).pattern)
    assert aside.pattern.offset == pytest.approx((math.sqrt(150**2 - 50**2) - 25, 0))
    assert not aside.faults
    assert edits.pull(snap, aside, None, (-113, 0), REACH).pattern.offset == (0, 0)


def test_a_deleted_board_is_not_edged_back_in():
    snap, laid = written("50", method="live")
    boards = boards_of(laid)
    after = snap.lay(edits.delete(snap, laid, boards[0]).pattern)
    assert boards_of(after) == boards[1:] != []


def test_a_board_that_is_turned_into_its_neighbours_spoils_only_itself():
    snap, laid, plank = with_plank()
    for x in (-41, 41):
        laid = snap.lay(edits.drop_product(snap, laid, BOARD, (x, 0), REACH).pattern)
    turn = edits.turn(snap, laid, plank)
    turned = snap.lay(turn.pattern)
    assert ([fault.place for fault in turned.faults], turned.log.value) == (
        [(-50, -25, 100, 50)],
        8,
    )
    assert snap.lay(edits.turn(snap, turned, turn.selected).pattern).log == laid.log


def test_a_random_width_is_dropped_as_wide_as_the_wood_allows():
    wide = Product("wide", 50, 100, 4000, 300, per="m3", kind="random")
    snap = log_of((wide,))
    assert edits.drop_product(snap, snap.lay(OwnPattern()), wide, (0, 0), REACH).selected.dy == 290


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
def test_products_are_added_where_they_can_be_sawn_until_there_is_no_room(method):
    snap, laid = written("", method=method)
    for count in range(1, 5):
        laid = snap.lay(edits.add_product(snap, laid, PLANK).pattern)
        assert (laid.log.value, laid.faults) == (10 * count, ())
    with pytest.raises(InputError, match="no room for deal"):
        edits.add_product(snap, snap.lay(snap.best()), DEAL)


def any_edit(snap, laid, rng):
    thing = edits.following(snap, laid, None, rng.randrange(100))
    x, y, product = rng.uniform(-70, 70), rng.uniform(-70, 70), rng.choice(snap.products)
    strip = rng.choice(
        [None, *(i for i, s in enumerate(laid.pattern.strips) if s.shoulder is None)]
    )
    choices = [
        lambda: edits.pull(snap, laid, thing, (x / 3, y / 3), REACH),
        lambda: edits.nudge(snap, laid, thing, x > 0, rng.choice([-1, 1]), y > 0),
        lambda: edits.drop_product(snap, laid, product, (x, y), REACH),
        lambda: edits.add_product(snap, laid, product),
        lambda: edits.add_line(snap, laid, Line(x, strip)),
        lambda: edits.add_outer_line(snap, laid, thing),
        lambda: edits.edge_afresh(snap, laid, strip),
    ]
    choices += [lambda: edits.delete(snap, laid, thing)] * (thing is not None)
    choices += [lambda: edits.turn(snap, laid, thing)] * (thing in boards_of(laid))
    return rng.choice(choices)()


@pytest.mark.parametrize("seed", [*range(16), 40, 68])
def test_whatever_is_drawn_only_what_can_be_sawn_is_priced(seed, monkeypatch):
    (stem, products, rules, _), rng = any_case(seed), random.Random(seed)
    plan = solve(stem, products, **rules)
    for log in logs_to_saw(plan)[:1] if plan.logs else ():
        snap = Snapping(plan, log, Units())
        laid = snap.lay(snap.best())
        assert (laid.faults, laid.log.value) == ((), pytest.approx(log.value))
        for _ in range(15):
            with suppress(InputError):
                laid = snap.lay(any_edit(snap, laid, rng).pattern)
            check(plan, laid, rules, monkeypatch)
