import csv
import random
from functools import cache

import pytest

from lumberviz import Product, Stem, read_products, read_stem, solve
from lumberviz.solver.reference import Recursions
from tests.cases import DATA, EXAMPLES, cylinder, example, random_products, random_stem
from tests.sawable import check_plan
from tests.solver.brute_force import best_bucking, best_pattern

REFERENCES = list(csv.DictReader((DATA / "reference-values.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", REFERENCES, ids=lambda row: "-".join(row.values()))
def test_the_reference_values_are_reached(row):
    stem, products = read_stem(EXAMPLES / row["stem"]), read_products(EXAMPLES / row["products"])
    rules = {
        "kerf": float(row["kerf_mm"]),
        "trim": float(row["trim_mm"]),
        "wane": float(row["wane_percent"]),
        "method": row["method"],
    }
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert plan.value >= 0.995 * float(row["value"])
    assert plan.upper_bound == plan.value


@pytest.mark.parametrize(
    ("kerf", "values"),
    [
        (0, [13.30, 33.00, 64.20, 104.75, 155.45, 214.35]),
        (2.2, [11.50, 31.00, 57.85, 93.00, 136.85, 189.55]),
    ],
)
def test_single_logs_reach_their_known_values(kerf, values):
    products = [p for p in example("cone-4m")[1] if p.length == 1000]
    for diameter, value in zip([100, 150, 200, 250, 300, 347.3], values, strict=True):
        plan = solve(cylinder(diameter), products, kerf=kerf)
        check_plan(plan.to_dict(), cylinder(diameter), products, kerf=kerf)
        assert plan.value >= value - 1e-9


@pytest.mark.parametrize(
    ("metres", "printed"),
    [
        (4, [207.65, 207.60, 199.90]),
        (8, [484.35, 478.05, 458.15]),
        (12, [763.95, 759.90, 727.85]),
        (14, [908.35, 891.70, 854.70]),
    ],
)
def test_the_papers_grid_comes_within_three_percent_of_table_2(metres, printed):
    stem, products = example(f"cone-{metres}m")
    for grid, value in zip([5, 10, 20], printed, strict=True):
        plan = solve(stem, products, grid=grid, step=100)
        check_plan(plan.to_dict(), stem, products)
        assert plan.value == pytest.approx(value, rel=0.03)


@pytest.mark.parametrize("seed", range(24))
def test_small_sections_match_brute_force(seed):
    rng = random.Random(seed)
    products = [
        Product(str(i), rng.randint(14, 26), rng.randint(26, 44), 1000, rng.randint(20, 90) / 10)
        for i in range(3 if seed % 2 else 2)
    ]
    diameter, kerf, live = rng.uniform(55, 85), rng.choice([0, 2.2, 3]), seed % 2
    plan = solve(cylinder(diameter), products, kerf=kerf, method="live" if live else "free")
    assert plan.value == pytest.approx(best_pattern(diameter, products, kerf, live))


@pytest.mark.parametrize("seed", range(20))
def test_bucking_matches_brute_force_also_where_the_stem_swells(seed):
    rng = random.Random(seed)
    stem, products = random_stem(rng, swells=seed > 4), random_products(rng, (700, 1000, 1300), 4)
    trim, crosscut = rng.choice([0, 40]), rng.choice([0, 20])

    @cache
    def worth(length, diameter):
        own = [product for product in products if product.length == length]
        return solve(cylinder(diameter, length), own, kerf=2).value

    plan = solve(stem, products, kerf=2, trim=trim, crosscut=crosscut)
    check_plan(plan.to_dict(), stem, products, kerf=2, trim=trim, crosscut=crosscut)
    lengths = {product.length for product in products}
    tried = best_bucking(stem, lengths, worth, 20, trim, crosscut)
    # On a swelling stem the best start can lie between two of those that were tried.
    assert plan.value >= tried - 1e-9
    assert seed > 4 or plan.value == pytest.approx(tried)
    assert plan.upper_bound <= plan.value * 1.001


@pytest.mark.parametrize("seed", range(25))
def test_the_fast_solver_equals_the_readable_recursions_on_their_grid(seed):
    rng = random.Random(seed)
    stem, products = random_stem(rng, swells=seed % 2), random_products(rng, count=4)
    grid, step, kerf = rng.choice([6, 10, 12.5]), rng.choice([250, 400]), rng.choice([0, 3])
    plan = solve(stem, products, grid=grid, step=step, kerf=kerf)
    check_plan(plan.to_dict(), stem, products, kerf=kerf)
    table = Recursions(stem, products, grid, step, kerf).logs_along()
    assert plan.value == pytest.approx(table.values[-1])
    assert plan.upper_bound >= solve(stem, products, kerf=kerf).value - 1e-9


def test_neither_of_the_papers_speed_ups_changes_the_value_and_each_saves_work():
    stem, products = example("cone-4m")
    runs = {
        (mirror, reuse): Recursions(stem, products, 20, 500, mirror=mirror, reuse=reuse)
        for mirror in (False, True)
        for reuse in (False, True)
    }
    values = [run.logs_along().values for run in runs.values()]
    assert all(other == pytest.approx(values[0]) for other in values)
    assert runs[True, True].work < min(runs[True, False].work, runs[False, True].work)
    assert max(runs[True, False].work, runs[False, True].work) < runs[False, False].work


def test_sizes_that_add_up_in_too_many_ways_still_give_a_plan_near_its_bound():
    rng = random.Random(1)
    sizes = [(rng.uniform(8, 14), 100) for _ in range(12)]
    products = [Product(str(i), t, w, 1000, t * w / 1000) for i, (t, w) in enumerate(sizes)]
    stem = Stem([0, 1000], [330, 330])
    plan = solve(stem, products, method="cant")
    check_plan(plan.to_dict(), stem, products, method="cant")
    assert plan.value >= 0.98 * plan.upper_bound
