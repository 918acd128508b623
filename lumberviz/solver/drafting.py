"""Plans that keep up with a stem that is being reshaped. Each can be sawn, and may not be the best.

The stem is bucked on what round logs of a like size give. A log whose wood is as it was keeps its
pattern, and the others are sawn at one turn.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from lumberviz.model import runs
from lumberviz.model.methods import without_shoulders
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.solver.assumptions import STRAIGHT
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log import sawline
from lumberviz.solver.log.needs import End
from lumberviz.solver.log.pattern import Stretch
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.planner import plan_of
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.appraisal import RoundLogs, refuse_too_many_boards
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.cache import Cache, Recent
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.likeness import like_diameters
from lumberviz.solver.stem.mill_check import MillCheck, gain_of, needs_an_order
from lumberviz.solver.stem.pinned import pinned_logs
from lumberviz.solver.stem.problem import Problem, set_up
from lumberviz.solver.stem.search import Bucking, BuckingSearch
from lumberviz.solver.stem.sizes import SizeLimits
from lumberviz.solver.threads import Threads

# Round logs are sawn for so many rounds at most, or until the best run is this near its bound.
_ROUNDS, _NEAR = 10, 0.995
# A run that disappoints gives way to another only while no more real logs than this are sawn.
_LOGS = 3
_MOST_KEPT, _MOST_LISTS = 256, 32

#: Logs by their stretch. None is one that gives no boards.
_Sawn = dict[Stretch, Log | None]


def is_slow(stem: Stem, rules: Rules) -> bool:
    """Whether a small change of the stem costs a full solve much more than it does a draft."""
    return bool(stem.oval or stem.sweep > STRAIGHT or rules.short_boards or rules.sawing.shouldered)


class Drafter:
    """Makes one draft after another. Like its `cache`, it serves one solve at a time."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._last: Plan | None = None
        self._sawn: _Sawn = {}
        self._lists: Recent[Prices] = Recent(_MOST_LISTS)

    def learn(self, plan: Plan) -> None:
        """Start from the logs of a plan that the solver has made."""
        self._move_to(plan)
        self._sawn.update({(log.start, log.end): log for log in plan.logs})

    def draft(
        self,
        stem: Stem,
        products: Sequence[Product],
        rules: Rules,
        pins: Pins = NO_PINS,
        cancelled: Callable[[], bool] | None = None,
    ) -> Plan:
        """A plan that keeps to `pins`. Its bound is only that of all wood at the best price."""
        empty, earlier = Plan(stem, tuple(products), rules, ()), self._last
        self._move_to(empty)
        wood, own = empty.wood, products_of_species(empty.products, stem.species)
        stretches = wood.sound_stretches()
        if rules.single_log:
            stretches = sorted(stretches, key=lambda stretch: -wood.volume(*stretch))[:1]
        with Threads(cancelled) as threads:

            def under(rules: Rules) -> Problem:
                return set_up(wood, own, rules, self._cache, threads)

            plain = under(_quick(rules, short=False))
            refuse_too_many_boards(bounds.fewest_boards(plain))
            sizes = SizeLimits(empty)
            mill = MillCheck(replace(plain, rules=rules), stem) if needs_an_order(rules) else None
            pinned = (
                pinned_logs(under(rules), sizes, mill, pins.logs, stretches)[0] if pins.logs else {}
            )
            logs = list(pinned.values())
            hints = [log.start for log in earlier.logs] if earlier else []
            kept = replace(pins, logs=tuple(pinned))
            short = self._lists if rules.short_boards else None
            search = _Search(plain, sizes, mill, kept, hints, short, self._sawn)
            for stretch in stretches if plain.curves and not (rules.single_log and logs) else ():
                logs += search.buck(stretch).logs
        self._last = plan_of(empty, logs, bounds.ceiling(plain))
        refuse_too_many_boards(len(self._last.boards))
        return self._last

    def _move_to(self, plan: Plan) -> None:
        """Forget the logs that may not be sawn alike in this plan."""
        last, self._last = self._last, plan
        alike = last and (last.products, last.rules) == (plan.products, plan.rules)
        low, high = _changed(last.stem, plan.stem) if last and alike else (-math.inf, math.inf)
        kept = [item for item in self._sawn.items() if item[0][1] <= low or item[0][0] >= high]
        self._sawn = dict(kept[-_MOST_KEPT:])


@lru_cache(maxsize=8)
def _quick(rules: Rules, short: bool) -> Rules:
    """The rules with a method that cuts no shoulders, and with `short` boards or without."""
    return replace(rules, method=without_shoulders(rules.sawing).name, short_boards=short)


def _changed(old: Stem, new: Stem) -> Stretch:
    """The heights outside which two stems are the same."""
    before, after = ((s.species, s.pith, s.outline, s.marks, len(s.heights)) for s in (old, new))
    if before != after:
        return -math.inf, math.inf
    rows = np.flatnonzero((np.array(old.table) != np.array(new.table)).any(axis=0))
    heights = [-math.inf, *new.heights, math.inf]
    return (heights[rows[0]], heights[rows[-1] + 2]) if len(rows) else (math.inf, math.inf)


