"""What must hold between any two plans, whatever the rules."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.pins import Pins
from lumberviz.model.rules import METHODS, Rules
from lumberviz.model.stem import Sections
from lumberviz.model.steps import steps_of
from lumberviz.solver.planner import make_plan
from tests.cases import random_case, random_products, random_stem, with_an_end, with_needs
from tests.sawable import check_plan
from tests.solver.brute_force import best_logs, best_single

SLIGHT = 1e-6
# Seeds at which a shortcut breaks a law.
HARD = {"product": [44, 49, 59, 66], "rivals": [36, 43, 47], "brute": [13, 19]}


# From this seed on, products have a grain, heart or place, and every other log an end of its own.
CHOOSY = 1000


def seeds(law, count):
    return sorted({*range(count), *HARD.get(law, ()), *range(CHOOSY, CHOOSY + 3)})


def choosy(seed, rng, stem, products):
    if seed < CHOOSY:
        return stem, products
    return with_an_end(rng, stem) if seed % 2 else stem, with_needs(rng, products)


def any_case(seed):
    """`random_case`, with the rules that it leaves out and more products of no fixed width."""
    stem, products, rules = random_case(seed)
    rng = random.Random(f"laws {seed}")
    if rng.random() < 0.25:
        rules["single_log"] = True
        stem = stem.reshaped(stem.between(0, rng.choice([1700, 2400])))
        stem = replace(stem, culls=())
    if rng.random() < 0.3:
        kind, price = rng.choice(["random", "slab"]), rng.randint(900, 1500)
        products[0] = replace(products[0], kind=kind, per="m3", value=price)
        rules["width_step"] = rng.choice([10, 25.4])
    stem, products = choosy(seed, rng, stem, products)
    return stem, products[: rng.randint(1, 5)], rules, rng


def round_case(seed):
    stem, products, rules, rng = any_case(seed)
    return Stem(stem.heights, stem.diameters, culls=stem.culls), products, rules, rng


@pytest.mark.parametrize("seed", seeds("product", 32))
def test_another_product_never_pays_less(seed):
    stem, products, rules, rng = round_case(seed)
    without = solve(stem, products, **rules).value
    beam = Product("beam", *[rng.choice([75, 100, 125])] * 2, rng.choice([1000, 1500, 1600]), 0.5)
    other = replace(random_products(rng, (800, 1000, 1500), 1, fancy=True)[0], name="other")
    for more in (beam, other):
        assert solve(stem, [*products, more], **rules).value >= without - SLIGHT, more


@pytest.mark.parametrize("seed", seeds("price", 24))
def test_a_higher_price_never_pays_less(seed):
    stem, products, rules, rng = round_case(seed)
    before = solve(stem, products, **rules).value
    index = rng.randrange(len(products))
    dearer = list(products)
    dearer[index] = replace(dearer[index], value=dearer[index].value * rng.choice([1.001, 1.2, 2]))
    assert solve(stem, dearer, **rules).value >= before - SLIGHT
    other = rng.choice(["chips", "roundwood"])
    more = {other: rules.get(other, 0) + rng.choice([20, 300, 900])}
    assert solve(stem, products, **rules | more).value >= before - SLIGHT, more


@pytest.mark.parametrize("seed", seeds("method", 36))
def test_with_one_kerf_and_free_cuts_a_freer_method_never_pays_less(seed):
    stem, products, rules, _ = round_case(seed)
    rules |= {"edger_kerf": None, "cut_cost": 0}
    products = [replace(product, place="") for product in products]
    value = {m: solve(stem, products, **rules | {"method": m}).value for m in METHODS}
    assert value["live"] <= value["cant"] + SLIGHT
    assert value["cant"] <= value["free"] + SLIGHT
    assert value["cant"] <= value["around"] + SLIGHT


@pytest.mark.parametrize("seed", seeds("cuts", 48))
def test_the_cuts_that_are_charged_are_those_on_the_cut_sheet(seed):
    stem, products, rules, rng = any_case(seed)
    cost = rng.choice([0.01, 0.05, 0.3])
    plan = solve(stem, products, **rules | {"cut_cost": cost})
    for log in plan.logs:
        charged = (sum(board.value for board in log.boards) - log.value) / cost
        assert charged == pytest.approx(sum(len(step.cuts) for step in steps_of(plan, log)))


def bound_of(stem, products, rules):
    plan = solve(stem, products, **rules)
    assert plan.bound >= plan.value - SLIGHT * max(1, plan.value), "a bound below its own plan"
    return plan.upper_bound + SLIGHT * max(1, plan.value)


def rivals(stem, products, rules, rng):
    """Plans that were made another way, and that `rules` allow too, at the same prices."""
    changes = [{"symmetric": True}, {"wane": 0}, {"grid": None, "step": None}]
    changes += [{"grid": 5, "step": rng.choice([100, 250])}, {"bark": rules.get("bark", 0) + 1}]
    changes += [{"crosscut": 12}, {"short_boards": False}, {"method": "live"}]
    if not rules.get("cut_cost"):
        # A thinner blade would need two cuts where a wider one makes one.
        changes.append({"kerf": rules["kerf"] + 0.5})
    if rules["method"] == "around":
        changes.append({"method": "cant"})
    for change in rng.sample(changes, 4):
        if not (rules.get("chips") and "bark" in change):
            yield solve(stem, products, **rules | change)
    for some in (products[::2], products[1::2]):
        if some:
            yield solve(stem, some, **rules)
    if not rules.get("single_log"):
        pins = Pins(cuts=(rng.randint(100, 2000),))
        yield make_plan(stem, products, Rules(**rules), pins=pins)


@pytest.mark.parametrize("seed", seeds("rivals", 20))
def test_no_plan_that_was_made_another_way_beats_the_bound(seed):
    stem, products, rules, rng = any_case(seed)
    bound = bound_of(stem, products, rules)
    for rival in rivals(stem, products, rules, rng):
        check_plan(rival.to_dict(), stem, products, **rules | {"grid": rival.rules.grid})
        assert rival.value <= bound, rival.rules.changed()


def whole_cell_case(seed):
    """A short stem of any shape, with sizes that the brute force can try."""
    rng = random.Random(seed)
    swept = rng.random() < 0.4
    stem = random_stem(rng, rng.random() < 0.5, rng.random() < 0.6, swept)
    table = np.array(stem.table) * [[0.4], [0.8], [0.8], [0.3], [0.3]]
    stem = Stem(stem.heights, stem.diameters).reshaped(Sections(*table.round()))
    rules = {"method": list(METHODS)[seed % 4], "kerf": rng.choice([0, 10])}
    optional = {"wane": 25, "cut_cost": 0.05, "single_log": True, "trim": 50, "bark": 3}
    optional |= {"edger_kerf": 0, "symmetric": True} | ({} if swept else {"core": 40})
    rules |= {name: value for name, value in optional.items() if rng.random() < 0.3}
    if not rules.get("single_log") and rng.random() < 0.3:
        stem = replace(stem, culls=[(start := rng.randint(0, 1200), start + 50)])
    products = []
    for index in range(3):
        thickness, width = sorted([rng.randrange(20, 80, 10), rng.randrange(40, 110, 10)])
        length, grade = (600, 900, 600)[index], rng.choice(["", "clear"])
        value = round(thickness * width * length * rng.uniform(0.3, 2) / 1e6, 2)
        products.append(Product(f"p{index}", thickness, width, length, value, grade))
    stem, products = choosy(seed, rng, stem, products)
    if stem.outline:
        rules.pop("bark", None)
    return stem, products, rules, rng


@pytest.mark.parametrize("seed", seeds("brute", 12))
def test_no_plan_of_the_brute_force_beats_the_bound_on_a_stem_of_any_shape(seed):
    stem, products, rules, rng = whole_cell_case(seed)
    turn = rng.choice([0, 90, rng.uniform(0, 180)])
    if rules.get("single_log"):
        rival = best_single(stem, products, rules, turn=turn)
    else:
        rival = best_logs(stem, products, rules, rng.choice([330, 450]), turn)
    check_plan(rival, stem, products, **rules)
    for paper in ({}, {"grid": 7, "step": 250}):
        assert rival["value"] <= bound_of(stem, products, rules | paper), paper
