"""An order of cuts keeps the mill's limits, or the limit in the way is named."""

import math
import random
from dataclasses import replace
from functools import cache

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.closing import closed_up
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Shape, can_saw, count_cuts, refusal, steps_of
from lumberviz.model.steps.search import CutSearch
from tests.cases import example
from tests.replay import check_steps

LENGTH = 3000


def board(x, y, dx, dy, start=0, length=LENGTH, kind="board"):
    product = Product(f"{dx}x{dy}", min(dx, dy), max(dx, dy), length, 1, kind=kind)
    return Board(product, 1, start, start + length, x, y, dx, dy)


def flitch(x, dx, width, **more):
    return Flitch(x, dx, (board(x, -width / 2, dx, width, **more),))


def cant(x, dx, count, thickness=40):
    low = -(count * (thickness + 2) - 2) / 2
    ys = [low + n * (thickness + 2) for n in range(count)]
    return Flitch(x, dx, tuple(board(x, y, dx, thickness) for y in ys[::-1]), cant=True)


def planned(flitches, stem=None, **rules):
    stem = stem or Stem((0, LENGTH), (400, 400))
    return Plan(stem, (), Rules(kerf=2, **rules), (Log(0, LENGTH, tuple(flitches)),))


def refused(plan):
    return refusal(plan.logs[0].flitches, plan.rules, Shape(plan.stem, plan.logs[0]))


def sawn(plan):
    assert not refused(plan)
    check_steps(plan)
    return steps_of(plan, plan.logs[0])


THIN = [flitch(-175 + 27 * n, 25, 100) for n in range(13)]
SIDES_AND_CANT = [flitch(-127, 25, 200), cant(-100, 200, 8), flitch(102, 25, 200)]


def test_a_log_wider_than_the_throat_is_slabbed_narrower_first():
    wide = [flitch(-51, 50, 300), flitch(1, 50, 300)]
    free, narrow = sawn(planned(wide)), sawn(planned(wide, max_cut=320))
    assert {step.face for step in free if step.kind == "saw"} == {1, 3}
    assert {2, 4} <= {step.face for step in narrow if step.kind == "saw"}
    assert refused(planned(wide, max_cut=299)) == "max_cut"


def test_a_slab_keeps_its_edges_so_its_log_cannot_be_narrowed():
    assert refused(planned([flitch(-25, 50, 300, kind="slab")], max_cut=390)) == "max_cut"


def test_the_log_is_not_given_a_quarter_turn_that_would_edge_a_slab():
    sawn(planned([flitch(-127, 25, 200, kind="slab"), *SIDES_AND_CANT[1:]], method="around"))


def test_waste_stays_on_the_bed_when_no_board_is_as_thick_as_the_lowest_set():
    assert any(step.rest for step in sawn(planned(THIN, min_set=25)))
    shifted = [flitch(f.x + 8, 25, 100) for f in THIN]
    assert not any(step.rest for step in sawn(planned(shifted, min_set=30)))
    assert refused(planned(shifted, min_set=32)) == "min_set"


def test_a_cant_is_not_stood_on_an_edge_thinner_than_the_least_face():
    def narrowest_face(least):
        steps = sawn(planned([cant(-50, 100, 8)], min_face=least))
        return min(step.flat for step in steps if step.flat is not None)

    assert narrowest_face(100) == 100
    assert narrowest_face(150) >= 150
    assert refused(planned(SIDES_AND_CANT, min_face=390)) == "min_face"


def test_what_is_too_thick_for_the_edger_goes_back_on_the_main_saw():
    steps = sawn(planned([flitch(-102, 100, 150), flitch(0, 100, 150)], max_edge=60))
    assert {step.kind for step in steps} == {"saw"}
    assert [step.load.name for step in steps if step.load] == ["A"]
    tight = Flitch(-50, 100, (board(-50, 1, 100, 100), board(-50, -100, 100, 100)))
    assert refused(planned([tight], edger_kerf=1, max_edge=60)) == "max_edge"


def test_with_no_edger_flitches_of_one_width_share_a_stack_as_wide_as_the_throat():
    def stacks(flitches, **rules):
        steps = sawn(planned(flitches, max_edge=0, **rules))
        return [len(step.stack) for step in steps if step.kind == "stack" and step.turn == 0]

    assert stacks([THIN[0], flitch(-25, 50, 150), THIN[-1]]) == [2, 1]
    thick = [flitch(x, 110, 150) for x in (-167, -55, 57)]
    assert stacks(thick) == [3]
    assert max(stacks(thick, max_cut=320), default=0) < 3