def _stretches(candidates: Candidates, chosen: Ints) -> list[Stretch]:
    return list(
        zip(candidates.starts[chosen].tolist(), candidates.ends[chosen].tolist(), strict=True)
    )


class _Search(BuckingSearch):
    """Bucks on the round logs of a `plain` problem, and saws the real ones.

    For short boards, `short` keeps their price lists from draft to draft.
    `sawn` has the logs that need no sawing, and gets those that are sawn here.
    """

    def __init__(
        self,
        plain: Problem,
        sizes: SizeLimits,
        mill: MillCheck | None,
        pins: Pins,
        hints: Sequence[float],
        short: Recent[Prices] | None,
        sawn: _Sawn,
    ) -> None:
        super().__init__(plain, sizes, mill, pins, hints)
        self._short, self._logs = short, sawn

    def buck(self, stretch: Stretch) -> Bucking:
        """Good logs in a stretch."""
        candidates = self._listed(stretch)
        bucker, real = self._bucker(candidates), np.full(len(candidates.ends), np.nan)
        if self._logs:
            starts, ends = np.array(list(self._logs)).T[..., None]
            log, same = np.nonzero((candidates.starts == starts) & (candidates.ends == ends))
            real[same] = np.array(list(map(self._gain, self._logs.values())))[log]
        guessed, spent = self._guessed(candidates, bucker, real), 0
        while True:
            path = bucker.best(np.where(np.isnan(real), guessed, real))[1]
            unsawn = path[np.isnan(real[path])]
            if not len(unsawn) or (spent and spent + len(unsawn) > _LOGS):
                break
            real[unsawn] = self._saw(candidates, unsawn)
            spent += len(unsawn)
        path = bucker.best(np.nan_to_num(real))[1]
        logs = (self._logs[whole] for whole in _stretches(candidates, path))
        return Bucking([log for log in logs if log], math.inf)

    def _listed(self, stretch: Stretch) -> Candidates:
        rules = self.problem.rules
        if not rules.single_log:
            return self._candidates(stretch, extras=() if rules.step else self._hints)
        logs = self._as_one_log(stretch)
        # Short boards come with the longest.
        return logs.only(np.arange(len(logs.ends)) == 0) if self._short is not None else logs

    def _gain(self, log: Log | None) -> float:
        return gain_of(log, self.problem.rules) if log else 0.0

    def _guessed(self, candidates: Candidates, bucker: Bucker, real: Floats) -> Floats:
        """What round logs like the candidates gain, or if there is no time to tell, may gain."""
        problem, shortest = self.problem, None if self._short is None else min(self._lengths)
        diameters = like_diameters(problem.wood, candidates, shortest)
        like = RoundLogs(problem, candidates, diameters, bounds.price_ratios(problem))
        unsawn = np.isnan(real)
        for _ in range(_ROUNDS):
            bound, path = bucker.best(np.where(unsawn, like.gains, real))
            known: Floats = like.gains * like.known
            if bucker.best(np.where(unsawn, known, real))[0] >= _NEAR * bound:
                return known
            like.settle(path[unsawn[path] & ~like.known[path]].tolist())
        return like.gains

    def _saw(self, candidates: Candidates, chosen: Ints) -> list[float]:
        """Saw some candidates, and give their gains."""
        wood, threads = self.problem.wood, self.problem.threads
        own = [self._prices(length) for length in candidates.lengths[chosen].tolist()]
        stretches = _stretches(candidates, chosen)

        def saw(task: tuple[Stretch, Prices]) -> Log:
            whole, prices = task
            line = sawline.fit(wood, whole, prices, threads.check)
            return line.log(prices, *line.best_turn(prices, threads.halt, line.angles()[:1]))

        logs = threads.map(saw, list(zip(stretches, own, strict=True)))
        milled = self._mill.sawn(logs, own) if self._mill else logs
        found = [log if log and log.boards else None for log in milled]
        self._logs.update(zip(stretches, found, strict=True))
        return list(map(self._gain, found))

    def _prices(self, length: int) -> Prices:
        """Those of the numbered length, and of the few short ones that fill most of the taper."""
        plain = self.problem
        own = plain.curves[length:]
        if self._short is None or not own[1:]:
            return own[0].prices
        # In a bent log each length is tried at several places, so it gets only the shortest.
        middle = [len(own) // 2] * runs.plain(plain.wood)
        curves = tuple(own[n] for n in sorted({0, *middle, len(own) - 1}))
        rules, wood = _quick(plain.rules, short=True), plain.wood
        # A stem that is sawn whole has room for runs, which changes with its shape.
        key = curves, rules, End.of(wood), wood if rules.single_log else None
        if (prices := self._short.get(key)) is None:
            products = [product for curve in curves for product in curve.prices.products]
            prices = set_up(wood, products, rules, plain.cache, plain.threads).curves[0].prices
            self._short.put(key, prices)
        return prices
