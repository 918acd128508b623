from dataclasses import replace

import pytest

from lumberviz import Product, Stem
from lumberviz.model.errors import Cancelled
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import settings
from lumberviz.model.pins import Pins
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from lumberviz.solver.orders import fill_order
from lumberviz.solver.planner import make_plan
from tests.solver.orders.checks import check_order, filled

DECK = [
    Tree(name, log_stem(top, top + 30, length), count=count)
    for name, top, length, count in [("A", 300, 4100, 1), ("B", 240, 4100, 2), ("C", 200, 3100, 2)]
]
BOARD = Product("board", 25, 150, 3000, 5)
STUD = Product("stud", 50, 100, 3000, 4, wanted=6, most=6)
POST = Product("post", 150, 150, 4000, 20, wanted=2, most=2)
ORDER = [BOARD, STUD, POST]
# A log of 150 mm gives four of these with no kerf, or one block.
SQUARE, BLOCK = Product("square", 50, 50, 1000, 3), Product("block", 100, 100, 1000, 8, wanted=1)
STUB = log_stem(150, 150, 1000)


@pytest.fixture(scope="module")
def plan():
    return filled(DECK, ORDER, kerf=3)


def sawings(plan):
    return [(s.row, s.plan.logs) for s in plan.sawings for _ in range(s.count)]


def test_an_order_is_filled_and_the_same_each_time(plan):
    assert (plan.missing, plan.logs, plan.final) == (0, 5, True)
    assert plan.to_dict() == filled(DECK, ORDER, kerf=3).to_dict()


def test_with_no_quantities_every_log_earns_its_most():
    products = [replace(p, wanted=None, most=None) for p in ORDER]
    each = (t.count * make_plan(t.stem, products, Rules(kerf=3)).value for t in DECK)
    plan = filled(DECK, products, kerf=3)
    assert (plan.value, plan.gap) == (pytest.approx(sum(each)), 0)


@pytest.mark.parametrize(
    "rules",
    [
        {"chips": 30, "roundwood": 60, "cut_cost": 0.1, "method": "cant"},
        {"max_log": 290, "max_edge": 50, "min_face": 60, "trim": 50},
        {"short_boards": True, "wane": 10},
    ],
)
def test_the_rules_hold_in_every_pattern(rules):
    plan = filled(DECK, ORDER, Job("wood"), kerf=3, **rules)
    assert plan.missing == 0
    assert plan.unsawn
    assert "max_log" not in rules or all(s.tree.name != "A" for s in plan.sawings)


def test_the_cheapest_logs_are_sawn_where_all_have_costs():
    trees = [Tree("small", STUB, cost=9), Tree("big", log_stem(200, 200, 1000), cost=4)]
    plan = filled(trees, [SQUARE, BLOCK], Job("wood"))
    assert ([s.tree.name for s in plan.sawings], plan.cost, plan.bound) == (["big"], 4, 4)
    plan = filled([trees[0], replace(trees[1], cost=None)], [SQUARE, BLOCK], Job("wood"))
    assert [s.tree.name for s in plan.sawings] == ["small"]
    assert "no cost" in plan.notes[0]


def test_the_widest_random_widths_are_those_that_sell():
    random = Product("random", 50, 50, 1000, 1000, per="m3", kind="random", most=1)
    plan = filled([Tree("A", STUB), Tree("B", log_stem(200, 200, 1000))], [random])
    assert (plan.value, plan.bound) == pytest.approx((50 * 190 / 1000,) * 2)


def test_one_more_piece_costs_what_its_log_would_have_earned():
    rare = Product("rare", 90, 110, 1000, 1)
    giant = Product("giant", 200, 200, 1000, 99)
    plan = filled([Tree("A", STUB, count=5)], [SQUARE, replace(BLOCK, value=0), rare, giant])
    per_log = make_plan(STUB, [SQUARE], Rules()).value
    assert plan.value == 4 * per_log
    assert [line.one_more for line in plan.lines] == [3, per_log, per_log, None]
    plan = filled([Tree("A", STUB, count=5)], [BLOCK], Job("wood"))
    assert plan.lines[0].one_more == pytest.approx(STUB.volume(), abs=1e-6)


def test_too_few_logs_miss_as_few_pieces_as_can_be():
    plan = filled([Tree("A", STUB, count=2)], [SQUARE, replace(BLOCK, wanted=5)])
    assert (plan.missing, plan.least_missing, plan.value, plan.bound) == (3, 3, 16, 16)
    assert not plan.notes


