"""Oval and swept logs with short boards: ranked at one turn, and sawn in full only if they may win.

Nothing here is a proof. Such a stem has its bound from `tapering.py` or `posing.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from lumberviz.model import runs
from lumberviz.model.plan import Log
from lumberviz.model.stem import Stem
from lumberviz.solver.kernels.records import Floats, Ints
from lumberviz.solver.log.sawline import SawLine
from lumberviz.solver.stem.appraisal import refuse_too_many_boards
from lumberviz.solver.stem.bucking import Bucker
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.short import Kinship, ShortLogs
from lumberviz.solver.stem.sleeves import Sawn

#: How far a log is sawn. Only in full is it tried with a shoulder, at its best turn.
_UNSAWN, _ONE_TURN, _EVERY_TURN, _IN_FULL = range(4)
# Another turn is hoped to add so many of a log's mean places.
_HOPE = 0.4
# Logs are sawn in multiples of this on any number of cores, as the plan depends on which are.
_TOGETHER = 2
_ALONG = np.linspace(0, 1, 9)
_WAYS = np.exp(2j * np.pi * np.arange(8) / 8)


def is_ranked(problem: Problem, candidates: Candidates) -> bool:
    """Whether logs with short boards are bent or oval, and too many to saw each in full."""
    many = len(candidates.starts) > 2 * len(problem.curves)
    return many and problem.assumed.thicker_is_better and not runs.plain(problem.wood)


class RankedLogs(ShortLogs):
    """Until a log is sawn at every turn, its gain is a hope. Its bound stays true.

    Each log stands for a straight, round one with as much wood, and so limits the others' hopes.
    """

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        super().__init__(problem, candidates)
        wood, rules = problem.wood, problem.rules
        mean = Stem(wood.heights, wood.table.mean_diameters.tolist())
        self._kin = Kinship.of(problem, candidates, mean, _lost_by_bending(wood, candidates))
        self._plain, self._shouldered = rules.sawing.plain, rules.sawing.shouldered
        self._last = _IN_FULL if self._shouldered and not rules.symmetric else _EVERY_TURN
        self._steps = np.full(len(candidates.starts), _UNSAWN)
        self._lines: dict[int, SawLine] = {}
        self._found: dict[int, Sawn] = {}

    def to_saw(self, bucker: Bucker, gains: Floats, path: Ints) -> list[int]:
        """The logs whose hopes may mislead, and only when there are none, the winners."""
        turned = self.known | (self._steps >= _EVERY_TURN)
        if turned[path].all():
            return list(path[~self.known[path]].tolist())
        sawn = turned | (self._steps == _ONE_TURN)
        return bucker.to_saw(gains, turned if sawn[path].all() else sawn, path, _TOGETHER)

    def tighten(self, chosen: Sequence[int]) -> None:
        """Saw each of these candidates one step further."""
        for candidate, sawn in zip(chosen, self._saw(chosen, self._next_task), strict=True):
            self._found[candidate] = sawn
            self._steps[candidate] += 1
            gain, places = sawn[0].gain(self._curve(candidate).prices), len(sawn[0].boards)
            if self._steps[candidate] > _ONE_TURN:
                self.gains[candidate] = gain
                self.known[candidate] = self._steps[candidate] == self._last
            elif places:
                self.gains[candidate] = hope = gain * (1 + _HOPE / places)
                if self._kin:
                    most = np.minimum(self.gains, self._kin.passed_on(candidate, hope))
                    np.copyto(self.gains, most, where=self._steps == _UNSAWN)

    def _line(self, candidate: int) -> SawLine:
        if candidate not in self._lines:
            self._lines[candidate] = super()._line(candidate)
        return self._lines[candidate]

    def _next_task(self, candidate: int) -> tuple[Hashable, Callable[[], Sawn]]:
        line, step = self._line(candidate), int(self._steps[candidate]) + 1
        saw = partial(line.best_turn, self._curve(candidate).prices, self.problem.threads.halt)
        if step == _ONE_TURN:
            return (line.key, step), partial(saw, line.angles()[:1], self._plain)
        earlier = self._found[candidate]
        if step == _IN_FULL:
            return (line.key, step), partial(saw, [earlier[1]], self._shouldered, [earlier])
        others = line.angles()[1:]
        task = partial(saw, others, self._plain, [earlier]) if others else lambda: earlier
        return (line.key, step), task

    def logs(self, chosen: Sequence[int]) -> list[Log]:
        """These candidates, as far as they have been sawn."""
        refuse_too_many_boards(sum(len(self._found[c][0].boards) for c in chosen))
        return [self._log(candidate, self._found[candidate]) for candidate in chosen]


def _lost_by_bending(wood: Stem, candidates: Candidates) -> Floats:
    """How much less the wood that runs straight through each log is wide than its thinnest part."""
    rows = wood.table
    heights = candidates.starts + np.outer(_ALONG, candidates.ends - candidates.starts)
    radii = np.interp(heights, rows.heights, rows.mean_diameters / 2)
    centres = np.interp(heights, rows.heights, rows.xs + 1j * rows.ys)
    bows = centres - centres[0] - np.outer(_ALONG, centres[-1] - centres[0])
    reaches = [(radii + (bows * way).real).min(axis=0) for way in _WAYS]
    lost: Floats = 2 * (radii.min(axis=0) - np.mean(reaches, axis=0))
    return lost
