"""Round logs with many sizes to choose from. Most are ruled out at a glance, and never sawn.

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

# Below this many sizes to a length, times the boards across the stem, sawing is nearly as quick.
_MANY_CHOICES = 250
# No pattern beats this floor, so a search ends at its first bound.
_OUT_OF_REACH = FAR // 4


def glances_pay(problem: Problem) -> bool:
    """Whether there are many ways to saw a log, and nothing to keep the kernels from a survey."""
    catalogues, rules = [curve.prices.catalogue for curve in problem.curves], problem.rules
    across = sum(float((problem.wood.widest / np.sqrt(own.areas)).sum()) for own in catalogues)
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
        done = self.known if seen[path].all() else seen
        return bucker.to_saw(gains, done, path, self.problem.threads.size)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Glance at these candidates, and saw those that have had their glance."""
        fresh = [candidate for candidate in chosen if not self._glanced[candidate]]
        self.settle([candidate for candidate in chosen if self._glanced[candidate]])
        self._glanced[fresh] = True
        fresh = [candidate for candidate in fresh if not self.known[candidate]]
        learnt = defaultdict(list)
        for candidate, (pattern, _) in zip(fresh, self._saw(fresh, self._glance), strict=True):
            prices, diameter = self._curve(candidate).prices, float(self._diameters[candidate])
            most = prices.most_gain(pattern.bound, float(self._areas[candidate]))
            bound = min(most, float(self.bounds[candidate]))
            self.gains[candidate] = self.bounds[candidate] = bound
            step = Step(diameter, np.inf, 0.0, bound, pattern.pieces)
            learnt[int(self.candidates.lengths[candidate])].append(step)
        self._learn(learnt)

    def _glance(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        prices, diameter = self._curve(candidate).prices, float(self._diameters[candidate])
        section, halt = circle(diameter, self.problem.rules.core), self.problem.threads.halt
        return (diameter, "glance"), lambda: (
            saw_section(prices, section, halt, _OUT_OF_REACH),
            0.0,
        )
