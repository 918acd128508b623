"""Of plans that are as good, the one with few patterns, and with those that were planned before."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping

from lumberviz.model.orders.order_plan import OrderPlan, Settings
from lumberviz.model.plan import Log
from lumberviz.solver.orders.columns import Pool
from lumberviz.solver.orders.master import Choice
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import Tally, tally

# A large deck may earn this share less, for fewer patterns or for those of the earlier plan.
_SLACK = 1e-4
_TRIES = 6


def _as_good(search: OrderSearch, choice: Choice, best: Tally) -> bool:
    slack = 0.0 if search.small else _SLACK * abs(best.value)
    return not best.beats(tally(search.pool, choice), search.saving, slack)


def _moved(choice: Choice, source: int, target: int | None, count: int) -> Choice:
    return choice - Counter({source: count}) + Counter({} if target is None else {target: count})


def simplify(search: OrderSearch) -> None:
    """Do without each pattern in turn, the rarest first, where others serve as well."""
    pool, choice = search.pool, search.allowed
    best, columns = tally(pool, choice), pool.columns
    for number in list(choice):
        without = _moved(choice, number, None, choice[number])
        idle = not search.deck.kinds[columns[number].kind].pins
        if idle and not best.beats(tally(pool, without), search.saving):
            choice = without
    for pattern, _ in reversed(search.patterns(choice).most_common()):
        others, tried = set(search.patterns(choice)) - {pattern}, choice
        for number in [n for n in choice if pattern in columns[n].cutting.patterns]:
            moves = (
                _moved(tried, number, other, tried[number])
                for other in _stand_ins(search, choice, number, others)
            )
            if (found := next((m for m in moves if _as_good(search, m, best)), None)) is None:
                break
            tried = found
        else:
            choice = tried
    search.allowed = choice


def _stand_ins(
    search: OrderSearch, choice: Choice, number: int, patterns: set[Settings]
) -> list[int]:
    """The columns of the same kind and of these patterns that are nearest in value."""
    pool, lender = search.pool, search.lender
    kind, _, value = pool.columns[number]

    def nearest(numbers: Iterable[int]) -> list[int]:
        fitting = (n for n in numbers if pool.columns[n].cutting.patterns <= patterns)
        return sorted(fitting, key=lambda n: abs(pool.columns[n].value - value))[:_TRIES]

    for other in nearest(n for n in choice if lender.takers(n)[kind]):
        lender.lend(pool.columns[other].cutting, kind)
    return nearest(pool.of_kind[kind])


def _geometry(name: str, logs: Iterable[Log]) -> Hashable:
    return name, tuple((b.product.name, b.start, b.rectangle) for log in logs for b in log.boards)


def recalled(pool: Pool, earlier: OrderPlan) -> dict[tuple[int, int], int]:
    """How many logs of each row an earlier plan still has for each column, if they still fit."""
    deck, kept = pool.deck, Counter[tuple[int, int]]()
    rows = {deck.trees[row].name: row for row in deck.kind_of}
    places = {p.identity: at for at, p in enumerate(deck.products) if p.enabled}
    ticked = Counter(_geometry(tick.tree, tick.logs) for tick in deck.job.ticks)
    left = {row: count for kind in deck.kinds for row, count in kind.rows.items()}
    planned = [(sawing.tree, sawing.plan, sawing.count) for sawing in earlier.sawings]
    for done in earlier.sawn:
        ticked[_geometry(done.tick.tree, done.tick.logs)] -= 1
    for tree, plan, count in planned:
        if (row := rows.get(tree.name)) is None:
            continue
        now, key = deck.trees[row], _geometry(tree.name, plan.logs)
        same = (now.stem, now.pins, deck.rules) == (plan.stem, tree.pins, plan.rules)
        if same and all(board.product.identity in places for board in plan.boards):
            kind, sawn = deck.kind_of[row], min(max(ticked[key], 0), count)
            ticked[key] -= sawn
            count = min(count - sawn, left[row])
            left[row] -= count
            cutting = pool.cutting(kind, plan.logs, lambda product: places[product.identity])
            kept[row, pool.add(kind, cutting)] += count
    return dict(+kept)


def choice_of(kept: Mapping[tuple[int, int], int]) -> Choice:
    """The same logs, whatever their rows."""
    choice: Choice = Counter()
    for (_, number), count in kept.items():
        choice[number] += count
    return choice


def go_back(search: OrderSearch, earlier: Choice) -> None:
    """Take the earlier plan if it is as good, or else as many of its logs as lose nothing."""
    columns, choice = search.pool.columns, search.allowed
    best = tally(search.pool, choice)
    if search.within_cap(earlier) and _as_good(search, earlier, best):
        search.allowed = earlier
        return
    for number, count in (earlier - choice).items():
        for other, more in (choice - earlier).items():
            if columns[other].kind == columns[number].kind and count:
                tried = _moved(choice, other, number, moved := min(count, more))
                if search.within_cap(tried) and _as_good(search, tried, best):
                    choice, count = tried, count - moved
    search.allowed = choice


def saw_pinned(search: OrderSearch) -> None:
    """Where the whole deck is to be sawn, so is a log whose pinned boards earn nothing."""
    pool, deck = search.pool, search.deck
    left = deck.counts - tally(pool, search.allowed).used
    for kind in () if search.saving else search.open_kinds(left):
        if deck.kinds[kind].pins.logs:
            sawn = (n for n in pool.of_kind[kind] if pool.columns[n].cutting.logs)
            tries = (search.allowed + Counter({number: int(left[kind])}) for number in sawn)
            search.allowed = max(
                filter(search.within_cap, tries),
                key=lambda choice: tally(pool, choice).value,
                default=search.allowed,
            )
