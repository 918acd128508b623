from dataclasses import replace

import pytest

from lumberviz import solve
from lumberviz.model.book import BookRange
from lumberviz.model.lesson import Settings
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.book import pattern_book
from lumberviz.studies.comparison import by_method
from lumberviz.studies.lesson import Lesson
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study
from lumberviz.studies.whatif import entry_price
from tests.cases import cylinder, example


@pytest.fixture(scope="module")
def mill():
    return solve(*example("mill"), kerf=2.2)


def test_a_pattern_book_holds_the_best_pattern_of_each_diameter(mill):
    book = pattern_book(Study(), BookRange(4800, 150, 300, 30), mill.products, mill.rules)
    own = [product for product in mill.products if product.length == 4800]
    for diameter, plan in book.entries:
        assert plan.value == solve(cylinder(diameter, 4800), own, kerf=2.2).value
    assert [diameter for diameter, _ in book.entries] == [150, 180, 210, 240, 270, 300]


def test_a_faulty_tree_does_not_stop_the_batch(mill):
    trees = [Tree("1", mill.stem), Tree("2", None, "row 9: no diameter"), Tree("3", mill.stem)]
    results = [result for result, _ in solve_trees(Study(), trees, mill.products, mill.rules)]
    assert [result.value for result in results] == [mill.value, 0, mill.value]
    assert results[1].error == "row 9: no diameter"


def test_a_fixed_flitch_spacing_is_worth_less_than_a_free_one():
    plans = by_method(Study(), solve(*example("cone-4m"), kerf=2.2))
    assert plans["fixed"].value < plans["live"].value <= plans["free"].value
    assert len({board.dx for board in plans["fixed"].boards}) == 1


def test_a_product_comes_in_just_above_its_entry_price(mill):
    used = {board.product for board in mill.boards}
    index = next(i for i, product in enumerate(mill.products) if product not in used)
    price, _ = entry_price(Study(), mill, index)

    def pieces(factor):
        products = list(mill.products)
        products[index] = replace(products[index], value=price * factor)
        return sum(
            b.product is products[index] for b in solve(mill.stem, products, kerf=2.2).boards
        )

    assert pieces(0.999) == 0 < pieces(1.001)


@pytest.mark.parametrize("settings", [Settings(20, 500), Settings(15, 250, 3, False, False)])
def test_the_lessons_numbers_are_the_solvers_on_the_same_grid(settings):
    stem, products = example("cone-4m")
    lesson, study = Lesson(solve(stem, products), settings), Study()
    rules = Rules(grid=settings.grid, step=settings.step, kerf=settings.kerf)
    top = lesson.top(study)
    assert top.table.values[-1] == pytest.approx(study.solve(stem, products, rules).value)
    logs = [(stage, option) for stage, option in top.decisions if option.gain]
    assert logs
    for stage, log in logs:
        across = lesson.below(study, top, stage, log)
        assert across.table.values[-1] == pytest.approx(log.gain)
        assert across.work[True, True] < across.work[False, False]
        for edge, flitch in (decision for decision in across.decisions if decision[1].gain):
            up = lesson.below(study, across, edge, flitch)
            assert up.table.values[-1] == pytest.approx(flitch.gain)


def test_a_students_losses_add_up_to_the_gap_to_the_best_plan(mill):
    marks = mark(Study(), mill, [3500, 9000, 13_000])
    assert marks.best.value == mill.value > marks.own.value
    assert sum(marks.losses) == pytest.approx(mill.value - marks.own.value)
    assert min(marks.losses) > -1e-6


def test_the_best_plans_own_cuts_lose_nothing(mill):
    assert mark(Study(), mill, [log.end for log in mill.logs]).own.value == mill.value
