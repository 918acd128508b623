"""Of plans that are as good, the one with few patterns, and with those that were planned before."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from lumberviz.model.orders.in_hand import PlanInHand, geometry, seal
from lumberviz.model.orders.order_plan import OrderPlan, Settings
from lumberviz.model.species import listed
from lumberviz.solver.orders.columns import Pool
from lumberviz.solver.orders.master import Choice
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import Tally, tally

# A large deck may earn this share less, for fewer patterns or for those of the earlier plan.
_SLACK = 1e-4
_TRIES = 6
# Sheets that may have been printed are not given up for less than this share.
_WORTH_A_CHANGE = 0.005


def _as_good(search: OrderSearch, total: Tally, best: Tally) -> bool:
    slack = 0.0 if search.small else _SLACK * abs(best.value)
    return not best.beats(total, search.saving, slack)


def _moved(choice: Choice, source: int, target: int, count: int) -> Choice:
    return choice - Counter({source: count}) + Counter({target: count})


def simplify(search: OrderSearch) -> None:
    """Do without each pattern in turn, the rarest first, where others serve as well."""
    pool, choice, columns = search.pool, search.allowed.copy(), search.pool.columns
    best = total = tally(pool, choice)
    for number in list(choice):
        without = tally(pool, {number: -choice[number]}, total)
        if not (search.deck.kinds[columns[number].kind].pins or best.beats(without, search.saving)):
            total = without
            del choice[number]
    uses = search.patterns(choice)
    for pattern, _ in reversed(uses.most_common()):
        others, tried, result = set(uses) - {pattern}, choice, total
        for number in [n for n in choice if pattern in columns[n].cutting.patterns]:
            count = tried[number]
            for other in _stand_ins(search, choice, number, others):
                moved = tally(pool, {number: -count, other: count}, result)
                if _as_good(search, moved, best):
                    tried, result = _moved(tried, number, other, count), moved
                    break
            else:
                break
        else:
            choice, total, uses = tried, result, search.patterns(tried)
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


class Recalled:
    """What is left of an earlier plan. `kept` counts the logs that still fit, by row and column."""

    def __init__(self, pool: Pool, earlier: PlanInHand) -> None:
        deck = self._deck = pool.deck
        self._earlier, self._sheets = earlier, earlier.after(deck.job.ticks)
        self.kept = Counter[tuple[int, int]]()
        self._unfit: dict[str, None] = {}
        rows: dict[str, list[int]] = defaultdict(list)
        for row in deck.kind_of:
            rows[deck.trees[row].name].append(row)
        places = {p.identity: at for at, p in enumerate(deck.products) if p.enabled}
        left = {row: count for kind in deck.kinds for row, count in kind.rows.items()}
        for name, count, _, logs, sealed in self._sheets:
            sold = all(board.product.identity in places for log in logs for board in log.boards)
            for row in rows[name] if sold else ():
                taken = min(count, left[row])
                if taken and seal(deck.trees[row], deck.rules, logs) == sealed:
                    kind = deck.kind_of[row]
                    cutting = pool.cutting(kind, logs, lambda product: places[product.identity])
                    self.kept[row, pool.add(kind, cutting)] += taken
                    left[row] -= taken
                    count -= taken
            if count:
                self._unfit[name] = None
        used = {p for _, number in self.kept for p in pool.columns[number].cutting.patterns}
        self._too_many = len(used) > (deck.job.patterns or len(used))

    def followed_by(self, plan: OrderPlan) -> OrderPlan:
        """The plan with the earlier pattern numbers, and a note if it departs from a saved one.

        A job that is not begun is numbered afresh whenever its plan changes.
        """
        more = Counter[tuple[str, object]]()
        for sawing in plan.sawings:
            more[sawing.tree.name, geometry("", sawing.plan.logs)] += sawing.count
        for sheet in self._sheets:
            more[sheet.tree, geometry("", sheet.logs)] -= sheet.left
        changed = dict.fromkeys(name for (name, _), count in more.items() if count)
        if self._deck.job.ticks or not changed:
            plan = replace(plan, inherited=self._earlier.patterns)
        if not (changed and self._earlier.saved):
            return plan
        if self._unfit:
            why = "no longer holds, as its logs, products or rules have changed"
        else:
            why = "has more patterns than are allowed" if self._too_many else "has been beaten"
        which = f"Sheets printed from it are out of date for {listed(list(changed))}"
        renumbered = "" if self._deck.job.ticks else ", and the patterns are numbered afresh"
        return replace(plan, notes=(*plan.notes, f"The saved plan {why}. {which}{renumbered}."))


def choice_of(kept: Mapping[tuple[int, int], int]) -> Choice:
    """The same logs, whatever their rows."""
    choice: Choice = Counter()
    for (_, number), count in kept.items():
        choice[number] += count
    return choice


def stand_by(search: OrderSearch, held: Choice) -> bool:
    """Keep a plan that is being worked to, if the best is hardly better, and say so."""
    best, own = tally(search.pool, search.allowed), tally(search.pool, held)
    if own.missing > best.missing or not search.within_cap(held):
        return False
    if not search.saving and (own.used < best.used).any():
        return False
    if best.beats(own, search.saving):
        thrift = search.saving and own.outlay - best.outlay > 1e-9 * own.outlay
        pair = (own.outlay, best.outlay) if thrift else (best.value, own.value)
        if (gain := (pair[0] - pair[1]) / max(map(abs, pair))) > _WORTH_A_CHANGE:
            return False
        search.deck.notes.append(
            f"The plan in hand is kept. One was found that is {max(gain, 1e-4):.2%} better."
        )
    search.allowed = held
    return True


def go_back(search: OrderSearch, earlier: Choice) -> None:
    """Take the earlier plan if it is as good, or else as many of its logs as lose nothing."""
    columns, choice = search.pool.columns, search.allowed
    best = tally(search.pool, choice)
    if search.within_cap(earlier) and _as_good(search, tally(search.pool, earlier), best):
        search.allowed = earlier
        return
    for number, count in (earlier - choice).items():
        for other, more in (choice - earlier).items():
            if columns[other].kind == columns[number].kind and count:
                tried = _moved(choice, other, number, moved := min(count, more))
                if search.within_cap(tried) and _as_good(search, tally(search.pool, tried), best):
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
