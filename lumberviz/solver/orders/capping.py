"""A plan of no more patterns than the user allows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection

from lumberviz.model import outline
from lumberviz.model.orders.order_plan import Settings, is_resawn, settings
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern import Layer, OwnPattern, Strip
from lumberviz.model.plan import Log
from lumberviz.model.stem import Stem
from lumberviz.solver.orders.columns import Duals, listed_place
from lumberviz.solver.orders.master import Aim, Choice, Master, Relaxed
from lumberviz.solver.orders.search import OrderSearch
from lumberviz.solver.orders.tallying import tally

_NODES = 300
_TRIES = 5
# Patterns are laid on every log once no more than this many are left to drop.
_SPARE = 6
# On a small deck they are also edged with wanted pieces at this many times the going rate.
_URGENCY = 10
# Up to this many columns, HiGHS also chooses the patterns itself. It takes on four times as many
# for a small deck that the cap would leave short.
_MOST_COLUMNS = 250


def cap(search: OrderSearch, duals: Duals, most: int) -> None:
    """Drop the pattern that is missed least, again and again, and saw all logs to the others."""
    pool, counts = search.pool, search.deck.counts
    patterns = [pattern for pattern, _ in search.patterns(search.best).most_common()]
    _lend(search, set(patterns))
    master = search.master(Aim(not search.saving, counts, search.total.missing))
    urgent = duals.plus + _URGENCY * search.fair(not search.saving) * (search.deck.needed > 0)
    layers = [_Layer(search, duals), _Layer(search, duals._replace(plus=urgent))]

    def relaxed(allowed: Collection[Settings]) -> Relaxed:
        for layer in layers[: 1 + search.small]:
            layer.spread(allowed, len(allowed) <= most + _SPARE)
        master.allow(set(allowed))
        return master.relaxed()

    now = relaxed(patterns)
    while len(patterns) > most:
        use = search.patterns(dict(enumerate(now.shares.tolist())))
        patterns.sort(key=lambda pattern: -round(use[pattern], 6))
        tries = []
        for dropped in patterns[::-1][:_TRIES]:
            rest = [pattern for pattern in patterns if pattern != dropped]
            tries.append((relaxed(rest), rest))
            if len(rest) > most + _SPARE and tries[-1][0].short <= now.short + 1e-6:
                break
        now, patterns = max(tries, key=lambda each: each[0].objective)
    relaxed(patterns)
    search.offer(search.dive(master, 0))
    inside = [n for n, c in enumerate(pool.columns) if c.cutting.patterns <= set(patterns)]
    if search.small:
        _lend(search, {p for column in pool.columns for p in column.cutting.patterns})
    every = range(len(pool.columns))
    short = search.small and tally(pool, search.allowed).missing > search.total.missing
    most_columns = _MOST_COLUMNS * (4 if short else 1)
    only = every if len(every) <= most_columns else sorted({*inside, *search.allowed})
    if len(only) <= 4 * _MOST_COLUMNS:
        search.offer(_choose(search, search.master(master.aim, only), most))
        if search.saving:
            total = tally(pool, search.allowed)
            aim = Aim(True, counts, total.missing, total.outlay)
            search.offer(_choose(search, search.master(aim, only), most))


def _lend(search: OrderSearch, patterns: set[Settings]) -> None:
    """Lend the columns of these patterns, or for a large deck those of the plan, to all takers."""
    pool = search.pool
    for number in range(len(pool.columns)) if search.small else list(search.best):
        if pool.columns[number].cutting.patterns <= patterns:
            for kind in search.open_kinds(search.lender.takers(number) * search.deck.counts):
                search.lender.lend(pool.columns[number].cutting, kind)


def _choose(search: OrderSearch, master: Master, most: int) -> Choice:
    """The integer programme, with a variable for whether each pattern is used."""
    uses: dict[Settings, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, variable in master.variables.items():
        kind, cutting, _ = search.pool.columns[number]
        for pattern in sorted(cutting.patterns):
            uses[pattern][kind].append(variable)
    row, used, switches = master.row(-math.inf, most), search.patterns(search.allowed), {}
    for pattern, kinds in uses.items():
        switch = master.column(0.0, 1.0, {row: 1.0})
        switches[switch] = float(pattern in used)
        for kind, variables in kinds.items():
            entries = dict.fromkeys(variables, 1.0) | {switch: -float(master.aim.counts[kind])}
            master.row(-math.inf, 0.0, entries)
    return master.best(_NODES if search.small else 20, search.allowed, switches)


class _Layer:
    """Lays the plan's patterns on its other logs, and edges their flitches afresh."""

    def __init__(self, search: OrderSearch, duals: Duals) -> None:
        self._search, self._duals = search, duals
        columns = search.pool.columns
        self._examples: dict[Settings, Log] = {}
        self._buckings: dict[int, tuple[Log, ...]] = {}
        self._laid: dict[tuple[int, int, Settings], tuple[float, Log] | None] = {}
        self._made: set[tuple[int, tuple[Settings | None, ...]]] = set()
        for number, _ in search.best.most_common():
            kind, cutting, _ = columns[number]
            self._buckings.setdefault(kind, cutting.logs)
            for log in cutting.logs:
                self._examples.setdefault(settings(log), log)

    def spread(self, allowed: Collection[Settings], afresh: bool) -> None:
        """Add a column for each kind, with each of its logs in the allowed pattern that pays most.

        Unless `afresh`, a log has its own pattern or none.
        """
        pool = self._search.pool
        for kind, logs in self._buckings.items():
            pinned = {pin.start for pin in pool.deck.kinds[kind].pins.logs}
            chosen: list[tuple[Settings | None, Log]] = []
            for at, log in enumerate(logs):
                if (own := settings(log)) in allowed:
                    chosen.append((own, log))
                elif log.start in pinned:
                    break
                else:
                    laid = [(x, p) for p in allowed if afresh and (x := self._lay(kind, at, p))]
                    best = max(laid, key=lambda each: each[0][0], default=None)
                    chosen.append((best[1], best[0][1]) if best else (None, log))
            else:
                if (key := (kind, tuple(pattern for pattern, _ in chosen))) not in self._made:
                    self._made.add(key)
                    sawn = [log for pattern, log in chosen if pattern]
                    pool.add(kind, pool.cutting(kind, sawn, pool.place))

    def _lay(self, kind: int, at: int, pattern: Settings) -> tuple[float, Log] | None:
        if (kind, at, pattern) not in self._laid:
            pool, found = self._search.pool, None
            pool.check()
            plan = pool.priced(kind, self._duals)
            drawn = _saw_lines(self._examples[pattern], plan.rules.sawing.resaws)
            if drawn and not plan.rules.grid:
                log = lay(drawn, plan, self._buckings[kind][at], single=True, ripped=True).log
                if settings(log) == pattern and _cuts_meet_wood(plan.wood, log):
                    found = log.value, pool.cutting(kind, [log], listed_place).logs[0]
            self._laid[kind, at, pattern] = found
        return self._laid[kind, at, pattern]


def _cuts_meet_wood(wood: Stem, log: Log) -> bool:
    """Whether no face of a flitch lies in the air, at either end of the log."""
    right, left = (float(outline.reaches(wood, log, (way, 0)).min()) for way in (1, -1))
    return all(-left <= flitch.x and flitch.x + flitch.dx <= right for flitch in log.flitches)


def _saw_lines(log: Log, free: bool) -> OwnPattern | None:
    """A log's pattern without its boards. One that is sawn around has none that can be laid."""
    if any(flitch.shoulder is not None for flitch in log.flitches):
        return None
    strips = []
    for flitch in log.flitches:
        layered = flitch.cant or (free and is_resawn(flitch))
        layers = sorted({Layer(b.y, b.dy) for b in flitch.boards}) if layered else []
        strips.append(Strip(flitch.x, flitch.dx, (), not layered, layered, tuple(layers)))
    return OwnPattern(strips=tuple(strips))