def test_a_product_comes_only_from_its_species_and_unreadable_trees_are_named():
    oak, ash = (Tree(name, replace(STUB, species=name), count=2) for name in ("oak", "ash"))
    products = [SQUARE, replace(BLOCK, species="oak", wanted=3)]
    plan = filled([oak, Tree("7", None, "it has no diameters"), ash], products)
    assert plan.missing == 1
    assert [tree.name for tree in plan.skipped] == ["7"]
    assert '"7"' in plan.notes[0]


def test_pins_hold_even_where_their_boards_earn_nothing():
    stem = Stem((0, 9000), (300, 200))
    log = make_plan(stem, [BOARD], Rules(kerf=3)).logs[0]
    pins = Pins(cuts=(4000,)).with_boards(log, log.boards[:2])
    products = [replace(BOARD, most=0), STUD, POST]
    plan = filled([Tree("A", stem, pins=pins)], products, kerf=3)
    logs = plan.sawings[0].plan.logs
    assert len(pins.boards_in(logs[0])) == 2
    assert not any(log.start < 4000 < log.end for log in logs)
    assert plan.bound >= plan.value


@pytest.mark.parametrize("cap", [1, 2])
def test_whole_stems_keep_to_the_cap_on_patterns(cap):
    trees = [Tree(str(d), Stem((0, 10_000), (d, d - 90), culls=[(0, 100)])) for d in (330, 300)]
    plan = filled(trees, ORDER, Job(patterns=cap), kerf=3)
    logs = [log for sawing in plan.sawings for log in sawing.plan.logs]
    assert len(set(map(settings, logs))) <= cap < len(logs)
    # Posts and studs differ in length and in how they are resawn, so no one pattern gives both.
    assert plan.missing == (POST.wanted if cap == 1 else 0)


def test_a_cap_that_leaves_the_order_short_says_so():
    products = [replace(SQUARE, wanted=4), BLOCK]
    plan = filled([Tree("A", STUB, count=2)], products, Job(patterns=1))
    assert (len(plan.patterns), plan.missing, plan.least_missing) == (1, 1, 0)
    assert "at most 1 pattern" in plan.notes[0]


def test_a_log_that_is_sawn_as_planned_changes_no_other(plan):
    job = Job().with_tick(plan.sawings[0].tick())
    for earlier in (plan, None):
        after = filled(DECK, ORDER, job, earlier, kerf=3)
        assert (sawings(after), after.value) == (sawings(plan)[1:], pytest.approx(plan.value))


def test_a_spoilt_piece_is_made_from_another_log(plan):
    sawing = next(s for s in plan.sawings if s.tick().pieces(POST))
    after = filled(DECK, ORDER, Job().with_tick(sawing.tick().with_pieces(POST, 0)), plan, kerf=3)
    assert (after.missing, after.lines[2].sawn, after.logs) == (0, 0, 4)


def test_stopping_keeps_the_best_plan_so_far():
    seen = []
    plan = fill_order(
        DECK, ORDER, Rules(), cancelled=lambda: bool(seen), progress=lambda _, p: seen.append(p)
    )
    check_order(plan, DECK, ORDER)
    assert (plan.final, sawings(plan)) == (False, sawings(seen[-1]))
    with pytest.raises(Cancelled):
        fill_order(DECK, ORDER, Rules(), cancelled=lambda: True)


def test_a_large_deck_comes_within_a_thousandth_of_its_bound():
    trees = [replace(tree, count=tree.count * 1000) for tree in DECK]
    longer = [replace(p, name=f"long {p.name}", length=4000, value=6) for p in (BOARD, STUD)]
    products = [replace(p, wanted=p.wanted and 701, most=4000) for p in ORDER + longer]
    plan = filled(trees, products, kerf=3, trim=50)
    assert plan.missing == 0
    assert plan.gap < 0.001


def test_a_thin_log_does_not_share_a_pattern_whose_cuts_miss_it():
    trees = [
        Tree(name, replace(log_stem(top, top, length), species=name))
        for name, top, length in [("oak", 213, 3100), ("ash", 50, 2100)]
    ]
    products = [
        Product("post", 150, 150, 3000, 10, wanted=1),
        Product("lath", 20, 40, 2000, 1, species="ash", wanted=1),
    ]
    plan = filled(trees, products, Job(patterns=1), kerf=3, trim=100)
    assert (plan.missing, plan.logs) == (1, 1)


def test_a_sawn_log_keeps_a_product_that_has_left_the_list():
    trees = [Tree("A", log_stem(213, 213, 3000))]
    post, lath = Product("post", 150, 150, 3000, 10, wanted=1), Product("lath", 20, 40, 3000, 0)
    tick = filled(trees, [post, lath]).sawings[0].tick()
    (sawn,) = fill_order(trees, [lath], Rules(), Job(ticks=(tick,))).sawn
    assert {board.product for board in sawn.plan.boards} == {post} <= set(sawn.plan.products)
