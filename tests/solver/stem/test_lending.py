from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import pytest

import lumberviz
from lumberviz.model.rules import Rules
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.lending import SPARE_CACHES, borrowed_cache
from lumberviz.solver.threads import Threads
from tests.cases import example


def test_a_scripts_second_solve_saws_nothing(monkeypatch):
    sawn, run = [], Threads.map

    def counted(threads, work, tasks):
        sawn.extend(tasks)
        return run(threads, work, tasks)

    monkeypatch.setattr(Threads, "map", counted)
    first = lumberviz.solve(*example("mill"), kerf=2.345)
    assert sawn
    sawn.clear()
    assert lumberviz.solve(*example("mill"), kerf=2.345).logs == first.logs
    assert not sawn


def test_threads_that_solve_at_once_get_the_plans_of_fresh_solves():
    stem, products = example("mill")
    stems = [replace(stem, diameters=[d + more for d in stem.diameters]) for more in range(6)]
    fresh = [make_plan(own, products, Rules(kerf=2.2)).logs for own in stems]
    with ThreadPoolExecutor(6) as pool:
        plans = pool.map(lambda own: lumberviz.solve(own, products, kerf=2.2).logs, stems * 3)
    assert list(plans) == fresh * 3


def test_no_cache_is_lent_twice_at_once_and_few_are_kept():
    def many():
        with ExitStack() as stack:
            return {stack.enter_context(borrowed_cache()) for _ in range(3 * SPARE_CACHES)}

    first, second = many(), many()
    assert len(first) == len(second) == 3 * SPARE_CACHES
    assert len(first & second) == SPARE_CACHES


def test_an_interrupted_solves_cache_is_not_lent_again():
    with pytest.raises(KeyboardInterrupt), borrowed_cache() as spoilt:
        raise KeyboardInterrupt
    with borrowed_cache() as cache:
        assert cache is not spoilt
