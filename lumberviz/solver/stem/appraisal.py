"""What candidate logs are worth: a bound at once, and the exact gain only when it is asked for."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Log
from lumberviz.solver.kernels.bucking import apply_steps
from lumberviz.solver.kernels.records import Floats, Ints, Records, record
from lumberviz.solver.log import sawline
from lumberviz.solver.log.needs import PLAIN, End
from lumberviz.solver.log.pattern import Pattern, Stretch
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circle
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.cache import Step, ValueCurve, as_records
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.circles import saw_circles
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.sleeves import Sawn, Sleeves

_WORTH = record(real="gain bound", flags="known")
# A log that bounds fewer than one length in so many is put only to the candidates of those.
_FEW = 16
_TaskOf = Callable[[int], tuple[Hashable, Callable[[], Sawn]]]


def refuse_too_many_boards(count: float) -> None:
    """Refuse a plan of this many boards, if that is above the limit."""
    if count > limits.BOARDS:
        raise InputError(
            f"this stem would give some {count:,.0f} boards, which is above the limit of "
            f"{limits.BOARDS:,}; are the units of the stem and the products right?"
        )


class Appraisal(ABC):
    """The gains of a list of candidates, as far as they are known.

    `gains` holds the exact gain where `known` is set, and a bound elsewhere. `bounds` holds a
    bound everywhere. No candidate's boards cover more than its one of `areas`.
    """

    def __init__(self, problem: Problem, candidates: Candidates, areas: Floats) -> None:
        self.problem, self.candidates, self._areas = problem, candidates, areas
        self._worth = np.empty(len(areas), dtype=_WORTH)
        self.gains, self.bounds, self.known = (self._worth[n] for n in ("gain", "bound", "known"))
        densities = np.array([curve.prices.density for curve in problem.curves])
        self.gains[:] = self.bounds[:] = areas * densities[candidates.lengths] * (1 + 1e-9)
        self.known[:] = self.bounds <= 0

    @abstractmethod
    def _task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        """A candidate's shape, and how to saw it."""

    @abstractmethod
    def _log(self, candidate: int, sawn: Sawn) -> Log:
        """A candidate as it was sawn."""

    def settle(self, chosen: Sequence[int]) -> list[Pattern]:
        """Make these candidates' gains known."""
        if not len(chosen):
            return []
        patterns, chosen = [pattern for pattern, _ in self._saw(chosen)], list(chosen)
        curves, lengths = self.problem.curves, self.candidates.lengths[chosen].tolist()
        areas, before = self._areas[chosen].tolist(), self.bounds[chosen].tolist()
        gains, bounds = [], []
        for length, pattern, area, bound in zip(lengths, patterns, areas, before, strict=True):
            gains.append(pattern.gain(curves[length].prices))
            bounds.append(min(curves[length].prices.most_gain(pattern.bound, area), bound))
        self.gains[chosen], self.bounds[chosen], self.known[chosen] = gains, bounds, True
        return patterns

    def to_saw(self, bucker: Bucker, gains: Floats, path: Ints) -> list[int]:
        """The candidates to learn more of, when `path` is the best run at these gains."""
        return bucker.to_saw(gains, self.known, path, self.problem.threads.size)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Learn more of these candidates. Asked often enough, it makes their gains known."""
        self.settle(chosen)

    def logs(self, chosen: Sequence[int]) -> list[Log]:
        """These candidates, each sawn in its own shape, so that it owes nothing to the cache."""
        sawn = self._saw(chosen)
        refuse_too_many_boards(sum(len(pattern.boards) for pattern, _ in sawn))
        return list(map(self._log, chosen, sawn))

    def _saw(self, chosen: Sequence[int], task_of: _TaskOf | None = None) -> list[Sawn]:
        cache, keys, found, missing = self.problem.cache.patterns, [], {}, {}
        for candidate in chosen:
            shape, task = (task_of or self._task)(candidate)
            keys.append(key := (self._curve(candidate).token, shape))
            if sawn := cache.get(key):
                found[key] = sawn
            else:
                missing[key] = task
        results = self.problem.threads.map(lambda task: task(), list(missing.values()))
        for key, sawn in zip(missing, results, strict=True):
            found[key] = sawn
            cache.put(key, sawn)
        return [found[key] for key in keys]

    def _curve(self, candidate: int) -> ValueCurve:
        return self.problem.curves[self.candidates.lengths[candidate]]

    def _stretch(self, candidate: int) -> Stretch:
        return float(self.candidates.starts[candidate]), float(self.candidates.ends[candidate])


class RoundLogs(Appraisal):
    """Logs whose diameter decides. Each that is sawn bounds the thinner ones, of any length."""

    def __init__(
        self, problem: Problem, candidates: Candidates, diameters: Floats, ratios: Floats
    ) -> None:
        super().__init__(problem, candidates, np.pi / 4 * diameters**2)
        self._diameters, self._ratios = diameters, ratios
        self._marks = End.of(problem.wood).marks
        self._centres = problem.wood.table.centres[:, [0, -1]].tolist()
        for length, curve in enumerate(problem.curves):
            if curve.steps:
                self._apply(length, curve.records)

    def settle(self, chosen: Sequence[int]) -> list[Pattern]:
        """Saw these candidates, and pass on what that shows to all the others."""
        patterns, learnt = super().settle(chosen), defaultdict(list)
        columns = self.candidates.lengths, self._diameters, self.gains, self.bounds
        rows = zip(patterns, *(column[list(chosen)].tolist() for column in columns), strict=True)
        for pattern, length, diameter, gain, bound in rows:
            proved = pattern.score == pattern.bound
            least = min(pattern.least_diameter(), diameter) if proved else diameter
            learnt[length].append(Step(diameter, least, gain, bound, pattern.pieces))
        self._learn(learnt)
        return patterns

    def _saw(self, chosen: Sequence[int], task_of: _TaskOf | None = None) -> list[Sawn]:
        together = None if task_of else self._saw_together(chosen, 0)
        return together or super()._saw(chosen, task_of)

    def _saw_together(self, chosen: Sequence[int], floor: int) -> list[Sawn] | None:
        lengths, diameters = self.candidates.lengths[chosen], self._diameters[chosen]
        return saw_circles(self.problem, lengths.tolist(), diameters.tolist(), floor)

    def _learn(self, learnt: dict[int, list[Step]]) -> None:
        for length, steps in learnt.items():
            self._apply(length, as_records(steps))
            self.problem.curves[length].learn(steps)

    def _apply(self, length: int, steps: Records) -> None:
        if not (len(steps) and self.problem.assumed.thicker_is_better):
            return
        ratios, lengths = self._ratios[length], self.candidates.lengths
        related = (ratios < np.inf).nonzero()[0].tolist()
        if len(related) * _FEW > len(ratios):
            apply_steps(steps, length, ratios, lengths, self._diameters, self._worth)
            return
        by_length = self.candidates.by_length
        if each := [by_length[other] for other in related if other in by_length]:
            own = np.concatenate(each)
            worth = self._worth.take(own)
            apply_steps(steps, length, ratios, lengths[own], self._diameters[own], worth)
            self._worth.put(own, worth)

    def _line(self, candidate: int) -> sawline.SawLine:
        prices = self._curve(candidate).prices
        return sawline.straight(float(self._diameters[candidate]), prices, self._marks)

    def _task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        prices, diameter = self._curve(candidate).prices, float(self._diameters[candidate])
        core, halt = self.problem.rules.core, self.problem.threads.halt
        if prices.catalogue.end != PLAIN:
            return (diameter, self._marks), partial(self._line(candidate).best_turn, prices, halt)
        return diameter, lambda: (saw_section(prices, circle(diameter, core), halt), 0.0)

    def _axis(self, height: float) -> tuple[float, float]:
        """The stem's straight centre line at a height."""
        wood = self.problem.wood
        (x, top_x), (y, top_y) = self._centres
        along = height - wood.start
        return x + (top_x - x) / wood.length * along, y + (top_y - y) / wood.length * along

    def _log(self, candidate: int, sawn: Sawn) -> Log:
        (pattern, angle), whole = sawn, self._stretch(candidate)
        log = pattern.log(self._curve(candidate).prices, whole, [(whole,)])
        butt, top = map(self._axis, whole)
        log = Log(*whole, log.flitches, log.cost, butt, top, angle)
        return self._line(candidate).spun(log) if self._marks else log


