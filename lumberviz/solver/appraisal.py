"""What candidate logs are worth: a bound at once, and the exact gain only when it is asked for."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumberviz.model.plan import Log
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver import sawline
from lumberviz.solver.bucking import Candidates
from lumberviz.solver.cache import Cache, Shelf
from lumberviz.solver.catalogue import Catalogue
from lumberviz.solver.compiled import DX, DY, WANE_X, WANE_Y, Floats, Ints, kernel
from lumberviz.solver.crew import Crew
from lumberviz.solver.methods import Pattern, saw_section

# A stem whose centre strays less than this is sawn as a straight one, less that much wood.
STRAIGHT = 0.01
_MOST_RATIO_WORK = 5_000_000


@dataclass(frozen=True)
class Mill:
    """What every step of one solve needs. `shelves` has one shelf for each log length."""

    wood: Stem
    rules: Rules
    shelves: Sequence[Shelf]
    cache: Cache
    crew: Crew


class Appraisal(ABC):
    """The gains of a list of candidates, as far as they are known.

    `gains` holds the exact gain where `known` is set, and a bound elsewhere. `bounds` holds a
    bound everywhere. Neither counts the cut that opens a log.
    """

    def __init__(self, mill: Mill, candidates: Candidates, areas: Floats) -> None:
        self.mill, self.candidates = mill, candidates
        densities = np.array([shelf.catalogue.density for shelf in mill.shelves])
        self.bounds = areas * densities[candidates.lengths] * (1 + 1e-6)
        self.gains = self.bounds.copy()
        self.known = self.bounds <= 0

    @abstractmethod
    def settle(self, chosen: Sequence[int]) -> None:
        """Make these candidates' gains known."""

    @abstractmethod
    def logs(self, chosen: Sequence[int]) -> list[Log]:
        """These candidates with their patterns."""

    def _shelf(self, candidate: int) -> Shelf:
        return self.mill.shelves[self.candidates.lengths[candidate]]

    def _span(self, candidate: int) -> tuple[float, float]:
        return float(self.candidates.starts[candidate]), float(self.candidates.ends[candidate])


class RoundLogs(Appraisal):
    """Straight, round logs, whose gain depends on nothing but length and least diameter.

    It rises with the diameter, so each log that is sawn bounds all thinner ones: of its own
    length, and by the ratio of their prices of other lengths too.
    """

    def __init__(
        self, mill: Mill, candidates: Candidates, diameters: Floats, ratios: Floats
    ) -> None:
        super().__init__(mill, candidates, np.pi / 4 * diameters**2)
        self.diameters, self._ratios = diameters, ratios
        for length, shelf in enumerate(mill.shelves):
            self._apply(length, shelf.steps)

    def settle(self, chosen: Sequence[int]) -> None:
        """Saw these candidates, and pass on what that shows to all the others."""
        learnt: dict[int, list[tuple[float, float, float, float]]] = defaultdict(list)
        for candidate, (pattern, smallest) in zip(chosen, self._patterns(chosen), strict=True):
            catalogue = self._shelf(candidate).catalogue
            gain, bound = catalogue.gain(pattern.score), catalogue.gain(pattern.bound)
            diameter = float(self.diameters[candidate])
            step = (diameter, min(smallest, diameter) if gain == bound else diameter, gain, bound)
            learnt[int(self.candidates.lengths[candidate])].append(step)
            self.gains[candidate], self.bounds[candidate], self.known[candidate] = gain, bound, True
        for length, steps in learnt.items():
            self._apply(length, np.array(sorted(steps)).T.copy())
            self.mill.shelves[length].learn(steps)

    def _apply(self, length: int, steps: Floats) -> None:
        # The paper's grid moves with the diameter, so there a thicker log can be worth less.
        if steps.size and not self.mill.rules.grid:
            _apply_steps(
                np.ascontiguousarray(steps), length, self._ratios[length], self.candidates.lengths,
                self.diameters, self.gains, self.bounds, self.known,
            )  # fmt: skip

    def _patterns(self, chosen: Sequence[int]) -> list[tuple[Pattern, float]]:
        mill = self.mill
        wanted = [(self._shelf(c), float(self.diameters[c])) for c in chosen]
        found = {(shelf, d): mill.cache.patterns.get((shelf.token, d)) for shelf, d in wanted}
        missing = [key for key, pattern in found.items() if pattern is None]

        def saw(key: tuple[Shelf, float]) -> tuple[Pattern, float]:
            section = sawline.circle(key[1], mill.rules.core)
            pattern = saw_section(key[0].catalogue, section, mill.crew.halt)
            return pattern, _farthest(
                pattern.boards, pattern.tables.items
            ) * 2 * pattern.tables.tick

        for key, result in zip(missing, mill.crew.map(saw, missing), strict=True):
            found[key] = result
            key[0].sawn += 1
            mill.cache.patterns.put((key[0].token, key[1]), result)
        return [sawn for key in wanted if (sawn := found[key])]

    def logs(self, chosen: Sequence[int]) -> list[Log]:
        """Each is sawn at its own diameter, so that its pattern owes nothing to the cache."""
        logs, wood = [], self.mill.wood
        first, slope = wood.table[3:, 0], (wood.table[3:, -1] - wood.table[3:, 0]) / wood.length
        for candidate, (pattern, _) in zip(chosen, self._patterns(chosen), strict=True):
            start, end = self._span(candidate)
            catalogue = self._shelf(candidate).catalogue
            flitches = pattern.laid_out([_without_trim(start, end, catalogue.length)])
            butt, top = [tuple((first + slope * (z - wood.start)).tolist()) for z in (start, end)]
            logs.append(Log(start, end, flitches, _cost(catalogue, pattern), butt, top))
        return logs


