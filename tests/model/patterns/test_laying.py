"""A sawyer's own pattern on a log: its value, and what cannot be sawn."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import product as every

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import logs_to_saw, own_plan
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.pins import BoardPin
from lumberviz.model.steps import steps_of
from lumberviz.reports.recovery import assurance
from lumberviz.solver.filling import fill_the_rest
from tests.sawable import check_pattern, check_plan, strips
from tests.solver.test_laws import any_case

# The last two need a flitch narrowed to its gap, and a second round of the symmetry check.
SEEDS = [*range(40), 728, 741]
PLANK = Product("plank", 50, 100, 4000, 10)
BOARD = Product("board", 25, 100, 4000, 4)
CLEAR = Product("clear", 25, 50, 4000, 1, "clear")
LONG = Product("long", 30, 100, 5000, 9)


@cache
def solved(seed):
    stem, products, rules, _ = any_case(seed)
    return solve(stem, products, **rules), rules


def on_log(pattern, products=(PLANK, BOARD, CLEAR, LONG), diameter=300, **rules):
    stem = Stem((0, 4000), (diameter, diameter))
    best = solve(stem, products, **{"kerf": 3, "single_log": True} | rules)
    if isinstance(pattern, str):
        pattern = parse_pattern(pattern, best.rules.kerf)
    return best, lay(pattern, best, logs_to_saw(best)[0])


def at(product, x, y, flat=False):
    sizes = (product.width, product.thickness) if flat else (product.thickness, product.width)
    return BoardPin(product.name, product.length, x, y, *sizes)


def check(best, laid, rules, monkeypatch):
    """`check_plan`. Under the free method a cant may be sawn through, and its layers edged."""

    def with_cants(boards, by_name, rules):
        kerf = rules.get("kerf", 0)
        edger = kerf if rules.get("edger_kerf") is None else rules["edger_kerf"]
        for flitch in strips(boards, 0, kerf):
            try:
                check_pattern(flitch, by_name, rules | {"symmetric": False})
            except AssertionError:
                for layer in strips(flitch, 1, kerf):
                    assert len(strips(layer, 0, edger)) == len(layer)
                    assert len({(b["y_mm"], b["dy_mm"]) for b in layer}) == 1

    plan = own_plan(best, laid)
    with monkeypatch.context() as patch:
        if best.rules.method == "free" and any(flitch.cant for flitch in laid.log.flitches):
            patch.setattr("tests.sawable.check_pattern", with_cants)
        check_plan(plan.to_dict(), best.stem, best.products, **rules)
    steps = steps_of(plan, laid.log)
    for step in steps:
        for cut, b in every(
            step.cuts, laid.log.boards if step.kind == "saw" else step.piece.boards
        ):
            extents = [(b.x, b.x + b.dx), (b.y, b.y + b.dy)]
            pairs = ((cut.low, cut.high), extents[cut.axis]), (cut.span, extents[1 - cut.axis])
            assert any(one[1] < two[0] + 1e-5 or two[1] < one[0] + 1e-5 for one, two in pairs)
    pieces = [p for s in steps if s.kind == "saw" for p in (s.piece, s.rest) if p]
    assert sorted(b.rectangle for p in pieces for b in p.boards) == sorted(
        b.rectangle for b in laid.log.boards
    )


def disturbed(pattern, rng):
    """A pattern with some strips and boards moved, turned or gone."""

    def nudge():
        return rng.choice([0, 0, 0, rng.uniform(-4, 4), rng.uniform(-40, 40)])

    def board(b):
        b = b._replace(x=b.x + nudge() * (rng.random() < 0.3), y=b.y + nudge())
        return b._replace(dx=b.dy, dy=b.dx) if rng.random() < 0.1 else b

    own = [
        s._replace(
            boards=tuple(board(b) for b in s.boards if rng.random() < 0.7),
            edged=rng.random() < 0.4,
            cant=s.cant != (rng.random() < 0.1),
        ).moved(nudge(), 0)
        for s in pattern.strips
        if rng.random() < 0.7
    ]
    rng.shuffle(own)
    return OwnPattern("Disturbed", own, (nudge(), nudge()))


def typed(best, rng):
    sizes = [size for p in best.products for size in (p.thickness, p.thickness, p.width)]
    sides = [f"{rng.choice(sizes):g}" for _ in range(rng.randint(0, 2))]
    layers = f"({rng.randint(1, 4)}*{rng.choice(sizes):g})" * (rng.random() < 0.7)
    middle = f"{rng.choice([*sizes, 120]):g}{layers}"
    return parse_pattern(", ".join([*sides, middle, *sides[::-1]]), best.rules.kerf)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_pattern_laid_again_gives_the_same_log(seed):
    best, _ = solved(seed)
    for log in best.logs:
        laid = lay(OwnPattern.of(log), best, log)
        assert not laid.faults
        assert laid.log.to_dict() == log.to_dict()
        assert "best" not in assurance(own_plan(best, laid))


@pytest.mark.parametrize("seed", SEEDS)
def test_whatever_is_drawn_only_what_can_be_sawn_is_priced(seed, monkeypatch):
    (best, rules), rng = solved(seed), random.Random(seed)
    for log, _ in every(best.logs[:2], range(3)):
        for pattern in (disturbed(OwnPattern.of(log), rng), typed(best, rng)):
            laid = lay(pattern, best, log, any_length=rng.random() < 0.3)
            check(best, laid, rules, monkeypatch)


@pytest.mark.parametrize("seed", SEEDS)
def test_filling_the_rest_keeps_what_is_there_and_never_pays_less(seed, monkeypatch):
    (best, rules), rng = solved(seed), random.Random(seed)
    for log in best.logs[:1]:
        for pattern in (disturbed(OwnPattern.of(log), rng), typed(best, rng)):
            filled = fill_the_rest(pattern, best, log)
            before, after = (lay(each, best, log) for each in (pattern, filled))
            assert own_plan(best, after).value >= own_plan(best, before).value - 1e-9
            assert set(after.faults) <= set(before.faults)
            for old, new in zip(pattern.strips, filled.strips, strict=False):
                assert (new.x, new.dx, new.layers) == (old.x, old.dx, old.layers)
                assert new.boards[: len(old.boards)] == old.boards
            check(best, after, rules, monkeypatch)


@pytest.mark.parametrize("seed", SEEDS)
def test_filling_wins_back_a_flitch_that_was_taken_out_or_the_whole_log(seed):
    best, rules = solved(seed)
    if rules.get("grid") or rules.get("cut_cost") or rules.get("symmetric"):
        best = solve(
            best.stem, best.products, **rules | {"grid": None, "cut_cost": 0, "symmetric": False}
        )
    for log in best.logs[:1]:
        own = OwnPattern.of(log).strips
        rest = own[1:] if own[0].shoulder is None else own
        for pattern in (OwnPattern(), OwnPattern(strips=rest, offset=(0, 0))):
            laid = lay(fill_the_rest(pattern, best, log), best, log)
            assert own_plan(best, laid).value == pytest.approx(best.value)


@pytest.mark.parametrize("diameter", [170, 231, 300, 388])
def test_each_flitch_is_edged_into_what_pays_most(diameter):
    widths = {60: 2.9, 75: 3.8, 100: 5.0, 140: 7.3}
    products = [Product(f"{w}", 25, w, 4000, value) for w, value in widths.items()]
    expected = 0.0
    for outer in (12.5, 40.5, 40.5, 68.5, 68.5):
        chord = 2 * math.sqrt((diameter / 2) ** 2 - outer**2)
        expected += max(
            sum(n * value for n, value in zip(counts, widths.values(), strict=True))
            for counts in every(range(7), repeat=4)
            if sum(n * (w + 5) for n, w in zip(counts, widths, strict=True)) - 5 <= chord
        )
    assert on_log("5*25", products, diameter, edger_kerf=5)[1].log.value == pytest.approx(expected)


def test_a_piece_gives_products_that_have_its_thickness_as_either_size():
    assert [b.rectangle[2:] for b in on_log("100", [PLANK])[1].log.boards] == [(100, 50)] * 5


def test_a_wide_cant_gives_boards_side_by_side_that_come_off_as_one_piece():
    best, laid = on_log("210(2*50)", [PLANK])
    assert len(laid.log.boards) == 4
    edged = [step.piece.boards for step in steps_of(best, laid.log) if step.kind == "edge"]
    assert list(map(len, edged)) == [2, 2]


def test_the_bound_holds_where_a_cant_on_a_thin_blade_beats_the_free_method():
    thin = Product("thin", 10, 150, 4000, 1)
    best, laid = on_log("3*10, 150(23*10), 3*10", [thin], 300, kerf=1, edger_kerf=50)
    plan = own_plan(best, laid)
    assert plan.upper_bound >= plan.value > best.upper_bound


def test_a_log_that_would_be_sold_whole_is_not_also_sold_as_boards():
    best, laid = on_log("50", [PLANK], roundwood=1000)
    assert best.roundwood
    assert own_plan(best, laid).value == 20


def one(*boards, **more):
    return Strip(-50, 100, boards, **more)


@pytest.mark.parametrize(
    ("own", "rules", "reason", "value"),
    [
        ([Strip(0, 50, (at(PLANK, 0, 45.66),))], {}, "outside the wood by 4 mm", 0),
        ([one(at(PLANK, 0, 0), at(PLANK, 0, -102))], {}, "less than a kerf", 0),
        ([one(at(PLANK, 0, 0), at(PLANK, 0, -90))], {}, "overlaps its neighbour by 10 mm", 0),
        ([one(at(BOARD, -50, 0), at(BOARD, 0, -50))], {}, "no through cut", 0),
        ([one(at(PLANK, 10, 0), at(PLANK, 0, -103))], {}, "over a saw line by 10 mm", 10),
        ([one(at(CLEAR, 0, 0), at(CLEAR, 0, 53))], {"core": 80}, "knotty core", 1),
        ([one(at(LONG, 0, 0))], {}, "5 m is longer than the log", 0),
        ([one(at(replace(PLANK, name="gone"), 0, 0))], {}, "gone is not on the price list", 0),
        ([one(at(replace(PLANK, width=90), 0, 0))], {}, "no longer of this size", 0),
        ([one(at(PLANK, 0, 0))], {"method": "live"}, "as thick as its flitch", 0),
        ([one(at(PLANK, 0, 0), cant=True)], {"method": "cant"}, "lie flat", 0),
        ([one(at(PLANK, -50, 0, True), cant=True)], {"method": "live"}, "has no cant", 0),
        ([one(at(PLANK, -25, 0))], {"symmetric": True}, "mirror image", 0),
        ([Strip(0, 33, edged=True)], {}, "no product is 33 mm thick", 0),
        (
            [Strip(0, 50, edged=True), Strip(51, 25, edged=True)],
            {},
            "kerf from its neighbour, by 2",
            0,
        ),
    ],
)
def test_what_cannot_be_sawn_has_a_reason_and_no_price(own, rules, reason, value):
    best, laid = on_log(OwnPattern(strips=own), **rules)
    assert laid.faults
    assert all(reason in fault.reason for fault in laid.faults)
    assert own_plan(best, laid).value == value
    assert reason in own_plan(best, laid).note


def test_a_fault_lies_where_the_offset_puts_its_board():
    _, laid = on_log(OwnPattern(strips=[one(at(PLANK, 0, -103), at(PLANK, 0, 0))], offset=(5, 60)))
    assert [(f.place, f.strip, f.board) for f in laid.faults] == [((5, 60, 50, 100), 0, 1)]


def test_on_a_shorter_log_a_board_is_cut_to_a_length_that_suits_and_that_is_said():
    longer = replace(PLANK, name="longer", length=5000, value=14)
    best, laid = on_log(OwnPattern(strips=[one(at(longer, 0, 0))]), [PLANK, longer])
    assert [board.product for board in laid.log.boards] == [PLANK]
    assert "another length than drawn: 1 board" in own_plan(best, laid).note


@pytest.mark.parametrize("text", ["25, 50, 25", "25, 210(25, 50, 25), 25"])
def test_under_symmetry_a_symmetric_pattern_is_edged_symmetrically(text):
    _, laid = on_log(text, [PLANK, BOARD, CLEAR], symmetric=True)
    assert not laid.faults
    assert len(laid.log.boards) >= 6
    centres = {(round(b.x + b.dx / 2, 5), round(b.y + b.dy / 2, 5)) for b in laid.log.boards}
    assert centres == {(-x, y) for x, y in centres} == {(x, -y) for x, y in centres}


def test_filling_under_a_shoulder_takes_boards_where_a_slab_would_lose_its_edge():
    slab = Product("slab", 30, 60, 4000, 5000, kind="slab", per="m3")
    stem, rules = Stem((0, 4000), (300, 300)), {"kerf": 3, "method": "around"}
    best = solve(stem, [slab, PLANK, BOARD], **rules)
    over = Strip(-150, 200, shoulder=90.0, boards=(BoardPin("board", 4000, -50, 93, 100, 25),))
    cant = Strip(-50, 100, cant=True, boards=(BoardPin("plank", 4000, -50, 0, 100, 50),))
    pattern = OwnPattern(strips=(cant, over), offset=(0, 0))
    laid = lay(fill_the_rest(pattern, best, best.logs[0]), best, best.logs[0])
    assert not laid.faults
    assert any(board.x < -50 for board in laid.log.boards)