class ShapedLogs(Appraisal):
    """Logs that each have a shape of their own: oval, swept, or with short boards in the taper."""

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        wood = problem.wood
        ends = wood.at(candidates.starts), wood.at(candidates.ends)
        areas = np.pi / 4 * np.minimum(*(rows.diameters * rows.diameters2 for rows in ends))
        if problem.rules.short_boards:
            areas[:] = np.pi / 4 * wood.widest**2
        super().__init__(problem, candidates, areas)
        # With few candidates, each has to be sawn anyway.
        sleeved = problem.assumed.thinnest_bounds and len(areas) > 2 * len(problem.curves)
        self._sleeves = Sleeves(problem, candidates) if sleeved else None

    def tighten(self, chosen: Sequence[int]) -> None:
        """Saw these candidates' sleeves, or if those have no more to tell, the candidates."""
        sleeves = self._sleeves
        loose = [c for c in chosen if not sleeves.tight[c]] if sleeves else []
        if not (sleeves and loose):
            self.settle(chosen)
            return
        most = sleeves.learn(loose, self._saw(loose, sleeves.task))
        self.gains[:] = np.where(self.known, self.gains, np.minimum(self.gains, most))

    def _line(self, candidate: int) -> sawline.SawLine:
        problem, prices = self.problem, self._curve(candidate).prices
        return sawline.fit(problem.wood, self._stretch(candidate), prices, problem.threads.check)

    def _task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        line, prices = self._line(candidate), self._curve(candidate).prices
        return line.key, partial(line.best_turn, prices, self.problem.threads.halt)

    def _log(self, candidate: int, sawn: Sawn) -> Log:
        line = self._line(candidate)
        return line.spun(line.log(self._curve(candidate).prices, *sawn))
