"""Round logs of which little is known yet. Most are ruled out at a glance, and never sawn.

A glance is the bound that a section's search starts from, which a survey gives at little cost.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from lumberviz.solver.kernels.records import FAR, Floats, Ints
from lumberviz.solver.log.needs import PLAIN
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.log.section import circle
from lumberviz.solver.stem.appraisal import RoundLogs
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.cache import Step
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.sleeves import Sawn

# At prices that were solved before, or with one length, few logs are left to rule out. Sawing is
# then as quick, below this many sizes to a length times the boards across the stem.
_MANY_CHOICES = 250
# No pattern beats this floor, so a search ends at its first bound.
_OUT_OF_REACH = FAR // 4
# If all candidates make no more than so many runs, they have their glance at once.
_FEW_RUNS = 8
# In a run of more logs, what their glances leave open adds up to too much.
_SHORT_RUN = 8
# A round of glances is made up to so many, as they cost less than a further round would.
_GLANCES = 8
_NO_PIECES = np.zeros(0, dtype=np.int64)


def glances_pay(problem: Problem, candidates: Candidates) -> bool:
    """Whether there is much to choose from, and nothing to keep the kernels from a survey."""
    catalogues, rules = [curve.prices.catalogue for curve in problem.curves], problem.rules
    unknown = not rules.single_log and any(curve.new for curve in problem.curves)
    run = problem.wood.length * len(catalogues) / sum(curve.length for curve in problem.curves)
    few = run <= _SHORT_RUN or len(candidates.starts) <= _FEW_RUNS * run
    if not (unknown and few and catalogues[1:]):
        across = problem.wood.widest * sum(own.choices for own in catalogues)
        if across <= _MANY_CHOICES * len(catalogues):
            return False
    if rules.sawing.shouldered or rules.symmetric or not problem.assumed.nearer_pith_is_better:
        return False
    return all(
        own.end == PLAIN and not (own.pieces["wane"].any() or own.pieces["slab"].any())
        for own in catalogues
    )


class GlancedLogs(RoundLogs):
    """A log is sawn only if it is still in the best run after a glance at all of that run."""

    def __init__(
        self, problem: Problem, candidates: Candidates, diameters: Floats, ratios: Floats
    ) -> None:
        super().__init__(problem, candidates, diameters, ratios)
        self._glanced = np.zeros(len(diameters), dtype=bool)

    def to_saw(self, bucker: Bucker, gains: Floats, path: Ints) -> list[int]:
        """Those that have not had their glance come first."""
        seen = self.known | self._glanced
        if seen[path].all():
            return bucker.to_saw(gains, self.known, path, self.problem.threads.size)
        if len(seen) <= _FEW_RUNS * len(path):
            return list((~seen).nonzero()[0].tolist())
        return bucker.to_saw(gains, seen, path, _GLANCES)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Glance at these candidates, and saw those that have had their glance."""
        logs, glanced = np.array(chosen, dtype=np.int64), self._glanced
        self.settle(logs[glanced[logs]].tolist())
        fresh = logs[~(glanced[logs] | self.known[logs])]
        glanced[logs] = True
        if len(fresh):
            self._glance_at(fresh.tolist())

    def _glance_at(self, fresh: list[int]) -> None:
        sawn = self._saw_together(fresh, _OUT_OF_REACH) or self._saw(fresh, self._glance)
        columns = self.candidates.lengths, self._diameters, self._areas, self.bounds
        rows = zip(sawn, *(column[fresh].tolist() for column in columns), strict=True)
        learnt, bounds = defaultdict(list), []
        for (pattern, _), length, diameter, area, before in rows:
            most = self.problem.curves[length].prices.most_gain(pattern.bound, area)
            bounds.append(min(most, before))
            learnt[length].append(Step(diameter, np.inf, 0.0, bounds[-1], _NO_PIECES))
        self.gains[fresh] = self.bounds[fresh] = bounds
        self._learn(learnt)

    def _glance(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        prices, diameter = self._curve(candidate).prices, float(self._diameters[candidate])
        section, halt = circle(diameter, self.problem.rules.core), self.problem.threads.halt
        return (diameter, "glance"), lambda: (
            saw_section(prices, section, halt, _OUT_OF_REACH),
            0.0,
        )