def test_a_cant_goes_once_through_a_gang_with_blades_enough():
    ganged = [step for step in sawn(planned(SIDES_AND_CANT, method="cant", blades=9)) if step.gang]
    assert len(ganged) == 9
    assert len({step.face for step in ganged}) == 1
    assert refused(planned(SIDES_AND_CANT, method="cant", blades=8)) == "blades"


def test_both_cants_of_a_split_log_are_turned_a_quarter_and_pieces_are_lettered_in_order():
    steps = sawn(planned([cant(-127, 100, 6), flitch(-25, 50, 380), cant(27, 100, 6)]))
    pieces = [p for s in steps if s.kind == "saw" for p in (s.piece, s.rest) if p]
    assert "".join(piece.name for piece in pieces) == "ABCDEFGHIJKLMN"
    assert [piece.name for piece in pieces if piece.returns] == ["A"]


def test_boards_end_to_end_are_edged_once_and_then_cross_cut():
    row = tuple(board(-25, -50, 50, 100, start, 1400) for start in (0, 1500))
    plan = planned([Flitch(-25, 50, row)])
    *_, edging, crosscut = sawn(plan)
    assert (len(edging.cuts), crosscut.kind, crosscut.boards) == (2, "crosscut", row)
    assert count_cuts(plan.logs[0].flitches, plan.rules) == 4


@pytest.mark.parametrize(
    ("xs", "ys", "horns"), [(-30, 0, "up"), (30, 0, "down"), (0, 30, "sideways")]
)
def test_a_swept_log_says_where_its_horns_point(xs, ys, horns):
    stem = Stem((0, 1500, LENGTH), (440, 420, 400), xs=(0, xs, 0), ys=(0, ys, 0))
    first = sawn(planned([flitch(-25, 50, 100)], stem))[0]
    assert (first.face, first.horns) == (1, horns)


def test_the_throat_has_to_span_a_hollow_in_a_traced_log():
    notched = [(-200, -200), (200, -200), (200, -50), (0, 0), (200, 50), (200, 200), (-200, 200)]
    stem = Stem((0, LENGTH), (1, 1), outline=notched)
    sawn(planned([flitch(-100, 50, 300)], stem, max_cut=400, min_set=20, max_edge=0))
    assert Shape(stem, Log(0, LENGTH, ())).widths(0, 100, (-math.inf, math.inf)) == (400, 400)
    assert Shape(stem, Log(0, LENGTH, ())).widths(0, 100, (0, math.inf)) == (175, 175)


def test_the_json_has_each_cut_where_the_wood_is_widest():
    stem = Stem((0, LENGTH), (500, 400))
    (log,) = planned([flitch(99, 50, 100)], stem).to_dict()["logs"]
    assert [cut["saw"] for cut in log["cuts"]] == ["main", "main", "edger", "edger"]
    assert log["cuts"][0] == {
        "saw": "main",
        "from_mm": [150, -200],
        "to_mm": [150, 200],
        "set_mm": 399,
    }
    assert log["cuts"][2] == {"saw": "edger", "from_mm": [99, 51], "to_mm": [149, 51]}
    assert log["boards"][0]["ring_deg"] == 0


def test_a_board_that_is_a_sliver_from_both_faces_is_moved_up_to_one():
    plan = planned([Flitch(-26, 52, (board(-25, -50, 50, 100),))])
    assert any(step.skims for step in sawn(plan))
    closed = replace(plan, logs=(closed_up(plan, plan.logs[0]),))
    assert not any(step.skims for step in sawn(closed))
    assert count_cuts(closed.logs[0].flitches, plan.rules) == 5


def test_flitches_that_are_a_sliver_apart_are_moved_together():
    plan = planned([flitch(-53, 50, 100), flitch(-0.5, 50, 100)])
    closed = replace(plan, logs=(closed_up(plan, plan.logs[0]),))
    left, right = closed.logs[0].flitches
    assert right.x - left.x == pytest.approx(50 + plan.rules.kerf)
    assert sum(len(s.cuts) for s in sawn(closed)) == sum(len(s.cuts) for s in sawn(plan)) - 1


@pytest.mark.parametrize("symmetric", [False, True])
def test_a_board_that_lacks_a_sliver_on_edge_is_laid_flat(symmetric):
    boards = board(-25, 27, 50, 49), board(-24.5, -25, 49, 50), board(-25, -76, 50, 49)
    plan = planned([Flitch(-25, 50, boards)], symmetric=symmetric)
    closed = replace(plan, logs=(closed_up(plan, plan.logs[0]),))
    assert [own.rectangle for own in closed.boards] == [
        (-25, y, 50, 49) for y in (26.5, -24.5, -75.5)
    ]
    assert not any(step.kind == "resaw" for step in sawn(closed))


