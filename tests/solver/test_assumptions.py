import random
from dataclasses import fields

import pytest

from lumberviz import Product, solve
from lumberviz.model.rules import RULES, Rules
from lumberviz.solver import assumptions
from lumberviz.solver.assumptions import SPOILS, Assumptions, for_logs, sawing_rules
from lumberviz.solver.stem import lending
from tests.cases import random_products, random_stem
from tests.sawable import check_plan

SHORTCUTS = [field.name for field in fields(Assumptions)]


@pytest.fixture
def spoil(monkeypatch):
    """Makes a kerf spoil these shortcuts, or all of them as an unknown rule does."""

    def spoil(names):
        if names:
            monkeypatch.setitem(SPOILS, "kerf", names)
        else:
            monkeypatch.delitem(SPOILS, "kerf")
        forget()

    def forget():
        assumptions._given.cache_clear()
        lending._spare.clear()

    yield spoil
    forget()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shortcut", [*SHORTCUTS, None])
def test_no_shortcut_changes_a_value(spoil, shortcut, seed):
    rng = random.Random(seed)
    stem, products = random_stem(rng), random_products(rng, count=4, fancy=seed == 3)
    rules = {"kerf": 2.2, "method": ["free", "live", "cant", "free"][seed], "core": 40}
    usual = solve(stem, products, **rules)
    spoil([shortcut] if shortcut else [])
    assert not getattr(for_logs(Rules(**rules), products), shortcut or SHORTCUTS[seed])
    plan = solve(stem, products, **rules)
    check_plan(plan.to_dict(), stem, products, **rules)
    assert plan.value == pytest.approx(usual.value)


def test_a_rule_that_is_not_listed_allows_no_shortcut_and_no_proof(spoil):
    spoil([])
    assert for_logs(Rules(kerf=1), []) == Assumptions()
    plan = solve(random_stem(random.Random(1)), [Product("a", 50, 100, 1000, 1)], kerf=1)
    assert plan.upper_bound > plan.value > 0


def test_every_rule_says_which_shortcuts_it_spoils():
    assert set(RULES) <= set(SPOILS)
    assert {name for names in SPOILS.values() for name in names} <= set(SHORTCUTS)


def test_logs_are_the_same_problem_whatever_is_done_along_the_stem():
    assert sawing_rules(Rules(kerf=2, bark=5, trim=100, crosscut=8)) == Rules(kerf=2)
    assert sawing_rules(Rules(trim=100, short_boards=True)).trim == 100
