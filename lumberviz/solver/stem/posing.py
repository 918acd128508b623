"""A bound on a swept or oval stem that holds for any start, turn and straight saw line of each log.

The stem is bucked on the most that each log can gain in any range of its poses. In the logs that
win, the ranges that promise most are divided, until the total is near enough to the plan's value.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import count
from typing import NamedTuple

import numpy as np

from lumberviz.model.errors import Cancelled
from lumberviz.model.runs import HAIR, Stretch
from lumberviz.model.units import MM3_PER_M3
from lumberviz.solver.kernels.records import Ints
from lumberviz.solver.log.needs import End
from lumberviz.solver.log.poses import PosedLog, Poses
from lumberviz.solver.log.rasters import MOST_SPANS, Rasters, fullest_layout
from lumberviz.solver.log.sawline import is_free
from lumberviz.solver.stem import bounds
from lumberviz.solver.stem.candidates import Candidates, as_one_log, list_candidates
from lumberviz.solver.stem.problem import Problem

#: The search ends once the bound is within this share of the value.
TOLERANCE = 0.04
#: It also ends after so much work, which is under two seconds of one core.
MOST_WORK = 6e7
# With a shoulder the plan itself takes longer, and the search gets this share.
_WITH_A_SHOULDER = 0.5
# Within this share of the value, it may do so many times as much.
_NEARLY, _LAST_EFFORT = 0.06, 3.5
# It is given up where the gap's excess is so many times what narrower ranges seem able to take off.
_HOPELESS = 8
# The share of the usual work in which every log gets a first, rough bound.
_FIRST_FALL = 0.25
_MOST_LOGS, _MOST_ROWS = 400, 1000
# So many ranges are divided side by side on any number of cores, as the bound depends on which are.
_TOGETHER = 8


class _Range(NamedTuple):
    """Poses in which no pattern gains more than minus `rank`. None stands for all of a log's."""

    rank: float
    order: int
    poses: Poses | None


class _Division(NamedTuple):
    """The parts of a range with their bounds, the whole's doubt, and the work that this took."""

    parts: list[tuple[Poses, float]]
    doubt: float
    work: int


class _Ranges:
    """Ranges that cover all poses of one log, which gains no more than `most` in any."""

    def __init__(self, posed: Callable[[], PosedLog], most: float) -> None:
        self._posed, self._order = posed, count(1)
        self._heap = [_Range(-most, 0, None)]
        self.most, self.work, self.doubt = most, 0, most

    @cached_property
    def _log(self) -> PosedLog:
        return self._posed()

    def take(self, within: float) -> _Range | None:
        """The range that promises most, if it is `within` so much of the log's bound."""
        near = self._heap and -self._heap[0].rank >= self.most - within
        return heapq.heappop(self._heap) if near else None

    def divide(self, whole: _Range, halt: Ints) -> _Division:
        """Bound the parts of a range that was taken."""
        if halt[0]:
            raise Cancelled
        log = self._log
        parts, doubt = log.parts(whole.poses) if whole.poses else ([log.every], 1.0)
        gains, works = zip(*(log.most_gain(poses, halt) for poses in parts), strict=True)
        found = [(poses, min(most, -whole.rank)) for poses, most in zip(parts, gains, strict=True)]
        return _Division(found, doubt, sum(works))

    def learn(self, division: _Division) -> None:
        """Put those parts in its place."""
        for poses, most in division.parts:
            heapq.heappush(self._heap, _Range(-most, -next(self._order), poses))
        self.work += division.work
        self.doubt = self.most * division.doubt

    def settle(self) -> None:
        """Lower the bound, once all that was taken has been learnt."""
        self.most = -self._heap[0].rank