def test_closing_up_moves_no_board_out_of_the_wood():
    y = math.sqrt(200**2 - 25**2)
    plan = planned([Flitch(-26, 52, (board(-25, y - 100, 50, 100),))])
    closed = replace(plan, logs=(closed_up(plan, plan.logs[0]),))
    assert closed.boards == plan.boards
    assert not any(step.skims for step in sawn(closed))


def test_a_board_that_is_a_sliver_under_the_second_face_is_moved_up_to_it():
    face = Flitch(-75, 100, (board(-75, 53, 100, 25),), shoulder=51)
    plan = planned([flitch(-25, 50, 100), face], method="around")
    closed = replace(plan, logs=(closed_up(plan, plan.logs[0]),))
    assert [own.y for own in closed.boards] == [-49, 53]
    assert sum(len(s.cuts) for s in sawn(closed)) == sum(len(s.cuts) for s in sawn(plan)) - 1


def own(text, **rules):
    products = (Product("plank", 50, 100, LENGTH, 10),)
    plan = replace(planned([], **rules), products=products)
    laid = lay(parse_pattern(text, 2), plan, plan.logs[0])
    if laid.log.boards:
        check_steps(replace(plan, logs=(laid.log,)))
    return len(laid.log.boards), {fault.reason for fault in laid.faults}


def test_an_own_pattern_loses_only_what_the_mill_cannot_saw_and_names_the_limit():
    assert own("100(6*50)", method="cant", blades=7) == (6, set())
    assert own("100(6*50)", method="cant", blades=5) == (
        4,
        {"more cuts than the gang has blades, 5"},
    )
    assert own("50", max_log=399) == (0, {"the log is thicker than the mill's largest, 399 mm"})
    assert own("50", min_top=401) == (0, {"the log is under the mill's least top, 401 mm"})


def test_an_own_pattern_has_no_slab_under_its_second_face():
    under = flitch(-25, 50, 100, kind="slab")
    face = Flitch(-75, 100, (board(-75, 102, 100, 25),), shoulder=100)
    products = under.boards[0].product, face.boards[0].product
    plan = replace(planned([], method="around"), products=products)
    laid = lay(OwnPattern("own", (Strip.of(under), Strip.of(face))), plan, plan.logs[0])
    assert [fault.reason for fault in laid.faults] == [
        "the cut of the second face would take off its live edge"
    ]
    check_steps(replace(plan, logs=(laid.log,)))


def test_an_own_pattern_has_two_cants_only_under_quarter_sawing():
    assert own("100(4*50), 100(4*50)", method="quarter") == (8, set())
    assert own("100(4*50), 100(4*50)", method="cant") == (4, {"cant sawing has only one cant"})


@cache
def solved(method):
    return solve(*example("bandmill"), kerf=3.175, method=method)


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
def test_any_order_that_is_found_keeps_the_limits_and_an_easier_mill_finds_one_too(method):
    best, rng, found = solved(method), random.Random(method), 0
    for log in best.logs * 2:
        size = best.stem.at(log.start).diameters[0]
        limits = {
            "max_cut": size * rng.uniform(0.7, 1),
            "min_set": rng.choice([15, 25, 40]),
            "min_face": size * rng.uniform(0.1, 0.4),
            "max_edge": rng.choice([0, 40, 60]),
            "blades": 14,
        }
        chosen = dict(rng.sample(sorted(limits.items()), 3))
        plan = replace(best, rules=replace(best.rules, **chosen), logs=(log,))
        if name := refused(plan):
            assert name in chosen
            continue
        found += 1
        check_steps(plan)
        for name in chosen:
            assert not refused(replace(plan, rules=replace(plan.rules, **{name: None})))
    assert found >= 2


def test_a_pattern_is_searched_once_at_any_prices_but_again_in_another_log(monkeypatch):
    searches, order = [], CutSearch.order
    monkeypatch.setattr(CutSearch, "order", lambda *given: searches.append(1) or order(*given))
    pattern, rules = [cant(-61, 122, 3)], Rules(kerf=2, max_cut=101)

    def sawable(flitches, diameter=400):
        log = Log(0, LENGTH, tuple(flitches))
        return can_saw(flitches, rules, Shape(Stem((0, LENGTH), (diameter, diameter)), log))

    dearer = tuple(
        b._replace(product=replace(b.product, value=2), value=2) for b in pattern[0].boards
    )
    assert not sawable(pattern)
    assert not sawable([pattern[0]._replace(boards=dearer)])
    assert len(searches) == 1
    assert not sawable(pattern, 390)
    assert len(searches) == 2
