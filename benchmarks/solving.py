"""The solver's cases. Each loads the compiled code before its clock starts."""

from __future__ import annotations

import random
import statistics
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from benchmarks import baseline
from benchmarks.measuring import LIMIT_SECONDS, Figure, timed
from lumberviz import Product, Stem, read_products, read_stem, solve
from lumberviz.files.examples import resource
from lumberviz.files.tables.panels import read_pieces
from lumberviz.files.trees import read_trees
from lumberviz.model.errors import Cancelled
from lumberviz.model.panel import Blank, Panel, rectangle
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed, stem_from_taper
from lumberviz.model.tree import Tree
from lumberviz.solver.planner import make_plan
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.solver.stem.cache import Cache
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.study import Study

KERF = 2.2
_RULES = Rules(kerf=KERF)
_STUB = Stem((0, 3000), (150, 130))


def _case(name: str) -> tuple[Stem, list[Product]]:
    if name == "cone":
        return read_stem(resource("examples/cone-14m.csv")), _products("table1")
    stem, products = read_stem(resource("examples/mill-stem.csv")), _products("mill")
    if name == "swept":
        stem = bowed(stem, 120, 0.08)
    elif name == "products":
        products = _tenfold(products)
    elif name == "length":
        # 200 m would be past the limit on a stem's length, so both sides shrink by a quarter.
        stem = replace(stem, heights=[height * 7.5 for height in stem.heights])
    elif name == "short":
        stem = replace(stem, heights=[height * 0.75 for height in stem.heights])
    elif name == "diameter":
        stem = replace(stem, diameters=[d * 1500 / stem.widest for d in stem.diameters])
    return stem, products


def _products(name: str) -> list[Product]:
    return read_products(resource(f"examples/{name}-products.csv"))


def _tenfold(products: Sequence[Product]) -> list[Product]:
    """Ten sizes near each product's, at much its price by volume."""
    rng, more = random.Random(1), list(products)
    for number in range(1, 10):
        for p in products:
            thickness, width = p.thickness + number, p.width + 2 * number
            value = p.value * thickness * width / (p.thickness * p.width) * rng.uniform(0.95, 1.02)
            more.append(Product(f"{p.name} {number}", thickness, width, p.length, round(value, 2)))
    return more


def paper(name: str) -> Figure:
    """The baseline."""
    stem, products = _case(name)
    baseline.best_value(_STUB, products, KERF)
    return timed(lambda: baseline.best_value(stem, products, KERF))


def afresh(name: str, **rules: Any) -> Figure:
    """One of the cases above, under the rules given."""
    return first_solve(*_case(name), replace(_RULES, **rules))


def first_solve(stem: Stem, products: Sequence[Product], rules: Rules) -> Figure:
    """The time, value and gap of a solve with no results cached, unless it is over the limit."""
    for stub in (_STUB, bowed(_STUB, 10, 0.08)):
        make_plan(stub, _products("mill"), replace(rules, core=0.0))
    gap = 0.0

    def work() -> float:
        nonlocal gap
        due = time.perf_counter() + LIMIT_SECONDS
        plan = make_plan(stem, products, rules, cancelled=lambda: time.perf_counter() > due)
        gap = plan.upper_bound / plan.value - 1
        return plan.value

    try:
        return timed(work)._replace(gap=gap)
    except Cancelled:
        return Figure(LIMIT_SECONDS, note="over the limit", stopped=True)


def before_the_proof() -> Figure:
    """The swept case's plan, which the window shows while its bound is worked out."""
    stem, products = _case("swept")
    make_plan(bowed(_STUB, 10, 0.08), products, _RULES)
    return timed(lambda: make_plan(stem, products, _RULES, prove=False).value)


def after_taper() -> Figure:
    """Each point in turn is dragged 20 mm out, in steps of 1 mm, as a script would do it."""
    (stem, products), times = _case("mill"), []
    solve(stem, products, kerf=KERF)
    for point in range(len(stem.heights)):
        for step in range(1, 21):
            moved = [d + step * (index == point) for index, d in enumerate(stem.diameters)]
            start = time.perf_counter()
            solve(replace(stem, diameters=moved), products, kerf=KERF)
            times.append(time.perf_counter() - start)
    slow = statistics.quantiles(times, n=20)[-1]
    return Figure(statistics.median(times), note=f"19 in 20 within {slow * 1000:.0f} ms")


def after_price() -> Figure:
    """Each product of the plan in turn becomes 5% dearer."""
    (stem, products), times = _case("mill"), []
    for used in {board.product for board in make_plan(stem, products, _RULES).boards}:
        make_plan(stem, products, _RULES, cache=(cache := Cache()))
        dearer = [replace(p, value=p.value * 1.05) if p == used else p for p in products]
        start = time.perf_counter()
        make_plan(stem, dearer, _RULES, cache=cache)
        times.append(time.perf_counter() - start)
    return Figure(statistics.median(times))


def cancelling() -> Figure:
    """The longest wait after a request to cancel, over long solves of every kind."""
    waits = []
    for name, method in [("swept", "around"), ("products", "free"), ("diameter", "cant")]:
        (stem, products), rules = _case(name), replace(_RULES, method=method)
        make_plan(_STUB, products, rules)
        for delay in (0.01, 0.03, 0.1, 0.2, 0.4):
            due = time.perf_counter() + delay

            def cancelled(due: float = due) -> bool:
                return time.perf_counter() > due

            with suppress(Cancelled):
                make_plan(stem, products, rules, cancelled=cancelled)
            waits.append(time.perf_counter() - due)
    return Figure(max(waits))


def batch(file: str | None, stride: int) -> Figure:
    """Every `stride`th tree of a file, or of 430 that are made up."""
    rng, products = random.Random(1), _products("mill")
    sizes = [rng.uniform(120, 420) for _ in range(430)]
    made_up = (Tree("", stem_from_taper("spruce", dbh, 8000 + 45 * dbh)) for dbh in sizes)
    trees = list(read_trees(file) if file else made_up)[::stride]
    solve(_STUB, products)
    figure = timed(lambda: sum(r.value for r, _ in solve_trees(Study(), trees, products, _RULES)))
    return figure._replace(note=f"{len(trees)} stems")


def plate(file: str | None, rotate: bool) -> Figure:
    """General guillotine cuts of a 3000 mm square, into a file's pieces or 32 made-up ones."""
    rng = random.Random(1)
    sides = [(rng.randint(350, 1900), rng.randint(110, 700)) for _ in range(32)]
    pieces = read_pieces(file) if file else [Blank("piece", x, y, x * y) for x, y in sides]
    panel = Panel(rectangle(3000, 3000), tuple(pieces), rotate=rotate, method="guillotine")
    cut_panel(replace(panel, outline=rectangle(900, 900)))
    return timed(lambda: cut_panel(panel).value)
