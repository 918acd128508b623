import itertools
import random

import numpy as np
import pytest

from lumberviz import InputError, Product, Stem
from lumberviz.model.classes import best_classes, saw_lines
from lumberviz.model.errors import Cancelled
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.studies import classes
from lumberviz.studies.classes import diameter_classes, on_saw_lines
from lumberviz.studies.study import Study
from tests.replay import check_steps
from tests.sawable import check_plan

PRODUCTS = [
    Product(f"{t}x{w}x{length}", t, w, length, t * w**1.2 * length / 1e7)
    for t, w in [(25, 75), (25, 125), (50, 100), (50, 150), (75, 200)]
    for length in (3000, 4000)
]


def log(top, length=4000, count=1):
    return Tree(f"{top}", Stem((0, length), (top + 30, top)), count=count)


def by_trying_all(values, bins):
    count = len(values[0])
    return max(
        sum(max(sum(row[a:b]) for row in values) for a, b in itertools.pairwise((0, *cuts, count)))
        for n in range(bins)
        for cuts in itertools.combinations(range(1, count), n)
    )


@pytest.mark.parametrize("seed", range(30))
def test_no_other_limits_earn_more(seed):
    rng = np.random.default_rng(seed)
    values, bins = rng.integers(0, 9, (3, 7)).astype(float), 1 + seed % 5
    values[rng.random(values.shape) < 0.25] = -np.inf
    runs = best_classes(values, bins)
    earned = sum(values[row, a:b].sum() for a, b, row in runs) if runs else -np.inf
    assert earned == by_trying_all(values, bins)
    assert len(runs) <= bins
    assert [at for a, b, _ in runs for at in range(a, b)] in ([], list(range(7)))


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
def test_classes_match_every_pattern_laid_on_every_log(method):
    rng, rules = random.Random(method), {"kerf": 3, "method": method, "single_log": True}
    tops = sorted(rng.sample(range(130, 330), 6))
    trees = [log(top, length, rng.randint(1, 9)) for top in tops for length in (3100, 4000)]
    bests = [Study().solve(tree.stem, PRODUCTS, Rules(**rules)) for tree in trees]
    values = []
    for pattern in {saw_lines(best.logs[0], best.rules) for best in bests}:
        plans = [on_saw_lines(pattern, best) for best in bests]
        row = [
            tree.count * plan.value if plan else -np.inf
            for tree, plan in zip(trees, plans, strict=True)
        ]
        values.append(np.reshape(row, (-1, 2)).sum(axis=1))
    rng.shuffle(trees)
    for bins in (1, 3, 6):
        sorting = diameter_classes(Study(), trees, PRODUCTS, Rules(**rules), bins)
        assert sorting.value == pytest.approx(by_trying_all(values, bins))
        assert sum(own.logs for own in sorting.classes) == sum(tree.count for tree in trees)
        assert all(a.last < b.first for a, b in itertools.pairwise(sorting.classes))
        for own in sorting.classes:
            lines = {(strip.x, strip.dx) for strip in own.pattern.strips}
            for plan in (each.plan for each in own.sawn):
                assert {(f.x, f.dx) for f in plan.logs[0].flitches} <= lines
                assert plan.value <= plan.best + 1e-6
                check_plan(plan.to_dict(), plan.stem, PRODUCTS, **rules)
    assert sorting.value == pytest.approx(sorting.best)


def test_one_pattern_does_not_let_the_edger_saw_a_cant_anew_for_each_log():
    sorting = diameter_classes(Study(), [log(150), log(240)], PRODUCTS, Rules(kerf=3), 1)
    layers = {
        (b.y, b.dy)
        for s in sorting.sawn
        for f in s.plan.logs[0].flitches
        if f.cant
        for b in f.boards
    }
    assert layers <= {
        layer for strip in sorting.classes[0].pattern.strips for layer in strip.layers
    }
    assert sorting.value < 0.97 * sorting.best


def test_every_log_of_a_class_can_be_sawn_within_the_limits_of_the_mill():
    rules = Rules(kerf=3, method="cant", max_edge=0, min_set=25, min_face=100)
    sorting = diameter_classes(Study(), [*map(log, range(170, 330, 30))], PRODUCTS, rules, 2)
    assert len(sorting.sawn) == 6
    for each in sorting.sawn:
        check_steps(each.plan)


def test_logs_that_give_nothing_are_counted_and_left_out():
    trees = [log(40, count=3), Tree("bad", None, "unread"), log(200)]
    sorting = diameter_classes(Study(), trees, PRODUCTS, Rules(), 2)
    assert (sorting.left_out, [own.logs for own in sorting.classes]) == (4, [1])
    with pytest.raises(InputError, match="no log gives any boards"):
        diameter_classes(Study(), trees[:2], PRODUCTS, Rules(), 2)
    with pytest.raises(Cancelled):
        diameter_classes(Study(cancelled=lambda: True), trees, PRODUCTS, Rules(), 2)


def test_many_different_logs_are_put_in_bands_and_all_counted(monkeypatch):
    monkeypatch.setattr(classes, "MOST_SAWN", 6)
    trees = [log(150 + n / 2, 4000 + n) for n in range(200)]
    sorting = diameter_classes(Study(), trees, PRODUCTS, Rules(), 2)
    assert (sorting.band, sum(own.logs for own in sorting.classes)) == (20, 200)
    assert (sorting.classes[0].first, sorting.classes[-1].last) == (150, 249.5)
