"""More turns and saw lines for the bent logs that won the bucking.

A log is sawn with a little more wood than it has. At most turns even that pays no better. Where it
does, the log is aimed to hold that pattern, and sawn as it really is.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from functools import partial
from itertools import count

import numpy as np

from lumberviz.model.errors import Cancelled
from lumberviz.model.plan import Log
from lumberviz.solver.log import sawline
from lumberviz.solver.log.aiming import aim, axis_of
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import saw_section
from lumberviz.solver.stem.candidates import Candidates
from lumberviz.solver.stem.mill_check import MillCheck, gain_of
from lumberviz.solver.stem.problem import Problem

_MOST_TURNS = 12
# A log gets two more turns for each such share of its diameter by which it bends.
_BEND_PER_PAIR = 0.02
# One that bends enough for so many turns is also tried a length longer and shorter.
_TURNS_FOR_RIVALS = 6
# The wood that is added all round, as shares of the diameter. Each is tried if the last misled.
_MARGINS = (0.006, 0.003, 0.0015)


def refined(
    problem: Problem, mill: MillCheck | None, logs: Sequence[Log], candidates: Candidates
) -> list[Log]:
    """Each of a stretch's logs, or a better one that starts where it does."""
    if not (logs and sawline.is_free(problem.wood)):
        return list(logs)
    logs = sorted(logs, key=lambda log: log.start)
    tops = [log.start - problem.rules.crosscut for log in logs[1:]] + [math.inf]
    refiners = [_Refiner(problem, mill, log) for log in logs]
    return problem.threads.map(
        lambda task: task[0].best_of(candidates, task[1]), list(zip(refiners, tops, strict=True))
    )


class _Refiner:
    """Keeps the best log found in place of one that won."""

    def __init__(self, problem: Problem, mill: MillCheck | None, log: Log) -> None:
        self._problem, self._mill, self._log, self._best = problem, mill, log, log

    def best_of(self, candidates: Candidates, top: float) -> Log:
        """Try the log's own length, and the next ones among the candidates that end by `top`."""
        log, rules, curves = self._log, self._problem.rules, self._problem.curves
        top = max(top + 1e-6, log.end)
        here = np.flatnonzero((candidates.starts == log.start) & (candidates.ends <= top))
        ends, lengths = candidates.ends[here].tolist(), candidates.lengths[here].tolist()
        # By rising length. A stem that is sawn whole has one end for all of them.
        cuts = sorted(zip(ends, (curves[n].prices for n in lengths), strict=True), key=_length)
        longest = max(board.product.length for board in log.boards)
        own = next(n for n, cut in enumerate(cuts) if cut[0] == log.end and _length(cut) >= longest)
        turns = self._try(*cuts[own])
        # Another length would change what is left for roundwood.
        if turns >= _TURNS_FOR_RIVALS and (rules.single_log or rules.roundwood <= rules.chips):
            for cut in cuts[own + 1 : own + 2] + cuts[max(own - 1, 0) : own]:
                self._try(*cut)
        return self._best

    def _try(self, end: float, prices: Prices) -> int:
        """Search the log that ends here, and say at how many turns."""
        wood, log = self._problem.wood, self._log
        fit = partial(sawline.fit, wood, (log.start, end), prices, self._check)
        line = fit(axis_of(log) if end == log.end else None)
        diameter = 2 * float(line.pith["radius_x"].min())
        turns = min(2 * math.ceil(line.bend / diameter / _BEND_PER_PAIR - 1e-6), _MOST_TURNS)
        roomy_logs: list[tuple[int, float, int, Log]] = []
        order = count()

        def look(line: sawline.SawLine, angle: float, level: int) -> None:
            if roomy := self._saw(line, prices, angle, _MARGINS[level] * diameter):
                heapq.heappush(roomy_logs, (level, -roomy.value, next(order), roomy))

        for turn in range(turns):
            look(line, round((log.rotation + 180 * turn / turns) % 180, 9), 0)
        tries = turns
        while roomy_logs and tries:
            level, _, _, roomy = heapq.heappop(roomy_logs)
            if not self._is_better(roomy):
                continue
            tries -= 1
            axis, angle = aim(wood, roomy)
            line = fit(axis)
            found = self._saw(line, prices, angle)
            if found and self._mill:
                found = self._mill.costed(found)
            if found and self._is_better(found):
                self._best = found
            if tries and level + 1 < len(_MARGINS) and self._is_better(roomy):
                look(line, angle, level + 1)
        return turns

    def _saw(
        self, line: sawline.SawLine, prices: Prices, angle: float, margin: float = 0.0
    ) -> Log | None:
        """The log with so much more wood all round, if it beats the best."""
        rules, halt = self._problem.rules, self._problem.threads.halt
        section = line.section(angle, rules.core, rules.symmetric)
        if margin:
            section = section._replace(ellipses=section.grown(margin).ellipses)
        floor = max(int(gain_of(self._best, rules) / prices.quantum), 0)
        pattern = saw_section(line.berths.prices, section, halt, floor)
        found = line.log(prices, line.berths.sawn(pattern), angle)
        return found if found.boards and self._is_better(found) else None

    def _is_better(self, log: Log) -> bool:
        rules = self._problem.rules
        return gain_of(log, rules) > gain_of(self._best, rules) * (1 + 1e-9)

    def _check(self) -> None:
        if self._problem.threads.halt[0]:
            raise Cancelled


def _length(cut: tuple[float, Prices]) -> float:
    return cut[1].catalogue.length
