import csv
import random

import pytest

from lumberviz import Product, Stem, read_products, read_stem, solve
from lumberviz.solver.reference import Recursions
from tests.cases import DATA, EXAMPLES, cylinder, example, random_products, random_stem
from tests.sawable import check_plan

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
