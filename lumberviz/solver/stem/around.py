"""Logs that are sawn around. Their shoulders are searched only as far as the bucking needs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lumberviz.model.methods import without_shoulders
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log.needs import PLAIN
from lumberviz.solver.log.sawing import Begun, saw_section
from lumberviz.solver.log.section import circle
from lumberviz.solver.stem.appraisal import RoundLogs, ShapedLogs
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.cache import Recent, Step
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem, set_up
from lumberviz.solver.stem.sleeves import Sawn

# A round log's bound is brought within each of these shares of its gain in turn, and then proved.
_TOLERANCES = (0.03, 0.012, 0.005)
# So many searches are kept to go on with, if each holds no more than so many bytes.
_PAUSED, _PAUSED_BYTES = 128, 1_000_000
# A shoulder is hoped to add this share to a shaped log, or the most that one has added so far.
_HOPE = 0.01


def _has_shoulders(problem: Problem) -> bool:
    return bool(problem.rules.sawing.shouldered) and not problem.rules.symmetric


def in_steps(problem: Problem) -> bool:
    """Whether round logs are sawn around at one turn, and scanned. Else a rough bound is dear."""
    catalogues, assumed = [curve.prices.catalogue for curve in problem.curves], problem.assumed
    plain = all(own.end == PLAIN and not own.pieces["clear"].any() for own in catalogues)
    return _has_shoulders(problem) and plain and assumed.shoulders_scan and assumed.boards_line_up


def is_hoped(problem: Problem, candidates: Candidates) -> bool:
    """Whether shaped logs are sawn around, and too many to try each with a shoulder."""
    assumed, many = problem.assumed, len(candidates.starts) > 2 * len(problem.curves)
    ranks = assumed.thicker_is_better and not assumed.search_is_whole
    return many and ranks and _has_shoulders(problem)


class RoundAround(RoundLogs):
    """A log's bound is lowered a step at a time, for as long as the log is in the best run."""

    def __init__(
        self, problem: Problem, candidates: Candidates, diameters: Floats, ratios: Floats
    ) -> None:
        super().__init__(problem, candidates, diameters, ratios)
        self._steps: Counter[Hashable] = Counter()
        self._paused: Recent[Begun] = Recent(_PAUSED)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Take each of these candidates one step further, the thickest and slowest first."""
        chosen, learnt = sorted(chosen, key=lambda c: -self._diameters[c]), defaultdict(list)
        steps, done = [self._steps[self._alike(c)] for c in chosen], []
        sawn = self._saw(chosen, self._next)
        for candidate, step, (pattern, _) in zip(chosen, steps, sawn, strict=True):
            if pattern.bound <= pattern.score or step == len(_TOLERANCES):
                done.append(candidate)
                continue
            prices, diameter = self._curve(candidate).prices, float(self._diameters[candidate])
            most = prices.most_gain(pattern.bound, float(self._areas[candidate]))
            gain, bound = pattern.gain(prices), min(most, float(self.bounds[candidate]))
            self.gains[candidate] = self.bounds[candidate] = bound
            met = sum(pattern.bound - pattern.score <= t * pattern.score for t in _TOLERANCES)
            self._steps[self._alike(candidate)] = max(met, step + 1)
            length = int(self.candidates.lengths[candidate])
            learnt[length].append(Step(diameter, np.inf, gain, bound, pattern.pieces))
        self._learn(learnt)
        self.settle(done)

    def _alike(self, candidate: int) -> Hashable:
        """The same for logs that share one search. They keep step, or two cores would share it."""
        return self._curve(candidate).token, float(self._diameters[candidate])

    def _next(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        return self._within((*_TOLERANCES, 0.0)[self._steps[self._alike(candidate)]], candidate)

    def _task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        return self._within(0.0, candidate)

    def _within(self, tolerance: float, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        curve, diameter = self._curve(candidate), float(self._diameters[candidate])
        begun = self._paused.get(self._alike(candidate)) or Begun()
        self._paused.put(self._alike(candidate), begun)

        def saw() -> Sawn:
            section, halt = circle(diameter, self.problem.rules.core), self.problem.threads.halt
            pattern = saw_section(curve.prices, section, halt, 0, (), tolerance, begun)
            if not tolerance or begun.bytes > _PAUSED_BYTES:
                begun.layouts.clear()
            return pattern, 0.0

        return (diameter, tolerance), saw


class ShapedAround(ShapedLogs):
    """Logs are ranked with no shoulder, and are tried with one only if that might make them win.

    Until then a log's gain is a hope. Its bound stays true.
    """

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        super().__init__(problem, candidates)
        rules, products = problem.rules, [p for c in problem.curves for p in c.prices.products]
        rules = replace(rules, method=without_shoulders(rules.sawing).name)
        plain = set_up(problem.wood, products, rules, problem.cache, problem.threads)
        self._plain, self._hope = ShapedLogs(plain, candidates), _HOPE
        self._hope_for_more()

    def to_saw(self, bucker: Bucker, gains: Floats, path: Ints) -> list[int]:
        """Shoulders wait for a run that is all sawn, which is the same on any number of cores."""
        ranked = self._plain.known
        if ranked[path].all():
            return list(path[~self.known[path]].tolist())
        return bucker.to_saw(gains, ranked, path, self.problem.threads.size)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Learn more of these candidates with no shoulder, or if that is all known, with one."""
        plain = self._plain
        if unranked := [c for c in chosen if not plain.known[c]]:
            plain.tighten(unranked)
        else:
            self.settle(chosen)
            added = [self.gains[c] / plain.gains[c] - 1 for c in chosen if plain.gains[c] > 0]
            self._hope = max([self._hope, *added])
        self._hope_for_more()

    def _hope_for_more(self) -> None:
        np.copyto(self.gains, self._plain.gains * (1 + self._hope), where=~self.known)

    def _task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        line, prices = self._line(candidate), self._curve(candidate).prices
        shouldered, earlier = self.problem.rules.sawing.shouldered, self._plain._saw([candidate])
        saw = partial(line.best_turn, prices, self.problem.threads.halt, (), shouldered, earlier)
        return (line.key, "shouldered"), saw
