import random

import pytest

from lumberviz import solve
from lumberviz.model.pins import NO_PINS
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Sections
from lumberviz.solver.drafting import Drafter
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache
from tests.cases import example, random_case, with_an_end, with_needs
from tests.replay import check_steps
from tests.sawable import check_plan


def moved(stem, point, **steps):
    table = Sections(*(column.copy() for column in stem.table))
    for field, step in steps.items():
        getattr(table, field)[point] += step
    return stem.reshaped(table if stem.oval else table._replace(diameters2=table.diameters))


def dragged(rng, stem):
    for _ in range(4):
        field = rng.choice(["diameters", "xs", "ys", "heights"])
        step = rng.uniform(1, 10) if field == "heights" else rng.uniform(-20, 20)
        yield (stem := moved(stem, rng.randrange(4), **{field: round(step, 1)}))


@pytest.mark.parametrize("seed", range(36))
def test_every_draft_is_sawable_under_any_mix_of_rules(seed):
    rng, drafter = random.Random(seed), Drafter(Cache())
    stem, products, rules = random_case(seed)
    if seed % 5 == 0:
        stem, products = with_an_end(rng, stem), with_needs(rng, products)
    if seed % 7 == 0:
        rules |= {"single_log": True}
    if seed % 6 == 1:
        rules |= {"max_cut": 200, "min_set": 20, "min_top": 120, "max_log": 230}
    drafter.learn(first := solve(stem, products, **rules))
    values = []
    for shape in dragged(rng, stem):
        draft = drafter.draft(shape, products, Rules(**rules))
        check_plan(draft.to_dict(), shape, products, **rules)
        check_steps(draft)
        values.append(draft.value)
    assert max(values) >= first.value / 2


@pytest.mark.parametrize(
    ("field", "rules"),
    [("xs", {}), ("diameters", {"method": "around"}), ("diameters", {"short_boards": True})],
)
def test_a_draft_is_within_2_percent_of_the_final_value(field, rules):
    (stem, products), rules, cache = example("mill"), Rules(kerf=2.2, **rules), Cache()
    drafter = Drafter(cache)
    for step in (-25, -70):
        shape = moved(stem, 6, **{field: step})
        value = drafter.draft(shape, products, rules).value
        assert value > 0.98 * make_plan(shape, products, rules, cache=cache, prove=False).value


def test_a_log_keeps_its_pattern_only_while_its_wood_and_the_rules_stay():
    (stem, products), drafter = example("mill"), Drafter(Cache())
    plan = solve(stem, products, kerf=2.2)
    drafter.learn(plan)
    thinner = moved(stem, -2, diameters=-30)
    draft = drafter.draft(thinner, products, plan.rules)
    assert draft.logs[0] is plan.logs[0]
    check_plan(draft.to_dict(), thinner, products, kerf=2.2)
    check_plan(drafter.draft(thinner, products, Rules(kerf=4)).to_dict(), thinner, products, kerf=4)


def test_a_draft_keeps_to_the_pins():
    stem, products = example("mill")
    plan = solve(stem, products, kerf=2.2)
    pins = NO_PINS.with_boards(plan.logs[0], plan.logs[0].boards[:2]).with_cut(12345.0)
    swept = moved(stem, 6, xs=40)
    draft = Drafter(Cache()).draft(swept, products, plan.rules, pins)
    check_plan(draft.to_dict(), swept, products, kerf=2.2)
    assert len(pins.boards_in(draft.logs[0])) == 2
    assert len(draft.logs) > 2
    assert not any(log.start < 12345 < log.end for log in draft.logs)