class ShapedLogs(Appraisal):
    """Logs that each have a shape of their own: oval, swept, or with short boards in the taper."""

    def __init__(self, mill: Mill, candidates: Candidates) -> None:
        wood = mill.wood
        ends = wood.at(candidates.starts), wood.at(candidates.ends)
        areas = np.pi / 4 * np.minimum(*(rows[1] * rows[2] for rows in ends))
        if mill.rules.short_boards:
            areas[:] = np.pi / 4 * wood.widest**2
        super().__init__(mill, candidates, areas)

    def settle(self, chosen: Sequence[int]) -> None:
        """Saw these candidates."""
        for candidate, (_, pattern, _) in zip(chosen, self._patterns(chosen), strict=True):
            catalogue = self._shelf(candidate).catalogue
            self.gains[candidate] = catalogue.gain(pattern.score)
            self.bounds[candidate] = catalogue.gain(pattern.bound)
            self.known[candidate] = True

    def _patterns(self, chosen: Sequence[int]) -> list[tuple[sawline.SawLine, Pattern, float]]:
        mill, lines, found = self.mill, [], {}
        for candidate in chosen:
            mill.crew.check()
            shelf = self._shelf(candidate)
            line = saw_line(mill.wood, *self._span(candidate), shelf.catalogue)
            lines.append((shelf, line, (shelf.token, line.key)))
            found[lines[-1][2]] = mill.cache.patterns.get(lines[-1][2])
        missing = list({task[2]: task for task in lines if found[task[2]] is None}.values())
        sawn = mill.crew.map(lambda task: best_turn(task[0].catalogue, task[1], mill.crew), missing)
        for (shelf, _, key), result in zip(missing, sawn, strict=True):
            found[key] = result
            shelf.sawn += 1
            mill.cache.patterns.put(key, result)
        return [(line, *known) for _, line, key in lines if (known := found[key])]

    def logs(self, chosen: Sequence[int]) -> list[Log]:
        """These candidates with their saw lines and turns."""
        return [
            shaped_log(self._shelf(candidate).catalogue, *sawn)
            for candidate, sawn in zip(chosen, self._patterns(chosen), strict=True)
        ]


def saw_line(wood: Stem, start: float, end: float, catalogue: Catalogue) -> sawline.SawLine:
    """The saw line of a log, with room for each of a catalogue's short boards and their trim."""
    trim = catalogue.rules.trim
    return sawline.fit(wood, start, end, [length + trim for length in catalogue.lengths[1:]])


def best_turn(
    catalogue: Catalogue, line: sawline.SawLine, crew: Crew, angles: Sequence[float] = ()
) -> tuple[Pattern, float]:
    """The best pattern at any of the angles worth trying, and that angle."""
    rules, best, turn, bound = catalogue.rules, None, 0.0, 0
    for angle in angles or line.angles():
        section = line.section(angle, rules.core, rules.symmetric)
        pattern = saw_section(catalogue, section, crew.halt, best.score if best else 0)
        bound = max(bound, pattern.bound)
        if best is None or pattern.score > best.score:
            best, turn = pattern, angle
    assert best is not None
    return best._replace(bound=bound), turn


