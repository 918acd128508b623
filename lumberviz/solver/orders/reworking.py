"""A better plan from a good one: a few logs are cut afresh, and HiGHS picks from all columns."""

from __future__ import annotations

import math
import random
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from lumberviz.solver.orders.columns import Duals
from lumberviz.solver.orders.fitting import fitted
from lumberviz.solver.orders.master import Aim, Choice, Relaxed
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import tally

_NODES = 60
_COLUMNS = 150
# A plan that falls short is mended so many times, each with the best of so many logs.
_MENDINGS = 6
_OPTIONS = 4
# A piece that has to be made is priced at this many times the wood of the largest.
_URGENCY = 20
# A large deck's plan is left as it is within this share of the linear programme.
_NEAR = 3e-4
# Solves between two picks, the most rounds of those, and how many in a row may gain nothing.
_SOLVES = 30
_ROUNDS = 5
_IDLE = 2
# A list of fewer products than this is quick to solve, and gets more rounds.
# The goal `wood` takes two searches, so its list counts double.
_USUAL_PRODUCTS = 24


def improve(search: OrderSearch, aim: Aim, relaxed: Relaxed, chance: random.Random) -> None:
    """Rework and pick in turn, until the plan meets the linear programme or stops gaining."""
    work = max(len(search.deck.products), 1) * (2 if search.saving else 1)
    effort = min(max(_USUAL_PRODUCTS // work, 1), 3)
    effort, idle = effort if search.dearness == 1 else 1, 0
    for turn in range(1 + _ROUNDS * effort):
        before = search.total
        short = before.missing > math.ceil(aim.missing + relaxed.short - 1e-6)
        reached = before.value - search.deck.sawn_value if aim.earn else -before.outlay
        near = (1e-7 if search.small else _NEAR) * abs(relaxed.objective)
        if (
            not short
            and (turn or not search.small)
            and (relaxed.short > 1e-6 or reached >= relaxed.objective - near)
        ):
            break
        if turn:
            _rework(search, aim, relaxed, _SOLVES // search.dearness, chance)
        if search.small or not turn or search.total.missing > aim.missing:
            _pick(search, aim, relaxed)
        idle = idle + 1 if turn and search.total is before else 0
        if idle >= _IDLE * (effort + short):
            break


def mended(search: OrderSearch, choice: Choice, missing: int, chance: random.Random) -> Choice:
    """A choice with a log at a time added or cut afresh, until it misses no more than `missing`."""
    pool, deck = search.pool, search.deck
    urgent = np.full(len(deck.products), _URGENCY * search.fair(True).max(initial=0.0))
    duals, total = Duals(urgent, 0 * urgent), tally(pool, choice)
    for _ in range(_MENDINGS // search.dearness):
        if total.missing <= missing:
            break
        options = [(kind, choice) for kind in search.open_kinds(deck.counts - total.used)]
        options += [(pool.columns[n].kind, choice - Counter([n])) for n in choice]
        if not search.small:
            able = _able(search, total.made < deck.wanted)
            options = [option for option in options if able[option[0]]] or options
        for kind, rest in chance.sample(options, min(_OPTIONS, len(options))):
            tried = rest + Counter([fitted(pool, kind, duals, tally(pool, rest).made, chance)])
            if (result := tally(pool, tried)).beats(total, search.saving):
                choice, total = tried, result
    return choice


def _able(search: OrderSearch, short: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The kinds that are known to hold a piece of some product that is `short`."""
    able = np.zeros(len(search.deck.kinds), dtype=bool)
    for number, column in enumerate(search.pool.columns):
        if short[column.cutting.at].any():
            able |= search.lender.takers(number)
            able[column.kind] = True
    return able


def _pick(search: OrderSearch, aim: Aim, relaxed: Relaxed) -> None:
    """Solve the integer programme, on the best plan's columns and those that lose least."""
    columns, best = search.pool.columns, search.best
    losses = {
        number: relaxed.rents[column.kind] - column.worth(relaxed.duals)
        for number, column in enumerate(columns)
        if aim.counts[column.kind]
    }
    only = {*best, *sorted(losses, key=losses.__getitem__)[:_COLUMNS]}
    search.offer(search.master(aim, sorted(only)).best(_NODES if search.small else 5, best))


def _rework(
    search: OrderSearch, aim: Aim, relaxed: Relaxed, solves: int, chance: random.Random
) -> None:
    """Cut two or three logs afresh, again and again, for about so many solves."""
    pool, deck = search.pool, search.deck
    fair, end = search.fair(aim.earn), pool.solves + solves
    while pool.solves < end:
        best, many = search.best, min(chance.choice([1, 2, 2, 3, 3]), search.best.total())
        freed = chance.sample(list(best), many, counts=list(best.values())) if many else []
        choice: Choice = search.best - Counter(freed)
        kinds = [pool.columns[number].kind for number in freed]
        spare = search.open_kinds(aim.counts - search.total.used)
        if spare and (aim.budget == np.inf and (aim.earn or search.total.missing > aim.missing)):
            kinds.append(chance.choice(spare))
        elif spare:
            kinds = _instead(search, kinds, spare, aim.earn, chance)
        solved = pool.solves
        for turn, kind in enumerate(kinds, 1):
            made = tally(pool, choice).made
            if not aim.earn and (made >= deck.wanted).all():
                break
            noise = np.array([chance.random() for _ in fair])
            plus = np.minimum(relaxed.duals.plus, 10 * fair)
            plus = plus * (0.8 + 0.4 * noise) + fair * noise * chance.choice([0.02, 0.2, 1])
            less = None if relaxed.duals.less is None else relaxed.duals.less * chance.random()
            if turn == len(kinds) and less is not None and (turn > 1 or chance.random() < 0.5):
                plus, less = plus + _URGENCY * fair.max(), 0 * less
            choice[fitted(pool, kind, Duals(plus, less), made, chance)] += 1
        search.offer(choice)
        end -= pool.solves == solved


def _instead(
    search: OrderSearch, kinds: list[int], spare: list[int], equal: bool, chance: random.Random
) -> list[int]:
    """Logs, of these and the spare ones, that take a little less outlay than these, or as much."""
    outlays = search.deck.outlays
    limit, tries = outlays[kinds].sum() * (1 + 1e-9 if equal else 1 - 1e-9), []
    for _ in range(8):
        offered, taken = kinds + spare, list[int]()
        for kind in chance.sample(offered, len(offered)):
            if outlays[[*taken, kind]].sum() <= limit and len(taken) <= len(kinds):
                taken.append(kind)
        tries.append(taken)
    return max([*tries, kinds] if equal else tries, key=lambda taken: outlays[taken].sum())
