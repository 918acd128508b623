"""What has to hold of every order's plan."""

from collections import Counter, defaultdict

import pytest

from lumberviz.model.orders.order import Job
from lumberviz.model.rules import Rules
from lumberviz.solver.orders import fill_order
from tests.sawable import check_plan


def filled(trees, products, job=None, earlier=None, **rules):
    plan = fill_order(trees, products, Rules(**rules), job or Job(), earlier=earlier)
    check_order(plan, trees, products, **rules)
    return plan


def check_order(plan, trees, products, **rules):
    used, values, rest = Counter(done.row for done in plan.sawn), defaultdict(list), 0.0
    for sawing in plan.sawings:
        printed = sawing.plan.to_dict()
        check_plan(printed, trees[sawing.row].stem, products, **rules)
        used[sawing.row] += sawing.count
        rest += sawing.count * printed["value"]
        for board in (board for log in printed["logs"] for board in log["boards"]):
            values[board["product"]] += [board["value"]] * sawing.count
            rest -= sawing.count * board["value"]
    assert plan.wood == pytest.approx(sum(trees[row].stem.volume() * n for row, n in used.items()))
    used.update({left.row: left.count for left in plan.unsawn})
    assert used == {row: tree.count for row, tree in enumerate(trees) if tree.stem}
    for done in plan.sawn:
        rest += done.plan.value - sum(board.value for board in done.plan.boards)
        for product, pieces in done.tick.gave:
            values[product.name] += [product.value] * pieces
    for product, line in zip(products, plan.lines, strict=True):
        own = sorted(values[product.name], reverse=True)
        assert (line.made, line.missing) == (len(own), max((product.wanted or 0) - len(own), 0))
        assert line.value == pytest.approx(sum(own[: product.most]))
    assert plan.value == pytest.approx(rest + sum(line.value for line in plan.lines))
    assert plan.gap >= 0
    assert plan.least_missing <= plan.missing