def shaped_log(catalogue: Catalogue, line: sawline.SawLine, pattern: Pattern, angle: float) -> Log:
    """A log as `best_turn` sawed it."""
    stretches = zip(line.stretches, catalogue.lengths, strict=True)
    flitches = pattern.laid_out([_without_trim(*stretch, length) for stretch, length in stretches])
    cost = _cost(catalogue, pattern)
    return Log(*line.stretches[0], flitches, cost, line.axis_start, line.axis_end, angle)


def _without_trim(start: float, end: float, length: float) -> tuple[float, float]:
    """Where a board lies in a stretch whose trim is shared between its two ends."""
    first = round((start + end - length) / 2, 7)
    return first, round(first + length, 7)


def _cost(catalogue: Catalogue, pattern: Pattern) -> float:
    """What the cuts cost: those that the score was charged for, and the one that opens the log."""
    price = catalogue.rules.cut_cost
    if not price:
        return 0.0
    entries = pattern.tables.entries
    gross = sum(entries[item].piece.gain for item in pattern.boards[:, 1].tolist())
    return price * (1 + round((gross - catalogue.gain(pattern.score)) / price))


def least_diameters(wood: Stem, starts: Floats, ends: Floats) -> Floats:
    """The diameter of the widest straight cylinder in each stretch of a round stem."""
    heights, diameters = wood.table[:2]
    least = np.minimum(np.interp(starts, heights, diameters), np.interp(ends, heights, diameters))
    inner = diameters[1:-1]
    waists = np.flatnonzero((inner <= diameters[:-2]) & (inner <= diameters[2:])) + 1
    if len(waists) and len(starts):
        first, last = np.searchsorted(heights[waists], (starts, ends))
        runs = np.column_stack([first, last]).ravel()
        within = np.minimum.reduceat(np.r_[diameters[waists], np.inf], runs)[::2]
        least = np.where(first < last, np.minimum(least, within), least)
    stray = wood.sweep if wood.sweep > 3e-6 else 0.0
    return np.maximum(np.round(least - 2 * stray, 9), 0.0)


def price_ratios(shelves: Sequence[Shelf]) -> Floats:
    """`ratios[a, b]`: a log of length b gains at most this many times what one of length a does."""
    count = len(shelves)
    columns: dict[tuple[object, ...], list[float]] = defaultdict(lambda: [0.0] * count)
    for index, shelf in enumerate(shelves):
        for product, width, _, gain, _ in shelf.catalogue.pieces:
            column = columns[product.thickness, width, product.kind, product.clear, product.wane]
            column[index] = max(column[index], gain)
    ratios = np.full((count, count), np.inf)
    if (
        columns
        and not shelves[0].catalogue.rules.cut_cost
        and count**2 * len(columns) < _MOST_RATIO_WORK
    ):
        gains = np.array(list(columns.values()))
        with np.errstate(divide="ignore", invalid="ignore"):
            each = np.where(gains[:, None, :] > 0, gains[:, None, :] / gains[:, :, None], 0.0)
        ratios = each.max(axis=0) * (1 + 1e-6)
    np.fill_diagonal(ratios, 1.0)
    return ratios


@kernel
def _apply_steps(
    steps: Floats,
    length: int,
    ratios: Floats,
    lengths: Ints,
    diameters: Floats,
    gains: Floats,
    bounds: Floats,
    known: np.typing.NDArray[np.bool_],
) -> None:
    for log in range(len(lengths)):
        if known[log] or ratios[lengths[log]] == math.inf:
            continue
        low, high = 0, steps.shape[1]
        while low < high:
            middle = (low + high) // 2
            if steps[0, middle] < diameters[log]:
                low = middle + 1
            else:
                high = middle
        if low == steps.shape[1]:
            continue
        if lengths[log] == length and steps[1, low] <= diameters[log]:
            gains[log], bounds[log], known[log] = steps[2, low], steps[3, low], True
        else:
            gains[log] = bounds[log] = min(bounds[log], steps[3, low] * ratios[lengths[log]])


@kernel
def _farthest(boards: Ints, items: Ints) -> float:
    """How far from the origin a pattern's wood reaches, in ticks."""
    farthest = 0.0
    for board in range(len(boards)):
        item, x, y = items[boards[board, 1]], boards[board, 2], boards[board, 3]
        x, y = max(-x, x + item[DX]), max(-y, y + item[DY])
        farthest = max(farthest, math.hypot(x - item[WANE_X], y), math.hypot(x, y - item[WANE_Y]))
    return farthest