class _Stretch:
    """The logs of one sound stretch. Each may start from its place up to the next."""

    def __init__(self, problem: Problem, stretch: Stretch, rasters: Sequence[Rasters]) -> None:
        wood, rules = problem.wood, problem.rules
        logs = _candidates(problem, stretch)
        self.logs: list[_Ranges] = []
        self.is_small = logs.complete and len(logs.starts) <= _MOST_LOGS
        if not self.is_small:
            return
        spans = logs.ends - logs.starts
        latest = np.minimum(logs.places[logs.origins + 1], stretch[1] - spans)
        latest = np.where(latest > logs.starts + HAIR, latest, logs.starts)
        volumes = wood.volume_below(latest + spans) - wood.volume_below(logs.starts)
        most = volumes * MM3_PER_M3 * bounds.richest(problem)
        trim = rules.trim if rules.short_boards else None
        core = 0.0 if End.of(wood).pith else rules.core or 0.0
        for c, (first, last) in enumerate(zip(logs.starts.tolist(), latest.tolist(), strict=True)):
            own = float(spans[c]), rasters[logs.lengths[c]], trim, core
            self.logs.append(_Ranges(partial(PosedLog, wood, (first, last), *own), float(most[c])))
        self._bucker = bounds.bucker(problem, logs, most)

    def best(self) -> tuple[float, list[_Ranges]]:
        """The most that it gains, and the logs that promise that."""
        total, path = self._bucker.best(np.array([log.most for log in self.logs]))
        return total, [self.logs[c] for c in path]


def bound_by_poses(
    problem: Problem, stretches: Sequence[Stretch], value: float, known: float
) -> float:
    """A bound on plans with logs in `stretches`, where one has this `value`.

    It is no more than one that is `known`, which is kept if it is near enough.
    """
    wood, rules, target = problem.wood, problem.rules, value * (1 + TOLERANCE)
    rasters = _rasters(problem) if 0 < target < known else []
    each = [_Stretch(problem, stretch, rasters) for stretch in stretches if rasters]
    if not (each and all(stretch.is_small for stretch in each)):
        return known
    unsawn = sum(wood.volume(*own) for own in wood.sound_stretches() if own not in stretches)
    rest = rules.chips * wood.volume() + max(rules.roundwood - rules.chips, 0.0) * unsawn
    work, usual = 0, MOST_WORK * (_WITH_A_SHOULDER if rules.sawing.shouldered else 1)
    while True:
        gains, paths = zip(*(stretch.best() for stretch in each), strict=True)
        total, winners = sum(gains) + rest, [log for path in paths for log in path]
        allowed = usual * (_LAST_EFFORT if total <= value * (1 + _NEARLY) else 1)
        hope = _HOPELESS * sum(log.doubt for log in winners)
        # After its first fall, a gap at best halves for four times the work.
        at_last = (total - value) * math.sqrt(work / allowed)
        too_slow = work > usual * _FIRST_FALL and at_last > known - value
        if not 0 < total - target < hope or work >= allowed or too_slow:
            return min(total, known)
        work += _divide(problem, winners, total - target)


def _candidates(problem: Problem, stretch: Stretch) -> Candidates:
    rules = problem.rules
    lengths = [curve.length + rules.trim for curve in problem.curves]
    if rules.single_log:
        return as_one_log(stretch, lengths)
    return list_candidates(stretch, lengths, rules.crosscut)


def _rasters(problem: Problem) -> list[Rasters]:
    """Those of each length of log, or none where poses do not matter or cannot be bounded."""
    wood, layout = problem.wood, fullest_layout(problem.rules.sawing)
    prices = [curve.prices for curve in problem.curves]
    listed = all(family.runs.complete for own in prices for family in own.families)
    few = len(wood.heights) <= _MOST_ROWS and len(prices) <= MOST_SPANS
    if not (layout and is_free(wood) and listed and few):
        return []
    rasters = []
    for own in prices:
        problem.threads.check()
        rasters.append(Rasters(own, layout))
        if not rasters[-1].are_few:
            return []
    return rasters


def _divide(problem: Problem, winners: Sequence[_Ranges], excess: float) -> int:
    """Divide some ranges of the logs with most doubt for the work done on them. Return the work."""
    rates = [log.doubt / (log.work + 1) for log in winners]
    logs = [log for log, rate in zip(winners, rates, strict=True) if rate >= max(rates) / 2]
    turns = (log for _ in range(-(-_TOGETHER // len(logs))) for log in logs)
    tasks = [(log, own) for log in turns if (own := log.take(min(excess, log.doubt / 8)))]
    halt = problem.threads.halt
    divisions = problem.threads.map(lambda task: task[0].divide(task[1], halt), tasks)
    for (log, _), division in zip(tasks, divisions, strict=True):
        log.learn(division)
    for log in logs:
        log.settle()
    return sum(division.work for division in divisions)
